/** Formatting straight into a buffer or writer, for a string that is only written out. */
import type { Call, Expr } from "../../syntax/ast.js";
import { needsAddress } from "../../types/members.js";
import type { Type } from "../../types/model.js";
import { isSliceOf } from "../../types/predicates.js";
import type { Edit, Suggestion } from "../finding.js";
import { calleeOf, isCallOf, isOfKind, isRepeatable, methodCallOf, methodOf } from "./meaning.js";
import type { Outline, Part } from "./outline.js";

interface Formatter {
  /** Such as `fmt.Sprintf`. */
  readonly name: string;
  /** Its twins in the same package. */
  readonly appender: string;
  readonly writer?: string;
}

export function formatterOf(call: Part | undefined): Formatter | undefined {
  const name = calleeOf(call) ?? "";
  const printing = /^fmt\.Sprint(f|ln|)$/.exec(name);
  if (printing) return { name, appender: `Append${printing[1]}`, writer: `Fprint${printing[1]}` };
  const converting = /^strconv\.(?:Format(Int|Uint|Float)|(Quote\w*)|Itoa)$/.exec(name);
  if (!converting || name === "strconv.QuotedPrefix") return undefined;
  return { name, appender: `Append${converting[1] ?? converting[2] ?? "Int"}` };
}

function isBytesConversion(part: Part | undefined): part is Call & { type: Type } {
  const converts = part?.kind === "call" && part.callee.denotesType;
  return !!converts && !!part.type && isSliceOf(part.type, "uint8");
}

/** The call that writes `text`, and where to. */
function writeOf(outline: Outline, text: Call): { write: Call; writer: Expr } | undefined {
  const parent = outline.parentOf(text);
  if (isCallOf(parent, "io.WriteString")) {
    const usesOfIo = outline.text.match(/\bio\.[A-Z]/g) ?? [];
    const isImportKept = usesOfIo.length > 1;
    return isImportKept ? { write: parent, writer: parent.args[0] } : undefined;
  }
  const isConverted = isBytesConversion(parent);
  const method = methodCallOf(isConverted ? outline.parentOf(parent) : parent);
  const isWrite = method?.name.name === (isConverted ? "Write" : "WriteString");
  return isWrite && method.call.args.length === 1
    ? { write: method.call, writer: method.receiver }
    : undefined;
}

/** `made` is the call that makes the string, or its conversion to bytes. */
export function suggestFormatting(outline: Outline, made: Expr): Suggestion | undefined {
  const call = isBytesConversion(made) ? made.args[0] : made;
  const formatter = formatterOf(call);
  if (!formatter || call.kind !== "call" || call.callee.kind !== "selector") return undefined;
  if (call.args.length === 0) return undefined;
  const pkg = outline.textOf(call.callee.operand);
  const isItoa = formatter.name === "strconv.Itoa";
  const [open, close] = isItoa ? ["int64(", "), 10"] : ["", ""];
  const shown = isItoa ? `${open}${outline.textOf(call.args[0])}${close}` : "…";
  const first = outline.start(call.args[0]);
  const last = isItoa ? outline.end(call.args[0]) : call.end.offset;
  // The arguments stay where they are.
  const rewrite = (outer: Call, before: string, after: string): Suggestion => {
    const edits: Edit[] = [
      outline.edit(outline.start(outer), first, `${before}, ${open}`),
      outline.edit(last, outline.end(outer), close + after),
    ];
    return { text: `${before}, ${shown}${after}`, edits, brings: ["inlined"] };
  };

  const parent = outline.parentOf(call);
  if (isCallOf(parent, "append") && parent.hasDots && parent.args[1] === call)
    return rewrite(parent, `${pkg}.${formatter.appender}(${outline.textOf(parent.args[0])}`, ")");

  const { write, writer } = writeOf(outline, call) ?? {};
  const method = writer && methodOf(writer, "Write");
  if (!write || !writer || !method || !isRepeatable(writer)) return undefined;
  const name = outline.textOf(writer);
  if (methodOf(writer, "AvailableBuffer") && !outline.textOf(call).includes(`${name}.`))
    return rewrite(
      write,
      `${name}.Write(${pkg}.${formatter.appender}(${name}.AvailableBuffer()`,
      "))",
    );
  if (!formatter.writer) return undefined;
  const address = needsAddress(method) ? "&" : "";
  const isStandard = /^(strings|bytes|bufio|os)$/.test(method.symbol.pkg?.path ?? "");
  const isRerouted = !isBytesConversion(parent) && (isOfKind(writer, "interface") || !isStandard);
  return {
    ...rewrite(write, `${pkg}.${formatter.writer}(${address}${name}`, ")"),
    changes: isRerouted ? `${name} gets the text through Write instead of WriteString` : undefined,
  };
}

/** `w.Write([]byte(s))` and `w.WriteString(string(b))` each have a twin that needs no conversion. */
export function suggestOtherWrite(outline: Outline, conversion: Expr): Suggestion | undefined {
  const method = methodCallOf(outline.parentOf(conversion));
  if (!method || conversion.kind !== "call" || method.call.args.length !== 1) return undefined;
  const { call, receiver, name } = method;
  const [data] = conversion.args;
  const writer = outline.textOf(receiver);
  const twin = { Write: "WriteString", WriteString: "Write" }[name.name];
  const rewrite = (before: string, remark = ""): Suggestion => ({
    text: `${before}${outline.textOf(data)})${remark}`,
    edits: [
      outline.edit(outline.start(call), outline.start(data), before),
      outline.edit(outline.end(data), outline.end(call), ")"),
    ],
    brings: ["inlined"],
  });
  if (twin && methodOf(receiver, twin)) return rewrite(`${writer}.${twin}(`);
  const importsIo = outline.file.imports.some(({ path }) => path.decoded === "io");
  return twin === "WriteString" && importsIo
    ? rewrite(`io.WriteString(${writer}, `, ", which copies only for a writer without WriteString")
    : undefined;
}
