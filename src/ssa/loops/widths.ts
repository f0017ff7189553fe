/**
 * How few bytes hold each integer of a loop. Go code widens bytes to `int` before it computes with
 * them; lanes as wide as that would leave little to gain from vectors.
 */
import { bitLength, integerType, larger, sizeOf, smaller } from "../integers.js";
import type { Value } from "../ssa.js";
import { isConstant } from "../values.js";
import type { Prefix } from "./prefix.js";
import type { StraightLoop } from "./straight.js";

/** Of a value read as signed. */
export interface Range {
  readonly min: bigint;
  readonly max: bigint;
}

/** The low `size` bytes, extended this way, give the whole value. */
export interface Fit {
  readonly size: number;
  readonly isSigned: boolean;
}

export interface Extremum {
  readonly name: "min" | "max";
  readonly isSigned: boolean;
}

/** A uniform operand beside a small one, such as a brightness, is likely to be below this. */
const SMALL = 4096n;

/** Recognizes `a < b ? a : b` of integers, and its likes. */
export function extremumOf({ op, args }: Value): Extremum | undefined {
  if (op !== "CondSelect") return undefined;
  const [test, chosen, otherwise] = args;
  const isSigned = test.op === "Less" || test.op === "Leq";
  if (!isSigned && test.op !== "LessU" && test.op !== "LeqU") return undefined;
  const [low, high] = test.args;
  if (low === chosen && high === otherwise) return { name: "min", isSigned };
  return high === chosen && low === otherwise ? { name: "max", isSigned } : undefined;
}

/** The `x` of `x < 0 ? -x : x`. */
export function absoluteOf({ op, args: [test, chosen, otherwise] }: Value): Value | undefined {
  if (op !== "CondSelect" || test.op !== "Less" || test.args[0] !== otherwise) return undefined;
  if (!isConstant(test.args[1], 0n)) return undefined;
  const isReversed =
    chosen.op === "Sub" &&
    otherwise.op === "Sub" &&
    chosen.args.every((arg, at) => arg === otherwise.args[1 - at]);
  return isReversed || (chosen.op === "Neg" && chosen.args[0] === otherwise)
    ? otherwise
    : undefined;
}

function spanning(...bounds: bigint[]): Range {
  return { min: bounds.reduce(smaller), max: bounds.reduce(larger) };
}

export class Widths {
  private readonly ranges = new Map<Value, Range>();

  /** No fit is below `narrowest` bytes. */
  constructor(
    private readonly loop: StraightLoop,
    private readonly prefix: Prefix,
    private readonly narrowest: number,
  ) {}

  fitOf(value: Value): Fit {
    return this.fit(this.rangeOf(value));
  }

  /** How to compare two values in the fewest bytes. `isSigned` says how the source does. */
  commonFit(left: Value, right: Value, isSigned: boolean): Fit {
    const [first, second] = this.rangesOf(left, right);
    const range = spanning(first.min, first.max, second.min, second.max);
    return isSigned || range.min >= 0n ? this.fit(range) : { size: sizeOf(left.type), isSigned };
  }

  rangeOf(value: Value): Range {
    let range = this.ranges.get(value);
    if (range) return range;
    const whole = integerType(value.type);
    range = this.derive(value);
    if (!range || range.min < whole.min || range.max > whole.max) range = whole;
    this.ranges.set(value, range);
    return range;
  }

  private fit({ min, max }: Range): Fit {
    for (let size = this.narrowest; ; size *= 2) {
      const limit = 1n << BigInt(8 * size - 1);
      if (min >= -limit && max < limit) return { size, isSigned: true };
      if (min >= 0n && max < 2n * limit) return { size, isSigned: false };
    }
  }

  private rangesOf(left: Value, right: Value): Range[] {
    this.assumeSmall(left, right);
    this.assumeSmall(right, left);
    return [this.rangeOf(left), this.rangeOf(right)];
  }

  /** Adds a guard that `value` is small, if that is likely and would help. */
  private assumeSmall(value: Value, beside: Value): void {
    const { loop, prefix } = this;
    if (value.op === "Const" || !loop.isUniform(value) || loop.isUniform(beside)) return;
    if (this.fitOf(value).size <= 2 || this.fitOf(beside).size > 2) return;
    const shifted = prefix.guard.advance(prefix.first(value), SMALL);
    prefix.require(prefix.guard.compare("LessU", shifted, 2n * SMALL));
    this.ranges.set(value, { min: -SMALL, max: SMALL - 1n });
  }

  private derive(value: Value): Range | undefined {
    const { op, args, constant } = value;
    if (op === "Const") return spanning(constant);
    if (op === "ZeroExt" && args[0].type === "bool") return spanning(0n, 1n);
    const isVarying = this.loop.strideOf(value) === undefined;
    if (op === "ZeroExt" || op === "SignExt" || (op === "Trunc" && isVarying)) {
      const range = this.rangeOf(args[0]);
      const wraps = op === "ZeroExt" && range.min < 0n;
      return wraps ? spanning(0n, integerType(args[0].type).unsignedMax) : range;
    }
    if (!isVarying) return undefined;
    if (op === "CondSelect") return this.deriveChoice(value);
    if (op === "Neg") return spanning(-this.rangeOf(args[0]).min, -this.rangeOf(args[0]).max);
    if (op.endsWith("Masked")) return args[1].op === "Const" ? this.deriveShift(value) : undefined;
    return /^(Add|Sub|Mul|And|Or|Xor)$/.test(op) ? this.deriveBinary(value) : undefined;
  }

  private deriveBinary({ op, args }: Value): Range | undefined {
    const [x, y] = this.rangesOf(args[0], args[1]);
    if (op === "Add") return spanning(x.min + y.min, x.max + y.max);
    if (op === "Sub") return spanning(x.min - y.max, x.max - y.min);
    if (op === "Mul") return spanning(x.min * y.min, x.min * y.max, x.max * y.min, x.max * y.max);
    const limits = [x, y].filter(({ min }) => min >= 0n).map(({ max }) => max);
    if (op === "And") return limits.length > 0 ? spanning(0n, limits.reduce(smaller)) : undefined;
    if (limits.length < 2) return undefined;
    return spanning(0n, (1n << BigInt(bitLength(x.max | y.max))) - 1n);
  }

  private deriveShift({ op, args, type }: Value): Range | undefined {
    const { min, max } = this.rangeOf(args[0]);
    const count = args[1].constant;
    if (count < 0n || count >= integerType(type).width) return undefined;
    if (op === "LshMasked") return spanning(min << count, max << count);
    if (op === "RshMasked" || min >= 0n) return spanning(min >> count, max >> count);
    return spanning(0n, integerType(type).unsignedMax >> count);
  }

  private deriveChoice(value: Value): Range {
    const [x, y] = this.rangesOf(value.args[1], value.args[2]);
    const extremum = extremumOf(value);
    if (extremum && (extremum.isSigned || (x.min >= 0n && y.min >= 0n))) {
      const choose = extremum.name === "min" ? smaller : larger;
      return spanning(choose(x.min, y.min), choose(x.max, y.max));
    }
    if (absoluteOf(value)) return spanning(0n, larger(-y.min, y.max));
    return spanning(x.min, x.max, y.min, y.max);
  }
}
