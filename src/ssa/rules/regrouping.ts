/**
 * Rules that pay only when their operands have no other use, for the pass `regroup`. Each is an
 * identity of wrapping arithmetic. Floats are left alone.
 */
import { toUnsigned, widthOf } from "../integers.js";
import { rule, type Rule } from "./rule.js";
// prettier-ignore
import {
  x, y, z, n, c, d, e, anyOrder, onlyUse, Add, Sub, Mul, Neg, And, Or, Com, LshMasked, RshUMasked,
  type Operation,
} from "./terms.js";

/** `Join` is Add or Sub, which gives its second operand the `sign`. */
function factoringRules(Join: Operation, sign: bigint): Rule[] {
  return [
    rule({
      match: Join(onlyUse(anyOrder(Mul(n, x))), onlyUse(anyOrder(Mul(n, y)))),
      into: Mul(n, Join(x, y)),
    }),
    rule({
      match: Join(onlyUse(Mul(x, c)), onlyUse(Mul(Add(x, e), d))),
      into: ({ x, c, d, e }) => Add(Mul(x, c + sign * d), sign * d * e),
    }),
  ];
}

export const regroupingRules: readonly Rule[] = [
  ...factoringRules(Add, 1n),
  ...factoringRules(Sub, -1n),
  rule({ match: anyOrder(Add(x, onlyUse(anyOrder(Add(y, Sub(z, x)))))), into: Add(y, z) }),
  rule({
    match: [Neg(onlyUse(Mul(x, c))), Mul(onlyUse(Neg(x)), c)],
    into: ({ x, c }) => Mul(x, -c),
  }),
  rule({ match: Neg(onlyUse(anyOrder(Mul(Neg(x), y)))), into: Mul(x, y) }),
  rule({ match: And(onlyUse(Com(x)), onlyUse(Com(y))), into: Com(Or(x, y)) }),
  rule({ match: Or(onlyUse(Com(x)), onlyUse(Com(y))), into: Com(And(x, y)) }),
  // An addressing mode shifts by up to 3 for free, and a mask must fit in an instruction.
  rule({
    match: LshMasked(onlyUse(And(onlyUse(RshUMasked(x, c)), e)), d),
    when: ({ c, d, e, type }) =>
      d > 3n && c >= d && c < widthOf(type) && toUnsigned(type, e) << d < 1n << 31n,
    into: ({ x, c, d, e, type }) => And(RshUMasked(x, c - d), toUnsigned(type, e) << d),
  }),
];
