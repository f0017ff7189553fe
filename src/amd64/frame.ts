/**
 * Lays out the frame, and sets it up only on the paths that need it.
 *
 * Below rbp lie the saved registers, the spill slots, the variables and the outgoing arguments.
 * Taking the annex (src/ssa/passes/annex.ts) moves those arguments down to make room for it.
 *
 * A block runs without a frame when some path from the entry reaches it without needing one. On
 * that path nothing has been put in a spill slot or a callee-saved register, so the block cannot
 * expect anything there, and any other edge into it may take the frame down. A variable's address
 * can outlive its uses here, so everything after such a use keeps the frame.
 */
import { CompileError } from "../support/diagnostic.js";
import { SMALL_FRAME } from "../support/abi.js";
import {
  Instr,
  Mem,
  type FrameSlot,
  type MachineBlock,
  type MachineFunc,
  type Reg,
} from "./machine.js";
import { CALLEE_SAVED, membersOf, NO_REGISTER, type Register } from "./registers.js";

export const MAX_FRAME_SIZE = 1 << 30;
const MAX_PROLOGUES = 12;

export interface Frame {
  readonly saved: readonly Register[];
  /** Bytes below the saved registers. */
  readonly size: number;
  /** Those are one word that aligns the stack. */
  readonly isOnlyPadded: boolean;
  readonly checksStack: boolean;
  /** At a return, rsp may be lower than `size` says. */
  readonly hasAnnex: boolean;
  /** Bytes of the arguments on the stack, as far as they are used. */
  readonly incomingSize: number;
  readonly hasNamedVariables: boolean;
  /** The function starts without it. */
  readonly isLate: boolean;
}

/** The arrays are by block id. */
interface Needs {
  readonly frame: Uint8Array;
  readonly variables: Uint8Array;
  registers: number;
  calls: boolean;
  incomingSize: number;
}

export function buildFrame(func: MachineFunc, spillGroups: FrameSlot[][], wraps: boolean): Frame {
  const needs = findNeeds(func);
  const saved = membersOf(needs.registers & CALLEE_SAVED);
  const locals = func.locals.toSorted((first, second) => first.size - second.size);
  let depth = 8 * saved.length;
  for (const group of [...spillGroups, ...locals.map((slot) => [slot])]) {
    depth = roundUp(depth + group[0].size, group[0].align);
    for (const slot of group) slot.offset = -depth;
  }
  if (func.annex) {
    const { objects, bottom } = func.annex;
    objects.offset = -roundUp(depth + objects.size, objects.align);
    bottom.offset = -roundUp(func.outgoingSize - objects.offset, bottom.align);
  }
  const isOnlyPadded = depth + func.outgoingSize === 8 * saved.length && depth % 16 !== 0;
  depth = roundUp(depth + func.outgoingSize, 16);
  if (depth > MAX_FRAME_SIZE) {
    const [locals, args] = [depth, func.outgoingSize].map((size) => Math.floor(size / 2 ** 20));
    const message = `stack frame too large (>1GB): ${locals} MB locals + ${args} MB args`;
    throw new CompileError(func.header.pos, message);
  }
  const isFrameless = wraps ? findFrameless(func, needs) : new Uint8Array(func.blocks.length);
  placeFrameCode(func, isFrameless);
  return {
    saved,
    size: depth - 8 * saved.length,
    isOnlyPadded,
    checksStack: needs.calls || depth > SMALL_FRAME,
    hasAnnex: func.annex !== undefined,
    incomingSize: needs.incomingSize,
    hasNamedVariables: locals.some(({ variable }) => variable),
    isLate: isFrameless[0] === 1,
  };
}

function roundUp(size: number, align: number): number {
  return Math.ceil(size / align) * align;
}

