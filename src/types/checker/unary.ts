/** Unary operators. */
import { unparen, type Unary } from "../../syntax/ast.js";
import { intConstant, toBigInt, type Constant } from "../constant.js";
import { negateConstant } from "../fold.js";
import { say } from "../message.js";
import type { Type } from "../model.js";
import { invalid, operand, type Operand } from "../operand.js";
import { category, isAlwaysIn, isIn } from "../predicates.js";
import { integerRanges } from "../representation.js";
import { pointerTo, underlying } from "../structure.js";
import { coreType, everyUnderlying } from "../typeset.js";
import { readOnlyNote } from "../views.js";
import { channelElement } from "./channels.js";
import { constantResult } from "./constants.js";
import type { Checker } from "./context.js";
import { rejectConstraint } from "./type-uses.js";
import { evaluateTypeOrValue, evaluateValue } from "./values.js";

const operandCategories = {
  "+": category.numeric,
  "-": category.numeric,
  "^": category.integer,
  "!": category.boolean,
};

export function evaluateUnary(checker: Checker, expr: Unary): Operand {
  const { operator } = expr;
  if (operator === "*") return evaluateStar(checker, expr);
  const value = evaluateValue(checker, expr.operand);
  if (value === invalid) return invalid;
  switch (operator) {
    case "&":
      if (value.mode === "variable" || unparen(expr.operand).kind === "composite")
        return operand("value", expr, pointerTo(value.type));
      return checker.report(
        value,
        say`invalid operation: cannot take address of ${value}${readOnlyNote(value.expr)}`,
      );
    case "<-": {
      const elem = channelElement(checker, value, value, "receive from");
      checker.env.effectCount++;
      return elem ? operand("commaOk", expr, elem) : invalid;
    }
    case "~": {
      const hint = isAlwaysIn(value.type, category.integer)
        ? " (use ^ for bitwise complement)"
        : "";
      return checker.report(expr, say`cannot use ~ outside of interface or type constraint${hint}`);
    }
    default:
      if (!isAlwaysIn(value.type, operandCategories[operator])) {
        return checker.report(
          value,
          say`invalid operation: operator ${operator} not defined on ${value}`,
        );
      }
      if (!value.constant) return operand("value", expr, value.type);
      return constantResult(
        checker,
        expr,
        value.type,
        foldUnary(operator, value.constant, value.type),
      );
  }
}

function foldUnary(
  operator: keyof typeof operandCategories,
  constant: Constant,
  type: Type,
): Constant {
  if (constant.kind === "bool") return { kind: "bool", value: !constant.value };
  if (operator !== "^") return operator === "-" ? negateConstant(constant) : constant;
  const shape = underlying(type);
  const range =
    shape.kind === "basic" && isIn(shape, category.unsigned)
      ? integerRanges[shape.name]
      : undefined;
  return intConstant(toBigInt(constant) ^ (range?.[1] ?? -1n));
}

/** A pointer type or a dereference. */
function evaluateStar(checker: Checker, expr: Unary): Operand {
  const value = evaluateTypeOrValue(checker, expr.operand);
  if (value === invalid) return invalid;
  if (value.mode === "type") {
    rejectConstraint(checker, expr.operand, value.type);
    return operand("type", expr, pointerTo(value.type));
  }
  const core = coreType(value.type);
  if (core?.kind === "pointer") return operand("variable", expr, core.elem);
  if (everyUnderlying(value.type, ({ kind }) => kind === "pointer")) {
    return checker.report(
      value,
      say`invalid operation: pointers of ${value} must have identical base types`,
    );
  }
  return checker.report(value, say`invalid operation: cannot indirect ${value}`);
}
