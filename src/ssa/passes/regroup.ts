/**
 * Algebra that pays only when the operands have no other use: it factors products, moves negations
 * into them, applies De Morgan's laws, and joins two shifts around a mask. It runs after prove and
 * the hoisting of checks, which want indexes as they were written.
 */
import { Emitter } from "../emitter.js";
import { regroupingRules } from "../rules/regrouping.js";
import { Rewriter } from "../rules/rewriter.js";
import { RuleTable } from "../rules/rule-table.js";
import type { Value } from "../ssa.js";
import type { Unit } from "../unit.js";
import { countUses, replace, resolveAll } from "../values.js";

const rules = new RuleTable(regroupingRules);

export function regroup(unit: Unit): boolean {
  const { func } = unit;
  const { valueCount } = func;
  const to = new Emitter(unit, func.entry, func.header.pos);
  let uses: Int32Array | undefined;
  // An operand from another block may have been computed outside a loop.
  const isOnlyUse = ({ id, block }: Value): boolean =>
    block === to.block && (uses ??= countUses(func))[id] === 1;
  const rewriter = new Rewriter(rules, to, isOnlyUse);
  for (const block of func.blocks) {
    const { values } = block;
    let rewritten: Value[] | undefined;
    to.block = block;
    for (let index = 0; index < values.length; index++) {
      const value = values[index];
      const count = values.length;
      if (func.valueCount > valueCount) resolveAll(value.args);
      to.pos = value.pos;
      const result = rewriter.rewrite(value);
      if (result) {
        (rewritten ??= values.slice(0, index)).push(...values.splice(count));
        replace(value, result);
      }
      rewritten?.push(value);
    }
    if (rewritten) block.values = rewritten;
  }
  return func.valueCount > valueCount;
}
