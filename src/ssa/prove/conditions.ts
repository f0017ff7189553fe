/** Assumes comparisons of SSA values, and decides them. */
import { isInteger } from "../integers.js";
import type { Value } from "../ssa.js";
import { addendOf, isComparison, isConstant, withoutAddend } from "../values.js";
import type { Form, Time } from "./facts.js";
import { effort, fullRange, readConstant, Terms } from "./terms.js";

/** `left < right`, or `left <= right`. */
export interface Order {
  readonly left: Value;
  readonly right: Value;
  readonly isStrict: boolean;
  readonly unsigned: boolean;
}

const deepestCondition = 4;
const mostInequalitiesTried = 8;
const mostSumsRetried = 4;

export function isIntegerTest(value: Value): boolean {
  return isComparison(value.op) && isInteger(value.args[0].type);
}

/** What a Less, Leq, LessU or LeqU says when it is `truth`. */
export function orderOf({ op, args }: Value, truth: boolean): Order {
  return {
    left: args[truth ? 0 : 1],
    right: args[truth ? 1 : 0],
    isStrict: (op === "Less" || op === "LessU") === truth,
    unsigned: op === "LessU" || op === "LeqU",
  };
}

export class Conditions extends Terms {
  /** The latest sums that entered a fact while they might still have wrapped. */
  private readonly doubtfulSums: { readonly value: Value; readonly unsigned: boolean }[] = [];

  assume(condition: Value, truth: boolean, depth = deepestCondition): void {
    const { op, args } = condition;
    if (depth === 0) return;
    if (op === "Not") {
      this.assume(args[0], !truth, depth - 1);
    } else if (op === (truth ? "And" : "Or")) {
      for (const part of args) this.assume(part, truth, depth - 1);
    } else if (isIntegerTest(condition) && !this.relevance.isIsolated(condition)) {
      if (op !== "Eq" && op !== "Neq") this.assumeOrder(orderOf(condition, truth));
      else if ((op === "Eq") === truth) this.assumeEqual(args[0], args[1]);
      else this.assumeUnequal(args[0], args[1]);
    }
  }

  assumeOrder(order: Order): void {
    const { left, right, unsigned } = order;
    const { facts } = this;
    const gap = order.isStrict ? 1n : 0n;
    if (left.op === "Const" || right.op === "Const") return this.assumeConstantOrder(order, gap);
    // Code tests `x < x+c` to learn that the sum has not wrapped.
    if (withoutAddend(right) === left && addendOf(right) > 0n) {
      const { low, high } = fullRange(left, unsigned);
      this.assumeRange(left, unsigned, low, high - addendOf(right));
    }
    const least = this.rangeOf(left, unsigned, facts.now).low;
    const greatest = this.rangeOf(right, unsigned, facts.now).high;
    this.narrow(left, unsigned, least, greatest - gap);
    this.narrow(right, unsigned, least + gap, greatest);
    // The narrower intervals may show that a sum has not wrapped, so its form is sought anew.
    facts.mark();
    const slack = this.slack(order, facts.now);
    facts.assume(!order.isStrict && this.areKnownUnequal(left, right) ? slack?.plus(-1n) : slack);
    this.retrySums(order);
  }

  private assumeConstantOrder(order: Order, gap: bigint): void {
    const { left, right, unsigned } = order;
    const subject = left.op === "Const" ? right : left;
    const { low, high } = fullRange(subject, unsigned);
    if (subject === right)
      this.assumeRange(right, unsigned, readConstant(left, unsigned) + gap, high);
    else this.assumeRange(left, unsigned, low, readConstant(right, unsigned) - gap);
    this.skipExcluded(subject, unsigned);
    this.retrySums(order);
  }

  assumeRange(value: Value, unsigned: boolean, low: bigint, high: bigint): void {
    const { facts } = this;
    this.narrow(value, unsigned, low, high);
    facts.mark();
    const form = this.formOf(value, unsigned, facts.now);
    if (value.op !== "Const" && form === this.termOf(value, unsigned).alone) return;
    const full = fullRange(value, unsigned);
    if (low > full.low) facts.assume(form.plus(-low));
    if (high < full.high) facts.assume(form.negated().plus(high));
  }

  /** A form that is not negative exactly when the order holds. */
  slack({ left, right, isStrict, unsigned }: Order, time: Time): Form | undefined {
    const difference = this.formOf(right, unsigned, time).minus(this.formOf(left, unsigned, time));
    return isStrict ? difference?.plus(-1n) : difference;
  }

  provesOrder(order: Order, time: Time, steps: number): boolean {
    return this.compareRanges(order, time) ?? this.proves(this.slack(order, time), time, steps);
  }

  private compareRanges(
    { left, right, isStrict, unsigned }: Order,
    time: Time,
  ): boolean | undefined {
    const first = this.rangeOf(left, unsigned, time);
    const second = this.rangeOf(right, unsigned, time);
    if (isStrict ? first.high < second.low : first.high <= second.low) return true;
    return (isStrict ? first.low >= second.high : first.low > second.high) ? false : undefined;
  }

  provesAtLeast(value: Value, bound: bigint, time: Time, steps: number = effort.medium): boolean {
    if (this.rangeOf(value, false, time).low >= bound) return true;
    return this.proves(this.formOf(value, false, time).plus(-bound), time, steps);
  }

