/** Rules for bitwise operations and changes of width. */
import { integerType, toUnsigned, widthOf } from "../integers.js";
import { allOnes, hasBits, possibleBits } from "./known-bits.js";
import { rule, type Rule } from "./rule.js";
// prettier-ignore
import {
  x, y, c, d, named, anyOrder, And, Or, Xor, Com, Not, Bswap, SignExt, ZeroExt, Trunc, Bitcast,
} from "./terms.js";

const logic = [
  rule({ match: [And(x, x), Or(x, x), Or(x, 0n), Xor(x, 0n)], into: x }),
  rule({ match: And(x, c), when: ({ x, c }) => hasBits(c, possibleBits(x)), into: x }),
  rule({ match: And(x, c), when: ({ x, c }) => (possibleBits(x) & c) === 0n, into: 0n }),
  rule({ match: And(And(x, c), d), into: ({ x, c, d }) => And(x, c & d) }),
  rule({ match: Or(x, c), when: ({ c, type }) => toUnsigned(type, c) === allOnes(type), into: c }),
  rule({ match: Or(Or(x, c), d), into: ({ x, c, d }) => Or(x, c | d) }),
  rule({ match: Xor(x, x), into: 0n }),
  rule({ match: Xor(anyOrder(Xor(x, y)), y), into: x }),
  rule({ match: Xor(x, 1n), when: ({ type }) => type === "bool", into: Not(x) }),
  rule({ match: Xor(x, -1n), into: Com(x) }),
  rule({ match: Xor(Xor(x, c), d), into: ({ x, c, d }) => Xor(x, c ^ d) }),
  rule({ match: [Com(Com(x)), Bswap(Bswap(x))], into: x }),
];

/** In a result, a conversion to the type that its operand already has is that operand. */
const widths = [
  rule({ match: Bitcast(Bitcast(x)), when: ({ x, type }) => x.type === type, into: x }),
  rule({
    match: [Trunc(Trunc(x)), Trunc(ZeroExt(x)), Trunc(SignExt(x))],
    when: ({ x, type }) => widthOf(x.type) > widthOf(type),
    into: Trunc(x),
  }),
  ...[ZeroExt, SignExt].map((Extend) =>
    rule({
      match: [Trunc(Extend(x)), Extend(Extend(x))],
      when: ({ x, type }) => widthOf(x.type) <= widthOf(type),
      into: Extend(x),
    }),
  ),
  rule({
    match: Trunc(And(x, c)),
    when: ({ c, type }) => hasBits(c, allOnes(type)),
    into: Trunc(x),
  }),
  rule({
    match: ZeroExt(named(y, Trunc(x))),
    when: ({ x, y, type }) => x.type === type && possibleBits(x) <= allOnes(y.type),
    into: x,
  }),
  rule({
    match: SignExt(x),
    when: ({ x }) => possibleBits(x) <= integerType(x.type).max,
    into: ZeroExt(x),
  }),
];

export const bitRules: readonly Rule[] = [...logic, ...widths];
