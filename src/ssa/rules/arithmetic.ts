/** Rules for sums, products and quotients. Integer identities hold because arithmetic wraps. */
import { isPowerOfTwo, toUnsigned, trailingZeros } from "../integers.js";
import type { ValueType } from "../ssa.js";
import { bitsOfFloat, floatFromBits } from "./fold.js";
import { rule, type Match, type Rule } from "./rule.js";
// prettier-ignore
import {
  x, y, z, c, d, e, plus, anyOrder, Add, Sub, Mul, Neg, Div, Mod, DivU, ModU, And, Com, LshMasked,
  RshUMasked, AddF, MulF, DivF, NegF, SqrtF, FloatToFloat, type Term,
} from "./terms.js";

const sums = [
  rule({ match: Add(x, 0n), into: x }),
  rule({ match: Add(Add(x, c), d), into: ({ x, c, d }) => Add(x, c + d) }),
  rule({ match: Add(Sub(c, x), d), into: ({ x, c, d }) => Sub(c + d, x) }),
  rule({ match: Add(Com(x), 1n), into: Neg(x) }),
  // `-x + c` stays, since `c - x` would need a register for the constant.
  rule({ match: anyOrder(Add(x, Neg(y))), when: ({ x }) => x.op !== "Const", into: Sub(x, y) }),
  rule({ match: Add(x, x), into: LshMasked(x, 1n) }),
  rule({
    match: anyOrder(Add(plus(Sub(x, plus(y, c)), d), plus(y, e))),
    into: ({ x, c, d, e }) => Add(x, d - c + e),
  }),
];

/** In each row, the first term less the second is the third. */
const cancellations: [Term, Term, Term | bigint][] = [
  [x, x, 0n],
  [anyOrder(Add(x, y)), x, y],
  [x, Sub(x, y), y],
  [Sub(x, y), x, Neg(y)],
  [x, anyOrder(Add(x, y)), Neg(y)],
  [anyOrder(Add(x, y)), anyOrder(Add(x, z)), Sub(y, z)],
];

const differences = [
  rule({ match: Sub(x, c), into: ({ x, c }) => Add(x, -c) }),
  rule({ match: Sub(x, Neg(y)), into: Add(x, y) }),
  rule({ match: Sub(0n, x), into: Neg(x) }),
  rule({ match: Sub(c, Sub(d, x)), into: ({ x, c, d }) => Add(x, c - d) }),
  rule({ match: Sub(c, Add(x, d)), into: ({ x, c, d }) => Sub(c - d, x) }),
  ...cancellations.map(([left, right, rest]) =>
    rule({ match: Sub(plus(left, c), plus(right, d)), into: Add(rest, Sub(c, d)) }),
  ),
  // Here a variable may itself stand for a sum with a constant.
  ...cancellations
    .slice(1)
    .map(([left, right, rest]) => rule({ match: Sub(left, right), into: rest })),
  rule({ match: Neg(Neg(x)), into: x }),
  rule({ match: Neg(Sub(x, y)), into: Sub(y, x) }),
];

function isSingleBit({ c, type }: Match<"c">): boolean {
  return isPowerOfTwo(toUnsigned(type, c));
}

function exponentOf(power: bigint): bigint {
  return BigInt(trailingZeros(power));
}

const products = [
  rule({ match: Mul(Neg(x), Neg(y)), into: Mul(x, y) }),
  rule({ match: Mul(x, 0n), into: 0n }),
  rule({ match: Mul(x, -1n), into: Neg(x) }),
  rule({ match: Mul(Mul(x, c), d), into: ({ x, c, d }) => Mul(x, c * d) }),
  rule({ match: Mul(x, c), when: isSingleBit, into: ({ x, c }) => LshMasked(x, exponentOf(c)) }),
  rule({ match: Div(x, 1n), into: x }),
  rule({ match: Div(x, -1n), into: Neg(x) }),
  rule({ match: [Mod(x, 1n), Mod(x, -1n)], into: 0n }),
  // Unsigned only: Go's signed / rounds towards zero, and its % keeps the dividend's sign.
  rule({ match: DivU(x, c), when: isSingleBit, into: ({ x, c }) => RshUMasked(x, exponentOf(c)) }),
  rule({ match: ModU(x, c), when: isSingleBit, into: ({ x, c }) => And(x, c - 1n) }),
];

/** Only the reciprocal of a power of two is exact, and then only while it is a normal number. */
function hasExactReciprocal({ c, type }: Match<"c">): boolean {
  const size = Math.abs(floatFromBits(type, c));
  const exponent = Math.round(Math.log2(size));
  return Math.abs(exponent) < 100 && 2 ** exponent === size;
}

function reciprocalOf(type: ValueType, bits: bigint): bigint {
  return bitsOfFloat(type, 1 / floatFromBits(type, bits)) ?? 0n;
}

const floats = [
  rule({
    match: DivF(x, c),
    when: hasExactReciprocal,
    into: ({ x, c, type }) => MulF(x, reciprocalOf(type, c)),
  }),
  rule({
    match: MulF(x, c),
    when: ({ c, type }) => floatFromBits(type, c) === 2,
    into: AddF(x, x),
  }),
  rule({ match: NegF(NegF(x)), into: x }),
  // A double has over twice a float32's digits, so rounding its root again gives the float32 root.
  rule({
    match: FloatToFloat(SqrtF(FloatToFloat(x))),
    when: ({ x, type }) => type === "f32" && x.type === "f32",
    into: SqrtF(x),
  }),
];

export const arithmeticRules: readonly Rule[] = [...sums, ...differences, ...products, ...floats];
