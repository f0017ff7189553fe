/**
 * One token of lookahead, from FIRST sets. It is much cheaper to set up than Chevrotain's LL(k),
 * and adds the two conventions that error recovery needs:
 *   - An alternative that consumes nothing is the fallback, where the error is reported. It does
 *     not make its rule optional.
 *   - `MAX_LOOKAHEAD: 0` on an option or a repetition leaves the decision to its gate.
 */
import {
  Alternation,
  type BaseParser,
  type ILookaheadStrategy,
  type IOrAlt,
  type IProduction,
  type IToken,
  NonTerminal,
  Option,
  Repetition,
  type Rule,
  Terminal,
} from "chevrotain";

type Composite = IProduction & { definition: IProduction[]; idx: number; maxLookahead?: number };
type Cursor = BaseParser & { readonly token: IToken };

const firstOfRule = new WeakMap<Rule, Set<number>>();

/** Adds the tokens that can start `sequence`. Returns whether all of it can be left out. */
function collectFirst(sequence: IProduction[], into: Set<number>): boolean {
  return sequence.every((production) => {
    if (production instanceof Terminal) {
      into.add(production.terminalType.tokenTypeIdx ?? 0);
    } else if (production instanceof NonTerminal) {
      const rule = production.referencedRule;
      if (!firstOfRule.has(rule)) firstOfRule.set(rule, first(rule.definition));
      for (const type of firstOfRule.get(rule) ?? []) into.add(type);
    } else if (production instanceof Alternation) {
      for (const alternative of production.definition)
        collectFirst((alternative as Composite).definition, into);
    } else {
      collectFirst((production as Composite).definition, into);
      return production instanceof Option || production instanceof Repetition;
    }
    return false;
  });
}

function first(sequence: IProduction[]): Set<number> {
  const types = new Set<number>();
  collectFirst(sequence, types);
  return types;
}

function find(within: IProduction[], kind: unknown, index: number): Composite | undefined {
  for (const production of within) {
    if (production instanceof Terminal || production instanceof NonTerminal) continue;
    const composite = production as Composite;
    if (production.constructor === kind && composite.idx === index) return composite;
    const inner = find(composite.definition, kind, index);
    if (inner) return inner;
  }
  return undefined;
}

export const firstTokenLookahead: ILookaheadStrategy = {
  validate: () => [],

  buildLookaheadForAlternation({ rule, prodOccurrence }) {
    const alternatives = find(rule.definition, Alternation, prodOccurrence)?.definition ?? [];
    const starts = alternatives.map((alternative) => first((alternative as Composite).definition));
    const candidatesByToken: number[][] = [];
    return function (this: BaseParser, choices?: IOrAlt<unknown>[]): number | undefined {
      const type = (this as Cursor).token.tokenTypeIdx;
      const candidates = (candidatesByToken[type] ??= [...starts.keys()].filter(
        (index) => starts[index].size === 0 || starts[index].has(type),
      ));
      for (const index of candidates) {
        const gate = choices?.[index].GATE;
        if (!gate || gate()) return index;
      }
      return undefined;
    };
  },

  buildLookaheadForOptional({ rule, prodOccurrence, prodType }) {
    const production = find(
      rule.definition,
      prodType === "Option" ? Option : Repetition,
      prodOccurrence,
    );
    if (!production || production.maxLookahead === 0) return () => true;
    const starts = first(production.definition);
    return function (this: BaseParser): boolean {
      return starts.has((this as Cursor).token.tokenTypeIdx);
    };
  },
};
