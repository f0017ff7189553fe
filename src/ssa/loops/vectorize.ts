/**
 * Vectorization of straight loops: element-wise work and fills, integer reductions, and searches.
 * The vector loop is a prefix (see prefix.ts), so every panic and exit comes from the original.
 *
 * Sound because each lane computes what its iteration would: floating-point operations are the
 * same ones in the same order, overlap.ts keeps the order of accesses that may meet, and
 * reductions.ts regroups only integers.
 *
 * A search stops at the first lane that would leave, and lets the original loop run that iteration.
 * It reads the lanes after that one too, which cannot fault: the loads come before the exit, and
 * pages.ts keeps them in pages that the original loop reads as well.
 *
 * For a target without AVX2, a loop gets two: one with AVX2, behind a test of the processor, and then
 * one with SSE2 for what is left. All values of 32 bytes are made behind that test and die there.
 *
 * Gives up on calls, branches, gathers and scatters, and when the vector code would be no faster.
 */
import { repeated } from "../../support/arrays.js";
import { untypedAccess } from "../emitter.js";
import { integerOfSize, sizeOf } from "../integers.js";
import type { Aliases } from "../memory/aliases.js";
import { mayOverwritePointer } from "../memory/barriers.js";
import { classOf } from "../ops.js";
import type { Value } from "../ssa.js";
import type { Unit } from "../unit.js";
import { isComparison, isMovable } from "../values.js";
import { LaneTranslator, unsupported } from "./lanes.js";
import { elementSize, excludeOverlaps } from "./overlap.js";
import { Stretches } from "./pages.js";
import { Prefix, type FoldingEmitter } from "./prefix.js";
import { joinPartials, reductionOf, summedByte, type Reduction } from "./reductions.js";
import { Simd } from "./simd.js";
import { isExit, Obstacle, type Exit, type StraightLoop } from "./straight.js";
import { Widths } from "./widths.js";

export const AVX2_LEVEL = 3;
const HAS_AVX2 = "runtime.hasAvx2";

const MAX_STEPS = 200;
const MIN_ITERATIONS = 8;
/** A body of at most so many operations handles two vectors of its narrowest type at a time. */
const MAX_DOUBLED_WORK = 8;
/** The vector loop must need at most this part of the scalar loop's instructions. */
const WORTHWHILE = 0.75;
const LOOP_OVERHEAD = 2;

interface Plan {
  /** The values that differ from iteration to iteration, and not linearly. */
  readonly work: readonly Value[];
  readonly accesses: readonly Value[];
  readonly searches: readonly Exit[];
  readonly reductions: readonly Reduction[];
  /** 1 if the accesses go up through memory, and -1 if down. */
  readonly direction: number;
  readonly laneCount: number;
  /** The bytes of its narrowest type. */
  readonly narrowest: number;
}

/**
 * Returns how many iterations run at a time, or throws an Obstacle. `level` is that of GOAMD64. It
 * may be AVX2_LEVEL for a lesser target, where the vector loop then asks the processor first.
 */
export function vectorize(unit: Unit, loop: StraightLoop, aliases: Aliases, level: number): number {
  const plan = planVectors(loop, level);
  const isOptional = level > unit.context.options.amd64Level;
  // The narrower search that follows would have to find the match again.
  if (isOptional && plan.searches.length > 0) throw new Obstacle("it is a search");
  const fewest = Math.max(plan.laneCount, MIN_ITERATIONS) * (isOptional ? 2 : 1);
  const prefix = new Prefix(unit, loop, fewest);
  if (isOptional) prefix.require(prefix.guard.load("bool", unit.address(HAS_AVX2), untypedAccess));
  excludeOverlaps(prefix, aliases, plan.accesses, plan.direction, plan.laneCount);
  new VectorLoop(loop, plan, prefix, level).build();
  return plan.laneCount;
}

