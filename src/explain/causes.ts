/** Groups the findings that inlining has copied from one place in the source. */
import { homeOf } from "./costs.js";
import { framesOf, remains, type Cost, type Finding, type Frame } from "./finding.js";
import { groupBy } from "./groups.js";
import { compareCosts } from "./order.js";
import type { Report } from "./report.js";

export interface Cause {
  /** The one to show, with the cost and count of all: the original, or else the first copy. */
  readonly finding: Finding;
  readonly members: readonly Finding[];
  /** The members that are inlined at a call. */
  readonly copies: readonly Finding[];
  /** Where it is in the explained packages. */
  readonly home: Frame;
  /** A guess at how often it runs, for lack of a profile. */
  readonly weight: number;
}

const TURNS_OF_A_LOOP = 8;

export function weightOf(finding: Finding): number {
  const isForPanic = finding.reason.endsWith("passed to panic");
  return isForPanic ? 0 : TURNS_OF_A_LOOP ** Math.min(finding.loopDepth, 3);
}

function sumOf(members: readonly Finding[]): Cost | undefined {
  const costs = [...new Set(members.flatMap(({ cost }) => cost ?? []))];
  const total = (at: number): number => costs.reduce((sum, { values }) => sum + values[at], 0);
  return costs.length === 0
    ? undefined
    : {
        values: costs[0].values.map((_, at) => total(at)),
        isOfLine: costs.some(({ isOfLine }) => isOfLine),
      };
}

/** Those that matter most come first. */
export function causesOf({ findings, sources }: Pick<Report, "findings" | "sources">): Cause[] {
  const files = new Set(sources.map(({ name }) => name));
  const groups = groupBy(findings, (finding) => {
    const [{ file, line, column }] = framesOf(finding);
    return [file, line, column, finding.kind, finding.outcome, finding.subject].join("\n");
  });
  const causes = [...groups.values()].map((members): Cause => {
    const [first] = members;
    const shown =
      members.find(({ suggestion }) => suggestion) ??
      members.find(({ inlined }) => inlined.length === 0) ??
      first;
    const counts = members.flatMap(({ count }) => count ?? []);
    const finding = {
      ...shown,
      cost: sumOf(members),
      count: counts.length > 0 ? counts.reduce((sum, count) => sum + count) : undefined,
      loopDepth: Math.max(...members.map(({ loopDepth }) => loopDepth)),
    };
    const copies = members.filter(({ inlined }) => inlined.length > 0);
    const weight = members.reduce((sum, member) => sum + weightOf(member), 0);
    return { finding, members, copies, home: homeOf(shown, files), weight };
  });
  return causes.sort(
    ({ finding: a, weight: weightOfA }, { finding: b, weight: weightOfB }) =>
      Number(remains(b)) - Number(remains(a)) ||
      compareCosts(a.cost?.values, b.cost?.values) ||
      (b.count ?? 0) - (a.count ?? 0) ||
      weightOfB - weightOfA,
  );
}
