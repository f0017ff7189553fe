/** What a pointer's own definition says about it. */
import type { Value } from "../ssa.js";
import type { Effects } from "../../known/summary.js";
import type { Unit } from "../unit.js";
import { resolve } from "../values.js";

/** The pointer from which address arithmetic started. It points into the same object. */
export function rootOf(pointer: Value): Value {
  let root = resolve(pointer);
  while (root.op === "OffPtr" || root.op === "AddPtr") root = resolve(root.args[0]);
  return root;
}

function promisedPointer(unit: Unit, pointer: Value): Effects["pointer"] {
  if (pointer.op !== "Select" || pointer.constant !== 0n) return undefined;
  const call = pointer.args[0];
  return call.op === "Call" ? unit.calleeSummary(call)?.pointer : undefined;
}

/** Whether it is the address of heap memory that this call of the function allocated. */
export function isFresh(unit: Unit, root: Value): boolean {
  return root.op === "Alloc" || promisedPointer(unit, root) === "fresh";
}

/** The size of a slot, or of an allocation if that is constant. */
export function sizeOfOwnObject({ op, args, aux }: Value): number | undefined {
  if (op === "SlotAddr" && aux?.kind === "slot") return aux.size;
  return op === "Alloc" && args[0].op === "Const" ? Number(args[0].constant) : undefined;
}

/** An offset from nil is not: `unsafe.Add` makes any address that way. */
export function isNil(pointer: Value): boolean {
  return resolve(pointer).op === "Const";
}

export function isNeverNil(unit: Unit, pointer: Value): boolean {
  const root = unit.func.header.addsToPointers ? pointer : rootOf(pointer);
  const { op } = root;
  if (op === "Addr" || op === "SlotAddr" || op === "Alloc" || op === "ClosurePtr") return true;
  return promisedPointer(unit, root) !== undefined;
}

/**
 * Whether it is the address of a field or element, which the builder forms only after a check.
 * Slicing also adds to pointers, and to nil, but then under a mask.
 */
export function isInterior(unit: Unit, pointer: Value): boolean {
  if (unit.func.header.addsToPointers) return false;
  if (pointer.op === "OffPtr") return pointer.constant > 0n;
  if (pointer.op !== "AddPtr") return false;
  const bytes = pointer.args[1];
  return bytes.op !== "And" || !bytes.args.some((arg) => arg.op === "Slicemask");
}
