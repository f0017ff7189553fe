/** Which constants a type can hold, and which types an untyped operand can take. */
import {
  exactInteger,
  exactReal,
  imaginaryPart,
  intConstant,
  isNumber,
  realPart,
  type Constant,
} from "./constant.js";
import type { BasicName, Type } from "./model.js";
import type { Operand } from "./operand.js";
import { category, defaultType, hasNil, isIn, isUntyped, widerUntyped } from "./predicates.js";
import { fromNumber, toNumber, type Rational } from "./rational.js";
import { underlying } from "./structure.js";
import { everyUnderlying, isMethodSet, typeSetOf } from "./typeset.js";
import { basic } from "./universe.js";
import { canView } from "./views.js";

function signedRange(bits: bigint): [bigint, bigint] {
  return [-(1n << (bits - 1n)), (1n << (bits - 1n)) - 1n];
}

function unsignedRange(bits: bigint): [bigint, bigint] {
  return [0n, (1n << bits) - 1n];
}

/** The least and greatest value of each integer type. */
export const integerRanges: Partial<Record<BasicName, [bigint, bigint]>> = {
  int: signedRange(64n),
  int8: signedRange(8n),
  int16: signedRange(16n),
  int32: signedRange(32n),
  int64: signedRange(64n),
  uint: unsignedRange(64n),
  uint8: unsignedRange(8n),
  uint16: unsignedRange(16n),
  uint32: unsignedRange(32n),
  uint64: unsignedRange(64n),
  uintptr: unsignedRange(64n),
};

const floatWidths: Partial<Record<BasicName, 32 | 64>> = {
  float32: 32,
  float64: 64,
  complex64: 32,
  complex128: 64,
};

/** The constant as a value of `type`, rounded if need be, or `undefined` if it does not fit. */
export function represent(constant: Constant, type: Type): Constant | undefined {
  const shape = underlying(type);
  if (shape.kind !== "basic") return undefined;
  if (!isNumber(constant)) {
    return isIn(shape, constant.kind === "bool" ? category.boolean : category.string)
      ? constant
      : undefined;
  }
  if (isIn(shape, category.integer)) {
    const value = exactInteger(constant);
    const range = integerRanges[shape.name];
    if (value === undefined || (range && (value < range[0] || value > range[1]))) return undefined;
    return constant.kind === "int" ? constant : intConstant(value);
  }
  const width = floatWidths[shape.name];
  if (isIn(shape, category.float)) {
    const real = exactReal(constant);
    return real && roundTo(real, width);
  }
  if (!isIn(shape, category.complex)) return undefined;
  const [real, imaginary] = [
    roundTo(realPart(constant), width),
    roundTo(imaginaryPart(constant), width),
  ];
  return real && imaginary && { kind: "complex", real, imaginary };
}

function roundTo(value: Rational, width: 32 | 64 | undefined): Rational | undefined {
  if (!width) return value;
  const nearest = toNumber(value, width);
  return Number.isFinite(nearest) ? fromNumber(nearest) : undefined;
}

export type Misfit = "truncated" | "overflows" | "mismatched";

/** Why a constant of type `source` could not be represented in `target`. */
export function misfitOf(source: Type, target: Type): Misfit {
  if (!isIn(source, category.numeric) || !isIn(target, category.numeric)) return "mismatched";
  return !isIn(source, category.integer) && isIn(target, category.integer)
    ? "truncated"
    : "overflows";
}

/** An untyped operand as it is when used as a `target`. `nil` stays untyped. */
export function adopt(value: Operand, target: Type): Operand | Misfit {
  const { mode, expr, constant } = value;
  if (isUntyped(target)) {
    const type = widerUntyped(value.type, target);
    if (!type) return "mismatched";
    return type === value.type
      ? value
      : { mode, expr, type, constant: constant && represent(constant, type) };
  }
  if (mode === "nil") return hasNil(target) ? value : "mismatched";
  const shape = underlying(target);
  switch (shape.kind) {
    case "basic": {
      if (!constant) {
        const wanted = isIn(value.type, category.numeric) ? category.numeric : category.boolean;
        return isIn(shape, wanted) ? { mode, expr, type: target, constant } : "mismatched";
      }
      const fitted = represent(constant, shape);
      return fitted ? { mode, expr, type: target, constant: fitted } : misfitOf(value.type, shape);
    }
    case "typeParam": {
      const fitsAll = everyUnderlying(
        shape,
        (specific) => typeof adopt(value, specific) !== "string",
      );
      return fitsAll ? { mode, expr, type: target, constant } : "mismatched";
    }
    case "interface": {
      const set = typeSetOf(shape);
      return set.methods.size === 0 && isMethodSet(set)
        ? adopt(value, defaultType(value.type))
        : "mismatched";
    }
    default:
      return canView(value.type, shape) ? adopt(value, basic.string) : "mismatched";
  }
}
