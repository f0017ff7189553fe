/**
 * A rewrite rule is a pattern, a guard and a result, written in the terms of terms.ts. Rules are
 * tried in order, and the first that matches and whose guard holds replaces the value.
 *
 * A rule may take it that operands are already simplified and not all constant, and that the
 * constant of a commutative op comes second. Its result is simplified in turn, so it must make
 * progress, and it must never give worse code.
 */
import type { Emitter } from "../emitter.js";
import type { Op } from "../ops.js";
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

export interface Rule<Names extends Name = Name> {
  /** Several patterns are alternatives, and must each bind all the variables. */
  readonly match: Term<Names> | readonly Term<Names>[];
  readonly when?: (match: Match<Names>) => boolean;
  readonly into: Term<NoInfer<Names>> | bigint | ((match: Match<Names>) => Operand<never>);
}

/** Has the type checker see to it that a rule uses only what its pattern binds. */
export function rule<Names extends Name>(definition: Rule<Names>): Rule {
  return definition as Rule;
}

/** One way for a rule to match. */
export interface Alternative {
  /** An operation, with no `anyOrder` left in it. */
  readonly pattern: Term;
  /** The ops that its first two operands must have, if it says. They rule out most at a glance. */
  readonly firstOp: Op | undefined;
  readonly secondOp: Op | undefined;
  readonly when: Rule["when"];
  readonly into: Rule["into"];
}

export type RuleTable = ReadonlyMap<Op | undefined, readonly Alternative[]>;

export function alternativesOf({ match, when, into }: Rule): Alternative[] {
  return [match]
    .flat()
    .flatMap(spellOut)
    .map((pattern) => {
      const [firstOp, secondOp] = pattern.operands.map(requiredOp);
      return { pattern, firstOp, secondOp, when, into };
    });
}

export function ruleTable(rules: readonly Rule[]): RuleTable {
  const table = new Map<Op | undefined, Alternative[]>();
  for (const alternative of rules.flatMap(alternativesOf)) {
    const { op } = alternative.pattern;
    if (!table.get(op)?.push(alternative)) table.set(op, [alternative]);
  }
  return table;
}

/** Lists each order of operands as a pattern of its own, so that matching never has to go back. */
function spellOut(term: Term): Term[] {
  if (term.operands.length === 0) return [term];
  if (term.kind === "anyOrder") {
    return spellOut(term.operands[0]).flatMap((each) => [
      each,
      each.over(each.operands.toReversed()),
    ]);
  }
  let lists: Term[][] = [[]];
  for (const operand of term.operands) {
    const choices = spellOut(operand);
    lists = lists.flatMap((list) => choices.map((choice) => [...list, choice]));
  }
  return lists.map((operands) => term.over(operands));
}

function requiredOp(term: Term): Op | undefined {
  if (term.kind === "onlyUse" || term.kind === "named") return requiredOp(term.operands[0]);
  return term.kind === "constant" || term.kind === "literal" ? "Const" : term.op;
}