function planVectors(loop: StraightLoop, level: number): Plan {
  if (loop.steps.length > MAX_STEPS) throw new Obstacle("its body is too long");
  const work: Value[] = [];
  const searches: Exit[] = [];
  for (const step of loop.remainingSteps()) {
    if (isExit(step)) {
      searches.push(step);
    } else if (loop.strideOf(step) === undefined) {
      checkStep(loop, step, searches.length > 0);
      work.push(step);
    }
  }
  const accesses = work.filter(({ op }) => op === "Load" || op === "Store");
  if (accesses.length === 0) throw new Obstacle("it does not walk through memory");
  const directions = new Set(accesses.map(({ args }) => (loop.strideOf(args[0]) ?? 0n) > 0n));
  if (directions.size > 1) throw new Obstacle("it walks through memory in both directions");
  const carried = loop.phis.filter((phi) => loop.strideOf(phi) === undefined);
  const reductions = carried.map((phi) => reductionOf(loop, phi));

  const types = [...work, ...work.flatMap(({ args }) => args)].filter(
    ({ type }) => type !== "void" && type !== "bool",
  );
  const narrowest = Math.min(
    ...accesses.map(elementSize),
    ...types.map(({ type }) => sizeOf(type)),
  );
  const isDoubled = searches.length === 0 && work.length <= MAX_DOUBLED_WORK && narrowest > 1;
  const bytes = (level >= AVX2_LEVEL ? 32 : 16) * (isDoubled ? 2 : 1);
  const direction = directions.has(true) ? 1 : -1;
  const plan = {
    work,
    accesses,
    searches,
    reductions,
    direction,
    narrowest,
    laneCount: bytes / narrowest,
  };
  if (searches.length > 0) checkSearch(loop, plan);
  return plan;
}

function checkStep(loop: StraightLoop, step: Value, isAfterSearch: boolean): void {
  const { op, args, pos } = step;
  if (op === "Call" || op === "Alloc") throw new Obstacle(`line ${pos.line} makes a call`);
  if (classOf(op) === "check") throw new Obstacle(`a check on line ${pos.line} depends on data`);
  if (op !== "Load" && op !== "Store") {
    if (!isMovable(step)) throw unsupported(step);
    return;
  }
  if (mayOverwritePointer(step)) throw new Obstacle(`line ${pos.line} stores pointers`);
  const [stride, size] = [loop.strideOf(args[0]), BigInt(elementSize(step))];
  if (stride !== size && stride !== -size) {
    throw new Obstacle(`line ${pos.line} does not access consecutive elements`);
  }
  if (isAfterSearch) throw new Obstacle(`it may leave before the access on line ${pos.line}`);
}

function checkSearch(loop: StraightLoop, plan: Plan): void {
  const { work, accesses, reductions, searches, direction } = plan;
  const usesCounter = work.some(
    ({ op, args }) => op !== "Load" && args.some((arg) => (loop.strideOf(arg) ?? 0n) !== 0n),
  );
  const changesState = reductions.length > 0 || accesses.some(({ op }) => op === "Store");
  if (changesState || usesCounter || direction < 0) {
    throw new Obstacle("it may leave early, and is no plain search");
  }
  // Skipping equal bytes, or numbers below a pivot, tends to end within a few iterations.
  const endsSoon = ({ condition: { op, args }, staysIf }: Exit): boolean =>
    isComparison(op) &&
    (op === "Eq" || op === "Neq"
      ? staysIf === (op === "Eq") && args.some((arg) => loop.isUniform(arg))
      : args[0].type !== "i8" || args.every((arg) => arg.op !== "Load"));
  if (searches.some(endsSoon)) throw new Obstacle("such a search is usually short");
}

class VectorLoop {
  /** With AVX2 it follows the last guard, since the ways out of those have no VectorEnd. */
  private readonly setup: FoldingEmitter;
  private readonly body: FoldingEmitter;
  private readonly simd: Simd;
  private readonly widths: Widths;
  private readonly lanes: LaneTranslator;
  private readonly stretches: Stretches | undefined;
  /** The iterations done, negated if the accesses go down. */
  private readonly done: Value;
  private readonly phis: Value[] = [];
  /** Each sets the operand that a phi takes around the loop. */
  private readonly updates: (() => void)[] = [];

