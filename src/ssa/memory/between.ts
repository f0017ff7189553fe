/** What can happen between one instruction and later ones. */
import type { Block, Value } from "../ssa.js";

const mostSteps = 2000;

/**
 * Whether every path to one of `readers` comes from `origin`, and passes nothing that `disturbs`
 * after the last time that it did. False also when the search takes too long.
 */
export function isUndisturbed(
  origin: Value,
  readers: readonly Value[],
  disturbs: (value: Value) => boolean,
): boolean {
  const pending = readers.map((reader) => ({
    block: reader.block,
    end: reader.block.values.indexOf(reader),
  }));
  const entered = new Set<Block>();
  let steps = mostSteps;
  for (const { block, end } of pending) {
    let index = end - 1;
    for (; index >= 0 && block.values[index] !== origin; index--) {
      if (--steps < 0 || disturbs(block.values[index])) return false;
    }
    if (index >= 0) continue;
    if (block.preds.length === 0) return false;
    for (const from of block.preds) {
      if (!entered.has(from)) pending.push({ block: from, end: from.values.length });
      entered.add(from);
    }
  }
  return true;
}
