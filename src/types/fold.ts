/** Reads number literals, and computes with constants. Callers have already checked the types. */
import type { ArithmeticOperator, BinaryOperator, ComparisonOperator } from "../syntax/ast.js";
import {
  exactInteger,
  imaginaryPart,
  intConstant,
  realPart,
  type ComplexConstant,
  type Constant,
} from "./constant.js";
import {
  add,
  compare,
  divide,
  multiply,
  negate,
  rational,
  subtract,
  timesPowerOfTen,
  zero,
  type Rational,
} from "./rational.js";

export function parseInteger(text: string): bigint {
  const digits = text.includes("_") ? text.replaceAll("_", "") : text;
  const isLegacyOctal = digits.length > 1 && digits[0] === "0" && digits[1] <= "9";
  return BigInt(isLegacyOctal ? `0o${digits}` : digits);
}

/** Beyond any exponent that the checker accepts, and still exact as a JavaScript number. */
const exponentBound = 2 ** 40;

export function parseReal(text: string): Rational {
  const digits = text.replaceAll("_", "").toLowerCase();
  if (/^0[bo]/.test(digits)) return rational(BigInt(digits));
  const isHex = digits.startsWith("0x");
  const [mantissa, written = "0"] = digits.split(isHex ? "p" : "e");
  const [whole, fraction = ""] = mantissa.split(".");
  const exponent = Math.max(-exponentBound, Math.min(Number(written), exponentBound));
  const value = BigInt(whole + fraction);
  return isHex
    ? rational(value, 1n, exponent - 4 * fraction.length)
    : timesPowerOfTen(rational(value), exponent - fraction.length);
}

export function parseImaginary(text: string): ComplexConstant {
  return { kind: "complex", real: zero, imaginary: parseReal(text.slice(0, -1)) };
}

export function negateConstant(constant: Constant): Constant {
  if (constant.kind === "int") return intConstant(-constant.value);
  const real = negate(realPart(constant));
  return constant.kind === "complex"
    ? { kind: "complex", real, imaginary: negate(constant.imaginary) }
    : real;
}

const integerOperations: Record<ArithmeticOperator, (left: bigint, right: bigint) => bigint> = {
  "+": (left, right) => left + right,
  "-": (left, right) => left - right,
  "*": (left, right) => left * right,
  "/": (left, right) => left / right,
  "%": (left, right) => left % right,
  "&": (left, right) => left & right,
  "|": (left, right) => left | right,
  "^": (left, right) => left ^ right,
  "&^": (left, right) => left & ~right,
  "<<": (left, right) => left << right,
  ">>": (left, right) => left >> right,
};

const realOperations = { "+": add, "-": subtract, "*": multiply, "/": divide };
type RealOperator = keyof typeof realOperations;

/** Both constants have one type, and a divisor is not zero. */
export function foldBinary(operator: BinaryOperator, left: Constant, right: Constant): Constant {
  if (left.kind === "int" && right.kind === "int") {
    return intConstant(integerOperations[operator as ArithmeticOperator](left.value, right.value));
  }
  if (left.kind === "bool") return left.value === (operator === "&&") ? right : left;
  if (left.kind === "string" && right.kind === "string")
    return { kind: "string", value: left.value + right.value };
  if (left.kind === "complex" || right.kind === "complex")
    return foldComplex(operator as RealOperator, left, right);
  return realOperations[operator as RealOperator](realPart(left), realPart(right));
}

function foldComplex(operator: RealOperator, left: Constant, right: Constant): ComplexConstant {
  const [a, b, c, d] = [realPart(left), imaginaryPart(left), realPart(right), imaginaryPart(right)];
  const complex = (real: Rational, imaginary: Rational): ComplexConstant => ({
    kind: "complex",
    real,
    imaginary,
  });
  switch (operator) {
    case "*":
      return complex(subtract(multiply(a, c), multiply(b, d)), add(multiply(a, d), multiply(b, c)));
    case "/": {
      const norm = add(multiply(c, c), multiply(d, d));
      const scaled = foldComplex("*", left, complex(c, negate(d)));
      return complex(divide(scaled.real, norm), divide(scaled.imaginary, norm));
    }
    default:
      return complex(realOperations[operator](a, c), realOperations[operator](b, d));
  }
}

/** Negative, zero or positive. For kinds without an order, only zero has a meaning. */
export function orderOf(left: Constant, right: Constant): number {
  if ("value" in left && "value" in right) {
    return left.value === right.value ? 0 : left.value < right.value ? -1 : 1;
  }
  return (
    compare(realPart(left), realPart(right)) || compare(imaginaryPart(left), imaginaryPart(right))
  );
}

export function foldComparison(
  operator: ComparisonOperator,
  left: Constant,
  right: Constant,
): Constant {
  const order = orderOf(left, right);
  const outcomes = {
    "==": order === 0,
    "!=": order !== 0,
    "<": order < 0,
    "<=": order <= 0,
    ">": order > 0,
    ">=": order >= 0,
  };
  return { kind: "bool", value: outcomes[operator] };
}

/** Equal exactly for equal constants of one type. */
export function constantKey(constant: Constant): string | bigint | boolean {
  if ("value" in constant) return constant.value;
  const whole = exactInteger(constant);
  if (whole !== undefined) return whole;
  const parts = [realPart(constant), imaginaryPart(constant)];
  return parts.map((part) => `${part.numerator}/${part.denominator}p${part.exponent}`).join();
}
