/**
 * Which bytes of its arguments a function reads and writes, so that its bridge can leave out the
 * rest, such as the capacity of a slice.
 *
 * Sound because the answer is given only when each way to the arguments is an operand `n(FP)` of an
 * instruction whose reach is known. The other ways all give up: an address in FP or SP, an index, an
 * offset from SP beyond the frame, the frame pointer, raw bytes, and code outside the function.
 */
import { RBP, RSP } from "../amd64/registers.js";
import { outputsOf, type Matched } from "./match.js";
import { isGeneral } from "./registers.js";
import {
  RAW_SIZES,
  registersIn,
  type Memory,
  type Operand,
  type Statement,
  type Text,
} from "./syntax.js";
import { isTransfer, tryMatch } from "./usage.js";

export interface ArgumentAccess {
  readonly start: number;
  readonly end: number;
  readonly writes: boolean;
}

const WIDEST_VECTOR = 64;

/** At least as many bytes as the instruction accesses, if that is known. */
function reachOf({ mnemonic, size, operands, instruction }: Matched): number | undefined {
  if (instruction.role === "address" || instruction.role === "threadState") return undefined;
  const isVector = operands.some((each) => each.kind === "register" && "xyzk".includes(each.bank));
  if (isVector) return mnemonic === "movq" || /^movs[sd]$/.test(mnemonic) ? 8 : WIDEST_VECTOR;
  return size === 0 || mnemonic.startsWith("bt") ? undefined : size;
}

function leavesFunction(statement: Statement): boolean {
  return (
    isTransfer(statement) &&
    statement.operands.some(({ kind }) => kind !== "label" && kind !== "relative")
  );
}

function mentions(operand: Operand, register: number): boolean {
  return registersIn(operand).some((each) => isGeneral(each, register));
}

/** The offset from the top of the local variables, for an operand in the frame. */
function offsetInFrame({ origin, base, offset }: Memory, { frameSize }: Text): number | undefined {
  return origin === "locals"
    ? Number(offset)
    : isGeneral(base, RSP)
      ? Number(offset) - frameSize
      : undefined;
}

/** Undefined when it might touch any of them. */
export function argumentAccessesOf(text: Text): ArgumentAccess[] | undefined {
  const accesses: ArgumentAccess[] = [];
  for (const statement of text.statements) {
    if (RAW_SIZES[statement.name] || statement.name === "ADJSP" || leavesFunction(statement))
      return undefined;
    if (/^(POP|LEAVE)/.test(statement.name)) return undefined;
    const matched = tryMatch(statement);
    for (const operand of matched?.operands ?? []) {
      if (!matched || mentions(operand, RBP)) return undefined;
      if (operand.kind === "register" && isGeneral(operand, RSP)) return undefined;
      if (operand.kind !== "memory") continue;
      const local = offsetInFrame(operand, text);
      if (local === undefined && operand.origin !== "arguments") continue;
      const reach = reachOf(matched);
      if (reach === undefined || operand.index || (local ?? -1) >= 0) return undefined;
      // Above the variables lie the return address and perhaps rbp, so this errs towards the arguments.
      const start = local === undefined ? Number(operand.offset) : local - 8;
      accesses.push({ start, end: start + reach, writes: outputsOf(matched).includes(operand) });
    }
  }
  return accesses;
}
