/** Operations on one SSE2 or AVX2 register, with detours where the target lacks an instruction. */
import type { Emitter } from "../emitter.js";
import { isFloat, sizeOf } from "../integers.js";
import type { Value, ValueType } from "../ssa.js";
import { Obstacle } from "./straight.js";

const LANE_LETTERS: Readonly<Record<number, string>> = { 1: "b", 2: "w", 4: "d", 8: "q", 16: "dq" };

/** How the upper half of a widened lane is filled. A mask's is a copy of the lower half. */
export type Extension = "signed" | "unsigned" | "mask";

/** The ending of an instruction on integer lanes of `size` bytes. */
export function integerEnding(size: number): string {
  return LANE_LETTERS[size];
}

export class Simd {
  readonly type: ValueType;
  readonly bytes: number;
  /** Instructions emitted for the loop's body. */
  cost = 0;
  private readonly constants = new Map<bigint, Value>();

  /** What never changes goes to `before`, outside the loop. `level` is that of GOAMD64. */
  constructor(
    public to: Emitter,
    private readonly before: Emitter,
    private readonly level: number,
  ) {
    [this.type, this.bytes] = level >= 3 ? ["v256", 32] : ["v128", 16];
  }

  /** A number among the operands is an immediate. */
  op(mnemonic: string, ...operands: (Value | number)[]): Value {
    this.cost++;
    return this.typed(this.to, this.type, mnemonic, ...operands);
  }

  typed(to: Emitter, type: ValueType, mnemonic: string, ...operands: (Value | number)[]): Value {
    const args = operands.map((operand) =>
      typeof operand === "number" ? to.constant("i64", BigInt(operand)) : operand,
    );
    return to.emit("Vector", type, args, 0n, { kind: "vector", mnemonic });
  }

  constant(size: number, laneAt: (index: number) => bigint): Value {
    let bits = 0n;
    for (let index = this.bytes / size - 1; index >= 0; index--) {
      bits = (bits << BigInt(8 * size)) | BigInt.asUintN(8 * size, laneAt(index));
    }
    let vector = this.constants.get(bits);
    if (!vector) {
      this.constants.set(bits, (vector = this.typed(this.before, this.type, "constant")));
      vector.constant = bits;
    }
    return vector;
  }

  filled(size: number, lane: bigint): Value {
    return this.constant(size, () => lane);
  }

  /** A uniform scalar in every lane. */
  splat(scalar: Value): Value {
    const size = sizeOf(scalar.type);
    if (scalar.op === "Const") return this.filled(size, scalar.constant);
    let vector = this.inLowLane(scalar);
    const step = (mnemonic: string, ...operands: (Value | number)[]): Value =>
      (vector = this.typed(this.before, this.type, mnemonic, vector, ...operands));
    if (this.level >= 3) return step(`pbroadcast${LANE_LETTERS[size]}`);
    if (size === 1) step("punpcklbw", vector);
    if (size <= 2) step("punpcklwd", vector);
    return step("pshufd", size === 8 ? 0x44 : 0);
  }

  inLowLane(scalar: Value): Value {
    return this.typed(this.before, "v128", isFloat(scalar.type) ? "same" : "movq", scalar);
  }

  not(vector: Value): Value {
    return this.op("pxor", vector, this.filled(8, -1n));
  }

  negate(vector: Value, size: number): Value {
    return this.op(`psub${LANE_LETTERS[size]}`, this.filled(8, 0n), vector);
  }

  select(mask: Value, ifTrue: Value, ifFalse: Value): Value {
    const difference = this.op("pand", this.op("pxor", ifTrue, ifFalse), mask);
    return this.op("pxor", difference, ifFalse);
  }

  equal(left: Value, right: Value, size: number): Value {
    if (size < 8 || this.level >= 2) return this.op(`pcmpeq${LANE_LETTERS[size]}`, left, right);
    const halves = this.op("pcmpeqd", left, right);
    return this.op("pand", this.op("pshufd", halves, 0xb1), halves);
  }

  greater(left: Value, right: Value, size: number, isSigned: boolean): Value {
    if (!isSigned) {
      const bias = this.filled(size, 1n << BigInt(8 * size - 1));
      return this.greater(this.op("pxor", left, bias), this.op("pxor", right, bias), size, true);
    }
    if (size < 8 || this.level >= 2) return this.op(`pcmpgt${LANE_LETTERS[size]}`, left, right);
    // Where the upper halves are equal, the borrow from the lower ones decides.
    const borrow = this.op("pand", this.op("pcmpeqd", left, right), this.op("psubq", right, left));
    return this.op("pshufd", this.op("por", this.op("pcmpgtd", left, right), borrow), 0xf5);
  }