  provesAtMost(value: Value, unsigned: boolean, bound: bigint, time: Time): boolean {
    if (this.rangeOf(value, unsigned, time).high <= bound) return true;
    return this.proves(this.formOf(value, unsigned, time).negated().plus(bound), time, effort.low);
  }

  /** The value of a bool at `time`, if it is certain. */
  decide(condition: Value, time: Time): boolean | undefined {
    if (!isIntegerTest(condition)) return undefined;
    const { op, args } = condition;
    if (op === "Eq" || op === "Neq") {
      const areEqual = this.decideEqual(args[0], args[1], time);
      return areEqual === undefined ? undefined : areEqual === (op === "Eq");
    }
    const order = orderOf(condition, true);
    const byRanges = this.compareRanges(order, time);
    const slack = byRanges === undefined ? this.slack(order, time) : undefined;
    if (!slack) return byRanges;
    if (this.proves(slack, time, effort.medium)) return true;
    return this.proves(slack.negated().plus(-1n), time, effort.medium) ? false : undefined;
  }

  decideEqual(first: Value, second: Value, time: Time): boolean | undefined {
    const unsigned = this.relevance.prefersUnsigned(first);
    if (isConstant(second, 0n) && this.rangeOf(first, true, time).low > 0n) return false;
    const order = { left: first, right: second, isStrict: true, unsigned };
    const reverse = { left: second, right: first, isStrict: true, unsigned };
    const isBelow = this.compareRanges(order, time);
    const isAbove = this.compareRanges(reverse, time);
    if (isBelow || isAbove) return false;
    const excess = this.slack(order, time)?.plus(1n);
    const holds = (goal: Form | undefined): boolean => this.proves(goal, time, effort.low);
    const isAtMost = isAbove === false || holds(excess);
    if (isAtMost && holds(excess?.plus(-1n))) return false;
    if (isBelow === false || holds(excess?.negated())) {
      if (isAtMost) return true;
      if (holds(excess?.negated().plus(-1n))) return false;
    }
    return this.isExcluded(first, this.formOf(second, unsigned, time), time) ? false : undefined;
  }

  private assumeEqual(first: Value, second: Value): void {
    const unsigned = this.relevance.prefersUnsigned(first);
    if (second.op === "Const") {
      const constant = readConstant(second, unsigned);
      return this.assumeRange(first, unsigned, constant, constant);
    }
    this.assumeOrder({ left: first, right: second, isStrict: false, unsigned });
    this.assumeOrder({ left: second, right: first, isStrict: false, unsigned });
  }

  private assumeUnequal(first: Value, second: Value): void {
    const { facts } = this;
    const unsigned = this.relevance.prefersUnsigned(first);
    for (const [left, right] of [
      [second, first],
      [first, second],
    ]) {
      if (!this.provesOrder({ left, right, isStrict: false, unsigned }, facts.now, effort.low))
        continue;
      this.assumeOrder({ left, right, isStrict: true, unsigned });
      return;
    }
    const item = this.formOf(second, unsigned, facts.now);
    const state = facts.change(this.termOf(first, unsigned));
    state.unequal = { item, next: state.unequal };
  }

  /** Whether an earlier test found the value to differ from `form`. */
  isExcluded(value: Value, form: Form, time: Time): boolean {
    let list = this.termOf(value, this.relevance.prefersUnsigned(value)).stateAt(time).unequal;
    for (let count = 0; list && count < mostInequalitiesTried; count++, list = list.next) {
      if (list.item.constant === form.constant && list.item.minus(form)?.terms.length === 0)
        return true;
    }
    return false;
  }

  private areKnownUnequal(left: Value, right: Value): boolean {
    const { now } = this.facts;
    const excludes = (value: Value, other: Value): boolean => {
      const unsigned = this.relevance.prefersUnsigned(value);
      if (value.op === "Const" || !this.termOf(value, unsigned).state.unequal) return false;
      return this.isExcluded(value, this.formOf(other, unsigned, now), now);
    };
    return excludes(left, right) || excludes(right, left);
  }

  /** Moves an end of the interval past a constant that the value was earlier found not to be. */
  private skipExcluded(value: Value, unsigned: boolean): void {
    if (value.op === "Const") return;
    const { low, high, unequal } = this.termOf(value, unsigned).state;
    let list = unequal;
    for (let count = 0; list && count < mostInequalitiesTried; count++, list = list.next) {
      const { terms, constant } = list.item;
      if (terms.length > 0) continue;
      if (constant === low) this.assumeRange(value, unsigned, low + 1n, high);
      else if (constant === high) this.assumeRange(value, unsigned, low, high - 1n);
    }
  }

  /** In `i+2 <= n && i < 100`, it is the second test that makes the first say something of `i`. */
  private retrySums({ left, right, unsigned }: Order): void {
    const { doubtfulSums, facts } = this;
    for (const sum of doubtfulSums) {
      if (!sum.value.args.includes(left) && !sum.value.args.includes(right)) continue;
      facts.mark();
      this.formOf(sum.value, sum.unsigned, facts.now);
    }
    for (const value of [left, right]) {
      if ((value.op !== "Add" && value.op !== "Sub") || this.termOf(value, unsigned).state.form)
        continue;
      if (doubtfulSums.push({ value, unsigned }) > mostSumsRetried) doubtfulSums.shift();
    }
  }
}
