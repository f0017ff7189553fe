/** The bytes that an instruction reads or writes, in a form that can be compared. */
import { untypedAccess } from "../emitter.js";
import { sizeOf } from "../integers.js";
import type { Access, Value } from "../ssa.js";
import { resolve } from "../values.js";
import { rootOf } from "./pointers.js";

/** `size` bytes at `base + index*scale + offset`. The size is Infinity when it is not known. */
export interface Location {
  readonly root: Value;
  readonly base: Value;
  readonly index: Value | undefined;
  readonly scale: number;
  readonly offset: number;
  readonly size: number;
  readonly access: Access;
}

const largestFactor = 1n << 24n;

/** The second operand, if it is a constant small enough for exact arithmetic in numbers. */
function smallOperand(value: Value): number | undefined {
  const operand = resolve(value.args[1]);
  if (operand.op !== "Const") return undefined;
  const { constant } = operand;
  return constant > -largestFactor && constant < largestFactor ? Number(constant) : undefined;
}

function scaleOf(bytes: Value): number {
  if (bytes.op === "Mul") return Math.max(1, smallOperand(bytes) ?? 1);
  const count = bytes.op === "LshMasked" ? (smallOperand(bytes) ?? 0) : 0;
  return count > 0 && count < 24 ? 1 << count : 1;
}

export function locate(address: Value, size: number, access: Access = untypedAccess): Location {
  let base = resolve(address);
  let index: Value | undefined;
  let scale = 0;
  let offset = 0;
  for (; ; base = resolve(base.args[0])) {
    if (base.op === "OffPtr") {
      offset += Number(base.constant);
    } else if (base.op === "AddPtr" && !index) {
      index = resolve(base.args[1]);
      scale = scaleOf(index);
      if (scale > 1) index = resolve(index.args[0]);
      const addend = index.op === "Add" ? smallOperand(index) : undefined;
      if (addend !== undefined) {
        offset += addend * scale;
        index = resolve(index.args[0]);
      }
    } else {
      return { root: rootOf(base), base, index, scale, offset, size, access };
    }
  }
}

/** The byte count of a Move, Zero or MemEqual. */
export function extentOf(value: Value): number {
  const size = resolve(value.args[value.args.length - 1]);
  return size.op === "Const" ? Number(size.constant) : Infinity;
}

/** What a Load reads, or what a Store, Move or Zero writes. */
export function locationOf(value: Value): Location {
  const { op, args, aux } = value;
  const access = aux?.kind === "access" ? aux : untypedAccess;
  if (op === "Move" || op === "Zero") return locate(args[0], extentOf(value), access);
  return locate(args[0], sizeOf(op === "Load" ? value.type : args[1].type), access);
}

/** Whether their addresses differ by just the difference of their offsets. */
export function areComparable(first: Location, second: Location): boolean {
  return first.base === second.base && first.index === second.index && first.scale === second.scale;
}

export function isSameLocation(first: Location, second: Location): boolean {
  return (
    first.offset === second.offset && first.size === second.size && areComparable(first, second)
  );
}

export function isSameAccess(first: Access, second: Access): boolean {
  return (
    first.scalar === second.scalar &&
    first.container === second.container &&
    first.isConstant === second.isConstant
  );
}

export function covers(outer: Location, inner: Location): boolean {
  if (outer.size === Infinity || !areComparable(outer, inner)) return false;
  return outer.offset <= inner.offset && inner.offset + inner.size <= outer.offset + outer.size;
}

/** Equal for the same location, and seldom otherwise. */
export function hashOfLocation({ base, index, offset }: Location): number {
  return (Math.imul(base.id, 0x9e3779b1) + Math.imul(index?.id ?? 0, 0x85ebca6b) + offset) >> 1;
}
