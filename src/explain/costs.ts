/**
 * Charges the samples of profiles to findings.
 *
 * A sample belongs to its innermost frame in the explained packages, as under `pprof -show`. It is a
 * finding's if the frames around that one are the finding's own. Those are the same whether or not
 * the profiled program had the calls inlined, so a profile from gc serves as well as gominic's.
 */
import { basename } from "node:path";
import { symbolPrefix } from "../ir/type-names.js";
import type * as pprof from "../profile/profile.js";
import {
  framesOf,
  remains,
  type Cost,
  type Finding,
  type Frame,
  type FunctionSpan,
  type Measure,
} from "./finding.js";
import { addTo, groupBy } from "./groups.js";
import { splitName, withoutDirectory } from "./names.js";
import { compareCosts } from "./order.js";
import { lineKey, type Heat, type SourceText } from "./report.js";

/** One sample type of one profile. */
export interface Series {
  readonly profile: pprof.Profile;
  readonly index: number;
}

export interface Subject {
  readonly findings: Finding[];
  readonly sources: readonly SourceText[];
  readonly functions: readonly FunctionSpan[];
  readonly isWanted: (name: string) => boolean;
}

export function isTime({ unit }: Pick<Measure, "unit">): boolean {
  return unit === "nanoseconds";
}

/** The allocator and what it calls. The functions of gominic's runtime may have names from C. */
function isRuntime({ function: name }: pprof.Frame): boolean {
  return /^(runtime\.|internal\/|[^.]*$)/.test(name);
}

/** Finds the frames of a profile in today's source, which may lie elsewhere or have moved down. */
class Locator {
  private readonly byBasename: Map<string, SourceText[]>;
  private readonly located = new Map<pprof.Frame, Frame | undefined>();
  /** For each file, the old first lines of functions and how far those have moved. */
  private readonly moves = new Map<string, [start: number, shift: number][]>();

  constructor({ sources, functions }: Subject, { samples }: pprof.Profile) {
    this.byBasename = groupBy(sources, ({ absolutePath }) => basename(absolutePath));
    const keyOf = (file: string, name: string): string => `${splitName(name)[1]} ${file}`;
    const starts = new Map(
      functions.flatMap(({ name, file, line, lastLine }) =>
        lastLine ? [[keyOf(file, name), line] as const] : [],
      ),
    );
    for (const frame of new Set(samples.flatMap(({ stack }) => stack))) {
      const file = frame.startLine > 0 ? this.fileOf(frame) : undefined;
      const start = file && starts.get(keyOf(file, frame.function));
      if (start) addTo(this.moves, file, [frame.startLine, start - frame.startLine]);
    }
    for (const moves of this.moves.values()) moves.sort(([a], [b]) => a - b);
  }

  /** Nothing for a frame of another package. */
  locate(frame: pprof.Frame | undefined): Frame | undefined {
    if (!frame || this.located.has(frame)) return frame && this.located.get(frame);
    const file = this.fileOf(frame);
    const [, shift = 0] = this.moves.get(file ?? "")?.findLast(([at]) => at <= frame.line) ?? [];
    const place = file ? { file, line: frame.line + shift, column: 0 } : undefined;
    this.located.set(frame, place && { ...place, function: frame.function });
    return this.located.get(frame);
  }

  private fileOf({ file, function: name }: pprof.Frame): string | undefined {
    const namesakes = this.byBasename.get(basename(file)) ?? [];
    const [pkg] = splitName(name);
    const isProgram = ({ lines }: SourceText): boolean =>
      lines.some((line) => /^package main\b/.test(line));
    const source =
      namesakes.find(({ absolutePath }) => absolutePath === file) ??
      namesakes.find((each) =>
        pkg === "main" ? isProgram(each) : symbolPrefix(each.importPath) === pkg,
      );
    return source?.name;
  }
}

/** A finding's frames, on either side of the innermost one that is in the explained packages. */
interface Shape {
  readonly finding: Finding;
  readonly home: Frame;
  readonly inner: Frame[];
  readonly outer: Frame[];
}

/** The innermost frame in `files`: where a reader of these packages would say that it is. */
export function homeOf(finding: Finding, files: ReadonlySet<string>): Frame {
  return framesOf(finding).find(({ file }) => files.has(file)) ?? finding;
}

function add<Key>(sums: Map<Key, number[]>, key: Key, at: number, value: number): void {
  const values = sums.get(key) ?? [];
  while (values.length <= at) values.push(0);
  values[at] += value;
  sums.set(key, values);
}

class Ledger {
  readonly ofLines = new Map<string, number[]>();
  readonly ofFunctions = new Map<string, number[]>();
  readonly ofFindings = new Map<Finding, number[]>();
  /** Those that a profile cannot tell from another on their line. */
  readonly shared = new Set<Finding>();
  private readonly shapes: Map<string, Shape[]>;
  private readonly calls = new Map<string, Finding>();
  /** For each of those, the cost of every function below it that allocates. */
  private readonly leaves = new Map<Finding, Map<string, number[]>>();

  constructor(private readonly subject: Subject) {
    const files = new Set(subject.sources.map(({ name }) => name));
    const shapes = subject.findings.filter(remains).map((finding): Shape => {
      const [frames, home] = [framesOf(finding), homeOf(finding, files)];
      const at = frames.indexOf(home);
      return { finding, home, inner: frames.slice(0, at), outer: frames.slice(at + 1) };
    });
    this.shapes = groupBy(shapes, ({ home }) => lineKey(home));
  }

