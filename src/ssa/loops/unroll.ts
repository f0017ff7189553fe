/**
 * Unrolling: a prefix (see prefix.ts) whose body is several iterations of a short straight loop,
 * without their counting and their linear checks. All else runs as often as before and in the same
 * order, other checks included, so the loop's effects and panics are the same.
 */
import { classOf } from "../ops.js";
import type { Value } from "../ssa.js";
import type { Unit } from "../unit.js";
import { Prefix, type FoldingEmitter } from "./prefix.js";
import { isExit, Obstacle, type StraightLoop } from "./straight.js";

/** The most operations in the unrolled body, not counting linear ones. */
const MAX_WORK = 32;
const MAX_COPIES = 4;

export function unroll(unit: Unit, loop: StraightLoop): number {
  const steps: Value[] = [];
  for (const step of loop.steps) {
    if (loop.limits.has(step) || loop.isUniformTest(step)) continue;
    if (isExit(step)) throw new Obstacle("it may leave early");
    if (step.op === "Call" || step.op === "Alloc") throw new Obstacle("it makes a call");
    if (classOf(step.op) !== "marker") steps.push(step);
  }
  const work = steps.filter((step) => loop.strideOf(step) === undefined);
  let copies = MAX_COPIES;
  while (copies * work.length > MAX_WORK) copies /= 2;
  if (copies < 2) throw new Obstacle("its body is too long");

  const prefix = new Prefix(unit, loop, copies);
  const whole = prefix.guard.binary("And", prefix.safeCount, BigInt(-copies));
  const counter = loop.phis.find((phi) => phi.type === "i64" && isShortStride(loop.strideOf(phi)));
  if (!counter) throw new Obstacle("it has no counter");
  const last = prefix.after(prefix.guard, counter, whole);
  const [body, end] = [prefix.newBlock(), prefix.newBlock()];
  const phis = loop.phis.map((phi) => body.emit("Phi", phi.type, [loop.initialOf(phi)]));
  const nexts = copyIterations(body, loop, prefix, steps, phis, copies);
  // The edge around the loop is made first.
  phis.forEach((phi, index) => phi.args.unshift(nexts[index]));
  body.pos = loop.header.pos;
  body.branch(body.compare("Neq", nexts[loop.phis.indexOf(counter)], last), body.block, end.block);
  prefix.attach(body.block, end.block, nexts);
  return copies;
}

/** Such a counter could come round to its last value too soon only after 2^56 iterations. */
function isShortStride(stride: bigint | undefined): boolean {
  return stride !== undefined && stride !== 0n && stride >= -256n && stride <= 256n;
}

/** Returns the values of the loop's phis after the copies. */
function copyIterations(
  body: FoldingEmitter,
  loop: StraightLoop,
  prefix: Prefix,
  steps: readonly Value[],
  phis: readonly Value[],
  copies: number,
): Value[] {
  const current = new Map(loop.phis.map((phi, index) => [phi, phis[index]]));
  // A linear value is its first copy plus a constant, which addressing modes absorb.
  const inCopy = (value: Value, copy: number): Value => {
    const stride = loop.strideOf(value);
    if (stride === 0n) return prefix.first(value);
    return body.advance(current.get(value) ?? value, (stride ?? 0n) * BigInt(copy));
  };
  for (let copy = 0; copy < copies; copy++) {
    for (const step of steps) {
      const stride = loop.strideOf(step);
      if (stride === 0n || (stride !== undefined && copy > 0)) continue;
      body.pos = step.pos;
      const args = step.args.map((arg) => inCopy(arg, copy));
      current.set(step, body.copy(step, args));
    }
    const carried = loop.phis.filter((phi) => loop.strideOf(phi) === undefined);
    const nexts = carried.map((phi) => inCopy(loop.successorOf(phi), copy));
    carried.forEach((phi, index) => current.set(phi, nexts[index]));
  }
  return loop.phis.map((phi) => inCopy(phi, copies));
}
