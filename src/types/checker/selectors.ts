/** Field and method selectors, and type assertions. */
import type { Assertion, Expr, Selector } from "../../syntax/ast.js";
import { describePointerToInterface, whyAssertionImpossible } from "../implements.js";
import { embedsInvalidType, findMember, needsAddress, type MethodMember } from "../members.js";
import { say, type Message } from "../message.js";
import type { Signature, Type } from "../model.js";
import { isExported } from "../names.js";
import { invalid, operand, type Operand } from "../operand.js";
import { isInterface, isTypeParam, isValid, withoutPointer } from "../structure.js";
import { newSignature, unnamedVariable } from "../universe.js";
import { readOnlyNote } from "../views.js";
import type { Checker } from "./context.js";
import { evaluateQualified, libraryHint } from "./names.js";
import { mention } from "./resolve.js";
import { valueType } from "./type-uses.js";
import { evaluateTypeOrValue, evaluateValue } from "./values.js";

export function evaluateSelector(checker: Checker, expr: Selector): Operand {
  const qualified = evaluateQualified(checker, expr);
  if (qualified) return qualified;
  const base = evaluateTypeOrValue(checker, expr.operand);
  if (base === invalid) return invalid;
  const member = findMember(base.type, { name: expr.member.name, pkg: checker.pkg });
  if (member === "ambiguous") return checker.report(expr.member, say`ambiguous selector ${expr}`);
  if (member === "missing") {
    if (embedsInvalidType(base.type)) return invalid;
    return checker.report(
      expr.member,
      say`${expr} undefined ${describeMissing(checker, base.type, expr.member.name)}`,
    );
  }
  if (member.kind === "method") return selectMethod(checker, expr, base, member);
  if (base.mode === "type") {
    return checker.report(
      expr.member,
      say`${expr} undefined (type ${base.type} has no method ${expr.member})`,
    );
  }
  expr.selection = {
    kind: "field",
    path: [...member.path, member.index],
    pkgPath: checker.pkg.path,
  };
  const { type } = member.symbol;
  return isValid(type)
    ? operand(base.mode === "variable" || member.isIndirect ? "variable" : "value", expr, type)
    : invalid;
}

function selectMethod(
  checker: Checker,
  expr: Selector,
  base: Operand,
  method: MethodMember,
): Operand {
  const { signature, path } = method;
  const name = expr.member;
  mention(checker, method.symbol);
  if (!signature) return invalid;
  if (needsAddress(method) && base.mode !== "variable") {
    const message =
      base.mode === "type"
        ? say`invalid method expression ${base.type}.${name} (needs pointer receiver (*${base.type}).${name})`
        : say`cannot call pointer method ${name} on ${base.type}${readOnlyNote(base.expr)}`;
    return checker.report(name, message);
  }
  const isExpression = base.mode === "type";
  expr.selection = {
    kind: isExpression ? "methodExpression" : "method",
    path,
    pkgPath: checker.pkg.path,
  };
  const params = isExpression ? withReceiver(base.type, signature) : signature.params;
  const type = newSignature(params, signature.results, signature.variadic);
  type.typeParams = signature.typeParams;
  return operand("value", expr, type);
}

function withReceiver(type: Type, { receiver, params }: Signature): Signature["params"] {
  const name = params.at(0)?.name ? receiver?.name || "_" : "";
  return [{ ...unnamedVariable(type), name }, ...params];
}

function describeMissing(checker: Checker, type: Type, name: string): Message {
  const slip = describePointerToInterface(type);
  if (slip) return say`(${slip})`;
  const lacks = say`type ${type} has no field or method ${name}`;
  const similar = findMember(type, { name }, true);
  if (typeof similar === "string") {
    const owner = withoutPointer(type);
    return say`(${lacks})${libraryHint(checker, owner.kind === "named" ? owner.symbol.pkg : undefined, name)}`;
  }
  const { kind, symbol } = similar;
  if (
    symbol.pkg === checker.pkg ||
    (isExported(symbol.name) && (isExported(name) || symbol.name.slice(1) === name.slice(1)))
  )
    return say`(${lacks}, but does have ${kind} ${symbol.name})`;
  if (symbol.name === name) return say`(cannot refer to unexported ${kind} ${name})`;
  return isExported(name) && symbol.name.slice(1) === name.slice(1)
    ? say`(${lacks}, but does have unexported ${kind} ${symbol.name})`
    : say`(${lacks})`;
}

/** The operand of a type assertion or type switch. */
export function evaluateInterfaceValue(
  checker: Checker,
  expr: Expr,
  use: "assertion" | "switch",
): Operand {
  const value = evaluateValue(checker, expr);
  if (value === invalid || isInterface(value.type)) return value;
  const problem = isTypeParam(value.type)
    ? say`cannot use type ${use} on type parameter value ${value}`
    : say`${value} is not an interface`;
  return checker.report(value, use === "assertion" ? say`invalid operation: ${problem}` : problem);
}

export function evaluateAssertion(checker: Checker, expr: Assertion): Operand {
  if (!expr.typeExpr) {
    checker.evaluate(expr.operand);
    return checker.report(expr, say`invalid syntax tree: use of .(type) outside type switch`);
  }
  const value = evaluateInterfaceValue(checker, expr.operand, "assertion");
  const type = valueType(checker, expr.typeExpr);
  if (value === invalid || !isValid(type)) return invalid;
  const objection = whyAssertionImpossible(value.type, type);
  if (objection) {
    checker.report(
      expr,
      say`impossible type assertion: ${expr}\n\t${type} does not implement ${value.type} ${objection}`,
    );
  }
  return operand("commaOk", expr, type);
}
