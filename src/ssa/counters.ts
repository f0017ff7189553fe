/** How the phis of a loop's header start and advance. */
import { larger, smaller } from "./integers.js";
import type { LoopNest } from "./loop-nest.js";
import type { Value } from "./ssa.js";
import { addendOf, withoutAddend } from "./values.js";

const mostValuesTraced = 48;

/** The least and the most that one iteration adds. */
export interface Step {
  readonly low: bigint;
  readonly high: bigint;
}

function inputsOf(loops: LoopNest, phi: Value, fromInside: boolean): Value[] {
  const loop = loops.loopOf(phi.block);
  const { preds } = phi.block;
  return phi.args.filter((_, edge) => (!!loop && loops.contains(loop, preds[edge])) === fromInside);
}

/** Undefined if the loop's entrances disagree. */
export function startOf(loops: LoopNest, phi: Value): Value | undefined {
  const starts = inputsOf(loops, phi, false);
  return starts.every((each) => each === starts[0]) ? starts[0] : undefined;
}

export function nextValuesOf(loops: LoopNest, phi: Value): Value[] {
  return inputsOf(loops, phi, true);
}

/** Undefined unless every path around the loop adds a constant, modulo the width. */
export function stepOf(loops: LoopNest, phi: Value): Step | undefined {
  const pending = nextValuesOf(loops, phi).map((value) => ({ value, added: 0n }));
  let step: Step | undefined;
  let budget = mostValuesTraced;
  for (let path = pending.pop(); path; path = pending.pop()) {
    const value = withoutAddend(path.value);
    const added = path.added + addendOf(path.value);
    if (value === phi) {
      step = { low: smaller(step?.low ?? added, added), high: larger(step?.high ?? added, added) };
      continue;
    }
    const isJunction = value.op === "Phi" && value.block !== phi.block;
    if (!isJunction || loops.loopOf(value.block) !== loops.loopOf(phi.block)) return undefined;
    if ((budget -= value.args.length) < 0) return undefined;
    for (const arg of value.args) pending.push({ value: arg, added });
  }
  return step;
}
