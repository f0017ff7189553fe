/**
 * Connects SSA values, which wrap, to linear forms, which do not. Each value has two terms, for
 * its signed and its unsigned reading. A sum, difference or multiple is congruent to the same
 * combination of its operands, modulo 2^width. It is equal to that combination, and may be replaced
 * by it, only where the two are proved to be less than 2^width apart. This is the one place where
 * overflow is reasoned about.
 */
import { table } from "../../support/arrays.js";
import { integerType, toUnsigned } from "../integers.js";
import type { Func, Value } from "../ssa.js";
import {
  constantForm,
  FactTable,
  rangeOfForm,
  type Form,
  type Range,
  type Term,
  type Time,
} from "./facts.js";
import { largestFactor } from "./linear.js";
import type { Relevance } from "./relevance.js";
import { intersect, Search } from "./search.js";

/** How far a search may go. Most searches that fail do so within a few steps. */
export const effort = { low: 24, medium: 60, high: 250 } as const;

const deepestExpression = 6;
const mostTermsInForm = 4;
const zero = constantForm(0n);

const bothTruths: Range = { low: 0n, high: 1n };

export function fullRange({ type }: Value, unsigned: boolean): Range {
  if (type === "bool") return bothTruths;
  return unsigned ? integerType(type).unsignedRange : integerType(type).signedRange;
}

export function readConstant({ type, constant }: Value, unsigned: boolean): bigint {
  return unsigned && constant < 0n ? toUnsigned(type, constant) : constant;
}

/** The range under the other reading, if it does not straddle the point where they part. */
function reread(value: Value, range: Range, wasUnsigned: boolean): Range | undefined {
  const { max, modulus } = integerType(value.type);
  if (range.low >= 0n && range.high <= max) return range;
  if (wasUnsigned ? range.low <= max : range.high >= 0n) return undefined;
  const shift = wasUnsigned ? -modulus : modulus;
  return { low: range.low + shift, high: range.high + shift };
}

export class Terms {
  readonly facts = new FactTable();
  private readonly search = new Search(this.facts);
  private readonly terms: (Term | undefined)[];

  constructor(
    func: Func,
    readonly relevance: Relevance,
  ) {
    this.terms = table(2 * func.valueCount);
  }

  proves(goal: Form | undefined, time: Time, steps: number, given?: Form): boolean {
    return this.search.proves(goal, time, steps, given);
  }

  termOf(value: Value, unsigned: boolean): Term {
    const index = 2 * value.id + (unsigned || value.type === "bool" ? 1 : 0);
    let term = this.terms[index];
    if (!term) {
      const { low, high } = fullRange(value, unsigned);
      term = this.terms[index] = this.facts.newTerm(low, high);
    }
    return term;
  }

  /** A form that equals the value at `time`. In the present, the answer is remembered. */
  formOf(value: Value, unsigned: boolean, time: Time, depth = deepestExpression): Form {
    if (value.op === "Const") return constantForm(readConstant(value, unsigned));
    const term = this.termOf(value, unsigned);
    const known = term.stateAt(time).form;
    if (known || term.soughtAt === time || depth === 0) return known ?? term.alone;
    let form = this.exactly(
      this.congruentForm(value, unsigned, time, depth - 1),
      value,
      unsigned,
      time,
    );
    if (!form && value.type !== "bool" && unsigned !== this.relevance.prefersUnsigned(value)) {
      form = this.exactly(this.formOf(value, !unsigned, time, depth), value, unsigned, time);
    }
    if (form && time === this.facts.now) this.equate(value, unsigned, form);
    if (!form) term.soughtAt = time;
    return form ?? term.alone;
  }

  rangeOf(value: Value, unsigned: boolean, time: Time): Range {
    if (value.op === "Const") {
      const constant = readConstant(value, unsigned);
      return { low: constant, high: constant };
    }
    const form = this.formOf(value, unsigned, time);
    const own = this.ownRange(value, unsigned, time);
    return form === this.termOf(value, unsigned).alone
      ? own
      : intersect(own, rangeOfForm(form, time));
  }

