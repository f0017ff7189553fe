/**
 * Recognizes a closure that only calls the functions that it is given, as an iterator does. A caller
 * that gets it from a call can then keep its own closure, such as a loop's body, in the frame.
 *
 * Sound because every mention of such a parameter is the callee of a plain call, so nothing can keep
 * it. `go`, `defer` and inner closures all capture or pass on the value, which is another mention.
 */
import type { Expr, Func, Variable } from "../../ir/ir.js";
import { forEachNodeOf, forEachStep, withClosures } from "../../ir/walk.js";
import type { Region } from "./regions.js";

export function onlyCallsArguments(region: Region): boolean {
  return region.closure ? keepsNoFunction(region.closure) : region.onlyCallsArguments;
}

function keepsNoFunction(closure: Func): boolean {
  const callbacks = new Set<Variable>(closure.params.filter(({ type }) => type.kind === "func"));
  if (callbacks.size === 0) return false;
  let isKept = false;
  for (const func of withClosures(closure)) {
    forEachStep(func, (step) => {
      const isCall = func === closure && step.kind === "call" && step.callee.kind === "closure";
      const callee: Expr | undefined = isCall ? step.args[0] : undefined;
      forEachNodeOf(step, (node) => {
        isKept ||= node !== callee && node.kind === "variable" && callbacks.has(node.variable);
      });
    });
  }
  return !isKept;
}
