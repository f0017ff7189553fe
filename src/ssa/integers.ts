/** Integer types and their constants, which SSA form keeps in signed form. */
import type { ValueType } from "./ssa.js";

/** Both ends are included. */
export interface Range {
  readonly low: bigint;
  readonly high: bigint;
}

export interface IntegerType {
  readonly width: number;
  readonly min: bigint;
  readonly max: bigint;
  readonly unsignedMax: bigint;
  /** 2 to the power of the width. */
  readonly modulus: bigint;
  readonly signedRange: Range;
  readonly unsignedRange: Range;
}

function describe(width: number): IntegerType {
  const modulus = 1n << BigInt(width);
  const [min, max, unsignedMax] = [-modulus / 2n, modulus / 2n - 1n, modulus - 1n];
  const signedRange = { low: min, high: max };
  return {
    width,
    min,
    max,
    unsignedMax,
    modulus,
    signedRange,
    unsignedRange: { low: 0n, high: unsignedMax },
  };
}

const int8 = describe(8);
const int16 = describe(16);
const int32 = describe(32);
export const int64 = describe(64);

/** A bool counts as a byte, and a pointer or float as the integer of its size. */
export function integerType(type: ValueType): IntegerType {
  if (type === "i64") return int64;
  if (type === "i8" || type === "bool") return int8;
  if (type === "i32" || type === "f32") return int32;
  return type === "i16" ? int16 : int64;
}

export function isInteger(type: ValueType): boolean {
  return type === "i64" || type === "i8" || type === "i32" || type === "i16";
}

export function isFloat(type: ValueType): boolean {
  return type === "f64" || type === "f32";
}

export function widthOf(type: ValueType): number {
  return integerType(type).width;
}

export function sizeOf(type: ValueType): number {
  return integerType(type).width >> 3;
}

/** The bits of its count that a masked shift of this type looks at. */
export function countMask(type: ValueType): bigint {
  return type === "i64" ? 63n : 31n;
}

export function integerOfSize(bytes: number): ValueType | undefined {
  if (bytes === 8) return "i64";
  if (bytes === 4) return "i32";
  if (bytes === 2) return "i16";
  return bytes === 1 ? "i8" : undefined;
}

export function toSigned(type: ValueType, value: bigint): bigint {
  const { min, max, width } = integerType(type);
  return value >= min && value <= max ? value : BigInt.asIntN(width, value);
}

export function toUnsigned(type: ValueType, value: bigint): bigint {
  return BigInt.asUintN(widthOf(type), value);
}

/** Of a value that is not negative. */
export function bitLength(value: bigint): number {
  if (value <= 0xffffffffn) return 32 - Math.clz32(Number(value));
  return 32 + bitLength(value >> 32n);
}

/** Of a value that is not zero. */
export function trailingZeros(value: bigint): number {
  return bitLength(value & -value) - 1;
}

export function isPowerOfTwo(value: bigint): boolean {
  return value > 0n && (value & (value - 1n)) === 0n;
}

export function smaller(first: bigint, second: bigint): bigint {
  return first < second ? first : second;
}

export function larger(first: bigint, second: bigint): bigint {
  return first > second ? first : second;
}

/** Rounds towards minus infinity. The divisor is positive. */
export function floorDivide(dividend: bigint, divisor: bigint): bigint {
  const quotient = dividend / divisor;
  return dividend < 0n && quotient * divisor !== dividend ? quotient - 1n : quotient;
}
