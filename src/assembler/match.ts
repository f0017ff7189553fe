/** Finds the row and form of the instruction table that a statement means. */
import { instructionNamed, type Spelled } from "../amd64/instructions/go-names.js";
import type { Instruction } from "../amd64/instructions/rows.js";
import { describe, mnemonicNamed, sized, type Mnemonic } from "../amd64/instructions/table.js";
import { fitsInt32 } from "../amd64/machine.js";
import { RCX, RSP } from "../amd64/registers.js";
import { isGeneral } from "./registers.js";
import {
  LineError,
  registersIn,
  type Memory,
  type Operand,
  type Register,
  type Statement,
} from "./syntax.js";
import { respellX87 } from "./x87.js";

/** A statement in the table's terms, before its form is known. */
export interface Respelled extends Spelled {
  /** In AT&T order. */
  readonly operands: readonly Operand[];
  /** Gives it a size that GNU as has no name for. */
  readonly prefix?: "rex64" | "data16";
}

export interface Matched extends Respelled {
  readonly instruction: Instruction;
  /** For each operand, its width if it is a general register or an immediate. */
  readonly widths: readonly number[];
  /** AVX-512: the register that says which lanes are written. */
  readonly mask: Register | undefined;
}

const VECTOR_BANKS = "xyz";
// prettier-ignore
const MMX_CONVERSIONS: Readonly<Partial<Record<Mnemonic, Mnemonic>>> = {
  cvtdq2pd: "cvtpi2pd", cvtdq2ps: "cvtpi2ps", cvtpd2dq: "cvtpd2pi", cvtps2dq: "cvtps2pi",
  cvttpd2dq: "cvttpd2pi", cvttps2dq: "cvttps2pi",
};
/** Go reads and writes these registers with a move. */
// prettier-ignore
const SYSTEM_MOVES: Readonly<Partial<Record<string, readonly [Mnemonic, Mnemonic]>>> = {
  GDTR: ["sgdt", "lgdt"], IDTR: ["sidt", "lidt"], LDTR: ["sldt", "lldt"], MSW: ["smsw", "lmsw"],
  TASK: ["str", "ltr"],
};

function bankOf(operand: Operand | undefined): string {
  return operand?.kind === "register" ? operand.bank : "-";
}

function as(
  mnemonic: Mnemonic,
  operands: readonly Operand[],
  size = describe(mnemonic).size,
): Respelled {
  return { mnemonic, size, operands };
}

/** Go's MOV stands for several instructions. */
function respellMove(given: Respelled): Respelled {
  const { mnemonic, size, operands } = given;
  if (operands.length !== 2) return given;
  const [from, to] = operands;
  const banks = bankOf(from) + bankOf(to);
  if (from.kind === "address" && size >= 4) return as(sized("lea", size), [from.of, to]);
  if (from.kind === "integer" && mnemonic === "movq" && banks === "-r" && !fitsInt32(from.value))
    return as(from.value >> 32n === 0n ? "movl" : "movabsq", operands);
  if (banks === "xp" || banks === "px") return as(banks === "xp" ? "movdq2q" : "movq2dq", operands);
  if (mnemonic === "movl" && /[xp]/.test(banks)) return as("movd", operands);
  if (banks.includes("t")) return as("movq", operands);
  if (banks.includes("s")) return as(banks === "sr" ? "movl" : "movw", operands);
  const [read, written] = operands.map(
    (each) => each.kind === "register" && SYSTEM_MOVES[each.name],
  );
  if (read) return as(read[0], [to], 2);
  return written ? as(written[1], [from], 2) : given;
}

function respell({ name, operands }: Statement): Respelled {
  const x87 = name.startsWith("F") && respellX87(name, operands);
  if (x87) return as(x87.mnemonic, x87.operands);
  const spelled = instructionNamed(name);
  if (!spelled) throw new LineError(`unknown instruction ${name}`);
  const given = { mnemonic: spelled.mnemonic, size: spelled.size, operands };
  const { mnemonic } = given;
  const [first, second, third] = operands;
  if (/^mov[bwlq]$/.test(mnemonic)) return respellMove(given);
  if (/^cmp[bwlq]$/.test(mnemonic)) return as(mnemonic, operands.toReversed());
  if (/^cmp[ps][sd]$/.test(mnemonic) && operands.length === 3) {
    // The predicate comes last, and needs no dollar sign.
    const isBare = third.kind === "memory" && !third.origin && !third.base && !third.index;
    return as(mnemonic, [isBare ? { kind: "integer", value: third.offset } : third, first, second]);
  }
  if (/^sh[lr][wlq]$/.test(mnemonic) && operands.length === 3)
    return as(mnemonicNamed(`${mnemonic.slice(0, 3)}d${mnemonic[3]}`), operands);
  if (mnemonic === "movsd" || mnemonic === "movss") {
    const isZero = first?.kind === "float" && Object.is(first.value, 0);
    if (isZero && operands.length === 2) return as("xorps", [second, second]);
  }
  if (/^l[fgs]s$/.test(mnemonic) && given.size === 8) return { ...given, size: 4, prefix: "rex64" };
  if (mnemonic === "movsww" || mnemonic === "movzww")
    return { ...as(mnemonic === "movsww" ? "movswl" : "movzwl", operands), prefix: "data16" };
  // Go encodes this as the one-byte no-op, which does not clear the register's upper half.
  if (
    mnemonic === "xchgl" &&
    operands.every((each) => each.kind === "register" && isGeneral(each, 0))
  )
    return operands.length === 2 ? as("nop", []) : given;
  const mmx = MMX_CONVERSIONS[mnemonic];
  return mmx && operands.some((each) => bankOf(each) === "p") ? as(mmx, operands) : given;
}

