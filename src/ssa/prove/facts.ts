/**
 * The fact table: an interval for each term, and inequalities `form >= 0` between terms. Facts are
 * added in scopes that follow the dominator tree. Every state is remembered, so that a question can
 * be asked about any earlier moment: the end of a branch that has been left, for example.
 */
import type { Range } from "../integers.js";
import { times, Linear } from "./linear.js";

export type Form = Linear<Term>;

/** A moment of the walk, from `FactTable.mark`. */
export type Time = number;

export type { Range };

export interface Fact {
  readonly form: Form;
  /** The fact holds only where this term is not negative. */
  readonly unlessNegative: Term | undefined;
}

/** Newest first. */
export interface List<Item> {
  readonly item: Item;
  readonly next: List<Item> | undefined;
}

export class State implements Range {
  /** The facts in which the term has a positive factor, which bound it from below. */
  lower: List<Fact> | undefined = undefined;
  upper: List<Fact> | undefined = undefined;
  /** What it is known to equal, and so stands in for it. */
  form: Form | undefined = undefined;
  unequal: List<Form> | undefined = undefined;

  constructor(
    public low: bigint,
    public high: bigint,
  ) {}

  copy(): State {
    const copy = new State(this.low, this.high);
    copy.lower = this.lower;
    copy.upper = this.upper;
    copy.form = this.form;
    copy.unequal = this.unequal;
    return copy;
  }
}

/** A term that equals `forms[i]` if control came by way `i`, on which the facts of `times[i]` held. */
export interface Choice {
  /** Shared by all the terms that one junction chooses. */
  readonly times: readonly Time[];
  readonly forms: readonly Form[];
}

const unitFactor: readonly number[] = [1];

export class Term {
  readonly alone: Form = new Linear<Term>([this], unitFactor, 0n);
  choice: Choice | undefined = undefined;
  /** Some other term's form or choice mentions it. */
  isMentioned = false;
  /** When a form for it was last sought in vain. */
  soughtAt: Time = -1;
  private since: Time = 0;
  private pastTimes: Time[] | undefined = undefined;
  private pastStates: State[] | undefined = undefined;

  constructor(
    readonly id: number,
    public state: State,
  ) {}

  stateAt(time: Time): State {
    const { pastTimes, pastStates } = this;
    if (time >= this.since || !pastTimes || !pastStates) return this.state;
    let low = 0;
    let high = pastTimes.length;
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (pastTimes[middle] <= time) low = middle;
      else high = middle;
    }
    return pastStates[low];
  }

  setState(state: State, now: Time): void {
    if (now > this.since) {
      (this.pastTimes ??= []).push(this.since);
      (this.pastStates ??= []).push(this.state);
      this.since = now;
    }
    this.state = state;
  }
}

const noTerms: readonly Term[] = [];
const noFactors: readonly number[] = [];

export function constantForm(constant: bigint): Form {
  return new Linear(noTerms, noFactors, constant);
}

export function rangeOfForm(form: Form, time: Time): Range {
  const { terms, factors } = form;
  let low = form.constant;
  let high = low;
  for (let index = 0; index < terms.length; index++) {
    const state = terms[index].stateAt(time);
    const factor = factors[index];
    low += times(factor, factor > 0 ? state.low : state.high);
    high += times(factor, factor > 0 ? state.high : state.low);
  }
  return { low, high };
}

export class FactTable {
  now: Time = 1;
  private termCount = 0;
  /** Its low bound becomes 1 where the facts contradict each other. */
  private readonly contradiction = this.newTerm(0n, 1n);
  private readonly changedTerms: Term[] = [];
  private readonly replacedStates: State[] = [];

  newTerm(low: bigint, high: bigint): Term {
    return new Term(this.termCount++, new State(low, high));
  }

  /** Names the present state, which later changes leave as it is. */
  mark(): Time {
    return this.now++;
  }

  /** Returns what `leave` needs. */
  enter(): number {
    return this.changedTerms.length;
  }

  /** Takes back everything since the matching `enter`. */
  leave(scope: number): void {
    const { changedTerms, replacedStates } = this;
    for (let index = changedTerms.length - 1; index >= scope; index--) {
      changedTerms[index].setState(replacedStates[index], this.now);
    }
    changedTerms.length = replacedStates.length = scope;
  }

  /** Whether control is known never to get there. */
  isImpossible(time: Time): boolean {
    return this.contradiction.stateAt(time).low === 1n;
  }

  /** Gives `term` a new state, for the caller to add to. */
  change(term: Term): State {
    const state = term.state.copy();
    this.changedTerms.push(term);
    this.replacedStates.push(term.state);
    term.setState(state, this.now);
    return state;
  }

  narrow(term: Term, low: bigint, high: bigint): void {
    const old = term.state;
    if (low <= old.low && high >= old.high) return;
    if (low > old.high || high < old.low || low > high) {
      this.change(this.contradiction).low = 1n;
      return;
    }
    const state = this.change(term);
    if (low > old.low) state.low = low;
    if (high < old.high) state.high = high;
  }

  /** Adds `fact >= 0`. A form that could not be built is no fact. */
  assume(fact: Form | undefined, unlessNegative?: Term): void {
    if (!fact) return;
    const form = fact.reduced();
    const { low, high } = rangeOfForm(form, this.now);
    if (low >= 0n) return;
    if (!unlessNegative) this.narrowBy(form, high);
    if (form.terms.length < 2 && !unlessNegative) return;
    const item = { form, unlessNegative };
    for (let index = 0; index < form.terms.length; index++) {
      const state = this.change(form.terms[index]);
      if (form.factors[index] > 0) state.lower = { item, next: state.lower };
      else state.upper = { item, next: state.upper };
    }
  }

  /** No term can be further from its best end than the form's greatest value allows. */
  private narrowBy({ terms, factors }: Form, greatest: bigint): void {
    if (greatest < 0n) {
      this.change(this.contradiction).low = 1n;
      return;
    }
    for (let index = 0; index < terms.length; index++) {
      const factor = factors[index];
      const { low, high } = terms[index].state;
      const slack = factor === 1 || factor === -1 ? greatest : greatest / BigInt(Math.abs(factor));
      if (factor > 0) this.narrow(terms[index], high - slack, high);
      else this.narrow(terms[index], low, low + slack);
    }
  }
}
