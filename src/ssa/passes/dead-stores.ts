/**
 * Dead-store elimination: drops a write to private memory that nothing reads, a write that a later
 * one in its block covers, and a write to a slot just before the function returns.
 *
 * Sound because a write is kept if anything in between may read it. Calls and checks read all
 * memory that is not private, since deferred functions and callers see it after a panic.
 */
import { Aliases } from "../memory/aliases.js";
import { covers, type Location } from "../memory/location.js";
import { rootOf } from "../memory/pointers.js";
import { classOf } from "../ops.js";
import type { Block, Func, Value } from "../ssa.js";
import type { Unit } from "../unit.js";
import { discard } from "../values.js";

const mostWritesRemembered = 32;

function isWrite({ op }: Value): boolean {
  return op === "Store" || op === "Zero" || op === "Move";
}

export function removeDeadStores(unit: Unit): boolean {
  const blocks = unit.func.blocks.filter((block) => block.values.some(isWrite));
  if (blocks.length === 0) return false;
  const aliases = new Aliases(unit);
  const isRead = findReadRoots(unit.func);
  const dead = blocks.flatMap((block) => findDeadWrites(block, aliases, isRead));
  dead.forEach(discard);
  return dead.length > 0;
}

function findReadRoots(func: Func): Uint8Array {
  const isRead = new Uint8Array(func.valueCount);
  for (const block of func.blocks) {
    for (const { op, args } of block.values) {
      if (op === "Load" || op === "MemEqual") isRead[rootOf(args[0]).id] = 1;
      if (op === "Move" || op === "MemEqual") isRead[rootOf(args[1]).id] = 1;
    }
  }
  return isRead;
}

function findDeadWrites(block: Block, aliases: Aliases, isRead: Uint8Array): Value[] {
  const dead: Value[] = [];
  let overwritten: Location[] = [];
  let isFrameDead = block.kind === "return";
  for (let index = block.values.length - 1; index >= 0; index--) {
    const value = block.values[index];
    const opClass = classOf(value.op);
    if (opClass === "pure" || opClass === "marker") continue;
    if (isWrite(value)) {
      const location = aliases.locationOf(value);
      const { root } = location;
      const isUnread =
        (isFrameDead && root.op === "SlotAddr") || (!isRead[root.id] && aliases.isPrivate(root));
      if (isUnread || isCovered(location, overwritten)) {
        dead.push(value);
        continue;
      }
      if (overwritten.push(location) > mostWritesRemembered) overwritten.shift();
      if (value.op !== "Move") continue;
    }
    isFrameDead = false;
    if (overwritten.length > 0) {
      overwritten = overwritten.filter((location) => !aliases.mayRead(value, location));
    }
  }
  return dead;
}

/** Whether the later writes, side by side, cover all of `location`. */
function isCovered(location: Location, later: readonly Location[]): boolean {
  const end = location.offset + location.size;
  for (let offset = location.offset; offset < end;) {
    const firstByte =
      offset === location.offset && location.size === 1
        ? location
        : { ...location, offset, size: 1 };
    const next = later.find((write) => covers(write, firstByte));
    if (!next) return false;
    offset = next.offset + next.size;
  }
  return true;
}
