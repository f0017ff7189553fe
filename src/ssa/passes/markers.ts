/** Drops the markers once nothing more will read them. */
import { classOf } from "../ops.js";
import type { Unit } from "../unit.js";
import { discard } from "../values.js";

export function dropMarkers({ func }: Unit): boolean {
  let hasChanged = false;
  for (const block of func.blocks) {
    for (const value of block.values) {
      if (value.type !== "void" || classOf(value.op) !== "marker") continue;
      discard(value);
      hasChanged = true;
    }
  }
  return hasChanged;
}
