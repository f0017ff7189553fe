/** Splits an index's factor, such as 24, into one that lea can apply and a scale: 3 times 8. */
import type { Block, Func, Value } from "../../ssa/ssa.js";
import { factorOf } from "./operands.js";

const LEA_FACTORS = [2, 3, 5, 9];

export function splitScales(func: Func): void {
  const products = new Map<Value, Value>();
  const blocks = new Set<Block>();
  for (const { values } of func.blocks) {
    for (const { op, args } of values) {
      const product = op === "AddPtr" ? splitScale(func, args[1]) : undefined;
      if (!product) continue;
      products.set(args[1], product);
      blocks.add(product.block);
    }
  }
  for (const block of blocks) {
    block.values = block.values.flatMap((value) => {
      const product = products.get(value);
      return product ? [product, value] : value;
    });
  }
}

/** Turns `bytes` into a shift of the value that it returns, which is in no block yet. */
function splitScale(func: Func, bytes: Value): Value | undefined {
  const factor = factorOf(bytes) ?? 0;
  const shift = factor > 9 && [3, 2, 1].find((bits) => LEA_FACTORS.includes(factor / 2 ** bits));
  if (!shift) return undefined;
  const constant = (number: number): Value => {
    const value = func.newValue(func.entry, "Const", "i64", [], bytes.pos);
    value.constant = BigInt(number);
    return value;
  };
  const [index] = bytes.args;
  const rest = factor >> shift;
  const product =
    rest === 2
      ? func.newValue(bytes.block, "Add", "i64", [index, index], bytes.pos)
      : func.newValue(bytes.block, "Mul", "i64", [index, constant(rest)], bytes.pos);
  bytes.op = "LshMasked";
  bytes.args = [product, constant(shift)];
  return product;
}
