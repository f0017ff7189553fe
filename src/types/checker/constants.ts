/** Literals, and the range checks on every constant that an operation yields. */
import type { Expr, Literal } from "../../syntax/ast.js";
import { imaginaryPart, intConstant, realPart, type Constant } from "../constant.js";
import { parseImaginary, parseInteger, parseReal } from "../fold.js";
import { limits } from "../limits.js";
import { say } from "../message.js";
import type { Type } from "../model.js";
import { invalid, operand, type Operand } from "../operand.js";
import { isUntyped } from "../predicates.js";
import { abs, magnitude, zero, type Rational } from "../rational.js";
import { misfitOf, represent } from "../representation.js";
import { basic } from "../universe.js";
import type { Checker } from "./context.js";
import { reportMisfit } from "./untyped.js";

export function evaluateLiteral(checker: Checker, expr: Literal): Operand {
  const { literalKind, text, decoded } = expr;
  if (expr.malformed) return invalid;
  if (typeof decoded === "string")
    return operand("constant", expr, basic["untyped string"], { kind: "string", value: decoded });
  if (decoded !== undefined)
    return operand("constant", expr, basic["untyped rune"], intConstant(BigInt(decoded)));
  if (text.length > limits.numberLiteralLength) {
    return checker.report(
      expr,
      say`excessively long constant: ${text.slice(0, 10)}... (${text.length} chars; limit is ${limits.numberLiteralLength})`,
    );
  }
  if (checker.env.file.goMinorVersion < 13) checkLiteralVersion(checker, expr);
  switch (literalKind) {
    case "int":
      return constantResult(checker, expr, basic["untyped int"], intConstant(parseInteger(text)));
    case "float":
      return constantResult(checker, expr, basic["untyped float"], parseReal(text));
    default:
      return constantResult(checker, expr, basic["untyped complex"], parseImaginary(text));
  }
}

function checkLiteralVersion(checker: Checker, expr: Literal): void {
  const text = expr.text.toLowerCase();
  const features: [boolean, string][] = [
    [text.includes("_"), "underscore in numeric literal"],
    [text.startsWith("0b"), "binary literal"],
    [text.startsWith("0o"), "0o/0O-style octal literal"],
    [text.startsWith("0x") && expr.literalKind !== "int", "hexadecimal floating-point literal"],
  ];
  const feature = features.find(([isUsed]) => isUsed);
  if (feature) checker.requireVersion(expr, 13, say`${feature[1]}`);
}

const integerLimit = 1n << BigInt(limits.integerConstantBits);

const operationNames: Partial<Record<string, string>> = {
  "+": "addition ",
  "-": "subtraction ",
  "^": "bitwise XOR ",
  "*": "multiplication ",
  "<<": "shift ",
};

/** The operand for a computed constant, unless it is too large for its type or for the checker. */
export function constantResult(
  checker: Checker,
  expr: Expr,
  type: Type,
  constant: Constant,
): Operand {
  const exact = operand("constant", expr, type, constant);
  if (constant.kind === "string" && constant.value.length > limits.stringConstantBytes) {
    return checker.report(
      expr.pos,
      say`string constant is too long (limit is ${limits.stringConstantBytes} bytes)`,
    );
  }
  if (!isUntyped(type)) {
    const fitted = represent(constant, type);
    return fitted
      ? operand("constant", expr, type, fitted)
      : reportMisfit(checker, exact, type, misfitOf(type, type));
  }
  if (constant.kind === "int" && abs(constant.value) >= integerLimit) {
    const operation =
      expr.kind === "binary"
        ? operationNames[expr.operator]
        : expr.kind === "unary"
          ? "bitwise complement "
          : "";
    return checker.report(
      expr.pos,
      say`constant ${operation ?? ""}overflow (limit is ${limits.integerConstantBits} bits)`,
    );
  }
  if (constant.kind !== "float" && constant.kind !== "complex") return exact;
  const [real, imaginary] = [realPart(constant), imaginaryPart(constant)].map(withinExponentRange);
  if (!real || !imaginary) {
    return checker.report(
      expr.pos,
      say`${expr.kind === "literal" ? say`malformed constant: ${expr}` : "constant result is not representable"} (limit is 2^${limits.floatExponent})`,
    );
  }
  return operand(
    "constant",
    expr,
    type,
    constant.kind === "float" ? real : { kind: "complex", real, imaginary },
  );
}

/** Too small a value becomes zero, and too large a one `undefined`. */
function withinExponentRange(value: Rational): Rational | undefined {
  if (Math.abs(value.exponent) < limits.floatExponent / 2) return value;
  if (magnitude(value) > limits.floatExponent) return undefined;
  return magnitude(value) < -limits.floatExponent ? zero : value;
}
