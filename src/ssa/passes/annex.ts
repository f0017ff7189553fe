/**
 * Gives the allocations that prefer the frame their place in its *annex*, a part below the rest
 * that the function takes only while the stack is shallow. Deep in a recursion they go on the heap,
 * as under gc, so keeping objects in frames can never make a program run out of stack.
 *
 * Sound because escape analysis has allowed each of them in the frame, and fresh heap memory can
 * stand in for any other. The annex stays until the function returns. A recovered panic resets the
 * stack pointer to what it was on entry to the defers, so such a function takes it before that.
 */
import { splitBlock } from "../cfg.js";
import { Emitter } from "../emitter.js";
import type { Slot, Value } from "../ssa.js";
import type { Unit } from "../unit.js";
import { replace } from "../values.js";

function prefersFrame({ aux }: Value): boolean {
  return aux?.kind === "allocation" && !!aux.prefersFrame;
}

function bytesOf({ args }: Value): number {
  return Math.ceil(Number(args[0].constant) / 8) * 8;
}

export function placeInAnnex(unit: Unit): boolean {
  const { func } = unit;
  const allocations = func.blocks.flatMap(({ values }) => values.filter(prefersFrame));
  if (allocations.length === 0) return false;
  let end = allocations.reduce((sum, allocation) => sum + bytesOf(allocation), 0);
  const annex: Slot = {
    kind: "slot",
    size: end,
    align: 8,
    name: undefined,
    parts: allocations.map(bytesOf),
  };
  const takeAnnex = (to: Emitter): Value => to.emit("Annex", "ptr", [], 0n, annex);
  const taken = func.header.defers ? beforeFirstCall(unit, takeAnnex) : undefined;
  // Backwards, so that each split moves only what lies between two of them.
  for (const allocation of allocations.reverse()) {
    end -= bytesOf(allocation);
    expand(unit, allocation, end, (to) => taken ?? takeAnnex(to));
  }
  return true;
}

function beforeFirstCall(unit: Unit, build: (to: Emitter) => Value): Value {
  const { entry } = unit.func;
  const first = entry.values.findIndex(({ op }) => op === "Call" || op === "Alloc");
  const rest = first < 0 ? [] : entry.values.splice(first);
  const value = build(new Emitter(unit, entry, entry.pos));
  entry.values = entry.values.concat(rest);
  return value;
}

function expand(
  unit: Unit,
  allocation: Value,
  offset: number,
  annexIn: (to: Emitter) => Value,
): void {
  const { block, pos, aux } = allocation;
  const [size] = allocation.args;
  if (aux?.kind !== "allocation") throw new Error("Alloc has no allocation information");
  const join = splitBlock(unit.func, block, block.values.lastIndexOf(allocation));
  const [shallow, deep] = [unit.func.newBlock(pos), unit.func.newBlock(pos)];
  [shallow.isCold, deep.isCold] = [block.isCold, true];
  [block.succs, join.preds] = [[], []];

  const to = new Emitter(unit, block, pos);
  const annex = annexIn(to);
  to.branch(to.compare("Neq", annex, 0n), shallow, deep);
  to.block = shallow;
  const inFrame = to.offset(annex, offset);
  if (aux.needsZero) to.emit("Zero", "void", [inFrame, size]);
  to.block = deep;
  const onHeap = to.emit("Alloc", "ptr", [size], 0n, {
    ...aux,
    needsZero: true,
    prefersFrame: false,
  });
  for (const arm of [shallow, deep]) {
    arm.kind = "plain";
    arm.addSuccessor(join);
  }
  const phi = unit.func.newValue(join, "Phi", "ptr", [inFrame, onHeap], pos);
  join.values.unshift(phi);
  replace(allocation, phi);
}
