/** Rules for comparisons and selections. As a result, 1 is true and 0 is false. */
import { integerType, isInteger, toSigned } from "../integers.js";
import { isNeverNil } from "../memory/pointers.js";
import { isLeaf } from "../values.js";
import { allOnes } from "./known-bits.js";
import { rule, type Match, type Rule } from "./rule.js";
// prettier-ignore
import {
  x, y, z, c, d, e, anyOrder, Add, Sub, And, Or, Xor, Not, Eq, Neq, Less, Leq, LessU, LeqU,
  CondSelect, EqF, NeqF, SignExt, ZeroExt, type Operation,
} from "./terms.js";

/** `!(x op y)` is `y opposite x`. Orderings of floats have no opposite, because of NaN. */
// prettier-ignore
const opposites = [[Eq, Neq], [EqF, NeqF], [Less, Leq], [LessU, LeqU]];

const negations = [
  rule({ match: Not(Not(x)), into: x }),
  ...opposites.flatMap(([One, Other]) => [
    rule({ match: Not(One(x, y)), into: Other(y, x) }),
    rule({ match: Not(Other(x, y)), into: One(y, x) }),
  ]),
];

/** `Test` is Eq or Neq, and gives `same` for operands that are equal. */
function equalityRules(Test: Operation, same: bigint): Rule[] {
  const different = 1n - same;
  return [
    rule({ match: Test(x, x), into: same }),
    rule({ match: Test(x, same), when: ({ x }) => x.type === "bool", into: x }),
    rule({ match: Test(x, different), when: ({ x }) => x.type === "bool", into: Not(x) }),
    rule({
      match: Test(x, 0n),
      when: ({ x, to }) => x.type === "ptr" && isNeverNil(to.unit, x),
      into: different,
    }),
    rule({ match: Test(Add(x, c), d), into: ({ x, c, d }) => Test(x, d - c) }),
    rule({ match: [Test(Sub(x, y), 0n), Test(Xor(x, y), 0n)], into: Test(x, y) }),
    rule({
      match: Test(ZeroExt(x), c),
      when: ({ x, c }) => x.type === "bool" && c !== 0n && c !== 1n,
      into: different,
    }),
    rule({
      match: Test(ZeroExt(x), c),
      when: ({ x, c }) => (c & allOnes(x.type)) === c,
      into: Test(x, c),
    }),
    rule({
      match: Test(SignExt(x), c),
      when: ({ x, c }) => toSigned(x.type, c) === c,
      into: Test(x, c),
    }),
    rule({
      match: Test(CondSelect(x, c, d), e),
      into: ({ x, c, d, e }) =>
        CondSelect(x, c === e ? same : different, d === e ? same : different),
    }),
    rule({
      match: [anyOrder(Test(anyOrder(Add(x, y)), x)), anyOrder(Test(Sub(x, y), x))],
      into: Test(y, 0n),
    }),
    // Distinct variables may share an address only if they have size zero, and need not even then.
    rule({
      match: Test(x, y),
      when: ({ x, y }) => x !== y && isLeaf(x) && isLeaf(y),
      into: different,
    }),
  ];
}

const orderings = [
  rule({ match: [Less(x, x), LessU(x, x)], into: 0n }),
  rule({ match: [Leq(x, x), LeqU(x, x)], into: 1n }),
];

function isBool({ type }: Match<never>): boolean {
  return type === "bool";
}

/** Whether `d` is the integer that follows `c`. */
function areConsecutive({ c, d, type }: Match<"c" | "d">): boolean {
  return isInteger(type) && c < integerType(type).max && d === c + 1n;
}

const selections = [
  rule({ match: [CondSelect(1n, x, y), CondSelect(0n, y, x), CondSelect(y, x, x)], into: x }),
  rule({ match: CondSelect(Not(x), y, z), into: CondSelect(x, z, y) }),
  rule({ match: [CondSelect(x, y, 0n), CondSelect(x, y, x)], when: isBool, into: And(x, y) }),
  rule({ match: [CondSelect(x, 1n, y), CondSelect(x, x, y)], when: isBool, into: Or(x, y) }),
  rule({ match: CondSelect(x, 0n, y), when: isBool, into: And(Not(x), y) }),
  rule({ match: CondSelect(x, y, 1n), when: isBool, into: Or(Not(x), y) }),
  rule({ match: CondSelect(x, Add(y, 1n), y), into: Add(ZeroExt(x), y) }),
  rule({ match: CondSelect(x, y, Add(y, 1n)), into: Add(ZeroExt(Not(x)), y) }),
  rule({ match: CondSelect(x, d, c), when: areConsecutive, into: Add(ZeroExt(x), c) }),
  rule({ match: CondSelect(x, c, d), when: areConsecutive, into: Add(ZeroExt(Not(x)), c) }),
];

export const comparisonRules: readonly Rule[] = [
  ...negations,
  ...equalityRules(Eq, 1n),
  ...equalityRules(Neq, 0n),
  ...orderings,
  ...selections,
];
