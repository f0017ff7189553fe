/**
 * Walks a function's dominator tree and fills the fact table from branches, checks, markers and
 * definitions. Afterwards it can be asked about any point.
 *
 * Loop invariants are found by elimination. Each guess that holds on entry is assumed at the header
 * and must be proved on every back edge. If one fails it is dropped and the walk returns to the
 * outermost loop around it, so in the end all that was assumed has been proved, by induction over the iterations.
 */
import { table } from "../../support/arrays.js";
import { traitsOf } from "../../known/scalar-classes.js";
import { phisOf } from "../cfg.js";
import { isInteger, larger, smaller } from "../integers.js";
import type { Loop } from "../loop-nest.js";
import type { Block, PrivateField, Value } from "../ssa.js";
import type { ResultRange } from "../../known/summary.js";
import type { Unit } from "../unit.js";
import { addendOf, hasConstantOperand, withoutAddend } from "../values.js";
import { Conditions } from "./conditions.js";
import { assumeResult, assumeStride, definitions } from "./definitions.js";
import { type Choice, constantForm, type Form, type Range, type Time } from "./facts.js";
import { guessInvariants, type Guess, type LoopGuesses } from "./guesses.js";
import { Relevance } from "./relevance.js";
import { effort, fullRange } from "./terms.js";

const mostWalks = 8;
const mostWaysInChoice = 8;

/** The greatest value of each private field that is never negative. */
export type FieldLimits = (field: PrivateField) => bigint | undefined;

/** Undefined if there is nothing to prove. */
export function analyze(unit: Unit, limitOf: FieldLimits): Analysis | undefined {
  const relevance = new Relevance(unit.func);
  if (!relevance.hasQuestions) return undefined;
  const analysis = new Analysis(unit, relevance, guessInvariants(unit, relevance), limitOf);
  analysis.walk();
  return analysis;
}

export function declaredRange(unit: Unit, { op, args, constant }: Value): ResultRange | undefined {
  if (op !== "Select" || args[0].op !== "Call") return undefined;
  return unit.calleeSummary(args[0])?.results?.[Number(constant)] ?? undefined;
}

/** Whether it is `x<<k + c` for a `c` below `1<<k`. That sum never wraps, nor changes the sign. */
function fillsLowBits(sum: Value): boolean {
  const shifted = withoutAddend(sum);
  if (!hasConstantOperand(shifted, "LshMasked")) return false;
  const count = shifted.args[1].constant;
  return count > 0n && count < 31n && addendOf(sum) > 0n && addendOf(sum) < 1n << count;
}

/** One way into a junction, and what each of the junction's values gets on it. */
interface Way {
  readonly time: Time;
  readonly forms: readonly Form[];
  readonly ranges: readonly Range[];
}

/** Makes one way of those that give the same constant, which knows only what they all knew `before`. */
function mergeConstants({ times, forms }: Choice, before: Time): Choice {
  const merged = { times: [] as Time[], forms: [] as Form[] };
  const places = new Map<bigint, number>();
  forms.forEach((form, way) => {
    const place = form.terms.length === 0 ? places.get(form.constant) : undefined;
    if (place !== undefined) return void (merged.times[place] = before);
    if (form.terms.length === 0) places.set(form.constant, merged.forms.length);
    merged.times.push(times[way]);
    merged.forms.push(form);
  });
  return merged;
}

export class Analysis {
  readonly known: Conditions;
  private readonly valueTimes: Int32Array;
  private readonly endTimes: Int32Array;
  /** By block: the ways into it that have been walked. */
  private readonly ways: (Way[] | undefined)[];
  /** By depth in the dominator tree. */
  private readonly scopes: number[] = [];
  private retry: { readonly nest: Loop; readonly end: number } | undefined = undefined;

