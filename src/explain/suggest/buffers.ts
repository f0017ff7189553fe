/** One buffer for a whole loop, and a variable for what is too large to make in the frame. */
import type { Call, Expr, Name, Stmt } from "../../syntax/ast.js";
import { category, isIn } from "../../types/predicates.js";
import { isPredeclared } from "../../types/structure.js";
import type { Suggestion } from "../finding.js";
import { loopsAround } from "./loops.js";
import {
  calleeOf,
  integerOf,
  isAddressed,
  isAssigned,
  isCallOf,
  isOfKind,
  isSteady,
  isString,
  localOf,
  methodCallOf,
} from "./meaning.js";
import type { Outline } from "./outline.js";

/** Package io forbids these to keep their argument, and encoding/binary's do not. */
const BORROWING_METHOD = /^((Read|Write)(At)?|(Put)?Uint(16|32|64))$/;
const BORROWING_FUNCTION =
  /^(len|cap|copy|clear|io\.Read(Full|AtLeast)|(bytes|unicode\/utf8|encoding\/(binary|hex)|hash\/crc32)\.\w+)$/;
const APPENDING_FUNCTION = /^(append|(strconv|fmt|unicode\/utf8|encoding\/binary)\.Append\w*)$/;

function givesOnlyNumbers({ type }: Call): boolean {
  const results = type?.kind === "tuple" ? type.types : type ? [type] : [];
  return results.every(
    (result) => isIn(result, category.numeric | category.boolean) || isPredeclared(result, "error"),
  );
}

/** Whether the buffer, as `use` mentions it, is of no more use to anyone after its statement. */
function isBorrowed(outline: Outline, use: Expr, buffer: Name): boolean {
  const parent = outline.parentOf(use);
  switch (parent?.kind) {
    case "index":
      return !isAddressed(outline, parent) && !!parent.type && isIn(parent.type, category.constant);
    case "paren":
    case "slice":
      return isBorrowed(outline, parent, buffer);
    case "range":
      return parent.operand === use;
    case "assign":
      return (
        parent.targets.length === 1 &&
        localOf(parent.targets[0]) === buffer.symbol &&
        (parent.values[0] === use || rootOf(parent.values[0]) === buffer.symbol)
      );
    case "call": {
      const name = calleeOf(parent) ?? "";
      const statement = outline.parentOf(parent)?.kind;
      if (statement === "go" || statement === "defer") return false;
      if (parent.callee.denotesType) return isString(parent);
      if (APPENDING_FUNCTION.test(name))
        return parent.args[0] === use
          ? isBorrowed(outline, parent, buffer)
          : name === "append" && parent.hasDots;
      const method = methodCallOf(parent)?.name.name ?? "";
      return (
        (BORROWING_FUNCTION.test(name) || BORROWING_METHOD.test(method)) && givesOnlyNumbers(parent)
      );
    }
    default:
      return false;
  }
}

/** The variable that a slice is made from by slicing and appending. */
function rootOf(expr: Expr): unknown {
  if (expr.kind === "slice") return rootOf(expr.operand);
  const appends = expr.kind === "call" && APPENDING_FUNCTION.test(calleeOf(expr) ?? "");
  return appends ? rootOf(expr.args[0]) : localOf(expr);
}

/** `buffer := make([]T, sizes...)`, or `var buffer [N]T`. */
interface Declared {
  readonly statement: Stmt;
  readonly buffer: Name;
  readonly last: Expr;
  readonly sizes: Expr[];
}

