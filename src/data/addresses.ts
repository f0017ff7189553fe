/** The types that the collector must scan by their descriptors; see runtime/heap/types.c. */
import type { Type } from "../ir/types.js";

const answers = new WeakMap<Type, boolean>();

export function holdsUintptr(type: Type): boolean {
  if (type.kind === "array") return type.size > 0 && holdsUintptr(type.elem);
  if (type.kind !== "struct") return type.underlying.basicName === "uintptr";
  let answer = answers.get(type);
  if (answer === undefined)
    answers.set(type, (answer = type.fields.some((field) => holdsUintptr(field.type))));
  return answer;
}

export function needsDescribing(type: Type): boolean {
  return type.hasPointers && holdsUintptr(type);
}
