/** Reads static data that never changes. */
import type { DataItem, DataSymbol } from "../data.js";

export interface StaticAddress {
  readonly symbol: string;
  readonly offset: number;
}

function sizeOfItem(item: DataItem): number {
  if (item.kind === "bytes") return item.bytes.length;
  return item.kind === "address" ? 8 : item.size;
}

const startsBySymbol = new WeakMap<DataSymbol, number[]>();

/** The offset of each item, and then the size of them all. */
function startsOf(data: DataSymbol): number[] {
  let starts = startsBySymbol.get(data);
  if (!starts) {
    starts = [0];
    for (const item of data.items) starts.push(starts[starts.length - 1] + sizeOfItem(item));
    startsBySymbol.set(data, starts);
  }
  return starts;
}

export function sizeOfData(data: DataSymbol): number {
  return startsOf(data)[data.items.length];
}

function itemAt(starts: number[], offset: number): number {
  let low = 0;
  let high = starts.length - 1;
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (starts[middle] <= offset) low = middle;
    else high = middle;
  }
  return low;
}

function byteOf(item: DataItem, offset: number): bigint | undefined {
  switch (item.kind) {
    case "bytes":
      return BigInt(item.bytes.charCodeAt(offset));
    case "integer":
      return (BigInt(item.value) >> BigInt(8 * offset)) & 0xffn;
    case "zeros":
      return 0n;
    case "address":
      return undefined;
  }
}

/** The unsigned integer or the address at `offset`; undefined if it could change or is neither. */
export function readStaticData(
  data: DataSymbol,
  offset: number,
  size: number,
): bigint | StaticAddress | undefined {
  const { section, items } = data;
  if (section !== "rodata" && section !== "itabs" && section !== "types") return undefined;
  const starts = startsOf(data);
  if (offset < 0 || offset + size > starts[items.length]) return undefined;
  let index = itemAt(starts, offset);
  const first = items[index];
  if (first.kind === "address") return starts[index] === offset && size === 8 ? first : undefined;
  let result = 0n;
  for (let at = offset; at < offset + size; at++) {
    while (starts[index + 1] <= at) index++;
    const byte = byteOf(items[index], at - starts[index]);
    if (byte === undefined) return undefined;
    result |= byte << BigInt(8 * (at - offset));
  }
  return result;
}
