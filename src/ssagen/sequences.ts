/** Indexing and slicing, with their bounds checks. */
import type * as ir from "../ir/ir.js";
import type { Type } from "../ir/types.js";
import type * as ast from "../syntax/ast.js";
import { BOUNDS_UNSIGNED, boundsKinds } from "../support/abi.js";
import type { Value } from "../ssa/ssa.js";
import { type Builder, type Memory, memoryAt } from "./builder.js";
import { resize } from "./numbers.js";
import { ELEMENT } from "./scalars.js";

const ADDRESS_SPACE = 2n ** 48n;

/** The most elements that a slice of `elemSize`-byte elements can have. */
export function mostElements(elemSize: number): bigint {
  return elemSize === 0 ? 2n ** 63n - 1n : ADDRESS_SPACE / BigInt(elemSize);
}

export function elemSizeOf(sequence: Type): number {
  return sequence.kind === "string" ? 1 : sequence.elem.size;
}

/** Tells the optimizer what is true of a length, or of a length and its capacity. */
export function assumeLength(builder: Builder, sequence: Type, ...sizes: Value[]): void {
  if (sizes.every((size) => size.op === "Const")) return;
  builder.opWith("AssumeLength", "void", undefined, mostElements(elemSizeOf(sequence)), sizes);
}

/** The pointer and length of a slice or string. */
export function contentsOf(builder: Builder, sequence: ir.Expr): [Value, Value] {
  const [pointer, length] = builder.value(sequence);
  assumeLength(builder, sequence.type, length);
  return [pointer, length];
}

/** The pointer, length and capacity of a slice. */
export function headerOf(builder: Builder, slice: ir.Expr): Value[] {
  const header = builder.value(slice);
  assumeLength(builder, slice.type, header[1], header[2]);
  return header;
}

interface Bound {
  readonly value: Value;
  readonly isUnsigned: boolean;
}

function boundOf(builder: Builder, expr: ir.Expr): Bound {
  const { isSigned } = expr.type;
  return { value: resize(builder, builder.scalar(expr), "i64", isSigned), isUnsigned: !isSigned };
}

function checkBound(
  builder: Builder,
  kind: keyof typeof boundsKinds,
  { value, isUnsigned }: Bound,
  limit: Value,
  source: ast.Expr | undefined,
): void {
  if (!builder.env.options.boundsChecks) return;
  const isKnown = value.op === "Const" && limit.op === "Const" && value.constant >= 0n;
  if (isKnown && value.constant < limit.constant) return;
  if (kind !== "index" && (value === limit || isZero(value))) return;
  const code = boundsKinds[kind] + (isUnsigned ? BOUNDS_UNSIGNED : 0);
  const op = kind === "index" ? "IsInBounds" : "IsSliceInBounds";
  builder.opWith(op, "void", { kind: "bounds", code, source }, 0n, [value, limit]);
}

function isZero(value: Value): boolean {
  return value.op === "Const" && value.constant === 0n;
}

/** Evaluates the index, and checks it against `length`. */
export function checkedIndex(builder: Builder, expr: ir.ExprOf<"index">, length: Value): Value {
  const index = boundOf(builder, expr.args[1]);
  if (expr.isChecked) checkBound(builder, "index", index, length, expr.source);
  return index.value;
}

export function elementAt(
  builder: Builder,
  expr: ir.ExprOf<"index">,
  base: Value,
  length: Value,
): Memory {
  const index = checkedIndex(builder, expr, length);
  return memoryAt(builder.elementAddress(base, index, expr.type.size), ELEMENT);
}

export function buildSlice(builder: Builder, expr: ir.ExprOf<"slice">): Value[] {
  const [operand, ...boundExprs] = expr.args;
  const { kind } = operand.type;
  const [pointer, length, capacity = length] =
    kind === "slice"
      ? headerOf(builder, operand)
      : kind === "string"
        ? contentsOf(builder, operand)
        : [builder.nilCheck(builder.scalar(operand)), builder.int(operand.type.elem.length)];
  const bounds = boundExprs.map((bound) => boundOf(builder, bound));
  const kinds: (keyof typeof boundsKinds)[] =
    bounds.length === 3
      ? ["slice3Low", "slice3High", kind === "slice" ? "slice3Capacity" : "slice3Length"]
      : ["sliceLow", kind === "slice" ? "sliceCapacity" : "sliceLength"];
  const [low, high = length, max = capacity] = bounds.map((bound) => bound.value);
  const limits = [high, max, capacity];
  for (let at = bounds.length - 1; at >= 0; at--) {
    checkBound(builder, kinds[at], bounds[at], limits[at], expr.source);
  }

  if (isZero(low)) return kind === "string" ? [pointer, high] : [pointer, high, max];
  const newLength = builder.op("Sub", "i64", high, low);
  const room = kind === "string" || max === high ? newLength : builder.op("Sub", "i64", max, low);
  // An empty result keeps the old pointer, rather than one into the next object.
  const mask = builder.op("Slicemask", "i64", room);
  const skipped = builder.op("And", "i64", builder.scale(low, elemSizeOf(expr.type)), mask);
  const start = builder.op("AddPtr", "ptr", pointer, skipped);
  return kind === "string" ? [start, newLength] : [start, newLength, room];
}

export function buildArrayPointer(builder: Builder, { type, args }: ir.Expr): Value {
  const [pointer, length] = contentsOf(builder, args[0]);
  const needed = { value: builder.int(type.elem.length), isUnsigned: false };
  checkBound(builder, "convert", needed, length, undefined);
  return pointer;
}

/** `unsafe.Slice` and `unsafe.String`. */
/** Whether these are the data and the length of one variable, and so as valid as that is. */
function areOfOneSequence([pointer, length]: readonly ir.Expr[]): boolean {
  const variableIn = (expr: ir.Expr, op: ir.BuiltinOp): ir.Variable | undefined => {
    if (expr.kind !== "builtin" || expr.op !== op) return undefined;
    const [operand] = expr.args;
    return operand.kind === "variable" ? operand.variable : undefined;
  };
  const variable = variableIn(pointer, "data");
  return variable !== undefined && variable === variableIn(length, "len");
}

export function buildUnsafeSlice(builder: Builder, { type, args }: ir.Expr): Value[] {
  const [pointer, length] = args.map((arg) => builder.scalar(arg));
  const size = elemSizeOf(type);
  const panic = type.kind === "string" ? "panicunsafestring" : "panicunsafeslice";
  builder.reinterpretsMemory ||= size !== 1;
  const parts = type.kind === "string" ? [pointer, length] : [pointer, length, length];
  if (areOfOneSequence(args)) return parts;
  builder.check(builder.op("LeqU", "bool", length, builder.int(mostElements(size))), `${panic}len`);
  const isEmpty = builder.op("Eq", "bool", length, builder.int(0));
  builder.check(builder.op("Or", "bool", builder.isNotNil(pointer), isEmpty), `${panic}nilptr`);
  const roomAbove = builder.op("Neg", "i64", builder.op("Bitcast", "i64", pointer));
  builder.check(builder.op("LeqU", "bool", builder.scale(length, size), roomAbove), `${panic}len`);
  return parts;
}
