/**
 * Puts a faster loop in front of a straight one, to take over its first iterations.
 *
 * Guards work out how many iterations are sure to pass every limit and uniform test. The faster
 * loop runs at most those, without the tests, and hands its state to the header's phis. The
 * original loop stays as it was and does the rest, so it alone leaves, and alone fails such a check,
 * at the very iteration where it would have.
 *
 * The guards follow the first iteration in order, so a uniform load runs only once the tests above
 * it have passed. A count is the distance between the two sides of a comparison that holds at the
 * start. Both sides stay between their starting values for that long, so neither wraps.
 */
import { Emitter } from "../emitter.js";
import { integerType, trailingZeros } from "../integers.js";
import { fold } from "../rules/fold.js";
import type { Block, Value } from "../ssa.js";
import type { Unit } from "../unit.js";
import { isConstant } from "../values.js";
import { isExit, Obstacle, type Limit, type Step, type StraightLoop } from "./straight.js";

const ADDITIVE_OPS = new Set(["Add", "Sub", "AddPtr"]);

/** No pass simplifies after these, so this tidies up what a counter that starts at 0 leaves. */
export class FoldingEmitter extends Emitter {
  protected override append(value: Value): Value {
    const { op, type, args } = value;
    if (args.length === 0 || args.length > 2) return super.append(value);
    const [first, last] = [args[0], args[args.length - 1]];
    if (first.op === "Const" && last.op === "Const") {
      const result = fold(op, type, first.type, first.constant, last.constant);
      if (result !== undefined) return this.constant(type, result);
    }
    if (ADDITIVE_OPS.has(op) && isConstant(last, 0n)) return first;
    if (op === "Add" && first.op === "Const") return this.binary(op, last, first);
    return super.append(value);
  }

  /** `value` plus a constant, for an integer or a pointer. */
  advance(value: Value, distance: bigint): Value {
    if (value.type === "ptr") return this.offset(value, Number(distance));
    return distance === 0n ? value : this.binary("Add", value, distance);
  }

  scale(value: Value, factor: bigint): Value {
    if (factor === 0n) return this.constant(value.type, 0n);
    if (factor < 0n || (factor & (factor - 1n)) !== 0n) return this.binary("Mul", value, factor);
    return this.shift("LshMasked", value, trailingZeros(factor));
  }
}

function isShortOfEnd({ type, constant }: Value, margin: bigint): boolean {
  return constant >= 0n && constant + margin < integerType(type).max;
}

export class Prefix {
  /** Appends to the last guard. */
  readonly guard: FoldingEmitter;
  /** At least so many iterations pass the tests; unsigned. */
  private count: Value | undefined;
  private readonly start: Block;
  private readonly merge: Block;
  private readonly firsts = new Map<Value, Value>();

  /** Nothing leads to the new blocks until `attach`. `fewest` iterations make it worth entering. */
  constructor(
    private readonly unit: Unit,
    private readonly loop: StraightLoop,
    private readonly fewest: number,
  ) {
    const { pos } = loop.header;
    this.start = unit.func.newBlock(pos);
    this.merge = unit.func.newBlock(pos);
    this.guard = new FoldingEmitter(unit, this.start, pos);
    for (const phi of loop.phis) this.firsts.set(phi, loop.initialOf(phi));
    for (const step of loop.steps) this.guardStep(step);
  }

  get safeCount(): Value {
    if (!this.count) throw new Obstacle("the number of its iterations is not known in advance");
    return this.count;
  }

  /** What a linear value, or a phi, is in the first iteration. */
  first(value: Value): Value {
    return this.firsts.get(value) ?? value;
  }

  /** Skips the faster loop unless `condition` holds. */
  require(condition: Value): void {
    if (isConstant(condition, 1n)) return;
    if (isConstant(condition, 0n)) throw new Obstacle("it is too short");
    const next = this.unit.func.newBlock(this.guard.pos);
    this.guard.branch(condition, next, this.merge);
    this.guard.block = next;
  }

  newBlock(): FoldingEmitter {
    const { pos } = this.loop.header;
    return new FoldingEmitter(this.unit, this.unit.func.newBlock(pos), pos);
  }

  /** A linear phi after `iterations`, an i64. */
  after(to: FoldingEmitter, phi: Value, iterations: Value): Value {
    const distance = to.scale(iterations, this.loop.strideOf(phi) ?? 0n);
    if (phi.type === "ptr") return to.emit("AddPtr", "ptr", [this.first(phi), distance]);
    return to.binary("Add", this.first(phi), to.convert("Trunc", phi.type, distance));
  }

