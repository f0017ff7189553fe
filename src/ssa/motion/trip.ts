/**
 * Finds the test that bounds a loop, and computes from it how many iterations there can be at most.
 * A guard needs that, since it stands for every iteration, on any path through the body. A prefix
 * needs the opposite bound, from all the tests of a straight body: see loops/prefix.ts.
 */
import { invariantStepOf, startOf, stepOf, type Step } from "../counters.js";
import type { Emitter } from "../emitter.js";
import { integerType } from "../integers.js";
import type { LoopNest } from "../loop-nest.js";
import { isIntegerTest, orderOf } from "../prove/conditions.js";
import type { Block, Value } from "../ssa.js";
import { addendOf, withoutAddend } from "../values.js";
import type { LoopScan } from "./loop-scan.js";

const largestStep = 1n << 20n;

/** The loop goes on from `test` to `body` only while `tested` has not reached `limit`. */
export interface Trip {
  readonly test: Block;
  readonly body: Block;
  readonly counter: Value;
  /** The counter plus a constant. */
  readonly tested: Value;
  readonly limit: Value;
  /** Whether the limit itself is out. */
  readonly isStrict: boolean;
  readonly unsigned: boolean;
  readonly rises: boolean;
  /** Constants, or an invariant that the guard finds not to be negative. */
  readonly step: Step | Value;
  /**
   * The counter's values are all `start + k*stride`, for k up to `lastIteration`. For a counter
   * that moves unevenly the stride is 1 or -1, and k is then not the number of the iteration.
   */
  readonly stride: bigint;
  readonly isEven: boolean;
}

export function findTrip(loops: LoopNest, scan: LoopScan): Trip | undefined {
  for (const test of scan.loop.blocks) {
    if (test.kind !== "if" || !scan.alwaysRuns(test) || !isIntegerTest(test.controls[0])) continue;
    const inside = test.succs.filter((next) => scan.contains(next));
    const trip =
      inside.length === 1 &&
      loops.loopOf(test) === scan.loop &&
      tripOf(loops, scan, test, inside[0]);
    if (trip) return trip;
  }
  return undefined;
}

function tripOf(loops: LoopNest, scan: LoopScan, test: Block, body: Block): Trip | undefined {
  const [condition] = test.controls;
  const truth = test.succs[0] === body;
  const isEquality = condition.op === "Eq" || condition.op === "Neq";
  if (isEquality && (condition.op === "Eq") === truth) return undefined;
  // A loop that runs until `i == n` is guarded as if it ran while `i < n`, or while `i > n`.
  const order = orderOf(condition, truth);
  const isStrict = isEquality || order.isStrict;
  for (const [tested, limit] of [condition.args, condition.args.toReversed()]) {
    const counter = withoutAddend(tested);
    if (counter.op !== "Phi" || counter.block !== scan.loop.header || scan.contains(limit.block))
      continue;
    const step = stepOf(loops, counter) ?? invariantStepOf(loops, counter);
    if (!step) continue;
    const { low, high } = "op" in step ? { low: 0n, high: 1n } : step;
    const rises = low >= 0n;
    const isEven = low === high;
    const stride = isEven ? low : rises ? 1n : -1n;
    if (stride === 0n || (!rises && high > 0n) || high > largestStep || low < -largestStep)
      continue;
    if (isEquality ? !isEven || stride * stride !== 1n : rises !== (order.left === tested))
      continue;
    if (high - low > integerType(counter.type).max >> 1n) continue;
    return {
      test,
      body,
      counter,
      tested,
      limit,
      isStrict,
      unsigned: order.unsigned,
      rises,
      step,
      stride,
      isEven,
    };
  }
  return undefined;
}

/**
 * Requires that the loop passes its test at least once and that the counter cannot wrap before it
 * fails it. Returns the greatest k, as an unsigned i64, for which the counter can pass.
 */
export function lastIteration(to: Emitter, trip: Trip, require: (condition: Value) => void): Value {
  const { counter, tested, limit, isStrict, unsigned, rises, step, stride } = trip;
  const start = startOf(to.unit.loops, counter) ?? counter;
  const first = to.binary("Add", start, addendOf(tested));
  const [lower, upper] = rises ? [first, limit] : [limit, first];
  const atMost = unsigned ? "LeqU" : "Leq";
  require(to.compare(isStrict ? (unsigned ? "LessU" : "Less") : atMost, lower, upper));

  const { min, max, unsignedMax } = integerType(counter.type);
  if ("op" in step) require(to.compare("LeqU", step, max >> 1n));
  const longest = "op" in step ? max >> 1n : rises ? step.high : -step.low;
  const overshoot = longest - (isStrict ? 1n : 0n);
  if (overshoot > 0n && rises) {
    require(to.compare(atMost, limit, (unsigned ? unsignedMax : max) - overshoot));
  } else if (overshoot > 0n) {
    require(to.compare(atMost, to.constant(limit.type, (unsigned ? 0n : min) + overshoot), limit));
  }
  const distance = to.binary("Add", to.binary("Sub", upper, lower), isStrict ? -1n : 0n);
  return to.binary("DivU", to.convert("ZeroExt", "i64", distance), rises ? stride : -stride);
}
