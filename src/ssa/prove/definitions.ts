/** What the operations that are not linear say about their results. */
import { bitLength, integerType, isPowerOfTwo, larger, smaller, widthOf } from "../integers.js";
import type { Op } from "../ops.js";
import type { Value } from "../ssa.js";
import type { ResultRange } from "../../known/summary.js";
import type { Conditions } from "./conditions.js";
import { constantForm, type Form, type Range } from "./facts.js";
import { effort } from "./terms.js";

const largestTrackedDivisor = 1n << 16n;

/** Adds the facts about `value`, whose operands are `x` and `y`, at its definition. */
type Definition = (known: Conditions, value: Value, x: Value, y: Value) => void;

function rangeNow(known: Conditions, value: Value, unsigned: boolean): Range {
  return known.rangeOf(value, unsigned, known.facts.now);
}

function formNow(known: Conditions, value: Value, unsigned: boolean): Form {
  return known.formOf(value, unsigned, known.facts.now);
}

/** Having proved it, puts it in the interval for the steps that follow. */
function isNeverNegative(known: Conditions, value: Value): boolean {
  if (!known.provesAtLeast(value, 0n, known.facts.now, effort.low)) return false;
  known.narrow(value, false, 0n, integerType(value.type).max);
  return true;
}

function assumeAtMost(known: Conditions, left: Value, right: Value, unsigned: boolean): void {
  known.assumeOrder({ left, right, isStrict: false, unsigned });
}

/** `least <= dividend - divisor*quotient < divisor`. */
function assumeRemainder(
  known: Conditions,
  quotient: Value,
  divisor: bigint,
  unsigned: boolean,
  least: bigint,
): void {
  if (divisor > largestTrackedDivisor) return;
  const dividend = formNow(known, quotient.args[0], unsigned);
  const remainder = dividend.combine(1, formNow(known, quotient, unsigned), -Number(divisor));
  known.facts.assume(remainder?.plus(-least));
  known.facts.assume(remainder?.negated().plus(divisor - 1n));
  // That a part of a positive number is less than the whole follows only by rounding.
  if (divisor > 1n && rangeNow(known, quotient.args[0], unsigned).low > 0n)
    known.facts.assume(dividend.minus(formNow(known, quotient, unsigned))?.plus(-1n));
}

/** Makes the value `start + step*count`, for a new term `count`, so that facts about it round. */
export function assumeStride(known: Conditions, value: Value, start: bigint, step: number): void {
  const unsigned = known.relevance.prefersUnsigned(value);
  const { modulus } = integerType(value.type);
  const count = known.facts.newTerm(-modulus, modulus);
  const form = constantForm(start).combine(1, count.alone, step);
  if (!form) return;
  const { low, high } = known.termOf(value, unsigned).state;
  known.facts.assume(form.plus(-low));
  known.facts.assume(form.negated().plus(high));
  known.equate(value, unsigned, form);
}

const and: Definition = (known, value, x, y) => {
  const unsigned = known.relevance.prefersUnsigned(value);
  if (y.op === "Const" && isPowerOfTwo(-y.constant) && -y.constant <= largestTrackedDivisor) {
    // Clearing low bits rounds down, under either reading.
    assumeStride(known, value, 0n, Number(-y.constant));
    const cleared = formNow(known, x, unsigned).minus(formNow(known, value, unsigned));
    known.facts.assume(cleared);
    known.facts.assume(cleared?.negated().plus(-y.constant - 1n));
  }
  known.narrow(
    value,
    true,
    0n,
    smaller(rangeNow(known, x, true).high, rangeNow(known, y, true).high),
  );
  for (const operand of [x, y]) {
    if (operand.op === "Const") continue;
    if (unsigned || isNeverNegative(known, operand)) assumeAtMost(known, value, operand, true);
  }
};

const orOrXor: Definition = (known, value, x, y) => {
  const first = rangeNow(known, x, true);
  const second = rangeNow(known, y, true);
  const high = (1n << BigInt(bitLength(first.high | second.high))) - 1n;
  known.narrow(value, true, value.op === "Or" ? larger(first.low, second.low) : 0n, high);
};

/** The counts by which it can really shift, or all of them where a masked count may wrap. */
function countRange(known: Conditions, { op, type, args }: Value): Range {
  const { low, high } = rangeNow(known, args[1], true);
  const isMasked = op !== "Lsh" && op !== "Rsh" && op !== "RshU";
  if (isMasked && high > (type === "i64" ? 63n : 31n)) return { low: 0n, high: 64n };
  return { low: smaller(larger(low, 0n), 64n), high: smaller(larger(high, 0n), 64n) };
}

