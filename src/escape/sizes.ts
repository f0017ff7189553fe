/** How much room things take in a frame, and how much they may. */
import type { Expr } from "../ir/ir.js";
import { alignUp } from "../ir/types.js";
import { MAP_SPACE, SLICE_SPACE, STRING_SPACE } from "../support/abi.js";

/** gc's limits. */
export const largestFrameVariable = 128 * 1024;
export const largestFrameAllocation = 64 * 1024;

/** The bytes that an allocating expression needs, or undefined if that is decided at run time. */
export function fixedSizeOf(expr: Expr): number | undefined {
  if (expr.kind === "closure") {
    const sizes = expr.func.captures.map(({ variable, byReference }) =>
      byReference ? 8 : alignUp(variable.type.size, 8),
    );
    return sizes.reduce((sum, size) => sum + size, 8);
  }
  if (expr.kind !== "builtin") return undefined;
  if (expr.op === "new") return expr.type.elem.size;
  if (expr.op === "toInterface") return expr.args[0].type.size;
  const capacity = expr.args.at(-1);
  if (expr.op !== "makeSlice" || capacity?.kind !== "constant") return undefined;
  return Number(capacity.value) * expr.type.elem.size;
}

/** The room for the first growth of an append. It is gc's, since `cap` shows it. */
export const APPEND_SPACE = 32;

/** The bytes of a caller's frame that an allocating expression could use. */
export function spaceFor(expr: Expr): number {
  const fixed = fixedSizeOf(expr);
  if (fixed !== undefined || expr.kind !== "builtin") return fixed ?? 0;
  if (expr.op === "makeSlice") {
    const { size } = expr.type.elem;
    return size > 0 && size <= SLICE_SPACE ? SLICE_SPACE : 0;
  }
  if (expr.op === "makeMap") return MAP_SPACE;
  return expr.type.kind === "string" ? STRING_SPACE : 0;
}
