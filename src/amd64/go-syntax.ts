/** Respells the back end's AT&T output in Go's assembler syntax, for `-S=go` and for asmcheck. */
import { basename } from "node:path";
import { goNameOf } from "./instructions/go-names.js";

const OPERAND = /(?:"[^"]*"|\([^)]*\)|[^,\s])+/g;
const ADDRESS = /^("[^"]*"|[A-Za-z_.][\w.]*)?([-+]?\d+)?(?:\((%\w+)?(?:,(%\w+)(?:,(\d))?)?\))?$/;

function goRegister(name: string): string {
  const bare = name.slice(1).toUpperCase();
  if (bare.includes("MM")) return bare.replace("MM", "");
  const numbered = /^R\d+/.exec(bare);
  if (numbered) return numbered[0];
  return /^[A-D]L$/.test(bare) ? `${bare[0]}X` : bare.replace(/^[RE]|L$/, "");
}

function goOperand(operand: string): string {
  if (operand === "%fs:0") return "0(FS)";
  if (operand.startsWith("%")) return goRegister(operand);
  if (operand.startsWith("*")) return goOperand(operand.slice(1));
  if (operand.startsWith("$")) return `$${goOperand(operand.slice(1))}`;
  const match = ADDRESS.exec(operand);
  if (!match || /^\.L\d+$/.test(operand)) return operand;
  const [, symbol = "", offset = "", base = "%rip", index = "", scale = "1"] = match;
  return (
    symbol.replaceAll('"', "") +
    offset +
    (symbol ? "(SB)" : "") +
    (base === "%rip" ? "" : `(${goRegister(base)})`) +
    (index ? `(${goRegister(index)}*${scale})` : "")
  );
}

function goMnemonic(mnemonic: string, operandCount: number): string {
  if (mnemonic === "int3") return "INT\t$3";
  if (operandCount === 3 && mnemonic.startsWith("imul")) return `IMUL3${mnemonic[4].toUpperCase()}`;
  return goNameOf(mnemonic);
}

/** Takes one instruction. As in Go's listings, a tab follows the mnemonic. */
export function goInstruction(instruction: string): string {
  const [, prefix = "", mnemonic = "", rest = ""] =
    /^(?:(lock|rep) )?(\w+)\s*(.*)$/.exec(instruction.trim()) ?? [];
  const operands = (rest.match(OPERAND) ?? []).map(goOperand);
  if (/^cmp[bwlq]$/.test(mnemonic)) operands.reverse();
  const name = (prefix === "lock" ? "LOCK; " : "") + goMnemonic(mnemonic, operands.length);
  return operands.length > 0 ? `${name}\t${operands.join(", ")}` : name;
}

/** Lists the functions of a whole object, with the source line beside each instruction. */
export function goListing(assembly: string): string {
  const listing: string[] = [];
  const files = new Map<string, string>();
  let isCode = false;
  let place = "";
  for (const line of assembly.split("\n")) {
    const [, directive = "", first = "", rest = ""] = /^\t(\.\w+) (\S+) ?(.*)/.exec(line) ?? [];
    if (directive === ".section") isCode = /^\.text\.(compiled|go)/.test(first);
    if (directive === ".file") files.set(first, basename(rest.slice(1, -1)));
    if (directive === ".loc") place = `(${files.get(first)}:${rest})`;
    if (!isCode) continue;
    if (directive === ".type") {
      listing.push(`TEXT ${goOperand(line.slice("\t.type ".length, -",@function".length))}`);
    }
    const [, label = "", instruction = ""] =
      /^\t?(\.L\d+:|\d:)?\s*([a-z].*[^:])?$/.exec(line) ?? [];
    if (label) listing.push(label);
    if (instruction) listing.push(`\t${place}\t${goInstruction(instruction)}`);
  }
  const targets = new Set(listing.flatMap((line) => /\t(\.L\d+)$/.exec(line)?.[1] ?? []));
  const tables = assembly.match(/^\.L\d+:\t\.quad .*/gm) ?? [];
  for (const table of tables) for (const label of table.split(/[ ,]/)) targets.add(label);
  const isIdle = (line: string): boolean =>
    line.startsWith(".L") && !targets.has(line.slice(0, -1));
  return `${listing.filter((line) => !isIdle(line)).join("\n")}\n`;
}
