/** Writes static data. */
import type { DataItem, DataSymbol, Layout, Section } from "../../ssa/data.js";
import { quoteBytes, symbolText, withOffset } from "../symbols.js";
import type { ObjectFile } from "./object.js";

const sections: Readonly<Record<Section, readonly [name: string, flags: string]>> = {
  rodata: [".rodata", "a"],
  data: [".data", "aw"],
  "data.scan": [".data.scan", "aw"],
  bss: [".bss", "aw"],
  "bss.scan": [".bss.scan", "aw"],
  types: [".gominic.types", "a"],
  itabs: [".gominic.itabs", "a"],
  optionalInits: [".gominic.optional", "a"],
  inits: [".gominic.inits", "a"],
};

const integerDirectives: Readonly<Record<number, string>> = {
  1: ".byte",
  2: ".short",
  4: ".long",
  8: ".quad",
};

const BYTES_PER_LINE = 4096;
const NUMBERS_PER_LINE = 16;

function sizeOf(item: DataItem): number {
  return item.kind === "bytes" ? item.bytes.length : item.kind === "address" ? 8 : item.size;
}

/** A table of words that takes the place of the shared symbol of its name in later objects. */
export function sharedTableText(name: string, section: Section, words: readonly string[]): string {
  const symbol = symbolText(name);
  const [sectionName, flags] = sections[section];
  return (
    `\t.section ${sectionName},"${flags}G",@progbits,${symbol},comdat\n\t.balign 8\n` +
    `\t.globl ${symbol}\n${symbol}:\t.quad ${words.join()}\n`
  );
}

export function writeData(object: ObjectFile, data: DataSymbol): void {
  const { lines } = object;
  const symbol = symbolText(data.name);
  const [section, flags] = sections[data.section];
  object.startSection(section, flags, data.linkage === "shared" ? symbol : undefined);
  if (data.align > 1) lines.push(`\t.balign ${data.align}`);
  object.defineSymbol(symbol, data.linkage, "object");
  let size = 0;
  let openDirective = "";
  let numbers: string[] = [];
  const endLine = (): void => {
    if (numbers.length === 0) return;
    lines.push(`\t${openDirective} ${numbers.join()}`);
    numbers = [];
  };
  const writeNumber = (directive: string, text: string): void => {
    if (directive !== openDirective || numbers.length === NUMBERS_PER_LINE) endLine();
    openDirective = directive;
    numbers.push(text);
  };
  for (const item of data.items) {
    size += sizeOf(item);
    if (item.kind === "integer") {
      const value = BigInt.asIntN(item.size * 8, BigInt(item.value));
      writeNumber(integerDirectives[item.size], String(value));
      continue;
    }
    if (item.kind === "address") {
      writeNumber(".quad", withOffset(symbolText(item.symbol), item.offset));
      continue;
    }
    endLine();
    if (item.kind === "zeros") {
      if (item.size > 0) lines.push(`\t.zero ${item.size}`);
      continue;
    }
    for (let at = 0; at < item.bytes.length; at += BYTES_PER_LINE) {
      lines.push(`\t.ascii ${quoteBytes(item.bytes.slice(at, at + BYTES_PER_LINE))}`);
    }
  }
  endLine();
  lines.push(`\t.size ${symbol},${size}`);
  if (data.layout) writeMixedVariable(object, symbol, size, data.layout);
}

function writeMixedVariable(
  object: ObjectFile,
  symbol: string,
  size: number,
  { pointers, words }: Layout,
): void {
  const label = object.newLabel();
  object.lines.push(`${label}:`);
  object.startSection(".gominic.mixed", "a", undefined, label);
  const mask = typeof pointers === "string" ? symbolText(pointers) : pointers;
  object.lines.push("\t.balign 8", `\t.quad ${symbol},${size},${mask},${words}`);
}
