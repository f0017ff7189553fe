/**
 * Translates a loop's scalar values to vectors, one lane for each of several iterations. A value
 * takes as many registers as its lanes need for that, so lanes of different widths can mix.
 *
 * An integer is computed only as wide as it must be. The low bytes of a sum, a product or a bitwise
 * op depend on the low bytes of its operands alone; right shifts and comparisons need them whole.
 */
import { isInteger, sizeOf, widthOf } from "../integers.js";
import type { Value } from "../ssa.js";
import { isComparison } from "../values.js";
import { isBitwise, type Extension, type Simd } from "./simd.js";
import { Obstacle } from "./straight.js";
import { absoluteOf, extremumOf, type Widths } from "./widths.js";

type Vectors = readonly Value[];

interface Lanes {
  readonly vectors: Vectors;
  /** Bytes in each lane. */
  readonly size: number;
}

// prettier-ignore
const FLOAT_OPERATIONS = [
  "AddF", "SubF", "MulF", "DivF", "SqrtF", "EqF", "NeqF", "LessF", "LeqF",
] as const;

export function unsupported({ op, pos }: Value): Obstacle {
  return new Obstacle(`the ${op} on line ${pos.line} has no vector form`);
}

export class LaneTranslator {
  /** Of each value, by the size of the lanes. A bool is a mask of all ones or all zeros. */
  private readonly known = new Map<Value, Map<number, Vectors>>();

  /** `ofLinear` gives the lanes of a linear value, and undefined for any other. */
  constructor(
    private readonly simd: Simd,
    private readonly widths: Widths,
    private readonly laneCount: number,
    private readonly ofLinear: (value: Value, size: number) => Vectors | undefined,
  ) {}

  /** Records the value's vectors as memory holds them, where a bool is a byte of 0 or 1. */
  define(value: Value, vectors: Vectors): void {
    const { simd } = this;
    const lanes = value.type === "bool" ? vectors.map((each) => simd.negate(each, 1)) : vectors;
    this.known.set(value, new Map([[sizeOf(value.type), lanes]]));
  }

  /** The inverse of `define`. */
  inMemoryForm(value: Value): Vectors {
    const vectors = this.of(value, sizeOf(value.type));
    return value.type === "bool" ? vectors.map((mask) => this.simd.negate(mask, 1)) : vectors;
  }

  vectorCount(size: number): number {
    return (this.laneCount * size) / this.simd.bytes;
  }

  /** The low `size` bytes of the value in each lane, or a bool's mask of that size. */
  of(value: Value, size: number): Vectors {
    let vectors = this.known.get(value)?.get(size);
    if (vectors) return vectors;
    vectors = this.ofLinear(value, size) ?? this.derive(value, size);
    this.remember(value, { vectors, size });
    return vectors;
  }

  private remember(value: Value, { vectors, size }: Lanes): void {
    this.known.set(value, (this.known.get(value) ?? new Map<number, Vectors>()).set(size, vectors));
  }

  private derive(value: Value, size: number): Vectors {
    const { simd } = this;
    const { op, type, args } = value;
    if (op === "ZeroExt" && args[0].type === "bool") {
      return this.of(args[0], size).map((mask) => simd.negate(mask, size));
    }
    const fit = isInteger(type) ? this.widths.fitOf(value) : undefined;
    if (fit && fit.size < size) {
      const narrow = { vectors: this.of(value, fit.size), size: fit.size };
      return this.resize(narrow, size, fit.isSigned ? "signed" : "unsigned");
    }
    const versions = [...(this.known.get(value) ?? [])];
    const usable = versions.find(([each]) => each > size || type === "bool");
    const lanes = usable ? { vectors: usable[1], size: usable[0] } : this.translate(value, size);
    this.remember(value, lanes);
    return this.resize(lanes, size, type === "bool" ? "mask" : "unsigned");
  }

