/**
 * Turns values into operands: immediates, addressing modes and folded loads.
 *
 * An address keeps its pointer as the base, so the collector always sees a pointer into the object.
 */
import type { Value } from "../../ssa/ssa.js";
import { mnemonicNamed, sized, suffixOf } from "../instructions/table.js";
import { fitsInt32, Mem, type Operand, type Virtual } from "../machine.js";
import { withOffset } from "../symbols.js";
import { anywhere, input, isSymbolOffset, symbolOf, type Builder } from "./builder.js";
import { constantOf, isFloat, sizeOf } from "./facts.js";

/** Narrow integers are computed in 32 bits, whose instructions are the shortest. */
export function workingSize(value: Value): number {
  return sizeOf(value) === 8 ? 8 : 4;
}

export function immediateOf(value: Value): string | undefined {
  if (value.op === "Const") {
    return !isFloat(value) && fitsInt32(value.constant) ? `$${value.constant}` : undefined;
  }
  if (value.op !== "Addr" || !isSymbolOffset(value.constant)) return undefined;
  return `$${withOffset(symbolOf(value), Number(value.constant))}`;
}

/** `size` bytes of the value, in a register or in memory. */
export function registerOrMemory(builder: Builder, value: Value, size: number): Operand {
  const whole = value.op === "Trunc" && builder.absorbs(value) ? value.args[0] : value;
  if (size <= sizeOf(whole) && builder.absorbsLoad(whole)) return addressOf(builder, whole.args[0]);
  return anywhere(builder.registerOf(value), size);
}

export function anyOperand(builder: Builder, value: Value, size: number): Operand {
  return immediateOf(value) ?? registerOrMemory(builder, value, size);
}

export function registerOrImmediate(builder: Builder, value: Value, size: number): Operand {
  return immediateOf(value) ?? input(builder.registerOf(value), size);
}

/** The operands of a commutative op, with the one that can be folded second. */
export function foldableLast(builder: Builder, [left, right]: readonly Value[]): [Value, Value] {
  const rank = (value: Value): number =>
    value.op === "Const" || value.op === "Addr" ? 2 : Number(builder.absorbsLoad(value));
  return rank(left) > rank(right) ? [right, left] : [left, right];
}

/** Reads `size` bytes into a whole register, with zeros above them. */
export function loadZeroExtended(builder: Builder, source: Operand, size: number): Virtual {
  const mnemonic = size >= 4 ? sized("mov", size) : size === 2 ? "movzwl" : "movzbl";
  return builder.compute(mnemonic, Math.max(size, 4), source);
}

/** The value in a register whose other bits are zero. */
export function zeroExtended(builder: Builder, value: Value): Virtual {
  if (builder.facts.isZeroExtended[value.id]) return builder.registerOf(value);
  return loadZeroExtended(builder, anywhere(builder.sourceOf(value), sizeOf(value)), sizeOf(value));
}

export function signExtended(builder: Builder, value: Value, size: number): Virtual {
  const from = sizeOf(value);
  if (from >= size) return builder.registerOf(value);
  if (value.op === "Const") return builder.integer(BigInt.asUintN(size * 8, value.constant));
  const mnemonic = mnemonicNamed(`movs${suffixOf(from)}${suffixOf(size)}`);
  return builder.compute(mnemonic, size, registerOrMemory(builder, value, from));
}

/** The value in a register, right in at least its working size. */
export function widened(builder: Builder, value: Value, isSigned: boolean): Virtual {
  if (sizeOf(value) >= 4) return builder.registerOf(value);
  return isSigned ? signExtended(builder, value, 4) : zeroExtended(builder, value);
}

/** The constant by which `value` multiplies its first operand, if it is such a product. */
export function factorOf({ op, args }: Value): number | undefined {
  if (op !== "Mul" && op !== "Lsh" && op !== "LshMasked") return undefined;
  const constant = constantOf(args[1]);
  if (constant === undefined || constant < 0n || constant > (op === "Mul" ? 4096n : 12n)) {
    return undefined;
  }
  return op === "Mul" ? Number(constant) : 1 << Number(constant);
}

export function isScale(factor: number | undefined): factor is number {
  return factor === 1 || factor === 2 || factor === 4 || factor === 8;
}

/** Adds to the address's offset, if the sum leaves room for a slot's place in the frame. */
function addOffset(address: Mem, bytes: bigint): boolean {
  const sum = BigInt(address.offset) + bytes;
  if (!isSymbolOffset(sum)) return false;
  address.offset = Number(sum);
  return true;
}

/** Whether no instruction need compute `value` if all addresses that use it take it over. */
function isOnlyForAddresses(builder: Builder, value: Value): boolean {
  const { isComputed, useCounts } = builder.facts;
  return (!isComputed[value.id] || useCounts[value.id] === 1) && builder.runsAsOften(value);
}

/** Makes `value` the address's index, with any scale and constant term taken out of it. */
export function setIndex(builder: Builder, address: Mem, value: Value): void {
  let index = value;
  for (;;) {
    const factor = factorOf(index);
    const term = index.op === "Add" ? constantOf(index.args[1]) : undefined;
    if (factor !== undefined && isScale(factor * address.scale)) {
      address.scale *= factor;
    } else if (term === undefined || !isOnlyForAddresses(builder, index)) {
      break;
    } else if (!addOffset(address, term * BigInt(address.scale))) {
      break;
    }
    index = index.args[0];
  }
  address.index = input(builder.registerOf(index));
}

/** The addressing mode for `offset` bytes past `pointer`. */
export function addressOf(builder: Builder, pointer: Value, offset = 0): Mem {
  const address = new Mem();
  address.offset = offset;
  setBase(builder, address, pointer);
  return address;
}

/** Folds as much of `pointer` into the address as it can hold, and makes the rest its base. */
export function setBase(builder: Builder, address: Mem, pointer: Value): void {
  let base = pointer;
  while (foldsStep(builder, address, base)) base = base.args[0];
  if (base.op === "SlotAddr") {
    address.slot = builder.slotOf(base);
  } else if (base.op === "Addr" && addOffset(address, base.constant)) {
    address.symbol = symbolOf(base);
  } else {
    address.base = input(builder.registerOf(base));
  }
}

/** Moves into the address what `pointer` adds to its first operand, when that is a gain. */
function foldsStep(builder: Builder, address: Mem, pointer: Value): boolean {
  if (pointer.op === "Copy") return true;
  if (pointer.op === "OffPtr") return addOffset(address, pointer.constant);
  if (pointer.op !== "AddPtr") return false;
  const bytes = pointer.args[1];
  if (bytes.op === "Const") return addOffset(address, bytes.constant);
  if (address.index || !isOnlyForAddresses(builder, pointer)) return false;
  setIndex(builder, address, bytes);
  return true;
}
