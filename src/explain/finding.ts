/** What `explain` reports. Plain data: it crosses threads, and is nearly what `--json` prints. */
import { reportedPosition, type Position } from "../support/position.js";

export const findingKinds = ["bounds-check", "allocation", "copy"] as const;

export type FindingKind = (typeof findingKinds)[number];

export interface Place {
  /** As diagnostics print it. */
  readonly file: string;
  readonly line: number;
  readonly column: number;
}

/** One line of the evidence, such as a fact that was known or a step by which an address escapes. */
export interface Detail {
  readonly label: "known" | "missing" | "because" | "flow" | "inlined" | "note";
  readonly text: string;
  readonly place?: Place;
}

/** Replaces the bytes from `start` to `end` of a source file. It adds no line before the last. */
export interface Edit {
  readonly start: number;
  readonly end: number;
  readonly text: string;
}

export interface Suggestion {
  readonly text: string;
  /** A way to follow it in the finding's file, with which it can be tried out. */
  readonly edits: readonly Edit[];
  /** A function that the edits call, whose own findings the text owns up to. */
  readonly excuses?: string;
}

export interface Finding extends Place {
  readonly kind: FindingKind;
  /** A check is "hoisted" when one guard covers it for a whole loop or run of accesses. */
  readonly outcome: "remains" | "hoisted" | "removed";
  /** The function that holds it after inlining, as tracebacks name it. */
  readonly function: string;
  /** The function that it was inlined from, if any. */
  readonly inlinedCallee?: string;
  readonly loopDepth: number;
  /** The expression or variable, in the words of the source. */
  readonly subject: string;
  /** The gist of `details`, as one phrase. */
  readonly reason: string;
  readonly details: readonly Detail[];
  readonly suggestion?: Suggestion;
  /** How often it ran, according to `--counts`. */
  readonly count?: number;
}

export interface Explanation {
  /** Every function that was looked at, whether or not it has findings. */
  readonly functions: string[];
  readonly findings: Finding[];
}

/** Inlined code counts as its outermost call. */
export function placeOf(position: Position): Place {
  const { file, line, column } = reportedPosition(position);
  return { file: file.name, line, column };
}

/** For inlined code, a detail that says where it was written. */
export function inlinedFrom(position: Position): Detail[] {
  const { inlined, ...written } = position;
  return inlined
    ? [{ label: "inlined", text: `from ${inlined.callee}`, place: placeOf(written) }]
    : [];
}

const titles = {
  "bounds-check": {
    remains: "bounds check on",
    hoisted: "hoisted check on",
    removed: "no check on",
  },
  allocation: { remains: "heap allocation of", hoisted: "", removed: "no allocation for" },
  copy: { remains: "copy in", hoisted: "", removed: "no copy in" },
};

export function titleOf({ kind, outcome, subject }: Finding): string {
  return `${titles[kind][outcome]} ${subject}`;
}