const shiftRight: Definition = (known, value, x) => {
  const unsigned = value.op === "RshU" || value.op === "RshUMasked";
  const { low, high } = rangeNow(known, x, unsigned);
  const count = countRange(known, value);
  const least = smaller(low >> count.low, low >> count.high);
  known.narrow(value, unsigned, least, larger(high >> count.low, high >> count.high));
  if (count.low === count.high) assumeRemainder(known, value, 1n << count.low, unsigned, 0n);
  else if (low >= 0n) assumeAtMost(known, value, x, unsigned);
};

const shiftLeft: Definition = (known, value, x) => {
  const { low, high } = rangeNow(known, x, true);
  const count = countRange(known, value);
  if (high << count.high > integerType(value.type).unsignedMax) return;
  known.narrow(value, true, low << count.low, high << count.high);
};

const multiply: Definition = (known, value, x, y) => {
  const unsigned = known.relevance.prefersUnsigned(value);
  const first = rangeNow(known, x, unsigned);
  const second = rangeNow(known, y, unsigned);
  const corners = [first.low, first.high].flatMap((end) => [end * second.low, end * second.high]);
  const low = corners.reduce(smaller);
  const high = corners.reduce(larger);
  const { min, max, unsignedMax } = integerType(value.type);
  if (low >= min && high <= (unsigned ? unsignedMax : max))
    known.narrow(value, unsigned, low, high);
};

const divide: Definition = (known, value, x, y) => {
  const unsigned = value.op === "DivU";
  if (!unsigned && !isNeverNegative(known, y)) return;
  const isPositive = unsigned || isNeverNegative(known, x);
  const { low, high } = rangeNow(known, x, unsigned);
  const divisor = rangeNow(known, y, unsigned);
  const [least, most] = [larger(divisor.low, 1n), larger(divisor.high, 1n)];
  known.narrow(
    value,
    unsigned,
    smaller(low / least, low / most),
    larger(high / least, high / most),
  );
  if (least === most) assumeRemainder(known, value, least, unsigned, isPositive ? 0n : 1n - least);
  else if (isPositive) assumeAtMost(known, value, x, unsigned);
};

/** A remainder has the dividend's sign, and is smaller than the divisor in size. */
const remainder: Definition = (known, value, x, y) => {
  const unsigned = value.op === "ModU";
  const isPositive = unsigned || isNeverNegative(known, x);
  const divisor = rangeNow(known, y, unsigned);
  const size = larger(1n, larger(divisor.high, -divisor.low)) - 1n;
  known.narrow(value, unsigned, isPositive ? 0n : -size, size);
  if (isPositive) assumeAtMost(known, value, x, unsigned);
  if (y.op !== "Const" && (unsigned || isNeverNegative(known, y))) {
    known.assumeOrder({ left: value, right: y, isStrict: true, unsigned });
  }
};

const countBits: Definition = (known, value, x) => {
  const { low, high } = rangeNow(known, x, true);
  const longest = BigInt(bitLength(high));
  if (value.op === "BitLen") known.narrow(value, true, BigInt(bitLength(low)), longest);
  else if (value.op === "PopCount") known.narrow(value, true, low > 0n ? 1n : 0n, longest);
  else if (low > 0n) known.narrow(value, true, 0n, longest - 1n);
  else known.narrow(value, true, 0n, BigInt(widthOf(x.type) - (isNonZero(known, x) ? 1 : 0)));
};

export function isNonZero(known: Conditions, value: Value, time = known.facts.now): boolean {
  return (
    known.rangeOf(value, true, time).low > 0n || known.isExcluded(value, constantForm(0n), time)
  );
}

export const definitions: Partial<Record<Op, Definition>> = {
  And: and,
  Or: orOrXor,
  Xor: orOrXor,
  Rsh: shiftRight,
  RshU: shiftRight,
  RshMasked: shiftRight,
  RshUMasked: shiftRight,
  Lsh: shiftLeft,
  LshMasked: (known, value, x, y) => y.op !== "Const" && shiftLeft(known, value, x, y),
  Mul: (known, value, x, y) => y.op !== "Const" && multiply(known, value, x, y),
  Div: divide,
  DivU: divide,
  Mod: remainder,
  ModU: remainder,
  Ctz: countBits,
  BitLen: countBits,
  PopCount: countBits,
  Slicemask: (known, value) => known.narrow(value, false, -1n, 0n),
};

/** `result` is a Select of a direct call, whose summary gave `range`. */
export function assumeResult(known: Conditions, result: Value, range: ResultRange): void {
  const { args } = result.args[0];
  known.narrow(result, false, BigInt(range.low), BigInt(range.high));
  for (const { sign, params, constant, unlessNegative } of range.bounds) {
    const own = formNow(known, result, false);
    let fact = constantForm(BigInt(constant)).combine(1, own, sign);
    for (const [index, factor] of params) {
      fact = fact?.combine(1, formNow(known, args[index + 1], false), factor);
    }
    known.facts.assume(fact, unlessNegative ? known.termOf(result, false) : undefined);
  }
}
