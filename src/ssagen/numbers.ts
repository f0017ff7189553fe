/** Arithmetic on, and conversions between, integers, floats and complex numbers. */
import type * as ir from "../ir/ir.js";
import { basic, type Type } from "../ir/types.js";
import type { Op } from "../ssa/ops.js";
import { byteSizes, type ScalarType, type Value } from "../ssa/ssa.js";
import { type Builder, memoryAt } from "./builder.js";
import { ANYWHERE, scalarTypeOf } from "./scalars.js";
import type { Writer } from "./writer.js";

/** Extends or truncates an integer. */
export function resize(writer: Writer, value: Value, type: ScalarType, isSigned: boolean): Value {
  if (value.type === type) return value;
  const size = byteSizes[value.type as ScalarType];
  if (value.op === "Const") {
    return writer.constant(
      type,
      isSigned ? value.constant : BigInt.asUintN(8 * size, value.constant),
    );
  }
  return writer.op(
    size > byteSizes[type] ? "Trunc" : isSigned ? "SignExt" : "ZeroExt",
    type,
    value,
  );
}

function resizeFloat(writer: Writer, value: Value, type: ScalarType): Value {
  return value.type === type ? value : writer.op("FloatToFloat", type, value);
}

/** Converts a flat value. Only numbers and `uintptr` have anything to do. */
export function convertScalars(writer: Writer, values: Value[], from: Type, to: Type): Value[] {
  const [value] = values;
  if (from.kind === "string" && to.kind === "slice") return [...values, values[1]];
  if (to.kind === "complex")
    return values.map((part) => resizeFloat(writer, part, scalarTypeOf(to)));
  if (to.kind === "float") {
    const type = scalarTypeOf(to);
    if (from.kind === "float") return [resizeFloat(writer, value, type)];
    if (from.size === 8)
      return [writer.op(from.isSigned ? "IntToFloat" : "UintToFloat", type, value)];
    return [writer.op("IntToFloat", type, resize(writer, value, "i64", from.isSigned))];
  }
  if (to.kind === "integer") {
    const type = scalarTypeOf(to);
    if (from.kind === "integer") return [resize(writer, value, type, from.isSigned)];
    if (from.kind !== "float") return [writer.op("Bitcast", type, value)];
    if (to.size === 8) return [writer.op(to.isSigned ? "FloatToInt" : "FloatToUint", type, value)];
    // The intermediate width is gc's, which shows in the results for values out of range.
    const wide = writer.op("FloatToInt", to.basicName === "uint32" ? "i64" : "i32", value);
    return [resize(writer, wide, type, true)];
  }
  return from.kind === "integer" ? [pointerFrom(writer, value)] : values;
}

/**
 * In `unsafe.Pointer(uintptr(p) + n - i)` the partial sum may lie outside the object, and the
 * optimizer may compute it long before the rest. So `p` is kept alive until the result exists.
 */
function pointerFrom(writer: Writer, address: Value): Value {
  const pointer = writer.op("Bitcast", "ptr", address);
  const sources: Value[] = [];
  const terms = new Set(address.args.filter(isArithmetic));
  for (const term of isArithmetic(address) ? terms : []) {
    for (const operand of term.args) {
      if (operand.op === "Bitcast" && operand.args[0].type === "ptr") sources.push(operand.args[0]);
      else if (isArithmetic(operand)) terms.add(operand);
    }
  }
  if (sources.length > 0)
    for (const kept of [pointer, ...sources]) writer.op("KeepAlive", "void", kept);
  return pointer;
}

function isArithmetic({ op }: Value): boolean {
  return op === "Add" || op === "Sub" || op === "And" || op === "Or" || op === "Xor";
}

export function buildUnary(
  builder: Builder,
  { operator, type, args }: ir.ExprOf<"unary">,
): Value[] {
  const negate = type.kind === "integer" ? "Neg" : "NegF";
  const op = operator === "!" ? "Not" : operator === "^" ? "Com" : negate;
  return builder.value(args[0]).map((part) => builder.op(op, part.type, part));
}

// prettier-ignore
const integerOps: Partial<Record<string, Op>> =
  { "+": "Add", "-": "Sub", "*": "Mul", "&": "And", "|": "Or", "^": "Xor" };
const floatOps: Record<string, Op> = { "+": "AddF", "-": "SubF", "*": "MulF", "/": "DivF" };

export function buildArithmetic(builder: Builder, expr: ir.ExprOf<"binary">): Value[] {
  const { operator, type, args } = expr;
  const [left, right] = args.map((arg) => builder.value(arg));
  if (type.kind === "complex") return complexArithmetic(builder, operator, left, right);
  const [[x], [y]] = [left, right];
  const simple = type.kind === "float" ? floatOps[operator] : integerOps[operator];
  if (simple) return [builder.op(simple, x.type, x, y)];
  if (operator === "&^") return [builder.op("And", x.type, x, builder.op("Com", x.type, y))];

  const zero = builder.constant(y.type as ScalarType, 0n);
  const isPositive = y.op === "Const" && y.constant > 0n;
  if (operator === "/" || operator === "%") {
    if (!isPositive) builder.check(builder.op("Neq", "bool", y, zero), "panicdivide");
    const op = operator === "/" ? "Div" : "Mod";
    return [builder.op(type.isSigned ? op : `${op}U`, x.type, x, y)];
  }
  if (args[1].type.isSigned && !isPositive) {
    builder.check(builder.op("Leq", "bool", zero, y), "panicshift");
  }
  const op = operator === "<<" ? "Lsh" : type.isSigned ? "Rsh" : "RshU";
  return [builder.op(op, x.type, x, resize(builder, y, "i64", false))];
}

function complexArithmetic(builder: Builder, operator: string, x: Value[], y: Value[]): Value[] {
  const type = x[0].type as ScalarType;
  if (operator === "+" || operator === "-") {
    return x.map((part, index) => builder.op(floatOps[operator], type, part, y[index]));
  }
  // As under gc, complex64 products and quotients are worked out in double precision.
  const [a, b, c, d] = [...x, ...y].map((part) => resizeFloat(builder, part, "f64"));
  let result: Value[];
  if (operator === "*") {
    const times = (p: Value, q: Value): Value => builder.op("MulF", "f64", p, q);
    const real = builder.op("SubF", "f64", times(a, c), times(b, d));
    result = [real, builder.op("AddF", "f64", times(a, d), times(b, c))];
  } else {
    const quotient = builder.frameSpace(basic.complex128.size);
    builder.runtime("complex128div", [quotient, a, b, c, d]);
    result = builder.get(memoryAt(quotient, ANYWHERE), basic.complex128);
  }
  return result.map((part) => resizeFloat(builder, part, type));
}
