/**
 * Makes sure that a vector loop sees memory as the scalar one would.
 *
 * The vector loop does each access for a whole group of iterations before it does the next access.
 * So of two accesses, the later one of an earlier iteration now runs after the earlier one of a later
 * iteration in its group. That matters only if one is a store and these two touch the same bytes.
 */
import { sizeOf } from "../integers.js";
import type { Aliases } from "../memory/aliases.js";
import { areComparable } from "../memory/location.js";
import type { Value } from "../ssa.js";
import type { Prefix } from "./prefix.js";
import { Obstacle } from "./straight.js";

const MAX_OVERLAP_TESTS = 12;

export function elementSize(access: Value): number {
  return sizeOf(access.op === "Load" ? access.type : access.args[1].type);
}

/** `accesses` are in running order, and all step to the next element in `direction`. */
export function excludeOverlaps(
  prefix: Prefix,
  aliases: Aliases,
  accesses: readonly Value[],
  direction: number,
  laneCount: number,
): void {
  const { guard } = prefix;
  const startOf = ({ args }: Value): Value =>
    guard.convert("Bitcast", "i64", prefix.first(args[0]));
  let tests = 0;
  for (const [index, later] of accesses.entries()) {
    for (const earlier of accesses.slice(0, index)) {
      if (earlier.op === "Load" && later.op === "Load") continue;
      const [first, second] = [aliases.locationOf(earlier), aliases.locationOf(later)];
      const reach = laneCount * first.size;
      if (first.size === second.size && areComparable(first, second)) {
        const lead = (second.offset - first.offset) * direction;
        if (lead <= 0 || lead >= reach) continue;
        throw new Obstacle(`line ${earlier.pos.line} touches memory that a recent iteration did`);
      }
      // Apart from comparable addresses, what alias analysis says holds across iterations.
      if (!areComparable(first, second) && !aliases.mayOverlap(first, second)) continue;
      if (++tests > MAX_OVERLAP_TESTS) throw new Obstacle("too many of its slices might overlap");
      const [from, to] = (direction > 0 ? [earlier, later] : [later, earlier]).map(startOf);
      const lead = guard.binary("Sub", to, from);
      if (first.size === second.size) {
        const isFar = guard.compare(
          "LessU",
          guard.constant("i64", BigInt(reach - 2)),
          guard.advance(lead, -1n),
        );
        prefix.require(isFar);
        continue;
      }
      // Elements of different sizes drift, so neither start may be within the loop's whole span.
      const span = guard.scale(prefix.safeCount, BigInt(Math.max(first.size, second.size)));
      for (const distance of [lead, guard.unary("Neg", lead)]) {
        prefix.require(
          guard.compare("LeqU", guard.advance(span, direction > 0 ? 0n : 8n), distance),
        );
      }
    }
  }
}
