/** Natural loops and their nesting. A cycle with several entries is no loop here. */
import { table } from "../support/arrays.js";
import type { DominatorTree } from "./dominators.js";
import type { Block, Func } from "./ssa.js";

export class Loop {
  parent: Loop | undefined = undefined;
  readonly children: Loop[] = [];
  /** 1 for an outermost loop. */
  depth = 1;
  /** In reverse postorder, with the blocks of inner loops. The header is first. */
  readonly blocks: Block[] = [];

  /** `latches` are the blocks that jump back to the header. */
  constructor(
    readonly header: Block,
    readonly latches: readonly Block[],
  ) {}
}

/** A snapshot, in which later blocks belong to no loop. */
export class LoopNest {
  /** Inner loops come before the loops around them. */
  readonly loops: Loop[] = [];
  private readonly innermost: (Loop | undefined)[];

  constructor(func: Func, dominators: DominatorTree) {
    this.innermost = table<Loop>(func.blockCount);
    const { order } = dominators;
    for (let index = order.length - 1; index >= 0; index--) {
      const header = order[index];
      if (header.preds.length < 2) continue;
      const latches = header.preds.filter((block) => dominators.dominates(header, block));
      if (latches.length > 0) this.discover(new Loop(header, latches));
    }
    for (const loop of this.loops.toReversed()) loop.depth = (loop.parent?.depth ?? 0) + 1;
    for (const block of order) {
      for (let loop = this.loopOf(block); loop; loop = loop.parent) loop.blocks.push(block);
    }
  }

  /** The innermost loop around `block`. */
  loopOf(block: Block): Loop | undefined {
    return this.innermost[block.id];
  }

  depthOf(block: Block): number {
    return this.innermost[block.id]?.depth ?? 0;
  }

  contains(loop: Loop, block: Block): boolean {
    let around = this.innermost[block.id];
    while (around && around.depth > loop.depth) around = around.parent;
    return around === loop;
  }

  /** Walks back from the latches to the header, stepping over the inner loops found before. */
  private discover(loop: Loop): void {
    this.loops.push(loop);
    this.innermost[loop.header.id] = loop;
    const pending = loop.latches.slice();
    for (let block = pending.pop(); block; block = pending.pop()) {
      let inner = this.innermost[block.id];
      while (inner?.parent) inner = inner.parent;
      if (inner === loop) continue;
      if (inner) {
        inner.parent = loop;
        loop.children.push(inner);
      } else {
        this.innermost[block.id] = loop;
      }
      for (const predecessor of (inner?.header ?? block).preds) pending.push(predecessor);
    }
  }
}
