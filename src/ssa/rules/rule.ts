/**
 * A rewrite rule is a pattern, a guard and a result, written in the terms of terms.ts. Rules are
 * tried in order, and the first that matches and whose guard holds replaces the value.
 *
 * A rule may take it that operands are already simplified and not all constant, and that the
 * constant of a commutative op comes second. Its result is simplified in turn, so it must make
 * progress, and it must never give worse code.
 */
import type { Emitter } from "../emitter.js";
import type { Value, ValueType } from "../ssa.js";
import type { ConstantName, Name, Operand, Term, ValueName } from "./terms.js";

/** What a guard and a result are given: the variables of the pattern, and where it matched. */
export type Match<Names extends Name = Name> = {
  readonly [Each in Names & ValueName]: Value;
} & { readonly [Each in Names & ConstantName]: bigint } & {
  /** That of the value being replaced. */
  readonly type: ValueType;
  /** Appends in front of it. */
  readonly to: Emitter;
};

export interface Definition<Names extends Name> {
  /** Several patterns are alternatives, and must each bind all the variables. */
  readonly match: Term<Names> | Term<Names>[];
  readonly when?: (match: Match<Names>) => boolean;
  readonly into: Term<NoInfer<Names>> | bigint | ((match: Match<Names>) => Operand<never>);
}

export interface Rule extends Definition<Name> {
  readonly match: Term[];
}

/** The type checker sees to it that a rule uses only what its pattern binds. */
export function rule<Names extends Name>({ match, when, into }: Definition<Names>): Rule {
  return { match: Array.isArray(match) ? match : [match], when, into } as Rule;
}
