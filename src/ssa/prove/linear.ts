/** Linear forms over mathematical integers, in which nothing wraps. */
import { floorDivide } from "../integers.js";

/** Something with an integer value. Forms list their unknowns by rising id. */
export interface Unknown {
  readonly id: number;
}

/** Factors stay small enough for their products to be exact as numbers. */
export const largestFactor = 2 ** 24;

export function times(factor: number, value: bigint): bigint {
  if (factor === 1) return value;
  return factor === -1 ? -value : BigInt(factor) * value;
}

export function greatestCommonDivisor(first: number, second: number): number {
  return second === 0 ? Math.abs(first) : greatestCommonDivisor(second, first % second);
}

/** The sum of `factors[i] * terms[i]`, plus `constant`. No factor is zero. */
export class Linear<Term extends Unknown> {
  constructor(
    readonly terms: readonly Term[],
    readonly factors: readonly number[],
    readonly constant: bigint,
  ) {}

  factorOf(term: Term): number {
    const index = this.terms.indexOf(term);
    return index < 0 ? 0 : this.factors[index];
  }

  plus(addend: bigint): Linear<Term> {
    return addend === 0n ? this : new Linear(this.terms, this.factors, this.constant + addend);
  }

  negated(): Linear<Term> {
    return new Linear(
      this.terms,
      this.factors.map((factor) => -factor),
      -this.constant,
    );
  }

  /** `own * this + theirs * other`, unless a factor would be too large. */
  combine(own: number, other: Linear<Term>, theirs: number): Linear<Term> | undefined {
    const terms: Term[] = [];
    const factors: number[] = [];
    let left = 0;
    let right = 0;
    while (left < this.terms.length || right < other.terms.length) {
      const leftId = left < this.terms.length ? this.terms[left].id : 0x3fffffff;
      const rightId = right < other.terms.length ? other.terms[right].id : 0x3fffffff;
      const term = leftId <= rightId ? this.terms[left] : other.terms[right];
      let factor = 0;
      if (leftId <= rightId) factor += own * this.factors[left++];
      if (rightId <= leftId) factor += theirs * other.factors[right++];
      if (factor === 0) continue;
      if (factor > largestFactor || factor < -largestFactor) return undefined;
      terms.push(term);
      factors.push(factor);
    }
    return new Linear(terms, factors, times(own, this.constant) + times(theirs, other.constant));
  }

  minus(other: Linear<Term>): Linear<Term> | undefined {
    return this.combine(1, other, -1);
  }

  /** With `value` in place of term number `index`. */
  fixing(index: number, value: bigint): Linear<Term> {
    const constant = this.constant + times(this.factors[index], value);
    return new Linear(this.terms.toSpliced(index, 1), this.factors.toSpliced(index, 1), constant);
  }

  /** The form with the smallest factors that is negative exactly where this one is. */
  reduced(): Linear<Term> {
    if (this.factors[0] === 1 || this.factors[0] === -1) return this;
    let divisor = 0;
    for (const factor of this.factors) divisor = greatestCommonDivisor(factor, divisor);
    if (divisor <= 1) return this;
    const factors = this.factors.map((factor) => factor / divisor);
    return new Linear(this.terms, factors, floorDivide(this.constant, BigInt(divisor)));
  }
}
