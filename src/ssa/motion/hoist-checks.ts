/**
 * Hoists bounds checks out of loops. A check whose index and limit are invariant, or change by a
 * fixed amount in each iteration, is replaced by guards before the loop that try its first and last
 * values. When a guard fails, a cold copy of the original loop runs, so every write before the
 * panic, its message and its line stay exact.
 *
 * Sound because the guards also rule out wrapping, and a linear function that is in bounds at both
 * ends is in bounds between them. A guard may load from memory only what the first iteration is
 * certain to load, and the loop cannot change.
 */
import { Duplicator } from "../duplicate.js";
import type { Loop } from "../loop-nest.js";
import { Aliases } from "../memory/aliases.js";
import { cleanUp } from "../passes/cleanup.js";
import { removeCheck } from "../prove/claims.js";
import { reportCheck } from "../prove/report.js";
import type { Unit } from "../unit.js";
import { isBoundsCheck } from "../values.js";
import { Guards } from "./guards.js";
import { Plan } from "./hoist-plan.js";
import { LoopScan } from "./loop-scan.js";
import { addPreheaders } from "./preheaders.js";

const largestLoop = 500;
/** A function may grow by this many values, plus half its size. */
const freeGrowth = 1500;

export function hoistChecks(unit: Unit): boolean {
  const isCandidate = (loop: Loop): boolean =>
    loop.children.length === 0 &&
    !loop.header.isCold &&
    loop.blocks.some((block) => block.values.some(isBoundsCheck));
  if (!unit.loops.loops.some(isCandidate)) return false;
  const hasAddedBlocks = addPreheaders(unit);
  const aliases = new Aliases(unit);
  let budget =
    freeGrowth + unit.func.blocks.reduce((sum, { values }) => sum + values.length, 0) / 2;
  const plans = unit.loops.loops
    .filter(isCandidate)
    .toSorted((first, second) => second.depth - first.depth)
    .map((loop) => new LoopScan(unit, loop, aliases))
    .filter((scan) => scan.size <= largestLoop)
    .map((scan) => new Plan(unit, scan))
    .filter((plan) => plan.checks.some(isBoundsCheck) && (budget -= plan.scan.size) >= 0);
  if (plans.length === 0) {
    // Empty preheaders are no reason to prove and simplify again.
    if (hasAddedBlocks) cleanUp(unit);
    return false;
  }

  const fallbacks = plans.map((plan) => new Guards(unit, plan).emitAll());
  const duplicator = new Duplicator(unit);
  plans.forEach(({ scan, checks }, index) => {
    const copy = duplicator.copy(scan.loop.blocks, [fallbacks[index]]);
    for (const block of copy.blocks) block.isCold = true;
    for (const check of checks) reportCheck(unit, check, "hoisted");
    for (const check of checks) removeCheck(unit, check, "hoisted");
  });
  duplicator.repair();
  return true;
}
