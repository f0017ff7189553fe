/** What became of a bounds check, in the source's names. */
import type { Position } from "../../support/position.js";
import type { Expr } from "../../syntax/ast.js";

export interface KnownFact {
  /** Such as "i < len(row)". */
  readonly text: string;
  readonly position: Position;
}

export interface MissingFact {
  /** The half of the check that has no proof. */
  readonly side: "lower" | "upper";
  /** Such as "i >= 0". */
  readonly text: string;
}

export interface CheckReasons {
  /** The checked value and its limit, such as "i" and "len(row)". */
  readonly index: string;
  readonly limit: string;
  /** The tests and earlier checks that bear on the two, nearest first. */
  readonly known: readonly KnownFact[];
  /** Empty for a check that was proved. */
  readonly missing: readonly MissingFact[];
  /** Why facts that look sufficient are not, such as "i+2 may overflow". */
  readonly obstacles: readonly string[];
}

export interface CheckFinding extends CheckReasons {
  /** The display name of the function that holds the check after inlining. */
  readonly func: string;
  readonly position: Position;
  readonly check: "IsInBounds" | "IsSliceInBounds";
  readonly source: Expr | undefined;
  readonly loopDepth: number;
  /** One guard covers a check that is "hoisted" out of its loop, or "merged" with its neighbours. */
  readonly outcome: "kept" | "proved" | "hoisted" | "merged";
}
