/** What callers need to know of a function, to inline or specialize it. Export data carries it. */
import type { Block, Call, Expr, Func, FuncRef } from "../ir.js";
import { forEachNodeOf, forEachStep, withClosures } from "../walk.js";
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
}

export interface Profile extends Workload {
  readonly cost: number;
  readonly isInlinable: boolean;
  /** It calls code that each package compiles for itself. */
  readonly callsInstance: boolean;
  readonly openings: readonly Opening[];
}

/** The functions that may be inlined or specialized. */
export interface Callees {
  profile(ref: FuncRef): Profile | undefined;
  expanded(ref: FuncRef): Func | undefined;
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

/** Undefined for a function too large to copy. */
export function profileOf(func: Func, ref: FuncRef, callees: Callees): Profile | undefined {
  const cost = costOf(func);
  if (cost > limits.specialized) return undefined;
  const survey = new Survey(func, ref, callees);
  const { isRecursive, callsInstance } = survey;
  const openings = [...survey.openings.values()].map((opening) =>
    isRecursive ? { ...opening, isRepeated: true } : opening,
  );
  const isInlinable = cost <= limits.knownCallback && !isRecursive && !needsFrame(func);
  if (!isInlinable && openings.length === 0) return undefined;
  return { cost, ...workloadOf(func), isInlinable, callsInstance, openings };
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
      return this.add(args[0], { path: [], use: "callback", isRepeated: false }, block);
    }
    this.isRecursive ||= callee.target === this.ref;
    this.callsInstance ||= callee.target.origin === "instance";
    for (const opening of this.callees.profile(callee.target)?.openings ?? []) {
      const [index, ...path] = opening.path;
      this.add(args[index], { ...opening, path }, block);
    }
  }

  private add(value: Expr, { path: within, use, isRepeated }: Opening, block: Block): void {
    if (value.kind === "constant" || block.exit.kind === "unreachable") return;
    const path = this.known.argumentPath(this.known.resolve(value, within));
    if (!path || (use === "divisor" && path.length > 1)) return;
    if (this.openings.get(path.join())?.isRepeated) return;
    this.openings.set(path.join(), { path, use, isRepeated: isRepeated || block.loopDepth > 0 });
  }
}
