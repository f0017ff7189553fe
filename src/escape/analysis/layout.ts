/** What escape analysis needs to know about types. */
import { basic, type Type } from "../../ir/types.js";

/** An offset that may be any within its region. */
export const ANYWHERE = -1;

/** Where a map's elements are taken to lie. Its keys are at offset zero. */
export const MAP_ELEMENTS = 2 ** 40;

export const INTERFACE_DATA = 8;

const mostTrackedFields = 32;
const offsetsByType = new WeakMap<Type, readonly number[]>();

export function addOffsets(a: number, b: number): number {
  return a === ANYWHERE || b === ANYWHERE ? ANYWHERE : a + b;
}

/**
 * The offsets of the pointers in a value. An array counts as its first element, and a type with
 * very many pointers as a single one that may be anywhere.
 */
export function pointerOffsets(type: Type): readonly number[] {
  let offsets = offsetsByType.get(type);
  if (!offsets) offsetsByType.set(type, (offsets = findPointers(type)));
  return offsets;
}

function findPointers(type: Type): readonly number[] {
  if (!type.hasPointers) return [];
  if (type.kind === "array") return pointerOffsets(type.elem);
  if (type.kind !== "struct") return [type.kind === "interface" ? INTERFACE_DATA : 0];
  const offsets = type.fields.flatMap((field, index) =>
    pointerOffsets(field.type).map((offset) => addOffsets(type.offsetOf(index), offset)),
  );
  return offsets.length > mostTrackedFields || offsets.includes(ANYWHERE) ? [ANYWHERE] : offsets;
}

export function pointerCount(types: readonly Type[]): number {
  return types.reduce((count, type) => count + pointerOffsets(type).length, 0);
}

/** Whether `view`, laid over the start of a `source`, has pointers just where that has. */
export function keepsPointers(source: Type, view: Type): boolean {
  if (!source.hasPointers && !view.hasPointers) return view.size <= source.size;
  if (source === view) return true;
  if (view.size > source.size || leadsToPointers(view)) return false;
  if (hasArray(source) || hasArray(view)) return false;
  const covered = pointerOffsets(source).filter((offset) => offset < view.size);
  return !covered.includes(ANYWHERE) && covered.join() === pointerOffsets(view).join();
}

const hasArray = partTest(({ kind }) => kind === "array");

export const containsAddress = partTest(({ basicName }) => basicName === "uintptr");

/** Whether the type says that a pointer in it points to more pointers. */
export const leadsToPointers = partTest((part) => {
  if (part.kind === "pointer" || part.kind === "slice") return part.elem.hasPointers;
  return part.kind === "interface" || part.kind === "map";
});

/** Whether a []byte may point into a value of the type. */
export const containsBytes = partTest(({ underlying }) => underlying === basic.uint8);

/** Makes a test of whether a type, or a field or array element at any depth, passes `test`. */
function partTest(test: (part: Type) => boolean): (type: Type) => boolean {
  const answers = new WeakMap<Type, boolean>();
  return function hasPart(type: Type): boolean {
    if (test(type)) return true;
    if (type.kind === "array") return hasPart(type.elem);
    if (type.kind !== "struct") return false;
    let answer = answers.get(type);
    if (answer === undefined)
      answers.set(type, (answer = type.fields.some((field) => hasPart(field.type))));
    return answer;
  };
}

/**
 * Whether printing a value calls no method. Types that print as an address are left out too, since
 * a program may expect different objects to show different ones.
 */
export function isSafeToPrint(type: Type): boolean {
  const isFollowed = type.kind === "pointer" && /^(struct|array|slice|map)$/.test(type.elem.kind);
  return isPlainData(isFollowed ? type.elem : type, new Set());
}

function isPlainData(type: Type, seen: Set<Type>): boolean {
  if (seen.has(type)) return true;
  seen.add(type);
  if (type.definition && type.definition.declared.methods.length > 0) return false;
  if (type.kind === "struct") return type.fields.every((field) => isPlainData(field.type, seen));
  if (type.kind === "array" || type.kind === "slice") return isPlainData(type.elem, seen);
  if (type.kind === "map") return isPlainData(type.key, seen) && isPlainData(type.elem, seen);
  return type.kind === "string" || !type.hasPointers;
}

export function mayBeError(type: Type): boolean {
  if (type.kind === "struct" && type.fields.some((field) => field.embedded)) return true;
  return !!type.definition?.declared.methods.some((method) => method.name === "Error");
}
