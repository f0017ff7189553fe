import { describe, expect, test } from "vitest";
import {
  imaginaryPart,
  toBigInt,
  toFloat32,
  toFloat64,
  type Constant,
} from "../../src/types/constant.js";
import { parseReal } from "../../src/types/fold.js";
import { formatConstant } from "../../src/types/format-constant.js";
import type { ConstSymbol } from "../../src/types/model.js";
import { checkSources } from "./front-end.js";

function evaluate(expr: string, declarations = ""): Constant {
  const { checked, errors } = checkSources([
    `package p; import "unsafe"; var _ unsafe.Pointer; const c = ${expr}; ${declarations}`,
  ]);
  expect(errors).toEqual([]);
  return (checked?.pkg.lookup("c") as ConstSymbol).value;
}

describe("constant expressions", () => {
  test.each([
    ["1 << 200 >> 199", 2n],
    ["0o17 + 017 + 0b11 + 0x_f + 'a'", 145n],
    ["-7 / 2", -3n],
    ["-7 % 2", -1n],
    ["-7 >> 1", -4n],
    ["^uint8(1)", 254n],
    ["^1", -2n],
    ["1.0 / 3 * 3", 1n],
    ["(0.1 + 0.2) * 10", 3n],
    ["1e1000 / 1e998", 100n],
    ["0x1.8p1", 3n],
    ["1i * 1i", -1n],
    ["real((3 + 4i) / (3 + 4i))", 1n],
    ["min(3, 2.0, 'a')", 2n],
    ['len("é" + string(rune(0xd800)))', 5n],
    ["len([...]int{5: 1, 2})", 7n],
    ["unsafe.Sizeof(struct { a byte; b int32; c struct{} }{})", 12n],
    ["unsafe.Alignof([3]complex64{})", 4n],
    ["unsafe.Offsetof(struct { a byte; b string }{}.b)", 8n],
  ])("%s is %d", (expr, expected) => {
    expect(toBigInt(evaluate(expr))).toBe(expected);
  });

  test("a typed constant is rounded at each step", () => {
    expect(toFloat64(evaluate("float64(0.1) + 0.2"))).toBe(0.1 + 0.2);
    expect(toFloat64(evaluate("0.1 + 0.2"))).toBe(0.3);
    expect(toFloat64(imaginaryPart(evaluate("complex64(0.1i)")))).toBe(Math.fround(0.1));
  });

  test("iota repeats the previous line", () => {
    expect(toBigInt(evaluate("third", "const ( _ = 1 << (10 * iota); _; third )"))).toBe(1n << 20n);
  });

  test("huge exponents stay cheap", () => {
    expect(toFloat64(evaluate("(1e600000000 + 1) / 1e599999999"))).toBe(10);
  });
});

describe("rounding", () => {
  test("to float64 agrees with JavaScript, subnormals and overflow included", () => {
    for (let step = 0; step < 3000; step++) {
      const text = `${(step * 7919) % 10007}.${(step * 104729) % 1000003}${step}e${(step % 660) - 340}`;
      expect(toFloat64(parseReal(text)), text).toBe(Number(text));
    }
  });

  test("to float32 happens once, with ties to even", () => {
    expect(toFloat32(evaluate("1 + 0x1p-24"))).toBe(1);
    expect(toFloat32(evaluate("1 + 0x1p-24 + 0x1p-80"))).toBe(1 + 2 ** -23);
    expect(toFloat32(evaluate("0x1p-150"))).toBe(0);
    expect(toFloat32(evaluate("0x1.1p-150"))).toBe(2 ** -149);
  });
});

test.each([
  ["1.0 / 3", "0.333333"],
  ["1e6", "1e+06"],
  ["0.9999999", "0.9999999"],
  ["1.5e-5000", "1.5e-5000"],
  ["1 - 2i", "(1 + -2i)"],
  ['"é\\n\\xff\\u00a0"', '"é\\n\\xff\\u00a0"'],
])("messages show %s as %s", (expr, shown) => {
  expect(formatConstant(evaluate(expr))).toBe(shown);
});
