/**
 * Looks a key up once for two uses, as in `if m[k] > 0 { return m[k] }`.
 *
 * Sound because a lookup gives the element's address, which holds until a key is added or deleted.
 * Only a call can do that, and each one that may is known to write the map's length. The element
 * itself is still loaded anew. A string key's bytes must be unchanged too, since `m[string(b)]`
 * shares those of `b`.
 */
import { knownFunction } from "../../known/functions.js";
import { Aliases, writesMemory } from "../memory/aliases.js";
import { isUndisturbed } from "../memory/between.js";
import { locate } from "../memory/location.js";
import type { Access, Value } from "../ssa.js";
import type { Unit } from "../unit.js";
import { discard, replace, resolve, symbolOf } from "../values.js";

const lengthAccess: Access = {
  kind: "access",
  scalar: "map.len",
  container: "",
  isConstant: false,
};
const textAccess: Access = { ...lengthAccess, scalar: "uint8" };
const mostEarlierTried = 4;

/** The result of a lookup whose key is in its operands. */
function isLookup({ op, args }: Value): boolean {
  if (op !== "Select" || args[0].op !== "Call") return false;
  return knownFunction(symbolOf(args[0].args[0]) ?? "")?.looksUp !== undefined;
}

export function shareLookups(unit: Unit): boolean {
  const lookups = unit.func.blocks.flatMap(({ values }) => values.filter(isLookup));
  if (lookups.length < 2) return false;
  const aliases = new Aliases(unit);
  const earlierByOperands = new Map<string, Value[]>();
  let hasChanged = false;
  for (const lookup of lookups) {
    const [call] = lookup.args;
    const operands = call.args.map((arg) => resolve(arg).id).join();
    const candidates = earlierByOperands.get(operands) ?? [];
    const disturbs = disturbanceOf(aliases, call);
    const earlier = candidates.find((other) => isUndisturbed(other, [call], disturbs));
    if (earlier) {
      replace(lookup, earlier);
      discard(call);
      hasChanged = true;
    } else {
      earlierByOperands.set(operands, [lookup, ...candidates].slice(0, mostEarlierTried));
    }
  }
  return hasChanged;
}

function disturbanceOf(aliases: Aliases, call: Value): (value: Value) => boolean {
  const [callee, , map, key] = call.args;
  const length = locate(map, 8, lengthAccess);
  const hasText = knownFunction(symbolOf(callee) ?? "")?.looksUp === "string";
  const text = hasText ? locate(key, Infinity, textAccess) : undefined;
  return (value) => {
    if (!writesMemory(value)) return false;
    if (text && aliases.mayWrite(value, text)) return true;
    const isPlain = value.op === "Store" || value.op === "Move" || value.op === "Zero";
    return !isPlain && aliases.mayWrite(value, length);
  };
}