  /** The findings for calls that only the profile knows to allocate. */
  get added(): Finding[] {
    return [...this.calls.values()];
  }

  /** Says where most of the allocations of such a call are. */
  withLeaf(finding: Finding): Finding {
    const [most] = [...(this.leaves.get(finding) ?? [])].sort(([, a], [, b]) => compareCosts(a, b));
    if (!most) return finding;
    const reason = `the profile shows allocations there, the most in ${withoutDirectory(most[0])}`;
    return { ...finding, reason, details: [{ label: "because", text: reason }] };
  }

  charge({ profile, index }: Series, measure: number): void {
    const locator = new Locator(this.subject, profile);
    const isForTime = isTime(profile.sampleTypes[index]);
    for (const { stack, values } of profile.samples) {
      const at = stack.findIndex((frame) => locator.locate(frame));
      const home = locator.locate(stack[at]);
      if (!home || values[index] === 0) continue;
      const leaf = stack.findIndex((frame, depth) => depth === at || !isRuntime(frame));
      const inner = stack.slice(leaf, at);
      const outer = stack.slice(at + 1);
      const matches = (this.shapes.get(lineKey(home)) ?? []).filter(
        (shape) =>
          mayCause(shape.finding, isForTime, leaf > 0) &&
          fitsInside(shape, inner) &&
          fitsOutside(shape, outer, locator),
      );
      const best = closestOf(matches, inner);
      const findings = best.map(({ finding }) => finding);
      const call = best.length === 0 && !isForTime ? this.callFinding(home, inner) : undefined;
      if (call) {
        findings.push(call);
        const leaves = this.leaves.get(call) ?? new Map<string, number[]>();
        this.leaves.set(call, leaves);
        add(leaves, inner[0].function, measure, values[index]);
      }
      for (const finding of findings) {
        add(this.ofFindings, finding, measure, values[index]);
        if (findings.length > 1) this.shared.add(finding);
      }
      add(this.ofLines, lineKey(home), measure, values[index]);
      add(this.ofFunctions, (best.at(0)?.home ?? home).function, measure, values[index]);
    }
  }

  private callFinding(home: Frame, inner: readonly pprof.Frame[]): Finding | undefined {
    const callee = inner.at(-1)?.function;
    if (!callee || !this.subject.isWanted(home.function)) return undefined;
    const key = `${callee} ${lineKey(home)}`;
    const finding = this.calls.get(key) ?? {
      ...home,
      kind: "call",
      outcome: "remains",
      offset: 0,
      inlined: [],
      callee,
      loopDepth: 0,
      subject: withoutDirectory(callee),
      reason: "",
      details: [],
    };
    this.calls.set(key, finding);
    return finding;
  }
}

/** A check takes no memory, and no time in the runtime. A fallback takes no other time. */
function mayCause({ kind }: Finding, isForTime: boolean, isInRuntime: boolean): boolean {
  if (kind === "bounds-check") return isForTime && !isInRuntime;
  return kind !== "fallback" || !isForTime || isInRuntime;
}

/** Lines are not compared here, since gc has its own source for the standard library. */
function fitsInside({ finding, inner }: Shape, frames: readonly pprof.Frame[]): boolean {
  if (finding.callee) return frames.at(-1)?.function === finding.callee;
  return (
    frames.length === inner.length &&
    inner.every((frame, at) => frame.function === frames[at].function)
  );
}

function fitsOutside({ outer }: Shape, frames: readonly pprof.Frame[], locator: Locator): boolean {
  return outer.every((frame, at) => {
    const own = locator.locate(frames.at(at));
    return own ? lineKey(own) === lineKey(frame) : frames.at(at)?.function === frame.function;
  });
}

/** An inlined copy is closer than the function that it was copied from. */
function closestOf(matches: Shape[], frames: readonly pprof.Frame[]): Shape[] {
  const closeness = ({ inner, outer }: Shape): number =>
    outer.length + inner.filter(({ line }, at) => line === frames[at].line).length;
  const greatest = Math.max(...matches.map(closeness));
  return matches.filter((shape) => closeness(shape) === greatest);
}

/** Series of one sample type add up. Time comes first, and so decides the order of findings. */
export function withCosts(subject: Subject, all: Series[]): { findings: Finding[]; heat: Heat } {
  const typeOf = ({ profile, index }: Series): pprof.SampleType => profile.sampleTypes[index];
  const groups = groupBy(
    all.toSorted((a, b) => Number(isTime(typeOf(b))) - Number(isTime(typeOf(a)))),
    (series) => typeOf(series).type,
  );
  const ledger = new Ledger(subject);
  const measures = [...groups.values()].map((group, measure): Measure => {
    let total = 0;
    for (const series of group) {
      ledger.charge(series, measure);
      for (const { values } of series.profile.samples) total += values[series.index];
    }
    return { ...typeOf(group[0]), total };
  });
  const costs = new Map<string, Cost>();
  const findings = [...subject.findings, ...ledger.added].map((finding, at) => {
    const charged = ledger.ofFindings.get(finding);
    if (!charged) return finding;
    const values = measures.map((_, measure) => charged[measure] ?? 0);
    const isShared = ledger.shared.has(finding);
    const key = isShared ? `${values.join()} ${lineKey(finding)}` : String(at);
    const isOfLine = isShared || finding.kind === "bounds-check";
    if (!costs.has(key)) costs.set(key, { values, isOfLine });
    return { ...ledger.withLeaf(finding), cost: costs.get(key) };
  });
  return { findings, heat: { measures, ofLines: ledger.ofLines, ofFunctions: ledger.ofFunctions } };
}
