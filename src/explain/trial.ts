/** Keeps the suggestions that work: it applies them to a copy of the source, and compiles that. */
import type { Edit, Finding, Place } from "./finding.js";

/** Compiles the package with edits to its files, which go by their printed names. */
export type Trial = (
  edits: ReadonlyMap<string, Edit[]>,
) => Promise<{ findings: Finding[] } | { errors: Place[] }>;

/** Each attempt leaves out the suggestions that the one before could not compile. */
const maxAttempts = 4;

export async function verifySuggestions(findings: Finding[], compile: Trial): Promise<Finding[]> {
  let candidates = findings.filter(({ suggestion }) => suggestion);
  let proven = new Set<Finding>();
  for (let attempt = 0; attempt < maxAttempts && candidates.length > 0; attempt++) {
    const result = await compile(editsByFile(candidates));
    if ("findings" in result) {
      const remaining = result.findings.filter(({ outcome }) => outcome === "remains");
      proven = new Set(curedAmong(candidates, remaining));
      break;
    }
    const blamed = new Set(result.errors.flatMap((error) => nearestAfter(error, candidates)));
    candidates = candidates.filter((finding) => !blamed.has(finding));
  }
  return findings.map((finding) =>
    proven.has(finding) ? finding : { ...finding, suggestion: undefined },
  );
}

function curedAmong(candidates: Finding[], remaining: Finding[]): Finding[] {
  const calleesByPlace = new Map<string, (string | undefined)[]>();
  for (const finding of remaining) {
    const key = identify(finding);
    calleesByPlace.set(key, [...(calleesByPlace.get(key) ?? []), finding.inlinedCallee]);
  }
  return candidates.filter((finding) =>
    (calleesByPlace.get(identify(finding)) ?? []).every(
      (callee) => callee !== undefined && callee === finding.suggestion?.excuses,
    ),
  );
}

/** Edits keep lines but not columns. A rewritten allocation or copy may have any subject. */
function identify({ file, line, kind, subject }: Finding): string {
  return JSON.stringify([file, line, kind, kind === "bounds-check" ? subject : ""]);
}

/** An edit is on the line of its finding or before it, at the start of the same statement. */
function nearestAfter(error: Place, candidates: Finding[]): Finding[] {
  const inFile = candidates.filter(({ file }) => file === error.file);
  const line = inFile.reduce(
    (least, finding) => (finding.line >= error.line ? Math.min(least, finding.line) : least),
    Infinity,
  );
  return inFile.filter((finding) =>
    line === Infinity ? finding.kind === "allocation" : finding.line === line,
  );
}

function editsByFile(findings: Finding[]): Map<string, Edit[]> {
  const edits = new Map<string, Edit[]>();
  // A guard for `a[i][j]` reads `a[i]`, so the shorter one goes first.
  for (const { file, suggestion } of findings.toSorted(
    (left, right) => left.subject.length - right.subject.length,
  )) {
    if (!edits.has(file)) edits.set(file, []);
    edits.get(file)?.push(...(suggestion?.edits ?? []));
  }
  return edits;
}

/** An edit that overlaps an earlier one is skipped. An infinite offset means the end. */
export function applyEdits(source: Buffer, edits: readonly Edit[]): Buffer {
  const pieces: Buffer[] = [];
  let done = 0;
  for (const { start, end, text } of edits.toSorted(
    (left, right) => left.start - right.start || left.end - right.end || 0,
  )) {
    if (start < done) continue;
    pieces.push(source.subarray(done, start), Buffer.from(text));
    done = end;
  }
  return Buffer.concat([...pieces, source.subarray(done)]);
}
