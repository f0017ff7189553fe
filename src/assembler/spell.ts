/** Writes a matched instruction in the syntax of GNU as. */
import { fitsInt32 } from "../amd64/machine.js";
import { withOffset } from "../amd64/symbols.js";
import type { Matched } from "./match.js";
import { registerText } from "./registers.js";
import { LineError, type Memory, type Operand, type SymbolName } from "./syntax.js";

/** What the operands of an instruction refer to, at its place in its function. */
export interface Places {
  /** The distance from rsp to the first argument, or to the top of the local variables. */
  distanceTo(origin: "arguments" | "locals"): number;
  addressOf(symbol: SymbolName): string;
  constant(bits: bigint): string;
  target(operand: Operand): string;
}

const VECTOR_BYTES: Readonly<Partial<Record<string, number>>> = { x: 16, y: 32, z: 64 };
// prettier-ignore
const ROUNDINGS: Readonly<Partial<Record<string, string>>> =
  { SAE: "{sae}", RN_SAE: "{rn-sae}", RD_SAE: "{rd-sae}", RU_SAE: "{ru-sae}", RZ_SAE: "{rz-sae}" };

export function floatBits(value: number, size: number): bigint {
  const view = new DataView(new ArrayBuffer(8));
  if (size === 4) view.setFloat32(0, value, true);
  else view.setFloat64(0, value, true);
  return view.getBigUint64(0, true);
}

/** `wraps` says that only 32 bits of the address matter. */
export function memoryText(memory: Memory, places: Places, wraps = false): string {
  const { origin, base, index, scale } = memory;
  const isInFrame = typeof origin === "string";
  let offset = memory.offset + BigInt(isInFrame ? places.distanceTo(origin) : 0);
  if (wraps && offset >> 32n === 0n) offset = BigInt.asIntN(32, offset);
  if (!fitsInt32(offset)) throw new LineError(`offset ${offset} is too large`);
  const symbol = typeof origin === "object" ? places.addressOf(origin) : undefined;
  const displacement = symbol ? withOffset(symbol, Number(offset)) : `${offset}`;
  const baseText = isInFrame ? "%rsp" : base ? registerText(base, 8) : "";
  if (index) return `${displacement}(${baseText},${registerText(index, 8)},${scale})`;
  return baseText || symbol ? `${displacement}(${baseText || "%rip"})` : displacement;
}

function operandText(
  { mnemonic, size, operands, widths }: Matched,
  at: number,
  places: Places,
): string {
  const operand = operands[at];
  switch (operand.kind) {
    case "register":
      return registerText(operand, widths[at]);
    case "memory":
      return memoryText(operand, places, mnemonic === "leal");
    case "integer":
      return `$${widths[at] === 1 ? operand.value & 0xffn : BigInt.asIntN(8 * widths[at], operand.value)}`;
    case "float":
      return `${places.constant(floatBits(operand.value, mnemonic === "cvtss2sd" ? 4 : size))}(%rip)`;
    default:
      return places.target(operand);
  }
}

/** How many lanes a broadcast fills. */
function laneCount({ mnemonic, size, instruction, operands }: Matched): number {
  const named = /^vcvt|^vfpclass/.test(mnemonic) && VECTOR_BYTES[mnemonic.slice(-1)];
  // Of the conversions that narrow, the one that has no letter for its source takes the longest.
  const narrows = /^vcvtt?(pd|u?qq)2(u?dq|ps)$/.test(mnemonic);
  const lengths = operands.map(
    (each) => (each.kind === "register" && VECTOR_BYTES[each.bank]) || 0,
  );
  const length = named || (narrows ? 64 : Math.max(...lengths));
  return instruction.size >= 4 ? length / size : 0;
}

/** Applies Go's suffixes, and the mask, to the texts of the operands. */
function decorate(matched: Matched, suffixes: readonly string[], texts: string[]): void {
  const { mnemonic, operands, mask } = matched;
  const last = texts.length - 1;
  const zeroes = suffixes.at(-1) === "Z";
  const [mode, ...rest] = zeroes ? suffixes.slice(0, -1) : suffixes;
  const memoryAt = operands.findIndex(({ kind }) => kind === "memory");
  const rounding = ROUNDINGS[mode];
  const broadcasts = mode === "BCST" && memoryAt >= 0 && laneCount(matched) > 1;
  const isKnown = mode === undefined || broadcasts || (rounding !== undefined && memoryAt < 0);
  if (!mnemonic.startsWith("v") || !isKnown || rest.length > 0 || (zeroes && !mask))
    throw new LineError(`the suffix .${suffixes.join(".")} does not fit this instruction`);
  if (broadcasts) texts[memoryAt] += `{1to${laneCount(matched)}}`;
  if (mask) texts[last] += `{${registerText(mask, 8)}}${zeroes ? "{z}" : ""}`;
  // The rounding mode comes before the first vector.
  const firstVector = operands.findIndex((each) => each.kind === "register" && each.bank !== "r");
  if (rounding) texts.splice(firstVector, 0, rounding);
}

export function spell(matched: Matched, suffixes: readonly string[], places: Places): string {
  const texts = matched.operands.map((_, at) => operandText(matched, at, places));
  if (suffixes.length > 0 || matched.mask) decorate(matched, suffixes, texts);
  const name = matched.prefix ? `${matched.prefix} ${matched.mnemonic}` : matched.mnemonic;
  return texts.length === 0 ? name : `${name}\t${texts.join(", ")}`;
}