  constructor(
    private readonly loop: StraightLoop,
    private readonly plan: Plan,
    private readonly prefix: Prefix,
    level: number,
  ) {
    this.setup = level >= AVX2_LEVEL ? prefix.newBlock() : prefix.guard;
    this.body = prefix.newBlock();
    this.simd = new Simd(this.body, this.setup, level);
    this.widths = new Widths(loop, prefix, plan.narrowest);
    this.lanes = new LaneTranslator(this.simd, this.widths, plan.laneCount, (value, size) =>
      this.linearLanes(value, size),
    );
    const isSearch = plan.searches.length > 0;
    this.stretches = isSearch ? new Stretches(prefix, plan.accesses, plan.laneCount) : undefined;
    this.done = this.newPhi(this.stretches?.start ?? prefix.guard.constant("i64", 0n));
  }

  build(): void {
    const { body, simd, plan, prefix, loop, stretches } = this;
    const { laneCount, direction } = plan;
    const head = body.block;
    const whole = prefix.guard.binary("And", prefix.safeCount, BigInt(-laneCount));
    const last = direction > 0 ? whole : prefix.guard.unary("Neg", whole);
    const finishers = new Map(plan.reductions.map((each) => [each.phi, this.startReduction(each)]));
    for (const access of plan.accesses) this.translateAccess(access);
    const end = prefix.newBlock();
    const stops = stretches ? [this.search(end)] : [];
    // An update may ask for the lanes of a counter, and so add another.
    for (const update of this.updates) update();
    if (simd.cost + LOOP_OVERHEAD > (plan.work.length + LOOP_OVERHEAD) * laneCount * WORTHWHILE) {
      throw new Obstacle("the vector instructions would be no faster");
    }
    body.pos = loop.header.pos;
    const next = body.advance(this.done, BigInt(laneCount * direction));
    this.done.args.unshift(next);
    if (stretches) stops.push(...stretches.close(body, next, head, end.block));
    else body.branch(body.compare("Neq", next, last), head, end.block);
    head.values = [...this.phis, ...head.values];

    simd.to = end;
    const iterations = stretches ? end.emit("Phi", "i64", stops) : whole;
    const finals = loop.phis.map(
      (phi) => finishers.get(phi)?.(end) ?? prefix.after(end, phi, iterations),
    );
    if (simd.type === "v256") end.emit("VectorEnd", "void", []);
    let first = stretches?.head ?? head;
    if (this.setup !== prefix.guard) {
      this.setup.block.kind = "plain";
      this.setup.block.addSuccessor(first);
      first = this.setup.block;
    }
    prefix.attach(first, end.block, finals);
  }

  /** The edge around the loop is made first, so its operand goes in front of `initial`. */
  private newPhi(initial: Value): Value {
    const { unit, pos } = this.body;
    const head = this.phis.at(0)?.block ?? this.body.block;
    const phi = unit.func.newValue(head, "Phi", initial.type, [initial], pos);
    this.phis.push(phi);
    return phi;
  }

  /** Lanes are in the order of memory, so going down the last one is the first iteration's. */
  private linearLanes(value: Value, size: number): Value[] | undefined {
    const { simd, prefix } = this;
    const stride = this.loop.strideOf(value);
    if (stride === undefined) return undefined;
    const { guard } = prefix;
    let scalar = prefix.first(value);
    if (scalar.type === "bool")
      scalar = guard.unary("Neg", guard.convert("ZeroExt", "i64", scalar));
    if (size < sizeOf(scalar.type))
      scalar = guard.convert("Trunc", integerOfSize(size) ?? "i8", scalar);
    const first = simd.splat(scalar);
    const count = this.lanes.vectorCount(size);
    if (stride === 0n) return repeated(count, first);
    const { laneCount, direction } = this.plan;
    const counter = this.newPhi(first);
    this.updates.push(() =>
      counter.args.unshift(
        simd.op("Add", size, counter, simd.filled(size, stride * BigInt(laneCount))),
      ),
    );
    return Array.from({ length: count }, (_, at) => {
      const offsets = simd.constant(size, (index) => {
        const lane = (at * laneCount) / count + index;
        return stride * BigInt(direction > 0 ? lane : laneCount - 1 - lane);
      });
      return simd.op("Add", size, counter, offsets);
    });
  }

