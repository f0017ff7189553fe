/** Comparisons, and bringing two operands to one type. */
import type { ComparisonOperator, Expr } from "../../syntax/ast.js";
import { whyNotAssignable } from "../assignability.js";
import { foldComparison } from "../fold.js";
import { kindName } from "../format.js";
import { say, type Message } from "../message.js";
import { invalid, operand, type Operand } from "../operand.js";
import { category, hasNil, isAlwaysIn, isUntyped } from "../predicates.js";
import { isTypeParam, isValid, underlying } from "../structure.js";
import { whyIncomparable } from "../typeset.js";
import { basic } from "../universe.js";
import type { Checker } from "./context.js";
import { convertUntyped, withDefaultType } from "./untyped.js";

const families = [category.numeric, category.boolean, category.string];

/** Operands of different families are left for the caller to report as mismatched. */
function mayConvert(left: Operand, right: Operand): boolean {
  if (!isUntyped(left.type) && !isUntyped(right.type)) return false;
  if (left.mode === "nil") return hasNil(right.type);
  if (right.mode === "nil") return hasNil(left.type);

  return families.some((family) => isAlwaysIn(left.type, family) && isAlwaysIn(right.type, family));
}

/** Converts an untyped operand to the type of the other. Either result may be invalid. */
export function matchTypes(checker: Checker, left: Operand, right: Operand): [Operand, Operand] {
  if (left.type === right.type || !mayConvert(left, right)) return [left, right];
  const converted = convertUntyped(checker, left, right.type);
  return converted === invalid
    ? [invalid, invalid]
    : [converted, convertUntyped(checker, right, converted.type)];
}

interface Refusal {
  readonly culprit: Operand;
  readonly reason: Message;
}

/** The operands have been through `matchTypes`. */
export function whyNotComparable(
  operator: ComparisonOperator,
  left: Operand,
  right: Operand,
): Refusal | undefined {
  if (whyNotAssignable(left, right.type) && whyNotAssignable(right, left.type)) {
    return { culprit: right, reason: say`mismatched types ${left.type} and ${right.type}` };
  }
  const undefinedOn = (culprit: Operand): Refusal => {
    const { type } = culprit;
    if (isTypeParam(type))
      return { culprit, reason: say`type parameter ${type} cannot use operator ${operator}` };
    const what = underlying(type).kind === "basic" ? type : kindName(type);
    return { culprit, reason: say`operator ${operator} not defined on ${what}` };
  };
  if (operator !== "==" && operator !== "!=") {
    const unordered = [left, right].find(({ type }) => !isAlwaysIn(type, category.ordered));
    return unordered && undefinedOn(unordered);
  }
  if (left.mode === "nil" || right.mode === "nil") {
    return hasNil(left.mode === "nil" ? right.type : left.type) ? undefined : undefinedOn(right);
  }
  for (const culprit of [left, right]) {
    const reason = whyIncomparable(culprit.type);
    if (reason) return { culprit, reason };
  }
  return undefined;
}

export function applyComparison(
  checker: Checker,
  expr: Expr,
  operator: ComparisonOperator,
  left: Operand,
  right: Operand,
): Operand {
  if (!isValid(left.type) || !isValid(right.type)) return invalid;
  const refusal = whyNotComparable(operator, left, right);
  if (refusal)
    return checker.report(refusal.culprit, say`invalid operation: ${expr} (${refusal.reason})`);
  if (left.constant && right.constant) {
    return operand(
      "constant",
      expr,
      basic["untyped bool"],
      foldComparison(operator, left.constant, right.constant),
    );
  }
  withDefaultType(checker, left);
  withDefaultType(checker, right);
  return operand("value", expr, basic["untyped bool"]);
}
