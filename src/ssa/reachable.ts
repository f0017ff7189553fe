/**
 * Where to start in following which functions of a program can still run once calls have been
 * inlined, so that no time is spent on finishing those that the linker would drop.
 *
 * Sound because code gets the address of a function only from an Addr or from static data, and the
 * roots hold every address in data. The driver asks for this only where no other object can name a
 * function. The analyses of the whole package still see all of them, so the rest compile the same.
 */
import { PROGRAM_ENTRY } from "../known/functions.js";
import type { DataSymbol } from "./data.js";

export function programRoots(data: Iterable<DataSymbol>): string[] {
  const roots = [PROGRAM_ENTRY];
  for (const { items } of data) {
    for (const item of items) if (item.kind === "address") roots.push(item.symbol);
  }
  return roots;
}
