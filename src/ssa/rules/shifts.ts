/** Rules for shifts and rotations. After them, a constant count is above 0 and below the width. */
import { countMask, widthOf } from "../integers.js";
import type { Value, ValueType } from "../ssa.js";
import { allOnes, hasBits, possibleBits } from "./known-bits.js";
import { rule, type Rule } from "./rule.js";
// prettier-ignore
import {
  x, n, c, d, anyOrder, Add, Sub, Neg, And, Or, Xor, Lsh, Rsh, RshU, LshMasked, RshMasked,
  RshUMasked, RotateLeft, SignExt, ZeroExt, type Name, type Operand, type Operation, type Term,
} from "./terms.js";

function bitsIn(type: ValueType): bigint {
  return BigInt(widthOf(type));
}

/** A shift by an unsigned count of any size, as Go defines it. */
function shifted(Masked: Operation, x: Value, count: bigint): Operand<never> {
  const { type } = x;
  if (count >= 0n && count < bitsIn(type)) return Masked(x, count);
  return Masked === RshMasked ? Masked(x, bitsIn(type) - 1n) : 0n;
}

/** Drops a mask on the count that keeps all the bits that `Shift` looks at anyway. */
function dropCountMask(Shift: Operation, bitsUsed: (type: ValueType) => bigint): Rule {
  return rule({
    match: [Shift(x, And(n, c)), Shift(x, ZeroExt(And(n, c))), Shift(x, SignExt(And(n, c)))],
    when: ({ c, type }) => hasBits(c, bitsUsed(type)),
    into: Shift(x, ZeroExt(n)),
  });
}

function shiftRules(Full: Operation, Masked: Operation): Rule[] {
  return [
    rule({ match: Full(x, c), into: ({ x, c }) => shifted(Masked, x, c) }),
    rule({ match: Full(0n, n), into: 0n }),
    rule({
      match: Full(x, n),
      when: ({ n, type }) => possibleBits(n) <= countMask(type),
      into: Masked(x, n),
    }),
    dropCountMask(Masked, countMask),
    rule({ match: Masked(x, 0n), into: x }),
    rule({
      match: Masked(x, c),
      when: ({ c, type }) => c < 0n || c >= bitsIn(type),
      into: ({ x, c, type }) => shifted(Masked, x, c & countMask(type)),
    }),
    rule({
      match: Masked(Masked(x, c), d),
      into: ({ x, c, d }) => shifted(Masked, x, c + d),
    }),
  ];
}

const shifts = [
  ...shiftRules(Lsh, LshMasked),
  ...shiftRules(Rsh, RshMasked),
  ...shiftRules(RshU, RshUMasked),
  rule({
    match: RshUMasked(LshMasked(x, c), c),
    into: ({ x, c, type }) => And(x, allOnes(type) >> c),
  }),
  rule({
    match: [LshMasked(RshMasked(x, c), c), LshMasked(RshUMasked(x, c), c)],
    into: ({ x, c }) => And(x, -1n << c),
  }),
];

/** Whether a masked shift takes its count modulo the width, which a narrow one does not. */
function isWide(type: ValueType): boolean {
  return widthOf(type) >= 32;
}

/**
 * `x` shifted `Away` by n, and `Back` or `MaskedBack` by the rest of the width. Only `|` joins them
 * for a variable count, because at 0 both halves may be all of `x`.
 */
function rotationRules(
  Away: Operation,
  Back: Operation,
  MaskedBack: Operation,
  into: Term<"x" | "n">,
): Rule[] {
  const joinedWith = <Names extends Name>(back: Term<Names>): Term<Names | "x" | "n"> =>
    anyOrder(Or(Away(x, n), back));
  return [
    rule({
      match: [joinedWith(Back(x, Sub(c, n))), joinedWith(MaskedBack(x, Sub(c, n)))],
      when: ({ n, c, type }) => c === bitsIn(type) && possibleBits(n) < c,
      into,
    }),
    rule({
      match: joinedWith(Back(x, Sub(c, And(n, d)))),
      when: ({ c, d, type }) => isWide(type) && c === bitsIn(type) && d === c - 1n,
      into,
    }),
    rule({
      match: joinedWith(MaskedBack(x, Sub(c, n))),
      when: ({ c, type }) => isWide(type) && c === bitsIn(type),
      into,
    }),
    rule({
      match: joinedWith(MaskedBack(x, Sub(c, And(n, d)))),
      when: ({ c, d, type }) => isWide(type) && c === bitsIn(type) && hasBits(d, c - 1n),
      into,
    }),
    rule({ match: joinedWith(MaskedBack(x, Neg(n))), when: ({ type }) => isWide(type), into }),
    rule({
      match: joinedWith(MaskedBack(x, Neg(And(n, d)))),
      when: ({ d, type }) => isWide(type) && hasBits(d, countMask(type)),
      into,
    }),
  ];
}

const rotations = [
  rule({
    match: [Or, Xor, Add].map((Join) => anyOrder(Join(LshMasked(x, c), RshUMasked(x, d)))),
    when: ({ c, d, type }) => c + d === bitsIn(type),
    into: RotateLeft(x, c),
  }),
  ...rotationRules(LshMasked, RshU, RshUMasked, RotateLeft(x, n)),
  ...rotationRules(RshUMasked, Lsh, LshMasked, RotateLeft(x, Neg(n))),
  dropCountMask(RotateLeft, (type) => bitsIn(type) - 1n),
  rule({ match: RotateLeft(x, 0n), into: x }),
  rule({ match: RotateLeft(RotateLeft(x, c), d), into: ({ x, c, d }) => RotateLeft(x, c + d) }),
  rule({
    match: RotateLeft(x, c),
    when: ({ c, type }) => c < 0n || c >= bitsIn(type),
    into: ({ x, c, type }) => RotateLeft(x, c & (bitsIn(type) - 1n)),
  }),
];

export const shiftAndRotationRules: readonly Rule[] = [...shifts, ...rotations];
