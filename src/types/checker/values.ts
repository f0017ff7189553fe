/** Evaluates expressions where values are needed, and assigns those values. */
import type { Expr } from "../../syntax/ast.js";
import { whyNotAssignable } from "../assignability.js";
import { because, joined, say, type Message } from "../message.js";
import type { Type } from "../model.js";
import { invalid, operand, type Operand } from "../operand.js";
import { category, defaultType, isIn, isUntyped } from "../predicates.js";
import { adopt } from "../representation.js";
import { isGeneric, isInterface, isValid } from "../structure.js";
import type { Checker } from "./context.js";
import { instantiateValue, type Target } from "./generic-functions.js";
import { settle } from "./untyped.js";

/** Refuses what is not exactly one value. A generic function passes. */
export function requireSingle(checker: Checker, value: Operand): Operand {
  switch (value.mode) {
    case "none":
      return checker.report(value, say`${value} used as value`);
    case "builtin":
      return checker.report(value, say`${value} must be called`);
    case "type":
      if (isGeneric(value.type))
        return checker.report(
          value,
          say`cannot use generic type ${value.expr} without instantiation`,
        );
      return checker.report(value, say`${value} is not an expression`);
    default:
      if (value.type.kind !== "tuple") return value;
      return checker.report(value, say`multiple-value ${value} in single-value context`);
  }
}

/** Refuses what is not exactly one value. `target` can instantiate a generic function. */
export function asValue(checker: Checker, value: Operand, target?: Target): Operand {
  return instantiateValue(checker, requireSingle(checker, value), target);
}

export function evaluateValue(checker: Checker, expr: Expr, target?: Target): Operand {
  return asValue(checker, checker.evaluate(expr), target);
}

/** For an element, key, sent value or converted value, which Go 1.27 lets instantiate a function. */
export function evaluateValueFor(checker: Checker, expr: Expr, type: Type | undefined): Operand {
  const target = type && checker.follows(27) ? { type, name: "target" } : undefined;
  return evaluateValue(checker, expr, target);
}

export function evaluateTypeOrValue(checker: Checker, expr: Expr): Operand {
  const result = checker.evaluate(expr);
  if (result.mode === "none") return checker.report(result, say`${result} used as value or type`);
  return result.mode === "type" && !isGeneric(result.type) ? result : asValue(checker, result);
}

/** The results of a call that has several, or else the one value. It may be a generic function. */
export function spread(checker: Checker, value: Operand): Operand[] {
  if (value.mode !== "value" || value.type.kind !== "tuple") return [requireSingle(checker, value)];
  return value.type.types.map((type) => operand("value", value.expr, type));
}

/** Evaluates the arguments of a call. They may be generic functions. */
export function evaluateArguments(checker: Checker, exprs: Expr[]): Operand[] {
  if (exprs.length === 1) return spread(checker, checker.evaluate(exprs[0]));
  return exprs.map((expr) => requireSingle(checker, checker.evaluate(expr)));
}

/** After an error, looks at operands so that their variables and imports count as used. */
export function salvage(checker: Checker, exprs: (Expr | undefined)[]): boolean {
  let areValid = true;
  for (const expr of exprs) {
    const isBlank = expr?.kind === "name" && expr.name === "_";
    if (expr && !isBlank && checker.evaluate(expr) === invalid) areValid = false;
  }
  return areValid;
}

/** Checks that a `target` can hold the value. With no target, the value takes its default type. */
export function assign(
  checker: Checker,
  value: Operand,
  target: Type | undefined,
  context: Message | string,
): Operand {
  if (value === invalid || (target && !isValid(target))) return invalid;
  let typed = value;
  if (isUntyped(value.type)) {
    if (value.mode === "nil" && !target)
      return checker.report(value, say`use of untyped nil in ${context}`);
    const goal =
      !target || (value.mode !== "nil" && isInterface(target)) ? defaultType(value.type) : target;
    const adopted = adopt(value, goal);
    if (typeof adopted === "string") {
      const detail = adopted === "mismatched" ? "" : ` (${adopted})`;
      return checker.report(
        value,
        say`cannot use ${value} as ${goal} value in ${context}${detail}`,
      );
    }
    typed = settle(checker, adopted);
  }
  // An untyped constant goes into an interface with its default type, which must implement it.
  const mayStillFail = target && (!isUntyped(value.type) || isInterface(target));
  const objection = mayStillFail && whyNotAssignable(typed, target);
  return objection
    ? checker.report(
        value,
        because(say`cannot use ${typed} as ${target} value in ${context}`, objection),
      )
    : typed;
}

/** The two lines that compare a list of values with the list of types that was wanted. */
export function haveAndWant(
  values: Operand[],
  wanted: Type[],
  hasDots = false,
  isVariadic = false,
): Message {
  const have = values.map(
    ({ type }, index) =>
      say`${summarize(type)}${hasDots && index === values.length - 1 ? "..." : ""}`,
  );
  const want = wanted.map((type, index) =>
    isVariadic && index === wanted.length - 1 && type.kind === "slice"
      ? say`...${type.elem}`
      : summarize(type),
  );
  return say`\n\thave (${joined(have, ", ")})\n\twant (${joined(want, ", ")})`;
}

function summarize(type: Type): Type | string {
  if (!isValid(type)) return "unknown type";
  if (type.kind !== "basic" || !isUntyped(type)) return type;
  return isIn(type, category.numeric) ? "number" : type.name.replace("untyped ", "");
}