  constructor(
    private readonly unit: Unit,
    readonly relevance: Relevance,
    readonly invariants: Map<Block, LoopGuesses>,
    readonly limitOf: FieldLimits,
  ) {
    const { func } = unit;
    this.known = new Conditions(func, relevance);
    this.valueTimes = new Int32Array(func.valueCount);
    this.endTimes = new Int32Array(func.blockCount);
    this.ways = table(func.blockCount);
  }

  /** Just before a check or marker takes effect, and just after any other value is defined. */
  timeOf(value: Value): Time {
    return this.valueTimes[value.id];
  }

  endOf(block: Block): Time {
    return this.endTimes[block.id];
  }

  walk(): void {
    const { dominators } = this.unit;
    const { preorder } = dominators;
    const walks = new Map<Loop, number>();
    for (let index = 0; index < preorder.length; index++) {
      this.walkBlock(preorder[index]);
      const { retry } = this;
      if (!retry || index < retry.end) continue;
      const count = (walks.get(retry.nest) ?? 0) + 1;
      walks.set(retry.nest, count);
      if (count === mostWalks) for (const block of retry.nest.blocks) this.invariants.delete(block);
      index = dominators.indexOf(retry.nest.header) - 1;
      this.retry = undefined;
    }
    this.known.facts.mark();
  }

  private walkBlock(block: Block): void {
    const { scopes } = this;
    const { facts } = this.known;
    const depth = this.unit.dominators.depthOf(block);
    if (depth < scopes.length) facts.leave(scopes[depth]);
    scopes[depth] = facts.enter();
    scopes.length = depth + 1;
    facts.mark();
    this.enterBlock(block);
    for (const value of block.values) this.visit(value);
    this.endTimes[block.id] = facts.mark();
    for (const successor of block.succs) {
      if (successor.values[0]?.op === "Phi") this.takeEdge(block, successor);
    }
  }

  /** The walk goes on to the end of the nest first, to find its other false guesses too. */
  private scheduleRetry(header: Block): void {
    const { dominators, loops } = this.unit;
    let nest = loops.loopOf(header);
    while (nest?.parent) nest = nest.parent;
    // A nest that starts before the pending one has ended lies within what is walked again.
    if (!nest || this.retry) return;
    const end = nest.blocks.reduce((last, block) => Math.max(last, dominators.indexOf(block)), 0);
    this.retry = { nest, end };
  }

  private enterBlock(block: Block): void {
    const ways = this.ways[block.id];
    const entrance = this.unit.dominators.soleEntranceOf(block);
    if (entrance) this.assumeEdge(entrance, block);
    else if (ways) this.join(this.relevantPhis(block), ways, this.known.facts.mark());
    const loop = this.invariants.get(block);
    if (!loop) return;
    for (const { phi, start, step, hasStride } of loop.counters) {
      if (!hasStride || !start || !step) continue;
      const first = this.known.formOf(start, this.relevance.prefersUnsigned(phi), 0);
      assumeStride(this.known, phi, first.constant, Number(step.low));
    }
    for (const guess of loop.guesses) {
      if (!guess.isRefuted) this.known.facts.assume(this.formOfGuess(guess, block, -1));
    }
  }

  private assumeEdge(from: Block, to: Block): void {
    const control = from.controls[0];
    if (from.kind === "if") {
      this.known.assume(control, from.succs[0] === to);
      if (from.succs[0] === to) this.assumeSuccess(control);
    } else if (from.kind === "switch" && from.succs[0] !== to && from.succs.length <= 256) {
      const values = (from.cases ?? [])
        .filter((each) => from.succs[each.successor] === to)
        .map((each) => each.value);
      if (values.length > 0)
        this.known.assumeRange(control, false, values.reduce(smaller), values.reduce(larger));
    }
  }

