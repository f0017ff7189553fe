/**
 * Escape and mutation analysis: decides what can live in a frame, and which conversions between
 * strings and byte slices need no copy.
 *
 * Two invariants hold. Memory in a frame is never used after its function returns or its site runs
 * again. The bytes of a string never change while the string can be read.
 *
 * analysis/ only reads the code. A function and its closures make one points-to graph
 * (statements.ts, graph.ts). A call replays the summary of its callee (calls.ts, summarize.ts), so
 * callees come first, and recursive ones are repeated until their summaries agree with what was
 * assumed of them. The graph gives lifetimes (lifetimes.ts) and what may be shared (sharing.ts).
 * rewrites/ records those decisions in the code (placement.ts), and changes it to gain from them.
 *
 * Given up on purpose: the order of assignments, the separate elements of an array, fields that
 * are many loads away from a parameter, and whatever reaches a callee that is not known.
 */
import { stronglyConnectedComponents } from "../support/components.js";
import { withContext } from "../support/diagnostic.js";
import { cloneFunc } from "../ir/clone.js";
import { costOf, limits } from "../ir/inline/cost.js";
import { shortName } from "../ir/inline/choices.js";
import type { Func, FuncRef } from "../ir/ir.js";
import { printFunc } from "../ir/print.js";
import type { Program } from "../ir/program.js";
import { basic, funcOf } from "../ir/types.js";
import { forEachStep } from "../ir/walk.js";
import { declaredSummary, withPromises, worstSummary } from "./analysis/assumed-summaries.js";
import { startResultsInFrame } from "./rewrites/built-results.js";
import { addSpaceParameters, findRequests, supplySpaces } from "./rewrites/caller-space.js";
import { decideCaptures } from "./rewrites/captures.js";
import { growStringsInPlace } from "./rewrites/growing-strings.js";
import type { Context, Flows } from "./analysis/flows.js";
import { Lifetimes } from "./analysis/lifetimes.js";
import { Placement } from "./rewrites/placement.js";
import { Reasons } from "./reasons.js";
import { Report } from "./report.js";
import { prepare } from "./rewrites/prepare.js";
import { buildFlows } from "./analysis/statements.js";
import { summarize, type Summarized } from "./analysis/summarize.js";
import { emptySummary, type Summary } from "./analysis/summary.js";
import { addSharingChecks } from "./rewrites/verify.js";
import { splitReusedVariables } from "./rewrites/webs.js";

export interface EscapeAnalysis {
  /** What to emit for a function, with every storage, placement and capture decided. Ask once. */
  analyze(ref: FuncRef): Func[];
  summaryOf(ref: FuncRef): Summary;
}

export interface Bodies {
  of(ref: FuncRef): Func | undefined;
  /** It will not be asked for again. */
  release(ref: FuncRef): void;
}

export function createEscapeAnalysis(
  program: Program,
  bodies: Bodies,
  imported: (ref: FuncRef) => Summary | undefined,
): EscapeAnalysis {
  return new Analysis(program, bodies, imported);
}

interface Entry {
  readonly ref: FuncRef;
  /** A copy of the body, and then its closures. Empty without a body, and once it is handed out. */
  funcs: Func[];
  /** Of a body that has been handed out, if anything may still ask. */
  finalCost?: number;
  readonly callees: ReadonlySet<FuncRef>;
  summary: Summary;
  isDone: boolean;
}

interface Solution extends Summarized {
  readonly flows: Flows;
}

/** A recursive function whose summary changes more often than this gets the worst one. */
const mostRevisions = 8;
const largestExportedVariant = 600;
const variantSuffix = "·into";

function isAnalyzedHere({ origin, known }: FuncRef): boolean {
  return (origin === "own" || origin === "instance") && !known?.intrinsic;
}

function mayHaveVariant({ type }: FuncRef): boolean {
  return type.results.some(({ hasPointers }) => hasPointers);
}

function costOfBody({ funcs, finalCost }: Entry): number {
  return finalCost ?? (funcs.length > 0 ? costOf(funcs[0]) : Infinity);
}

class Analysis implements EscapeAnalysis {
  private readonly entries = new Map<FuncRef, Entry>();
  private readonly assumed = new Map<FuncRef, Summary>();
  private readonly variants = new Map<FuncRef, FuncRef>();
  private readonly originals = new Map<FuncRef, FuncRef>();
  private wrapped: ReadonlySet<FuncRef> | undefined;
  private readonly context: Omit<Context, "longestPath">;
  private readonly report: Report;
  private readonly reasons: Reasons | undefined;

