/** The order in which blocks are allocated and laid out. */
import type { MachineBlock, MachineFunc, MachineLoop } from "./machine.js";

/** The reachable blocks, each before its successors other than those along back edges. */
function reversePostorder(func: MachineFunc): MachineBlock[] {
  const order: MachineBlock[] = [];
  const visited = new Int32Array(func.blocks.length).fill(-1);
  const path = [func.blocks[0]];
  visited[0] = 0;
  for (let block = path.at(-1); block; block = path.at(-1)) {
    if (visited[block.id] === block.succs.length) {
      order.push(block);
      path.pop();
      continue;
    }
    const next = block.succs[block.succs.length - ++visited[block.id]];
    if (visited[next.id] >= 0) continue;
    visited[next.id] = 0;
    path.push(next);
  }
  return order.reverse();
}

/** A loop that is being placed, and its blocks whose predecessors have all been placed. */
interface OpenLoop {
  readonly loop: MachineLoop | undefined;
  readonly ready: MachineBlock[];
}

/**
 * Hot blocks come first: each after the hot blocks that lead forward to it, with every loop in one
 * piece and the likelier successor next. Cold blocks follow in reverse postorder. So every block
 * but the entry comes after one of its predecessors, and after all its dominators.
 */
export function orderBlocks(func: MachineFunc): MachineBlock[] {
  if (func.blocks.length === 1) return func.blocks.slice();
  const reachable = reversePostorder(func);
  const ranks = new Int32Array(func.blocks.length);
  reachable.forEach((block, rank) => (ranks[block.id] = rank));
  const leadsForward = (from: MachineBlock, to: MachineBlock): boolean =>
    !from.isCold && !to.isCold && ranks[to.id] > ranks[from.id];
  const waitingFor = new Int32Array(func.blocks.length);
  for (const block of reachable) {
    for (const successor of block.succs) {
      if (leadsForward(block, successor)) waitingFor[successor.id]++;
    }
  }

  const order: MachineBlock[] = [];
  const isPlaced = new Uint8Array(func.blocks.length);
  const open: OpenLoop[] = [{ loop: undefined, ready: [reachable[0]] }];
  for (let innermost = open.at(-1); innermost; innermost = open.at(-1)) {
    const block = innermost.ready.pop();
    if (!block) {
      open.pop();
      if (innermost.loop) favourExit(order[order.length - 1], open[open.length - 1].ready);
      continue;
    }
    order.push(block);
    isPlaced[block.id] = 1;
    if (block.isLoopHeader) open.push({ loop: block.loop, ready: [] });
    for (const successor of leastLikelyFirst(block)) {
      if (!leadsForward(block, successor) || --waitingFor[successor.id] > 0) continue;
      open.findLast(({ loop }) => !loop || loop.contains(successor))?.ready.push(successor);
    }
  }
  for (const block of reachable) if (!isPlaced[block.id]) order.push(block);
  return order;
}

function leastLikelyFirst({ succs, edgeFrequencies }: MachineBlock): MachineBlock[] {
  if (succs.length !== 2) return succs.toReversed();
  return edgeFrequencies[0] >= edgeFrequencies[1] ? [succs[1], succs[0]] : succs;
}

/** Lets a loop's last block fall into its exit, or into that of the header it will be copied from. */
function favourExit(last: MachineBlock, ready: MachineBlock[]): void {
  const { succs } = last.succs.length === 1 ? last.succs[0] : last;
  if (succs.length !== 2) return;
  const index = Math.max(ready.lastIndexOf(succs[0]), ready.lastIndexOf(succs[1]));
  if (index >= 0) ready.push(...ready.splice(index, 1));
}
