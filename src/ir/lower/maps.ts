/** Reading and writing map elements. */
import type { Position } from "../../support/position.js";
import type { Expr } from "../ir.js";
import { builtin, compare, deref, read, zero } from "../nodes.js";
import { pointerTo } from "../types.js";
import type { Context } from "./context.js";
import type { Saved } from "./emitter.js";

/** Adds the key if it is new, and gives the element as a place. */
export function mapElement({ out }: Context, map: Expr, key: Expr, pos: Position): Saved {
  const [slot] = out.effect("mapSlot", [map, key], [pointerTo(map.type.elem)], pos);
  const pointer = out.save(slot);
  return () => deref(pointer(), pos);
}

export function storeInMap(
  context: Context,
  map: Expr,
  key: Expr,
  value: Expr,
  pos: Position,
): void {
  // The value comes first: it may panic, or read the element.
  const saved = context.out.save(value);
  context.out.assign(mapElement(context, map, key, pos)(), saved(), pos);
}

/** `value, ok := map[key]` */
export function lookUp({ out }: Context, map: Expr, key: Expr, pos: Position): Expr[] {
  const { elem } = map.type;
  const pointer = out.save(builtin("mapLookup", pointerTo(elem), [map, key], pos));
  const isPresent = (): Expr => compare("!=", pointer(), zero(pointerTo(elem), pos), pos);
  const value = out.temporary(elem, pos);
  out.set(value, zero(elem, pos));
  out.when(isPresent(), () => out.set(value, deref(pointer(), pos)));
  return [read(value, pos), isPresent()];
}
