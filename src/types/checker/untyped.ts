/** Gives untyped operands the types that their contexts call for. */
import type { BinaryOperator, ComparisonOperator, Expr } from "../../syntax/ast.js";
import { say } from "../message.js";
import type { Type } from "../model.js";
import { annotate, operand, type Operand } from "../operand.js";
import { category, defaultType, isAlwaysIn, isUntyped } from "../predicates.js";
import { adopt, type Misfit } from "../representation.js";
import { isTypeParam, isValid, underlying } from "../structure.js";
import type { Checker } from "./context.js";

const comparisonOperators = new Set(["==", "!=", "<", "<=", ">", ">="]);

export function isComparison(operator: BinaryOperator): operator is ComparisonOperator {
  return comparisonOperators.has(operator);
}

export function isShift(operator: BinaryOperator): operator is "<<" | ">>" {
  return operator === "<<" || operator === ">>";
}

/** Converts an untyped operand implicitly, and leaves any other alone. */
export function convertUntyped(checker: Checker, value: Operand, target: Type): Operand {
  if (!isUntyped(value.type) || !isValid(target)) return value;
  const adopted = adopt(value, target);
  return typeof adopted === "string"
    ? reportMisfit(checker, value, target, adopted)
    : settle(checker, adopted);
}

export function withDefaultType(checker: Checker, value: Operand): Operand {
  return convertUntyped(checker, value, defaultType(value.type));
}

export function reportMisfit(
  checker: Checker,
  value: Operand,
  target: Type,
  misfit: Misfit,
): Operand {
  const shown = isTypeParam(target) ? target : underlying(target);
  if (misfit === "mismatched")
    return checker.report(value, say`cannot convert ${value} to type ${shown}`);
  return checker.report(
    value,
    say`${value} ${misfit === "truncated" ? "truncated to" : "overflows"} ${shown}`,
  );
}

/** Records the type that an untyped expression has taken, down to the operands that share it. */
export function settle(checker: Checker, value: Operand): Operand {
  const { type, constant } = value;
  if (isUntyped(type)) return value;
  if (constant) {
    annotate(value);
    for (let { expr } = value; expr.kind === "paren"; expr = expr.operand)
      annotate({ ...value, expr: expr.operand });
    return value;
  }
  const pending: Expr[] = [value.expr];
  for (let expr = pending.pop(); expr; expr = pending.pop()) {
    if (!expr.type || !isUntyped(expr.type)) continue;
    if (expr.constant) {
      convertUntyped(checker, operand("constant", expr, expr.type, expr.constant), type);
      continue;
    }
    expr.type = type;
    if (expr.kind === "paren" || expr.kind === "unary") pending.push(expr.operand);
    if (expr.kind !== "binary" || isComparison(expr.operator)) continue;
    if (!isShift(expr.operator)) pending.push(expr.right, expr.left);
    else if (isAlwaysIn(type, category.integer) || !expr.left.constant) pending.push(expr.left);
    else
      checker.report(
        expr.left,
        say`invalid operation: shifted operand ${expr.left} (type ${type}) must be integer`,
      );
  }
  return value;
}