  constructor(
    private readonly program: Program,
    private readonly bodies: Bodies,
    private readonly imported: (ref: FuncRef) => Summary | undefined,
  ) {
    const { decisionLevel, debug } = program.options;
    this.context = {
      summaryOf: (ref) => this.calleeSummary(ref),
      trustsTypes: program.options.trustsTypes ?? false,
    };
    this.report = new Report(program);
    this.reasons = decisionLevel > 1 || debug.explain ? new Reasons(program.pkgPath) : undefined;
  }

  analyze(ref: FuncRef): Func[] {
    const original = this.originals.get(ref);
    if (original) return [this.makeVariant(original)];
    const entry = this.finished(ref);
    const emitted = entry.funcs.slice(0, 1);
    if (this.exportsVariant(entry)) emitted.push(this.makeVariant(ref));
    if (ref.isExported || entry.summary.spaces.length > 0) entry.finalCost = costOfBody(entry);
    if (entry.summary.spaces.length === 0) this.bodies.release(ref);
    entry.funcs = [];
    return emitted;
  }

  summaryOf(ref: FuncRef): Summary {
    const entry = this.finished(ref);
    return this.exportsVariant(entry) ? entry.summary : { ...entry.summary, spaces: [] };
  }

  /** Importers cannot ask for a variant, so one is made ahead unless they would rather inline. */
  private exportsVariant(entry: Entry): boolean {
    const { ref, callees, summary } = entry;
    if (summary.spaces.length === 0 || ref.origin !== "own" || ref.pkgPath === "main") return false;
    if (!ref.isExported && !this.isBehindWrapper(ref)) return false;
    const cost = costOfBody(entry);
    const isInlined =
      cost <= limits.ordinary && callees.size === 0 && !ref.directives.has("noinline");
    return cost <= largestExportedVariant && !isInlined;
  }

  /** Importers call it too, when they inline a small exported function that does. */
  private isBehindWrapper(ref: FuncRef): boolean {
    this.wrapped ??= new Set(
      this.program
        .ownFunctions()
        .filter(({ isExported }) => isExported)
        .map((each) => this.entryOf(each))
        .filter((entry) => costOfBody(entry) <= limits.ordinary)
        .flatMap(({ callees }) => [...callees]),
    );
    return this.wrapped.has(ref);
  }

  private variantOf(ref: FuncRef, spaceCount: number): FuncRef {
    let variant = this.variants.get(ref);
    if (variant) return variant;
    const { params, results } = ref.type;
    const spaces = Array.from({ length: spaceCount }, () => basic.unsafePointer);
    const entry = this.entries.get(ref);
    variant = {
      ...ref,
      symbol: ref.known?.withRoom ?? ref.symbol + variantSuffix,
      type: funcOf([...params, ...spaces], results),
      origin: entry ? (this.exportsVariant(entry) ? "imported" : "instance") : ref.origin,
    };
    this.variants.set(ref, variant);
    this.originals.set(variant, ref);
    return variant;
  }

  /** Analyzing a fresh copy finds the same requests for space as the original did. */
  private makeVariant(ref: FuncRef): Func {
    const funcs = this.copyOf(ref, variantSuffix);
    this.place(ref, this.solve(ref, funcs), "variant");
    return funcs[0];
  }

  private copyOf(ref: FuncRef, suffix = ""): Func[] {
    const body = this.bodies.of(ref);
    const funcs = body ? decideCaptures(cloneFunc(body, suffix)) : [];
    if (body && this.program.options.optimize) splitReusedVariables(funcs);
    if (body) prepare(funcs);
    return funcs;
  }

  private entryOf(ref: FuncRef): Entry {
    let entry = this.entries.get(ref);
    if (entry) return entry;
    const funcs = this.copyOf(ref);
    if (!mayHaveVariant(ref)) this.bodies.release(ref);
    const callees = new Set<FuncRef>();
    for (const func of funcs) {
      forEachStep(func, (step) => {
        if (step.kind !== "call" || step.callee.kind !== "static") return;
        if (isAnalyzedHere(step.callee.target)) callees.add(step.callee.target);
      });
    }
    const isDone = funcs.length === 0;
    entry = {
      ref,
      funcs,
      callees,
      summary: isDone ? worstSummary(ref.type) : emptySummary,
      isDone,
    };
    this.entries.set(ref, entry);
    return entry;
  }

