/** Finds memory for a site or variable, as escape analysis has decided. */
import { layoutOf } from "../data/pointer-words.js";
import { APPEND_SPACE } from "../escape/sizes.js";
import type { CallerSpace, Site } from "../ir/ir.js";
import { read } from "../ir/nodes.js";
import { basic, type Type } from "../ir/types.js";
import type { Layout } from "../ssa/data.js";
import type { Slot, Value } from "../ssa/ssa.js";
import { SLICE_SPACE } from "../support/abi.js";
import type { Builder } from "./builder.js";

/** A temporary larger than this goes on the heap. */
export const LARGEST_TEMPORARY = 1 << 20;
/** Eight of these make an address that faults. */
const POISON = 0xdb;

export function isInFrame(site: Site | undefined): boolean {
  return site?.placement === "frame";
}

export function zerobase(builder: Builder): Value {
  return builder.symbol("runtime.zerobase");
}

/** Cleared memory on the heap. */
export function allocateBytes(
  builder: Builder,
  size: Value,
  hasPointers: boolean,
  layout?: Layout,
): Value {
  if (size.op === "Const" && size.constant === 0n) return zerobase(builder);
  const allocation = { kind: "allocation", hasPointers, needsZero: true, layout } as const;
  return builder.opWith("Alloc", "ptr", allocation, 0n, [size]);
}

/** The same for a value of the type, or a row of them. */
export function allocateOnHeap(builder: Builder, type: Type, size = builder.int(type.size)): Value {
  return allocateBytes(builder, size, type.hasPointers, layoutOf(type, builder.env.descriptors));
}

/**
 * How many bytes of objects a function that may recurse can have in every one of its frames, and the
 * least size that counts. Smaller objects mostly end up in registers.
 */
const allowances = {
  visible: { total: 128, least: 24 },
  possible: { total: 256, least: 64 },
} as const;

/** Whether an object is beyond that allowance, and so has a place only while the stack is shallow. */
export function belongsInAnnex(builder: Builder, size: number): boolean {
  const { recursion, isInitializer } = builder.source;
  if (recursion === "none" || isInitializer || size < allowances[recursion].least) return false;
  if (builder.objectBytes + size > allowances[recursion].total) return true;
  builder.objectBytes += size;
  return false;
}

export function allocateInAnnex(
  builder: Builder,
  size: number,
  hasPointers: boolean,
  needsZero: boolean,
): Value {
  const allocation = { kind: "allocation", hasPointers, needsZero, prefersFrame: true } as const;
  return builder.opWith("Alloc", "ptr", allocation, 0n, [builder.int(size)]);
}

/** Memory with arbitrary contents, for what escape analysis has placed in the frame. */
export function objectSpace(
  builder: Builder,
  size: number,
  align: number,
  hasPointers: boolean,
): Value {
  if (!belongsInAnnex(builder, size)) return builder.frameSpace(size, align);
  return allocateInAnnex(builder, size, hasPointers, false);
}

function offeredRoom(builder: Builder, { pointer }: CallerSpace): Value {
  return builder.scalar(read(pointer, builder.pos));
}

/** Cleared memory for a row of `contents` that outlives the frame: the caller's room if it offers any, or else the heap. */
export function allocateLasting(
  builder: Builder,
  size: Value,
  contents: Type,
  space: CallerSpace | undefined,
): Value {
  const onHeap = (): Value[] => [allocateOnHeap(builder, contents, size)];
  if (!space) return onHeap()[0];
  const room = offeredRoom(builder, space);
  const fits = builder.op("LeqU", "bool", size, builder.int(space.size));
  const inRoom = (): Value[] => {
    builder.op("Zero", "void", room, size);
    return [room];
  };
  return builder.choose(builder.op("And", "bool", builder.isNotNil(room), fits), inRoom, onHeap)[0];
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
  const { size, align, hasPointers } = type;
  if (isInFrame(site)) {
    // The callee may keep anything in its room.
    const isRoom = site?.isRoom ?? false;
    return { address: objectSpace(builder, size, align, hasPointers || isRoom), isCleared: isRoom };
  }
  return {
    address: allocateLasting(builder, builder.int(size), type, site?.space),
    isCleared: true,
  };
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
  const onHeap = (): Value[] => [allocateLasting(builder, size, elem, site?.space)];
  const inFrame = (room: number): Value[] => {
    const address = objectSpace(builder, room, elem.align, elem.hasPointers);
    builder.op("Zero", "void", address, size);
    return [address];
  };
  if (!isInFrame(site)) return onHeap()[0];
  const constantSize = constantCount === undefined ? Infinity : Number(constantCount) * elem.size;
  if (constantSize <= LARGEST_TEMPORARY) return inFrame(constantSize)[0];
  const fits = builder.op("LeqU", "bool", size, builder.int(SLICE_SPACE));
  return builder.choose(fits, () => inFrame(SLICE_SPACE), onHeap)[0];
}

/** The `space` argument of a runtime function: room in the frame, or nil. */
export function spaceFor(builder: Builder, site: Site | undefined, size: number): Value {
  if (site?.space) return offeredRoom(builder, site.space);
  return isInFrame(site) ? objectSpace(builder, size, 8, true) : builder.nil();
}

/** Up to APPEND_SPACE, the heap's size classes are the multiples of 8. */
function smallCapacity(builder: Builder, { size }: Type, length: Value): Value {
  if (size % 8 === 0) return length;
  const padded = builder.op("Add", "i64", builder.scale(length, size), builder.int(7));
  const rounded = builder.op("And", "i64", padded, builder.int(-8));
  return builder.op("DivU", "i64", rounded, builder.int(size));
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
  if (!(isInFrame(site) || site?.startsInFrame) || elem.size === 0 || room === 0) return onHeap();

  const isTaken = site?.isTaken && builder.place(read(site.isTaken, builder.pos));
  const isEmpty = builder.op(
    "Eq",
    "bool",
    site?.hasHeapCapacity ? capacity : length,
    builder.int(0),
  );
  const fits = builder.op("LeqU", "bool", newLength, builder.int(room));
  const suits = builder.op("And", "bool", isEmpty, fits);
  const inFrame = (): Value[] => {
    const address = builder.frameSpace(room * elem.size, elem.align);
    builder.clear(address, { size: room * elem.size, hasPointers: elem.hasPointers });
    if (isTaken) builder.put(isTaken, basic.bool, [builder.bool(true)]);
    return [
      address,
      site?.hasHeapCapacity ? smallCapacity(builder, elem, newLength) : builder.int(room),
    ];
  };
  const isFree = isTaken
    ? builder.op("Not", "bool", ...builder.get(isTaken, basic.bool))
    : builder.bool(true);
  return builder.choose(builder.op("And", "bool", isFree, suits), inFrame, onHeap);
}

/** Makes every return spoil the frame, so that a pointer into it cannot go unnoticed. */
export function poisonFrameOnReturn(builder: Builder): void {
  const { blocks } = builder.func;
  const slots = new Set<Slot>();
  for (const { aux } of blocks.flatMap(({ values }) => values)) {
    if (aux?.kind === "slot") slots.add(aux);
  }
  for (builder.block of blocks.filter(({ kind }) => kind === "return")) {
    for (const slot of slots) {
      const args = [builder.slotAddress(slot), builder.int(POISON), builder.int(slot.size)];
      builder.runtime("memset", args);
    }
  }
}
