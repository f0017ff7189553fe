/**
 * Proposes changes to the source that may remove a finding. They are only candidates: trial.ts
 * compiles them, and keeps those that work.
 */
import { reportedPosition } from "../support/position.js";
import {
  startOf,
  unparen,
  type Call,
  type Expr,
  type Index,
  type SliceExpr,
} from "../syntax/ast.js";
import { formatExpr } from "../syntax/format.js";
import { findMember } from "../types/members.js";
import type { Type } from "../types/model.js";
import { category, isBasic, isIn } from "../types/predicates.js";
import type { Edit, Suggestion } from "./finding.js";
import type { MemoryFinding } from "./memory.js";
import { startOfStatement, type Outline } from "./outline.js";

function insertion(offset: number, text: string): Edit {
  return { start: offset, end: offset, text };
}

function replacement(call: Call, text: string): Edit {
  return { start: startOf(call).offset, end: call.end.offset + 1, text };
}

/** Whether writing the expression a second time changes nothing. */
function isRepeatable(expr: Expr): boolean {
  if (expr.constant) return true;
  switch (expr.kind) {
    case "name":
      return true;
    case "paren":
    case "selector":
      return isRepeatable(expr.operand);
    case "unary":
      return expr.operator !== "<-" && isRepeatable(expr.operand);
    case "binary":
      return isRepeatable(expr.left) && isRepeatable(expr.right);
    case "index":
      return isRepeatable(expr.operand) && expr.indices.every(isRepeatable);
    case "call":
      return (
        (!!expr.callee.denotesType ||
          ["len", "cap", "min", "max"].includes(formatExpr(expr.callee))) &&
        expr.args.every(isRepeatable)
      );
    default:
      return false;
  }
}

function asInt(expr: Expr): string {
  const isInt =
    expr.constant !== undefined || (expr.type?.kind === "basic" && isBasic(expr.type, "int"));
  return isInt ? formatExpr(expr) : `int(${formatExpr(expr)})`;
}

function indexCondition({ operand, indices: [index] }: Index): string {
  const length = `len(${formatExpr(operand)})`;
  if (index.constant) return `${length} > ${formatExpr(index)}`;
  if (index.type && isIn(index.type, category.unsigned))
    return `uint(${formatExpr(index)}) < uint(${length})`;
  return `${formatExpr(index)} >= 0 && ${asInt(index)} < ${length}`;
}

function sliceCondition({ operand, low, high, max }: SliceExpr): string {
  const bounds = [low, high, max].filter((bound) => bound !== undefined);
  const chain = [...bounds.map(asInt), `len(${formatExpr(operand)})`];
  const orders = bounds.flatMap((bound, at) =>
    bound.constant && bounds.at(at + 1)?.constant ? [] : `${chain[at]} <= ${chain[at + 1]}`,
  );
  return [...(bounds[0].constant ? [] : [`${chain[0]} >= 0`]), ...orders].join(" && ");
}

/** A test that makes the check on an index or slice expression needless. */
export function suggestGuard(outline: Outline, access: Expr): Suggestion | undefined {
  const statement = outline.surroundings.get(access)?.statement;
  if (!statement || (access.kind !== "index" && access.kind !== "slice")) return undefined;
  const bounds =
    access.kind === "index"
      ? access.indices
      : [access.low, access.high, access.max].filter((bound) => bound !== undefined);
  if (bounds.length === 0 || ![access.operand, ...bounds].every(isRepeatable)) return undefined;
  const condition = access.kind === "index" ? indexCondition(access) : sliceCondition(access);
  const guard = insertion(startOfStatement(statement).offset, `if !(${condition}) { panic(0) }; `);
  return { text: `if ${condition}`, edits: [guard] };
}

export function suggestForMemory(outline: Outline, found: MemoryFinding): Suggestion | undefined {
  const { finding, source, position, reason } = found;
  if (position.inlined)
    return suggestSharedError(outline, outline.calls.get(reportedPosition(position)));
  if (source?.kind !== "call") return undefined;
  if (finding.kind === "copy") return suggestOtherWrite(outline, source);
  return reason?.kind === "tooLarge" ? suggestVariable(outline, source) : undefined;
}

/** `errors.New` of a constant need not run more than once. */
function suggestSharedError(outline: Outline, call: Call | undefined): Suggestion | undefined {
  const callee = call?.callee.kind === "selector" ? call.callee.member.symbol : undefined;
  const isInFunction = call && outline.surroundings.get(call)?.statement;
  if (
    !isInFunction ||
    callee?.pkg?.path !== "errors" ||
    callee.name !== "New" ||
    !call.args[0].constant
  )
    return undefined;
  const name = `err${call.pos.offset}`;
  return {
    text: `make it once, at the top level: var errName = ${formatExpr(call)}`,
    edits: [replacement(call, name), insertion(Infinity, `\nvar ${name} = ${formatExpr(call)}\n`)],
  };
}

/** A declared variable may take more of the frame than `make` or `new` may. */
function suggestVariable(outline: Outline, call: Call): Suggestion | undefined {
  const statement = outline.surroundings.get(call)?.statement;
  const [typeExpr, length, capacity = length] = call.args as [Expr, Expr?, Expr?];
  if (!statement || !typeExpr.denotesType) return undefined;
  const isSlice = typeExpr.kind === "sliceType" && length && capacity;
  const type = isSlice
    ? `[${formatExpr(capacity)}]${formatExpr(typeExpr.elem)}`
    : formatExpr(typeExpr);
  const use = (name: string): string =>
    isSlice ? `${name}[:${length === capacity ? "" : formatExpr(length)}]` : `&${name}`;
  const name = `space${call.pos.offset}`;
  return {
    text: `declare var space ${type} and use ${use("space")}`,
    edits: [
      insertion(startOfStatement(statement).offset, `var ${name} ${type}; `),
      replacement(call, use(name)),
    ],
  };
}

function hasMethod(type: Type | undefined, name: string): boolean {
  const member = type && findMember(type, { name });
  return typeof member === "object" && member.kind === "method";
}

/** `w.Write([]byte(s))` and `w.WriteString(string(b))` each have a twin that needs no conversion. */
function suggestOtherWrite(outline: Outline, conversion: Call): Suggestion | undefined {
  const { parent, file } = outline.surroundings.get(conversion) ?? {};
  const write = parent && "callee" in parent ? (parent as Call) : undefined;
  const method = write && unparen(write.callee);
  if (!write || method?.kind !== "selector" || !method.selection || write.args.length !== 1)
    return undefined;
  const [writer, data] = [formatExpr(method.operand), formatExpr(conversion.args[0])];
  const twin = { Write: "WriteString", WriteString: "Write" }[method.member.name];
  const rewrite = (call: string, remark = ""): Suggestion => ({
    text: call + remark,
    edits: [replacement(write, call)],
  });
  if (twin && hasMethod(method.operand.type, twin)) return rewrite(`${writer}.${twin}(${data})`);
  if (twin !== "WriteString" || !file?.imports.some(({ path }) => path.decoded === "io"))
    return undefined;
  const remark = ", which copies only for a writer without WriteString";
  return { ...rewrite(`io.WriteString(${writer}, ${data})`, remark), excuses: "io.WriteString" };
}
