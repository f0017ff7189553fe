/** The shape of an algebraic rule. */
import type { Emitter } from "../emitter.js";
import type { Op } from "../ops.js";
import type { Value } from "../ssa.js";

/**
 * Returns what should replace `value`, whose first operands are `x` and `y`, or undefined. One rule
 * covers every width. Operands are already simplified and not all constant, and the constant of a
 * commutative op is `y`. What `to` emits is simplified in turn, so a rule must make progress, and it
 * must never give worse code.
 */
export type Rule = (to: Emitter, x: Value, y: Value, value: Value) => Value | undefined;

export type Rules = Partial<Record<Op, Rule>>;
