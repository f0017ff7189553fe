/** Chooses the checks of a loop that guards in front of it can cover. */
import { deriveStride, evenStepOf, type Stride } from "../counters.js";
import type { Block, Value } from "../ssa.js";
import type { Unit } from "../unit.js";
import { isBoundsCheck, isMovable } from "../values.js";
import type { LoopScan } from "./loop-scan.js";
import { findTrip, type Trip } from "./trip.js";

const mostChecksPerLoop = 32;

/** The checks of one loop that guards can cover, in running order. */
export class Plan {
  readonly checks: Value[] = [];
  readonly trip: Trip | undefined;
  private readonly strides = new Map<Value, Stride>();

  constructor(
    private readonly unit: Unit,
    readonly scan: LoopScan,
  ) {
    this.trip = findTrip(unit.loops, scan);
    for (const block of scan.loop.blocks) {
      scan.enter(block);
      const isEligible = !block.isCold && (scan.alwaysRuns(block) || !this.dependsOnCounter(block));
      for (const value of block.values) {
        const stride = this.findStride(value);
        if (stride !== undefined) this.strides.set(value, stride);
        else if (isEligible && this.canCover(value)) this.checks.push(value);
        else scan.pass(value);
      }
      if (block !== this.trip?.test) scan.leave(block);
    }
  }

  /** What one stride of the loop's counter adds to `value`; undefined if that varies. */
  strideOf(value: Value): Stride | undefined {
    return this.scan.contains(value.block) ? this.strides.get(value) : 0n;
  }

  isInvariant(value: Value): boolean {
    return this.strideOf(value) === 0n;
  }

  /** Whether it is linear, and does change. */
  advances(value: Value): boolean {
    return (this.strideOf(value) ?? 0n) !== 0n;
  }

  /** Whether the loop's test has passed in the iteration that gets to `block`. */
  followsTest(block: Block): boolean {
    const { trip } = this;
    if (!trip || trip.body.preds.length > 1) return false;
    return this.unit.dominators.dominates(trip.body, block);
  }

  /** The dividend of `i/c` or `i>>c`, which never falls while a linear `i` rises. */
  dividendOf(index: Value): Value | undefined {
    const { op, args } = index;
    const isQuotient = op === "Div" || op === "DivU" || op === "RshMasked" || op === "RshUMasked";
    if (!isQuotient || args[1].op !== "Const" || args[1].constant <= 0n) return undefined;
    return this.advances(args[0]) ? args[0] : undefined;
  }

  private findStride(value: Value): Stride | undefined {
    const { op, args } = value;
    const { trip, scan } = this;
    if (op !== "Phi" && args.every((arg) => this.isInvariant(arg))) {
      const isStableLoad = op === "Load" && scan.isCertain && scan.isStable(value);
      return isStableLoad || isMovable(value) ? 0n : undefined;
    }
    if (!trip || value.type !== "i64") return undefined;
    if (value === trip.counter) return trip.stride;
    if (op === "Phi") {
      const isInStep = trip.isEven && value.block === scan.loop.header;
      return isInStep ? evenStepOf(this.unit.loops, value) : undefined;
    }
    if (op === "SignExt" || op === "ZeroExt") {
      // The test keeps a narrow counter from wrapping, under its own reading.
      const isTested = trip.tested === args[0] && trip.unsigned === (op === "ZeroExt");
      const isKept = isTested && trip.counter === args[0] && this.followsTest(value.block);
      return isKept ? trip.stride : undefined;
    }
    return deriveStride(value, (operand) => this.strideOf(operand));
  }

  private canCover(check: Value): boolean {
    if (this.checks.length === mostChecksPerLoop) return false;
    if (check.op === "NilCheck" || check.op === "Check") {
      return this.isInvariant(check.args[0]) && this.scan.alwaysRuns(check.block);
    }
    if (!isBoundsCheck(check)) return false;
    const [index, limit] = check.args;
    if (this.isInvariant(index) && this.isInvariant(limit)) return true;
    if (!this.trip?.isEven && !this.followsTest(check.block)) return false;
    if (this.dividendOf(index)) return this.isInvariant(limit);
    return this.strideOf(index) !== undefined && this.strideOf(limit) !== undefined;
  }

  /** Under a test such as `i > 0` or `b != nil`, a check need not hold for the whole range. */
  private dependsOnCounter(block: Block): boolean {
    const { dominators } = this.unit;
    for (
      let above = dominators.parentOf(block);
      above && this.scan.contains(above);
      above = dominators.parentOf(above)
    ) {
      const test = above.kind === "if" && above !== this.trip?.test ? above.controls[0] : undefined;
      if (!test) continue;
      if (this.isInvariant(test) || test.args.some((arg) => this.advances(arg))) return true;
    }
    return false;
  }
}
