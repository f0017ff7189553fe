/** Small gains that depend on the final registers and on what the flags hold. */
import type { Condition } from "./conditions.js";
import type { FlagEffect } from "./instructions/rows.js";
import { describe } from "./instructions/table.js";
import { Mem, physical, Reg, type Instr, type MachineBlock, type Operand } from "./machine.js";

/** "reads" is also the answer for whatever might. */
function flagEffectOf({ form, mnemonic }: Instr): FlagEffect {
  if (mnemonic) return describe(mnemonic).flags;
  if (form.kind === "silent") return "keeps";
  return form.kind === "template" || form.kind === "trap" ? "reads" : "writes";
}

/** Runs before the layout, while no instruction is shared and `preds` is right. */
export function improveBlocks(blocks: readonly MachineBlock[]): void {
  for (const block of blocks) {
    dropRepeatedComparisons(block);
    clearWithXor(block);
  }
}

function clearWithXor({ instrs, condition }: MachineBlock): void {
  let areFlagsLive = condition !== undefined;
  for (let index = instrs.length - 1; index >= 0; index--) {
    const instr = instrs[index];
    const [source, destination] = instr.operands;
    if (
      !areFlagsLive &&
      source === "$0" &&
      instr.mnemonic === "movl" &&
      destination instanceof Reg
    ) {
      instr.mnemonic = "xorl";
      instr.operands = [physical(destination.register, 4), destination];
    }
    const effect = flagEffectOf(instr);
    if (effect === "reads" || effect === "updates") areFlagsLive = true;
    else if (effect !== "keeps" && effect !== "mayWrite") areFlagsLive = false;
  }
}

function isSameOperand(first: Operand, second: Operand): boolean {
  if (first instanceof Reg && second instanceof Reg) return first.register === second.register;
  return typeof first === "string" && first === second;
}

function isComparison(instr: Instr): boolean {
  const isInRegisters = (): boolean => !instr.operands.some((operand) => operand instanceof Mem);
  return instr.form.kind === "plain" && flagEffectOf(instr) === "compares" && isInRegisters();
}

/** Whether `instr` leaves the flags, and the operands of `comparison`, as they were. */
function preserves(instr: Instr, comparison: Instr): boolean {
  const { form, mnemonic, operands } = instr;
  if (form.kind === "silent") return true;
  const role = mnemonic && describe(mnemonic).role;
  if (role !== "move" && role !== "address") return false;
  const written = operands[operands.length - 1];
  return !comparison.operands.some((operand) => isSameOperand(operand, written));
}

/** The comparison whose result the flags hold at the end of the block, if it is the last thing. */
function finalComparison(block: MachineBlock | undefined): Instr | undefined {
  const last = block?.condition && block.instrs.at(-1);
  return last && isComparison(last) ? last : undefined;
}

function dropRepeatedComparisons(block: MachineBlock): void {
  let current = block.preds.length === 1 ? finalComparison(block.preds[0]) : undefined;
  let previous: Instr | undefined;
  block.instrs = block.instrs.filter((instr, index) => {
    const before = previous;
    previous = instr;
    if (flagEffectOf(instr) === "compares") {
      const held = current;
      current = isComparison(instr) ? instr : undefined;
      if (!current) return true;
      if (held && held.mnemonic === instr.mnemonic) {
        if (held.operands.every((operand, at) => isSameOperand(operand, instr.operands[at]))) {
          return false;
        }
      }
      const isLast = index === block.instrs.length - 1;
      const condition = block.condition && againstZero[block.condition];
      if (!isLast || !condition || !before || !setsFlagsFor(before, instr)) return true;
      block.condition = condition;
      return false;
    }
    if (current && !preserves(instr, current)) current = undefined;
    return true;
  });
}

/** The conditions after a comparison with zero that the zero flag or the sign flag decides alone. */
// prettier-ignore
const againstZero: Readonly<Partial<Record<Condition, Condition>>> =
  { e: "e", ne: "ne", l: "s", ge: "ns" };

/** Whether `arithmetic` has just set those two flags as `comparison`, one with zero, would. */
function setsFlagsFor(arithmetic: Instr, { mnemonic, operands }: Instr): boolean {
  if (!arithmetic.mnemonic || !mnemonic || operands[0] !== "$0") return false;
  const { flags, size } = describe(arithmetic.mnemonic);
  const result = arithmetic.operands[arithmetic.operands.length - 1];
  const isSameSize = size >= 4 && size === describe(mnemonic).size;
  return flags === "describesResult" && isSameSize && isSameOperand(operands[1], result);
}
