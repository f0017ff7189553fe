/**
 * Keeps the suggestions that work: it applies them to a copy of the source, and analyses the
 * functions that they are for. One works if its findings go, and no allocation takes their place.
 *
 * All that cannot affect each other are tried at once. The others, and the second choices of
 * findings whose first has failed, wait for a later round.
 */
import { isDecided, remains, type Edit, type Finding, type Suggestion } from "../finding.js";
import { addTo, groupBy } from "../groups.js";
import { declaredName } from "../names.js";
import { EditedFile, overlap } from "./edits.js";
import type { Candidates } from "./suggest.js";

export interface Spot {
  readonly file: string;
  readonly offset: number;
}

export interface Workshop {
  /** By the names that findings use. */
  readonly sources: ReadonlyMap<string, Buffer>;
  /** Analyses some declared functions, with other contents for some files. */
  analyse(
    changed: ReadonlyMap<string, Buffer>,
    functions: ReadonlySet<string>,
    needsChecks: boolean,
  ): { findings: Finding[] } | { errors: Spot[] };
}

const MOST_ROUNDS = 3;
/** A round starts again without the suggestions that did not compile. */
const MOST_RESTARTS = 4;

/** Suggestions, and the findings that each is meant to remove. */
type Round = Map<Suggestion, Finding[]>;

/** `findings` are all that there are, and come back with the suggestions that work. */
export function verify(findings: Finding[], candidates: Candidates, workshop: Workshop): Finding[] {
  const proven = new Map<Finding, Suggestion>();
  const tried = new Set<Suggestion>();
  const byDepth = [...candidates].sort(([a], [b]) => b.loopDepth - a.loopDepth);
  for (let count = 0; count < MOST_ROUNDS; count++) {
    const waiting: Round = new Map();
    for (const [finding, ideas] of byDepth) {
      const idea = ideas.find((each) => !tried.has(each));
      if (idea && !proven.has(finding)) addTo(waiting, idea, finding);
    }
    const round = compatibleAmong(waiting);
    for (const suggestion of round.keys()) tried.add(suggestion);
    for (const [suggestion, cured] of runRound(round, findings, workshop))
      for (const finding of cured) proven.set(finding, suggestion);
  }
  return findings.map((finding) =>
    proven.has(finding) ? { ...finding, suggestion: proven.get(finding) } : finding,
  );
}

function compatibleAmong(waiting: Round): Round {
  const round: Round = new Map();
  const edits: Edit[] = [];
  const concerns = new Set<string>();
  for (const [suggestion, findings] of waiting) {
    if (suggestion.concerns?.some((each) => concerns.has(each))) continue;
    if (suggestion.edits.some((edit) => edits.some((other) => overlap(edit, other)))) continue;
    round.set(suggestion, findings);
    edits.push(...suggestion.edits);
    for (const each of suggestion.concerns ?? []) concerns.add(each);
  }
  return round;
}

function runRound(round: Round, before: Finding[], workshop: Workshop): Round {
  for (let count = 0; count <= MOST_RESTARTS && round.size > 0; count++) {
    const edits = groupBy(
      [...round.keys()].flatMap((suggestion) => suggestion.edits),
      ({ file }) => file,
    );
    const files = new Map<string, EditedFile>();
    for (const [name, bytes] of workshop.sources)
      if (edits.has(name)) files.set(name, new EditedFile(bytes, edits.get(name) ?? []));
    const originOf = ({ file, offset }: Spot): Edit | number =>
      files.get(file)?.originOf(offset) ?? offset;
    const targets = [...round.values()].flat();
    const result = workshop.analyse(
      new Map([...files].map(([name, { bytes }]) => [name, bytes])),
      new Set(targets.map((finding) => declaredName(finding.function))),
      targets.some(({ kind }) => kind === "bounds-check"),
    );
    if ("findings" in result) return judge(round, before, result.findings, originOf);
    const blamed = result.errors.map((error) => nearest(round, error.file, originOf(error)));
    if (blamed.every((suggestion) => !suggestion)) break;
    for (const suggestion of blamed) if (suggestion) round.delete(suggestion);
  }
  return new Map();
}

function nearest(round: Round, file: string, origin: Edit | number): Suggestion | undefined {
  const distanceOf = (edit: Edit): number => {
    if (typeof origin !== "number") return edit === origin ? 0 : Infinity;
    return edit.file === file ? Math.abs(edit.start - origin) : Infinity;
  };
  let [best, least]: [Suggestion | undefined, number] = [undefined, Infinity];
  for (const suggestion of round.keys()) {
    const distance = Math.min(...suggestion.edits.map(distanceOf));
    if (distance < least) [best, least] = [suggestion, distance];
  }
  return best;
}

function judge(
  round: Round,
  before: Finding[],
  after: Finding[],
  originOf: (spot: Spot) => Edit | number,
): Round {
  // Without the subject, whose spelling an edit may change.
  const keyOf = ({ file, kind, inlined }: Finding, offset: number): string =>
    [file, offset, kind, inlined.at(0)?.function].join("\n");
  const old = new Set(before.filter(remains).map((each) => keyOf(each, each.offset)));
  const left = new Set<string>();
  const written = new Map<Edit, Finding[]>();
  const worsened = new Set<string>();
  for (const finding of after.filter(remains)) {
    const origin = originOf(finding);
    if (typeof origin !== "number") addTo(written, origin, finding);
    else if (old.has(keyOf(finding, origin))) left.add(keyOf(finding, origin));
    else if (isDecided(finding) && finding.kind !== "bounds-check") worsened.add(finding.function);
  }
  const works = ([{ edits, brings = [] }, findings]: [Suggestion, Finding[]]): boolean =>
    findings.every(
      (finding) =>
        !left.has(keyOf(finding, finding.offset)) &&
        (finding.kind === "bounds-check" || !worsened.has(finding.function)),
    ) &&
    edits
      .flatMap((edit) => written.get(edit) ?? [])
      .every(
        ({ kind, inlined }) =>
          brings.includes(kind) || (inlined.length > 0 && brings.includes("inlined")),
      );
  return new Map([...round].filter(works));
}
