/**
 * Which values are live at the start of each block, and how far away each one's next use is.
 *
 * The sets are exact. The distances only rank candidates for eviction: they count instructions,
 * with large surcharges for passing a call, leaving a loop and entering a cold block.
 */
import { table } from "../../support/arrays.js";
import { DEAD, type Instr, type MachineBlock, type MachineFunc, type Virtual } from "../machine.js";

export const CALL_DISTANCE = 1000;
const LOOP_EXIT_DISTANCE = 100_000;
const COLD_DISTANCE = 1_000_000;
const FAR = 100_000_000;

export function lengthOf({ form }: Instr): number {
  return form.kind === "call" ? CALL_DISTANCE : 1;
}

export class Liveness {
  /** By block id, in the order of their ids, without the block's own phis. */
  readonly liveIn: Virtual[][];
  /** Parallel to `liveIn`. */
  readonly distances: number[][];
  /** By block id: the block's place among the predecessors of each of its successors. */
  private readonly edgeNumbers: number[][];

  constructor(private readonly func: MachineFunc) {
    this.liveIn = func.blocks.map(() => []);
    this.edgeNumbers = numberEdges(func);
    if (func.blocks.length > 1) this.findLiveSets();
    this.distances = this.liveIn.map((values) => values.map(() => FAR));
    const passes = func.blocks.some(({ id, succs }) => succs.some((to) => to.id <= id)) ? 2 : 1;
    for (const { phis } of func.blocks) for (const { result } of phis) result.next = FAR;
    for (let pass = 0; pass < passes; pass++) {
      for (let id = func.blocks.length - 1; id >= 0; id--) this.measure(func.blocks[id]);
    }
  }

  /** The distance from the start of `block` to the next use of a value, or DEAD. */
  distanceAt(block: MachineBlock, { id }: Virtual): number {
    const values = this.liveIn[block.id];
    let [low, high] = [0, values.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (values[middle].id < id) low = middle + 1;
      else high = middle;
    }
    return low < values.length && values[low].id === id ? this.distances[block.id][low] : DEAD;
  }

  edgeNumber(from: MachineBlock, successorIndex: number): number {
    return this.edgeNumbers[from.id][successorIndex];
  }

  /** Calls `visit` for each value that leaves `block`, once for each edge that needs it. */
  forEachLiveOut(block: MachineBlock, visit: (value: Virtual, distance: number) => void): void {
    block.succs.forEach((successor, index) => {
      const surcharge = edgeDistance(block, index);
      const distances = this.distances[successor.id];
      this.liveIn[successor.id].forEach((value, at) => visit(value, distances[at] + surcharge));
      const edge = this.edgeNumber(block, index);
      for (const { result, inputs } of successor.phis) {
        if (inputs[edge].definedIn) visit(inputs[edge], Math.max(result.next, 0) + surcharge);
      }
    });
  }

  /** Walks up from each value's uses to its definition. */
  private findLiveSets(): void {
    const { blocks, virtuals } = this.func;
    const usedIn = table<MachineBlock[]>(virtuals.length);
    const noteUse = (value: Virtual, block: MachineBlock): void => {
      if (value.definedIn && value.definedIn !== block) (usedIn[value.id] ??= []).push(block);
    };
    for (const block of blocks) {
      for (const { inputs } of block.phis) {
        inputs.forEach((value, edge) => noteUse(value, block.preds[edge]));
      }
      for (const { uses } of block.instrs) for (const use of uses) noteUse(use.virtual, block);
    }
    const lastAdded = new Int32Array(blocks.length).fill(-1);
    for (const value of virtuals) {
      const pending = usedIn[value.id];
      for (let block = pending?.pop(); block; block = pending?.pop()) {
        if (block === value.definedIn || lastAdded[block.id] === value.id) continue;
        lastAdded[block.id] = value.id;
        this.liveIn[block.id].push(value);
        for (const predecessor of block.preds) pending?.push(predecessor);
      }
    }
  }

  /** Sets `next` in the block's operands. It borrows `nextUse`, and leaves that DEAD again. */
  private measure(block: MachineBlock): void {
    const { instrs } = block;
    let position = 0;
    for (const instr of instrs) position += lengthOf(instr);
    this.forEachLiveOut(block, (value, distance) => {
      const total = Math.min(position + distance, FAR);
      if (value.nextUse === DEAD || total < value.nextUse) value.nextUse = total;
    });
    for (let index = instrs.length - 1; index >= 0; index--) {
      const { uses, results } = instrs[index];
      position -= lengthOf(instrs[index]);
      for (const result of results) {
        result.next = result.virtual.nextUse;
        result.virtual.nextUse = DEAD;
      }
      for (const use of uses) use.next = use.virtual.nextUse;
      for (const { virtual } of uses) if (virtual.definedIn) virtual.nextUse = position;
    }
    for (const { result } of block.phis) {
      result.next = result.virtual.nextUse;
      result.virtual.nextUse = DEAD;
    }
    const distances = this.distances[block.id];
    this.liveIn[block.id].forEach((value, at) => {
      distances[at] = value.nextUse;
      value.nextUse = DEAD;
    });
  }
}

function numberEdges({ blocks }: MachineFunc): number[][] {
  const numbers = blocks.map(({ succs }) => succs.map(() => 0));
  for (const block of blocks) {
    // Entry 0 is right already, which spares the many cases of a switch their search.
    for (let edge = 1; edge < block.preds.length; edge++) {
      const from = block.preds[edge];
      numbers[from.id][from.succs.indexOf(block)] = edge;
    }
  }
  return numbers;
}

function edgeDistance(from: MachineBlock, index: number): number {
  if (from.succs.length === 1) return 0;
  const to = from.succs[index];
  const odds = from.frequency / from.edgeFrequencies[index];
  if (from.loop && !from.loop.contains(to)) return to.isCold ? COLD_DISTANCE : LOOP_EXIT_DISTANCE;
  return odds > 500 && to.isCold ? COLD_DISTANCE : Math.min(Math.round(4 * (odds - 1)), 100);
}
