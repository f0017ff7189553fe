/**
 * Finds the functions that defer but can never go on after a panic. They save no registers for that,
 * and keep their results in registers.
 *
 * Sound because `recover` works only in the deferred function itself, one frame above the panic. Each
 * closure that such a function defers is a literal with no `recover` in it, or else the wrapper of a `defer`
 * statement whose callee has been inlined, and a function with `recover` never is. What an inlined
 * callee calls in turn is a frame further up, unless the runtime looks through that callee.
 */
import { KnownValues } from "../ir/inline/known-values.js";
import type * as ir from "../ir/ir.js";
import { forEachStep, withClosures } from "../ir/walk.js";
import type { Position } from "../support/position.js";

/** As `isTransparent` in runtime/fault/panic.c, or more. */
const TRANSPARENT = /^(reflect|internal\/rt)\./;

const knownByRoot = new WeakMap<ir.Func, KnownValues>();

/** A variable that a closure captures may be assigned anywhere in the declared function. */
function knownValuesAround(func: ir.Func): KnownValues {
  if (func.parent) return knownValuesAround(func.parent);
  let known = knownByRoot.get(func);
  if (!known) knownByRoot.set(func, (known = new KnownValues(func)));
  return known;
}

export function mayRecover(func: ir.Func): boolean {
  const known = knownValuesAround(func);
  let may = false;
  for (const each of withClosures(func)) {
    // The body of a range over a function defers into the frame around it.
    if (each !== func && each.role !== "rangeBody") continue;
    forEachStep(each, (step) => {
      if (step.kind !== "effect" || step.op !== "defer") return;
      const deferred = known.sourceOf(step.args[1]);
      may ||= deferred.kind !== "closure" || canRecover(deferred.func);
    });
  }
  return may;
}

function canRecover(closure: ir.Func): boolean {
  const isFrame = closure.role === "literal" && !TRANSPARENT.test(closure.displayName);
  let can = false;
  // An inner closure may be the wrapper of `defer recover()`, which acts for this one.
  for (const func of withClosures(closure)) {
    forEachStep(func, (step) => {
      if (step.kind === "effect" && step.op === "recover") can = true;
      if (step.kind === "call" && !isFrame && !isInInlinedFrame(step.pos)) can = true;
    });
  }
  return can;
}

function isInInlinedFrame({ inlined }: Position): boolean {
  if (!inlined) return false;
  return (
    (!inlined.isWrapper && !TRANSPARENT.test(inlined.callee)) || isInInlinedFrame(inlined.callSite)
  );
}
