/** `==`, `<` and their kin, `min` and `max`. */
import { isComparable, isPlainMemory } from "../ir/comparability.js";
import type * as ir from "../ir/ir.js";
import { isDirectInInterface, type Type } from "../ir/types.js";
import type { ByteString } from "../support/bytes.js";
import type { Value } from "../ssa/ssa.js";
import type { Builder } from "./builder.js";
import { holdsType, payloadOf } from "./interfaces.js";
import { accessOf, ELEMENT, integerType, isFlat, partOf } from "./scalars.js";
import { assumeLength } from "./sequences.js";

/** A string constant of up to this length is compared as integers. */
const SHORT_STRING = 16;

export function buildComparison(builder: Builder, { operator, args }: ir.ExprOf<"binary">): Value {
  const [left, right] = args;
  const { type } = left;
  if (operator === "==" || operator === "!=") {
    const result = buildEquality(builder, left, right);
    if (operator === "==") return result;
    // A bare comparison is flipped in place, so that messages call it what the source does.
    if (result.op !== "Eq" && result.op !== "EqF") return builder.op("Not", "bool", result);
    result.op = result.op === "Eq" ? "Neq" : "NeqF";
    return result;
  }
  const [x, y] = args.map((arg) => builder.value(arg));
  const orEqual = operator.endsWith("=");
  return operator.startsWith("<")
    ? less(builder, type, x, y, orEqual)
    : less(builder, type, y, x, orEqual);
}

function less(builder: Builder, type: Type, x: Value[], y: Value[], orEqual: boolean): Value {
  const op = orEqual ? "Leq" : "Less";
  if (type.kind === "string") {
    const [order] = builder.runtime("cmpstring", [...x, ...y], "i64");
    return builder.op(op, "bool", order, builder.int(0));
  }
  const suffix = type.kind === "float" ? "F" : type.isSigned ? "" : "U";
  return builder.op(`${op}${suffix}`, "bool", x[0], y[0]);
}

export function buildMinMax(builder: Builder, { op, type, args }: ir.ExprOf<"builtin">): Value[] {
  const [x, y] = args.map((arg) => builder.value(arg));
  if (type.kind === "float")
    return [builder.op(op === "min" ? "MinF" : "MaxF", x[0].type, x[0], y[0])];
  const takesSecond =
    op === "min" ? less(builder, type, y, x, false) : less(builder, type, x, y, false);
  return x.map((part, index) => builder.op("CondSelect", part.type, takesSecond, y[index], part));
}

function buildEquality(builder: Builder, first: ir.Expr, second: ir.Expr): Value {
  const isSpecial = ({ kind }: ir.Expr): boolean => kind === "zero" || kind === "constant";
  const isBoxed = first.kind === "builtin" && first.op === "toInterface" && !isSpecial(second);
  const [left, right] = isSpecial(first) || isBoxed ? [second, first] : [first, second];
  const { type } = left;
  if (right.kind === "zero" && (type.kind === "slice" || type.kind === "interface")) {
    return builder.isNil(builder.scalar(left));
  }
  if (right.kind === "constant" && typeof right.value === "string") {
    if (right.value.length <= SHORT_STRING) return equalsShortString(builder, left, right.value);
  }
  if (right.kind === "builtin" && right.op === "toInterface") {
    const [concrete] = right.args;
    if (isFlat(concrete.type) && isComparable(concrete.type)) {
      return equalsConcrete(builder, left, concrete);
    }
  }
  if (isFlat(type)) return equal(builder, type, builder.value(left), builder.value(right));
  const [x, y] = [left, right].map((operand) => builder.addressOf(operand));
  if (isPlainMemory(type)) return builder.op("MemEqual", "bool", x, y, builder.int(type.size));
  return builder.runtime("typeequal", [builder.descriptor(type), x, y], "bool")[0];
}

/** `first && second()`. */
function andThen(builder: Builder, first: Value, second: () => Value): Value {
  return builder.choose(
    first,
    () => [second()],
    () => [builder.bool(false)],
  )[0];
}

function equalsConcrete(builder: Builder, iface: ir.Expr, concrete: ir.Expr): Value {
  const { type } = concrete;
  const [typeWord, data] = builder.value(iface);
  const expected = builder.value(concrete);
  const matches = holdsType(builder, iface.type, typeWord, type);
  const isEqual = (): Value => equal(builder, type, payloadOf(builder, data, type), expected);
  if (isDirectInInterface(type)) return builder.op("And", "bool", matches, isEqual());
  return andThen(builder, matches, isEqual);
}

function equalsShortString(builder: Builder, operand: ir.Expr, text: ByteString): Value {
  const [pointer, length] = builder.value(operand);
  assumeLength(builder, operand.type, length);
  const sameLength = builder.op("Eq", "bool", length, builder.int(text.length));
  if (text === "") return sameLength;
  // Two words of the largest size that fits cover the string, overlapping if they must.
  const size = Math.min(8, 2 ** Math.floor(Math.log2(text.length)));
  const type = integerType(size);
  const wordMatches = (offset: number): Value => {
    const bytes = Buffer.from(text.slice(offset, offset + size).padEnd(8, "\0"), "latin1");
    const word = builder.load(type, builder.offset(pointer, offset), accessOf("uint8", ELEMENT));
    return builder.op("Eq", "bool", word, builder.constant(type, bytes.readBigUInt64LE()));
  };
  const start = andThen(builder, sameLength, () => wordMatches(0));
  return text.length > size
    ? andThen(builder, start, () => wordMatches(text.length - size))
    : start;
}

/** Compares members in order, and stops before a costly or panicking one once they have differed. */
function equal(builder: Builder, outer: Type, left: Value[], right: Value[]): Value {
  let result: Value | undefined;
  const add = (op: "Eq" | "EqF", x: Value, y: Value): Value => {
    const next = builder.op(op, "bool", x, y);
    return (result = result ? builder.op("And", "bool", result, next) : next);
  };
  const visit = (type: Type, x: Value[], y: Value[]): void => {
    if (x.length === 0) return;
    switch (type.kind) {
      case "array":
        return visit(type.elem, x, y);
      case "struct":
        return type.fields.forEach((field, index) => {
          if (field.name !== "_") visit(field.type, partOf(x, type, index), partOf(y, type, index));
        });
      case "string":
        result = andThen(builder, add("Eq", x[1], y[1]), () =>
          builder.op("MemEqual", "bool", x[0], y[0], x[1]),
        );
        return;
      case "interface": {
        const name = type.methods.length === 0 ? "efaceeq" : "ifaceeq";
        const sameData = (): Value => builder.runtime(name, [x[0], x[1], y[1]], "bool")[0];
        result = andThen(builder, add("Eq", x[0], y[0]), sameData);
        return;
      }
      default: {
        const op = type.kind === "float" || type.kind === "complex" ? "EqF" : "Eq";
        x.forEach((part, index) => add(op, part, y[index]));
      }
    }
  };
  visit(outer, left, right);
  return result ?? builder.bool(true);
}
