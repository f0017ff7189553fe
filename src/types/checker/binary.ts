/** Binary operators. */
import type { Binary, BinaryOperator, Expr } from "../../syntax/ast.js";
import { exactInteger, intConstant, isZero } from "../constant.js";
import { foldBinary } from "../fold.js";
import { identical } from "../identity.js";
import { limits } from "../limits.js";
import { say } from "../message.js";
import { annotate, invalid, operand, type Operand } from "../operand.js";
import { category, isAlwaysIn, isIn, isUntyped } from "../predicates.js";
import { basic } from "../universe.js";
import { applyComparison, matchTypes } from "./comparisons.js";
import { constantResult } from "./constants.js";
import type { Checker } from "./context.js";
import { convertUntyped, isComparison, isShift } from "./untyped.js";
import { evaluateValue } from "./values.js";

/** Walks the left operands in a loop, since a long sum nests as deep as it is long. */
export function evaluateBinary(checker: Checker, expr: Binary): Operand {
  const chain: Binary[] = [];
  let first: Expr = expr;
  for (; first.kind === "binary"; first = first.left) chain.push(first);
  let result = evaluateValue(checker, first);
  for (let node = chain.pop(); node; node = chain.pop()) {
    result = annotate(
      applyBinary(checker, node.operator, result, evaluateValue(checker, node.right), node),
    );
  }
  return result;
}

const operandCategories: Partial<Record<BinaryOperator, number>> = {
  "+": category.numeric | category.string,
  "-": category.numeric,
  "*": category.numeric,
  "/": category.numeric,
  "&&": category.boolean,
  "||": category.boolean,
};

/** Without `node`, it is the operation in `left op= right`. */
export function applyBinary(
  checker: Checker,
  operator: BinaryOperator,
  first: Operand,
  second: Operand,
  node?: Binary,
): Operand {
  if (first === invalid || second === invalid) return invalid;
  const expr = node ?? first.expr;
  if (isShift(operator)) return applyShift(checker, expr, operator, first, second);
  const [left, right] = matchTypes(checker, first, second);
  if (left === invalid || right === invalid) return invalid;
  if (isComparison(operator)) return applyComparison(checker, expr, operator, left, right);
  if (!identical(left.type, right.type)) {
    const text = node ?? say`${left.expr} ${operator}= ${right.expr}`;
    return checker.report(
      expr,
      say`invalid operation: ${text} (mismatched types ${left.type} and ${right.type})`,
    );
  }
  if (!isAlwaysIn(left.type, operandCategories[operator] ?? category.integer)) {
    return checker.report(
      left,
      say`invalid operation: operator ${operator} not defined on ${left}`,
    );
  }
  const dividesByZero =
    (operator === "/" || operator === "%") && right.constant && isZero(right.constant);
  if (dividesByZero && (left.constant || isAlwaysIn(left.type, category.integer))) {
    return checker.report(right, say`invalid operation: division by zero`);
  }
  if (!left.constant || !right.constant) return operand("value", expr, left.type);
  return constantResult(
    checker,
    expr,
    left.type,
    foldBinary(operator, left.constant, right.constant),
  );
}

function applyShift(
  checker: Checker,
  expr: Expr,
  operator: "<<" | ">>",
  left: Operand,
  right: Operand,
): Operand {
  const shifted = left.constant && exactInteger(left.constant);
  if (
    !isAlwaysIn(left.type, category.integer) &&
    !(isUntyped(left.type) && shifted !== undefined)
  ) {
    return checker.report(left, say`invalid operation: shifted operand ${left} must be integer`);
  }
  const count = checkShiftCount(checker, right);
  if (count === invalid) return invalid;
  const distance = count.constant && exactInteger(count.constant);
  // An untyped constant that is shifted by a variable takes its type from the context.
  if (shifted === undefined || distance === undefined) return operand("value", expr, left.type);
  if (distance > limits.constantShiftCount) {
    return checker.report(
      right,
      say`invalid operation: invalid shift count ${right} (limit is ${limits.constantShiftCount})`,
    );
  }
  const type = isIn(left.type, category.integer) ? left.type : basic["untyped int"];
  return constantResult(
    checker,
    expr,
    type,
    foldBinary(operator, intConstant(shifted), intConstant(distance)),
  );
}

function checkShiftCount(checker: Checker, count: Operand): Operand {
  const distance = count.constant && exactInteger(count.constant);
  if (distance !== undefined && distance < 0n)
    return checker.report(count, say`invalid operation: negative shift count ${count}`);
  if (isUntyped(count.type)) return convertUntyped(checker, count, basic.uint);
  if (distance === undefined && !isAlwaysIn(count.type, category.integer)) {
    return checker.report(count, say`invalid operation: shift count ${count} must be integer`);
  }
  // gc lets a whole constant of any type pass, such as float32(2).
  if (distance !== undefined && !isIn(count.type, category.integer))
    return annotate(operand("constant", count.expr, basic.uint, intConstant(distance)));
  if (!count.constant && !isAlwaysIn(count.type, category.unsigned)) {
    checker.requireVersion(count, 13, say`invalid operation: signed shift count ${count}`);
  }
  return count;
}
