/**
 * Finds the few rules that can match a value, by its op and those of its first two operands. Lists
 * are made when first asked for, so that a small build does not pay for all the rules.
 */
import type { Op } from "../ops.js";
import type { Value } from "../ssa.js";
import type { Rule } from "./rule.js";
import type { Term } from "./terms.js";

/** One way for a rule to match. */
export interface Alternative {
  /** An operation, with no `anyOrder` left in it. */
  readonly pattern: Term;
  readonly when: Rule["when"];
  readonly into: Rule["into"];
}

/** The alternatives that are left once some ops are known, and the same by another operand's op. */
class Choice {
  private readonly narrower = new Map<Op, Choice>();

  constructor(readonly alternatives: readonly Alternative[]) {}

  given(operand: number, op: Op): Choice {
    return this.narrower.get(op) ?? this.narrow(operand, op);
  }

  private narrow(operand: number, op: Op): Choice {
    const left = this.alternatives.filter(({ pattern }) => admits(pattern.operands[operand], op));
    const choice = new Choice(left);
    this.narrower.set(op, choice);
    return choice;
  }
}

export class RuleTable {
  private readonly byOp = new Map<Op, Choice>();
  private readonly written = new Map<Op | undefined, Alternative[]>();

  constructor(rules: readonly Rule[]) {
    for (const { match, when, into } of rules) {
      for (const pattern of match) {
        const op = pattern.op ?? pattern.operands[0].op;
        const alternative = { pattern, when, into };
        if (!this.written.get(op)?.push(alternative)) this.written.set(op, [alternative]);
      }
    }
  }

  /** In the order of the rules. */
  candidatesFor({ op, args }: Value): readonly Alternative[] {
    let choice = this.byOp.get(op) ?? this.choose(op);
    // The second operand tells more, since so many rules want a constant there.
    for (let operand = Math.min(args.length - 1, 1); operand >= 0; operand--) {
      if (choice.alternatives.length < 2) break;
      choice = choice.given(operand, args[operand].op);
    }
    return choice.alternatives;
  }

  private choose(op: Op): Choice {
    const alternatives: Alternative[] = [];
    for (const { pattern: whole, when, into } of this.written.get(op) ?? []) {
      for (const pattern of spellOut(whole)) alternatives.push({ pattern, when, into });
    }
    const choice = new Choice(alternatives);
    this.byOp.set(op, choice);
    return choice;
  }
}

/** Lists each order of operands as a pattern of its own, so that matching never has to go back. */
export function spellOut(term: Term): Term[] {
  if (!term.hasChoices) return [term];
  if (term.kind === "anyOrder") {
    const swapped = (each: Term): Term => each.over(each.operands.toReversed());
    return spellOut(term.operands[0]).flatMap((each) => [each, swapped(each)]);
  }
  let lists: Term[][] = [[]];
  for (const operand of term.operands) {
    const choices = spellOut(operand);
    lists = lists.flatMap((list) => choices.map((choice) => [...list, choice]));
  }
  return lists.map((operands) => term.over(operands));
}

/** Whether `term` may match a value of this op. */
function admits(term: Term, op: Op): boolean {
  const { kind } = term;
  if (kind === "operation") return term.op === op;
  if (kind === "constant" || kind === "literal") return op === "Const";
  return kind === "value" || (kind === "plus" && op === "Add") || admits(term.operands[0], op);
}
