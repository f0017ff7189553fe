/** Orders the findings. */
import { resolve } from "node:path";
import type { Finding, Place } from "./finding.js";

function keyOf({ file, line, column }: Place): string {
  return `${resolve(file)}:${line}:${column}`;
}

/** `report` is what a program built with `-d=countchecks` printed. Other lines are skipped. */
export function readCounts(report: string): Map<string, number> {
  const counts = new Map<string, number>();
  for (const [, file, line, column, count] of report.matchAll(
    /^(.+\.go):(\d+):(\d+): \w+ ran (\d+)/gm,
  )) {
    const key = keyOf({ file, line: Number(line), column: Number(column) });
    counts.set(key, (counts.get(key) ?? 0) + Number(count));
  }
  return counts;
}

export function withCounts(findings: Finding[], counts: ReadonlyMap<string, number>): Finding[] {
  return findings.map((finding) =>
    finding.kind === "bounds-check" && finding.outcome === "remains"
      ? { ...finding, count: counts.get(keyOf(finding)) ?? 0 }
      : finding,
  );
}

/** The greater first, by the first measure in which they differ. */
export function compareCosts(left: readonly number[] = [], right: readonly number[] = []): number {
  for (let at = 0; at < Math.max(left.length, right.length); at++) {
    const difference = (right[at] ?? 0) - (left[at] ?? 0);
    if (difference !== 0) return difference;
  }
  return 0;
}

/** What remains comes first: by cost, by how often it ran, by depth in loops, and by place. */
export function inReportOrder(findings: Finding[]): Finding[] {
  const rank = ({ outcome }: Finding): number => ["remains", "hoisted", "removed"].indexOf(outcome);
  return findings.toSorted(
    (left, right) =>
      rank(left) - rank(right) ||
      compareCosts(left.cost?.values, right.cost?.values) ||
      (right.count ?? 0) - (left.count ?? 0) ||
      right.loopDepth - left.loopDepth ||
      Number(left.file > right.file) - Number(left.file < right.file) ||
      left.line - right.line ||
      left.column - right.column,
  );
}
