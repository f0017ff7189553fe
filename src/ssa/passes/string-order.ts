/**
 * Compares two strings once for `x < y` and then `x > y`, as three-way comparisons are written.
 *
 * Sound because the second call has the first one's operands, in either order, and the only path to
 * it comes from the first with no write in between. `cmpstring` gives -1, 0 or 1, so the result for
 * swapped operands is the negation.
 */
import { COMPARE_STRINGS } from "../../known/functions.js";
import { Emitter } from "../emitter.js";
import { writesMemory } from "../memory/aliases.js";
import type { Block, Value } from "../ssa.js";
import type { Unit } from "../unit.js";
import { discard, replace, symbolOf } from "../values.js";

const mostBlocksBack = 4;

function comparesStrings({ op, args }: Value): boolean {
  return op === "Call" && symbolOf(args[0]) === COMPARE_STRINGS;
}

function resultOf(call: Value): Value | undefined {
  const next = call.block.values.at(call.block.values.indexOf(call) + 1);
  return next?.op === "Select" && next.args[0] === call ? next : undefined;
}

/** The last effect on the one path that leads to `block`. */
function effectBefore(block: Block): Value | undefined {
  for (let count = 0, at = block; count < mostBlocksBack && at.preds.length === 1; count++) {
    at = at.preds[0];
    const effect = at.values.findLast(writesMemory);
    if (effect) return effect;
  }
  return undefined;
}

export function shareStringOrders(unit: Unit): boolean {
  let hasChanged = false;
  for (const block of unit.func.blocks) {
    const call = block.values.find(writesMemory);
    const earlier = call && comparesStrings(call) ? effectBefore(block) : undefined;
    if (!call || !earlier || !comparesStrings(earlier)) continue;
    const matches = (turn: number): boolean =>
      call.args.slice(1).every((arg, at) => arg === earlier.args[1 + ((at + turn) % 4)]);
    const [known, wanted] = [resultOf(earlier), resultOf(call)];
    if (!known || !wanted || !(matches(0) || matches(2))) continue;
    const rest = block.values.splice(block.values.indexOf(call));
    replace(wanted, matches(0) ? known : new Emitter(unit, block, call.pos).unary("Neg", known));
    block.values = block.values.concat(rest);
    discard(call);
    hasChanged = true;
  }
  return hasChanged;
}
