/**
 * Which writes need the collector's write barrier.
 *
 * The barrier reports the pointer that a write replaces (docs/runtime.md), so a write can do without
 * if there is none to report: in the frame, which has been scanned before the function runs on; in
 * an interface's type word, which points to nothing that is ever freed; and in a part of a new
 * object that nothing has written yet. The last is known only until the object's address is used for
 * anything but a write, and along a chain of blocks that each have one predecessor.
 */
import type { Block, Func, Value } from "../ssa.js";
import { locate, locationOf, type Location } from "./location.js";
import { rootOf } from "./pointers.js";

/** The `constant` of a Move, a Zero or a Store of an integer, when the memory may hold pointers. */
export const OVER_POINTERS = 1n;

export function mayOverwritePointer({ op, args, aux, constant }: Value): boolean {
  switch (op) {
    case "Move":
    case "Zero":
      return constant === OVER_POINTERS;
    case "Store":
      if (aux?.kind === "access" && aux.scalar === "interface.type") return false;
      return args[1].type === "ptr" || constant === OVER_POINTERS;
    case "AtomicStore":
    case "AtomicSwap":
    case "AtomicCompareAndSwap":
      return args[1].type === "ptr";
    default:
      return false;
  }
}

/** For each new object, the parts that have been written. */
type NewObjects = Map<Value, readonly Location[]>;

/** Bounds the time for a large literal, whose later writes then have barriers. */
const MOST_TRACKED_WRITES = 64;

/** By value id. `order` has each block after its dominator. */
export function findBarriers(func: Func, order: readonly Block[]): Uint8Array {
  const needsBarrier = new Uint8Array(func.valueCount);
  const atEnd = new Map<Block, NewObjects>();
  for (const block of order) {
    const inherited = block.preds.length === 1 ? atEnd.get(block.preds[0]) : undefined;
    const objects: NewObjects = new Map(inherited);
    for (const value of block.values) {
      const isUntouched = objects.size > 0 && noteUses(objects, value);
      if (value.op === "Alloc") objects.set(value, []);
      if (!isUntouched && mayOverwritePointer(value) && rootOf(value.args[0]).op !== "SlotAddr")
        needsBarrier[value.id] = 1;
    }
    if (objects.size > 0 && objects.size <= MOST_TRACKED_WRITES) atEnd.set(block, objects);
  }
  return needsBarrier;
}

/** Returns whether `value` is the first write of some part of a new object. */
function noteUses(objects: NewObjects, value: Value): boolean {
  const { op, args } = value;
  if (op === "OffPtr" || op === "AddPtr" || op === "NilCheck" || op === "Load") return false;
  const isWrite = op === "Store" || op === "Move" || op === "Zero";
  const root = isWrite ? locate(args[0], 0).root : undefined;
  const written = root && objects.get(root);
  for (let at = Number(isWrite); at < args.length; at++) {
    if (args[at].type === "ptr") objects.delete(rootOf(args[at]));
  }
  if (!root || !written) return false;
  const target = locationOf(value);
  const isExact = target.base === root && !target.index;
  if (!isExact || written.length === MOST_TRACKED_WRITES) objects.delete(root);
  else if (objects.has(root)) objects.set(root, [...written, target]);
  return written.every(
    ({ offset, size }) =>
      isExact && (offset + size <= target.offset || target.offset + target.size <= offset),
  );
}
