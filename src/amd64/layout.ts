/**
 * The final arrangement of blocks: jumps to jumps are cut short, a jump to a short block becomes a
 * copy of that block, and loops are rotated and aligned. Copying a loop's test to its end rotates
 * it, and copying a switch to the end of each case gives each its own branch history.
 */
import type { MachineBlock, MachineFunc } from "./machine.js";
import { orderBlocks } from "./order.js";

const MAX_COPIED = { return: 4, branch: 3, loopTest: 8, dispatch: 16 } as const;
const MAX_THREADED_CASES = 300;

/** From here on, blocks may share instructions, and `preds` is no longer kept up. */
export function layOut(func: MachineFunc, optimize: boolean): MachineBlock[] {
  for (const block of func.blocks) {
    block.instrs = block.instrs.filter(({ form }) => form.kind !== "silent");
  }
  if (func.blocks.length === 1) return func.blocks;
  skipEmptyBlocks(func);
  const order = orderBlocks(func);
  if (!optimize) return order;
  // Later blocks first, so that a case can copy a latch that has copied the switch.
  for (let index = order.length - 1; index >= 0; index--) copyTail(order[index], order[index + 1]);
  const kept = stillReached(func, order);
  rotateLoops(kept);
  alignLoops(func, kept);
  return kept;
}

function skipEmptyBlocks({ blocks }: MachineFunc): void {
  const isEmpty = (block: MachineBlock): boolean =>
    block.instrs.length === 0 && block.succs.length === 1 && !block.isLoopHeader;
  // Last to first, a chain of empty blocks has been cut short by the time it is entered.
  for (const block of blocks.toReversed()) {
    block.succs = block.succs.map((first) => {
      let target = first;
      for (let steps = 0; steps < 4 && isEmpty(target); steps++) target = target.succs[0];
      return target;
    });
  }
}

function copyLimit(block: MachineBlock, target: MachineBlock): number {
  if (target.succs.length === 0) {
    return target.instrs.at(-1)?.form.kind === "return" ? MAX_COPIED.return : -1;
  }
  if (target.endsInSwitch) {
    const isThreaded = block.loop && target.succs.length <= MAX_THREADED_CASES;
    return isThreaded && target.succs.length > 4 ? MAX_COPIED.dispatch : -1;
  }
  if (!block.loop) return -1;
  return target.isLoopHeader && target.loop === block.loop
    ? MAX_COPIED.loopTest
    : MAX_COPIED.branch;
}

function copyTail(block: MachineBlock, next: MachineBlock | undefined): void {
  const [target] = block.succs;
  if (block.isCold || block.succs.length !== 1 || target === next || target === block) return;
  if (target.instrs.length > copyLimit(block, target)) return;
  block.instrs = block.instrs.concat(target.instrs);
  block.succs = target.succs;
  block.condition = target.condition;
  block.edgeFrequencies = target.edgeFrequencies;
  block.pos = target.pos;
}

function stillReached(func: MachineFunc, order: readonly MachineBlock[]): MachineBlock[] {
  const isReached = new Uint8Array(func.blocks.length);
  isReached[0] = 1;
  for (const { succs } of order) for (const { id } of succs) isReached[id] = 1;
  return order.filter(({ id }) => isReached[id]);
}

/** Moves a latch that only jumps back in front of the header, if the block before it can exit. */
function rotateLoops(order: MachineBlock[]): void {
  for (let index = order.length - 1; index > 1; index--) {
    const [before, latch] = [order[index - 1], order[index]];
    const [header] = latch.succs;
    if (latch.isCold || latch.succs.length !== 1 || !header.isLoopHeader) continue;
    if (latch.loop !== header.loop || latch === header || !before.condition) continue;
    if (!before.succs.includes(latch) || !before.succs.includes(order[index + 1])) continue;
    const headerAt = order.lastIndexOf(header, index);
    if (headerAt <= 0) continue;
    order.copyWithin(headerAt + 1, headerAt, index);
    order[headerAt] = latch;
  }
}

/** Aligns the first block of each innermost loop that its later blocks jump back to. */
function alignLoops(func: MachineFunc, order: readonly MachineBlock[]): void {
  const isJumpedBackTo = new Uint8Array(func.blocks.length);
  const isLater = new Uint8Array(func.blocks.length);
  for (const block of order.toReversed()) {
    for (const { id, loop } of block.isCold ? [] : block.succs) {
      if (!isLater[id] && loop === block.loop) isJumpedBackTo[id] = 1;
    }
    isLater[block.id] = 1;
  }
  let aligned;
  for (const block of order) {
    const { loop } = block;
    if (!loop || loop.hasInnerLoop || loop === aligned || !isJumpedBackTo[block.id]) continue;
    block.isAligned = true;
    aligned = loop;
  }
}
