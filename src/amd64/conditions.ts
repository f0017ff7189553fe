/** What a jump, set or conditional move asks of the flags. */

// "fe" and "fne" are equality of floats, which also looks at the parity flag and takes two jumps.
// prettier-ignore
const opposites = {
  e: "ne", ne: "e", l: "ge", ge: "l", le: "g", g: "le", b: "ae", ae: "b", be: "a", a: "be",
  s: "ns", ns: "s", p: "np", np: "p", fe: "fne", fne: "fe",
} as const;

export type Condition = keyof typeof opposites;

// prettier-ignore
const mirrors: Readonly<Partial<Record<Condition, Condition>>> =
  { l: "g", g: "l", le: "ge", ge: "le", b: "a", a: "b", be: "ae", ae: "be" };

/** For a condition that one instruction is known to test. */
export function simple(condition: Condition): Exclude<Condition, "fe" | "fne"> {
  if (condition === "fe" || condition === "fne") throw new Error("no instruction tests two flags");
  return condition;
}

export function negate(condition: Condition): Condition {
  return opposites[condition];
}

/** The condition that means the same after the compared operands trade places. */
export function mirror(condition: Condition): Condition {
  return mirrors[condition] ?? condition;
}
