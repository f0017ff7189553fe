/** Lowers the forms that `-experiment` adds. The checker has refused them if it is not given. */
import type * as ast from "../../syntax/ast.js";
import type { Expr } from "../ir.js";
import { arithmetic, builtin, element, lengthOf, newSite, read } from "../nodes.js";
import { basic, type Type } from "../types.js";
import type { Context } from "./context.js";
import { assignable } from "./conversions.js";
import type { Saved } from "./emitter.js";
import { countedLoop } from "./loops.js";

/** `appendassign`: the value that `slice += added` stores. */
export function appendOne(
  { out }: Context,
  slice: Expr,
  added: Expr,
  { pos, value }: Pick<ast.UpdateStmt, "pos" | "value">,
): Expr {
  const args = [slice, assignable(added, slice.type.elem, value)];
  return out.effect("append", args, [slice.type], pos, { site: newSite(pos, "append") })[0];
}

/** `assigncopy`: whether `copy` or `append` must convert the elements of `source`. */
export function convertsElements(target: Type, source: Type): boolean {
  return source.kind === "slice" && source.elem !== target.elem;
}

export function copyConverted(context: Context, args: Expr[], call: ast.Call): Expr {
  const { pos } = call;
  const [target, source] = args.map((arg) => context.out.save(arg));
  const lengths = [lengthOf(target(), pos), lengthOf(source(), pos)];
  const count = context.out.save(builtin("min", basic.int, lengths, pos));
  convertEach(context, source, count, call, (index) => element(target(), index, pos));
  return count();
}

export function appendConverted(context: Context, args: Expr[], call: ast.Call): Expr {
  const { out } = context;
  const { pos } = call;
  const [target, source] = args.map((arg) => out.save(arg));
  const count = out.save(lengthOf(source(), pos));
  const site = newSite(pos, "append");
  const grown = out.save(
    out.effect("appendZeros", [target(), count()], [target().type], pos, { site })[0],
  );
  convertEach(context, source, count, call, (index) =>
    element(grown(), arithmetic("+", lengthOf(target(), pos), index, pos), pos),
  );
  return grown();
}

/** Slices of different element types cannot overlap, so the order of the stores does not matter. */
function convertEach(
  context: Context,
  source: Saved,
  count: Saved,
  { pos, args }: ast.Call,
  placeFor: (index: Expr) => Expr,
): void {
  countedLoop(context, count, pos, (index) => {
    const place = placeFor(read(index, pos));
    const value = element(source(), read(index, pos), pos);
    context.out.assign(place, assignable(value, place.type, args.at(-1)), pos);
  });
}