function findNeeds({ blocks }: MachineFunc): Needs {
  const needs: Needs = {
    frame: new Uint8Array(blocks.length),
    variables: new Uint8Array(blocks.length),
    registers: 0,
    calls: false,
    incomingSize: 0,
  };
  for (const { id, instrs } of blocks) {
    let registers = 0;
    const note = (operand: Reg | undefined): void => {
      if (operand && operand.register !== NO_REGISTER) registers |= 1 << operand.register;
    };
    for (const { form, operands, slowPathCalls, clobbers } of instrs) {
      registers |= clobbers;
      if (form.kind === "call" || slowPathCalls) [needs.calls, needs.frame[id]] = [true, 1];
      for (const operand of operands) {
        if (operand instanceof Mem) {
          note(operand.base);
          note(operand.index);
          if (operand.slot) needs.frame[id] = 1;
          if (operand.slot?.area === "incoming") {
            // The saved rbp and the return address lie before the arguments.
            needs.incomingSize = Math.max(needs.incomingSize, operand.slot.offset + 8 - 16);
          }
          if (operand.slot?.area === "local" || operand.slot?.area === "annex")
            needs.variables[id] = 1;
        } else if (typeof operand !== "string") {
          note(operand);
        }
      }
    }
    if (registers & CALLEE_SAVED) needs.frame[id] = 1;
    needs.registers |= registers;
  }
  return needs;
}

/** Marks `starts`, and all that can be reached from them through blocks that are `allowed`. */
function flood(
  func: MachineFunc,
  starts: readonly MachineBlock[],
  direction: "succs" | "preds",
  allowed: (block: MachineBlock) => boolean,
): Uint8Array {
  const isReached = new Uint8Array(func.blocks.length);
  const pending = starts.slice();
  for (let block = pending.pop(); block; block = pending.pop()) {
    if (isReached[block.id] || !allowed(block)) continue;
    isReached[block.id] = 1;
    for (const next of block[direction]) pending.push(next);
  }
  return isReached;
}

function findFrameless(func: MachineFunc, needs: Needs): Uint8Array {
  const { blocks } = func;
  const never = new Uint8Array(blocks.length);
  if (needs.frame[0]) return never;
  // A prologue may move to a new stack, which does not preserve the upper halves of ymm registers.
  if (needs.frame.includes(1) && func.virtuals.some(({ width }) => width > 16)) return never;
  const withVariables = blocks.filter(({ id }) => needs.variables[id]);
  const keepsVariables = flood(func, withVariables, "succs", () => true);
  // Between two hot blocks that need the frame, it stays up.
  const hot = blocks.filter(({ id, isCold }) => needs.frame[id] && !isCold);
  const leadsToNeed = flood(func, hot, "preds", () => true);
  const isBetween = flood(func, hot, "succs", ({ id }) => leadsToNeed[id] === 1);
  const isFrameless = flood(
    func,
    [blocks[0]],
    "succs",
    ({ id }) => !needs.frame[id] && !keepsVariables[id] && !isBetween[id],
  );
  let [count, frequency] = [0, 0];
  for (const { id, succs, edgeFrequencies } of blocks) {
    succs.forEach((to, index) => {
      if (!isFrameless[id] || isFrameless[to.id]) return;
      count++;
      frequency += edgeFrequencies[index];
    });
  }
  return count > MAX_PROLOGUES || frequency > 0.95 ? never : isFrameless;
}

function placeFrameCode(func: MachineFunc, isFrameless: Uint8Array): void {
  const marker = (kind: "prologue" | "epilogue", pos = func.header.pos): Instr => {
    const instr = new Instr(undefined, [], pos);
    instr.form = { kind };
    instr.isFrameless = kind === "prologue";
    return instr;
  };
  const blocks = func.blocks.slice();
  for (const { id, instrs } of blocks) {
    if (isFrameless[id]) for (const instr of instrs) instr.isFrameless = true;
  }
  if (!isFrameless[0]) {
    blocks[0].instrs.unshift(marker("prologue"));
    return;
  }
  for (const from of blocks) {
    from.succs.forEach((to, index) => {
      if (isFrameless[from.id] === isFrameless[to.id]) return;
      const instr = isFrameless[to.id] ? marker("epilogue", from.pos) : marker("prologue");
      if (from.succs.length === 1) from.instrs.push(instr);
      else if (to.preds.length === 1) to.instrs.unshift(instr);
      else func.splitEdge(from, index, [instr]);
    });
  }
}
