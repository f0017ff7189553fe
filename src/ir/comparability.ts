/** What `==` means for a type. */
import type { Type } from "./types.js";

function memoized(compute: (type: Type) => boolean): (type: Type) => boolean {
  const known = new WeakMap<Type, boolean>();
  return (type) => {
    let answer = known.get(type);
    if (answer === undefined) known.set(type, (answer = compute(type)));
    return answer;
  };
}

export const isComparable: (type: Type) => boolean = memoized((type) => {
  if (type.kind === "array") return isComparable(type.elem);
  if (type.kind === "struct") return type.fields.every((field) => isComparable(field.type));
  return type.kind !== "slice" && type.kind !== "map" && type.kind !== "func";
});

const plainKinds = new Set(["bool", "integer", "pointer", "unsafePointer", "chan"]);

/** Whether two values are equal exactly when their bytes are. */
export const isPlainMemory: (type: Type) => boolean = memoized((type) => {
  if (type.kind === "array") return isPlainMemory(type.elem);
  if (type.kind !== "struct") return plainKinds.has(type.kind);
  const hasPadding = type.fields.reduce((sum, field) => sum + field.type.size, 0) < type.size;
  return !hasPadding && type.fields.every(({ name, type }) => name !== "_" && isPlainMemory(type));
});

/** False where a value can hold a NaN. */
export const equalsItself: (type: Type) => boolean = memoized((type) => {
  if (type.kind === "array") return equalsItself(type.elem);
  if (type.kind === "struct") return type.fields.every((field) => equalsItself(field.type));
  return type.kind !== "float" && type.kind !== "complex" && type.kind !== "interface";
});
