/** Loads, stores, atomic operations, and copies and comparisons of a small constant size. */
import type { Value } from "../../ssa/ssa.js";
import { sized, type Mnemonic, type Stem } from "../instructions/table.js";
import { fitsInt32, type Mem, type Virtual } from "../machine.js";
import { RAX } from "../registers.js";
import { early, fixed, input, output, overwriting, type Builder } from "./builder.js";
import { constantOf, isFloat, sizeOf } from "./facts.js";
import { precisionOf } from "./floats.js";
import { addressOf, loadZeroExtended, registerOrImmediate } from "./operands.js";

export const MAX_INLINE_MOVE = 128;
export const MAX_INLINE_ZERO = 256;
export const MAX_INLINE_EQUAL = 32;

export function selectLoad(builder: Builder, value: Value): Virtual {
  const address = addressOf(builder, value.args[0]);
  if (!isFloat(value)) return loadZeroExtended(builder, address, sizeOf(value));
  const result = builder.temporary("float");
  builder.emit(`mov${precisionOf(value)}`, address, output(result));
  return result;
}

export function storeAt(builder: Builder, address: Mem, value: Value): void {
  const size = sizeOf(value);
  const mnemonic = sized("mov", size);
  const bits = value.op === "Const" ? BigInt.asIntN(size * 8, value.constant) : undefined;
  if (bits !== undefined && fitsInt32(bits)) {
    builder.emit(mnemonic, `$${bits}`, address);
  } else if (isFloat(value)) {
    builder.emit(`mov${precisionOf(value)}`, input(builder.registerOf(value)), address);
  } else {
    builder.emit(mnemonic, registerOrImmediate(builder, value, size), address);
  }
}

const inMemoryNames: Readonly<Partial<Record<Value["op"], Stem>>> = {
  Add: "add",
  Sub: "sub",
  And: "and",
  Or: "or",
  Xor: "xor",
};

function isSameAddress(first: Value, second: Value): boolean {
  if (first === second) return true;
  const isOffset = first.op === "OffPtr" && second.op === "OffPtr";
  return isOffset && first.constant === second.constant && first.args[0] === second.args[0];
}

export function selectStore(builder: Builder, { args: [pointer, stored] }: Value): void {
  const name = inMemoryNames[stored.op];
  if (name !== undefined && builder.absorbs(stored)) {
    const oldAt = stored.args.findIndex(
      (arg) => builder.absorbsLoad(arg) && isSameAddress(arg.args[0], pointer),
    );
    if (oldAt === 0 || (oldAt === 1 && name !== "sub")) {
      const size = sizeOf(stored);
      const change = registerOrImmediate(builder, stored.args[1 - oldAt], size);
      builder.emit(sized(name, size), change, addressOf(builder, pointer));
      return;
    }
  }
  storeAt(builder, addressOf(builder, pointer), stored);
}

/** The byte count in `value`, if it is a constant of at most `limit`. */
export function smallSize(value: Value, limit: number): number | undefined {
  const size = constantOf(value);
  return size !== undefined && size >= 0n && size <= limit ? Number(size) : undefined;
}

interface Piece {
  readonly offset: number;
  readonly size: number;
}

/** Covers `total` bytes with accesses of at most `widest`. The last may overlap the one before. */
function piecesOf(total: number, widest: number): Piece[] {
  const pieces: Piece[] = [];
  let size = widest;
  while (size > total) size >>= 1;
  for (let offset = 0; offset < total; offset += size) {
    while (size >> 1 >= total - offset) size >>= 1;
    pieces.push({ offset: Math.min(offset, total - size), size });
  }
  return pieces;
}

function moveMnemonic(size: number): Mnemonic {
  return size === 16 ? "movups" : sized("mov", size);
}

/** Reads everything before it writes, since the two ranges may overlap. */
export function copyInline(builder: Builder, to: Value, from: Value, total: number): void {
  const pieces = piecesOf(total, 16);
  const held = pieces.map(({ offset, size }) => {
    const address = addressOf(builder, from, offset);
    if (size < 16) return loadZeroExtended(builder, address, size);
    const wide = builder.temporary("float", 16);
    builder.emit("movups", address, output(wide));
    return wide;
  });
  pieces.forEach(({ offset, size }, index) => {
    builder.emit(moveMnemonic(size), input(held[index], size), addressOf(builder, to, offset));
  });
}

export function zeroInline(builder: Builder, pointer: Value, total: number): void {
  const zero = builder.temporary("float", 16);
  if (total >= 16) {
    const cleared = output(zero);
    builder.emit("xorps", cleared, cleared);
  }
  for (const { offset, size } of piecesOf(total, 16)) {
    const source = size === 16 ? input(zero) : "$0";
    builder.emit(moveMnemonic(size), source, addressOf(builder, pointer, offset));
  }
}

/** Sets the zero flag when the bytes are equal. `total` is not zero. */
export function compareInline(builder: Builder, left: Value, right: Value, total: number): void {
  const pieces = piecesOf(total, 8);
  let differences: Virtual | undefined;
  for (const { offset, size } of pieces) {
    const word = loadZeroExtended(builder, addressOf(builder, left, offset), size);
    const other = addressOf(builder, right, offset);
    if (pieces.length === 1) {
      builder.emit(sized("cmp", size), other, input(word, size));
      return;
    }
    const difference = builder.modify("xor", size, word, other);
    differences = differences
      ? builder.modify("or", 8, differences, input(difference))
      : difference;
  }
}

/** AtomicStore, AtomicSwap and AtomicAdd. */
export function selectExchange(builder: Builder, { op, args }: Value): Virtual {
  const size = sizeOf(args[1]);
  const old = builder.temporary();
  const instr = builder.emit(
    sized(op === "AtomicAdd" ? "xadd" : "xchg", size),
    overwriting(builder.sourceOf(args[1]), old, size),
    addressOf(builder, args[0]),
  );
  if (op === "AtomicAdd") instr.prefix = "lock ";
  return old;
}

/** AtomicAnd and AtomicOr. Only a loop of compare-and-swap can give the old value. */
export function selectAtomicLogic(builder: Builder, value: Value): Virtual | undefined {
  const size = sizeOf(value.args[1]);
  const mnemonic = sized(value.op === "AtomicAnd" ? "and" : "or", size);
  const mask = registerOrImmediate(builder, value.args[1], size);
  const address = addressOf(builder, value.args[0]);
  if (!builder.registers[value.id]) {
    builder.emit(mnemonic, mask, address).prefix = "lock ";
    return undefined;
  }
  const old = builder.temporary();
  builder.template(
    [
      [sized("mov", size), "{1}, {2}"],
      "1:",
      [sized("mov", size), "{2}, {3}"],
      [mnemonic, "{0}, {3}"],
      ["lock"],
      [sized("cmpxchg", size), "{3}, {1}"],
      ["jne", "1b"],
    ],
    mask,
    address,
    fixed(output(old, size), RAX),
    early(output(builder.temporary(), size)),
  );
  return old;
}

export function selectCompareAndSwap(builder: Builder, { args }: Value): Virtual {
  const size = sizeOf(args[1]);
  const instr = builder.template(
    [["lock"], [sized("cmpxchg", size), "{0}, {1}"]],
    input(builder.sourceOf(args[2]), size),
    addressOf(builder, args[0]),
    fixed(input(builder.sourceOf(args[1])), RAX),
  );
  instr.clobbers = 1 << RAX;
  return builder.compute("sete", 1);
}
