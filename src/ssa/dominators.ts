/** The dominator tree, by the semi-NCA algorithm of Georgiadis, without recursion. */
import { table } from "../support/arrays.js";
import { reversePostorder } from "./cfg.js";
import type { Block, Func } from "./ssa.js";

/** A snapshot: it knows nothing of later edits, or of blocks that were unreachable. */
export class DominatorTree {
  /** The reachable blocks in reverse postorder. */
  readonly order: readonly Block[];
  /** Each block comes right before those that it dominates. Siblings keep reverse postorder. */
  readonly preorder: readonly Block[];
  private readonly parents: (Block | undefined)[];
  private readonly depths: Int32Array;
  /** A block dominates the `sizes` blocks of `preorder` from its `starts` on. */
  private readonly starts: Int32Array;
  private readonly sizes: Int32Array;

  constructor(func: Func) {
    const order = reversePostorder(func);
    const parents = immediateDominators(func);
    const depths = new Int32Array(func.blockCount);
    const starts = new Int32Array(func.blockCount);
    const sizes = new Int32Array(func.blockCount);
    for (let index = order.length - 1; index >= 0; index--) {
      const { id } = order[index];
      const parent = parents[id];
      sizes[id]++;
      if (parent) sizes[parent.id] += sizes[id];
    }
    const preorder = order.slice();
    const nextStart = new Int32Array(func.blockCount);
    for (const block of order) {
      const parent = parents[block.id];
      if (parent) {
        depths[block.id] = depths[parent.id] + 1;
        starts[block.id] = nextStart[parent.id];
        nextStart[parent.id] += sizes[block.id];
      }
      nextStart[block.id] = starts[block.id] + 1;
      preorder[starts[block.id]] = block;
    }
    this.order = order;
    this.preorder = preorder;
    this.parents = parents;
    this.depths = depths;
    this.starts = starts;
    this.sizes = sizes;
  }

  /** The immediate dominator; the entry has none. */
  parentOf(block: Block): Block | undefined {
    return this.parents[block.id];
  }

  /** Its place in `preorder`. */
  indexOf(block: Block): number {
    return this.starts[block.id];
  }

  depthOf(block: Block): number {
    return this.depths[block.id];
  }

  /** Every block dominates itself. */
  dominates(above: Block, below: Block): boolean {
    const distance = this.starts[below.id] - this.starts[above.id];
    return distance >= 0 && distance < this.sizes[above.id];
  }

  /** The one predecessor from which `block` is entered, if all others are its own back edges. */
  soleEntranceOf(block: Block): Block | undefined {
    let entrance: Block | undefined;
    for (const predecessor of block.preds) {
      if (this.dominates(block, predecessor)) continue;
      if (entrance) return undefined;
      entrance = predecessor;
    }
    return entrance;
  }

  /** The deepest block that dominates both. */
  commonDominator(first: Block, second: Block): Block {
    let block = this.depths[first.id] < this.depths[second.id] ? first : second;
    const other = block === first ? second : first;
    while (!this.dominates(block, other)) block = this.parents[block.id] ?? other;
    return block;
  }
}

interface SpanningTree {
  /** In depth-first preorder. The other arrays hold indices into this one. */
  readonly blocks: Block[];
  readonly parents: number[];
  /** By block id; -1 for an unreachable block. */
  readonly numbers: Int32Array;
}

function spanningTree(func: Func): SpanningTree {
  const numbers = new Int32Array(func.blockCount).fill(-1);
  const blocks: Block[] = [];
  const parents: number[] = [];
  const pending = [func.entry];
  const reachedFrom = [0];
  for (let block = pending.pop(); block; block = pending.pop()) {
    const parent = reachedFrom.pop() ?? 0;
    if (numbers[block.id] >= 0) continue;
    numbers[block.id] = blocks.length;
    for (const successor of block.succs) {
      pending.push(successor);
      reachedFrom.push(blocks.length);
    }
    blocks.push(block);
    parents.push(parent);
  }
  return { blocks, parents, numbers };
}

function immediateDominators(func: Func): (Block | undefined)[] {
  const { blocks, parents, numbers } = spanningTree(func);
  const ancestors = parents.slice();
  const semis = blocks.map((_, number) => number);
  const lowest = semis.slice();
  const path: number[] = [];

  /** The least semidominator on the tree path from `start` up through the nodes above `limit`. */
  function evaluate(start: number, limit: number): number {
    for (let node = start; ancestors[node] > limit; node = ancestors[node]) path.push(node);
    for (let node = path.pop(); node !== undefined; node = path.pop()) {
      lowest[node] = Math.min(lowest[node], lowest[ancestors[node]]);
      ancestors[node] = ancestors[ancestors[node]];
    }
    return lowest[start];
  }

  for (let node = blocks.length - 1; node > 0; node--) {
    for (const predecessor of blocks[node].preds) {
      const from = numbers[predecessor.id];
      if (from >= 0) semis[node] = Math.min(semis[node], evaluate(from, node));
    }
    lowest[node] = semis[node];
  }
  const result = table<Block>(func.blockCount);
  for (let node = 1; node < blocks.length; node++) {
    while (parents[node] > semis[node]) parents[node] = parents[parents[node]];
    result[blocks[node].id] = blocks[parents[node]];
  }
  return result;
}
