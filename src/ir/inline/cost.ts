/** What inlining a function costs, and when it is worth that. */
import type { Block, Expr, Func } from "../ir.js";
import { forEachNodeOf, forEachStep, type Step } from "../walk.js";

/** A cost is roughly a number of instructions. */
export const limits = {
  /** Too small to contain a call. */
  leaf: 13,
  /** No bigger than the call that it replaces. */
  trivial: 20,
  /** Both loops and calls, so one call more or less goes unnoticed. Covers what gc inlines of these. */
  busy: 40,
  /** Covers what gc inlines. */
  ordinary: 90,
  /** A callee with a loop of its own already spreads the cost of its call. */
  loopInLoop: 130,
  inLoop: 220,
  /** Inlining turns an indirect call into a direct one. */
  knownCallback: 400,
  /** A profile has seen the call made often. */
  frequent: 700,
  /** The closure is not emitted afterwards, so the code does not grow. */
  onlyCall: 3000,
  /** Past this, a function takes in only trivial callees, which bounds the time to compile it. */
  growth: 4000,
  /** What a recursive function may grow by, in copies of itself. */
  unrolled: 240,
  /** The largest function that is specialized. */
  specialized: 1500,
  /** The total for a package, to which a part of its own size is added. */
  specializedInPackage: 6000,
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

function isRealCall(step: Step): boolean {
  return (
    step.kind === "call" && !(step.callee.kind === "static" && step.callee.target.known?.intrinsic)
  );
}

function stepCost(step: Step): number {
  switch (step.kind) {
    case "call":
      return isRealCall(step) ? callCost : 1;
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

/** What makes a function take long beside the call that starts it. */
export interface Workload {
  readonly hasLoop: boolean;
  /** It makes a call, other than on the way to a panic. */
  readonly hasCall: boolean;
}

export function workloadOf({ blocks }: Func): Workload {
  const calls = ({ statements, exit }: Block): boolean =>
    exit.kind !== "unreachable" && statements.some(isRealCall);
  return { hasLoop: blocks.some((block) => block.loopDepth > 0), hasCall: blocks.some(calls) };
}

/** What a profile says of a call: it is in a function that never ran, in a busy one, or made often. */
export type Warmth = "unknown" | "cold" | "busy" | "frequent";

/** The highest cost worth paying to remove a call in `block`. */
export function budgetAt(block: Block, { hasLoop, hasCall }: Workload, warmth: Warmth): number {
  if (block.exit.kind === "unreachable") return limits.trivial;
  if (warmth === "frequent") return limits.frequent;
  if (warmth === "cold") return limits.busy;
  if (block.loopDepth === 0 && warmth !== "busy")
    return hasLoop && hasCall ? limits.busy : limits.ordinary;
  return hasLoop ? limits.loopInLoop : limits.inLoop;
}
