/** The values of constant expressions. A typed constant has the kind that its type suggests. */
import type { ByteString } from "../support/bytes.js";
import { rational, toInteger, toNumber, zero, type Rational } from "./rational.js";

export interface BoolConstant {
  readonly kind: "bool";
  readonly value: boolean;
}

export interface StringConstant {
  readonly kind: "string";
  readonly value: ByteString;
}

export interface IntConstant {
  readonly kind: "int";
  readonly value: bigint;
}

export interface ComplexConstant {
  readonly kind: "complex";
  readonly real: Rational;
  readonly imaginary: Rational;
}

export type Constant = BoolConstant | StringConstant | IntConstant | Rational | ComplexConstant;

export function intConstant(value: bigint): IntConstant {
  return { kind: "int", value };
}

export function isNumber(constant: Constant): boolean {
  return constant.kind !== "bool" && constant.kind !== "string";
}

export function realPart(constant: Constant): Rational {
  switch (constant.kind) {
    case "int":
      return rational(constant.value);
    case "float":
      return constant;
    case "complex":
      return constant.real;
    default:
      throw new Error(`a ${constant.kind} constant is not a number`);
  }
}

export function imaginaryPart(constant: Constant): Rational {
  return constant.kind === "complex" ? constant.imaginary : zero;
}

/** The constant as a real number, if it is one. */
export function exactReal(constant: Constant): Rational | undefined {
  const isReal = isNumber(constant) && imaginaryPart(constant).numerator === 0n;
  return isReal ? realPart(constant) : undefined;
}

/** The constant as an integer, if it is one. */
export function exactInteger(constant: Constant): bigint | undefined {
  if (constant.kind === "int") return constant.value;
  const real = exactReal(constant);
  return real && toInteger(real);
}

export function toBigInt(constant: Constant): bigint {
  const value = exactInteger(constant);
  if (value === undefined) throw new Error(`a ${constant.kind} constant is not an integer`);
  return value;
}

export function toFloat64(constant: Constant): number {
  return toNumber(realPart(constant), 64);
}

export function toFloat32(constant: Constant): number {
  return toNumber(realPart(constant), 32);
}

export function isZero(constant: Constant): boolean {
  if (constant.kind === "int") return constant.value === 0n;
  return exactReal(constant)?.numerator === 0n;
}
