import { expect, test } from "vitest";
import { integerType, toSigned } from "../../src/ssa/integers.js";
import type { Op } from "../../src/ssa/ops.js";
import { cleanUp } from "../../src/ssa/passes/cleanup.js";
import { expandDivisions } from "../../src/ssa/passes/division.js";
import { fold } from "../../src/ssa/rules/fold.js";
import type { ScalarType, Value } from "../../src/ssa/ssa.js";
import { verify } from "../../src/ssa/verify.js";
import { newFunction } from "./support.js";

function evaluate(value: Value, input: bigint): bigint {
  if (value.args.length === 0) return value.op === "Param" ? input : value.constant;
  const [x, y = x] = value.args.map((arg) => evaluate(arg, input));
  return fold(value.op, value.type, value.args[0].type, x, y)!;
}

function expanded(op: Op, type: ScalarType, divisor: bigint, testsForZero: boolean): Value {
  const { func, unit, to, params } = newFunction([type], [testsForZero ? "bool" : type]);
  const result = to.binary(op, params[0], divisor);
  func.entry.kind = "return";
  func.entry.controls = [testsForZero ? to.compare("Eq", result, 0n) : result];
  expandDivisions(unit);
  cleanUp(unit);
  verify(func);
  expect(func.entry.values.map((value) => value.op)).not.toContain(op);
  return func.entry.controls[0];
}

test.for<ScalarType>(["i8", "i16", "i32", "i64"])("division by constants of %s", (type) => {
  const { min, max, unsignedMax } = integerType(type);
  const divisors = [
    1n,
    2n,
    3n,
    6n,
    7n,
    10n,
    14n,
    19n,
    64n,
    100n,
    641n,
    1000000007n,
    max,
    max - 2n,
    min + 1n,
  ];
  const wrong: string[] = [];
  for (const divisor of divisors
    .flatMap((each) => [toSigned(type, each), toSigned(type, -each)])
    .concat(min)) {
    const size = divisor < 0n ? -divisor : divisor;
    // Errors grow with the dividend, and show first on either side of a multiple.
    const inputs = [
      0n,
      size,
      -size,
      min,
      max,
      (max / size) * size,
      (min / size) * size,
      (unsignedMax / size) * size,
    ]
      .flatMap((input) => [input - 1n, input, input + 1n])
      .map((input) => toSigned(type, input));
    for (const op of ["Div", "Mod", "DivU", "ModU"] as const) {
      for (const testsForZero of op.startsWith("Mod") ? [false, true] : [false]) {
        const code = expanded(op, type, divisor, testsForZero);
        for (const input of inputs) {
          const exact = fold(op, type, type, input, divisor);
          const want = testsForZero ? BigInt(exact === 0n) : exact;
          if (evaluate(code, input) !== want)
            wrong.push(`${op} ${input} ${divisor} ${testsForZero}`);
        }
      }
    }
  }
  expect(wrong).toEqual([]);
});
