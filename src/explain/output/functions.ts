/** Sums up the findings of each function, for the overview and the page. */
import { weightOf, type Cause } from "../causes.js";
import { homeOf } from "../costs.js";
import { remains, type FindingKind, type Frame } from "../finding.js";
import { addTo } from "../groups.js";
import { plainName, splitName, withoutDirectory } from "../names.js";
import { compareCosts } from "../order.js";
import type { Report } from "../report.js";

export interface FunctionRow {
  readonly name: string;
  readonly file: string;
  readonly line: number;
  readonly causes: readonly Cause[];
  readonly values?: readonly number[];
}

/** A function answers for what is written in it, and for what it inlines from other packages. */
export function functionRowsOf(report: Report, causes: readonly Cause[]): FunctionRow[] {
  const files = new Set(report.sources.map(({ name }) => name));
  const spans = new Map(report.functions.map((span) => [`${span.name} ${span.file}`, span]));
  const groups = new Map<string, { home: Frame; cause: Cause; weight: number; count: number }[]>();
  for (const cause of causes.filter(({ finding }) => remains(finding))) {
    for (const member of cause.members) {
      const home = homeOf(member, files);
      const entry = { home, cause, weight: weightOf(member), count: member.count ?? 0 };
      addTo(groups, `${home.function} ${home.file}`, entry);
    }
  }
  const rows = [...groups].map(([key, entries]) => {
    const [{ home }] = entries;
    const sumOf = (field: "weight" | "count"): number =>
      entries.reduce((sum, entry) => sum + entry[field], 0);
    return {
      name: home.function,
      file: home.file,
      line: spans.get(key)?.line ?? home.line,
      causes: [...new Set(entries.map(({ cause }) => cause))],
      values: report.heat.ofFunctions.get(home.function),
      guesses: [sumOf("count"), sumOf("weight")],
    };
  });
  return rows.sort(
    (a, b) => compareCosts(a.values, b.values) || compareCosts(a.guesses, b.guesses),
  );
}

export function countOf({ causes }: FunctionRow, ...kinds: FindingKind[]): number {
  return causes.filter(({ finding }) => kinds.includes(finding.kind)).length;
}

/** As `--func` takes it, and with its package only if the report has several. */
export function shortNameOf(name: string, { sources }: Report): string {
  const isOnePackage = sources.every(({ importPath }) => importPath === sources[0].importPath);
  return plainName(isOnePackage ? splitName(name)[1] : withoutDirectory(name));
}
