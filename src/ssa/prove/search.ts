/**
 * Proves `goal >= 0` from the fact table, by eliminating one term after another: with a fact that
 * bounds the term, with its interval, or by trying each way into the junction that chose it.
 *
 * Any proof must bound every term of the goal somehow, so it is enough to branch on one of them.
 * Each step subtracts something that is not negative, so a reduced goal implies the original.
 * Within a case of a junction, the facts of that way hold along with the present ones: they are
 * about values that were last computed before the junction was last passed.
 */
import { larger, smaller } from "../integers.js";
import type { Choice, Fact, FactTable, Form, Range, Term, Time } from "./facts.js";
import { greatestCommonDivisor, times } from "./linear.js";

const deepestChain = 6;
const mostOpenCases = 4;
const mostFactsTried = 8;
const mostTermsInGoal = 6;

interface Bound extends Range {
  readonly term: Term;
}

/** A way into a junction, for the part of the proof that assumes it. */
interface Case {
  readonly junction: readonly Time[];
  readonly way: number;
}

export class Search {
  private steps = 0;
  private readonly moments: Time[] = [0];
  private readonly cases: Case[] = [];
  private readonly bounds: Bound[] = [];
  private readonly factsInUse: Fact[] = [];

  constructor(private readonly table: FactTable) {}

  /** `given`, if any, may be assumed not to be negative. Running out of steps proves nothing. */
  proves(goal: Form | undefined, time: Time, steps: number, given?: Form): boolean {
    if (!goal) return false;
    this.steps = steps;
    this.moments[0] = time;
    if (given) this.confine(given, 0n, 1n << 65n);
    const isProved = this.prove(goal, deepestChain);
    if (given) this.bounds.length = 0;
    return isProved;
  }

  private prove(goal: Form, depth: number): boolean {
    return this.judge(goal) ?? this.eliminate(goal, depth);
  }

  /** What the intervals alone say. */
  private judge(goal: Form): boolean | undefined {
    if (this.extreme(goal, -1) >= 0n) return true;
    return this.extreme(goal, 1) < 0n ? false : undefined;
  }

  /** The greatest value of `form` for a `direction` of 1, and the least for -1. */
  private extreme({ terms, factors, constant }: Form, direction: number): bigint {
    let sum = constant;
    for (let index = 0; index < terms.length; index++) {
      const range = this.rangeOf(terms[index]);
      sum += times(factors[index], factors[index] * direction > 0 ? range.high : range.low);
    }
    return sum;
  }

  private rangeOf(term: Term): Range {
    const { moments, bounds } = this;
    let range: Range = term.stateAt(moments[0]);
    for (let index = 1; index < moments.length; index++) {
      range = intersect(range, term.stateAt(moments[index]));
    }
    for (let index = 0; index < bounds.length; index++) {
      if (bounds[index].term === term) range = intersect(range, bounds[index]);
    }
    return range;
  }

  private eliminate(goal: Form, depth: number): boolean {
    if (depth === 0 || --this.steps < 0) return false;
    const { index, facts } = this.chooseTerm(goal);
    const term = goal.terms[index];
    if (facts.length === 0 && goal.terms.length === 1 && !term.choice) return false;
    const open: [Fact, Form][] = [];
    for (const fact of facts) {
      const rest = subtract(goal.reduced(), term, fact.form);
      if (!rest || rest.terms.length > mostTermsInGoal) continue;
      this.steps--;
      const verdict = this.judge(rest);
      if (verdict) return true;
      if (verdict === undefined) open.push([fact, rest]);
    }
    if (term.choice && this.proveEachCase(goal, term, term.choice, depth)) return true;
    for (const [fact, rest] of open) {
      this.factsInUse.push(fact);
      const isProved = this.eliminate(rest, depth - 1);
      this.factsInUse.pop();
      if (isProved) return true;
    }
    if (goal.terms.length === 1) return false;
    const { low, high } = this.rangeOf(term);
    return this.prove(goal.fixing(index, goal.factors[index] > 0 ? low : high), depth);
  }

