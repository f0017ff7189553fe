/**
 * Corrects guessed frequencies by a profile's samples. Those are few and belong to lines, not to
 * branches, so they are evidence beside the guess: each line's samples are shared among its
 * instructions by how often these are thought to run, and a way out of a branch gains or loses as the
 * blocks that only it leads to have more or fewer samples than the guess would give them.
 */
import type { DominatorTree } from "../ssa/dominators.js";
import type { Block, Func } from "../ssa/ssa.js";
import type { Heat, Tally } from "../support/heat.js";
import type { Position } from "../support/position.js";

/** How many samples the guess is worth. */
const PRIOR = 0.5;
/** The instructions that a call is taken to run nearby. */
const CALL_SIZE = 15;

interface Share {
  readonly block: number;
  readonly size: number;
}

/** The samples of one line, and the instructions that may have caused them. */
interface Line {
  readonly count: number;
  readonly shares: Share[];
}

export class BlockSamples {
  private readonly lines: Line[] = [];
  /** Like everything here, by a block's place in `dominators.order`. */
  private readonly sizes: Float64Array;
  private readonly places: Int32Array;

  /** Undefined for a function without samples. */
  static of(func: Func, dominators: DominatorTree): BlockSamples | undefined {
    const { heat, displayName } = func.header;
    const samples = heat?.wasSeen(displayName) && new BlockSamples(func, heat, dominators);
    return samples && samples.lines.length > 0 ? samples : undefined;
  }

  private constructor(
    func: Func,
    heat: Heat,
    private readonly dominators: DominatorTree,
  ) {
    this.sizes = new Float64Array(dominators.order.length);
    this.places = new Int32Array(func.blockCount);
    const lines = { own: new Map<Tally, Line>(), below: new Map<Tally, Line>() };
    const add = (kind: keyof Tally, pos: Position, share: Share): void => {
      this.sizes[share.block] += share.size;
      const tally = heat.tallyAt(func.header.displayName, pos);
      if (!tally?.[kind] || lines[kind].get(tally)?.shares.push(share)) return;
      lines[kind].set(tally, { count: tally[kind], shares: [share] });
    };
    dominators.order.forEach(({ id, values, kind, pos }, block) => {
      this.places[id] = block;
      for (const value of values) {
        if (value.args.length > 0 && value.op !== "Phi") add("own", value.pos, { block, size: 1 });
        if (value.op === "Call") add("below", value.pos, { block, size: CALL_SIZE });
      }
      if (kind !== "plain") add("own", pos, { block, size: 1 });
    });
    this.lines = [...lines.own.values(), ...lines.below.values()];
  }

  /** Given how often each block is thought to run, the factors for the ways into them. */
  corrections(frequencyOf: (block: number) => number): Float64Array {
    const found = new Float64Array(this.sizes.length);
    let total = 0;
    for (const { count, shares } of this.lines) {
      const workOf = ({ block, size }: Share): number => size * frequencyOf(block);
      const work = shares.reduce((sum, share) => sum + workOf(share), 0);
      for (const share of shares) found[share.block] += (count * workOf(share)) / work;
      total += count;
    }
    const work = this.sizes.map((size, block) => size * frequencyOf(block));
    const { order } = this.dominators;
    const parentOf = (block: Block): number =>
      this.places[this.dominators.parentOf(block)?.id ?? 0];
    for (let block = order.length - 1; block > 0; block--) {
      found[parentOf(order[block])] += found[block];
      work[parentOf(order[block])] += work[block];
    }
    // The rate comes from around the branch, since the guesses of loops further out may be far off.
    return work.map((own, block) => {
      if (order[block].preds.length !== 1 || total === 0) return 1;
      const parent = parentOf(order[block]);
      const expected = work[parent] > 0 ? (found[parent] * own) / work[parent] : 0;
      return (found[block] + PRIOR) / (expected + PRIOR);
    });
  }
}
