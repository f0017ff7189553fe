/** Tells `-d=ssa/check_bce` and `explain` what became of bounds checks. */
import type { Value } from "../ssa.js";
import type { Unit } from "../unit.js";
import { isBoundsCheck } from "../values.js";
import { unexplained } from "./explain.js";
import type { CheckFinding } from "./findings.js";

export function reportCheck(unit: Unit, check: Value, outcome: CheckFinding["outcome"]): void {
  const { context, func } = unit;
  // Copies of a check, as in the fallback behind a guard, share their `aux`.
  if (unit.coveredChecks.has(check.aux) || !isBoundsCheck(check) || !func.header.isReported) return;
  if (outcome !== "proved") unit.coveredChecks.add(check.aux);
  if (outcome !== "proved" && unit.reports("check_bce")) {
    context.note(check.pos, `${outcome === "kept" ? "Found" : "Hoisted"} ${check.op}`);
  }
  context.explainCheck?.({
    ...(unit.checkReasons.get(check.aux) ?? unexplained(check)),
    ...(outcome === "proved" && { missing: [], obstacles: [] }),
    func: func.header.displayName,
    position: check.pos,
    check: check.op === "IsInBounds" ? "IsInBounds" : "IsSliceInBounds",
    source: check.aux?.kind === "bounds" ? check.aux.source : undefined,
    loopDepth: unit.loops.depthOf(check.block),
    outcome,
  });
}

export function reportKeptChecks(unit: Unit): boolean {
  if (!unit.context.explainCheck && !unit.reports("check_bce")) return false;
  for (const block of unit.func.blocks) {
    for (const value of block.values) reportCheck(unit, value, "kept");
  }
  return false;
}
