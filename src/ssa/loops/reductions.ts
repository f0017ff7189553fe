/**
 * Reductions: a variable into which every iteration folds a value, and that nothing else in the loop
 * reads. Each lane keeps a partial result, and they are combined at the end. That regroups the
 * operations, so it is done only for integers, whose sums, bitwise ops and extrema do not care.
 */
import { isFloat, isInteger, sizeOf } from "../integers.js";
import type { Value } from "../ssa.js";
import { otherOperand } from "../values.js";
import { isBitwise, type Simd } from "./simd.js";
import { isExit, Obstacle, type StraightLoop } from "./straight.js";
import { extremumOf, type Extremum, type Widths } from "./widths.js";

export interface Reduction {
  readonly phi: Value;
  readonly op: Value["op"];
  readonly extremum: Extremum | undefined;
}

/** Throws an Obstacle unless `phi` is a reduction. */
export function reductionOf(loop: StraightLoop, phi: Value): Reduction {
  const name = phi.name ?? "a value";
  const next = loop.successorOf(phi);
  if (isFloat(phi.type) && (next.op === "AddF" || next.op === "MulF")) {
    throw new Obstacle(`reordering the floating-point operations on ${name} could change it`);
  }
  const dependents = new Set([phi]);
  for (const step of loop.steps) {
    if (!isExit(step) && step.args.some((arg) => dependents.has(arg))) dependents.add(step);
  }
  const extremum = extremumOf(next);
  const chain = new Set([phi]);
  const ops = new Set<Value["op"]>();
  const accumulates = (value: Value): boolean => {
    if (chain.has(value)) return true;
    chain.add(value);
    const carried = value.args.filter((arg) => dependents.has(arg));
    if (!dependents.has(value)) return false;
    if (value.op === "CondSelect") {
      return !dependents.has(value.args[0]) && value.args.slice(1).every(accumulates);
    }
    ops.add(value.op === "Sub" && carried[0] === value.args[0] ? "Add" : value.op);
    return carried.length === 1 && accumulates(carried[0]);
  };
  // An extremum's only dependents are the phi, the comparison and the selection.
  const isValid =
    extremum && next.args.includes(phi)
      ? dependents.size === 3
      : accumulates(next) && ops.size === 1 && chain.size === dependents.size;
  const [op = "CondSelect"] = ops;
  const isKnown = op === "Add" || op === "CondSelect" || isBitwise(op);
  // In `a += b; b = a` each variable looks like a sum, but its term is the other's running value.
  const isShared = loop.phis.some((other) => other !== phi && loop.successorOf(other) === next);
  if (!isValid || isShared || !isKnown || !isInteger(phi.type)) {
    throw new Obstacle(`${name} depends on the iteration before`);
  }
  return { phi, op, extremum: op === "CondSelect" ? extremum : undefined };
}

/** The term, if the reduction just adds up what fits a byte, which SumDifferences does in one step. */
export function summedByte(
  loop: StraightLoop,
  widths: Widths,
  { phi }: Reduction,
): Value | undefined {
  const next = loop.successorOf(phi);
  const term = next.op === "Add" ? otherOperand(next, phi) : undefined;
  if (!term) return undefined;
  return widths.fitOf(term).size === 1 && widths.rangeOf(term).min >= 0n ? term : undefined;
}

/** Joins two vectors of partial results, whose lanes have the size of `lane`. */
export function joinPartials(
  simd: Simd,
  { op, extremum }: Reduction,
  lane: Value["type"],
  left: Value,
  right: Value,
): Value {
  if (isBitwise(op)) return simd.bitwise(op, left, right);
  if (!extremum) return simd.op("Add", sizeOf(lane), left, right);
  const { name, isSigned } = extremum;
  const direct = simd.extremum(name, sizeOf(lane), isSigned);
  if (direct) return simd.op(direct, sizeOf(lane), left, right);
  const isGreater = simd.greater(left, right, sizeOf(lane), isSigned);
  return name === "max" ? simd.select(isGreater, left, right) : simd.select(isGreater, right, left);
}
