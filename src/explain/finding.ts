/** What `explain` reports, as plain data. */
import type { Position } from "../support/position.js";

/** What the compiler decides, the summary counts and `--deny` can forbid. */
export const decidedKinds = ["bounds-check", "allocation", "copy"] as const;

/** The others are listed only where a profile gives them a cost, or a change avoids them. */
export const findingKinds = [...decidedKinds, "fallback", "map-growth", "call"] as const;

export type FindingKind = (typeof findingKinds)[number];

export interface Place {
  /** As diagnostics print it. */
  readonly file: string;
  readonly line: number;
  /** 0 when only the line is known. */
  readonly column: number;
}

export interface Frame extends Place {
  /** As tracebacks name it. */
  readonly function: string;
}

/** One line of the evidence, such as a fact that was known or a step by which an address escapes. */
export interface Detail {
  readonly label: "known" | "missing" | "because" | "flow" | "inlined" | "note";
  readonly text: string;
  readonly place?: Place;
}

/** Replaces the bytes from `start` to `end` of a source file. */
export interface Edit {
  readonly file: string;
  readonly start: number;
  readonly end: number;
  readonly text: string;
}

/** Findings that one change would remove share one record. */
export interface Suggestion {
  readonly text: string;
  /** How the program could behave differently afterwards. */
  readonly changes?: string;
  readonly edits: readonly Edit[];
  /** The findings that its own code may have: those of some kinds, or of inlined callees. */
  readonly brings?: readonly (FindingKind | "inlined")[];
  /** Two that have one of these in common could help each other, so they are tried apart. */
  readonly concerns?: readonly string[];
}

/** What a profile measured, in all. */
export interface Measure {
  /** Its sample type, such as `cpu` or `alloc_space`. */
  readonly type: string;
  readonly unit: string;
  readonly total: number;
}

export interface Cost {
  /** One for each of the report's measures. */
  readonly values: readonly number[];
  /** It is that of the whole line. Findings that have the same record share the cost. */
  readonly isOfLine: boolean;
}

/** Its own place and function are where it is after inlining. */
export interface Finding extends Frame {
  readonly kind: FindingKind;
  /** A check is "hoisted" when one guard covers it for a whole loop or run of accesses. */
  readonly outcome: "remains" | "hoisted" | "removed";
  /** Bytes from the start of its file. */
  readonly offset: number;
  /** The callees that it was inlined from, starting with the one where it is written. */
  readonly inlined: readonly Frame[];
  /** For a "call". */
  readonly callee?: string;
  readonly loopDepth: number;
  /** The expression or variable, in the words of the source. */
  readonly subject: string;
  /** The gist of `details`, as one phrase. */
  readonly reason: string;
  readonly details: readonly Detail[];
  readonly suggestion?: Suggestion;
  /** How often it ran, according to `--counts`. */
  readonly count?: number;
  readonly cost?: Cost;
  readonly baseline?: "new" | "unchanged";
}

/** A function or closure, and the lines that it takes. */
export interface FunctionSpan {
  readonly name: string;
  readonly file: string;
  readonly line: number;
  /** Absent for a closure. */
  readonly lastLine?: number;
}

export interface Explanation {
  /** Every function that was asked about, whether or not it has findings. */
  readonly functions: FunctionSpan[];
  readonly findings: Finding[];
}

export function isDecided({ kind }: Finding): boolean {
  return decidedKinds.some((decided) => decided === kind);
}

export function remains({ outcome }: Finding): boolean {
  return outcome === "remains";
}

/** From where it is written to where it is after inlining. */
export function framesOf(finding: Finding): Frame[] {
  return [...finding.inlined, finding];
}

/** Inlined code counts as its outermost call. */
export function placeOf(position: Position): Place {
  return position.inlined ? placeOf(position.inlined.callSite) : writtenPlace(position);
}

function writtenPlace({ file, line, column }: Position): Place {
  return { file: file.name, line, column };
}

/** The parts of a finding that follow from its position. `evidence` comes last in its details. */
export function locate(
  position: Position,
  evidence: readonly Detail[],
): Place & Pick<Finding, "offset" | "inlined" | "details"> {
  const inlined: Frame[] = [];
  let at = position;
  for (; at.inlined; at = at.inlined.callSite) {
    if (at === position || !at.inlined.isWrapper)
      inlined.push({ ...writtenPlace(at), function: at.inlined.callee });
  }
  const origin = inlined.slice(0, 1).map(({ function: callee }): Detail => {
    return { label: "inlined", text: `from ${callee}`, place: writtenPlace(position) };
  });
  return { ...writtenPlace(at), offset: at.offset, inlined, details: [...origin, ...evidence] };
}

const titles: Record<FindingKind, Partial<Record<Finding["outcome"], string>>> = {
  "bounds-check": {
    remains: "bounds check on",
    hoisted: "hoisted check on",
    removed: "no check on",
  },
  allocation: { remains: "heap allocation of", removed: "no allocation for" },
  copy: { remains: "copy in", removed: "no copy in" },
  fallback: { remains: "heap fallback for" },
  "map-growth": { remains: "growth of the map" },
  call: { remains: "allocations in the call of" },
};

export function titleOf({ kind, outcome, subject }: Finding): string {
  return `${titles[kind][outcome]} ${subject}`;
}
