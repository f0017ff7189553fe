/**
 * Division, remainder and divisibility by constants, as multiplications. With m = ceil(2^s / d) and
 * e = m*d - 2^s, the quotient x/d is x*m >> s for every x with x*e < 2^s (Granlund and Montgomery).
 */
import { Emitter } from "../emitter.js";
import {
  bitLength,
  integerType,
  isPowerOfTwo,
  toUnsigned,
  trailingZeros,
  widthOf,
} from "../integers.js";
import type { Value } from "../ssa.js";
import type { Unit } from "../unit.js";
import { countUses, isConstant, replace } from "../values.js";

function isByConstant({ op, args }: Value): boolean {
  const isDivision = op === "Div" || op === "Mod" || op === "DivU" || op === "ModU";
  return isDivision && args[1].op === "Const" && args[1].constant !== 0n;
}

function isDivisibilityTest({ op, args }: Value): boolean {
  if ((op !== "Eq" && op !== "Neq") || !isConstant(args[1], 0n)) return false;
  return isByConstant(args[0]) && (args[0].op === "Mod" || args[0].op === "ModU");
}

export function expandDivisions(unit: Unit): boolean {
  const { blocks } = unit.func;
  if (!blocks.some((block) => block.values.some(isByConstant))) return false;
  const uses = countUses(unit.func);
  // Tests come first, while their remainders can still be recognized.
  rewrite(
    unit,
    (value) => isDivisibilityTest(value) && uses[value.args[0].id] === 1,
    testDivisibility,
  );
  rewrite(unit, isByConstant, divide);
  return true;
}

function rewrite(
  unit: Unit,
  matches: (value: Value) => boolean,
  build: (to: Emitter, value: Value) => Value,
): void {
  for (const block of unit.func.blocks) {
    if (!block.values.some(matches)) continue;
    const { values } = block;
    block.values = [];
    for (const value of values) {
      if (matches(value)) replace(value, build(new Emitter(unit, block, value.pos), value));
      else block.values.push(value);
    }
  }
}

function divisorOf({ op, type, args }: Value): bigint {
  const { constant } = args[1];
  if (op === "DivU" || op === "ModU") return toUnsigned(type, constant);
  return constant < 0n ? -constant : constant;
}

function divide(to: Emitter, division: Value): Value {
  const { op, args, type, constant } = division;
  const [x] = args;
  const divisor = divisorOf(division);
  const quotient =
    op === "Div" || op === "Mod"
      ? signedQuotient(to, x, divisor)
      : unsignedQuotient(to, x, divisor, widthOf(type) - Number(constant));
  if (op === "Mod" || op === "ModU")
    return to.binary("Sub", x, to.binary("Mul", quotient, divisor));
  return op === "Div" && args[1].constant < 0n ? to.unary("Neg", quotient) : quotient;
}

interface Reciprocal {
  readonly multiplier: bigint;
  readonly shift: number;
}

/** The smallest with at least `leastShift` that serves every dividend up to `largest`. */
function reciprocalOf(divisor: bigint, largest: bigint, leastShift: number): Reciprocal {
  for (let shift = leastShift; ; shift++) {
    const power = 1n << BigInt(shift);
    const multiplier = (power + divisor - 1n) / divisor;
    if ((multiplier * divisor - power) * largest < power) return { multiplier, shift };
  }
}

/** The dividend has at most `bits` bits. */
function unsignedQuotient(to: Emitter, x: Value, divisor: bigint, bits: number): Value {
  if (isPowerOfTwo(divisor)) return to.shift("RshUMasked", x, trailingZeros(divisor));
  const largest = (1n << BigInt(bits)) - 1n;
  if (x.type !== "i64") {
    const wide = to.convert("ZeroExt", "i64", x);
    const { multiplier, shift } = reciprocalOf(divisor, largest, 0);
    const quotient =
      bitLength(multiplier) + bits <= 64 && shift < 64
        ? to.shift("RshUMasked", to.binary("Mul", wide, multiplier), shift)
        : unsignedQuotient(to, wide, divisor, bits);
    return to.convert("Trunc", x.type, quotient);
  }
  const { multiplier, shift } = reciprocalOf(divisor, largest, 64);
  if (bitLength(multiplier) <= 64)
    return to.shift("RshUMasked", to.binary("HMulU", x, multiplier), shift - 64);
  if (divisor % 2n === 0n)
    return unsignedQuotient(to, to.shift("RshUMasked", x, 1), divisor / 2n, bits - 1);
  // The multiplier's 65th bit adds x once more; halving the difference keeps the sum in 64 bits.
  const high = to.binary("HMulU", x, multiplier);
  const average = to.binary("Add", to.shift("RshUMasked", to.binary("Sub", x, high), 1), high);
  return to.shift("RshUMasked", average, shift - 65);
}

/** Shifts round down, so a negative dividend's quotient needs a correction towards zero. */
function signedQuotient(to: Emitter, x: Value, divisor: bigint): Value {
  const width = widthOf(x.type);
  if (divisor === 1n) return x;
  if (isPowerOfTwo(divisor)) {
    const exponent = trailingZeros(divisor);
    const sign = exponent === 1 ? x : to.shift("RshMasked", x, width - 1);
    const bias = to.shift("RshUMasked", sign, width - exponent);
    return to.shift("RshMasked", to.binary("Add", x, bias), exponent);
  }
  const { min, max } = integerType(x.type);
  const { multiplier, shift } = reciprocalOf(divisor, -min, width);
  const wide = to.convert("SignExt", "i64", x);
  let product = to.binary(width < 64 ? "Mul" : "HMul", wide, multiplier);
  if (width === 64 && multiplier > max) product = to.binary("Add", product, x);
  const roundedDown = to.shift("RshMasked", product, width < 64 ? shift : shift - 64);
  return to.convert(
    "Trunc",
    x.type,
    to.binary("Sub", roundedDown, to.shift("RshMasked", wide, 63)),
  );
}

/** Newton's iteration doubles the number of correct bits each time, from three. */
function inverseOf(odd: bigint): bigint {
  let inverse = odd;
  for (let round = 0; round < 5; round++)
    inverse = BigInt.asUintN(64, inverse * (2n - odd * inverse));
  return inverse;
}

/**
 * Multiplying by the inverse of the divisor's odd part maps its multiples, and nothing else, to the
 * small numbers. The rotation moves any low bits that should be zero to the top.
 */
function testDivisibility(to: Emitter, { op, args: [remainder] }: Value): Value {
  const [x] = remainder.args;
  const divisor = divisorOf(remainder);
  if (isPowerOfTwo(divisor)) return to.compare(op, to.binary("And", x, divisor - 1n), 0n);
  const { width, max, unsignedMax } = integerType(x.type);
  const twos = trailingZeros(divisor);
  const isSigned = remainder.op === "Mod";
  const negativeMultiples = isSigned ? max / divisor : 0n;
  const lastMultiple = to.constant(
    x.type,
    isSigned ? 2n * negativeMultiples : unsignedMax / divisor,
  );
  const product = to.binary("Mul", x, inverseOf(divisor >> BigInt(twos)));
  const shifted = to.binary("Add", product, negativeMultiples << BigInt(twos));
  const rank = to.shift("RotateLeft", shifted, (width - twos) % width);
  return op === "Eq"
    ? to.compare("LeqU", rank, lastMultiple)
    : to.compare("LessU", lastMultiple, rank);
}
