/**
 * `m[k] = append(m[k], x...)` with one lookup instead of two.
 *
 * Sound because both sides are the same expression, without calls, and are evaluated after the
 * elements, with nothing written in between. Appending cannot fail or touch the map, so it does not
 * show that the key was added first.
 */
import * as ast from "../../syntax/ast.js";
import { newSite } from "../nodes.js";
import { builtinNameOf } from "./builtins.js";
import type { Context } from "./context.js";
import { lowerAs } from "./conversions.js";
import { mapElement } from "./maps.js";

/** Returns false, having done nothing, for any other assignment. */
export function appendToMapElement(context: Context, target: ast.Expr, value: ast.Expr): boolean {
  if (target.kind !== "index" || value.kind !== "call" || value.hasDots) return false;
  if (builtinNameOf(value) !== "append" || context.typeOf(target.operand).kind !== "map")
    return false;
  const [slice, ...added] = value.args;
  if (added.length === 0 || !isSameOperand(target, slice)) return false;

  const { out } = context;
  const { pos } = value;
  const { type, args } = context.expr(target);
  const elements = added.map((source) => lowerAs(context, source, type.elem));
  const saved = elements.map((element) => out.save(element));
  const slot = mapElement(context, args[0], args[1], target.pos);
  const operands = [slot(), ...saved.map((element) => element())];
  const [grown] = out.effect("append", operands, [type], pos, { site: newSite(pos, "append") });
  out.assign(slot(), grown, pos);
  return true;
}

export function isSameOperand(left: ast.Expr, right: ast.Expr): boolean {
  const [a, b] = [ast.unparen(left), ast.unparen(right)];
  if (a.kind === "name" && b.kind === "name") return a.symbol === b.symbol;
  if (a.kind === "literal" && b.kind === "literal") return a.text === b.text;
  if (a.kind === "selector" && b.kind === "selector") {
    return a.member.name === b.member.name && isSameOperand(a.operand, b.operand);
  }
  if (a.kind !== "index" || b.kind !== "index") return false;
  return isSameOperand(a.operand, b.operand) && isSameOperand(a.indices[0], b.indices[0]);
}
