/** What guards ask about the bits of a value. */
import { countMask, integerType } from "../integers.js";
import type { Value, ValueType } from "../ssa.js";

export function allOnes(type: ValueType): bigint {
  return type === "bool" ? 1n : integerType(type).unsignedMax;
}

export function hasBits(mask: bigint, needed: bigint): boolean {
  return (mask & needed) === needed;
}

/** The bits that can be set, as an unsigned mask, from a look at the nearest operations. */
export function possibleBits(value: Value, depth = 3): bigint {
  const { op, type, args } = value;
  const all = allOnes(type);
  if (op === "Const") return value.constant & all;
  if (depth === 0) return all;
  switch (op) {
    case "ZeroExt":
    case "Trunc":
      return possibleBits(args[0], depth - 1) & all;
    case "And":
      return possibleBits(args[0], depth - 1) & possibleBits(args[1], depth - 1);
    case "LshMasked":
      if (args[1].op !== "Const") return all;
      return (possibleBits(args[0], depth - 1) << (args[1].constant & countMask(type))) & all;
    case "RshUMasked":
      if (args[1].op !== "Const") return all;
      return possibleBits(args[0], depth - 1) >> (args[1].constant & countMask(type));
    default:
      return all;
  }
}
