/**
 * Sums up what a function writes, so that its callers can keep other memory in registers. Writes
 * to its own slots and allocations do not count, nor do those in blocks that never return.
 */
import type { Value } from "../ssa.js";
import type { Effects, MemoryClass } from "../../known/summary.js";
import type { Unit } from "../unit.js";
import { symbolOf } from "../values.js";
import { writesMemory } from "./aliases.js";
import { isFresh, isNeverNil, isNil, rootOf } from "./pointers.js";

const mostClasses = 12;

export function summarizeEffects(unit: Unit): Effects {
  const { blocks, header } = unit.func;
  const returnsValid =
    header.results[0] === "ptr" &&
    blocks.every((block) => block.kind !== "return" || isNeverNil(unit, block.controls[0]));
  return { writes: findWrites(unit), pointer: returnsValid ? "valid" : undefined };
}

function findWrites(unit: Unit): MemoryClass[] | undefined {
  const writes: MemoryClass[] = [];
  for (const block of unit.func.blocks) {
    if (block.kind === "exit") continue;
    for (const value of block.values) {
      if (!writesMemory(value)) continue;
      const classes = classesWrittenBy(unit, value);
      if (!classes) return undefined;
      for (const each of classes) {
        if (!writes.some((other) => other[0] === each[0] && other[1] === each[1]))
          writes.push(each);
      }
      if (writes.length > mostClasses) return undefined;
    }
  }
  return writes;
}

function classesWrittenBy(unit: Unit, writer: Value): readonly MemoryClass[] | undefined {
  const isOwn = (address: Value): boolean => {
    const root = rootOf(address);
    return root.op === "SlotAddr" || isNil(address) || isFresh(unit, root);
  };
  const { op, args, aux } = writer;
  const { trustsTypes, symbol } = unit.func.header;
  // What a call to itself writes is found in the rest of this body.
  if (op === "KeepAlive" || (op === "Call" && symbolOf(args[0]) === symbol)) return [];
  if (op === "Store" || op === "Move" || op === "Zero") {
    if (isOwn(args[0])) return [];
    return aux?.kind === "access" && trustsTypes ? [[aux.scalar, aux.container]] : undefined;
  }
  const effects = op === "Call" ? unit.calleeSummary(writer) : undefined;
  if (!effects?.writes || (effects.writes.length > 0 && !trustsTypes)) return undefined;
  const staysInside = effects.writesThrough?.every((number) => isOwn(args[number + 1])) ?? true;
  return staysInside ? effects.writes : undefined;
}
