/** The report for programs. Version 1 of the format only ever gains fields. */
import { sourceOf } from "../baseline.js";
import type { Finding, Measure } from "../finding.js";
import type { Report } from "../report.js";

export function costsOf({ cost }: Finding, measures: readonly Measure[]): object[] | undefined {
  return cost?.values.map((value, at) => {
    const { type, unit, total } = measures[at];
    return { type, unit, value, share: total && value / total, isOfLine: cost.isOfLine };
  });
}

export function formatJson({ findings, sources, heat }: Report): string {
  const entries = findings.map((finding) => {
    const { file, line, column, kind, outcome, loopDepth, subject, reason } = finding;
    const { details, suggestion, count, baseline } = finding;
    return {
      ...{ file, line, column, kind, outcome, function: finding.function },
      ...{ loopDepth, subject, reason },
      details: details.map(({ label, text, place }) => ({ label, text, ...place })),
      source: sourceOf(sources, finding),
      suggestion: suggestion?.text,
      changes: suggestion?.changes,
      edits: suggestion?.edits,
      count,
      costs: costsOf(finding, heat.measures),
      baseline,
    };
  });
  return `${JSON.stringify({ findings: entries }, undefined, 2)}\n`;
}
