/** What inlining a function costs, and when it is worth that. */
import type { Block, Expr, Func, FuncRef, Variable } from "../ir.js";
import { forEachNodeOf, forEachStep, type Step, withClosures } from "../walk.js";

/** What callers need to know of a function that may be inlined. Export data carries it. */
export interface Profile {
  /** Roughly the number of instructions. */
  readonly cost: number;
  readonly hasLoop: boolean;
  /** The function and interface parameters that it calls. */
  readonly calledParams: readonly number[];
}

export const limits = {
  /** No bigger than the call that it replaces. */
  trivial: 20,
  /** Covers what gc inlines. */
  ordinary: 90,
  /** A callee with a loop of its own already spreads the cost of its call. */
  loopInLoop: 130,
  inLoop: 220,
  /** Inlining turns an indirect call into a direct one. */
  knownCallback: 400,
  /** The closure is not emitted afterwards, so the code does not grow. */
  onlyCall: 3000,
  /** Past this, a function takes in only trivial callees, which bounds the time to compile it. */
  growth: 4000,
} as const;

const callCost = 14;
const runtimeCost = 8;
const bytesPerFrameCost = 64;

function nodeCost(node: Expr): number {
  switch (node.kind) {
    case "convert":
    case "field":
    case "addressOf":
      return 0;
    case "builtin":
      return node.site || node.op === "mapIndex" || node.op === "mapLookup" ? runtimeCost : 1;
    case "closure":
      return runtimeCost + costOf(node.func);
    default:
      return 1;
  }
}

function stepCost(step: Step): number {
  switch (step.kind) {
    case "call":
      return step.callee.kind === "static" && step.callee.target.isIntrinsic ? 1 : callCost;
    case "effect":
      return step.op === "fail" || step.op === "panic" ? 2 : runtimeCost;
    case "declare":
      // A large variable would enlarge the caller's frame, even on paths that never use it.
      return Math.floor(step.variable.type.size / bytesPerFrameCost);
    case "switch":
      return step.cases.length;
    default:
      return 0;
  }
}

export function costOf(func: Func): number {
  let cost = 1;
  const add = (node: Expr): void => {
    cost += nodeCost(node);
  };
  forEachStep(func, (step) => {
    cost += stepCost(step);
    forEachNodeOf(step, add);
  });
  return cost;
}

/** Whether a function depends on having a frame of its own. */
function needsFrame(func: Func): boolean {
  return func.blocks.some((block) =>
    block.statements.some(
      (step) =>
        step.kind === "effect" &&
        (step.op === "recover" || step.op === "defer" || step.op === "enterDefers"),
    ),
  );
}

/** Undefined for a function that cannot be inlined. A closure has no `ref`. */
export function profileOf(func: Func, ref?: FuncRef): Profile | undefined {
  if (needsFrame(func)) return undefined;
  const cost = costOf(func);
  if (cost > (ref ? limits.knownCallback : limits.onlyCall)) return undefined;
  let isRecursive = false;
  const called = new Set<Variable>();
  const originals = new Map<Variable, Variable>();
  for (const part of withClosures(func)) {
    forEachStep(part, (step) => {
      if (step.kind === "declare" && step.value?.kind === "variable") {
        originals.set(step.variable, originals.get(step.value.variable) ?? step.value.variable);
      } else if (step.kind === "assign" && step.target?.kind === "variable") {
        if (step.value.kind !== "variable") return;
        const { variable } = step.value;
        originals.set(step.target.variable, originals.get(variable) ?? variable);
      } else if (step.kind === "call") {
        const [first] = step.args;
        if (step.callee.kind === "static") isRecursive ||= step.callee.target === ref;
        else if (first.kind === "variable") {
          called.add(originals.get(first.variable) ?? first.variable);
        }
      }
    });
  }
  if (isRecursive) return undefined;
  return {
    cost,
    hasLoop: func.blocks.some((block) => block.loopDepth > 0),
    calledParams: func.params.flatMap((param, index) => (called.has(param) ? index : [])),
  };
}

/** The highest cost worth paying to remove a call in `block`. */
export function budgetAt(block: Block, callee: Profile, callerRunsOnce: boolean): number {
  if (block.exit.kind === "unreachable") return limits.trivial;
  if (block.loopDepth > 0) return callee.hasLoop ? limits.loopInLoop : limits.inLoop;
  return callerRunsOnce ? limits.trivial : limits.ordinary;
}
