/**
 * Loops whose body is one path with exits. Here a value counts as *linear* only if its stride (see
 * counters.ts) is a constant, and as *uniform* if that is 0.
 */
import { phisOf } from "../cfg.js";
import { deriveStride, evenStepOf } from "../counters.js";
import { isPowerOfTwo } from "../integers.js";
import type { Loop, LoopNest } from "../loop-nest.js";
import type { Aliases } from "../memory/aliases.js";
import { classOf, type Op } from "../ops.js";
import type { Block, Value } from "../ssa.js";
import { inputFrom, isLeaf, isMovable, isOrdering } from "../values.js";

/** Why a loop is left as it is, in words for the user. Not an Error, whose stack is slow to record. */
export class Obstacle {
  constructor(readonly reason: string) {}
}

/** A branch out of the loop. */
export interface Exit {
  readonly block: Block;
  readonly condition: Value;
  readonly staysIf: boolean;
}

export type Step = Value | Exit;

export function isExit(step: Step): step is Exit {
  return "staysIf" in step;
}

/** The loop goes on only while `left op right`, where both are linear and not both uniform. */
export interface Limit {
  readonly op: Op;
  readonly left: Value;
  readonly right: Value;
}

// prettier-ignore
const negations: Partial<Record<Op, Op>> =
  { Less: "Leq", Leq: "Less", LessU: "LeqU", LeqU: "LessU", Eq: "Neq", Neq: "Eq" };

export class StraightLoop {
  readonly header: Block;
  /** The one block outside that leads to the header. */
  /** A prefix takes its place. */
  entrance: Block;
  readonly phis: readonly Value[];
  /** One iteration, without the phis. */
  readonly steps: Step[] = [];
  /** The exits and checks that can be decided for many iterations at once. */
  readonly limits = new Map<Step, Limit>();
  /** The loads that the first iteration is sure to make, once its limits and uniform tests pass. */
  readonly certainLoads = new Set<Value>();
  private readonly latch: Block;
  private readonly strides = new Map<Value, bigint>();

  static of(loop: Loop): StraightLoop | Obstacle {
    const blocks = new Set(loop.blocks);
    const branches = ({ kind, succs }: Block): boolean =>
      kind === "switch" || (kind === "if" && succs.every((next) => blocks.has(next)));
    if (loop.blocks.some(branches)) return new Obstacle("its body branches");
    if (loop.header.preds.length > 2) return new Obstacle("it is entered from several places");
    return new StraightLoop(loop, blocks);
  }

  private constructor(
    loop: Loop,
    private readonly blocks: ReadonlySet<Block>,
  ) {
    const { header } = loop;
    this.header = header;
    [this.latch] = loop.latches;
    this.entrance = header.preds[1 - header.preds.indexOf(this.latch)];
    this.phis = phisOf(header);
    for (const block of loop.blocks) {
      const { kind, succs, controls, values } = block;
      for (const value of values) if (value.op !== "Phi") this.steps.push(value);
      if (kind !== "if") continue;
      this.steps.push({ block, condition: controls[0], staysIf: blocks.has(succs[0]) });
    }
  }

  /** The operand that `phi` takes into the next iteration. */
  successorOf(phi: Value): Value {
    return inputFrom(phi, this.latch);
  }

  initialOf(phi: Value): Value {
    return inputFrom(phi, this.entrance);
  }

  defines(value: Value): boolean {
    return !isLeaf(value) && this.blocks.has(value.block);
  }

  /** Undefined unless the value is linear. */
  strideOf(value: Value): bigint | undefined {
    return this.defines(value) ? this.strides.get(value) : 0n;
  }

  isUniform(value: Value): boolean {
    return this.strideOf(value) === 0n;
  }

  /** Whether the step is an exit or a check whose outcome never changes. */
  isUniformTest(step: Step): boolean {
    if (isExit(step)) return this.isUniform(step.condition);
    return classOf(step.op) === "check" && step.args.every((arg) => this.isUniform(arg));
  }

  /** What is left of an iteration without its limits and uniform tests, and what only they need. */
  remainingSteps(): Step[] {
    const needed = new Set(this.phis.map((phi) => this.successorOf(phi)));
    const remaining = this.steps.toReversed().filter((step) => {
      if (this.limits.has(step) || this.isUniformTest(step)) return false;
      if (isExit(step)) return needed.add(step.condition);
      const opClass = classOf(step.op);
      if (opClass !== "effect" && opClass !== "check" && !needed.has(step)) return false;
      for (const arg of step.args) needed.add(arg);
      return true;
    });
    return remaining.reverse();
  }

  /** Finds the strides and limits. */
  analyze(loops: LoopNest, aliases: Aliases): void {
    const values = this.steps.filter((step): step is Value => !isExit(step));
    const writers = values.filter(({ op }) => classOf(op) === "effect");
    for (const phi of this.phis) {
      const stride = evenStepOf(loops, phi);
      if (stride !== undefined) this.strides.set(phi, stride);
    }
    // After a test that depends on data, it is not known that the first iteration gets any further.
    let isCertain = true;
    for (const step of this.steps) {
      if (isExit(step) || classOf(step.op) === "check") {
        const limit = this.isUniformTest(step) ? undefined : this.limitOf(step);
        if (limit) this.limits.set(step, limit);
        else if (!this.isUniformTest(step)) isCertain = false;
        continue;
      }
      if (isCertain && step.op === "Load") this.certainLoads.add(step);
      const isRepeatable =
        step.op === "Load"
          ? isCertain && !writers.some((each) => aliases.mayWrite(each, aliases.locationOf(step)))
          : isMovable(step);
      const stride = isRepeatable ? this.findStride(step) : undefined;
      if (stride !== undefined) this.strides.set(step, stride);
    }
  }

  private findStride(value: Value): bigint | undefined {
    const { op, args } = value;
    if (args.every((arg) => this.isUniform(arg))) return 0n;
    if (op === "SignExt" || op === "ZeroExt") {
      // These are linear only until their operand wraps, which is where a prefix ends.
      const stride = this.strideOf(args[0]);
      return args[0].type === "i32" && (stride === 1n || stride === -1n) ? stride : undefined;
    }
    const stride = deriveStride(value, (operand) => this.strideOf(operand));
    return typeof stride === "bigint" ? stride : undefined;
  }

  private limitOf(step: Step): Limit | undefined {
    const test = isExit(step) ? step.condition : step;
    const isNegated = isExit(step) && !step.staysIf;
    const plain =
      test.op === "IsInBounds" ? "LessU" : test.op === "IsSliceInBounds" ? "LeqU" : test.op;
    const op = isNegated ? negations[plain] : plain;
    if (op === undefined || (!isOrdering(op) && op !== "Neq")) return undefined;
    const [left, right] = isNegated ? test.args.toReversed() : test.args;
    const [leftStride, rightStride] = [this.strideOf(left), this.strideOf(right)];
    if (leftStride === undefined || rightStride === undefined) return undefined;
    const closing = leftStride - rightStride;
    if (leftStride !== 0n && rightStride !== 0n && (leftStride < 0n || rightStride > 0n)) {
      return undefined;
    }
    return isPowerOfTwo(closing < 0n ? -closing : closing) ? { op, left, right } : undefined;
  }
}