  private finished(ref: FuncRef): Entry {
    const entry = this.entryOf(ref);
    if (entry.isDone) return entry;
    const unfinishedCallees = ({ callees }: Entry): Entry[] =>
      [...callees].map((callee) => this.entryOf(callee)).filter(({ isDone }) => !isDone);
    for (const component of stronglyConnectedComponents([entry], unfinishedCallees)) {
      this.finishComponent(component);
    }
    return entry;
  }

  private calleeSummary(ref: FuncRef): Summary {
    if (isAnalyzedHere(ref)) return this.entryOf(ref).summary;
    let summary = this.assumed.get(ref);
    if (!summary) {
      summary =
        ref.origin === "imported" && !ref.known?.intrinsic
          ? (this.imported(ref) ?? worstSummary(ref.type))
          : declaredSummary(ref);
      this.assumed.set(ref, summary);
    }
    return summary;
  }

  private finishComponent(component: readonly Entry[]): void {
    const [first] = component;
    if (component.length === 1 && !first.callees.has(first.ref)) {
      const solution = this.solve(first.ref, first.funcs);
      first.summary = { ...solution.summary, spaces: this.place(first.ref, solution, "original") };
    } else {
      for (const [{ ref }, solution] of this.solveRecursive(component))
        this.place(ref, solution, "recursive");
    }
    for (const entry of component) entry.isDone = true;
  }

  /** Each solution comes from the final summaries of the callees, so induction on calls applies. */
  private solveRecursive(component: readonly Entry[]): Map<Entry, Solution> {
    const callers = new Map(component.map(({ ref }): [FuncRef, Entry[]] => [ref, []]));
    for (const entry of component)
      for (const callee of entry.callees) callers.get(callee)?.push(entry);
    const solutions = new Map<Entry, Solution>();
    const revisions = new Map<Entry, number>();
    const pending = new Set(component.toReversed());
    for (const entry of pending) {
      pending.delete(entry);
      // Longer paths would grow by only one step in each round.
      const solution = this.solve(entry.ref, entry.funcs, 1);
      solutions.set(entry, solution);
      const count = revisions.get(entry) ?? 0;
      const isSame = JSON.stringify(solution.summary) === JSON.stringify(entry.summary);
      if (isSame || count > mostRevisions) continue;
      revisions.set(entry, count + 1);
      entry.summary = count < mostRevisions ? solution.summary : worstSummary(entry.ref.type);
      for (const caller of callers.get(entry.ref) ?? []) pending.add(caller);
    }
    return solutions;
  }

  private solve(ref: FuncRef, funcs: readonly Func[], longestPath = 4): Solution {
    return withContext(`${ref.symbol}: escape analysis`, () => {
      const flows = buildFlows(funcs, { longestPath, ...this.context });
      const { summary, returned } = summarize(flows);
      return { flows, summary: withPromises(summary, ref), returned };
    });
  }

  /** Records the decisions in the function, and returns the space that it can use of a caller's. */
  private place(
    ref: FuncRef,
    { flows, returned }: Solution,
    form: "original" | "recursive" | "variant",
  ): Summary["spaces"] {
    const { program, report } = this;
    return withContext(`${ref.symbol}: escape analysis`, () => {
      const recursion = form === "recursive" ? "visible" : flows.callsOut ? "possible" : "none";
      for (const func of flows.funcs) func.recursion = recursion;
      const lifetimes = new Lifetimes(flows);
      const placement = new Placement(flows, lifetimes, this.reasons);
      placement.decide();
      const hasVariant = form !== "recursive" && program.options.optimize && mayHaveVariant(ref);
      const requests = hasVariant ? findRequests(flows, lifetimes, returned) : [];
      const ownSpaces = addSpaceParameters(flows, form === "variant" ? requests : []);
      const supplied = supplySpaces(flows, lifetimes, ownSpaces, (callee, count) =>
        this.variantOf(callee, count),
      );
      const isUsers = ref.pkgPath === program.pkgPath && flows.root.role !== "wrapper";
      if (program.options.decisionLevel > 0 && isUsers && form !== "variant") {
        report.describe(flows);
        for (const { step, target } of supplied) {
          const name = shortName(target.displayName, program.pkgPath);
          report.note(step.pos, `result of ${name} is placed in the caller's frame`);
        }
      }
      if (program.options.optimize) growStringsInPlace(flows);
      placement.fuseAppends();
      if (program.options.optimize) startResultsInFrame(flows);
      if (program.options.debug["escape/verify"]) addSharingChecks(flows);
      const { root } = flows;
      if (program.options.debug["ir/dump"] === root.symbol) program.note(root.pos, printFunc(root));
      return requests.map(({ region, words }) => ({ region, words }));
    });
  }
}
