/**
 * Never-negative fields. Every private field starts out presumed not negative, and small unless
 * static data says otherwise, which is true before any code runs. A write that cannot be proved to
 * keep it so weakens the presumption, and whatever relied on it is analysed again. What is left
 * holds by induction over the writes that a run makes.
 *
 * The builder marks only fields whose every write it sees; src/ssagen/private-fields.ts has the
 * argument. A read that races with a write still gets a value that some write gave.
 */
import { integerType } from "../integers.js";
import type { Func, PrivateField, Value } from "../ssa.js";
import { isBoundsCheck, isComparison } from "../values.js";
import type { Analysis } from "./analysis.js";
import { effort } from "./terms.js";

/** Above any length, and so far below the greatest int that sums of a few cannot overflow. */
const smallLimit = 1n << 56n;
const anyLimit = integerType("i64").max;

export class FieldJudge {
  /** Undefined for a field that may be negative. One that is absent is still presumed small. */
  private readonly limits = new Map<PrivateField, bigint | undefined>();

  limitOf(field: PrivateField): bigint | undefined {
    if (this.limits.has(field)) return this.limits.get(field);
    return field.greatestStatic > smallLimit ? anyLimit : smallLimit;
  }

  /**
   * Gives up early on a field that gets a parameter, a loaded value or a sum of them which nothing
   * tests. That only saves analysing functions twice.
   */
  dismissUntested(func: Func): void {
    const writes = func.blocks.flatMap(({ values }) =>
      values.filter(({ op }) => op === "FieldWrite"),
    );
    if (writes.length === 0) return;
    const tested = new Set<Value>();
    const read = new Set<Value>();
    for (const { values } of func.blocks) {
      for (const value of values) {
        if (value.op === "FieldRead") read.add(value.args[0]);
        if (!isComparison(value.op) && !isBoundsCheck(value) && value.op !== "AssumeLength")
          continue;
        for (const arg of value.args) {
          tested.add(arg);
          if (arg.op === "Add" || arg.op === "Sub") tested.add(arg.args[0]).add(arg.args[1]);
        }
      }
    }
    const isWild = (value: Value, depth: number): boolean => {
      if (tested.has(value) || depth > 2) return false;
      if (value.op === "Add" || value.op === "Sub")
        return value.args.some((arg) => isWild(arg, depth + 1));
      if (value.op === "Const") return depth === 0 && value.constant < 0n;
      const isSummed = depth > 0;
      return (value.op === "Param" || value.op === "Load") && (isSummed || !read.has(value));
    };
    for (const { args, aux } of writes) {
      if (aux?.kind === "field" && isWild(args[0], 0)) this.limits.set(aux, undefined);
    }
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
