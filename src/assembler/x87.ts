/**
 * Go's names for the x87 instructions end in a letter for the type in memory, and always have F0,
 * the top of the stack, among their operands.
 */
import { isMnemonic, type Mnemonic } from "../amd64/instructions/table.js";
import type { Operand } from "./syntax.js";

interface Spelling {
  readonly mnemonic: Mnemonic;
  readonly operands: readonly Operand[];
}

/** By Go's letter: what GNU as puts before and after the operation. */
// prettier-ignore
const TYPES: Readonly<Record<string, readonly [prefix: string, suffix: string]>> = {
  F: ["f", "s"], D: ["f", "l"], X: ["f", "t"], W: ["fi", "s"], L: ["fi", "l"], V: ["fi", "ll"], B: ["fb", ""],
};

/** GNU as swaps the names of these when the result goes elsewhere than to the top. */
// prettier-ignore
const REVERSED: Readonly<Partial<Record<string, string>>> =
  { sub: "subr", subr: "sub", div: "divr", divr: "div" };

function isTop(operand: Operand): boolean {
  return operand.kind === "register" && operand.name === "F0";
}

function spelled(mnemonic: string, ...operands: Operand[]): Spelling | undefined {
  return isMnemonic(mnemonic) ? { mnemonic, operands } : undefined;
}

/** Undefined for a name that follows the usual rules, and for one that does not exist. */
export function respellX87(name: string, operands: readonly Operand[]): Spelling | undefined {
  if (operands.length !== 2 || !operands.some(isTop)) return undefined;
  const [from, to] = operands;
  const other = isTop(to) ? from : to;
  if (/^FU?COMIP?$/.test(name)) return spelled(name.toLowerCase(), other, isTop(to) ? to : from);
  if (name === "FUCOMPP" || name === "FCOMDPP") return spelled(name.toLowerCase().replace("d", ""));
  if (name === "FUCOM" || name === "FUCOMP") return spelled(name.toLowerCase(), other);
  if (name === "FXCHD") return spelled("fxch", other);
  const parts = /^F(MOV|ADD|MUL|SUBR?|DIVR?|COM)([FDXWLVB])(P?)$/.exec(name);
  if (!parts) return undefined;
  const [operation, pop] = [parts[1].toLowerCase(), parts[3].toLowerCase()];
  const isInRegister = other.kind === "register";
  const [prefix, suffix] = isInRegister ? ["f", ""] : TYPES[parts[2]];
  if (operation === "mov") {
    const isLoad = !pop && isTop(to);
    return spelled(prefix + (isLoad ? "ld" : `st${pop}`) + suffix, other);
  }
  if (operation === "com" || !isInRegister)
    return spelled(prefix + operation + pop + suffix, other);
  const staysOnTop = !pop && isTop(to);
  return spelled(`f${staysOnTop ? operation : (REVERSED[operation] ?? operation)}${pop}`, from, to);
}