  private resize(lanes: Lanes, target: number, kind: Extension): Vectors {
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

  /** Applies `make` to the operands' vectors, one of each at a time. */
  private zip(
    operands: readonly Value[],
    size: number,
    make: (...vectors: Value[]) => Value,
  ): Lanes {
    const all = operands.map((operand) => this.of(operand, size));
    return { vectors: all[0].map((_, at) => make(...all.map((vectors) => vectors[at]))), size };
  }

  /** The result has lanes of at least `size` bytes, unless it is a mask. */
  private translate(value: Value, size: number): Lanes {
    const { simd } = this;
    const { op, args, type } = value;
    if (isBitwise(op)) return this.zip(args, size, (x, y) => simd.bitwise(op, x, y));
    if (isComparison(op)) return this.comparison(value, size);
    switch (op) {
      case "Phi":
        throw new Obstacle(`${value.name ?? "a value"} depends on the iteration before`);
      case "CondSelect":
        return this.choice(value, size);
      case "SignExt":
      case "ZeroExt":
      case "Trunc":
        return this.zip(args, size, (x) => x);
      case "Bitcast":
        return this.zip(args, sizeOf(type), (x) => x);
      case "Add":
      case "Sub":
        return this.zip(args, size, (x, y) => simd.op(op, size, x, y));
      case "Neg":
        return this.zip(args, size, (x) => simd.negate(x, size));
      case "Com":
      case "Not":
        return this.zip(args, size, (x) => simd.not(x));
      case "Mul":
        if (type === "i8") throw unsupported(value);
        return this.zip(args, Math.max(size, 2), (x, y) => simd.multiply(x, y, Math.max(size, 2)));
      case "LshMasked":
      case "RshMasked":
      case "RshUMasked":
      case "RotateLeft":
        return this.shift(value, size);
      default:
        return this.floating(value);
    }
  }

  private comparison({ op, args }: Value, maskSize: number): Lanes {
    const { simd } = this;
    const isEquality = op === "Eq" || op === "Neq";
    const { size, isSigned } =
      args[0].type === "bool"
        ? { size: maskSize, isSigned: true }
        : this.widths.commonFit(args[0], args[1], isEquality || op === "Less" || op === "Leq");
    return this.zip(args, size, (x, y) => {
      if (op === "Less" || op === "LessU") return simd.greater(y, x, size, isSigned);
      const mask = isEquality ? simd.equal(x, y, size) : simd.greater(x, y, size, isSigned);
      return op === "Eq" ? mask : simd.not(mask);
    });
  }

  private choice(value: Value, wanted: number): Lanes {
    const { simd, widths } = this;
    const [, ...arms] = value.args;
    const extremum = extremumOf(value);
    if (extremum) {
      const { size, isSigned } = widths.commonFit(arms[0], arms[1], extremum.isSigned);
      const direct = simd.extremum(extremum.name, size, isSigned);
      if (direct && size >= wanted)
        return this.zip(arms, size, (x, y) => simd.op(direct, size, x, y));
    }
    const signed = absoluteOf(value);
    if (signed && widths.fitOf(signed).isSigned && widths.fitOf(signed).size === 2 && wanted <= 2) {
      return this.zip([signed], 2, (x) => simd.op("Max", 2, simd.negate(x, 2), x));
    }
    return this.zip(value.args, wanted, (mask, x, y) => simd.select(mask, x, y));
  }

  private shift(value: Value, wanted: number): Lanes {
    const { simd } = this;
    const {
      op,
      type,
      args: [operand, amount],
    } = value;
    const [count, width] = [Number(amount.constant), widthOf(type)];
    if (amount.op !== "Const" || count <= 0 || count >= width) throw unsupported(value);
    const isNatural = this.widths.rangeOf(operand).min >= 0n;
    let size = Math.max(wanted, op === "LshMasked" ? 0 : this.widths.fitOf(operand).size);
    if (op === "RotateLeft" || (op === "RshUMasked" && !isNatural)) size = sizeOf(type);
    return this.zip([operand], size, (x) => {
      if (op === "RotateLeft") {
        const wrapped = simd.shift("RshU", x, width - count, size);
        return simd.bitwise("Or", simd.shift("Lsh", x, count, size), wrapped);
      }
      if (op === "RshMasked" && !isNatural)
        return simd.shift("Rsh", x, Math.min(count, 8 * size - 1), size);
      if (count >= 8 * size) return simd.filled(8, 0n);
      return simd.shift(op === "LshMasked" ? "Lsh" : "RshU", x, count, size);
    });
  }

  private floating(value: Value): Lanes {
    const { simd } = this;
    const { op, args, type } = value;
    const size = sizeOf(args[0].type);
    const signBit = 1n << BigInt(8 * size - 1);
    const direct = FLOAT_OPERATIONS.find((operation) => operation === op);
    return this.zip(args, size, (...vectors) => {
      if (direct) return simd.op(direct, size, ...vectors);
      if (op === "NegF") return simd.bitwise("Xor", vectors[0], simd.filled(size, signBit));
      if (op === "AbsF") return simd.bitwise("And", vectors[0], simd.filled(size, signBit - 1n));
      const converts = op === "IntToFloat" || op === "FloatToInt";
      if (!converts || size !== 4 || sizeOf(type) !== 4) throw unsupported(value);
      return simd.op(op, 4, vectors[0]);
    });
  }
}
