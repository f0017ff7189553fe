/** Small pieces of static data. */
import type { DataItem } from "../ssa/data.js";
import type { ByteString } from "../support/bytes.js";

export function word(value: number | bigint, size = 8): DataItem {
  return { kind: "integer", size, value };
}

/** The address of a symbol, or nil. */
export function address(symbol: string | undefined, offset = 0): DataItem {
  return symbol === undefined ? word(0) : { kind: "address", symbol, offset };
}

export function zeros(size: number): DataItem {
  return { kind: "zeros", size };
}

export function bytes(text: ByteString): DataItem {
  return { kind: "bytes", bytes: text };
}

const scratch = new DataView(new ArrayBuffer(8));

/** The IEEE encoding of a float of `size` bytes, in its signed form. */
export function floatBits(value: number, size: number): bigint {
  if (size === 4) {
    scratch.setFloat32(0, value);
    return BigInt(scratch.getInt32(0));
  }
  scratch.setFloat64(0, value);
  return scratch.getBigInt64(0);
}

/** FNV-1a, for names that must hash alike in every compilation. */
export function hashText(text: string): number {
  let hash = 0x811c9dc5;
  for (let at = 0; at < text.length; at++) hash = Math.imul(hash ^ text.charCodeAt(at), 0x01000193);
  return hash >>> 0;
}
