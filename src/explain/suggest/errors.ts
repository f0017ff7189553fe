/** `errors.New` of a constant need not run more than once. */
import type { Call } from "../../syntax/ast.js";
import type { Suggestion } from "../finding.js";
import { isCallOf } from "./meaning.js";
import type { Outline, Outlines } from "./outline.js";

export function suggestSharedError(
  outlines: Outlines,
  outline: Outline,
  call: Call,
): Suggestion | undefined {
  const { decl } = outline;
  const message = call.args.at(0)?.constant;
  if (!isCallOf(call, "errors.New") || message?.kind !== "string") return undefined;
  if (decl.kind !== "func" || !decl.body) return undefined;
  const words = (message.value.match(/[A-Za-z]+/g) ?? ["Failed"]).slice(0, 3);
  const name = outlines.freshGlobal(
    `err${words.map((word) => word[0].toUpperCase() + word.slice(1)).join("")}`,
  );
  const declaration = `var ${name} = ${outline.textOf(call)}`;
  const end = decl.body.end.offset + 1;
  return {
    text: `make it once, at the top level: ${declaration}`,
    changes: "the errors of different calls are then equal under ==",
    edits: [outline.replace(call, name), outline.edit(end, end, `\n\n${declaration}`)],
  };
}
