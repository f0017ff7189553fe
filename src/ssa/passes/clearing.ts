/**
 * Clears neighbouring fields with wide stores. Sound because only pure values lie between the
 * stores that it joins, so nothing can see the memory half cleared.
 */
import { Emitter } from "../emitter.js";
import { mayOverwritePointer, OVER_POINTERS } from "../memory/barriers.js";
import { areComparable, locationOf } from "../memory/location.js";
import { classOf } from "../ops.js";
import type { Value } from "../ssa.js";
import type { Unit } from "../unit.js";
import { discard, isConstant } from "../values.js";

/** For less, clearing the vector register eats the gain. */
const fewestBytes = 24;
const mostBytes = 128;

interface Run {
  readonly stores: Value[];
  size: number;
}

function storesZero({ op, args }: Value): boolean {
  return op === "Store" && isConstant(args[1], 0n);
}

function findRuns(values: readonly Value[]): Run[] {
  const runs: Run[] = [];
  let run: Run | undefined;
  for (const value of values) {
    if (!storesZero(value)) {
      if (run && classOf(value.op) !== "pure") run = undefined;
      continue;
    }
    const location = locationOf(value);
    const start = run && run.size < mostBytes ? locationOf(run.stores[0]) : undefined;
    const follows = run && start && location.offset === start.offset + run.size;
    if (!run || !follows || !areComparable(start, location))
      runs.push((run = { stores: [], size: 0 }));
    run.stores.push(value);
    run.size += location.size;
  }
  return runs.filter((each) => each.size >= fewestBytes && keepsPointersWhole(each));
}

/** A write barrier reads whole words. */
function keepsPointersWhole({ stores, size }: Run): boolean {
  const pointer = stores.find(mayOverwritePointer);
  if (!pointer) return true;
  return size % 8 === 0 && (locationOf(pointer).offset - locationOf(stores[0]).offset) % 8 === 0;
}

export function joinClearings(unit: Unit): boolean {
  let hasChanged = false;
  for (const block of unit.func.blocks) {
    if (!block.values.some(storesZero)) continue;
    const runs = new Map(findRuns(block.values).map((run) => [run.stores[0], run]));
    if (runs.size === 0) continue;
    for (const value of block.values.splice(0)) {
      block.values.push(value);
      const run = runs.get(value);
      if (!run) continue;
      const size = unit.constant("i64", BigInt(run.size));
      const constant = run.stores.some(mayOverwritePointer) ? OVER_POINTERS : 0n;
      new Emitter(unit, block, value.pos).emit("Zero", "void", [value.args[0], size], constant);
      run.stores.forEach(discard);
    }
    hasChanged = true;
  }
  return hasChanged;
}
