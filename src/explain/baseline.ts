/**
 * Tells the findings that are new from those of a saved `--json` report.
 *
 * A finding is known by its function, its kind and its subject, and never by its line or file, so
 * code may move. Where several are alike, their number counts: one more of them is new.
 */
import { readable } from "../support/excerpt.js";
import { isDecided, remains, type Finding } from "./finding.js";
import { groupBy } from "./groups.js";
import { declaredName } from "./names.js";
import { sourceLineOf, type SourceText } from "./report.js";

/** What is used of a saved finding. The first release wrote no `source`. */
export interface Saved {
  readonly function: string;
  readonly kind: string;
  readonly subject: string;
  readonly line: number;
  readonly column: number;
  readonly isInlined: boolean;
  readonly source?: string;
}

/** A string says what is wrong with the text. */
export function parseBaseline(text: string): Saved[] | string {
  let findings: unknown;
  try {
    findings = (JSON.parse(text.replace(/^\ufeff/, "")) as { findings?: unknown } | null)?.findings;
  } catch {
    return text.trim() === "" ? "it is empty" : "it is not valid JSON";
  }
  if (!Array.isArray(findings)) return "it has no list of findings";
  const saved: Saved[] = [];
  for (const [at, entry] of (findings as (Record<string, unknown> | null)[]).entries()) {
    const missing = ["function", "kind", "subject", "outcome"].find(
      (field) => typeof entry?.[field] !== "string",
    );
    if (!entry || missing) return `its finding ${at + 1} has no ${missing}`;
    const details = Array.isArray(entry.details) ? (entry.details as { label?: string }[]) : [];
    const isInlined = details.at(0)?.label === "inlined";
    if (entry.outcome === "remains") saved.push({ ...(entry as unknown as Saved), isInlined });
  }
  return saved;
}

export function sourceOf(sources: readonly SourceText[], finding: Finding): string | undefined {
  const line = sourceLineOf(sources, finding);
  return line && readable(line).trim();
}

/** The numbers of closures and of `init` functions change when another is added before them. */
export function identityOf({ function: name, kind, subject }: Saved | Finding): string {
  return [declaredName(name).replace(/\.init\.\d+$/, ".init"), kind, subject].join("\n");
}

/** From the surest way to pair an old finding with a current one to the least sure. */
const pairings: ((finding: Saved) => string | undefined)[] = [
  (each) => each.source && `${identityOf(each)}\n${each.source}`,
  (each) => `${identityOf(each)}\n${each.column}`,
  identityOf,
  // Inlined code has the words of its callee, which a new library or compiler may have changed.
  (each) =>
    each.isInlined ? `${identityOf({ ...each, subject: "" })}\n${each.column}` : undefined,
];

/** What only a profile has found says nothing of a change to the code. */
function isCompared(finding: Finding): boolean {
  return remains(finding) && (isDecided(finding) || finding.suggestion !== undefined);
}

export function withBaseline(
  findings: Finding[],
  sources: readonly SourceText[],
  saved: readonly Saved[],
): Finding[] {
  const unpaired = new Map(
    findings
      .filter(isCompared)
      .toSorted((a, b) => a.line - b.line)
      .map((finding): [Finding, Saved] => [
        finding,
        { ...finding, source: sourceOf(sources, finding), isInlined: finding.inlined.length > 0 },
      ]),
  );
  const unused = new Set(saved);
  for (const keyOf of pairings) {
    const groups = groupBy(unused, keyOf);
    groups.delete(undefined);
    for (const [finding, current] of unpaired) {
      const old = groups.get(keyOf(current))?.shift();
      if (old && unused.delete(old)) unpaired.delete(finding);
    }
  }
  return findings.map((finding) =>
    isCompared(finding)
      ? { ...finding, baseline: unpaired.has(finding) ? "new" : "unchanged" }
      : finding,
  );
}
