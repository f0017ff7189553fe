/** `make`, `append`, `copy` and `clear` for slices. */
import type * as ir from "../ir/ir.js";
import type { Type } from "../ir/types.js";
import type { ScalarClass } from "../known/scalar-classes.js";
import { OVER_POINTERS } from "../ssa/memory/barriers.js";
import type { Value } from "../ssa/ssa.js";
import { allocateArray, growSlice } from "./allocation.js";
import { type Builder, type Memory, memoryAt } from "./builder.js";
import { accessOf, ELEMENT, isFlat, scalarsOf } from "./scalars.js";
import { assumeLength, contentsOf, headerOf, mostElements } from "./sequences.js";
import { prepare, snapshot } from "./stores.js";

export function makeSlice(builder: Builder, { type, args, site }: ir.ExprOf<"builtin">): Value[] {
  const [length, capacity = length] = args.map((arg) => builder.scalar(arg));
  const most = builder.int(mostElements(type.elem.size));
  const checkAtMost = (size: Value, limit: Value, panic: string): void => {
    const isKnown = size.op === "Const" && limit.op === "Const" && size.constant >= 0n;
    if (isKnown && size.constant <= limit.constant) return;
    builder.check(builder.op("LeqU", "bool", size, limit), panic);
  };
  checkAtMost(length, most, "panicmakeslicelen");
  if (args.length > 1) {
    checkAtMost(capacity, most, "panicmakeslicecap");
    checkAtMost(length, capacity, "panicmakeslicecap");
  }
  const constantCount =
    capacity.op === "Const" && capacity.constant >= 0n ? capacity.constant : undefined;
  return [allocateArray(builder, type.elem, capacity, site, constantCount), length, capacity];
}

/** `make([]T, n)` whose start is at once overwritten from `source`, and so needs no clearing. */
export function makeSliceCopy(builder: Builder, make: ir.Expr, source: ir.Expr): Value[] {
  const length = builder.scalar(make.args[0]);
  const [from, fromLength] = contentsOf(builder, source);
  const args = [builder.descriptor(make.type.elem), length, fromLength, from];
  return [builder.runtime("makeslicecopy", args, "ptr")[0], length, length];
}

/** Copies `count` elements, or without a source clears them. */
function writeElements(builder: Builder, elem: Type, count: Value, to: Value, from?: Value): void {
  const [only, ...others] = isFlat(elem) ? scalarsOf(elem) : [];
  const access =
    only && others.length === 0 ? accessOf(only.tag, only.container ?? ELEMENT) : undefined;
  const size = builder.scale(count, elem.size);
  builder.opWith(
    from ? "Move" : "Zero",
    "void",
    access,
    elem.hasPointers ? OVER_POINTERS : 0n,
    from ? [to, from, size] : [to, size],
  );
}

/** What an append adds: how many elements, and how to write them at an address. */
interface Addition {
  readonly count: Value;
  write(start: Value): void;
}

function additionOf(builder: Builder, { op, args }: ir.Effect): Addition {
  const [{ type }, ...rest] = args;
  const { elem } = type;
  if (op === "appendSlice") {
    const [from, count] = contentsOf(builder, rest[0]);
    return { count, write: (to) => writeElements(builder, elem, count, to, from) };
  }
  if (op === "appendZeros") {
    const count = builder.scalar(rest[0]);
    builder.check(
      builder.op("LeqU", "bool", count, builder.int(mostElements(elem.size))),
      "panicmakeslicelen",
    );
    return { count, write: (to) => writeElements(builder, elem, count, to) };
  }
  // One element may be read from where an earlier one goes.
  const writers = rest.map((element) => {
    if (rest.length === 1 || isFlat(element.type)) return prepare(builder, element);
    const copy = snapshot(builder, element);
    return (place: Memory): void => builder.copy(place, copy, element.type);
  });
  const write = (start: Value): void =>
    writers.forEach((writer, at) =>
      writer(memoryAt(builder.offset(start, at * elem.size), ELEMENT)),
    );
  return { count: builder.int(rest.length), write };
}

/**
 * Gives the new slice. With `home`, the slice is read from there and stored back, which unless it
 * grows takes only a store of the length. What is added must then not be read from `home`.
 */
export function buildAppend(builder: Builder, effect: ir.Effect, home?: Memory): Value[] {
  const [{ type }] = effect.args;
  const header = home ? builder.get(home, type) : headerOf(builder, effect.args[0]);
  const [oldPointer, length, oldCapacity] = header;
  if (home) assumeLength(builder, type, length, oldCapacity);
  const storeBack = (offset: number, tag: ScalarClass, value: Value): void => {
    if (home)
      builder.store(builder.offset(home.address, offset), value, accessOf(tag, home.container));
  };
  const { count, write } = additionOf(builder, effect);
  const newLength = builder.op("Add", "i64", length, count);
  const grow = (): Value[] => {
    const grown = growSlice(builder, type.elem, header, count, newLength, effect.site);
    storeBack(0, "slice.ptr", grown[0]);
    storeBack(16, "slice.cap", grown[1]);
    return grown;
  };
  const isFull = builder.op("LessU", "bool", oldCapacity, newLength);
  const [pointer, capacity] = builder.choose(
    isFull,
    grow,
    () => [oldPointer, oldCapacity],
    "rarely",
  );
  write(builder.elementAddress(pointer, length, type.elem.size));
  storeBack(8, "slice.len", newLength);
  return [pointer, newLength, capacity];
}

export function buildCopy(builder: Builder, [target, source]: readonly ir.Expr[]): Value {
  const [to, toLength] = contentsOf(builder, target);
  const [from, fromLength] = contentsOf(builder, source);
  const isShorter = builder.op("Less", "bool", fromLength, toLength);
  const count = builder.op("CondSelect", "i64", isShorter, fromLength, toLength);
  writeElements(builder, target.type.elem, count, to, from);
  return count;
}

export function clearSlice(builder: Builder, slice: ir.Expr): void {
  const [pointer, length] = contentsOf(builder, slice);
  writeElements(builder, slice.type.elem, length, pointer);
}
