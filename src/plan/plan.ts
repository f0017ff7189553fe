/**
 * The plan of the link: which methods a program can do without.
 *
 * `ld` drops whatever nothing refers to, but a type's method table and its itabs refer to all its
 * methods. So the plan follows the references of the whole program itself, through the packages'
 * summaries, and writes new copies of those tables, which take the place of the packages' own.
 *
 * Sound because a method's code is read from a table only to call it for a value in an interface,
 * or for reflect. Either needs the type to be dynamic: converted to an interface by linked code or
 * any data, or within reflect's reach from such a type. It also needs linked code that calls a method
 * of that name and type through an interface, or else reflect's own way to methods, which keeps
 * every exported one. A method's type is read only by reflect, and to compare it with that of a
 * linked interface's method. So is an unexported name. Every entry stays, so counts do not change.
 *
 * Gives up on generic, local and unnamed types, whose methods each package compiles for itself. The
 * driver makes no plan for a program with C or GNU assembly, whose references are unknown.
 */
import { sharedTableText } from "../amd64/output/data.js";
import type { Fact } from "../ssa/data.js";
import { decodeSummary, type Summary, type Table } from "./format.js";
import { deriveFacts } from "./rules.js";

/** The assembly of an object that must be linked before every package. */
export function planLink(encoded: readonly Uint8Array[]): string {
  const summaries = encoded.map(decodeSummary);
  const holds = deriveFacts(summaries.map(({ rules }) => rules));
  const pruned = new Map<string, string>();
  for (const summary of summaries) {
    for (const [symbol, section, words] of linkedTables(summary, holds)) {
      const kept = words.map((word) =>
        typeof word === "string" ? word : word[holds(word[2]) && holds(word[3]) ? 0 : 1],
      );
      if (words.some((word, at) => typeof word !== "string" && kept[at] !== word[0]))
        pruned.set(symbol, sharedTableText(symbol, section, kept));
    }
  }
  return [...pruned.values()].join("");
}

function linkedTables({ tables, text }: Summary, holds: (fact: Fact) => boolean): Table[] {
  const linked: Table[] = [];
  for (let at = 0; at < tables.length; at += 3) {
    if (holds(tables[at]))
      linked.push(JSON.parse(text.toString("utf8", tables[at + 1], tables[at + 2])) as Table);
  }
  return linked;
}