  /** What a call's other results are when `flag`, its last, is true. */
  private assumeSuccess(flag: Value): void {
    const [call] = flag.args;
    if (flag.op !== "Select" || call.op !== "Call") return;
    const ranges = this.unit.calleeSummary(call)?.resultsOnSuccess;
    if (!ranges || flag.constant !== BigInt(ranges.length - 1)) return;
    for (const result of call.block.values) {
      if (result.op !== "Select" || result.args[0] !== call) continue;
      const range = ranges[Number(result.constant)];
      if (range && this.relevance.matters(result)) assumeResult(this.known, result, range);
    }
  }

  private relevantPhis(block: Block): Value[] {
    return phisOf(block).filter((phi) => this.relevance.matters(phi));
  }

  private takeEdge(from: Block, to: Block): void {
    const phis = this.relevantPhis(to);
    if (phis.length === 0) return;
    const { facts } = this.known;
    const scope = facts.enter();
    const edge = to.preds.indexOf(from);
    this.assumeEdge(from, to);
    const loop = this.invariants.get(to);
    if (loop) this.testGuesses(loop, to, edge);
    else if (this.followsItsPredecessors(to))
      (this.ways[to.id] ??= [])[edge] = this.recordWay(phis, (phi) => phi.args[edge]);
    facts.leave(scope);
    facts.mark();
  }

  private followsItsPredecessors(block: Block): boolean {
    const { dominators } = this.unit;
    const comesFirst = (other: Block): boolean =>
      dominators.indexOf(other) < dominators.indexOf(block);
    return this.ways[block.id] !== undefined || block.preds.every(comesFirst);
  }

  private recordWay(values: Value[], inputOf: (value: Value) => Value): Way {
    const { known, relevance } = this;
    const { now } = known.facts;
    const forms = values.map((each) =>
      known.formOf(inputOf(each), relevance.prefersUnsigned(each), now),
    );
    const ranges = values.map((each) =>
      known.rangeOf(inputOf(each), relevance.prefersUnsigned(each), now),
    );
    return { time: known.facts.mark(), forms, ranges };
  }

  /** What was known at `before` holds on every way. */
  private join(values: Value[], allWays: readonly Way[], before: Time): void {
    const { known } = this;
    const ways = allWays.filter(({ time }) => !known.facts.isImpossible(time));
    for (const value of values)
      known.termOf(value, this.relevance.prefersUnsigned(value)).choice = undefined;
    if (ways.length === 0) return;
    const times = ways.map(({ time }) => time);
    values.forEach((value, index) => {
      const unsigned = this.relevance.prefersUnsigned(value);
      const low = ways.map(({ ranges }) => ranges[index].low).reduce(smaller);
      const high = ways.map(({ ranges }) => ranges[index].high).reduce(larger);
      known.narrow(value, unsigned, low, high);
      let choice: Choice = { times, forms: ways.map((way) => way.forms[index]) };
      if (ways.length > mostWaysInChoice) choice = mergeConstants(choice, before);
      if (choice.forms.length > mostWaysInChoice) return;
      for (const form of choice.forms) for (const term of form.terms) term.isMentioned = true;
      known.termOf(value, unsigned).choice = choice;
    });
  }

  /** On the way along `edge`, or at the header itself for -1. */
  private formOfGuess(
    { parts, constant, unsigned }: Guess,
    header: Block,
    edge: number,
  ): Form | undefined {
    const { known } = this;
    let form: Form | undefined = constantForm(constant);
    for (const [value, factor] of parts) {
      const current = edge >= 0 && value.block === header ? value.args[edge] : value;
      form = form?.combine(1, known.formOf(current, unsigned, known.facts.now), factor);
    }
    return form;
  }

