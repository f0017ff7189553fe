/** The tests in front of a loop that stand in for the checks inside it. */
import { moveEnding } from "../cfg.js";
import { startOf, type Stride } from "../counters.js";
import { Emitter } from "../emitter.js";
import type { Block, Value } from "../ssa.js";
import type { Unit } from "../unit.js";
import type { Plan } from "./hoist-plan.js";
import { preheaderOf } from "./preheaders.js";
import { lastIteration } from "./trip.js";

/** With fewer iterations and a smaller change in each, the total change is at most 2^62. */
const iterationLimit = 1n << 31n;
const changeLimit = 1n << 31n;

/** Emits a plan's guards, as a chain of blocks between the preheader and the loop. */
export class Guards extends Emitter {
  private readonly fallback: Block;
  private readonly firstValues = new Map<Value, Value>();
  private last: Value | undefined = undefined;

  constructor(
    unit: Unit,
    private readonly plan: Plan,
  ) {
    const { loop } = plan.scan;
    super(unit, preheaderOf(loop), loop.header.pos);
    this.fallback = unit.func.newBlock(this.pos);
    this.fallback.kind = "plain";
    this.fallback.isCold = true;
  }

  /** Returns the block for a failed guard, which so far is one more entrance to the loop. */
  emitAll(): Block {
    const { trip, checks, scan } = this.plan;
    for (const phi of scan.loop.header.values) {
      const start = phi.op === "Phi" && startOf(this.unit.loops, phi);
      if (start) this.firstValues.set(phi, start);
    }
    if (trip) this.last = lastIteration(this, trip, (condition) => this.require(condition));
    for (const check of checks) this.cover(check);
    this.fallback.addSuccessor(scan.loop.header);
    for (const [phi, start] of this.firstValues) if (phi.op === "Phi") phi.args.push(start);
    return this.fallback;
  }

  private require(condition: Value): void {
    const next = this.unit.func.newBlock(this.pos);
    moveEnding(this.block, next);
    this.branch(condition, next, this.fallback);
    this.block = next;
  }

  private cover(check: Value): void {
    const { op, args } = check;
    this.pos = check.pos;
    if (op === "Check") return this.require(this.firstOf(args[0]));
    if (op === "NilCheck") return this.require(this.compare("Neq", this.firstOf(args[0]), 0n));
    const within = op === "IsInBounds" ? "LessU" : "LeqU";
    const [index, limit] = args;
    const dividend = this.plan.dividendOf(index);
    if (this.plan.advances(limit)) {
      const limits = this.ends(limit, check.block);
      const indexes = this.ends(index, check.block);
      for (const end of [1, 0]) {
        this.require(this.compare("Leq", this.constant("i64", 0n), limits[end]));
        this.require(this.compare(within, indexes[end], limits[end]));
      }
      return;
    }
    for (const end of this.extremes(dividend ?? index, check.block)) {
      if (dividend) this.require(this.compare("Leq", this.constant("i64", 0n), end));
      const value = dividend ? this.binary(index.op, end, index.args[1]) : end;
      this.require(this.compare(within, value, this.firstOf(limit)));
    }
  }

  /** Values whose being in bounds implies that of all that `index` takes. */
  private extremes(index: Value, where: Block): Value[] {
    const change = this.plan.strideOf(index) ?? 0n;
    if (change === 0n) return [this.firstOf(index)];
    if (change !== 1n && change !== -1n) return this.ends(index, where).reverse();
    // Steps of one cannot wrap all the way round, so it is enough that the ends are in order.
    const first = this.firstOf(index);
    const last = this.binary(change > 0n ? "Add" : "Sub", first, this.iterationsAt(where));
    const [lower, upper] = change > 0n ? [first, last] : [last, first];
    this.require(this.compare("Leq", this.constant("i64", 0n), lower));
    this.require(this.compare("Leq", lower, upper));
    return [upper];
  }

  /** The first and last value, which differ by at most 2^62. */
  private ends(value: Value, where: Block): Value[] {
    const first = this.firstOf(value);
    const change = this.plan.strideOf(value) ?? 0n;
    if (change === 0n) return [first, first];
    const iterations = this.iterationsAt(where);
    const amount = this.amountOf(change);
    this.require(this.compare("LessU", iterations, iterationLimit));
    this.require(this.compare("LessU", this.binary("Add", amount, changeLimit), 2n * changeLimit));
    return [first, this.binary("Add", first, this.binary("Mul", iterations, amount))];
  }

  /** Code before the test runs once more, in the iteration that fails it. */
  private iterationsAt(block: Block): Value {
    const last = this.last ?? this.constant("i64", 0n);
    if (this.plan.followsTest(block)) return last;
    this.require(this.compare("LessU", last, iterationLimit));
    return this.binary("Add", last, 1n);
  }

  private firstOf(value: Value): Value {
    if (!this.plan.scan.contains(value.block)) return value;
    let first = this.firstValues.get(value);
    if (!first) {
      const operands = value.args.map((arg) => this.firstOf(arg));
      first = this.emit(value.op, value.type, operands, value.constant, value.aux);
      this.firstValues.set(value, first);
    }
    return first;
  }

  private amountOf(stride: Stride): Value {
    if (typeof stride === "bigint") return this.constant("i64", stride);
    if (!("operator" in stride)) return this.firstOf(stride);
    return this.binary(stride.operator, this.amountOf(stride.left), this.amountOf(stride.right));
  }
}