  /** Whether some fact bounds the value's unsigned reading from above. */
  isBoundUnsigned(value: Value, time: Time): boolean {
    return this.terms[2 * value.id + 1]?.stateAt(time).upper !== undefined;
  }

  /** Narrows the value's own interval, under both readings where it can. */
  narrow(value: Value, unsigned: boolean, low: bigint, high: bigint): void {
    if (value.op === "Const") return;
    const term = this.termOf(value, unsigned);
    this.facts.narrow(term, low, high);
    if (value.type === "bool" || unsigned === this.relevance.prefersUnsigned(value)) return;
    const other = reread(value, term.state, unsigned);
    if (other) this.facts.narrow(this.termOf(value, !unsigned), other.low, other.high);
  }

  /** From here on `form` stands for the value. What was known of either carries over. */
  equate(value: Value, unsigned: boolean, form: Form): void {
    const { facts } = this;
    const term = this.termOf(value, unsigned);
    const { low, high, lower, upper } = term.state;
    const full = fullRange(value, unsigned);
    if (low > full.low || high < full.high) {
      facts.assume(form.plus(-low));
      facts.assume(form.negated().plus(high));
    }
    if (lower || upper || term.isMentioned) {
      facts.assume(term.alone.minus(form));
      facts.assume(form.minus(term.alone));
    }
    facts.change(term).form = form;
    for (const each of form.terms) each.isMentioned = true;
  }

  private ownRange(value: Value, unsigned: boolean, time: Time): Range {
    const own = this.termOf(value, unsigned).stateAt(time);
    const other = this.terms[2 * value.id + (unsigned ? 0 : 1)];
    const converted = other && reread(value, other.stateAt(time), !unsigned);
    return converted ? intersect(own, converted) : own;
  }

  private congruentForm(
    value: Value,
    unsigned: boolean,
    time: Time,
    depth: number,
  ): Form | undefined {
    const { op, args } = value;
    switch (op) {
      case "Add":
      case "Sub": {
        const left = this.formOf(args[0], unsigned, time, depth);
        if (op === "Add" && args[1].op === "Const") return left.plus(args[1].constant);
        return left.combine(1, this.formOf(args[1], unsigned, time, depth), op === "Add" ? 1 : -1);
      }
      case "Neg":
      case "Com": {
        const negated = this.formOf(args[0], unsigned, time, depth).negated();
        return op === "Com" ? negated.plus(-1n) : negated;
      }
      case "Mul":
      case "LshMasked": {
        if (args[1].op !== "Const") return undefined;
        const factor = op === "Mul" ? Number(args[1].constant) : 2 ** Number(args[1].constant);
        if (!(Math.abs(factor) <= largestFactor) || !Number.isInteger(factor)) return undefined;
        return zero.combine(1, this.formOf(args[0], unsigned, time, depth), factor);
      }
      case "ZeroExt":
      case "SignExt":
        return this.formOf(args[0], op === "ZeroExt", time, depth);
      case "Trunc":
        return this.formOf(args[0], this.relevance.prefersUnsigned(args[0]), time, depth);
      default:
        return undefined;
    }
  }

  /** `congruent`, moved by the modulus if need be, when that is certain to equal the value. */
  private exactly(
    congruent: Form | undefined,
    value: Value,
    unsigned: boolean,
    time: Time,
  ): Form | undefined {
    if (!congruent) return undefined;
    const own = this.ownRange(value, unsigned, time);
    const { modulus } = integerType(value.type);
    let form = congruent;
    let range = rangeOfForm(form, time);
    if (range.high < own.low || range.low > own.high) {
      form = form.plus(range.high < own.low ? modulus : -modulus);
      range = rangeOfForm(form, time);
    }
    const ceiling = own.low + modulus - 1n;
    const floor = own.high - modulus + 1n;
    const isExact =
      (range.high <= ceiling || this.proves(form.negated().plus(ceiling), time, effort.low)) &&
      (range.low >= floor || this.proves(form.plus(-floor), time, effort.low));
    if (!isExact || form.terms.length <= mostTermsInForm) return isExact ? form : undefined;
    if (time === this.facts.now) this.narrow(value, unsigned, range.low, range.high);
    return undefined;
  }
}
