/** Rules for bitwise operations, shifts, rotations and changes of width. */
import type { Emitter } from "../emitter.js";
import { integerType, toUnsigned, widthOf } from "../integers.js";
import type { Op } from "../ops.js";
import type { Value, ValueType } from "../ssa.js";
import { hasConstantOperand, isConstant } from "../values.js";
import type { Rule, Rules } from "./rule.js";

function allOnes(type: ValueType): bigint {
  return type === "bool" ? 1n : integerType(type).unsignedMax;
}

/** The bits that can be set, as an unsigned mask, from a look at the nearest operations. */
function possibleBits(value: Value, depth = 3): bigint {
  const all = allOnes(value.type);
  if (value.op === "Const") return value.constant & all;
  if (depth === 0) return all;
  const { args } = value;
  switch (value.op) {
    case "ZeroExt":
    case "Trunc":
      return possibleBits(args[0], depth - 1) & all;
    case "And":
      return possibleBits(args[0], depth - 1) & possibleBits(args[1], depth - 1);
    case "LshMasked":
      if (args[1].op !== "Const") return all;
      return (possibleBits(args[0], depth - 1) << (args[1].constant & countMask(value))) & all;
    case "RshUMasked":
      if (args[1].op !== "Const") return all;
      return possibleBits(args[0], depth - 1) >> (args[1].constant & countMask(value));
    default:
      return all;
  }
}

function countMask(shifted: Value): bigint {
  return shifted.type === "i64" ? 63n : 31n;
}

const and: Rule = (to, x, y) => {
  if (x === y) return x;
  if (y.op !== "Const") return undefined;
  const possible = possibleBits(x);
  const kept = possible & y.constant;
  if (kept === possible) return x;
  if (kept === 0n) return to.constant(x.type, 0n);
  if (!hasConstantOperand(x, "And")) return undefined;
  return to.binary("And", x.args[0], x.args[1].constant & y.constant);
};

const or: Rule = (to, x, y, value) => {
  if (x === y || isConstant(y, 0n)) return x;
  if (y.op !== "Const") return rotation(to, x, y, value);
  if (toUnsigned(y.type, y.constant) === allOnes(y.type)) return y;
  if (!hasConstantOperand(x, "Or")) return undefined;
  return to.binary("Or", x.args[0], x.args[1].constant | y.constant);
};

const xor: Rule = (to, x, y, value) => {
  if (x === y) return to.constant(x.type, 0n);
  if (x.op === "Xor" && x.args[1] === y) return x.args[0];
  if (x.op === "Xor" && x.args[0] === y) return x.args[1];
  if (y.op !== "Const") return rotation(to, x, y, value);
  if (y.constant === 0n) return x;
  if (x.type === "bool") return to.unary("Not", x);
  if (y.constant === -1n) return to.unary("Com", x);
  if (!hasConstantOperand(x, "Xor")) return undefined;
  return to.binary("Xor", x.args[0], x.args[1].constant ^ y.constant);
};

/** `count` without a mask that keeps at least the bits of `needed`. */
function unmasked(count: Value, needed: bigint): Value {
  const isMasked = hasConstantOperand(count, "And") && (count.args[1].constant & needed) === needed;
  return isMasked ? count.args[0] : count;
}

/** Whether `shift` goes by `width - count`, or by all of the width or none when `count` is 0. */
function shiftsByRest(shift: Value, count: Value): boolean {
  const mask = countMask(shift);
  const rest = shift.args[1];
  const width = BigInt(widthOf(shift.type));
  if (width < 32n) {
    const isRest = rest.op === "Sub" && isConstant(rest.args[0], width) && rest.args[1] === count;
    return isRest && possibleBits(count) < width;
  }
  const isSubtraction = rest.op === "Sub" && isConstant(rest.args[0], mask + 1n);
  if (shift.op === "Lsh" || shift.op === "RshU") {
    if (!isSubtraction || possibleBits(rest.args[1]) > mask) return false;
  } else if (!isSubtraction && rest.op !== "Neg") {
    return false;
  }
  return unmasked(rest.args[rest.args.length - 1], mask) === count;
}

/** `x<<n | x>>(width-n)`. Only `|` serves for a variable count: at 0 both halves may be `x`. */
export const rotation: Rule = (to, x, y, value) => {
  const left = x.op === "LshMasked" || x.op === "Lsh" ? x : y;
  const right = left === x ? y : x;
  if (left.op !== "LshMasked" && left.op !== "Lsh") return undefined;
  if (right.op !== "RshUMasked" && right.op !== "RshU") return undefined;
  const [operand, count] = left.args;
  if (right.args[0] !== operand) return undefined;
  const width = widthOf(value.type);
  const rotateBy = (turn: Value): Value => to.emit("RotateLeft", value.type, [operand, turn]);
  if (count.op === "Const") {
    return isConstant(right.args[1], BigInt(width) - count.constant) ? rotateBy(count) : undefined;
  }
  if (value.op !== "Or") return undefined;
  if (left.op === "LshMasked" && shiftsByRest(right, count)) return rotateBy(count);
  if (right.op === "RshUMasked" && shiftsByRest(left, right.args[1])) {
    return rotateBy(to.unary("Neg", right.args[1]));
  }
  return undefined;
};

