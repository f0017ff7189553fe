/** Spells instructions and their operands in AT&T syntax. */
import { Mem, Reg, type Instr, type Operand } from "../machine.js";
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

export function plainText({ mnemonic, operands }: Instr): string {
  if (operands.length === 0) return `\t${mnemonic}`;
  const [first, second] = operands;
  if (first === "$0" && second instanceof Reg && /^cmp[bwlq]$/.test(mnemonic)) {
    const name = operandText(second);
    return `\ttest${mnemonic[3]}\t${name}, ${name}`;
  }
  let text = `\t${mnemonic}\t${operandText(first)}`;
  for (let at = 1; at < operands.length; at++) text += `, ${operandText(operands[at])}`;
  return text;
}

/** Fills in a template. Operand text is never searched again, so a name may contain braces. */
export function templateText(template: string, operands: readonly Operand[], slow = ""): string {
  const filled = template.replace(/\{(\d+|slow)(?::(\d+))?\}/g, (_, at: string, size?: string) => {
    if (at === "slow") return slow;
    const operand = operands[Number(at)];
    if (size && operand instanceof Reg) return registerName(operand.register, Number(size));
    return operandText(operand);
  });
  return `\t${filled}`;
}
