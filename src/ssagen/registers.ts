/**
 * Mutable scalars, turned into SSA values once the whole graph exists. A read that its block has
 * not written gives a placeholder. Phis then go on the iterated dominance frontier of the writes
 * (Cytron and others, 1991), and those that no instruction needs are dropped.
 *
 * The search of ssa/variable.ts, which the passes use, would not do here. It makes a phi at every
 * join between a read and its writes, so for all of a function's variables its time and memory
 * grow as their number times the number of blocks.
 */
import { table } from "../support/arrays.js";
import { removeUnreachableBlocks } from "../ssa/cfg.js";
import { DominatorTree } from "../ssa/dominators.js";
import type { Block, Func, ScalarType, Value } from "../ssa/ssa.js";

export interface Register {
  readonly type: ScalarType;
  readonly name: string | undefined;
  readonly writers: Block[];
  /** Some block reads it before writing it. */
  crossesBlocks: boolean;
  /** During the walk of the dominator tree, the values that it has had on the way down. */
  readonly reaching: Value[];
}

interface BlockState {
  /** The latest value of each register that the block has read or written. */
  readonly latest: Map<Register, Value>;
  readonly placeholders: [Register, Value][];
  readonly phis: [Register, Value][];
}

export function newRegister(type: ScalarType, name?: string): Register {
  return { type, name, writers: [], crossesBlocks: false, reaching: [] };
}

export class Registers {
  private readonly states: BlockState[] = [];
  private readonly crossing: Register[] = [];

  constructor(
    private readonly func: Func,
    private readonly undefinedValue: (type: ScalarType) => Value,
  ) {}

  write(block: Block, register: Register, value: Value): void {
    if (register.writers.at(-1) !== block) register.writers.push(block);
    if (value.op !== "Const") value.name ??= register.name;
    this.stateOf(block).latest.set(register, value);
  }

  read(block: Block, register: Register): Value {
    const state = this.stateOf(block);
    let value = state.latest.get(register);
    if (value) return value;
    value = this.func.newValue(block, "Copy", register.type, [], block.pos);
    state.latest.set(register, value);
    state.placeholders.push([register, value]);
    if (!register.crossesBlocks) this.crossing.push(register);
    register.crossesBlocks = true;
    return value;
  }

  resolve(): void {
    removeUnreachableBlocks(this.func);
    const tree = new DominatorTree(this.func);
    this.placePhis(tree);
    this.rename(tree);
    this.keepNeededPhis();
  }

  private stateOf(block: Block): BlockState {
    return (this.states[block.id] ??= { latest: new Map(), placeholders: [], phis: [] });
  }

  private placePhis(tree: DominatorTree): void {
    const frontiers = dominanceFrontiers(this.func, tree);
    const lastPlaced = table<Register>(this.func.blockCount);
    for (const register of this.crossing) {
      // A variable's declaration dominates its uses, so one write needs no phi.
      if (register.writers.length < 2) continue;
      const work = register.writers;
      for (let writer = work.pop(); writer; writer = work.pop()) {
        for (const join of frontiers[writer.id] ?? []) {
          if (lastPlaced[join.id] === register) continue;
          lastPlaced[join.id] = register;
          const inputs = table(join.preds.length) as Value[];
          const phi = this.func.newValue(join, "Phi", register.type, inputs, join.pos);
          phi.name = register.name;
          this.stateOf(join).phis.push([register, phi]);
          work.push(join);
        }
      }
    }
  }

  private rename(tree: DominatorTree): void {
    const current = (register: Register): Value =>
      register.reaching.at(-1) ?? this.undefinedValue(register.type);
    const predecessorIndex = indexPredecessors(this.func);
    const children = table<Block[]>(this.func.blockCount);
    for (const block of tree.order.slice(1))
      (children[tree.parentOf(block)?.id ?? 0] ??= []).push(block);
    const work: (Block | Register[])[] = [this.func.entry];
    for (let next = work.pop(); next; next = work.pop()) {
      if (Array.isArray(next)) {
        for (const register of next) register.reaching.pop();
        continue;
      }
      const { latest, placeholders, phis } = this.stateOf(next);
      const changed: Register[] = [];
      const define = ([register, value]: [Register, Value]): void => {
        if (!register.crossesBlocks) return;
        register.reaching.push(original(value));
        changed.push(register);
      };
      phis.forEach(define);
      for (const [register, placeholder] of placeholders) placeholder.args = [current(register)];
      for (const entry of latest) define(entry);
      for (const [successor, index] of predecessorIndex[next.id] ?? []) {
        for (const [register, phi] of this.stateOf(successor).phis) {
          phi.args[index] = current(register);
        }
      }
      work.push(changed);
      for (const child of children[next.id] ?? []) work.push(child);
    }
  }

  private keepNeededPhis(): void {
    const isNeeded = new Uint8Array(this.func.valueCount);
    const work: Value[][] = [];
    for (const block of this.func.blocks) {
      work.push(block.controls);
      for (const value of block.values) work.push(value.args);
    }
    for (let operands = work.pop(); operands; operands = work.pop()) {
      for (let at = 0; at < operands.length; at++) {
        const value = (operands[at] = original(operands[at]));
        if (value.op === "Phi" && !isNeeded[value.id]) work.push(value.args);
        isNeeded[value.id] = 1;
      }
    }
    for (const block of this.func.blocks) {
      const phis = this.stateOf(block).phis.flatMap(([, phi]) => (isNeeded[phi.id] ? phi : []));
      if (phis.length > 0) block.values = phis.concat(block.values);
    }
  }
}

/** The builder makes no other copies than placeholders. */
function original(value: Value): Value {
  return value.op === "Copy" ? value.args[0] : value;
}

function dominanceFrontiers(func: Func, tree: DominatorTree): (Block[] | undefined)[] {
  const frontiers = table<Block[]>(func.blockCount);
  for (const join of func.blocks) {
    if (join.preds.length < 2) continue;
    for (const predecessor of join.preds) {
      let block: Block | undefined = predecessor;
      for (; block && block !== tree.parentOf(join); block = tree.parentOf(block)) {
        const frontier = (frontiers[block.id] ??= []);
        if (frontier.at(-1) === join) break;
        frontier.push(join);
      }
    }
  }
  return frontiers;
}

/** For each block, the joins that it leads to and its place among their predecessors. */
function indexPredecessors(func: Func): ([Block, number][] | undefined)[] {
  const edges: ([Block, number][] | undefined)[] = [];
  for (const join of func.blocks) {
    if (join.preds.length < 2) continue;
    join.preds.forEach((predecessor, index) => (edges[predecessor.id] ??= []).push([join, index]));
  }
  return edges;
}
