/** Type parameter lists, and the unions that constraints are made of. */
import type { Expr, Field } from "../../syntax/ast.js";
import { identical } from "../identity.js";
import { limits } from "../limits.js";
import { say, type Objection } from "../message.js";
import type { Term, Type, TypeParam } from "../model.js";
import { isInterface, isPredeclared, isTypeParam, isValid, underlying } from "../structure.js";
import { covers, typeSetOf } from "../typeset.js";
import { invalidType } from "../universe.js";
import type { Checker } from "./context.js";
import { fieldTypes, newTypeParam, plainType } from "./type-uses.js";

export function newTypeParams(checker: Checker, fields: Field[]): TypeParam[] {
  return fields.map(({ name, pos }, index) =>
    newTypeParam(checker, name?.name ?? "_", name?.pos ?? pos, index),
  );
}

/** Declares the parameters in the current scope, and resolves their constraints. */
export function declareTypeParams(checker: Checker, fields: Field[], params: TypeParam[]): void {
  if (fields.length === 0) return;
  checker.requireVersion(fields[0].pos, 18, say`type parameter`);
  fields.forEach(({ name }, index) => name && checker.declare(name, params[index].symbol));
  const constraints = fieldTypes(fields, ({ typeExpr }) => {
    const constraint = evaluateElement(checker, typeExpr);
    if (!isTypeParam(constraint)) return constraint;
    checker.report(typeExpr, say`cannot use a type parameter as constraint`);
    return invalidType;
  });
  params.forEach((param, index) => (param.constraint = constraints[index]));
}

/** A type, or a union of terms. */
export function evaluateElement(checker: Checker, expr: Expr): Type {
  const exprs: Expr[] = [];
  let rest = expr;
  for (; rest.kind === "binary" && rest.operator === "|"; rest = rest.left) exprs.push(rest.right);
  exprs.push(rest);
  exprs.reverse();
  if (exprs.length === 1 && !hasTilde(expr)) return plainType(checker, expr);
  const tooMany = say`cannot handle more than ${limits.unionTerms} union terms (implementation limitation)`;
  if (exprs.length > limits.unionTerms)
    return checker.report(exprs[limits.unionTerms], tooMany).type;
  const terms = exprs.map((termExpr) => evaluateTerm(checker, termExpr));
  const union: Type = { kind: "union", terms };
  checker.whenComplete(() => {
    terms.forEach((term, index) => {
      const objection = whyInvalidTerm(term, terms.slice(0, index));
      if (objection) checker.report(exprs[index], objection);
    });
    if ((typeSetOf(union).terms?.length ?? 0) > limits.unionTerms) checker.report(expr, tooMany);
  });
  return union;
}

function hasTilde(expr: Expr): boolean {
  return expr.kind === "unary" && expr.operator === "~";
}

function evaluateTerm(checker: Checker, expr: Expr): Term {
  const tilde = hasTilde(expr);
  const typeExpr = tilde && expr.kind === "unary" ? expr.operand : expr;
  const type = plainType(checker, typeExpr);
  if (!isTypeParam(type)) return { tilde, type };
  checker.report(
    typeExpr,
    tilde
      ? say`type in term ${expr} cannot be a type parameter`
      : say`term cannot be a type parameter`,
  );
  return { tilde, type: invalidType };
}

function whyInvalidTerm(term: Term, earlier: Term[]): Objection {
  const { tilde, type } = term;
  const shape = underlying(type);
  if (!isValid(shape)) return undefined;
  if (shape.kind === "interface") {
    const { methods, needsComparable } = typeSetOf(shape);
    if (tilde) return say`invalid use of ~ (${type} is an interface)`;
    if (methods.size > 0) return say`cannot use ${type} in union (${type} contains methods)`;
    if (isPredeclared(type, "comparable")) return say`cannot use comparable in union`;
    return needsComparable
      ? say`cannot use ${type} in union (${type} embeds comparable)`
      : undefined;
  }
  if (tilde && !identical(shape, type))
    return say`invalid use of ~ (underlying type of ${type} is ${shape})`;
  const other = earlier.find(
    (candidate) =>
      !isInterface(candidate.type) && (covers(candidate, term) || covers(term, candidate)),
  );
  return (
    other &&
    say`overlapping terms ${{ kind: "union", terms: [term] }} and ${{ kind: "union", terms: [other] }}`
  );
}
