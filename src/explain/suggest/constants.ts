/** What is made of constants need not be made more than once. */
import type { Call, Expr } from "../../syntax/ast.js";
import type { Suggestion } from "../finding.js";
import { isCallOf, isOfKind, methodCallOf } from "./meaning.js";
import type { Outline, Outlines } from "./outline.js";

function capitalized(word: string): string {
  return word[0].toUpperCase() + word.slice(1);
}

/** Declares a variable for `value` after the function. */
function hoist(
  outlines: Outlines,
  outline: Outline,
  value: Expr,
  wanted: string,
): Suggestion | undefined {
  const { decl } = outline;
  // At the top level, the name of a local constant could mean something else.
  const isLocal = outline
    .all("name", value)
    .some(({ symbol }) => symbol?.pkg && !symbol.isPackageLevel && symbol.kind !== "package");
  if (decl.kind !== "func" || !decl.body || isLocal) return undefined;
  const name = outlines.freshGlobal(wanted);
  const declaration = `var ${name} = ${outline.textOf(value)}`;
  const end = decl.body.end.offset + 1;
  return {
    text: `make it once, at the top level: ${declaration.replace(/\s*\n\s*/g, " ")}`,
    edits: [outline.replace(value, name), outline.edit(end, end, `\n\n${declaration}`)],
  };
}

export function suggestSharedError(
  outlines: Outlines,
  outline: Outline,
  call: Call,
): Suggestion | undefined {
  const message = call.args.at(0)?.constant;
  if (!isCallOf(call, "errors.New") || message?.kind !== "string") return undefined;
  const words = (message.value.match(/[A-Za-z]+/g) ?? ["Failed"]).slice(0, 3);
  const hoisted = hoist(outlines, outline, call, `err${words.map(capitalized).join("")}`);
  return (
    hoisted && { ...hoisted, changes: "the errors of different calls are then equal under ==" }
  );
}

function isConstantSlice(expr: Expr): boolean {
  if (!isOfKind(expr, "slice")) return false;
  if (expr.kind === "call") return !!expr.callee.denotesType && !!expr.args[0].constant;
  return (
    expr.kind === "composite" &&
    expr.elements.length > 0 &&
    expr.elements.every(({ key, value }) => !key && value.constant)
  );
}

/** For a slice that is all that its function returns, or that goes to a `Write`. */
export function suggestSharedSlice(
  outlines: Outlines,
  outline: Outline,
  made: Expr,
): Suggestion | undefined {
  const { decl } = outline;
  const parent = outline.parentOf(made);
  if (decl.kind !== "func" || !isConstantSlice(made)) return undefined;
  const isWritten = methodCallOf(parent)?.name.name === "Write";
  const statements = decl.body?.statements ?? [];
  const isTable = parent?.kind === "return" && statements.length === 1 && statements[0] === parent;
  // A constructor's callers expect a slice of their own.
  if (!isWritten && (!isTable || /^(new|make)/i.test(decl.name.name))) return undefined;
  const owner = decl.receiver ? outline.all("name", decl.receiver.typeExpr)[0].name : "";
  const stem = `${owner}${capitalized(decl.name.name)}${isWritten ? "Text" : owner ? "" : "Items"}`;
  const hoisted = hoist(outlines, outline, made, stem[0].toLowerCase() + stem.slice(1));
  const changes = isWritten
    ? undefined
    : `the callers of ${decl.name.name} then share one slice, and must not write to it`;
  return hoisted && { ...hoisted, changes };
}
