/** The phrases that the forms of output have in common. */
import type { Cause } from "../causes.js";
import { isTime } from "../costs.js";
import { decidedKinds, type Finding, type FindingKind, type Measure } from "../finding.js";
import { splitName } from "../names.js";

export interface Row {
  readonly label: string;
  readonly text: string;
  /** Such as "row.go:6". */
  readonly place?: string;
}

export function counted(count: number, singular: string, plural = `${singular}s`): string {
  return `${count.toLocaleString("en-US")} ${count === 1 ? singular : plural}`;
}

export function rowsOf({ details, suggestion }: Finding): Row[] {
  const rows = details.map(({ label, text, place }): Row => ({
    label,
    text,
    place: place && `${place.file}:${place.line}`,
  }));
  if (suggestion) rows.push({ label: "try", text: suggestion.text });
  if (suggestion?.changes) rows.push({ label: "changes", text: suggestion.changes });
  return rows;
}

const MOST_SITES = 3;

/** Where to look when no change that can be tried removes an allocation that is known to cost. */
function ideaFor({ kind, subject, reason, callee, cost, suggestion }: Finding): string | undefined {
  if (!cost || suggestion) return undefined;
  if (kind === "call") return `call it less often, or explain ${splitName(callee ?? "")[0]} too`;
  if (kind === "map-growth") return "give make a size, or reuse the map with clear";
  if (kind !== "allocation" && kind !== "fallback") return undefined;
  if (subject.startsWith("append's")) return "give it a capacity where it is made, or reuse it";
  if (subject.endsWith(" as an interface"))
    return "keep the concrete type for longer, or convert common values once";
  if (!/^(&|new\()/.test(subject)) return "reuse one from call to call, or make it smaller";
  return reason.includes("interface method")
    ? "if that method keeps it, make fewer or take them from a slice of many; if not, call it on a concrete type"
    : "make fewer, reuse them, or take them from a slice of many";
}

/** The rows of its finding, with one that tells of the calls that inline it. */
export function rowsOfCause({ finding, copies }: Cause): Row[] {
  const idea = ideaFor(finding);
  const rows = [...rowsOf(finding), ...(idea ? [{ label: "idea", text: idea }] : [])];
  const isCopy = finding.inlined.length > 0;
  if (copies.length <= Number(isCopy)) return rows;
  const sites = [...new Set(copies.map(({ file, line }) => `${file}:${line}`))];
  const row = {
    label: "sites",
    text: `inlined at ${counted(copies.length, "call")}`,
    place: `${sites.slice(0, MOST_SITES).join(", ")}${sites.length > MOST_SITES ? ", …" : ""}`,
  };
  return rows.toSpliced(Number(isCopy), 0, row);
}

/** Drops `directory` from a row's places, and most of the path of a place in another package. */
export function briefly({ label, text, place }: Row, directory: string): Row {
  const shorten = (each: string): string =>
    directory && each.startsWith(directory)
      ? each.slice(directory.length)
      : each.replace(/^(\.\.)?\/.*\/(?=[^/]+\/[^/]+$)/, "…/");
  return {
    label,
    text: label === "inlined" ? text.replace(/^from .*\//, "from ") : text,
    place: place?.split(", ").map(shorten).join(", "),
  };
}

const measureNames: Partial<Record<string, string>> = {
  cpu: "time",
  alloc_space: "allocated bytes",
  alloc_objects: "allocated objects",
  inuse_space: "bytes in use",
  inuse_objects: "objects in use",
};

export function nameOf({ type }: Measure): string {
  return measureNames[type] ?? type;
}

export function shareOf(value: number, { total }: Measure): string {
  const percent = total === 0 ? 0 : (100 * value) / total;
  return percent > 0 && percent < 0.05 ? "<0.1%" : `${percent.toFixed(1)}%`;
}

/** Bytes are scaled by 1024, as pprof scales them. */
function amountOf(value: number, measure: Measure): string {
  if (isTime(measure)) return `${Math.round(value / 1e6).toLocaleString("en-US")} ms`;
  if (measure.unit !== "bytes") return value.toLocaleString("en-US");
  const scale = Math.min(Math.floor(Math.log2(Math.max(Math.abs(value), 1)) / 10), 4);
  return `${(value / 1024 ** scale).toFixed(scale > 0 ? 1 : 0)} ${["B", "kB", "MB", "GB", "TB"][scale]}`;
}

/** Such as "12.0% of time, 120 ms". */
export function describeValues(values: readonly number[], measures: readonly Measure[]): string {
  return measures
    .flatMap((measure, at) =>
      values[at]
        ? `${shareOf(values[at], measure)} of ${nameOf(measure)}, ${amountOf(values[at], measure)}`
        : [],
    )
    .join("; ");
}

/** Says how hot the finding is, or nothing. */
export function heatOf({ cost, count, loopDepth }: Finding, measures: readonly Measure[]): string {
  const measured = [
    cost && `${cost.isOfLine ? "on a line with " : ""}${describeValues(cost.values, measures)}`,
    count !== undefined && `ran ${counted(count, "time")}`,
  ].filter(Boolean);
  if (measured.length > 0) return measured.join("; ");
  return loopDepth === 0 ? "" : loopDepth === 1 ? "in a loop" : `in ${loopDepth} nested loops`;
}

export const nouns: Record<FindingKind, [singular: string, plural: string]> = {
  "bounds-check": ["bounds check", "bounds checks"],
  allocation: ["heap allocation", "heap allocations"],
  copy: ["copy", "copies"],
  fallback: ["heap fallback", "heap fallbacks"],
  "map-growth": ["growing map", "growing maps"],
  call: ["allocating call", "allocating calls"],
};

/** One line for each kind that the compiler decides. `findings` includes those that were removed. */
export function summaryOf(findings: Finding[]): string[] {
  return decidedKinds.map((kind) => {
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

export function baselineSummaryOf(findings: Finding[]): string {
  const having = (state: Finding["baseline"]): number =>
    findings.filter(({ baseline }) => baseline === state).length;
  return `${counted(having("new"), "finding is", "findings are")} new, and ${having("unchanged")} in the baseline`;
}
