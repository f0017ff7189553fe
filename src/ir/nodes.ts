/** Constructors for the nodes of the intermediate form. */
import type { Position } from "../support/position.js";
import type * as ast from "../syntax/ast.js";
import type { BinaryOperator, BuiltinOp, ConstantValue, Expr, Func } from "./ir.js";
import type { Assign, Site, Variable } from "./ir.js";
import { basic, pointerTo, type Type } from "./types.js";

/** Shared by the leaves, which are most nodes. Nothing adds to the operands of an expression. */
const noArgs: Expr[] = [];

export function newFunc(
  header: Pick<Func, "symbol" | "displayName" | "pos" | "parent" | "role"> & {
    isInitializer?: boolean;
  },
): Func {
  const { symbol, displayName, pos, parent, role, isInitializer = false } = header;
  // prettier-ignore
  return { symbol, displayName, pos, parent, role, isInitializer, params: [], results: [], blocks: [], defers: false, recursion: "none", captures: [] };
}

/** Whether the source spells its name; "~" starts those that the compiler makes up. */
export function isWrittenName(name: string): boolean {
  return name !== "" && !name.startsWith("~");
}

export function newVariable(
  { name, type, pos, role }: Pick<Variable, "name" | "type" | "pos" | "role">,
  owner: Func,
  loopDepth: number,
): Variable {
  return { name, type, pos, role, owner, loopDepth, storage: "value" };
}

export function newTemporary(type: Type, pos: Position, owner: Func, loopDepth: number): Variable {
  return newVariable({ name: "", type, pos, role: "temporary" }, owner, loopDepth);
}

export function assignment(variable: Variable, value: Expr): Assign {
  return { kind: "assign", pos: value.pos, target: read(variable, value.pos), value };
}

export function newSite(pos: Position, source: Site["source"]): Site {
  return { pos, source, placement: "heap" };
}

export function constant(value: ConstantValue, type: Type, pos: Position): Expr {
  return { kind: "constant", type, pos, args: noArgs, value };
}

export function integer(value: number | bigint, pos: Position, type: Type = basic.int): Expr {
  return constant(BigInt(value), type, pos);
}

export function zero(type: Type, pos: Position): Expr {
  return { kind: "zero", type, pos, args: noArgs };
}

export function read(variable: Variable, pos: Position): Expr {
  return { kind: "variable", type: variable.type, pos, args: noArgs, variable };
}

export function global(symbol: string, type: Type, pos: Position): Expr {
  return { kind: "global", type, pos, args: noArgs, symbol };
}

export function field(struct: Expr, index: number, pos: Position): Expr {
  return { kind: "field", type: struct.type.fields[index].type, pos, args: [struct], index };
}

/** Without a `source`, the index is one that the compiler knows to be in range. */
export function element(sequence: Expr, index: Expr, pos: Position, source?: ast.Expr): Expr {
  const type = sequence.type.kind === "string" ? basic.uint8 : sequence.type.elem;
  const isChecked = source !== undefined;
  return { kind: "index", type, pos, args: [sequence, index], source, isChecked };
}

export function deref(pointer: Expr, pos: Position): Expr {
  return { kind: "deref", type: pointer.type.elem, pos, args: [pointer] };
}

export function addressOf(place: Expr, pos: Position): Expr {
  return { kind: "addressOf", type: pointerTo(place.type), pos, args: [place] };
}

export function arithmetic(operator: BinaryOperator, left: Expr, right: Expr, pos: Position): Expr {
  return { kind: "binary", type: left.type, pos, args: [left, right], operator };
}

export function compare(operator: BinaryOperator, left: Expr, right: Expr, pos: Position): Expr {
  return { kind: "binary", type: basic.bool, pos, args: [left, right], operator };
}

export function isNil(value: Expr, pos: Position): Expr {
  return compare("==", value, zero(value.type, pos), pos);
}

export function convert(value: Expr, type: Type, pos: Position = value.pos): Expr {
  return value.type === type ? value : { kind: "convert", type, pos, args: [value] };
}

export function composite(type: Type, args: Expr[], pos: Position, indices?: number[]): Expr {
  return { kind: "composite", type, pos, args, indices: indices ?? args.map((_, index) => index) };
}

export function hasType(value: Expr, tested: Type, pos: Position): Expr {
  return { kind: "hasType", type: basic.bool, pos, args: [value], tested };
}

export function builtin(op: BuiltinOp, type: Type, args: Expr[], pos: Position, site?: Site): Expr {
  return { kind: "builtin", type, pos, args, op, site };
}

export function lengthOf(value: Expr, pos: Position): Expr {
  return builtin("len", basic.int, [value], pos);
}

/** Copies a tree that has no sites. */
export function copyOf(expr: Expr): Expr {
  return { ...expr, args: expr.args.map(copyOf) };
}
