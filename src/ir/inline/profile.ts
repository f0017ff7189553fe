/** What callers need to know of a function, to inline or specialize it. Export data carries it. */
import type { Block, Call, Expr, Func, FuncRef } from "../ir.js";
import { forEachNodeOf, forEachStep, variableUnder, withClosures } from "../walk.js";
import { costOf, limits, type Workload, workloadOf } from "./cost.js";
import { KnownValues, type Path } from "./known-values.js";

/** A part of an argument that it would pay to know. */
export interface Opening {
  /** The index of the parameter, and then of fields within it. */
  readonly path: Path;
  /** A function value or interface that is called, or an integer that divides. */
  readonly use: "callback" | "divisor";
  /** It is used in a loop, or throughout a recursion. */
  readonly isRepeated: boolean;
  /** The callback is given new memory, which stays in the frame if it is known not to keep it. */
  readonly lends?: boolean;
}

export interface Profile extends Workload {
  readonly cost: number;
  readonly isInlinable: boolean;
  /** It calls code that each package compiles for itself. */
  readonly callsInstance: boolean;
  /** It does little but return a closure that takes a callback, as an iterator's maker does. */
  readonly makesIterator: boolean;
  readonly openings: readonly Opening[];
}

/** The functions that may be inlined or specialized. */
export interface Callees {
  profile(ref: FuncRef): Profile | undefined;
  expanded(ref: FuncRef): Func | undefined;
  /** The same, but only if that is there already. */
  finished(ref: FuncRef): Func | undefined;
}

/** Whether a function depends on having a frame of its own. */
export function needsFrame(func: Func): boolean {
  return func.blocks.some((block) =>
    block.statements.some(
      (step) =>
        step.kind === "effect" &&
        (step.op === "recover" || step.op === "defer" || step.op === "enterDefers"),
    ),
  );
}

/** Undefined for a function too large to copy. A profile may have found that it `isBusy`. */
export function profileOf(
  func: Func,
  ref: FuncRef,
  callees: Callees,
  isBusy: boolean,
): Profile | undefined {
  const cost = costOf(func);
  if (cost > limits.specialized) return undefined;
  const survey = new Survey(func, ref, callees);
  const { isRecursive, callsInstance } = survey;
  const openings = [...survey.openings.values()].map((opening) =>
    isRecursive ? { ...opening, isRepeated: true } : opening,
  );
  const mayInline = !ref.directives.has("noinline") && !isRecursive && !needsFrame(func);
  const isInlinable = mayInline && cost <= (isBusy ? limits.frequent : limits.knownCallback);
  if (!isInlinable && openings.length === 0) return undefined;
  const makesIterator = isInlinable && cost - iteratorCostIn(func) <= limits.ordinary / 2;
  return { cost, ...workloadOf(func), isInlinable, callsInstance, makesIterator, openings };
}

/** Negative infinity unless the function's one result is an iterator. */
function iteratorCostIn(func: Func): number {
  const type = func.results.length === 1 ? func.results[0].type : undefined;
  if (type?.kind !== "func" || !type.params.some(({ kind }) => kind === "func")) return -Infinity;
  const closures = withClosures(func).filter(({ parent }) => parent === func);
  return closures.length === 1 ? costOf(closures[0]) : -Infinity;
}

class Survey {
  readonly openings = new Map<string, Opening>();
  isRecursive = false;
  callsInstance = false;
  private readonly known: KnownValues;

  constructor(
    root: Func,
    private readonly ref: FuncRef,
    private readonly callees: Callees,
  ) {
    this.known = new KnownValues(root);
    for (const func of withClosures(root)) {
      forEachStep(func, (step, block) => {
        if (step.kind === "call") this.call(step, block);
        forEachNodeOf(step, (node) => {
          if (node.kind !== "binary" || node.type.kind !== "integer") return;
          if (node.operator !== "/" && node.operator !== "%") return;
          this.add(node.args[1], { path: [], use: "divisor", isRepeated: false }, block);
        });
      });
    }
  }

  private call({ callee, args }: Call, block: Block): void {
    if (callee.kind !== "static") {
      const lends = args.slice(1).some((arg) => this.isNewMemory(arg));
      return this.add(args[0], { path: [], use: "callback", isRepeated: false, lends }, block);
    }
    this.isRecursive ||= callee.target === this.ref;
    this.callsInstance ||= callee.target.origin === "instance";
    for (const opening of this.callees.profile(callee.target)?.openings ?? []) {
      const [index, ...path] = opening.path;
      this.add(args[index], { ...opening, path }, block);
    }
  }

  private isNewMemory(value: Expr): boolean {
    const source = this.known.sourceOf(value);
    if (source.kind === "slice") return this.isNewMemory(source.args[0]);
    if (source.kind === "addressOf") return variableUnder(source.args[0]) !== undefined;
    return source.kind === "builtin" && ["new", "makeSlice", "stringToBytes"].includes(source.op);
  }

  private add(value: Expr, { path: within, use, isRepeated, lends }: Opening, block: Block): void {
    if (value.kind === "constant" || block.exit.kind === "unreachable") return;
    const path = this.known.argumentPath(this.known.resolve(value, within));
    if (!path || (use === "divisor" && path.length > 1)) return;
    const earlier = this.openings.get(path.join());
    this.openings.set(path.join(), {
      path,
      use,
      isRepeated: isRepeated || block.loopDepth > 0 || !!earlier?.isRepeated,
      lends: lends || earlier?.lends,
    });
  }
}
