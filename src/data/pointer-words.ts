/** Which words of a value the collector may take for pointers; see Layout in runtime/abi.h. */
import type { Type } from "../ir/types.js";
import type { Layout } from "../ssa/data.js";
import { MOST_MASKED_WORDS } from "../support/abi.js";

const answers = new WeakMap<Type, boolean>();

/** Whether a value has both pointers and other words. A length is too small to be an address. */
export function isMixed(type: Type): boolean {
  if (!type.hasPointers) return false;
  if (type.kind === "array") return isMixed(type.elem);
  if (type.kind !== "struct") return false;
  let answer = answers.get(type);
  if (answer === undefined) {
    answer = type.fields.some(({ type }) => (type.hasPointers ? isMixed(type) : type.size > 0));
    answers.set(type, answer);
  }
  return answer;
}

function hasMask({ size }: Type): boolean {
  return size <= 8 * MOST_MASKED_WORDS;
}

/** A mask for `count` values of `words` words each. */
export function repeatMask(mask: bigint, words: number, count: number): bigint {
  let row = 0n;
  for (let index = 0; index < count; index++) row |= mask << BigInt(index * words);
  return row;
}

function maskOf(type: Type): bigint {
  if (!type.hasPointers) return 0n;
  if (type.kind === "array")
    return repeatMask(maskOf(type.elem), type.elem.size / 8, type.size / type.elem.size);
  if (type.kind !== "struct") return type.kind === "interface" ? 3n : 1n;
  return type.fields.reduce(
    (mask, field, index) => mask | (maskOf(field.type) << BigInt(type.offsetOf(index) >> 3)),
    0n,
  );
}

/** That field of the type's descriptor. */
export function pointerWordsOf(type: Type): bigint {
  return (hasMask(type) ? maskOf(type) : 0n) | (BigInt(isMixed(type)) << BigInt(MOST_MASKED_WORDS));
}

/** For a row of values of the type. Undefined if the collector needs none. */
export function layoutOf(
  type: Type,
  descriptors: { typeSymbol(type: Type): string },
): Layout | undefined {
  if (!isMixed(type)) return undefined;
  if (type.kind === "array") return layoutOf(type.elem, descriptors);
  if (hasMask(type)) return { pointers: maskOf(type), words: type.size / 8 };
  return { pointers: descriptors.typeSymbol(type), words: 0 };
}
