/**
 * Strength reduction: the product of a loop's counter and a factor that the loop does not change,
 * as in `m[k*n+j]`, becomes a second counter that grows by addition. Sound because multiplication
 * distributes over addition also when both wrap.
 *
 * Constant factors are left to the addressing modes, and to the passes that compare addresses.
 */
import { evenStepOf } from "../counters.js";
import type { Loop } from "../loop-nest.js";
import type { Value } from "../ssa.js";
import type { Unit } from "../unit.js";
import { addendOf, isLeaf, otherOperand, replace, withoutAddend } from "../values.js";
import { FoldingEmitter } from "./prefix.js";

/** Each new counter takes a register. */
const MAX_NEW_COUNTERS = 2;

export function reduceStrength(unit: Unit): boolean {
  let hasChanged = false;
  for (const loop of unit.loops.loops) {
    const { header, children, latches, blocks } = loop;
    if (children.length > 0 || header.isCold || header.preds.length > 2) continue;
    const products = blocks
      .filter((block) => unit.dominators.dominates(block, latches[0]))
      .flatMap(({ values }) => values.filter(({ op, type }) => op === "Mul" && type === "i64"));
    let count = 0;
    for (const product of products) {
      if (count < MAX_NEW_COUNTERS && reduce(unit, loop, product)) count++;
    }
    hasChanged ||= count > 0;
  }
  return hasChanged;
}

function reduce(unit: Unit, loop: Loop, product: Value): boolean {
  const { header, latches } = loop;
  const factor = product.args.find((arg) => !isLeaf(arg) && !unit.loops.contains(loop, arg.block));
  const index = factor && otherOperand(product, factor);
  if (!index) return false;
  const counter = withoutAddend(index);
  if (counter.op !== "Phi" || counter.block !== header) return false;
  const stride = evenStepOf(unit.loops, counter);
  if (stride === undefined) return false;

  const back = header.preds.indexOf(latches[0]);
  const before = new FoldingEmitter(unit, header.preds[1 - back], product.pos);
  const first = before.advance(counter.args[1 - back], addendOf(index));
  const start =
    first.op === "Const"
      ? before.scale(factor, first.constant)
      : before.binary("Mul", first, factor);
  const step = before.scale(factor, stride);
  const phi = unit.func.newValue(header, "Phi", "i64", [start, start], product.pos);
  phi.args[back] = new FoldingEmitter(unit, latches[0], product.pos).binary("Add", phi, step);
  header.values.unshift(phi);
  replace(product, phi);
  return true;
}
