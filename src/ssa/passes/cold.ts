/** Spreads coldness: to blocks that only lead to cold ones, and that only cold ones lead to. */
import type { Block } from "../ssa.js";
import type { Unit } from "../unit.js";

const isCold = (block: Block): boolean => block.isCold;

export function markColdBlocks({ func }: Unit): boolean {
  const { blocks, entry } = func;
  for (let index = blocks.length - 1; index > 0; index--) {
    const block = blocks[index];
    if (block.kind !== "return" && block.succs.every(isCold)) block.isCold = true;
  }
  entry.isCold = false;
  for (const block of blocks) {
    if (block !== entry && block.preds.every(isCold)) block.isCold = true;
  }
  return false;
}
