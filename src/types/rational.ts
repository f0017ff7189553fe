/**
 * The real numbers of constant expressions: a fraction times a power of two. Values are exact
 * while the fraction is small, and are otherwise rounded to 512 bits, as the specification allows.
 * The separate exponent keeps 1e100000000 as cheap as 1.5.
 */

/** In lowest terms, with an odd numerator and an odd positive denominator. Zero is 0/1 × 2⁰. */
export interface Rational {
  readonly kind: "float";
  readonly numerator: bigint;
  readonly denominator: bigint;
  readonly exponent: number;
}

const exactBits = 4096;
const exactLimit = 1n << BigInt(exactBits);
const roundedBits = 512;

export const zero: Rational = { kind: "float", numerator: 0n, denominator: 1n, exponent: 0 };

export function abs(value: bigint): bigint {
  return value < 0n ? -value : value;
}

export function bitLength(value: bigint): number {
  const digits = abs(value).toString(16);
  return (digits.length - 1) * 4 + 32 - Math.clz32(parseInt(digits[0], 16));
}

function trailingZeros(value: bigint): number {
  return value & 1n ? 0 : bitLength(value & -value) - 1;
}

function greatestCommonDivisor(first: bigint, second: bigint): bigint {
  let [larger, smaller] = [abs(first), second];
  while (smaller !== 0n) [larger, smaller] = [smaller, larger % smaller];
  return larger;
}

export function rational(numerator: bigint, denominator = 1n, exponent = 0): Rational {
  if (numerator === 0n) return zero;
  const [zerosAbove, zerosBelow] = [trailingZeros(numerator), trailingZeros(denominator)];
  let top = (denominator < 0n ? -numerator : numerator) >> BigInt(zerosAbove);
  let bottom = abs(denominator) >> BigInt(zerosBelow);
  const scale = exponent + zerosAbove - zerosBelow;
  const isExact = abs(top) < exactLimit && bottom < exactLimit;
  if (isExact && bottom !== 1n) {
    const common = greatestCommonDivisor(top, bottom);
    [top, bottom] = [top / common, bottom / common];
  }
  const value: Rational = { kind: "float", numerator: top, denominator: bottom, exponent: scale };
  return isExact ? value : round(value, roundedBits);
}

/** The `n` for which 2ⁿ⁻¹ ≤ |value| < 2ⁿ. The value must not be zero. */
export function magnitude({ numerator, denominator, exponent }: Rational): number {
  if (denominator === 1n) return bitLength(numerator) + exponent;
  const gap = bitLength(numerator) - bitLength(denominator);
  const reaches =
    abs(numerator) << BigInt(Math.max(-gap, 0)) >= denominator << BigInt(Math.max(gap, 0));
  return gap + exponent + (reaches ? 1 : 0);
}

/** The nearest number with `bits` significant bits, none of them below 2^lowestBit. Ties go to even. */
export function round(value: Rational, bits: number, lowestBit = -Infinity): Rational {
  if (value.numerator === 0n) return value;
  const size = magnitude(value);
  const unit = Math.max(size - bits, lowestBit);
  if (size < unit) return zero;
  const shift = value.exponent - unit;
  if (shift >= 0 && value.denominator === 1n) return value;
  const top = abs(value.numerator) << BigInt(Math.max(shift, 0));
  const bottom = value.denominator << BigInt(Math.max(-shift, 0));
  let units = top / bottom;
  const excess = 2n * (top - units * bottom) - bottom;
  if (excess > 0n || (excess === 0n && units & 1n)) units++;
  return rational(value.numerator < 0n ? -units : units, 1n, unit);
}

export function negate(value: Rational): Rational {
  return { ...value, numerator: -value.numerator };
}

export function add(left: Rational, right: Rational): Rational {
  if (left.numerator === 0n) return right;
  if (right.numerator === 0n) return left;
  const [high, low] = left.exponent >= right.exponent ? [left, right] : [right, left];
  const gap = high.exponent - low.exponent;
  // The smaller term is far below the last bit that the sum could keep.
  if (gap > 4 * exactBits) return high;
  const top =
    ((high.numerator * low.denominator) << BigInt(gap)) + low.numerator * high.denominator;
  return rational(top, high.denominator * low.denominator, low.exponent);
}

export function subtract(left: Rational, right: Rational): Rational {
  return add(left, negate(right));
}

export function multiply(left: Rational, right: Rational): Rational {
  const exponent = left.exponent + right.exponent;
  return rational(left.numerator * right.numerator, left.denominator * right.denominator, exponent);
}

export function divide(left: Rational, right: Rational): Rational {
  const exponent = left.exponent - right.exponent;
  return rational(left.numerator * right.denominator, left.denominator * right.numerator, exponent);
}

/** Negative, zero or positive as `left` is below, equal to or above `right`. */
export function compare(left: Rational, right: Rational): number {
  const { numerator } = subtract(left, right);
  return numerator === 0n ? 0 : numerator < 0n ? -1 : 1;
}

export function timesPowerOfTen(value: Rational, power: number): Rational {
  let factor = rational(1n);
  let square = rational(10n);
  for (let rest = Math.abs(power); rest > 0; rest = Math.floor(rest / 2)) {
    if (rest % 2 === 1) factor = multiply(factor, square);
    if (rest > 1) square = multiply(square, square);
  }
  return power < 0 ? divide(value, factor) : multiply(value, factor);
}

/** The value as an integer, unless it has a fraction or is too long to write out. */
export function toInteger(value: Rational): bigint | undefined {
  const { numerator, denominator, exponent } = value;
  if (denominator !== 1n || exponent < 0 || exponent > 4 * exactBits) return undefined;
  return numerator << BigInt(exponent);
}

/** Rounds to a floating-point format. Too large a value becomes an infinity. */
export function toNumber(value: Rational, width: 32 | 64): number {
  const nearest = width === 32 ? round(value, 24, -149) : round(value, 53, -1074);
  const result = Number(nearest.numerator) * powerOfTwo(nearest.exponent);
  return width === 32 ? Math.fround(result) : result;
}

const scratch = new DataView(new ArrayBuffer(8));

/** Built from bits, since `**` need not be exact. */
function powerOfTwo(exponent: number): number {
  if (exponent > 1023) return Infinity;
  const bits = exponent < -1022 ? 1n << BigInt(exponent + 1074) : BigInt(exponent + 1023) << 52n;
  scratch.setBigUint64(0, bits);
  return scratch.getFloat64(0);
}

/** `value` must be finite. */
export function fromNumber(value: number): Rational {
  scratch.setFloat64(0, value);
  const bits = scratch.getBigUint64(0);
  const biased = Number((bits >> 52n) & 0x7ffn);
  const mantissa = BigInt.asUintN(52, bits) | (biased === 0 ? 0n : 1n << 52n);
  return rational(value < 0 ? -mantissa : mantissa, 1n, Math.max(biased, 1) - 1075);
}
