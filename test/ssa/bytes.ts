/** Random expressions over two 8-bit parameters, and their values for all 65,536 inputs. */
import type { Emitter } from "../../src/ssa/emitter.js";
import type { Op } from "../../src/ssa/ops.js";
import type { Value } from "../../src/ssa/ssa.js";
import type { Random } from "../support/random.js";

export const inputCount = 1 << 16;
export const comparisons: Op[] = ["Less", "Leq", "LessU", "LeqU", "Eq", "Neq"];
const edges = [0, 1, 2, 3, 4, 7, 8, 15, 63, 100, 126, 127, -1, -2, -4, -8, -100, -127, -128];

/** Written apart from the compiler's own folding. */
const meanings: Partial<Record<Op, (x: number, y: number, z: number) => number>> = {
  Add: (x, y) => x + y,
  Sub: (x, y) => x - y,
  Mul: (x, y) => x * y,
  Neg: (x) => -x,
  Com: (x) => ~x,
  Not: (x) => x ^ 1,
  And: (x, y) => x & y,
  Or: (x, y) => x | y,
  Xor: (x, y) => x ^ y,
  Div: (x, y) => x / y,
  Mod: (x, y) => x % y,
  DivU: (x, y) => (x & 255) / (y & 255),
  ModU: (x, y) => (x & 255) % (y & 255),
  LshMasked: (x, y) => x << y,
  RshMasked: (x, y) => x >> y,
  RshUMasked: (x, y) => (x & 255) >> y,
  RotateLeft: (x, y) => (x << (y & 7)) | ((x & 255) >> (8 - (y & 7))),
  ZeroExt: (x) => x,
  CondSelect: (x, y, z) => (x ? y : z),
  Eq: (x, y) => +(x === y),
  Neq: (x, y) => +(x !== y),
  Less: (x, y) => +(x < y),
  Leq: (x, y) => +(x <= y),
  LessU: (x, y) => +((x & 255) < (y & 255)),
  LeqU: (x, y) => +((x & 255) <= (y & 255)),
};

export function evaluator() {
  const tables = new Map<Value, Int8Array>();
  return function evaluate(value: Value): Int8Array {
    let table = tables.get(value);
    if (table) return table;
    tables.set(value, (table = new Int8Array(inputCount)));
    if (value.op === "Const") return table.fill(Number(value.constant));
    if (value.op === "Param") {
      const shift = 8 * Number(value.constant);
      for (let input = 0; input < inputCount; input++) table[input] = input >> shift;
      return table;
    }
    const meaning = meanings[value.op]!;
    const [x, y = x, z = x] = value.args.map(evaluate);
    for (let input = 0; input < inputCount; input++)
      table[input] = meaning(x[input], y[input], z[input]);
    return table;
  };
}

export function randomOperand(random: Random, to: Emitter, values: Value[]): Value {
  return random.chance(0.35) ? to.constant("i8", BigInt(random.pick(edges))) : random.pick(values);
}

export function randomTest(random: Random, to: Emitter, values: Value[]): Value {
  const operands = [random.pick(values), randomOperand(random, to, values)];
  const op = random.pick(comparisons);
  if (op !== "Eq" && op !== "Neq" && random.chance(0.5)) operands.reverse();
  return to.compare(op, operands[0], operands[1]);
}

export function randomValue(random: Random, to: Emitter, values: Value[]): Value {
  const x = random.pick(values);
  const y = randomOperand(random, to, values);
  switch (random.below(9)) {
    case 0:
      return to.unary(random.pick<Op>(["Neg", "Com"]), x);
    case 1:
      return to.binary(random.pick<Op>(["And", "And", "Or", "Xor", "Mul"]), x, y);
    case 2:
      return to.shift(
        random.pick<Op>(["LshMasked", "RshMasked", "RshUMasked"]),
        x,
        1 + random.below(7),
      );
    case 3: {
      const divisor = y.op === "Const" ? y.constant || 3n : to.binary("Or", y, 1n);
      return to.binary(random.pick<Op>(["Div", "Mod", "DivU", "ModU"]), x, divisor);
    }
    case 4:
      return to.emit("CondSelect", "i8", [randomTest(random, to, values), x, y]);
    default:
      return to.binary(random.pick<Op>(["Add", "Add", "Sub"]), x, y);
  }
}
