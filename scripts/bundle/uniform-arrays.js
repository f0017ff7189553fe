/**
 * Makes arrays of objects through array-helpers.js, so that all have the same layout in V8, even
 * when empty. Otherwise optimized code is thrown away each time that it meets another layout.
 */
import ts from "typescript";
import { isArray } from "./array-types.js";

const { factory } = ts;

const call = (name, args) =>
  factory.createCallExpression(factory.createIdentifier(name), undefined, args);

function holdsNumbers(checker, type) {
  const element = type && checker.getNonNullableType(type).getNumberIndexType();
  return !!element && (element.flags & ts.TypeFlags.NumberLike) !== 0;
}

export function uniformArrays(checker, node, visited) {
  if (ts.isArrayLiteralExpression(node) && node.elements.length === 0) {
    const isNumeric = holdsNumbers(checker, checker.getContextualType(node));
    return isNumeric ? undefined : call("$emptyArray", []);
  }
  if (!ts.isCallExpression(node) || ts.isOptionalChain(node)) return undefined;
  if (!ts.isPropertyAccessExpression(node.expression)) return undefined;
  const { name, expression } = node.expression;
  if (!["map", "flatMap"].includes(name.text) || node.arguments.length !== 1) return undefined;
  const isNumeric = [expression, node].some((array) =>
    holdsNumbers(checker, checker.getTypeAtLocation(array)),
  );
  if (isNumeric || !isArray(checker, expression)) return undefined;
  return call(`$${name.text}`, [visited.expression.expression, ...visited.arguments]);
}