function declaredBy(outline: Outline, made: Expr): Declared | undefined {
  const [parent, statement] = [outline.parentOf(made), outline.statementOf(made)];
  if (parent?.kind === "assign" && parent.defines && parent.targets.length === 1) {
    const [buffer] = parent.targets;
    const isSlice = isCallOf(made, "make") && isOfKind(made, "slice");
    return isSlice && buffer.kind === "name"
      ? { statement: parent, buffer, last: made, sizes: made.args.slice(1) }
      : undefined;
  }
  if (parent?.kind !== "var" || parent.names.length !== 1 || parent.values.length > 0) return;
  const isAlone = statement?.kind === "declaration" && statement.decls.length === 1;
  return isAlone && parent.typeExpr?.kind === "arrayType"
    ? { statement, buffer: parent.names[0], last: parent.typeExpr, sizes: [] }
    : undefined;
}

/** `made` is the call of `make`, or the name of an array. */
export function suggestOneBuffer(outline: Outline, made: Expr): Suggestion | undefined {
  const declared = declaredBy(outline, made);
  const loop = loopsAround(outline, made).at(0);
  const before = loop && outline.statementOf(loop);
  if (!declared || !before || !loop.body.statements.includes(declared.statement)) return undefined;
  const { statement, buffer, last, sizes } = declared;
  if (!buffer.symbol || !sizes.every((size) => isSteady(outline, size, loop))) return undefined;
  const uses = outline.mentionsOf(buffer.symbol).filter((name) => name !== buffer);
  // Further out, the name must neither hide another nor be declared twice.
  if (outline.named(buffer.name).length > uses.length + 1) return undefined;
  const startsEmpty = sizes.length > 0 && integerOf(sizes[0]) === 0n;
  const isSafe = (use: Name): boolean =>
    outline.around(use).includes(loop) &&
    isBorrowed(outline, use, buffer) &&
    (startsEmpty || !isAssigned(outline, use));
  if (!uses.every(isSafe) || (sizes.length > 1 && !startsEmpty)) return undefined;

  const { name } = buffer;
  const isArray = sizes.length === 0;
  const written = outline.textOf(last);
  const declaration = isArray ? `var ${name} ${written}` : `${name} := ${written}`;
  const reset = startsEmpty ? `${name} = ${name}[:0]` : `clear(${name}${isArray ? "[:]" : ""})`;
  const lenders = uses.flatMap((use) => {
    const call = outline.around(use).map(methodCallOf).find(Boolean);
    return call && isOfKind(call.receiver, "interface") ? outline.textOf(call.call.callee) : [];
  });
  const changes = [
    ...[...new Set(lenders)].map(
      (callee) => `${callee} must not keep ${name}, which is now reused`,
    ),
    ...(sizes.some((size) => !size.constant) ? ["it is made even for a loop of no turns"] : []),
  ];
  return {
    text: `move ${declaration} before the loop, and begin each turn with ${reset}`,
    changes: changes.join("; ") || undefined,
    edits: [
      outline.insertBefore(before, declaration),
      outline.edit(outline.start(statement), outline.end(last), reset),
    ],
    brings: ["allocation"],
  };
}

/** A declared variable may take more of the frame than `make` or `new` may. */
export function suggestVariable(outline: Outline, call: Expr): Suggestion | undefined {
  const statement = outline.statementOf(call);
  if (!statement || !isCallOf(call, "make", "new")) return undefined;
  const [typeExpr, length, capacity = length] = call.args as [Expr, Expr?, Expr?];
  // In the header of a loop it would run more often than the declaration.
  if (!typeExpr.denotesType || statement.kind === "for" || statement.kind === "labeled") return;
  const isSlice = typeExpr.kind === "sliceType" && length && capacity;
  const type = isSlice
    ? `[${outline.textOf(capacity)}]${outline.textOf(typeExpr.elem)}`
    : outline.textOf(typeExpr);
  const name = outline.freshName("space");
  const use = isSlice
    ? `${name}[:${length === capacity ? "" : outline.textOf(length)}]`
    : `&${name}`;
  return {
    text: `declare var ${name} ${type} and use ${use}`,
    edits: [outline.insertBefore(statement, `var ${name} ${type}`), outline.replace(call, use)],
    concerns: [`${outline.decl.pos.offset} ${name}`],
  };
}
