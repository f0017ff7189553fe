/** Turns DATA and GLOBL into static data. */
import type { DataItem, Section } from "../ssa/data.js";
import type { Diagnostic } from "../support/diagnostic.js";
import { reporting } from "./parse.js";
import { floatBits } from "./spell.js";
import { Flag, LineError, type Datum, type SymbolName } from "./syntax.js";

/** Assembly counts on the alignment that gc's linker gives: the most that the size allows, up to 32. */
export function alignmentFor(size: number): number {
  return size >= 32 ? 32 : size >= 16 ? 16 : 8;
}

export function sectionFor(flags: number, hasPointers: boolean, isZero: boolean): Section {
  if (flags & Flag.RODATA) return "rodata";
  return `${isZero ? "bss" : "data"}${hasPointers ? ".scan" : ""}`;
}

function itemOf({ value, size }: Datum, nameOf: (symbol: SymbolName) => string): DataItem {
  if (value.kind === "integer" && [1, 2, 4, 8].includes(size))
    return { kind: "integer", size, value: value.value };
  if (value.kind === "float" && (size === 4 || size === 8))
    return { kind: "integer", size, value: floatBits(value.value, size) };
  if (value.kind === "string" && value.value.length <= size)
    return { kind: "bytes", bytes: value.value };
  if (
    value.kind === "address" &&
    size === 8 &&
    typeof value.of.origin === "object" &&
    !value.of.index
  )
    return {
      kind: "address",
      symbol: nameOf(value.of.origin),
      offset: Number(BigInt.asIntN(32, value.of.offset)),
    };
  throw new LineError(`the value of this DATA cannot take ${size} bytes`);
}

/** The contents of one symbol of `size` bytes. */
export function itemsOf(
  data: readonly Datum[],
  size: number,
  nameOf: (symbol: SymbolName, datum: Datum) => string,
  errors: Diagnostic[],
): DataItem[] {
  const items: DataItem[] = [];
  let [written, end] = [0, 0];
  for (const datum of data.toSorted((first, second) => first.offset - second.offset)) {
    reporting(errors, datum.pos, () => {
      if (datum.offset < end) throw new LineError("this DATA overlaps another");
      if (datum.offset + datum.size > size)
        throw new LineError("this DATA lies beyond the size in its GLOBL");
      const item = itemOf(datum, (symbol) => nameOf(symbol, datum));
      if (datum.offset > written) items.push({ kind: "zeros", size: datum.offset - written });
      items.push(item);
      written = datum.offset + (item.kind === "bytes" ? item.bytes.length : datum.size);
      end = datum.offset + datum.size;
    });
  }
  return [...items, { kind: "zeros", size: size - written }];
}
