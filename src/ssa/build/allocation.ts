/** Finds memory for a site or variable, as escape analysis has decided. */
import type { Site } from "../../ir/ir.js";
import type { Type } from "../../ir/types.js";
import type { Value } from "../ssa.js";
import type { Builder } from "./builder.js";
import { newRegister } from "./registers.js";

/** A temporary larger than this goes on the heap. */
export const LARGEST_TEMPORARY = 1 << 20;
/** The room in the frame for a `make` whose size is not a constant. */
const VARIABLE_MAKE_SPACE = 256;
/** The room for the first growth of an append. It is gc's, since `cap` shows it. */
const APPEND_SPACE = 32;

export function isInFrame(site: Site | undefined): boolean {
  return site?.placement === "frame";
}

export function zerobase(builder: Builder): Value {
  return builder.symbol("runtime.zerobase");
}

/** Cleared memory on the heap. */
export function allocateBytes(builder: Builder, size: Value, hasPointers: boolean): Value {
  if (size.op === "Const" && size.constant === 0n) return zerobase(builder);
  const allocation = { kind: "allocation", hasPointers, needsZero: true } as const;
  return builder.opWith("Alloc", "ptr", allocation, 0n, [size]);
}

export function allocateOnHeap(builder: Builder, type: Type): Value {
  return allocateBytes(builder, builder.int(type.size), type.hasPointers);
}

/** Memory with arbitrary contents, for the compiler's own use within a statement. */
export function scratch(builder: Builder, type: Type): Value {
  if (type.size > LARGEST_TEMPORARY) return allocateOnHeap(builder, type);
  return builder.frameSpace(type.size, type.align);
}

export interface NewObject {
  readonly address: Value;
  readonly isCleared: boolean;
}

export function allocateObject(builder: Builder, type: Type, site: Site | undefined): NewObject {
  if (!isInFrame(site)) return { address: allocateOnHeap(builder, type), isCleared: true };
  return { address: builder.frameSpace(type.size, type.align), isCleared: false };
}

/** Cleared memory for `count` elements. The count has been checked. */
export function allocateArray(
  builder: Builder,
  elem: Type,
  count: Value,
  site: Site | undefined,
  constantCount: bigint | undefined,
): Value {
  if (elem.size === 0) return zerobase(builder);
  const size = builder.scale(count, elem.size);
  const onHeap = (): Value[] => [allocateBytes(builder, size, elem.hasPointers)];
  const inFrame = (room: number): Value[] => {
    const address = builder.frameSpace(room, elem.align);
    builder.op("Zero", "void", address, size);
    return [address];
  };
  if (!isInFrame(site)) return onHeap()[0];
  const constantSize = constantCount === undefined ? Infinity : Number(constantCount) * elem.size;
  if (constantSize <= LARGEST_TEMPORARY) return inFrame(constantSize)[0];
  const fits = builder.op("LeqU", "bool", size, builder.int(VARIABLE_MAKE_SPACE));
  return builder.choose(fits, () => inFrame(VARIABLE_MAKE_SPACE), onHeap)[0];
}

/** The `space` argument of a runtime function: room in the frame, or nil. */
export function spaceFor(builder: Builder, site: Site | undefined, size: number): Value {
  return isInFrame(site) ? builder.frameSpace(size) : builder.nil();
}

/** Moves a slice's elements to more room, and gives the new pointer and capacity. */
export function growSlice(
  builder: Builder,
  elem: Type,
  [pointer, length, capacity]: readonly Value[],
  added: Value,
  newLength: Value,
  site: Site | undefined,
): Value[] {
  const onHeap = (): Value[] => {
    const args = [pointer, newLength, capacity, added, builder.descriptor(elem)];
    return builder.runtime("growslice", args, "ptr", "i64");
  };
  const room = Math.floor(APPEND_SPACE / elem.size);
  if (!isInFrame(site) || elem.size === 0 || room === 0) return onHeap();

  // The room is handed out once in a call, so slices that outlive an iteration never share it.
  const isUnused = newRegister("bool");
  builder.registers.write(builder.func.entry, isUnused, builder.bool(true));
  const isEmpty = builder.op("Eq", "bool", length, builder.int(0));
  const fits = builder.op("LeqU", "bool", newLength, builder.int(room));
  const suits = builder.op("And", "bool", isEmpty, fits);
  const inFrame = (): Value[] => {
    const address = builder.frameSpace(room * elem.size, elem.align);
    builder.clear(address, room * elem.size);
    builder.write(isUnused, builder.bool(false));
    return [address, builder.int(room)];
  };
  return builder.choose(builder.op("And", "bool", builder.read(isUnused), suits), inFrame, onHeap);
}