  /**
   * The term with the fewest facts. But a junction's cases may bring facts about any term, so one
   * that was chosen at a junction comes first, and then one that a fact ties to such a term.
   */
  private chooseTerm({ terms, factors }: Form): { index: number; facts: Fact[] } {
    let index = terms.findLastIndex(isChosen);
    if (index >= 0) return { index, facts: this.factsBounding(terms[index], factors[index]) };
    let facts: Fact[] = [];
    for (let other = terms.length - 1; other >= 0; other--) {
      const otherFacts = this.factsBounding(terms[other], factors[other]);
      if (otherFacts.some(mentionsChosen)) return { index: other, facts: otherFacts };
      if (index >= 0 && otherFacts.length >= facts.length) continue;
      index = other;
      facts = otherFacts;
    }
    return { index, facts };
  }

  private factsBounding(term: Term, factor: number): Fact[] {
    const facts: Fact[] = [];
    for (let index = this.moments.length - 1; index >= 0; index--) {
      const state = term.stateAt(this.moments[index]);
      let list = factor > 0 ? state.lower : state.upper;
      for (let count = 0; list && count < mostFactsTried; count++, list = list.next) {
        const fact = list.item;
        if (this.factsInUse.includes(fact) || facts.includes(fact)) continue;
        if (!fact.unlessNegative || this.rangeOf(fact.unlessNegative).low >= 0n) facts.push(fact);
      }
    }
    return facts;
  }

  private proveEachCase(goal: Form, term: Term, choice: Choice, depth: number): boolean {
    const taken = this.cases.find(({ junction }) => junction === choice.times);
    if (taken) return this.proveCase(goal, term, choice.forms[taken.way], depth);
    if (this.cases.length === mostOpenCases) return false;
    return choice.times.every((time, way) => {
      if (this.table.isImpossible(time)) return true;
      this.cases.push({ junction: choice.times, way });
      this.moments.push(time);
      const isProved = this.proveCase(goal, term, choice.forms[way], depth);
      this.moments.pop();
      this.cases.pop();
      return isProved;
    });
  }

  private proveCase(goal: Form, term: Term, chosen: Form, depth: number): boolean {
    if (--this.steps < 0) return false;
    const { low, high } = this.rangeOf(term);
    // What has been learnt about the term since the junction may rule this way out.
    if (this.extreme(chosen, 1) < low || this.extreme(chosen, -1) > high) return true;
    const difference = chosen.minus(term.alone);
    const rest = difference && goal.combine(1, difference, goal.factorOf(term));
    if (!rest) return false;
    const boundCount = this.bounds.length;
    this.confine(chosen, low, high);
    const isProved = this.prove(rest, depth);
    this.bounds.length = boundCount;
    return isProved;
  }

  /** Assumes `low <= form <= high`, if the form is a term plus a constant. */
  private confine({ terms, factors, constant }: Form, low: bigint, high: bigint): void {
    if (terms.length !== 1 || factors[0] !== 1) return;
    this.bounds.push({ term: terms[0], low: low - constant, high: high - constant });
  }
}

function isChosen(term: Term): boolean {
  return term.choice !== undefined;
}

function mentionsChosen({ form }: Fact): boolean {
  return form.terms.some(isChosen);
}

export function intersect(first: Range, second: Range): Range {
  if (first.low >= second.low && first.high <= second.high) return first;
  return { low: larger(first.low, second.low), high: smaller(first.high, second.high) };
}

/** A goal without `term`. An integer above -1 is not negative, which is what scaling allows for. */
function subtract(goal: Form, term: Term, fact: Form): Form | undefined {
  const inGoal = Math.abs(goal.factorOf(term));
  const inFact = Math.abs(fact.factorOf(term));
  if (inFact === 1) return goal.combine(1, fact, -inGoal);
  const divisor = greatestCommonDivisor(inGoal, inFact);
  const scale = inFact / divisor;
  return goal.combine(scale, fact, -inGoal / divisor)?.plus(BigInt(scale - 1));
}