function shiftByConstant(to: Emitter, masked: Op, x: Value, count: bigint): Value {
  const width = widthOf(x.type);
  if (count >= 0n && count < width) return to.shift(masked, x, Number(count));
  return masked === "RshMasked" ? to.shift(masked, x, width - 1) : to.constant(x.type, 0n);
}

function fullShift(masked: Op): Rule {
  return (to, x, y) => {
    if (y.op === "Const") return shiftByConstant(to, masked, x, y.constant);
    if (isConstant(x, 0n)) return x;
    return possibleBits(y) <= countMask(x) ? to.emit(masked, x.type, [x, y]) : undefined;
  };
}

/** Drops a mask that the instruction applies anyway. */
function withBareCount(to: Emitter, value: Value, needed: bigint): Value | undefined {
  const count = value.args[1];
  const inner = count.op === "ZeroExt" || count.op === "SignExt" ? count.args[0] : count;
  const bare = inner.type === "bool" ? inner : unmasked(inner, needed);
  if (bare === inner) return undefined;
  return to.emit(value.op, value.type, [value.args[0], to.convert("ZeroExt", "i64", bare)]);
}

const maskedShift: Rule = (to, x, y, value) => {
  if (y.op !== "Const") return withBareCount(to, value, countMask(x));
  const count = y.constant;
  if (count <= 0n || count >= widthOf(x.type)) {
    return shiftByConstant(to, value.op, x, count & countMask(x));
  }
  if (hasConstantOperand(x, value.op)) {
    return shiftByConstant(to, value.op, x.args[0], x.args[1].constant + count);
  }
  if (value.op === "RshUMasked" && x.op === "LshMasked" && x.args[1] === y) {
    return to.binary("And", x.args[0], allOnes(x.type) >> count);
  }
  const isRightShift = x.op === "RshMasked" || x.op === "RshUMasked";
  if (value.op === "LshMasked" && isRightShift && x.args[1] === y) {
    return to.binary("And", x.args[0], -1n << count);
  }
  return undefined;
};

const rotate: Rule = (to, x, y, value) => {
  const mask = BigInt(widthOf(x.type) - 1);
  if (y.op !== "Const") return withBareCount(to, value, mask);
  if (hasConstantOperand(x, "RotateLeft")) {
    return to.shift("RotateLeft", x.args[0], Number((x.args[1].constant + y.constant) & mask));
  }
  const turn = y.constant & mask;
  return turn === y.constant && turn > 0n ? undefined : to.shift("RotateLeft", x, Number(turn));
};

const truncate: Rule = (to, x, _, { type }) => {
  if (x.op === "Trunc") return to.convert("Trunc", type, x.args[0]);
  if (x.op === "ZeroExt" || x.op === "SignExt") {
    const [source] = x.args;
    return to.convert(widthOf(source.type) > widthOf(type) ? "Trunc" : x.op, type, source);
  }
  const source = unmasked(x, allOnes(type));
  return source === x ? undefined : to.convert("Trunc", type, source);
};

const zeroExtend: Rule = (to, x, _, { type }) => {
  if (x.op === "ZeroExt") return to.convert("ZeroExt", type, x.args[0]);
  if (x.op !== "Trunc" || x.args[0].type !== type) return undefined;
  return possibleBits(x.args[0]) <= allOnes(x.type) ? x.args[0] : undefined;
};

const signExtend: Rule = (to, x, _, { type }) => {
  if (x.op === "SignExt") return to.convert("SignExt", type, x.args[0]);
  const isNeverNegative = possibleBits(x) <= integerType(x.type).max;
  return isNeverNegative ? to.convert("ZeroExt", type, x) : undefined;
};

const undoesItself: Rule = (_, x, __, value) =>
  x.op === value.op && x.args[0].type === value.type ? x.args[0] : undefined;

export const bitRules: Rules = {
  And: and,
  Or: or,
  Xor: xor,
  Com: undoesItself,
  Bswap: undoesItself,
  Bitcast: undoesItself,
  Lsh: fullShift("LshMasked"),
  Rsh: fullShift("RshMasked"),
  RshU: fullShift("RshUMasked"),
  LshMasked: maskedShift,
  RshMasked: maskedShift,
  RshUMasked: maskedShift,
  RotateLeft: rotate,
  Trunc: truncate,
  ZeroExt: zeroExtend,
  SignExt: signExtend,
};
