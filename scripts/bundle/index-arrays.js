/**
 * Turns `for…of` and destructuring into indexing, where the types say that
 * the subject is an array. Most of a build runs before V8 has optimized it, and until then each use
 * of the iterator protocol allocates. An array's iterator reads the length anew at each step, as the
 * indexed loop does, so the two agree even when the loop changes the array.
 */
import ts from "typescript";
import { isArray } from "./array-types.js";

const { factory } = ts;

/** `for (let index = 0, items = EXPRESSION; index < items.length; index++) { const X = items[index]; BODY }`. */
function indexedLoop({ initializer, expression, statement }) {
  const [index, items] = ["index", "items"].map((name) => factory.createUniqueName(name));
  const declare = (name, value) =>
    factory.createVariableDeclaration(name, undefined, undefined, value);
  const element = declare(
    initializer.declarations[0].name,
    factory.createElementAccessExpression(items, index),
  );
  const binding = factory.updateVariableDeclarationList(initializer, [element]);
  return factory.createForStatement(
    factory.createVariableDeclarationList(
      [declare(index, factory.createNumericLiteral(0)), declare(items, expression)],
      ts.NodeFlags.Let,
    ),
    factory.createLessThan(index, factory.createPropertyAccessExpression(items, "length")),
    factory.createPostfixIncrement(index),
    factory.createBlock([factory.createVariableStatement(undefined, binding), statement]),
  );
}

/** `{ 0: a, 2: c }` for `[a, , c]`. */
function indexedPattern({ elements }) {
  return factory.createObjectBindingPattern(
    elements.flatMap((element, index) => {
      if (ts.isOmittedExpression(element)) return [];
      const key = factory.createNumericLiteral(index);
      return factory.createBindingElement(undefined, key, element.name, element.initializer);
    }),
  );
}

export function indexArrays(checker, node, visited) {
  if (ts.isForOfStatement(node) && !node.awaitModifier) {
    const declares = ts.isVariableDeclarationList(node.initializer);
    if (declares && isArray(checker, node.expression)) return indexedLoop(visited);
  } else if (ts.isArrayBindingPattern(node)) {
    const hasRest = node.elements.some((element) => element.dotDotDotToken);
    if (!hasRest && isArray(checker, node)) return indexedPattern(visited);
  }
  return undefined;
}
