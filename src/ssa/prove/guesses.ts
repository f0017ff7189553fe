/**
 * Guesses at loop invariants, from the shape of the loop. A guess need not be true: the analysis
 * keeps only those that hold on entry and, all together, are kept true by every iteration. Starts
 * and steps come from counters.ts.
 */
import { phisOf } from "../cfg.js";
import { nextValuesOf, startOf, stepOf, type Step } from "../counters.js";
import { integerType, larger } from "../integers.js";
import type { Loop } from "../loop-nest.js";
import type { Block, Value } from "../ssa.js";
import type { Unit } from "../unit.js";
import { addendOf, isBoundsCheck, isConstant, withoutAddend } from "../values.js";
import { isIntegerTest } from "./conditions.js";
import type { Relevance } from "./relevance.js";

type Parts = readonly (readonly [Value, number])[];

/** The sum of each part's value times its factor, plus `constant`, is not negative at the header. */
export interface Guess {
  readonly parts: Parts;
  readonly constant: bigint;
  readonly unsigned: boolean;
  isRefuted: boolean;
}

/** A phi of a loop's header. */
export interface Counter {
  readonly phi: Value;
  /** Undefined when the loop has several entrances. */
  readonly start: Value | undefined;
  /** What an iteration adds, when that is always a constant. */
  readonly step: Step | undefined;
  /** Unless refuted, it is its constant start plus a multiple of its one step, without wrapping. */
  hasStride: boolean;
}

export interface LoopGuesses {
  readonly counters: readonly Counter[];
  readonly guesses: readonly Guess[];
}

const mostGuesses = 64;
const mostPairedCounters = 6;
const largestStride = 1n << 12n;

/** By header. */
export function guessInvariants(unit: Unit, relevance: Relevance): Map<Block, LoopGuesses> {
  const guessers = new Map<Block, Guesser>();
  const { dominators } = unit;
  for (const loop of unit.loops.loops) {
    // Guesses must be tested on every entrance before the walk gets to the header.
    const { header } = loop;
    const isInOrder = (from: Block): boolean =>
      dominators.indexOf(from) < dominators.indexOf(header) || dominators.dominates(header, from);
    if (header.preds.every(isInOrder)) guessers.set(header, new Guesser(unit, relevance, loop));
  }
  if (guessers.size === 0) return guessers;
  const subjects = new Map<Value, Subject>();
  for (const guesser of guessers.values()) guesser.listSubjects(subjects);
  const lengths = new Set<Value>();
  const capacities = new Set<Value>();
  for (const block of unit.func.blocks) {
    for (const value of block.values) {
      // A lone length may be a plain counter, as `n` is in `text[i:i+n]`.
      if (value.op !== "AssumeLength" || value.args.length === 1) continue;
      for (const length of value.args) lengths.add(length);
      capacities.add(value.args[1]);
    }
  }
  for (const guesser of guessers.values()) guesser.guessFromSteps(lengths, capacities);
  for (const block of unit.func.blocks) {
    for (const test of block.values) {
      if (!isBoundsCheck(test) && !isIntegerTest(test)) continue;
      for (const side of [0, 1]) {
        const tested = withoutAddend(test.args[side]);
        const summand =
          tested.op === "Add" && !isBoundsCheck(test) ? subjects.get(tested.args[0]) : undefined;
        summand?.guesser.guessFarFromOverflow(summand.counter.phi);
        const subject = subjects.get(tested);
        if (subject && !lengths.has(subject.counter.phi))
          subject.guesser.guessFromTest(subject, test, side);
      }
    }
  }
  return guessers;
}

/** A value whose tests may bound a counter: its phi, or what the phi becomes. */
interface Subject {
  readonly guesser: Guesser;
  readonly counter: Counter;
  readonly isNext: boolean;
}

class Guesser implements LoopGuesses {
  readonly counters: Counter[];
  readonly guesses: Guess[] = [];

  constructor(
    private readonly unit: Unit,
    private readonly relevance: Relevance,
    private readonly loop: Loop,
  ) {
    this.counters = phisOf(loop.header)
      .filter((phi) => relevance.matters(phi))
      .map((phi) => this.describe(phi));
  }

  listSubjects(subjects: Map<Value, Subject>): void {
    for (const counter of this.counters) {
      for (const next of nextValuesOf(this.unit.loops, counter.phi)) {
        if (next.op !== "Const" && !subjects.has(next))
          subjects.set(next, { guesser: this, counter, isNext: true });
      }
      subjects.set(counter.phi, { guesser: this, counter, isNext: false });
    }
  }

  guessFromSteps(lengths: ReadonlySet<Value>, capacities: ReadonlySet<Value>): void {
    for (const { phi, start, step } of this.counters) {
      const mayRise = !step || step.high > 0n;
      const mayFall = !step || step.low < 0n;
      if (start && !(lengths.has(phi) && !step)) {
        if (mayRise && !(step && mayFall)) this.guessOrder(phi, start, phi, 0n);
        if (mayFall && !(step && mayRise)) this.guessOrder(phi, phi, start, 0n);
      }
      if (lengths.has(phi) || this.relevance.prefersUnsigned(phi)) continue;
      if (!step || !start || (mayRise && mayFall))
        this.guess(phi, [[phi, 1]], start && isConstant(start, -1n) ? 1n : 0n);
      if (!step) this.guessFarFromOverflow(phi);
    }
    const paired = this.counters
      .filter(({ phi }) => !lengths.has(phi))
      .slice(0, mostPairedCounters);
    for (const first of paired) {
      for (const second of paired) if (first !== second) this.guessPair(first, second);
    }
    this.guessSum(paired);
    // Slices that shrink in step, as in `dst, src = dst[1:], src[2:]`.
    const shrinking = this.counters
      .filter(
        ({ phi, step }) =>
          lengths.has(phi) &&
          !capacities.has(phi) &&
          step &&
          step.low === step.high &&
          step.low < 0n,
      )
      .slice(0, mostPairedCounters / 2);
    for (const first of shrinking) {
      for (const second of shrinking) if (first !== second) this.guessPair(first, second);
    }
  }

