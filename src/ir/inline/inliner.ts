/**
 * Inlining and devirtualization, from the leaves of the call graph up: a function is measured and
 * copied with its own calls already inlined.
 *
 * Sound because the copy runs the callee's statements in the same order, on variables that are
 * declared anew for each call. A function whose frame is observable, through `defer` or `recover`,
 * is left alone, and positions record the calls that tracebacks must still show.
 */
import { withContext } from "../../support/diagnostic.js";
import type { Func, FuncRef } from "../ir.js";
import { isPrintingFunction } from "../printing-functions.js";
import type { Program } from "../program.js";
import { forEachStep, removeUnreachableBlocks, withClosures } from "../walk.js";
import { limits, type Profile, profileOf } from "./cost.js";
import { type Callees, Expansion, shortName } from "./expand.js";

export interface Inliner {
  /** The body with its calls inlined. It is shared, so a later stage changes only a copy. */
  expanded(ref: FuncRef): Func | undefined;
  summaryOf(ref: FuncRef): unknown;
  /** Whether importers may inline it, and so need its body. */
  exportsBody(ref: FuncRef): boolean;
}

export function createInliner(program: Program): Inliner {
  return new BottomUpInliner(program);
}

interface Entry {
  readonly ref: FuncRef;
  readonly body: Func | undefined;
  /** The callees still to expand first. */
  readonly waitingFor: FuncRef[];
  isDone: boolean;
  profile: Profile | undefined;
}

/** Callees that only devirtualization reveals are expanded by recursion, to this depth. */
const deepestNesting = 40;

function mayInline(ref: FuncRef): boolean {
  const { directives } = ref;
  if (directives.has("noinline") || directives.has("uintptrescapes")) return false;
  return !ref.isIntrinsic && !isPrintingFunction(ref);
}

class BottomUpInliner implements Inliner, Callees {
  private readonly entries = new Map<FuncRef, Entry>();
  private nesting = 0;

  constructor(private readonly program: Program) {}

  expanded(ref: FuncRef): Func | undefined {
    const entry = this.entries.get(ref) ?? this.expandWithCallees(ref);
    return entry.isDone ? entry.body : undefined;
  }

  profile(ref: FuncRef): Profile | undefined {
    if (!mayInline(ref) || ref.origin === "runtime" || ref.origin === "foreign") return undefined;
    if (ref.origin === "imported") {
      return (this.program.summaryOf(ref, "inline") ?? undefined) as Profile | undefined;
    }
    if (!this.entries.has(ref) && this.nesting < deepestNesting) this.expandWithCallees(ref);
    return this.entries.get(ref)?.profile;
  }

  summaryOf(ref: FuncRef): unknown {
    return this.exportsBody(ref) ? this.profile(ref) : undefined;
  }

  exportsBody(ref: FuncRef): boolean {
    const profile = this.profile(ref);
    return !!profile && (profile.cost <= limits.inLoop || profile.calledParams.length > 0);
  }

  private expandWithCallees(ref: FuncRef): Entry {
    const first = this.start(ref);
    const path = [first];
    this.nesting++;
    for (let top = path.at(-1); top; top = path.at(-1)) {
      const callee = top.waitingFor.pop();
      if (!callee) this.finish(path.pop() ?? top);
      else if (!this.entries.has(callee)) path.push(this.start(callee));
    }
    this.nesting--;
    return first;
  }

  private start(ref: FuncRef): Entry {
    const body = this.program.lower(ref);
    const entry: Entry = { ref, body, waitingFor: [], isDone: false, profile: undefined };
    this.entries.set(ref, entry);
    for (const func of body ? withClosures(body) : []) {
      removeUnreachableBlocks(func);
      if (!this.program.options.inline) continue;
      forEachStep(func, (step) => {
        if (step.kind !== "call" || step.callee.kind !== "static") return;
        const { target } = step.callee;
        const isCompiledHere = target.origin === "own" || target.origin === "instance";
        if (isCompiledHere && mayInline(target)) entry.waitingFor.push(target);
      });
    }
    return entry;
  }

  private finish(entry: Entry): void {
    const { program } = this;
    const { ref, body } = entry;
    if (body) {
      const isReported =
        program.options.decisionLevel > 0 &&
        ref.pkgPath === program.pkgPath &&
        body.role !== "wrapper";
      withContext(`${ref.symbol}: inlining`, () => {
        new Expansion(program, this, body, isReported).run();
        if (program.options.inline && mayInline(ref)) entry.profile = profileOf(body, ref);
      });
      if (isReported && entry.profile && entry.profile.cost <= limits.inLoop) {
        const cost = program.options.decisionLevel > 1 ? ` with cost ${entry.profile.cost}` : "";
        program.note(body.pos, `can inline ${shortName(ref.displayName, program.pkgPath)}${cost}`);
      }
    }
    entry.isDone = true;
  }
}
