/** What callers may assume about a function. Summaries are JSON, so integers are decimal strings. */
import type { ScalarClass } from "./scalar-classes.js";

/** The `scalar` and `container` of an Access. */
export type MemoryClass = readonly [scalar: ScalarClass, container: string];

/** `sign * result + sum of factor * parameter + constant >= 0`, over signed values. */
export interface ResultBound {
  readonly sign: 1 | -1;
  readonly params: readonly (readonly [index: number, factor: number])[];
  readonly constant: string;
  /** It holds only for a result that is not negative, as when -1 means "not found". */
  readonly unlessNegative?: boolean;
}

export interface ResultRange {
  readonly low: string;
  readonly high: string;
  readonly bounds: readonly ResultBound[];
}

export interface Effects {
  /** What a call that returns may have changed. When absent, anything: it may even synchronize. */
  readonly writes?: readonly MemoryClass[];
  /** It also writes, at or after the address, through the arguments with these numbers. */
  readonly writesThrough?: readonly number[];
  /** Its first result is a pointer that is not nil; when "fresh", to memory that it allocated. */
  readonly pointer?: "fresh" | "valid";
}

export interface Summary extends Effects {
  /** By result scalar. */
  readonly results?: readonly (ResultRange | null)[];
  /** What holds besides when the last result, a bool, is true. */
  readonly resultsOnSuccess?: readonly (ResultRange | null)[];
}
