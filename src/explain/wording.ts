/** The phrases that the text and the page have in common. */
import { findingKinds, type Finding } from "./finding.js";

export interface Row {
  readonly label: string;
  readonly text: string;
  /** Such as "row.go:6". */
  readonly place?: string;
}

export function rowsOf({ details, suggestion }: Finding): Row[] {
  const rows = details.map(({ label, text, place }): Row => ({
    label,
    text,
    place: place && `${place.file}:${place.line}`,
  }));
  return suggestion ? [...rows, { label: "try", text: suggestion.text }] : rows;
}

/** Says how hot the finding is, or nothing. */
export function heatOf({ count, loopDepth }: Finding): string {
  if (count !== undefined)
    return `ran ${count.toLocaleString("en-US")} ${count === 1 ? "time" : "times"}`;
  return loopDepth === 0 ? "" : loopDepth === 1 ? "in a loop" : `in ${loopDepth} nested loops`;
}

const nouns = {
  "bounds-check": ["bounds check", "bounds checks"],
  allocation: ["heap allocation", "heap allocations"],
  copy: ["copy", "copies"],
};

/** One line for each kind. `findings` includes those that were removed. */
export function summaryOf(findings: Finding[]): string[] {
  return findingKinds.map((kind) => {
    const having = (wanted: Finding["outcome"]): Finding[] =>
      findings.filter((finding) => finding.kind === kind && finding.outcome === wanted);
    const remaining = having("remains");
    const inLoops = remaining.filter(({ loopDepth }) => loopDepth > 0).length;
    const [singular, plural] = nouns[kind];
    return [
      remaining.length === 1 ? `1 ${singular} remains` : `${remaining.length} ${plural} remain`,
      inLoops > 0 ? ` (${inLoops} in loops)` : "",
      kind === "bounds-check" ? `, ${having("hoisted").length} hoisted` : "",
      `, ${having("removed").length} removed`,
    ].join("");
  });
}
