/**
 * Inlining, devirtualization and specialization, from the leaves of the call graph up: a function
 * is measured and copied with its own calls already inlined.
 *
 * Sound because the copy runs the callee's statements in the same order, on variables that are
 * declared anew for each call. A function whose frame is observable, through `defer` or `recover`,
 * is left alone, and positions record the calls that tracebacks must still show.
 */
import { withContext } from "../../support/diagnostic.js";
import type { Func, FuncRef } from "../ir.js";
import type { Program } from "../program.js";
import { tidyBlocks } from "../tidy.js";
import { forEachStep, withClosures } from "../walk.js";
import { shortName } from "./choices.js";
import { costOf, limits } from "./cost.js";
import { Expansion } from "./expand.js";
import { LikelyTargets } from "./likely-targets.js";
import { type Definition, MadeUpFunctions } from "./made-up.js";
import { type Callees, type Profile, profileOf } from "./profile.js";

export interface Inliner {
  /** The body with its calls inlined. It is shared, so a later stage changes only a copy. */
  expanded(ref: FuncRef): Func | undefined;
  /** The caller will not ask for that body again, so it can go unless other functions may need it. */
  release(ref: FuncRef): void;
  summaryOf(ref: FuncRef): Profile | undefined;
  /** Whether importers may inline or specialize it, and so need its body. */
  exportsBody(ref: FuncRef): boolean;
}

type ImportedProfiles = (ref: FuncRef) => Profile | undefined;

export function createInliner(program: Program, imported: ImportedProfiles): Inliner {
  return new BottomUpInliner(program, imported);
}

interface Entry extends Definition {
  readonly ref: FuncRef;
  /** The callees still to expand first. */
  readonly waitingFor: FuncRef[];
  isDone: boolean;
  profile: Profile | undefined;
}

/** Callees that only expansion reveals are expanded by recursion, to this depth. */
const deepestNesting = 40;

/** To inline it or to specialize it. A specialized copy of a `noinline` function keeps its frame. */
function mayCopy(ref: FuncRef): boolean {
  const { directives, origin, known } = ref;
  if (directives.has("uintptrescapes")) return false;
  if (known?.intrinsic || known?.memory) return false;
  return origin !== "runtime" && origin !== "foreign";
}

class BottomUpInliner implements Inliner, Callees {
  private readonly entries = new Map<FuncRef, Entry>();
  private readonly madeUp = new MadeUpFunctions(this);
  /** Bodies that have been surveyed, and wait for their turn. */
  private readonly lowered = new Map<FuncRef, Func>();
  private readonly likely: LikelyTargets | undefined;
  private nesting = 0;

  constructor(
    private readonly program: Program,
    private readonly imported: ImportedProfiles,
  ) {
    if (!program.options.inline || !program.options.optimize) return;
    for (const ref of program.ownFunctions()) {
      const body = this.lower(ref);
      if (!body) continue;
      this.lowered.set(ref, body);
      this.madeUp.earnBudget(costOf(body));
    }
    this.likely = new LikelyTargets([...this.lowered.values()], program.pkgPath, this.madeUp);
  }

  expanded(ref: FuncRef): Func | undefined {
    const entry = this.entries.get(ref) ?? this.expandWithCallees(ref);
    return entry.isDone ? entry.body : undefined;
  }

  release(ref: FuncRef): void {
    const entry = this.entries.get(ref);
    // A caller may look for the concrete type of a result.
    if (
      !entry?.isDone ||
      entry.profile ||
      ref.type.results.some(({ kind }) => kind === "interface")
    )
      return;
    this.entries.set(ref, { ...entry, body: undefined });
    this.lowered.delete(ref);
  }

  finished(ref: FuncRef): Func | undefined {
    const entry = this.entries.get(ref);
    return entry?.isDone ? entry.body : undefined;
  }

  profile(ref: FuncRef): Profile | undefined {
    if (!mayCopy(ref) || !this.program.options.inline) return undefined;
    if (ref.origin === "imported") return this.imported(ref);
    if (!this.entries.has(ref) && this.nesting < deepestNesting) this.expandWithCallees(ref);
    return this.entries.get(ref)?.profile;
  }

  summaryOf(ref: FuncRef): Profile | undefined {
    return this.exportsBody(ref) ? this.profile(ref) : undefined;
  }

  exportsBody(ref: FuncRef): boolean {
    const profile = this.profile(ref);
    if (!profile) return false;
    // An importer that inlined a call of an instance would have to compile that again.
    const isSmall = profile.cost <= limits.inLoop || profile.makesIterator || this.isBusy(ref);
    const isCheap = profile.isInlinable && isSmall && !profile.callsInstance;
    return isCheap || profile.openings.some(({ use }) => use === "callback");
  }

  private isBusy({ displayName }: FuncRef): boolean {
    return this.program.heat?.isBusy(displayName) ?? false;
  }

  private lower(ref: FuncRef): Func | undefined {
    const body = this.program.lower(ref);
    if (body) withClosures(body).forEach(tidyBlocks);
    return body;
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
    const definition = this.madeUp.definitionOf(ref) ?? {
      body: this.lowered.get(ref) ?? this.lower(ref),
      assumptions: new Map(),
      lineage: [],
    };
    const entry: Entry = { ref, waitingFor: [], isDone: false, profile: undefined, ...definition };
    this.entries.set(ref, entry);
    for (const func of entry.body && this.program.options.inline ? withClosures(entry.body) : []) {
      forEachStep(func, (step) => {
        if (step.kind !== "call" || step.callee.kind !== "static") return;
        const { target } = step.callee;
        if (target.origin !== "imported" && mayCopy(target)) entry.waitingFor.push(target);
      });
    }
    return entry;
  }

  private finish(entry: Entry): void {
    const { ref, body } = entry;
    if (body) withContext(`${ref.symbol}: inlining`, () => this.expand(entry, body));
    entry.isDone = true;
  }

  private expand(entry: Entry, root: Func): void {
    const { program, madeUp, likely } = this;
    const { options, pkgPath } = program;
    const { ref, assumptions, lineage } = entry;
    const isReported =
      options.decisionLevel > 0 && ref.pkgPath === pkgPath && root.role !== "wrapper";
    const note = ({ pos }: Pick<Func, "pos">, message: string): void => {
      if (isReported) program.note(pos, message);
    };
    const expansion = new Expansion({
      program,
      callees: this,
      madeUp,
      likely,
      root,
      assumptions,
      lineage,
      note,
    });
    expansion.run();
    if (!options.inline || !mayCopy(ref)) return;
    if (options.optimize && !ref.directives.has("noinline")) expansion.unrollRecursion(ref);
    const profile = (entry.profile = profileOf(root, ref, this, this.isBusy(ref)));
    if (profile?.isInlinable && profile.cost <= limits.inLoop && !root.isInitializer) {
      const cost = options.decisionLevel > 1 ? ` with cost ${profile.cost}` : "";
      note(root, `can inline ${shortName(ref.displayName, pkgPath)}${cost}`);
    }
  }
}
