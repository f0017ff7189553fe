/**
 * How the values of a loop change from one iteration to the next. Every pass that asks that asks
 * here: a counter is a phi of the header, and a value is *linear* when each iteration adds the same
 * stride to it, in wrapping arithmetic.
 *
 * Whether it wraps is another question, which has three askers. Prove shows that it cannot
 * (prove/guesses.ts); motion/trip.ts finds at run time how many iterations there can be at most,
 * and loops/prefix.ts how many there are at least.
 */
import { countMask, larger, smaller, toSigned } from "./integers.js";
import type { LoopNest } from "./loop-nest.js";
import type { Value } from "./ssa.js";
import { hasConstantOperand, otherOperand } from "./values.js";

const mostValuesTraced = 48;

/** The least and the most that one iteration adds. Both are signed values of the counter's type. */
export interface Step {
  readonly low: bigint;
  readonly high: bigint;
}

/** A constant, or a formula over values that the loop does not change. 0 means just such a value. */
export type Stride = bigint | Value | StrideFormula;

export interface StrideFormula {
  readonly operator: "Add" | "Sub" | "Mul";
  readonly left: Stride;
  readonly right: Stride;
}

function inputsOf(loops: LoopNest, phi: Value, fromInside: boolean): Value[] {
  const loop = loops.loopOf(phi.block);
  const { preds } = phi.block;
  return phi.args.filter((_, edge) => (!!loop && loops.contains(loop, preds[edge])) === fromInside);
}

/** Undefined if the loop's entrances disagree. */
export function startOf(loops: LoopNest, phi: Value): Value | undefined {
  const starts = inputsOf(loops, phi, false);
  return starts.every((each) => each === starts[0]) ? starts[0] : undefined;
}

export function nextValuesOf(loops: LoopNest, phi: Value): Value[] {
  return inputsOf(loops, phi, true);
}

/** Undefined unless every path around the loop adds a constant, modulo the width. */
export function stepOf(loops: LoopNest, phi: Value): Step | undefined {
  const pending = nextValuesOf(loops, phi).map((value) => ({ value, added: 0n }));
  let step: Step | undefined;
  let budget = mostValuesTraced;
  for (let path = pending.pop(); path; path = pending.pop()) {
    let { value, added } = path;
    for (; value.op === "OffPtr" || hasConstantOperand(value, "Add"); value = value.args[0]) {
      added += value.op === "OffPtr" ? value.constant : value.args[1].constant;
    }
    if (value === phi) {
      // The sum wraps as the counter does: adding 255 to a byte makes it fall.
      added = toSigned(phi.type, added);
      step = { low: smaller(step?.low ?? added, added), high: larger(step?.high ?? added, added) };
      continue;
    }
    const isJunction = value.op === "Phi" && value.block !== phi.block;
    if (!isJunction || loops.loopOf(value.block) !== loops.loopOf(phi.block)) return undefined;
    if ((budget -= value.args.length) < 0) return undefined;
    for (const arg of value.args) pending.push({ value: arg, added });
  }
  return step;
}

/** The step of a counter to which every iteration adds the same constant. */
export function evenStepOf(loops: LoopNest, phi: Value): bigint | undefined {
  const step = stepOf(loops, phi);
  return step && step.low === step.high ? step.low : undefined;
}

/** The step of a counter to which every iteration adds the same value from outside the loop. */
export function invariantStepOf(loops: LoopNest, phi: Value): Value | undefined {
  const loop = loops.loopOf(phi.block);
  const [next, ...others] = nextValuesOf(loops, phi);
  if (!loop || next.op !== "Add" || others.some((other) => other !== next)) return undefined;
  const step = otherOperand(next, phi);
  return step && !loops.contains(loop, step.block) ? step : undefined;
}

/**
 * The stride of an instruction that is linear because its operands are, not all of them with stride
 * 0. Extensions are left to the caller: they are linear only as long as their operand does not wrap.
 */
export function deriveStride(
  { op, type, args }: Value,
  strideOf: (operand: Value) => Stride | undefined,
): Stride | undefined {
  const first = strideOf(args[0]);
  const second = args.length > 1 ? strideOf(args[1]) : 0n;
  if (first === undefined || second === undefined) return undefined;
  const combine = (operator: StrideFormula["operator"], left: Stride, right: Stride): Stride => {
    if (typeof left !== "bigint" || typeof right !== "bigint") return { operator, left, right };
    if (operator === "Mul") return toSigned(type, left * right);
    return toSigned(type, operator === "Add" ? left + right : left - right);
  };
  const scaled = (stride: Stride, factor: Value): Stride =>
    combine("Mul", stride, factor.op === "Const" ? factor.constant : factor);
  switch (op) {
    case "Add":
    case "AddPtr":
    case "OffPtr":
    case "Trunc":
      return combine("Add", first, second);
    case "Sub":
      return combine("Sub", first, second);
    case "Neg":
      return combine("Sub", 0n, first);
    case "Mul":
      if (second === 0n) return scaled(first, args[1]);
      return first === 0n ? scaled(second, args[0]) : undefined;
    case "LshMasked":
      if (args[1].op !== "Const") return undefined;
      return combine("Mul", first, 1n << (args[1].constant & countMask(type)));
    default:
      return undefined;
  }
}
