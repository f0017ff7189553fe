/**
 * Finds the one concrete type that a function always returns in an interface, as constructors do.
 *
 * Sound because each block that returns assigns the result, every assignment anywhere gives it that
 * type, and nothing else can: it has no address, and there is no deferred call to recover and return
 * it unassigned.
 */
import type { Func } from "../ir.js";
import type { Type } from "../types.js";
import { forEachNodeOf, forEachStep, type Step, variableUnder, withClosures } from "../walk.js";
import { KnownValues } from "./known-values.js";

const mostBlocks = 64;

export function typeOfResult(func: Func, index: number): Type | undefined {
  if (func.defers || func.blocks.length > mostBlocks) return undefined;
  const result = func.results[index];
  const assigns = (step: Step): boolean =>
    step.kind === "assign" && !!step.target && variableUnder(step.target) === result;
  const known = new KnownValues(func);
  const types = new Set<Type | undefined>();
  for (const each of withClosures(func)) {
    forEachStep(each, (step, block) => {
      if (step.kind === "return" && each === func && !block.statements.some(assigns))
        types.add(undefined);
      forEachNodeOf(step, (node) => {
        if (node.kind === "addressOf" && variableUnder(node.args[0]) === result)
          types.add(undefined);
      });
      if (step.kind !== "assign" || !assigns(step)) return;
      const source = known.sourceOf(step.value);
      const isBoxed = source.kind === "builtin" && source.op === "toInterface";
      types.add(isBoxed ? source.args[0].type : undefined);
    });
  }
  return types.size === 1 ? [...types][0] : undefined;
}
