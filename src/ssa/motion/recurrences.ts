/**
 * Carries an element from the iteration that stores it to the next, which loads it, as in
 * `row[j] = f(row[j-1])`. The load becomes a phi, and a trip through memory leaves the loop's
 * critical path.
 *
 * Sound because every iteration that goes round makes the store, and nothing else in the loop can
 * write either element. The first iteration's load moves in front of the loop, so it must be
 * certain to run.
 */
import { evenStepOf, startOf } from "../counters.js";
import { Emitter } from "../emitter.js";
import type { Aliases } from "../memory/aliases.js";
import { isSameLocation } from "../memory/location.js";
import type { Block, Value } from "../ssa.js";
import type { Unit } from "../unit.js";
import { replace } from "../values.js";
import type { LoopScan } from "./loop-scan.js";

/** The store that gives `load` its value in the next iteration. */
export function feedingStore(
  unit: Unit,
  scan: LoopScan,
  aliases: Aliases,
  load: Value,
): Value | undefined {
  const location = aliases.locationOf(load);
  const { base, index, scale, offset } = location;
  if (index?.op !== "Phi" || index.block !== scan.loop.header || scan.contains(base.block))
    return undefined;
  const step = evenStepOf(unit.loops, index);
  if (step === undefined || scan.clobbersOf(location)?.length !== 0) return undefined;
  const ahead = { ...location, offset: offset + Number(step) * scale };
  const [store, ...others] = scan.clobbersOf(ahead) ?? [];
  if (store?.op !== "Store" || others.length > 0 || store.args[1].type !== load.type)
    return undefined;
  return scan.alwaysRuns(store.block) && isSameLocation(aliases.locationOf(store), ahead)
    ? store
    : undefined;
}

export function carryElement(
  unit: Unit,
  aliases: Aliases,
  load: Value,
  store: Value,
  preheader: Block,
): void {
  const { base, index = load, scale, offset } = aliases.locationOf(load);
  const header = index.block;
  const to = new Emitter(unit, preheader, load.pos);
  const bytes = to.binary("Mul", startOf(unit.loops, index) ?? index, BigInt(scale));
  const address = to.emit("AddPtr", "ptr", [base, to.binary("Add", bytes, BigInt(offset))]);
  const first = to.copy(load, [address]);
  const inputs = header.preds.map((from) => (from === preheader ? first : store.args[1]));
  const phi = unit.func.newValue(header, "Phi", load.type, inputs, load.pos);
  replace(load, phi);
  header.values.unshift(phi);
}