  /** From `counter + c < limit + e`, the counter ends no more than a step past where that fails. */
  guessFromTest({ counter, isNext }: Subject, test: Value, side: number): void {
    const { phi, step } = counter;
    const { dominators, loops } = this.unit;
    const isInside = loops.contains(this.loop, test.block);
    if (!isInside && !isBoundsCheck(test)) return;
    const ownAddend = addendOf(test.args[side]);
    if (step && ownAddend > 0n && isInside && !isBoundsCheck(test)) this.guessFarFromOverflow(phi);
    const limit = withoutAddend(test.args[1 - side]);
    const { header } = this.loop;
    if (limit.block === header ? limit.op !== "Phi" : !dominators.dominates(limit.block, header))
      return;
    const limitAddend = addendOf(test.args[1 - side]);
    const directions = step ? [step.high > 0n ? 1n : -1n] : [side === 0 ? 1n : -1n];
    if (!step && !isBoundsCheck(test)) directions.push(-directions[0]);
    for (const direction of directions) {
      if (isBoundsCheck(test) && (direction < 0n || side === 1)) continue;
      const stride = direction > 0n ? (step?.high ?? 1n) : -(step?.low ?? -1n);
      const goesOn = (side === 0) === direction > 0n;
      const isLoose = test.op === "Leq" || test.op === "LeqU" || test.op === "IsSliceInBounds";
      const isEquality = test.op === "Eq" || test.op === "Neq";
      const gap = isEquality || isLoose !== goesOn ? 1n : 0n;
      const past =
        direction * (limitAddend - ownAddend) - gap + (isNext || !isInside ? 0n : stride);
      for (const room of past === 0n || limit.op === "Const" ? [past] : [past, 0n]) {
        if (direction > 0n) this.guessOrder(phi, phi, limit, room);
        else this.guessOrder(phi, limit, phi, room);
      }
    }
  }

  /** In a merge, one counter advances whenever either of two others does. */
  private guessSum(counters: readonly Counter[]): void {
    const advancing = counters.filter(({ phi, step }) => phi.type === "i64" && step?.high === 1n);
    const total = advancing.find(({ step }) => step?.low === 1n);
    const shares = advancing.filter(({ step }) => step?.low === 0n);
    if (!total || shares.length !== 2) return;
    const parts = [total, ...shares].flatMap(({ phi, start = phi }): Parts => {
      const factor = phi === total.phi ? -1 : 1;
      // prettier-ignore
      return [[phi, factor], [start, -factor]];
    });
    this.guess(total.phi, parts, 0n);
  }

  private guessPair(first: Counter, second: Counter): void {
    const { phi, start, step } = first;
    if (phi.type !== second.phi.type || !start || !second.start) return;
    if (!step || !second.step) {
      this.guessOrder(phi, phi, second.phi, 0n);
      return;
    }
    // Progress in proportion; the same pair the other way round gives the opposite inequality.
    const areFixed = step.low === step.high && second.step.low === second.step.high;
    const own = areFixed ? step.low : step.high;
    const theirs = second.step.low;
    if (!areFixed && (own <= 0n || theirs <= 0n)) {
      if (step.high <= second.step.low) this.guessProgress(first, 1n, second, 1n);
    } else if (own * own <= largestStride && theirs * theirs <= largestStride) {
      this.guessProgress(first, theirs, second, own);
    }
  }

  /** `firstFactor` times the first's distance from its start is at most the like for the second. */
  private guessProgress(
    first: Counter,
    firstFactor: bigint,
    second: Counter,
    secondFactor: bigint,
  ): void {
    if (!first.start || !second.start) return;
    const [own, theirs] = [Number(firstFactor), Number(secondFactor)];
    // prettier-ignore
    this.guess(first.phi, [[second.phi, theirs], [second.start, -theirs], [first.phi, -own], [first.start, own]], 0n);
  }

  /** This is what shows that `i+3` has not wrapped in `for i := 0; i+3 < len(s); i += 4`. */
  guessFarFromOverflow(phi: Value): void {
    this.guess(phi, [[phi, -1]], integerType(phi.type).max >> 1n);
  }

  /** `left <= right + room`. */
  private guessOrder(phi: Value, left: Value, right: Value, room: bigint): void {
    // prettier-ignore
    if (left !== right) this.guess(phi, [[right, 1], [left, -1]], room);
  }

  private guess(phi: Value, parts: Parts, constant: bigint): void {
    const unsigned = this.relevance.prefersUnsigned(phi);
    const isSame = (other: Guess): boolean =>
      other.constant === constant &&
      other.parts.length === parts.length &&
      other.parts.every((part, at) => part[0] === parts[at][0] && part[1] === parts[at][1]);
    if (this.guesses.length === mostGuesses || this.guesses.some(isSame)) return;
    this.guesses.push({ parts, constant, unsigned, isRefuted: false });
  }

  private describe(phi: Value): Counter {
    const start = startOf(this.unit.loops, phi);
    const step = stepOf(this.unit.loops, phi);
    const size = step && step.low === step.high ? larger(step.low, -step.low) : 0n;
    return {
      phi,
      start,
      step,
      hasStride: start?.op === "Const" && size > 1n && size <= largestStride,
    };
  }
}
