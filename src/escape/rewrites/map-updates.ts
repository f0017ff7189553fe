/**
 * `m[string(b)]++` needs a string of its own only when the key is new. It becomes a lookup, for
 * which the conversion can share the bytes, and on a miss an insertion under a lasting copy.
 */
import type { KnownValues } from "../../ir/inline/known-values.js";
import type { Block, Effect, Expr, Func, Stmt } from "../../ir/ir.js";
import * as nodes from "../../ir/nodes.js";
import { forEachNode } from "../../ir/walk.js";
import { jumpTo, splitAround } from "./blocks.js";

/** Whether a `mapSlot` is followed by a read of the element, so that the key is probably there. */
export function isUpdate(slot: Stmt, next: Stmt | undefined): slot is Effect {
  if (slot.kind !== "effect" || slot.op !== "mapSlot" || next?.kind !== "assign") return false;
  let isRead = false;
  forEachNode(next.value, (node) => {
    isRead ||= node.kind === "variable" && node.variable === slot.results[0];
  });
  return isRead && slot.args[1].type.kind === "string";
}

export function lookUpFirst(func: Func, block: Block, slot: Effect, known: KnownValues): void {
  const conversion = known.sourceOf(slot.args[1]);
  if (conversion.kind !== "builtin" || conversion.op !== "bytesToString" || !conversion.site)
    return;
  const { pos, results } = slot;
  const { after, operands, insert } = splitAround(func, block, slot, slot.args);
  const [map, key] = operands;
  const found = nodes.builtin("mapLookup", results[0].type, [map(), key()], pos);
  block.statements.push(nodes.assignment(results[0], found));
  // A concatenation of one part copies it only if it is shared or in a frame.
  const site = nodes.newSite(conversion.site.pos, conversion.site.source);
  const lasting: Expr = nodes.builtin("concat", key().type, [key()], pos, site);
  slot.args = [map(), lasting];
  const value = nodes.isNil(nodes.read(results[0], pos), pos);
  block.exit = { kind: "branch", pos, value, targets: [insert([slot], jumpTo(after, pos)), after] };
}
