/**
 * Unrolling: a prefix (see prefix.ts) whose body is several iterations of a short straight loop,
 * without their counting and their linear checks. All else runs as often as before and in the same
 * order, other checks included, so the loop's effects and panics are the same.
 *
 * A load of what the previous iteration stored, as in `a[i] = f(a[i-1])`, takes that value from a
 * register instead. That is sound when nothing else in the loop can write there.
 */
import { isFloat, sizeOf } from "../integers.js";
import type { Aliases } from "../memory/aliases.js";
import { areComparable } from "../memory/location.js";
import { classOf } from "../ops.js";
import type { Value } from "../ssa.js";
import type { Unit } from "../unit.js";
import { Prefix, type FoldingEmitter } from "./prefix.js";
import { isExit, Obstacle, type StraightLoop } from "./straight.js";

/** The most operations in the unrolled body, not counting linear ones. */
const MAX_WORK = 32;
/** Each phi that only takes over another's value costs a move, which enough copies make needless. */
const WORK_PER_MOVE = 32;
const MAX_COPIES = 4;
const SLOW_OPS = new Set(["Load", "Mul", "HMul", "HMulU", "Div", "DivU", "Mod", "ModU"]);
/** Below this, the branches of a second loop are likely to cost more than it saves. */
const MIN_ITERATIONS = 16;

export function unroll(unit: Unit, loop: StraightLoop, aliases: Aliases): number {
  const steps: Value[] = [];
  for (const step of loop.remainingSteps()) {
    if (isExit(step)) throw new Obstacle("it may leave early");
    if (step.op === "Call" || step.op === "Alloc") throw new Obstacle("it makes a call");
    steps.push(step);
  }
  const work = steps.filter((step) => loop.strideOf(step) === undefined);
  const moves = loop.phis.filter((phi) => loop.phis.includes(loop.successorOf(phi))).length;
  const budget = MAX_WORK + WORK_PER_MOVE * Math.min(moves, 8);
  let copies = MAX_COPIES;
  while (copies * work.length > budget) copies /= 2;
  const reloads = copies >= 1 ? findReloads(loop, work, aliases) : new Map<Value, Value>();
  if (copies < 2 && reloads.size === 0) throw new Obstacle("its body is too long");

  if (reloads.size === 0 && moves === 0 && loop.phis.some((phi) => setsThePace(loop, phi, work))) {
    throw new Obstacle("each iteration waits for the one before");
  }

  const prefix = new Prefix(unit, loop, MIN_ITERATIONS);
  const whole = prefix.guard.binary("And", prefix.safeCount, BigInt(-copies));
  const counter = loop.phis.find((phi) => phi.type === "i64" && isShortStride(loop.strideOf(phi)));
  if (!counter) throw new Obstacle("it has no counter");
  const last = prefix.after(prefix.guard, counter, whole);

  // A reload is carried around the loop just as a phi is.
  const sources = new Map([
    ...loop.phis.map((phi) => [phi, loop.successorOf(phi)] as const),
    ...reloads,
  ]);
  const [body, end] = [prefix.newBlock(), prefix.newBlock()];
  const phis = [...sources.keys()].map((carried) => {
    const initial = reloads.has(carried)
      ? prefix.guard.copy(carried, [prefix.first(carried.args[0])])
      : loop.initialOf(carried);
    return body.emit("Phi", carried.type, [initial]);
  });
  const remaining = steps.filter((step) => !reloads.has(step));
  const nexts = copyIterations(body, { loop, prefix, steps: remaining, sources }, phis, copies);
  // The edge around the loop is made first.
  phis.forEach((phi, index) => phi.args.unshift(nexts[index]));
  body.pos = loop.header.pos;
  body.branch(body.compare("Neq", nexts[loop.phis.indexOf(counter)], last), body.block, end.block);
  prefix.attach(body.block, end.block, nexts);
  return copies;
}

/** Whether a slow operation lies on the way from the phi to its next value. */
function setsThePace(loop: StraightLoop, phi: Value, work: readonly Value[]): boolean {
  const [dependents, delayed] = [new Set([phi]), new Set<Value>()];
  for (const value of work) {
    if (!value.args.some((arg) => dependents.has(arg))) continue;
    dependents.add(value);
    const isSlow = SLOW_OPS.has(value.op) || isFloat(value.type);
    if (isSlow || value.args.some((arg) => delayed.has(arg))) delayed.add(value);
  }
  return delayed.has(loop.successorOf(phi));
}

/** Such a counter could come round to its last value too soon only after 2^56 iterations. */
function isShortStride(stride: bigint | undefined): boolean {
  return stride !== undefined && stride !== 0n && stride >= -256n && stride <= 256n;
}

/** The loads that read what the previous iteration stored, each with that value. */
function findReloads(
  loop: StraightLoop,
  work: readonly Value[],
  aliases: Aliases,
): Map<Value, Value> {
  const reloads = new Map<Value, Value>();
  const writers = work.filter(({ op }) => classOf(op) === "effect");
  if (writers.some(({ op }) => op !== "Store")) return reloads;
  for (const load of work) {
    const stride = Number(loop.certainLoads.has(load) ? (loop.strideOf(load.args[0]) ?? 0) : 0);
    if (Math.abs(stride) < sizeOf(load.type)) continue;
    const read = aliases.locationOf(load);
    // Alias analysis compares like addresses only within one iteration.
    const [store, ...others] = writers.filter((writer) => {
      const written = aliases.locationOf(writer);
      return areComparable(read, written) || aliases.mayOverlap(read, written);
    });
    if (!store || others.length > 0) continue;
    const written = aliases.locationOf(store);
    const isOneBehind = areComparable(read, written) && written.offset - read.offset === stride;
    if (isOneBehind && store.args[1].type === load.type) reloads.set(load, store.args[1]);
  }
  return reloads;
}

interface Iteration {
  readonly loop: StraightLoop;
  readonly prefix: Prefix;
  readonly steps: readonly Value[];
  /** Each value that comes from the iteration before, with what it was there. */
  readonly sources: ReadonlyMap<Value, Value>;
}

/** `phis` are what the keys of `sources` are before the copies. Returns what they are after them. */
function copyIterations(
  body: FoldingEmitter,
  { loop, prefix, steps, sources }: Iteration,
  phis: readonly Value[],
  copies: number,
): Value[] {
  const current = new Map([...sources.keys()].map((carried, index) => [carried, phis[index]]));
  // A linear value is its first copy plus a constant, which addressing modes absorb.
  const inCopy = (value: Value, copy: number): Value => {
    const stride = loop.strideOf(value);
    if (stride === 0n) return prefix.first(value);
    return body.advance(current.get(value) ?? value, (stride ?? 0n) * BigInt(copy));
  };
  const nonlinear = [...sources].filter(([carried]) => loop.strideOf(carried) === undefined);
  for (let copy = 0; copy < copies; copy++) {
    for (const step of steps) {
      const stride = loop.strideOf(step);
      if (stride === 0n || (stride !== undefined && copy > 0)) continue;
      body.pos = step.pos;
      const args = step.args.map((arg) => inCopy(arg, copy));
      current.set(step, body.copy(step, args));
    }
    const nexts = nonlinear.map(([, source]) => inCopy(source, copy));
    nonlinear.forEach(([carried], index) => current.set(carried, nexts[index]));
  }
  return [...sources.keys()].map((carried) => inCopy(carried, copies));
}