  private testGuesses(loop: LoopGuesses, header: Block, edge: number): void {
    const { known } = this;
    if (known.facts.isImpossible(known.facts.now)) return;
    const isAssumed = this.unit.dominators.dominates(header, header.preds[edge]);
    const holds = (goal: Form | undefined): boolean => {
      const isProved = known.proves(goal, known.facts.now, isAssumed ? effort.high : effort.medium);
      if (!isProved && isAssumed) this.scheduleRetry(header);
      return isProved;
    };
    for (const guess of loop.guesses) {
      guess.isRefuted ||= !holds(this.formOfGuess(guess, header, edge));
    }
    if (!isAssumed) return;
    for (const counter of loop.counters) {
      if (!counter.hasStride || !counter.step) continue;
      const { phi, step } = counter;
      const unsigned = this.relevance.prefersUnsigned(phi);
      const next = known.formOf(phi.args[edge], unsigned, known.facts.now);
      const error = next.minus(known.formOf(phi, unsigned, known.facts.now))?.plus(-step.low);
      counter.hasStride = holds(error) && holds(error?.negated());
    }
  }

  private visit(value: Value): void {
    const { known } = this;
    if (value.type === "void") {
      this.valueTimes[value.id] = known.facts.mark();
      this.assumeEffect(value);
      return;
    }
    if (this.relevance.matters(value)) this.define(value);
    this.valueTimes[value.id] = known.facts.mark();
  }

  private define(value: Value): void {
    const { known } = this;
    const { op, args, aux } = value;
    if (op === "CondSelect") {
      const before = known.facts.mark();
      this.join([value], [this.selectWay(value, true), this.selectWay(value, false)], before);
    } else if (op === "Select") {
      const range = declaredRange(this.unit, value);
      if (range) assumeResult(known, value, range);
    } else if (aux?.kind === "access") {
      const { isLength } = traitsOf(aux.scalar);
      if (isLength && this.unit.func.header.trustsTypes) this.assumeWithin(value, undefined);
    } else {
      definitions[op]?.(known, value, args[0], args[1]);
    }
  }

  private selectWay(select: Value, truth: boolean): Way {
    const { facts } = this.known;
    const scope = facts.enter();
    this.known.assume(select.args[0], truth);
    const way = this.recordWay([select], () => select.args[truth ? 1 : 2]);
    facts.leave(scope);
    facts.mark();
    return way;
  }

  private assumeEffect({ op, args, aux, constant }: Value): void {
    const { known } = this;
    switch (op) {
      case "IsInBounds":
      case "IsSliceInBounds":
        this.assumeWithin(args[0], undefined);
        if (this.addsWithoutCarry(args[0])) this.assumeWithin(withoutAddend(args[0]), undefined);
        known.assumeOrder({
          left: args[0],
          right: args[1],
          isStrict: op === "IsInBounds",
          unsigned: false,
        });
        break;
      case "Check":
        known.assume(args[0], true);
        break;
      case "AssumeLength":
        if (!args.some((length) => this.relevance.matters(length) && length.op !== "Const")) break;
        for (const length of args) this.assumeWithin(length, constant);
        if (args.length === 1 || !args.every((length) => this.relevance.matters(length))) break;
        known.assumeOrder({ left: args[0], right: args[1], isStrict: false, unsigned: false });
        break;
      case "FieldRead": {
        const limit =
          aux?.kind === "field" && this.relevance.matters(args[0]) ? this.limitOf(aux) : undefined;
        if (limit !== undefined && isInteger(args[0].type)) this.assumeWithin(args[0], limit);
        break;
      }
      default:
        break;
    }
  }

  /** Whether it is `x + c` that cannot pass zero, so that `x` is not negative unless the sum is. */
  private addsWithoutCarry(sum: Value): boolean {
    if (addendOf(sum) <= 0n) return false;
    const { high } = this.known.rangeOf(sum.args[0], true, this.known.facts.now);
    return high + addendOf(sum) <= fullRange(sum, true).high || fillsLowBits(sum);
  }

  /** From 0 to `limit`, or to the greatest value of its type. */
  private assumeWithin(value: Value, limit: bigint | undefined): void {
    this.known.assumeRange(value, false, 0n, limit ?? fullRange(value, false).high);
  }
}
