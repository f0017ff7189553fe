/**
 * Keeps the live sets of a huge function from growing with the square of its size. When too many
 * values span too many blocks, the longest-lived get a variable in the frame: each is stored where
 * it is defined and loaded where it is used, and the allocator does not follow it in between.
 */
import type { Position } from "../../support/position.js";
import {
  FrameSlot,
  inFrame,
  Instr,
  Recipe,
  Reg,
  type MachineFunc,
  type Virtual,
} from "../machine.js";

const MIN_BLOCKS = 400;
/** How many values may be live in the average block. */
const MAX_AVERAGE_LIVE = 64;

export function demoteLongLived(func: MachineFunc): void {
  if (func.blocks.length < MIN_BLOCKS) return;
  const demoted = chooseLongLived(func);
  if (demoted.size === 0) return;
  for (const block of func.blocks) {
    const instrs: Instr[] = [];
    const storeResult = (result: Reg, pos: Position): void => {
      const value = result.virtual;
      if (!demoted.has(value)) return;
      const slot = new FrameSlot("local", 8, 8);
      func.locals.push(slot);
      result.virtual = func.newVirtual(value.bank);
      result.virtual.definedIn = block;
      value.definedIn = undefined;
      value.recipe = new Recipe("movq", inFrame(slot), 8);
      const stored = new Reg(result.virtual, 8, false);
      const store = new Instr("movq", [stored, inFrame(slot)], pos);
      store.uses = [stored];
      instrs.push(store);
    };
    for (const { result } of block.phis) storeResult(result, block.pos);
    for (const instr of block.instrs) {
      instrs.push(instr);
      for (const result of instr.results) storeResult(result, instr.pos);
    }
    block.instrs = instrs;
  }
}

/** Estimates a value's life by the blocks from its definition to its last use, in their order. */
function chooseLongLived({ blocks, virtuals }: MachineFunc): Set<Virtual> {
  const spans = new Int32Array(virtuals.length);
  const noteUse = ({ id, definedIn, recipe, width }: Virtual, at: number): void => {
    if (definedIn && !recipe && width === 8) spans[id] = Math.max(spans[id], at - definedIn.id);
  };
  for (const { id, phis, preds, instrs } of blocks) {
    for (const { inputs } of phis) inputs.forEach((input, edge) => noteUse(input, preds[edge].id));
    for (const { uses } of instrs) for (const { virtual } of uses) noteUse(virtual, id);
  }
  let excess = spans.reduce((sum, span) => sum + span, -MAX_AVERAGE_LIVE * blocks.length);
  const chosen = new Set<Virtual>();
  if (excess <= 0) return chosen;
  for (const value of virtuals.toSorted((first, second) => spans[second.id] - spans[first.id])) {
    if (excess <= 0) break;
    excess -= spans[value.id];
    chosen.add(value);
  }
  return chosen;
}
