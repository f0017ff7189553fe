/** Rules for sums, products and quotients. Integer identities hold because arithmetic wraps. */
import type { Emitter } from "../emitter.js";
import { isPowerOfTwo, toUnsigned, trailingZeros } from "../integers.js";
import type { Value } from "../ssa.js";
import { addendOf, hasConstantOperand, isConstant, withoutAddend } from "../values.js";
import { rotation } from "./bits.js";
import { bitsOfFloat, floatFromBits } from "./fold.js";
import type { Rule, Rules } from "./rule.js";

function isConstantMinus(value: Value): boolean {
  return value.op === "Sub" && value.args[0].op === "Const";
}

function addConstant(to: Emitter, x: Value, addend: bigint): Value | undefined {
  if (addend === 0n) return x;
  if (hasConstantOperand(x, "Add")) return to.binary("Add", x.args[0], addendOf(x) + addend);
  if (isConstantMinus(x)) {
    return to.binary("Sub", to.constant(x.type, x.args[0].constant + addend), x.args[1]);
  }
  return x.op === "Com" && addend === 1n ? to.unary("Neg", x.args[0]) : undefined;
}

const add: Rule = (to, x, y, value) => {
  if (y.op === "Const") return addConstant(to, x, y.constant);
  if (y.op === "Neg") return to.binary("Sub", x, y.args[0]);
  if (x.op === "Neg") return to.binary("Sub", y, x.args[0]);
  if (x === y) return to.shift("LshMasked", x, 1);
  return restore(to, x, y) ?? restore(to, y, x) ?? rotation(to, x, y, value);
};

/** `(a - b + c) + (b + d)` is `a + c + d`. */
function restore(to: Emitter, x: Value, y: Value): Value | undefined {
  const { op, args } = withoutAddend(x);
  if (op !== "Sub" || withoutAddend(args[1]) !== withoutAddend(y)) return undefined;
  return to.binary("Add", args[0], addendOf(x) - addendOf(args[1]) + addendOf(y));
}

/** `x - y`, where that needs no subtraction or a simpler one. */
function cancel(to: Emitter, x: Value, y: Value): Value | undefined {
  if (x === y) return to.constant(x.type, 0n);
  if (x.op === "Add" && x.args[0] === y) return x.args[1];
  if (x.op === "Add" && x.args[1] === y) return x.args[0];
  if (y.op === "Sub" && y.args[0] === x) return y.args[1];
  if (x.op === "Sub" && x.args[0] === y) return to.unary("Neg", x.args[1]);
  if (y.op === "Add" && y.args[0] === x) return to.unary("Neg", y.args[1]);
  if (y.op === "Add" && y.args[1] === x) return to.unary("Neg", y.args[0]);
  if (x.op !== "Add" || y.op !== "Add") return undefined;
  const shared = x.args.findIndex((term) => y.args.includes(term));
  if (shared < 0) return undefined;
  return to.binary("Sub", x.args[1 - shared], y.args[1 - y.args.indexOf(x.args[shared])]);
}

const subtract: Rule = (to, x, y) => {
  if (y.op === "Const") return to.binary("Add", x, -y.constant);
  if (y.op === "Neg") return to.binary("Add", x, y.args[0]);
  if (x.op === "Const") {
    if (x.constant === 0n) return to.unary("Neg", y);
    if (isConstantMinus(y)) return to.binary("Add", y.args[1], x.constant - y.args[0].constant);
    if (addendOf(y) === 0n) return undefined;
    return to.binary("Sub", to.constant(x.type, x.constant - addendOf(y)), y.args[0]);
  }
  const rest = cancel(to, withoutAddend(x), withoutAddend(y));
  return rest ? to.binary("Add", rest, addendOf(x) - addendOf(y)) : cancel(to, x, y);
};

const multiply: Rule = (to, x, y) => {
  if (x.op === "Neg" && y.op === "Neg") return to.binary("Mul", x.args[0], y.args[0]);
  if (y.op !== "Const") return undefined;
  if (y.constant === 0n) return y;
  if (y.constant === -1n) return to.unary("Neg", x);
  if (hasConstantOperand(x, "Mul")) {
    return to.binary("Mul", x.args[0], x.args[1].constant * y.constant);
  }
  const factor = toUnsigned(y.type, y.constant);
  return isPowerOfTwo(factor) ? to.shift("LshMasked", x, trailingZeros(factor)) : undefined;
};

/** The exponent of a constant that, read as unsigned, is a power of two. */
function exponentOf(value: Value): number | undefined {
  if (value.op !== "Const") return undefined;
  const bits = toUnsigned(value.type, value.constant);
  return isPowerOfTwo(bits) ? trailingZeros(bits) : undefined;
}

/** Only the reciprocal of a power of two is exact, and then only while it is a normal number. */
const divideFloats: Rule = (to, x, y) => {
  if (y.op !== "Const") return undefined;
  const divisor = floatFromBits(y.type, y.constant);
  const exponent = Math.round(Math.log2(Math.abs(divisor)));
  if (!(Math.abs(exponent) < 100) || 2 ** exponent !== Math.abs(divisor)) return undefined;
  const reciprocal = bitsOfFloat(y.type, 1 / divisor);
  return reciprocal === undefined ? undefined : to.binary("MulF", x, reciprocal);
};

/** A double has over twice a float32's digits, so rounding its root again gives the float32 root. */
const narrowFloat: Rule = (to, x, _, { type }) => {
  const widened = x.op === "SqrtF" && type === "f32" ? x.args[0] : undefined;
  if (widened?.op !== "FloatToFloat" || widened.args[0].type !== "f32") return undefined;
  return to.unary("SqrtF", widened.args[0]);
};

export const arithmeticRules: Rules = {
  Add: add,
  Sub: subtract,
  Mul: multiply,
  Neg: (to, x) => {
    if (x.op === "Neg") return x.args[0];
    return x.op === "Sub" ? to.binary("Sub", x.args[1], x.args[0]) : undefined;
  },
  Div: (to, x, y) => {
    if (isConstant(y, -1n)) return to.unary("Neg", x);
    return isConstant(y, 1n) ? x : undefined;
  },
  Mod: (to, x, y) =>
    isConstant(y, 1n) || isConstant(y, -1n) ? to.constant(x.type, 0n) : undefined,
  // Unsigned only: Go's signed / rounds towards zero, and its % keeps the dividend's sign.
  DivU: (to, x, y) => {
    const exponent = exponentOf(y);
    return exponent === undefined ? undefined : to.shift("RshUMasked", x, exponent);
  },
  ModU: (to, x, y) =>
    exponentOf(y) === undefined ? undefined : to.binary("And", x, y.constant - 1n),

  DivF: divideFloats,
  FloatToFloat: narrowFloat,
  MulF: (to, x, y) =>
    y.op === "Const" && floatFromBits(y.type, y.constant) === 2
      ? to.binary("AddF", x, x)
      : undefined,
  NegF: (_, x) => (x.op === "NegF" ? x.args[0] : undefined),
};
