/** Spells instructions and their operands in AT&T syntax. */
import { describe, sized } from "../instructions/table.js";
import { Mem, Reg, type Instr, type Line, type Operand } from "../machine.js";
import { registerName } from "../registers.js";
import { withOffset } from "../symbols.js";

function addressText({ symbol, slot, offset, base, index, scale }: Mem): string {
  const bytes = offset + (slot?.offset ?? 0);
  const displacement = symbol ? withOffset(symbol, bytes) : bytes === 0 ? "" : String(bytes);
  const frameBase = slot && (slot.area === "outgoing" ? "%rsp" : "%rbp");
  const baseName = base ? registerName(base.register, 8) : frameBase;
  if (!index) return `${displacement}(${baseName ?? "%rip"})`;
  const indexName = registerName(index.register, 8);
  if (scale > 1) return `${displacement}(${baseName ?? ""},${indexName},${scale})`;
  return `${displacement}(${baseName ? `${baseName},` : ""}${indexName})`;
}

export function operandText(operand: Operand): string {
  if (typeof operand === "string") return operand;
  return operand instanceof Mem
    ? addressText(operand)
    : registerName(operand.register, operand.size);
}

export function plainText({ prefix, mnemonic, operands }: Instr): string {
  if (!mnemonic) throw new Error("a plain instruction has no mnemonic");
  if (operands.length === 0) return `\t${mnemonic}`;
  const [first, second] = operands;
  if (first === "$0" && second instanceof Reg && describe(mnemonic).flags === "compares") {
    const name = operandText(second);
    return `\t${sized("test", describe(mnemonic).size)}\t${name}, ${name}`;
  }
  let text = `\t${prefix}${mnemonic}\t${operandText(first)}`;
  for (let at = 1; at < operands.length; at++) text += `, ${operandText(operands[at])}`;
  return text;
}

function separatorAfter(line: Line): string {
  return line === "1:" ? "\t" : line[0] === "lock" ? " " : "\n\t";
}

/** Fills in a template. Operand text is never searched again, so a name may contain braces. */
export function templateText(
  lines: readonly Line[],
  operands: readonly Operand[],
  slow = "",
): string {
  let template = "";
  for (let at = 0; at < lines.length; at++) {
    const line = lines[at];
    // A label shares its line with the next instruction, and so does a prefix.
    if (at > 0) template += separatorAfter(lines[at - 1]);
    template += line === "1:" ? line : line.join("\t");
  }
  const filled = template.replace(/\{(\d+|slow)(?::(\d+))?\}/g, (_, at: string, size?: string) => {
    if (at === "slow") return slow;
    const operand = operands[Number(at)];
    if (size && operand instanceof Reg) return registerName(operand.register, Number(size));
    return operandText(operand);
  });
  return `\t${filled}`;
}
