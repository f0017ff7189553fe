/**
 * `for k := range m { delete(m, k) }` as `clear(m)`.
 *
 * Sound because both operands name the same map, which no deletion can change, and every key equals
 * itself. A key that can hold a NaN does not, and stays in the map.
 */
import * as ast from "../../syntax/ast.js";
import { equalsItself } from "../comparability.js";
import type { Type } from "../types.js";
import { builtinNameOf } from "./builtins.js";
import { isSameOperand } from "./map-append.js";

/** A variable or a field, which unlike an element of a map outlasts the deletions. */
function isPath(source: ast.Expr): boolean {
  const expr = ast.unparen(source);
  return expr.kind === "name" || (expr.kind === "selector" && isPath(expr.operand));
}

export function onlyEmptiesMap(range: ast.RangeStmt, map: Type): boolean {
  const { defines, targets, operand, body } = range;
  if (!defines || targets.length !== 1 || body.statements.length !== 1) return false;
  const [statement] = body.statements;
  const call = statement.kind === "expression" ? ast.unparen(statement.expr) : undefined;
  if (call?.kind !== "call" || builtinNameOf(call) !== "delete" || call.args.length !== 2)
    return false;
  return (
    isPath(operand) &&
    isSameOperand(operand, call.args[0]) &&
    isSameOperand(targets[0], call.args[1]) &&
    equalsItself(map.key)
  );
}
