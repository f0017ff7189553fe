/**
 * Translates a loop's scalar values to vectors, one lane for each of several iterations. A value
 * takes as many registers as its type needs for that, so types of different widths can mix.
 */
import { isFloat, sizeOf, widthOf } from "../integers.js";
import type { Value } from "../ssa.js";
import { endingOf, type Simd } from "./simd.js";
import { Obstacle } from "./straight.js";

export interface Lanes {
  readonly vectors: readonly Value[];
  /** Bytes in each lane. A bool is a mask of all ones or all zeros, in lanes of any size. */
  readonly size: number;
}

// prettier-ignore
const directMnemonics: Partial<Record<Value["op"], string>> = {
  Add: "padd", Sub: "psub", AddF: "add", SubF: "sub", MulF: "mul", DivF: "div", SqrtF: "sqrt",
  EqF: "cmpeq", NeqF: "cmpneq", LessF: "cmplt", LeqF: "cmple",
};

export const logicMnemonics: Partial<Record<Value["op"], string>> = {
  And: "pand",
  Or: "por",
  Xor: "pxor",
};

// prettier-ignore
const shiftNames: Partial<Record<Value["op"], string>> =
  { LshMasked: "sll", RshUMasked: "srl", RshMasked: "sra" };

export interface Extremum {
  readonly name: "min" | "max";
  readonly isSigned: boolean;
}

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

export class LaneTranslator {
  private readonly known = new Map<Value, Lanes>();

  /** `ofLinear` gives the lanes of a linear value, 64 bits wide for a bool, or else undefined. */
  constructor(
    private readonly simd: Simd,
    private readonly laneCount: number,
    private readonly ofLinear: (value: Value) => readonly Value[] | undefined,
  ) {}

  /** Records the value's vectors as memory holds them, where a bool is a byte of 0 or 1. */
  define(value: Value, vectors: readonly Value[]): void {
    const { simd } = this;
    const lanes = value.type === "bool" ? vectors.map((each) => simd.negate(each, 1)) : vectors;
    this.known.set(value, { vectors: lanes, size: sizeOf(value.type) });
  }

  /** The inverse of `define`. */
  inMemoryForm(value: Value): readonly Value[] {
    if (value.type !== "bool") return this.of(value).vectors;
    return this.mask(value, 1).map((mask) => this.simd.negate(mask, 1));
  }

  of(value: Value): Lanes {
    let lanes = this.known.get(value);
    if (lanes) return lanes;
    const linear = this.ofLinear(value);
    const size = value.type === "bool" ? 8 : sizeOf(value.type);
    lanes = linear ? { vectors: linear, size } : this.translate(value);
    this.known.set(value, lanes);
    return lanes;
  }

  mask(bool: Value, size: number): readonly Value[] {
    return this.resize(this.of(bool), size, "mask");
  }

  vectorCount(size: number): number {
    return (this.laneCount * size) / this.simd.bytes;
  }

  private resize(
    lanes: Lanes,
    target: number,
    kind: "signed" | "unsigned" | "mask",
  ): readonly Value[] {
    const { simd } = this;
    let { vectors, size } = lanes;
    for (; size < target; size *= 2) {
      const narrow = size;
      vectors = vectors.flatMap((vector) => simd.widen(vector, narrow, kind));
    }
    for (; size > target; size /= 2) {
      const [wide, pairs] = [size, vectors];
      vectors = pairs.flatMap((vector, at) =>
        at % 2 === 0 ? [simd.narrow(vector, pairs[at + 1], wide, kind === "mask")] : [],
      );
    }
    return vectors;
  }

  private translate(value: Value): Lanes {
    const { simd } = this;
    const { op, args, type } = value;
    const size = sizeOf(type);
    if (op === "Phi")
      throw new Obstacle(`${value.name ?? "a value"} depends on the iteration before`);
    if (op === "CondSelect" && type === "bool") throw unsupported(value);
    if (op === "CondSelect") return { vectors: this.conditional(value), size };
    const source = this.of(args[0]);
    if (op === "ZeroExt" && args[0].type === "bool") {
      return { vectors: this.mask(args[0], size).map((mask) => simd.negate(mask, size)), size };
    }
    if (op === "SignExt" || op === "ZeroExt" || op === "Trunc" || op === "Bitcast") {
      return { vectors: this.resize(source, size, op === "SignExt" ? "signed" : "unsigned"), size };
    }
    const isShift = op in shiftNames || op === "RotateLeft";
    const others = args.length < 2 || isShift ? source.vectors : this.mask(args[1], source.size);
    const vectors = source.vectors.map((vector, at) =>
      this.apply(value, vector, others[at], source.size),
    );
    return { vectors, size: source.size };
  }

  private conditional(value: Value): Value[] {
    const { simd } = this;
    const size = sizeOf(value.type);
    const [chosen, otherwise] = value.args.slice(1).map((arg) => this.mask(arg, size));
    const extremum = extremumOf(value);
    const direct = extremum && simd.extremum(extremum.name, size, extremum.isSigned);
    if (direct) return chosen.map((vector, at) => simd.op(direct, vector, otherwise[at]));
    return this.mask(value.args[0], size).map((mask, at) =>
      simd.select(mask, chosen[at], otherwise[at]),
    );
  }

  /** The op of `value` on one vector of each operand, whose lanes have `size` bytes. */
  private apply(value: Value, left: Value, right: Value, size: number): Value {
    const { simd } = this;
    const { op, args, type } = value;
    const direct = directMnemonics[op];
    if (direct)
      return simd.op(direct + endingOf(args[0].type), ...[left, right].slice(0, args.length));
    const logic = logicMnemonics[op];
    if (logic) return simd.op(logic, left, right);
    const signBit = 1n << BigInt(8 * size - 1);
    const isSigned = op === "Less" || op === "Leq";
    switch (op) {
      case "Neg":
        return simd.negate(left, size);
      case "Com":
      case "Not":
        return simd.not(left);
      case "Mul":
        return simd.multiply(left, right, size);
      case "NegF":
        return simd.op("pxor", left, simd.filled(size, signBit));
      case "AbsF":
        return simd.op("pand", left, simd.filled(size, signBit - 1n));
      case "Eq":
        return simd.equal(left, right, size);
      case "Neq":
        return simd.not(simd.equal(left, right, size));
      case "Less":
      case "LessU":
        return simd.greater(right, left, size, isSigned);
      case "Leq":
      case "LeqU":
        return simd.not(simd.greater(left, right, size, isSigned));
      case "IntToFloat":
      case "FloatToInt":
        if (size !== 4 || sizeOf(type) !== 4) break;
        return simd.op(isFloat(type) ? "cvtdq2ps" : "cvttps2dq", left);
      default:
        if (args.at(1)?.op !== "Const") break;
        return this.shift(value, left, Number(args[1].constant));
    }
    throw unsupported(value);
  }

  private shift(value: Value, vector: Value, count: number): Value {
    const { simd } = this;
    const [size, width] = [sizeOf(value.type), widthOf(value.type)];
    const name = shiftNames[value.op];
    if (count <= 0 || count >= width) throw unsupported(value);
    if (name) return simd.shift(name, vector, count, size);
    if (value.op !== "RotateLeft") throw unsupported(value);
    const wrapped = simd.shift("srl", vector, width - count, size);
    return simd.op("por", simd.shift("sll", vector, count, size), wrapped);
  }
}

export function unsupported({ op, pos }: Value): Obstacle {
  return new Obstacle(`the ${op} on line ${pos.line} has no vector form`);
}
