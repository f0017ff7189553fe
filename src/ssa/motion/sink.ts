/**
 * Moves a value down into the one arm of a branch that uses it, so that other paths, the hot one
 * above all, do not pay for it. It never moves into a loop, and a load never moves past a write.
 */
import { table } from "../../support/arrays.js";
import { phiCount } from "../cfg.js";
import { writesMemory } from "../memory/aliases.js";
import type { Block, Value } from "../ssa.js";
import type { Unit } from "../unit.js";
import { isLeaf, isMovable } from "../values.js";

const longestDescent = 12;

export function sinkValues(unit: Unit): boolean {
  const { func } = unit;
  if (func.blocks.length === 1) return false;
  const { dominators } = unit;
  /** By value: the deepest block that dominates all its uses. */
  const neededIn = table<Block>(func.valueCount);
  const arrivals = new Map<Block, Value[]>();
  const writes = new Uint8Array(func.blockCount);
  function need(value: Value, block: Block): void {
    const other = neededIn[value.id];
    if (other === block || other === value.block || isLeaf(value)) return;
    neededIn[value.id] = other ? dominators.commonDominator(other, block) : block;
  }
  for (const block of func.blocks) {
    for (const control of block.controls) need(control, block);
    for (const value of block.values) {
      if (value.op !== "Phi") break;
      value.args.forEach((arg, edge) => need(arg, block.preds[edge]));
    }
  }
  for (const block of dominators.order.toReversed()) {
    for (let index = block.values.length - 1; index >= 0; index--) {
      const value = block.values[index];
      if (value.op === "Phi") break;
      const goal = neededIn[value.id];
      if (goal && goal !== block && (value.op === "Load" ? !writes[block.id] : isMovable(value))) {
        value.block = destination(unit, value, goal, writes);
      }
      if (value.block !== block)
        arrivals.set(value.block, [value, ...(arrivals.get(value.block) ?? [])]);
      if (writesMemory(value)) writes[block.id] = 1;
      for (const arg of value.args) need(arg, value.block);
    }
  }
  if (arrivals.size === 0) return false;
  for (const block of func.blocks) {
    const rest = block.values.splice(phiCount(block)).filter((value) => value.block === block);
    block.values = block.values.concat(arrivals.get(block) ?? [], rest);
  }
  return false;
}

/** The last block on the way to `goal` that a branch makes rarer than the one before it. */
function destination(
  { dominators, loops }: Unit,
  value: Value,
  goal: Block,
  writes: Uint8Array,
): Block {
  let best = value.block;
  let block = best;
  for (let step = 0; step < longestDescent && block !== goal; step++) {
    if (block.succs.length > longestDescent) break;
    const next = block.succs.find(
      (each) => each.preds.length === 1 && dominators.dominates(each, goal),
    );
    if (!next) break;
    const isRarer = next.isCold || block.succs.some((other) => other !== next && !other.isCold);
    // The body of a loop is hardly rarer than its test.
    const staysInLoop = loops.loopOf(next) === loops.loopOf(block);
    const othersLeave = block.succs.every(
      (other) => other === next || loops.depthOf(other) < loops.depthOf(block),
    );
    if (isRarer && !(staysInLoop && othersLeave && !next.isCold)) best = next;
    if (value.op === "Load" && writes[next.id]) break;
    block = next;
  }
  return best;
}
