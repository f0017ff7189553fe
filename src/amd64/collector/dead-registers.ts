/**
 * Keeps dead pointers out of the registers that the collector sees. A callee saves registers where
 * the collector cannot tell whose they are, so a function clears its own dead pointers before a
 * call. The slow path of an allocation is told which registers are dead, and clears them itself.
 *
 * Sound because the register allocator has said which registers are live at each of these points,
 * and a callee-saved register is cleared only if the function has saved it.
 */
import { Instr, physical, type MachineBlock, type MachineFunc } from "../machine.js";
import {
  allocatable,
  CALLEE_SAVED,
  CALLER_SAVED,
  membersOf,
  setOf,
  XMM0,
  type Register,
} from "../registers.js";

function isCall({ form }: Instr): boolean {
  return form.kind === "call";
}

/** By block id, the registers in which a pointer may have been since the last call. */
function findDirty({ blocks }: MachineFunc): Int32Array {
  const dirty = new Int32Array(blocks.length);
  const pending = blocks.filter(({ pointerRegisters }) => pointerRegisters & CALLEE_SAVED);
  for (let block = pending.pop(); block; block = pending.pop()) {
    const passed = block.instrs.some(isCall) ? 0 : dirty[block.id];
    const atEnd = (passed | block.pointerRegisters) & CALLEE_SAVED;
    for (const next of block.succs) {
      if ((atEnd & ~dirty[next.id]) === 0) continue;
      dirty[next.id] |= atEnd;
      pending.push(next);
    }
  }
  return dirty;
}

function endsInPanic({ succs, instrs }: MachineBlock): boolean {
  return succs.length === 0 && instrs.at(-1)?.form.kind !== "return";
}

export function clearDeadRegisters(func: MachineFunc): void {
  const dirtyAtStart = findDirty(func);
  for (const block of func.blocks) {
    if (block.isCold && endsInPanic(block)) continue;
    let dirty = dirtyAtStart[block.id];
    for (let at = 0; at < block.instrs.length; at++) {
      const call = block.instrs[at];
      if (!isCall(call)) continue;
      const dead = (dirty | call.pointerRegisters) & CALLEE_SAVED & ~call.liveRegisters;
      for (const register of membersOf(dead)) {
        block.instrs.splice(at++, 0, new Instr("movl", ["$0", physical(register, 4)], call.pos));
      }
      dirty = 0;
    }
  }
}

/** Gives each `mallocgcrefill` its last operand. */
export function nameDeadRegisters({ blocks }: MachineFunc, saved: readonly Register[]): void {
  const own = (CALLER_SAVED | setOf(...saved)) & allocatable.integer;
  for (const { instrs } of blocks) {
    for (const { slowPathCalls, liveRegisters, operands } of instrs) {
      if (!slowPathCalls) continue;
      const floats = liveRegisters & allocatable.float ? 0 : 1 << XMM0;
      operands[1] = `$${(own & ~liveRegisters) | floats}`;
    }
  }
}
