/**
 * Copies a function's control-flow graph to machine blocks, and guesses how often each block and
 * edge runs. The guesses steer spilling and layout, and never affect what the code computes.
 */
import type { DominatorTree } from "../ssa/dominators.js";
import type { Loop, LoopNest } from "../ssa/loop-nest.js";
import type { Block, Func } from "../ssa/ssa.js";
import { table } from "../support/arrays.js";
import { MachineLoop, type MachineBlock, type MachineFunc } from "./machine.js";
import { BlockSamples } from "./samples.js";

const ITERATIONS = 10;
const COLD_WEIGHT = 0.001;
const MAX_FREQUENCY = 1e12;
const MIN_FREQUENCY = 1e-9;
const CORRECTIONS = 3;

/** Returns the machine blocks by the ids of their sources. */
export function copyGraph(
  func: Func,
  dominators: DominatorTree,
  nest: LoopNest,
  target: MachineFunc,
): MachineBlock[] {
  const { order } = dominators;
  const copies = table(func.blockCount) as MachineBlock[];
  for (const block of order) copies[block.id] = target.newBlock(block.pos);
  const loops = new Map<Loop | undefined, MachineLoop>();
  for (const loop of nest.loops.toReversed()) {
    const copy = new MachineLoop(loops.get(loop.parent));
    copy.hasInnerLoop = loop.children.length > 0;
    for (const block of loop.blocks) copy.blocks.push(copies[block.id]);
    loops.set(loop, copy);
  }
  for (const block of order) {
    const copy = copies[block.id];
    copy.preds = block.preds.map(({ id }) => copies[id]);
    copy.succs = block.succs.map(({ id }) => copies[id]);
    copy.loop = loops.get(nest.loopOf(block));
  }
  const { blocks } = target;
  const appeal = Float64Array.from(order, appealOf);
  estimateFrequencies(order, blocks, appeal);
  const samples = BlockSamples.of(func, dominators);
  for (let round = 0; samples && round < CORRECTIONS; round++) {
    const factors = samples.corrections((id) => blocks[id].frequency);
    factors.forEach((factor, id) => (appeal[id] *= factor));
    estimateFrequencies(order, blocks, appeal);
  }
  return copies;
}

/** Programmers tend to put the slow case, a call, under a condition. */
function appealOf({ preds, values }: Block): number {
  return preds.length === 1 && values.some(({ op }) => op === "Call") ? 0.5 : 1;
}

/** `blocks` are the copies of `sources`, so an edge to a lower or equal id leads backwards. */
function estimateFrequencies(
  sources: readonly Block[],
  blocks: readonly MachineBlock[],
  appeal: Float64Array,
): void {
  const isUnlikely = new Uint8Array(blocks.length);
  const exitCounts = new Map<MachineLoop, number>();
  for (const block of blocks.toReversed()) {
    const { isCold, kind } = sources[block.id];
    const isDoomed = kind !== "return" && block.succs.every(({ id }) => isUnlikely[id]);
    isUnlikely[block.id] = Number(isCold || isDoomed);
    block.frequency = 0;
    block.isCold = block.id > 0;
    for (const successor of block.succs) {
      const left = isUnlikely[successor.id] ? undefined : outermostLoopLeft(block, successor);
      if (left) exitCounts.set(left, (exitCounts.get(left) ?? 0) + 1);
    }
  }

  blocks[0].frequency = 1;
  for (const block of blocks) {
    if (block.isLoopHeader) block.frequency = Math.min(block.frequency * ITERATIONS, MAX_FREQUENCY);
    block.frequency = Math.max(block.frequency, MIN_FREQUENCY);
    const hasLikelyWay = block.succs.some(({ id }) => !isUnlikely[id]);
    const isRare = ({ id }: MachineBlock): boolean => hasLikelyWay && isUnlikely[id] === 1;
    let remaining = block.frequency;
    let totalWeight = 0;
    const weights: number[] = [];
    block.edgeFrequencies = block.succs.map((successor, index) => {
      const left = outermostLoopLeft(block, successor);
      if (left && !isRare(successor)) {
        const share = left.blocks[0].frequency / ITERATIONS / (exitCounts.get(left) ?? 1);
        const frequency = Math.min(share, remaining / 3);
        remaining -= frequency;
        weights.push(0);
        return frequency;
      }
      const weight = isRare(successor)
        ? COLD_WEIGHT
        : appeal[successor.id] * branchBias(sources[block.id], index);
      weights.push(weight);
      totalWeight += weight;
      return 0;
    });
    if (!block.succs.some((successor, index) => weights[index] > 0 && !isRare(successor))) {
      totalWeight += 1;
    }
    block.succs.forEach((successor, index) => {
      block.edgeFrequencies[index] += (remaining * weights[index]) / totalWeight;
      if (successor.id <= block.id) return;
      successor.frequency += block.edgeFrequencies[index];
      if (!block.isCold && !isRare(successor)) successor.isCold = false;
    });
  }
}

function outermostLoopLeft(from: MachineBlock, to: MachineBlock): MachineLoop | undefined {
  let left: MachineLoop | undefined;
  for (let loop = from.loop; loop && !loop.contains(to); loop = loop.parent) left = loop;
  return left;
}

/** Two integers are more often different than equal. */
function branchBias(block: Block, successor: number): number {
  if (block.kind !== "if") return 1;
  const { op, args } = block.controls[0];
  if (op !== (successor === 0 ? "Eq" : "Neq")) return 1;
  return args[0].type === "ptr" || args[0].type === "bool" ? 1 : 0.7;
}