  private translateAccess(access: Value): void {
    const { body, simd, lanes, plan } = this;
    const size = elementSize(access);
    body.pos = access.pos;
    const stored = access.op === "Store" ? lanes.inMemoryForm(access.args[1]) : undefined;
    const start = this.prefix.first(access.args[0]);
    const pointer = body.emit("AddPtr", "ptr", [start, body.scale(this.done, BigInt(size))]);
    const lowest = plan.direction > 0 ? 0 : -(plan.laneCount - 1) * size;
    const vectors = Array.from({ length: lanes.vectorCount(size) }, (_, at) => {
      const address = body.offset(pointer, lowest + at * simd.bytes);
      simd.cost++;
      if (stored) return body.emit("VectorStore", "void", [address, stored[at]]);
      return body.emit("VectorLoad", simd.type, [address]);
    });
    if (!stored) lanes.define(access, vectors);
  }

  /** Returns what emits the reduction's result after the loop. */
  private startReduction(reduction: Reduction): (end: FoldingEmitter) => Value {
    const { simd, lanes, loop } = this;
    const { phi, op, extremum } = reduction;
    const initial = loop.initialOf(phi);
    const byte = summedByte(loop, this.widths, reduction);
    const lane = byte ? "i64" : phi.type;
    const neutral = extremum ? simd.splat(initial) : simd.filled(8, op === "And" ? -1n : 0n);
    const count = lanes.vectorCount(byte ? 1 : sizeOf(lane));
    const partials = Array.from({ length: count }, () => this.newPhi(neutral));
    if (!byte) lanes.define(phi, partials);
    this.updates.push(() => {
      const sums = (bytes: Value, at: number): Value =>
        simd.op("Add", 8, partials[at], simd.op("SumDifferences", 1, bytes, neutral));
      const nexts = byte
        ? lanes.of(byte, 1).map(sums)
        : lanes.of(loop.successorOf(phi), sizeOf(lane));
      partials.forEach((partial, at) => partial.args.unshift(nexts[at]));
    });
    return (end) => {
      const join = (left: Value, right: Value): Value =>
        joinPartials(simd, reduction, lane, left, right);
      const joined = partials.map(({ args }) => args[0]).reduce(join);
      const result = end.convert("Trunc", phi.type, simd.reduce(joined, sizeOf(lane), join));
      return extremum ? result : end.binary(op, result, initial);
    };
  }

  /** Leaves for `end` if a lane would leave the loop, and returns the iterations before that lane. */
  private search(end: FoldingEmitter): Value {
    const { body, simd, lanes, plan, prefix } = this;
    const size = simd.bytes / plan.laneCount;
    const leaving = plan.searches
      .map(({ condition, staysIf }) => {
        const [mask] = lanes.of(condition, size);
        return staysIf ? simd.not(mask) : mask;
      })
      .reduce((left, right) => simd.bitwise("Or", left, right));
    const bits = simd.typed(body, "i32", "SignBits", 1, leaving);
    const [found, onwards] = [prefix.newBlock(), prefix.newBlock()];
    body.branch(body.compare("Eq", bits, 0n), onwards.block, found.block);
    body.block = onwards.block;
    const lane = found.shift("RshUMasked", found.emit("Ctz", "i64", [bits], 1n), Math.log2(size));
    found.block.kind = "plain";
    found.block.addSuccessor(end.block);
    return found.binary("Add", this.done, lane);
  }
}