  /** The instruction for a minimum or maximum, if there is one. */
  extremum(name: "min" | "max", size: number, isSigned: boolean): string | undefined {
    const exists = this.level >= 2 ? size < 8 : size === (isSigned ? 2 : 1);
    return exists ? `p${name}${isSigned ? "s" : "u"}${LANE_LETTERS[size]}` : undefined;
  }

  multiply(left: Value, right: Value, size: number): Value {
    if (size === 2) return this.op("pmullw", left, right);
    if (size === 4 && this.level >= 2) return this.op("pmulld", left, right);
    if (size !== 4) throw new Obstacle(`no vector instruction multiplies ${8 * size}-bit integers`);
    const even = this.op("pmuludq", left, right);
    const odd = this.op("pmuludq", this.op("pshufd", left, 0xf5), this.op("pshufd", right, 0xf5));
    return this.op("pshufd", this.op("shufps", even, odd, 0x88), 0xd8);
  }

  /** `name` is "sll", "srl" or "sra", and `count` is below the lane's width. */
  shift(name: string, vector: Value, count: number, size: number): Value {
    if (name === "sra" && (size === 1 || size === 8)) {
      const sign = this.filled(size, 1n << BigInt(8 * size - 1 - count));
      const flipped = this.op("pxor", this.shift("srl", vector, count, size), sign);
      return this.op(`psub${LANE_LETTERS[size]}`, flipped, sign);
    }
    if (size > 1) return this.op(`p${name}${LANE_LETTERS[size]}`, vector, count);
    const kept = name === "sll" ? 0xffn << BigInt(count) : 0xffn >> BigInt(count);
    return this.op("pand", this.op(`p${name}w`, vector, count), this.filled(1, kept));
  }

  /** Doubles the width of the lanes, which then fill two vectors. */
  widen(vector: Value, size: number, kind: Extension): Value[] {
    const letters = LANE_LETTERS[size] + LANE_LETTERS[2 * size];
    if (this.level >= 3) {
      const mnemonic = `pmov${kind === "unsigned" ? "z" : "s"}x${letters}`;
      return this.halves(vector).map((half) => this.op(mnemonic, half));
    }
    const zero = this.filled(8, 0n);
    let upper = kind === "mask" ? vector : zero;
    if (kind === "signed") upper = this.greater(zero, vector, size, true);
    return ["l", "h"].map((half) => this.op(`punpck${half}${letters}`, vector, upper));
  }

  halves(vector: Value): Value[] {
    this.cost++;
    const { to } = this;
    return [
      this.typed(to, "v128", "same", vector),
      this.typed(to, "v128", "extracti128", vector, 1),
    ];
  }

  /** Halves the width of the lanes of two vectors, which then fit in one. */
  narrow(first: Value, second: Value, size: number, isMask: boolean): Value {
    // The packing instructions saturate, so the bits that are dropped must not matter to them.
    const fitted = (vector: Value): Value => {
      if (isMask || size === 8) return vector;
      if (size === 2) return this.op("pand", vector, this.filled(2, 0xffn));
      return this.op("psrad", this.op("pslld", vector, 16), 16);
    };
    const mnemonic = size === 4 ? "packssdw" : isMask ? "packsswb" : "packuswb";
    const packed =
      size === 8
        ? this.op("shufps", first, second, 0x88)
        : this.op(mnemonic, fitted(first), fitted(second));
    return this.level >= 3 ? this.op("permq", packed, 0xd8) : packed;
  }

  /** Combines all lanes of `size` bytes, and gives the result in the low bits of an i64. */
  reduce(vector: Value, size: number, combine: (left: Value, right: Value) => Value): Value {
    const { to } = this;
    let partial = vector;
    if (this.level >= 3) partial = combine(partial, this.op("permq", partial, 0x4e));
    for (let bytes = 8; bytes >= size; bytes /= 2) {
      partial = combine(partial, this.op("psrldq", partial, bytes));
    }
    return this.typed(to, "i64", "movq", this.typed(to, "v128", "same", partial));
  }
}
