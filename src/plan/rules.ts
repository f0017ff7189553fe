/** Finds all the facts that follow from the packages' rules. It runs at each link, so it is terse. */
import { ALWAYS, type Fact } from "../ssa/data.js";

/** Rules are laid out as format.ts says. */
export function deriveFacts(lists: readonly Int32Array[]): (fact: Fact) => boolean {
  // A fact may have a rule in several packages. Each rule's first word becomes a link to the next.
  const words = new Int32Array(lists.reduce((size, { length }) => size + length, 1));
  let end = 1;
  for (const list of lists) {
    words.set(list, end);
    end += list.length;
  }
  const firstRules = new Map<Fact, number>();
  for (let at = 1; at < end; at += 3 + words[at + 1] + 3 * words[at + 2]) {
    const fact = words[at];
    words[at] = firstRules.get(fact) ?? 0;
    firstRules.set(fact, at);
  }

  const known = new Set<Fact>();
  const fresh = [ALWAYS];
  /** Where the conditional facts lie whose rules apply, but not yet their givens. */
  let waiting: number[] = [];
  while (fresh.length > 0) {
    for (let fact = fresh.pop(); fact !== undefined; fact = fresh.pop()) {
      if (known.has(fact)) continue;
      known.add(fact);
      for (let rule = firstRules.get(fact) ?? 0; rule !== 0; rule = words[rule]) {
        let at = rule + 3;
        for (let left = words[rule + 1]; left > 0; left--) fresh.push(words[at++]);
        for (let left = words[rule + 2]; left > 0; left--, at += 3) waiting.push(at);
      }
    }
    waiting = waiting.filter((at) => {
      const applies = known.has(words[at + 1]) && known.has(words[at + 2]);
      if (applies) fresh.push(words[at]);
      return !applies;
    });
  }
  return (fact) => known.has(fact);
}
