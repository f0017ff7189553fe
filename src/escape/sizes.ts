/** How much room things take in a frame, and how much they may. */
import type { Expr } from "../ir/ir.js";
import { alignUp } from "../ir/types.js";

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
