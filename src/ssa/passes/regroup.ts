/**
 * Algebra that pays only when the operands have no other use: it factors products, moves negations
 * into them, applies De Morgan's laws, and joins two shifts around a mask. It runs after prove and
 * the hoisting of checks, which want indexes as they were written.
 *
 * Sound because each rule is an identity of wrapping arithmetic. Floats are left alone.
 */
import { Emitter } from "../emitter.js";
import { toUnsigned, widthOf } from "../integers.js";
import type { Op } from "../ops.js";
import type { Value } from "../ssa.js";
import type { Unit } from "../unit.js";
import { addendOf, countUses, hasConstantOperand, replace, resolveAll } from "../values.js";

/** Whether the operand is an `op` that only the value being rewritten needs. */
type Owns = (operand: Value, op: Op) => boolean;
type Regrouping = (to: Emitter, value: Value, owns: Owns) => Value | undefined;

/** `a*n + b*n`, also with `n + c` for an `n` that has a constant factor. */
const factor: Regrouping = (to, { op, args }, owns) => {
  const [x, y] = args;
  if (!owns(x, "Mul") || !owns(y, "Mul")) return undefined;
  const shared = x.args.findIndex((part) => y.args.includes(part));
  if (shared >= 0) {
    const other = y.args[1 - y.args.indexOf(x.args[shared])];
    return to.binary("Mul", x.args[shared], to.binary(op, x.args[1 - shared], other));
  }
  const [base, shifted] = [x.args[0], y.args[0]];
  if (x.args[1].op !== "Const" || y.args[1].op !== "Const") return undefined;
  if (addendOf(shifted) === 0n || shifted.args[0] !== base) return undefined;
  const scale = op === "Add" ? y.args[1].constant : -y.args[1].constant;
  const product = to.binary("Mul", base, x.args[1].constant + scale);
  return to.binary("Add", product, addendOf(shifted) * scale);
};

/** `a + (b + (c - a))`. */
const cancelInside: Regrouping = (to, { args }, owns) => {
  const [term, sum] = owns(args[1], "Add") ? args : [args[1], args[0]];
  if (!owns(sum, "Add")) return undefined;
  const at = sum.args.findIndex((part) => part.op === "Sub" && part.args[1] === term);
  return at < 0 ? undefined : to.binary("Add", sum.args[1 - at], sum.args[at].args[0]);
};

const negate: Regrouping = (to, { args: [x] }, owns) => {
  if (!owns(x, "Mul")) return undefined;
  if (x.args[1].op === "Const") return to.binary("Mul", x.args[0], -x.args[1].constant);
  const at = x.args.findIndex(({ op }) => op === "Neg");
  return at < 0 ? undefined : to.binary("Mul", x.args[at].args[0], x.args[1 - at]);
};

const multiply: Regrouping = (to, { args: [x, y] }, owns) =>
  y.op === "Const" && owns(x, "Neg") ? to.binary("Mul", x.args[0], -y.constant) : undefined;

const deMorgan: Regrouping = (to, { op, args: [x, y] }, owns) => {
  if (!owns(x, "Com") || !owns(y, "Com")) return undefined;
  return to.unary("Com", to.binary(op === "And" ? "Or" : "And", x.args[0], y.args[0]));
};

/** `(x >> a & mask) << b` is `x >> (a-b) & (mask << b)`. An addressing mode shifts by 3 for free. */
const joinShifts: Regrouping = (to, { type, args: [masked, count] }, owns) => {
  if (count.op !== "Const" || count.constant <= 3n) return undefined;
  if (!owns(masked, "And") || masked.args[1].op !== "Const") return undefined;
  const [shifted, mask] = masked.args;
  if (!owns(shifted, "RshUMasked") || !hasConstantOperand(shifted, "RshUMasked")) return undefined;
  const [first, moved] = [
    shifted.args[1].constant,
    toUnsigned(type, mask.constant) << count.constant,
  ];
  if (first < count.constant || first >= widthOf(type) || moved >= 1n << 31n) return undefined;
  const rest = to.shift("RshUMasked", shifted.args[0], Number(first - count.constant));
  return to.binary("And", rest, moved);
};

const regroupings: Partial<Record<Op, Regrouping>> = {
  Add: (to, value, owns) => factor(to, value, owns) ?? cancelInside(to, value, owns),
  Sub: factor,
  Neg: negate,
  Mul: multiply,
  And: deMorgan,
  Or: deMorgan,
  LshMasked: joinShifts,
};

export function regroup(unit: Unit): boolean {
  const { func } = unit;
  const { valueCount } = func;
  const to = new Emitter(unit, func.entry, func.header.pos);
  let uses: Int32Array | undefined;
  // An operand from another block may have been computed outside a loop.
  const owns: Owns = ({ id, op, block }, wanted) =>
    op === wanted && block === to.block && (uses ??= countUses(func))[id] === 1;
  for (const block of func.blocks) {
    const { values } = block;
    let rewritten: Value[] | undefined;
    to.block = block;
    for (let index = 0; index < values.length; index++) {
      const value = values[index];
      const count = values.length;
      if (func.valueCount > valueCount) resolveAll(value.args);
      to.pos = value.pos;
      const result = regroupings[value.op]?.(to, value, owns);
      if (result) {
        (rewritten ??= values.slice(0, index)).push(...values.splice(count));
        replace(value, result);
      }
      rewritten?.push(value);
    }
    if (rewritten) block.values = rewritten;
  }
  return func.valueCount > valueCount;
}
