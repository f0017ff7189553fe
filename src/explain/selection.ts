/** Chooses and orders the findings to show. */
import { resolve } from "node:path";
import type { Finding, Place } from "./finding.js";

/** Whether `wanted` names the function or one around it, with or without package and `(*T)`. */
export function namesFunction(wanted: string, displayName: string): boolean {
  const plain = (name: string): string => name.replace(/\[\.\.\.\]|[(*)]/g, "");
  const full = plain(displayName);
  const local = full.slice(full.lastIndexOf("/") + 1);
  const spellings = [full, local, local.slice(local.indexOf(".") + 1)];
  const name = plain(wanted);
  return spellings.some(
    (spelling) =>
      spelling.startsWith(name) &&
      /^([.-](func|range|gowrap|deferwrap)?\d+)*$/.test(spelling.slice(name.length)),
  );
}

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

/** What remains comes first: the most often run, then the deepest in loops, then by place. */
export function inReportOrder(findings: Finding[]): Finding[] {
  const rank = ({ outcome }: Finding): number => ["remains", "hoisted", "removed"].indexOf(outcome);
  return findings.toSorted(
    (left, right) =>
      rank(left) - rank(right) ||
      (right.count ?? 0) - (left.count ?? 0) ||
      right.loopDepth - left.loopDepth ||
      Number(left.file > right.file) - Number(left.file < right.file) ||
      left.line - right.line ||
      left.column - right.column,
  );
}
