/** Operations on one SSE2 or AVX2 register, with detours where the target lacks an instruction. */
import type { Emitter } from "../emitter.js";
import { isFloat, sizeOf } from "../integers.js";
import type { Value, ValueType } from "../ssa.js";
import type { VectorOperation } from "../vector-operations.js";
import { Obstacle } from "./straight.js";

/** How the upper half of a widened lane is filled. A mask's is a copy of the lower half. */
export type Extension = "signed" | "unsigned" | "mask";

export type Bitwise = "And" | "Or" | "Xor";

export function isBitwise(op: Value["op"]): op is Bitwise {
  return op === "And" || op === "Or" || op === "Xor";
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

  /** A number among the operands is a constant. */
  op(operation: VectorOperation, laneSize: number, ...operands: (Value | number)[]): Value {
    this.cost++;
    return this.typed(this.to, this.type, operation, laneSize, ...operands);
  }

  typed(
    to: Emitter,
    type: ValueType,
    operation: VectorOperation,
    laneSize: number,
    ...operands: (Value | number)[]
  ): Value {
    const args = operands.map((operand) =>
      typeof operand === "number" ? to.constant("i64", BigInt(operand)) : operand,
    );
    return to.emit("Vector", type, args, 0n, { kind: "vector", operation, laneSize });
  }

  bitwise(operation: Bitwise, left: Value, right: Value): Value {
    return this.op(operation, 0, left, right);
  }

  constant(size: number, laneAt: (index: number) => bigint): Value {
    let bits = 0n;
    for (let index = this.bytes / size - 1; index >= 0; index--) {
      bits = (bits << BigInt(8 * size)) | BigInt.asUintN(8 * size, laneAt(index));
    }
    let vector = this.constants.get(bits);
    if (!vector) {
      this.constants.set(bits, (vector = this.typed(this.before, this.type, "Constant", 0)));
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
    const step = (operation: VectorOperation, lane: number, ...rest: (Value | number)[]): Value =>
      (vector = this.typed(this.before, this.type, operation, lane, vector, ...rest));
    if (this.level >= 3) return step("Broadcast", size);
    if (size === 1) step("InterleaveLow", 1, vector);
    if (size <= 2) step("InterleaveLow", 2, vector);
    return step("Shuffle", 4, size === 8 ? 0x44 : 0);
  }

  inLowLane(scalar: Value): Value {
    return this.typed(this.before, "v128", isFloat(scalar.type) ? "Same" : "MoveLow", 0, scalar);
  }

  not(vector: Value): Value {
    return this.bitwise("Xor", vector, this.filled(8, -1n));
  }

  negate(vector: Value, size: number): Value {
    return this.op("Sub", size, this.filled(8, 0n), vector);
  }

  select(mask: Value, ifTrue: Value, ifFalse: Value): Value {
    const difference = this.bitwise("And", this.bitwise("Xor", ifTrue, ifFalse), mask);
    return this.bitwise("Xor", difference, ifFalse);
  }

  equal(left: Value, right: Value, size: number): Value {
    if (size < 8 || this.level >= 2) return this.op("Eq", size, left, right);
    const halves = this.op("Eq", 4, left, right);
    return this.bitwise("And", this.op("Shuffle", 4, halves, 0xb1), halves);
  }

  greater(left: Value, right: Value, size: number, isSigned: boolean): Value {
    if (!isSigned) {
      const bias = this.filled(size, 1n << BigInt(8 * size - 1));
      const [x, y] = [left, right].map((operand) => this.bitwise("Xor", operand, bias));
      return this.greater(x, y, size, true);
    }
    if (size < 8 || this.level >= 2) return this.op("Greater", size, left, right);
    // Where the upper halves are equal, the borrow from the lower ones decides.
    const areEqual = this.op("Eq", 4, left, right);
    const borrow = this.bitwise("And", areEqual, this.op("Sub", 8, right, left));
    const decided = this.bitwise("Or", this.op("Greater", 4, left, right), borrow);
    return this.op("Shuffle", 4, decided, 0xf5);
  }

  /** The operation for a minimum or maximum, if the target has it. */
  extremum(name: "min" | "max", size: number, isSigned: boolean): VectorOperation | undefined {
    const exists = this.level >= 2 ? size < 8 : size === (isSigned ? 2 : 1);
    return exists ? `${name === "min" ? "Min" : "Max"}${isSigned ? "" : "U"}` : undefined;
  }

  multiply(left: Value, right: Value, size: number): Value {
    if (size === 2 || (size === 4 && this.level >= 2)) return this.op("Mul", size, left, right);
    if (size !== 4) throw new Obstacle(`no vector instruction multiplies ${8 * size}-bit integers`);
    const even = this.op("MulEvenU", 4, left, right);
    const oddLanes = [left, right].map((operand) => this.op("Shuffle", 4, operand, 0xf5));
    const odd = this.op("MulEvenU", 4, ...oddLanes);
    return this.op("Shuffle", 4, this.op("ShufflePair", 4, even, odd, 0x88), 0xd8);
  }

  /** `count` is below the lane's width. */
  shift(operation: "Lsh" | "Rsh" | "RshU", vector: Value, count: number, size: number): Value {
    if (operation === "Rsh" && (size === 1 || size === 8)) {
      const sign = this.filled(size, 1n << BigInt(8 * size - 1 - count));
      const flipped = this.bitwise("Xor", this.shift("RshU", vector, count, size), sign);
      return this.op("Sub", size, flipped, sign);
    }
    if (size > 1) return this.op(operation, size, vector, count);
    const kept = operation === "Lsh" ? 0xffn << BigInt(count) : 0xffn >> BigInt(count);
    return this.bitwise("And", this.op(operation, 2, vector, count), this.filled(1, kept));
  }

  /** Doubles the width of the lanes, which then fill two vectors. */
  widen(vector: Value, size: number, kind: Extension): Value[] {
    if (this.level >= 3) {
      const operation = kind === "unsigned" ? "ZeroExt" : "SignExt";
      return this.halves(vector).map((half) => this.op(operation, size, half));
    }
    const zero = this.filled(8, 0n);
    let upper = kind === "mask" ? vector : zero;
    if (kind === "signed") upper = this.greater(zero, vector, size, true);
    return [
      this.op("InterleaveLow", size, vector, upper),
      this.op("InterleaveHigh", size, vector, upper),
    ];
  }

  halves(vector: Value): Value[] {
    this.cost++;
    const { to } = this;
    return [
      this.typed(to, "v128", "Same", 0, vector),
      this.typed(to, "v128", "Half", 0, vector, 1),
    ];
  }

  /** Halves the width of the lanes of two vectors, which then fit in one. */
  narrow(first: Value, second: Value, size: number, isMask: boolean): Value {
    // Packing saturates, so the bits that are dropped must not matter to it.
    const fitted = (vector: Value): Value => {
      if (isMask || size === 8) return vector;
      if (size === 2) return this.bitwise("And", vector, this.filled(2, 0xffn));
      return this.op("Rsh", 4, this.op("Lsh", 4, vector, 16), 16);
    };
    const packed =
      size === 8
        ? this.op("ShufflePair", 4, first, second, 0x88)
        : this.op(size === 4 || isMask ? "Pack" : "PackU", size, fitted(first), fitted(second));
    return this.level >= 3 ? this.op("Shuffle", 8, packed, 0xd8) : packed;
  }

  /** Combines all lanes of `size` bytes, and gives the result in the low bits of an i64. */
  reduce(vector: Value, size: number, combine: (left: Value, right: Value) => Value): Value {
    const { to } = this;
    let partial = vector;
    if (this.level >= 3) partial = combine(partial, this.op("Shuffle", 8, partial, 0x4e));
    for (let bytes = 8; bytes >= size; bytes /= 2) {
      partial = combine(partial, this.op("RshU", 16, partial, bytes));
    }
    return this.typed(to, "i64", "MoveLow", 0, this.typed(to, "v128", "Same", 0, partial));
  }
}
