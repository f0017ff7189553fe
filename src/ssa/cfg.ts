/** Orders of blocks, and edits of the control-flow graph that keep phis in step with edges. */
import type { Block, Func, Value } from "./ssa.js";

/** The reachable blocks, each after all its successors other than those along back edges. */
export function postorder(func: Func): Block[] {
  const order: Block[] = [];
  const isSeen = new Uint8Array(func.blockCount);
  const path = [func.entry];
  // Successors are taken last to first, so that the reverse order lists them first to last.
  const remaining = [func.entry.succs.length];
  isSeen[func.entry.id] = 1;
  while (path.length > 0) {
    const top = path.length - 1;
    if (remaining[top] === 0) {
      order.push(path[top]);
      path.pop();
      remaining.pop();
      continue;
    }
    const next = path[top].succs[--remaining[top]];
    if (isSeen[next.id]) continue;
    isSeen[next.id] = 1;
    path.push(next);
    remaining.push(next.succs.length);
  }
  return order;
}

/** The reachable blocks, each after its dominators. */
export function reversePostorder(func: Func): Block[] {
  return postorder(func).reverse();
}

export function phiCount(block: Block): number {
  let count = 0;
  while (count < block.values.length && block.values[count].op === "Phi") count++;
  return count;
}

/** Steps over the Copies that replaced phis. */
export function phisOf(block: Block): Value[] {
  const phis: Value[] = [];
  for (const value of block.values) {
    if (value.op === "Phi") phis.push(value);
    else if (value.op !== "Copy") break;
  }
  return phis;
}

/** Drops `from` from the predecessors and phis of `to`. The caller mends `from`'s own ending. */
export function removePredecessor(to: Block, from: Block): void {
  const index = to.preds.lastIndexOf(from);
  to.preds.splice(index, 1);
  for (const phi of phisOf(to)) phi.args.splice(index, 1);
}

/** Where an `if` or `switch` goes when its control is `value`. */
export function successorFor(block: Block, value: bigint): Block {
  if (block.kind === "if") return block.succs[value === 0n ? 1 : 0];
  return block.succs[block.cases?.find((each) => each.value === value)?.successor ?? 0];
}

/** Makes `block` jump to `target`, one of its successors, and cuts its other edges. */
export function keepOnlySuccessor(block: Block, target: Block): void {
  for (const successor of block.succs) {
    if (successor !== target) removePredecessor(successor, block);
  }
  block.kind = "plain";
  block.succs = [target];
  block.controls = [];
  block.cases = undefined;
}

/** Puts a new, empty block on the edge. Its place among both ends' edges is that of the old edge. */
export function splitEdge(func: Func, from: Block, to: Block): Block {
  const middle = func.newBlock(from.pos);
  middle.kind = "plain";
  middle.isCold = from.isCold || to.isCold;
  middle.preds.push(from);
  middle.succs.push(to);
  from.succs[from.succs.indexOf(to)] = middle;
  to.preds[to.preds.indexOf(from)] = middle;
  return middle;
}

/** Splits each edge from a block with several successors to one with several predecessors. */
export function splitCriticalEdges(func: Func): void {
  for (const block of func.blocks.slice()) {
    if (block.preds.length < 2) continue;
    for (const predecessor of block.preds) {
      if (predecessor.succs.length > 1) splitEdge(func, predecessor, block);
    }
  }
}

/** Gives `to` the ending and the successors of `from`, which is left without any. */
export function moveEnding(from: Block, to: Block): void {
  to.kind = from.kind;
  to.pos = from.pos;
  to.controls = from.controls;
  to.cases = from.cases;
  to.succs = from.succs;
  for (const successor of to.succs) successor.preds[successor.preds.indexOf(from)] = to;
  from.kind = "plain";
  from.controls = [];
  from.cases = undefined;
  from.succs = [];
}

/** Moves the values from `index` on, and the ending, to a new block that `block` jumps to. */
export function splitBlock(func: Func, block: Block, index: number): Block {
  const rest = func.newBlock(block.pos);
  rest.isCold = block.isCold;
  rest.values = block.values.splice(index);
  for (const value of rest.values) value.block = rest;
  moveEnding(block, rest);
  block.addSuccessor(rest);
  return rest;
}

/** Drops the blocks that the entry cannot reach, and lists the others in reverse postorder. */
export function removeUnreachableBlocks(func: Func): void {
  const reachable = reversePostorder(func);
  if (reachable.length < func.blocks.length) {
    const isReachable = new Uint8Array(func.blockCount);
    for (const block of reachable) isReachable[block.id] = 1;
    for (const block of reachable) {
      if (block.preds.every((predecessor) => isReachable[predecessor.id])) continue;
      for (const phi of phisOf(block)) {
        phi.args = phi.args.filter((_, index) => isReachable[block.preds[index].id]);
      }
      block.preds = block.preds.filter((predecessor) => isReachable[predecessor.id]);
    }
  }
  func.blocks = reachable;
}
