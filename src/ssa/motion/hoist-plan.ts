/** Chooses the checks of a loop that guards in front of it can cover. */
import { stepOf } from "../counters.js";
import type { Block, Value } from "../ssa.js";
import type { Unit } from "../unit.js";
import { isBoundsCheck, isMovable } from "../values.js";
import type { LoopScan } from "./loop-scan.js";
import { findTrip, type Trip } from "./trip.js";

const mostChecksPerLoop = 32;

/** How a value of the loop depends on the iteration. */
type Shape = "invariant" | "linear";

/** The checks of one loop that guards can cover, in running order. */
export class Plan {
  readonly checks: Value[] = [];
  readonly trip: Trip | undefined;
  readonly shapes = new Map<Value, Shape>();

  constructor(
    private readonly unit: Unit,
    readonly scan: LoopScan,
  ) {
    this.trip = findTrip(unit.loops, scan);
    for (const block of scan.loop.blocks) {
      scan.enter(block);
      const isEligible = !block.isCold && (scan.alwaysRuns(block) || !this.dependsOnCounter(block));
      for (const value of block.values) {
        const shape = this.classify(value);
        if (shape) this.shapes.set(value, shape);
        else if (isEligible && this.canCover(value)) this.checks.push(value);
        else scan.pass(value);
      }
      if (block !== this.trip?.test) scan.leave(block);
    }
  }

  shapeOf(value: Value): Shape | undefined {
    return this.scan.contains(value.block) ? this.shapes.get(value) : "invariant";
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
    return this.shapeOf(args[0]) === "linear" ? args[0] : undefined;
  }

  private classify(value: Value): Shape | undefined {
    const { op, args } = value;
    if (op === "Phi") return this.isCounter(value) ? "linear" : undefined;
    const shapes = args.map((arg) => this.shapeOf(arg));
    if (shapes.every((shape) => shape === "invariant")) {
      const isStableLoad = op === "Load" && this.scan.isCertain && this.scan.isStable(value);
      return isStableLoad || isMovable(value) ? "invariant" : undefined;
    }
    if (value.type !== "i64") return undefined;
    if (op === "SignExt" || op === "ZeroExt") {
      // The test keeps a narrow counter from wrapping, under its own reading.
      const { trip } = this;
      const isTested = trip?.tested === args[0] && trip.unsigned === (op === "ZeroExt");
      return isTested && trip.counter === args[0] && this.followsTest(value.block)
        ? "linear"
        : undefined;
    }
    if (shapes.includes(undefined)) return undefined;
    if (op === "Add" || op === "Sub" || op === "Neg") return "linear";
    if (op === "LshMasked") return args[1].op === "Const" ? "linear" : undefined;
    return op === "Mul" && shapes.includes("invariant") ? "linear" : undefined;
  }

  private isCounter(phi: Value): boolean {
    const { trip } = this;
    if (!trip || phi.block !== this.scan.loop.header || phi.type !== "i64") return false;
    const step = trip.isEven ? stepOf(this.unit.loops, phi) : undefined;
    return phi === trip.counter || (step !== undefined && step.low === step.high);
  }

  private canCover(check: Value): boolean {
    if (this.checks.length === mostChecksPerLoop) return false;
    const shapes = check.args.map((arg) => this.shapeOf(arg));
    if (check.op === "NilCheck" || check.op === "Check") {
      return shapes[0] === "invariant" && this.scan.alwaysRuns(check.block);
    }
    if (!isBoundsCheck(check) || !shapes[1]) return false;
    if (shapes[0] === "invariant" && shapes[1] === "invariant") return true;
    if (!this.trip?.isEven && !this.followsTest(check.block)) return false;
    return (
      shapes[0] !== undefined || (shapes[1] === "invariant" && !!this.dividendOf(check.args[0]))
    );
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
      if (this.shapeOf(test) || test.args.some((arg) => this.shapeOf(arg) === "linear"))
        return true;
    }
    return false;
  }
}
