/**
 * Copy elision: a large value that is copied only to be read, as a range variable is, is read where
 * it came from.
 *
 * Sound because the copy is private memory with no other write, every read of it follows the
 * copying, and nothing in between may write the original. A call or a synchronization counts as
 * such a write unless it is known not to be. The original's address cannot be computed anew in
 * between either: there would then be a path to the read that misses the copying.
 */
import { Emitter } from "../emitter.js";
import { Aliases, writesMemory } from "../memory/aliases.js";
import { isUndisturbed } from "../memory/between.js";
import { extentOf, locate } from "../memory/location.js";
import { rootOf, sizeOfOwnObject } from "../memory/pointers.js";
import type { Value } from "../ssa.js";
import type { Unit } from "../unit.js";
import { discard, resolve } from "../values.js";

const mostReaders = 64;

interface Uses {
  writeCount: number;
  readonly readers: Set<Value>;
}

/** The positions of the addresses that an instruction reads from. */
function sourcesOf({ op }: Value): readonly number[] {
  return op === "Load" ? [0] : op === "Move" ? [1] : op === "MemEqual" ? [0, 1] : [];
}

function fillsObject(value: Value): boolean {
  return value.op === "Move" && extentOf(value) === sizeOfOwnObject(resolve(value.args[0]));
}

export function elideCopies(unit: Unit): boolean {
  const { blocks } = unit.func;
  const copies = blocks.flatMap(({ values }) => values.filter(fillsObject));
  if (copies.length === 0) return false;
  const usesByObject = new Map<Value, Uses>(
    copies.map(({ args }) => [rootOf(args[0]), { writeCount: 0, readers: new Set() }]),
  );
  const noteReads = (reader: Value): void => {
    for (const at of sourcesOf(reader))
      usesByObject.get(rootOf(reader.args[at]))?.readers.add(reader);
  };
  for (const { values } of blocks) {
    for (const value of values) {
      noteReads(value);
      if (value.op !== "Store" && value.op !== "Move" && value.op !== "Zero") continue;
      const uses = usesByObject.get(rootOf(value.args[0]));
      if (uses) uses.writeCount++;
    }
  }

  const aliases = new Aliases(unit);
  let hasChanged = false;
  for (const copy of copies) {
    const [object, original] = copy.args.map(resolve);
    const uses = usesByObject.get(object);
    if (uses?.writeCount !== 1 || uses.readers.size > mostReaders) continue;
    if (!aliases.isPrivate(object) || rootOf(original) === object) continue;
    const readers = [...uses.readers].filter(({ op }) => op !== "Copy");
    const source = locate(original, extentOf(copy));
    const disturbs = (value: Value): boolean =>
      writesMemory(value) && aliases.mayWrite(value, source);
    if (!isUndisturbed(copy, readers, disturbs)) continue;
    for (const reader of readers) {
      redirect(unit, reader, object, original);
      noteReads(reader);
    }
    discard(copy);
    hasChanged = true;
  }
  return hasChanged;
}

function redirect(unit: Unit, reader: Value, object: Value, original: Value): void {
  const { block } = reader;
  const rest = block.values.splice(block.values.indexOf(reader));
  const to = new Emitter(unit, block, reader.pos);
  const rebase = (address: Value): Value => {
    if (address === object) return original;
    const [base, ...others] = address.args;
    return to.copy(address, [rebase(resolve(base)), ...others]);
  };
  for (const at of sourcesOf(reader)) {
    if (rootOf(reader.args[at]) === object) reader.args[at] = rebase(resolve(reader.args[at]));
  }
  block.values = block.values.concat(rest);
}