function isAddressable({ base, index }: Memory): boolean {
  return (!base || base.bank === "r") && !isGeneral(index, RSP);
}

/** `kinds` is one operand of a form. */
function fits(operand: Operand, kinds: string, { mnemonic }: Respelled, width: number): boolean {
  switch (operand.kind) {
    case "register":
      if (operand.bank === "h") return kinds.includes("r") && width === 1;
      if (kinds.includes("c") && isGeneral(operand, RCX)) return true;
      return (
        kinds.includes(operand.bank) || (VECTOR_BANKS.includes(operand.bank) && kinds.includes("v"))
      );
    case "memory": {
      const indexBank = operand.index?.bank ?? "r";
      const kind = indexBank === "r" ? "m" : VECTOR_BANKS.includes(indexBank) ? "g" : "-";
      return kinds.includes(kind) && isAddressable(operand);
    }
    case "integer": {
      const { value } = operand;
      if (kinds.includes("i")) return value >= -128n && value < 256n;
      // As in Go, 32 bits without a sign pass too, though the processor will extend them with one.
      return (
        kinds.includes("n") && (mnemonic === "movabsq" || fitsInt32(value) || value >> 32n === 0n)
      );
    }
    case "float":
      return kinds.includes("m") && /^f|s[sd]$|movddup$/.test(mnemonic);
    case "label":
    case "relative":
      return kinds.includes("l");
    default:
      return false;
  }
}

const parsedForms = new Map<string, string[][]>();

function formsOf({ forms }: Instruction): string[][] {
  let parsed = parsedForms.get(forms);
  if (!parsed) {
    parsed = forms.split(" ").map((form) => (form === "" ? [] : form.split(",")));
    parsedForms.set(forms, parsed);
  }
  return parsed;
}

function widthOf(operand: Operand, kinds: string, { mnemonic, size }: Respelled): number {
  if (operand.kind === "integer")
    return kinds.includes("i") ? 1 : mnemonic === "movabsq" ? 8 : Math.min(size, 4);
  return kinds.includes("c") ? 1 : Number(kinds.at(-1)) || size || 8;
}

/** The widths of `operands` in the first form that they fit. */
function fittingWidths(respelled: Respelled, operands: readonly Operand[]): number[] | undefined {
  for (const form of formsOf(describe(respelled.mnemonic))) {
    if (form.length !== operands.length) continue;
    const widths = operands.map((operand, at) => widthOf(operand, form[at], respelled));
    if (operands.every((operand, at) => fits(operand, form[at], respelled, widths[at])))
      return widths;
  }
  return undefined;
}

/** The processor refuses a gather that uses one register twice, though GNU as only warns. */
function checkGather(operands: readonly Operand[]): void {
  const vectors = operands.flatMap(registersIn).filter(({ bank }) => VECTOR_BANKS.includes(bank));
  if (new Set(vectors.map(({ number }) => number)).size < vectors.length)
    throw new LineError("the mask, the indices and the result need different registers");
}

export function match(statement: Statement): Matched {
  const respelled = respell(statement);
  const { mnemonic, size, prefix } = respelled;
  let { operands } = respelled;
  let widths = fittingWidths(respelled, operands);
  let mask: Register | undefined;
  // Go writes a mask as an operand of its own, before the last.
  const candidate = operands.at(-2);
  if (
    !widths &&
    mnemonic.startsWith("v") &&
    candidate?.kind === "register" &&
    candidate.bank === "k"
  ) {
    if (candidate.number === 0) throw new LineError("K0 cannot serve as a mask");
    [mask, operands] = [candidate, operands.toSpliced(-2, 1)];
    widths = fittingWidths(respelled, operands);
  }
  if (!widths) throw new LineError(`invalid operands for ${statement.name}`);
  if (mnemonic.includes("gather")) checkGather(operands);
  return { mnemonic, size, prefix, instruction: describe(mnemonic), operands, widths, mask };
}

/** The operands that the instruction writes. */
export function outputsOf({ operands, instruction }: Matched): readonly Operand[] {
  return operands.slice(Math.max(operands.length - instruction.outputs, 0));
}
