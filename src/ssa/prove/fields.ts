/**
 * Never-negative fields. Every private field starts out presumed small and not negative, which its
 * zero value is. A write that cannot be proved to keep it so weakens the presumption, and whatever
 * relied on it is analysed again. What is left holds by induction over the writes that a run makes.
 *
 * The builder marks only fields whose every write it sees: not those whose address is taken, or
 * that a conversion between struct types or this package's `unsafe` can reach. It is assumed that
 * no other package writes them through `unsafe`, and that the program has no data race on them.
 */
import { integerType } from "../integers.js";
import type { Func, PrivateField } from "../ssa.js";
import type { Analysis } from "./analysis.js";
import { effort } from "./terms.js";

/** Above any length, and so far below the greatest int that sums of a few cannot overflow. */
const smallLimit = 1n << 56n;
const anyLimit = integerType("i64").max;

export class FieldJudge {
  /** Undefined for a field that may be negative. One that is absent is still presumed small. */
  private readonly limits = new Map<PrivateField, bigint | undefined>();

  limitOf(field: PrivateField): bigint | undefined {
    return this.limits.has(field) ? this.limits.get(field) : smallLimit;
  }

  judgeWrites(func: Func, analysis: Analysis): void {
    const { known } = analysis;
    for (const block of func.blocks) {
      for (const write of block.values) {
        if (write.op !== "FieldWrite" || write.aux?.kind !== "field") continue;
        const limit = this.limitOf(write.aux);
        const time = analysis.timeOf(write);
        if (limit === undefined || known.facts.isImpossible(time)) continue;
        if (!known.provesAtLeast(write.args[0], 0n, time, effort.high)) {
          this.limits.set(write.aux, undefined);
        } else if (!known.provesAtMost(write.args[0], false, limit, time)) {
          this.limits.set(write.aux, anyLimit);
        }
      }
    }
  }
}
