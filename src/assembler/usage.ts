/** What a function of assembly does to the machine, as far as the code around it must know. */
import { CALLEE_SAVED, RBX, RSP, type RegisterSet } from "../amd64/registers.js";
import { isInstruction } from "./function.js";
import { match, outputsOf, type Matched } from "./match.js";
import { isGeneral } from "./registers.js";
import {
  LineError,
  RAW_SIZES,
  registersIn,
  symbolIn,
  type Operand,
  type Statement,
  type SymbolName,
  type Text,
} from "./syntax.js";

export interface Usage {
  /** The callee-saved registers of Go's convention that its own instructions may change. */
  readonly changed: RegisterSet;
  /** What it calls or jumps to by name. */
  readonly callees: readonly SymbolName[];
  /**
   * A goroutine that takes its place on the thread would disturb it, or be disturbed: it moves rsp
   * by itself, keeps data further below rsp than a preemption skips, or changes the thread's state.
   */
  readonly isIndivisible: boolean;
}

/** The bytes below rsp that a preemption leaves alone; see runtime/fault/fault.h. */
const RED_ZONE = 128n;

/** Undefined for a directive, and for a statement whose error the translation will report. */
export function tryMatch(statement: Statement): Matched | undefined {
  try {
    return isInstruction(statement) && statement.name !== "RET" ? match(statement) : undefined;
  } catch (error) {
    if (error instanceof LineError) return undefined;
    throw error;
  }
}

export function isTransfer({ name }: Statement): boolean {
  return name === "CALL" || name === "JMP" || name === "RET";
}

function liesBelowRedZone(operand: Operand, { frameSize }: Text): boolean {
  if (operand.kind !== "memory") return false;
  if (operand.origin === "locals") return operand.offset + BigInt(frameSize) < -RED_ZONE;
  return isGeneral(operand.base, RSP) && operand.offset < -RED_ZONE;
}

function needsThread(statement: Statement, text: Text): boolean {
  const matched = tryMatch(statement);
  if (!matched) return false;
  return (
    matched.instruction.role === "threadState" ||
    outputsOf(matched).some((each) => each.kind === "register" && isGeneral(each, RSP)) ||
    matched.operands.some(
      (each) => (each.kind === "register" && each.bank === "p") || liesBelowRedZone(each, text),
    )
  );
}

export function usageOf(text: Text): Usage {
  let changed = 0;
  const callees: SymbolName[] = [];
  for (const statement of text.statements) {
    const { name, operands } = statement;
    if (RAW_SIZES[name]) changed = CALLEE_SAVED;
    if (name === "CPUID") changed |= 1 << RBX;
    for (const operand of operands) {
      for (const { bank, number } of registersIn(operand))
        if (bank === "r" || bank === "h") changed |= 1 << number;
      if (!isTransfer(statement) || operand.kind === "label" || operand.kind === "relative")
        continue;
      const callee = symbolIn(operand);
      if (callee && operand.kind === "memory" && !operand.isIndirect) callees.push(callee);
      else changed = CALLEE_SAVED;
    }
  }
  const isIndivisible = text.statements.some((statement) => needsThread(statement, text));
  return { changed: changed & CALLEE_SAVED, callees, isIndivisible };
}
