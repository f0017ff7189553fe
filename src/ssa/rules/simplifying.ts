/** The rules of the pass `simplify`, in the order in which they are tried. */
import { addressRules } from "./addresses.js";
import { arithmeticRules } from "./arithmetic.js";
import { bitRules } from "./bits.js";
import { comparisonRules } from "./comparisons.js";
import type { Rule } from "./rule.js";
import { shiftAndRotationRules } from "./shifts.js";

export const simplifyingRules: readonly Rule[] = [
  ...arithmeticRules,
  ...bitRules,
  ...shiftAndRotationRules,
  ...comparisonRules,
  ...addressRules,
];
