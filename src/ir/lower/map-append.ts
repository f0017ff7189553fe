/**
 * `m[k] = append(m[k], x...)` and `m[k] = m[k] + x` with one lookup instead of two.
 *
 * Sound because both sides are the same expression, without calls, and gc too evaluates it once.
 * Appending cannot fail or touch the map, so it does not show that the key was added first.
 */
import * as ast from "../../syntax/ast.js";
import { category, isIn } from "../../types/predicates.js";
import { newSite } from "../nodes.js";
import type { Type } from "../types.js";
import { builtinNameOf } from "./builtins.js";
import type { Context } from "./context.js";
import { lowerAs, lowerKey } from "./conversions.js";
import { convertsElements } from "./experiments.js";
import { mapElement } from "./maps.js";
import { earlyUnlessName, isName, takesKeyAsItIs } from "./order.js";
import { nameIn } from "./selectors.js";

/** Returns false, having done nothing, for any other assignment. */
export function appendToMapElement(context: Context, target: ast.Expr, value: ast.Expr): boolean {
  if (target.kind !== "index" || value.kind !== "call") return false;
  if (builtinNameOf(value) !== "append" || context.typeOf(target.operand).kind !== "map")
    return false;
  const [slice, ...added] = value.args;
  if (added.length === 0 || !isSameOperand(target, slice)) return false;
  const type = context.typeOf(target);
  if (value.hasDots && !isPlainSpread(context, type, added[0])) return false;

  const { out } = context;
  const { pos } = value;
  const map = earlyUnlessName(out, context.expr(target.operand), target.operand);
  const [keySource] = target.indices;
  const key = lowerKey(context, keySource, map.type);
  if (!isName(keySource) || !takesKeyAsItIs(map.type)) out.inOrder(key);
  const elements = added.map((source) =>
    value.hasDots ? context.expr(source) : lowerAs(context, source, type.elem),
  );
  const saved = elements.map((element) => out.save(element));
  const slot = mapElement(context, map, key, target.pos);
  const operands = [slot(), ...saved.map((element) => element())];
  const op = value.hasDots ? "appendSlice" : "append";
  const [grown] = out.effect(op, operands, [type], pos, { site: newSite(pos, "append") });
  out.assign(slot(), grown, pos);
  return true;
}

const harmlessOperators = ["+", "-", "*", "&", "|", "^", "&^"] as const;

/** `m[k] = m[k] + x` as `m[k] += x`, for an `x` and an operator that can neither call nor panic. */
export function asMapUpdate(
  context: Context,
  target: ast.Expr,
  value: ast.Expr,
): Pick<ast.UpdateStmt, "target" | "operator" | "value"> | undefined {
  if (target.kind !== "index" || value.kind !== "binary") return undefined;
  const operator = harmlessOperators.find((each) => each === value.operator);
  const isPlain = value.right.constant !== undefined || isName(value.right);
  if (!operator || !isPlain || !isSameOperand(target, value.left)) return undefined;
  const map = context.typeOf(target.operand);
  // A key that cannot be hashed panics before a nil map does, but only in a lookup.
  const isHashable = map.kind === "map" && (!map.key.hasPointers || map.key.kind === "string");
  return isHashable ? { target, operator, value: value.right } : undefined;
}

/** Whether `source...` is a string or slice that has the elements as they are needed. */
function isPlainSpread(context: Context, slice: Type, source: ast.Expr): boolean {
  if (nameIn(source)?.symbol?.kind === "nil") return false;
  return !convertsElements(slice, context.typeOf(source));
}

/** Whether both are one expression, which has no calls. */
export function isSameOperand(left: ast.Expr, right: ast.Expr): boolean {
  const [a, b] = [ast.unparen(left), ast.unparen(right)];
  if (a.kind === "name" && b.kind === "name") return a.symbol === b.symbol;
  if (a.kind === "literal" && b.kind === "literal") return a.text === b.text;
  if (a.kind === "selector" && b.kind === "selector") {
    return a.member.name === b.member.name && isSameOperand(a.operand, b.operand);
  }
  if (a.kind === "unary" && b.kind === "unary") {
    return a.operator === b.operator && a.operator !== "<-" && isSameOperand(a.operand, b.operand);
  }
  if (a.kind === "binary" && b.kind === "binary") {
    const haveSameOperands = isSameOperand(a.left, b.left) && isSameOperand(a.right, b.right);
    return a.operator === b.operator && haveSameOperands;
  }
  if (a.kind === "call" && b.kind === "call") {
    const areConversions = a.callee.denotesType && a.type === b.type && b.callee.denotesType;
    return (
      !!areConversions &&
      !!a.type &&
      isIn(a.type, category.integer) &&
      isSameOperand(a.args[0], b.args[0])
    );
  }
  if (a.kind !== "index" || b.kind !== "index") return false;
  return isSameOperand(a.operand, b.operand) && isSameOperand(a.indices[0], b.indices[0]);
}
