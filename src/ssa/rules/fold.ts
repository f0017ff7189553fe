/** Evaluates operations on constants, with the results that the machine would give. */
import {
  bitLength,
  countMask,
  isFloat,
  toSigned,
  toUnsigned,
  trailingZeros,
  widthOf,
} from "../integers.js";
import type { Op } from "../ops.js";
import type { ValueType } from "../ssa.js";

const scratch = new DataView(new ArrayBuffer(8));

export function floatFromBits(type: ValueType, bits: bigint): number {
  scratch.setBigUint64(0, toUnsigned(type, bits), true);
  return type === "f32" ? scratch.getFloat32(0, true) : scratch.getFloat64(0, true);
}

/** Rounds to `type`. A NaN has no answer, since its bits depend on the machine. */
export function bitsOfFloat(type: ValueType, value: number): bigint | undefined {
  if (Number.isNaN(value)) return undefined;
  if (type === "f32") scratch.setFloat32(0, value, true);
  else scratch.setFloat64(0, value, true);
  return toUnsigned(type, scratch.getBigUint64(0, true));
}

function truth(condition: boolean): bigint {
  return condition ? 1n : 0n;
}

/** `type` is that of the first operand, and `result` that of the value. */
type Folder = (x: bigint, y: bigint, type: ValueType, result: ValueType) => bigint | undefined;

function unsigned(fold: Folder): Folder {
  return (x, y, type, result) => fold(toUnsigned(type, x), toUnsigned(type, y), type, result);
}

function fullCount(count: bigint): bigint {
  return count < 0n || count > 64n ? 64n : count;
}

/** Doubles are precise enough that rounding their result once more gives the float32 one. */
function arithmetic(compute: (x: number, y: number) => number): Folder {
  return (x, y, type, result) =>
    bitsOfFloat(result, compute(floatFromBits(type, x), floatFromBits(type, y)));
}

function floatTest(test: (x: number, y: number) => boolean): Folder {
  return (x, y, type) => truth(test(floatFromBits(type, x), floatFromBits(type, y)));
}

/** Gives up where going through a double would round twice. */
function integerToFloat(x: bigint, result: ValueType): bigint | undefined {
  return BigInt(Number(x)) === x ? bitsOfFloat(result, Number(x)) : undefined;
}

function floatToInteger(value: number, low: number, limit: number): bigint | undefined {
  return value > low && value < limit ? BigInt(Math.trunc(value)) : undefined;
}

function swapBytes(x: bigint, type: ValueType): bigint {
  scratch.setBigInt64(0, x, true);
  return scratch.getBigUint64(0, false) >> BigInt(64 - widthOf(type));
}

function rotateLeft(x: bigint, count: bigint, type: ValueType): bigint {
  const width = BigInt(widthOf(type));
  const bits = toUnsigned(type, x);
  const turn = count & (width - 1n);
  return (bits << turn) | (bits >> (width - turn));
}

const highHalf: Folder = (x, y, type) => (x * y) >> BigInt(widthOf(type));
const quotient: Folder = (x, y) => (y === 0n ? undefined : x / y);
const remainder: Folder = (x, y) => (y === 0n ? undefined : x % y);

const folders: Partial<Record<Op, Folder>> = {
  Add: (x, y) => x + y,
  Sub: (x, y) => x - y,
  Mul: (x, y) => x * y,
  Neg: (x) => -x,
  And: (x, y) => x & y,
  Or: (x, y) => x | y,
  Xor: (x, y) => x ^ y,
  Com: (x) => ~x,
  Not: (x) => x ^ 1n,
  Div: quotient,
  Mod: remainder,
  DivU: unsigned(quotient),
  ModU: unsigned(remainder),
  HMul: highHalf,
  HMulU: unsigned(highHalf),
  Lsh: (x, y) => x << fullCount(y),
  Rsh: (x, y) => x >> fullCount(y),
  RshU: (x, y, type) => toUnsigned(type, x) >> fullCount(y),
  LshMasked: (x, y, type) => x << (y & countMask(type)),
  RshMasked: (x, y, type) => x >> (y & countMask(type)),
  RshUMasked: (x, y, type) => toUnsigned(type, x) >> (y & countMask(type)),
  RotateLeft: rotateLeft,
  Ctz: (x, _, type) => BigInt(x === 0n ? widthOf(type) : trailingZeros(x)),
  BitLen: unsigned((x) => BigInt(bitLength(x))),
  PopCount: unsigned((x) => BigInt(x.toString(2).replaceAll("0", "").length)),
  Bswap: (x, _, type) => swapBytes(x, type),
  Slicemask: (x) => (x === 0n ? 0n : -1n),

  Eq: (x, y) => truth(x === y),
  Neq: (x, y) => truth(x !== y),
  Less: (x, y) => truth(x < y),
  Leq: (x, y) => truth(x <= y),
  LessU: unsigned((x, y) => truth(x < y)),
  LeqU: unsigned((x, y) => truth(x <= y)),

  AddF: arithmetic((x, y) => x + y),
  SubF: arithmetic((x, y) => x - y),
  MulF: arithmetic((x, y) => x * y),
  DivF: arithmetic((x, y) => x / y),
  NegF: arithmetic((x) => -x),
  AbsF: arithmetic(Math.abs),
  SqrtF: arithmetic(Math.sqrt),
  MinF: arithmetic(Math.min),
  MaxF: arithmetic(Math.max),
  EqF: floatTest((x, y) => x === y),
  NeqF: floatTest((x, y) => x !== y),
  LessF: floatTest((x, y) => x < y),
  LeqF: floatTest((x, y) => x <= y),

  SignExt: (x) => x,
  ZeroExt: unsigned((x) => x),
  Trunc: (x) => x,
  IntToFloat: (x, _, __, result) => integerToFloat(x, result),
  UintToFloat: unsigned((x, _, __, result) => integerToFloat(x, result)),
  FloatToInt: (x, _, type, result) => {
    const limit = 2 ** (widthOf(result) - 1);
    return floatToInteger(floatFromBits(type, x), -limit, limit);
  },
  FloatToUint: (x, _, type) => floatToInteger(floatFromBits(type, x), -1, 2 ** 64),
  FloatToFloat: arithmetic((x) => x),
  // The only constant pointer is nil.
  Bitcast: (x, _, __, result) => (result === "ptr" && x !== 0n ? undefined : x),
};

/** The result as a Const holds it, or undefined. An op with one operand ignores `y`. */
export function fold(
  op: Op,
  result: ValueType,
  operandType: ValueType,
  x: bigint,
  y: bigint,
): bigint | undefined {
  const folded = folders[op]?.(x, y, operandType, result);
  if (folded === undefined) return undefined;
  return isFloat(result) ? toUnsigned(result, folded) : toSigned(result, folded);
}