  /** Runs the guards into `body`, and `end` into the original loop with these values for its phis. */
  attach(body: Block, end: Block, finals: readonly Value[]): void {
    const { loop, merge, start } = this;
    const { header, entrance } = loop;
    this.guard.block.kind = end.kind = merge.kind = "plain";
    this.guard.block.addSuccessor(body);
    end.addSuccessor(merge);
    const edge = header.preds.indexOf(entrance);
    loop.phis.forEach((phi, index) => {
      const inputs = merge.preds.map((from) => (from === end ? finals[index] : phi.args[edge]));
      phi.args[edge] = this.unit.func.newValue(merge, "Phi", phi.type, inputs, phi.pos);
      merge.values.push(phi.args[edge]);
    });
    entrance.succs[entrance.succs.indexOf(header)] = start;
    start.preds.push(entrance);
    header.preds[edge] = merge;
    merge.succs.push(header);
    loop.entrance = merge;
  }

  private guardStep(step: Step): void {
    const { loop, guard } = this;
    const limit = loop.limits.get(step);
    if (limit) return this.guardLimit(limit);
    if (loop.isUniformTest(step)) return this.require(this.passingCondition(step));
    if (isExit(step) || loop.strideOf(step) === undefined) return;
    const args = step.args.map((arg) => this.first(arg));
    this.firsts.set(step, guard.copy(step, args));
    guard.pos = loop.header.pos;
    if ((step.op === "SignExt" || step.op === "ZeroExt") && !loop.isUniform(step)) {
      const isRising = loop.strideOf(step) === 1n;
      this.limitTo(this.roomToWrap(args[0], step.op === "SignExt", isRising));
    }
  }

  private passingCondition(step: Step): Value {
    const { guard } = this;
    if (isExit(step)) {
      const condition = this.first(step.condition);
      return step.staysIf ? condition : guard.unary("Not", condition);
    }
    const [subject, limit] = step.args.map((arg) => this.first(arg));
    if (step.op === "NilCheck") return guard.compare("Neq", subject, 0n);
    if (step.args.length === 1) return subject;
    return guard.compare(step.op === "IsInBounds" ? "LessU" : "LeqU", subject, limit);
  }

  private guardLimit({ op, left, right }: Limit): void {
    const { guard, loop } = this;
    const [low, high] = [left, right].map((side) => {
      const first = this.first(side);
      return first.type === "ptr" ? guard.convert("Bitcast", "i64", first) : first;
    });
    const closing = (loop.strideOf(left) ?? 0n) - (loop.strideOf(right) ?? 0n);
    const margin = BigInt(this.fewest) * closing - 1n;
    const isInclusive = BigInt(op === "Leq" || op === "LeqU");
    let distance: Value;
    if (op === "Neq") {
      distance = closing > 0n ? guard.binary("Sub", high, low) : guard.binary("Sub", low, high);
    } else if (closing > 0n && op !== "LeqU" && low.op === "Const" && isShortOfEnd(low, margin)) {
      // One comparison shows both that the loop starts and that it is long enough.
      this.require(guard.compare(op, guard.advance(low, margin), high));
      distance = guard.advance(high, isInclusive - low.constant);
      return this.lowerCount(guard.shift("RshUMasked", distance, trailingZeros(closing)));
    } else {
      this.require(guard.compare(op, low, high));
      const isSigned = op === "Less" || op === "Leq";
      if (closing > 0n) {
        distance = guard.advance(guard.binary("Sub", high, low), isInclusive);
      } else {
        const isRising = loop.isUniform(left);
        distance = this.roomToWrap(isRising ? high : low, isSigned, isRising);
      }
    }
    this.limitTo(guard.shift("RshUMasked", distance, trailingZeros(closing)));
  }

  /** How many values lie from this one to the end of its type, or 0 if they all do. */
  private roomToWrap(value: Value, isSigned: boolean, isRising: boolean): Value {
    const { guard } = this;
    const least = isSigned ? integerType(value.type).min : 0n;
    return isRising
      ? guard.binary("Sub", guard.constant(value.type, least), value)
      : guard.binary("Add", value, 1n - least);
  }

  private limitTo(iterations: Value): void {
    const { guard } = this;
    const limit = guard.convert("ZeroExt", "i64", iterations);
    if (limit === this.count) return;
    this.require(guard.compare("LeqU", guard.constant("i64", BigInt(this.fewest)), limit));
    this.lowerCount(limit);
  }

  private lowerCount(iterations: Value): void {
    const { guard, count } = this;
    const limit = guard.convert("ZeroExt", "i64", iterations);
    if (limit === count) return;
    const isFewer = count && guard.compare("LessU", limit, count);
    if (!count || !isFewer || isConstant(isFewer, 1n)) this.count = limit;
    else if (isFewer.op !== "Const")
      this.count = guard.emit("CondSelect", "i64", [isFewer, limit, count]);
  }
}
