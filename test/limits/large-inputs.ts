/** Programs that are large in one way each. */

export interface Input {
  size: number;
  /** Declarations that define `f(x int) int`. */
  generate(size: number): string;
  /** What `f(1)` gives. */
  expected(size: number): number;
}

function repeat(count: number, piece: (index: number) => string): string {
  return Array.from({ length: count }, (_, index) => piece(index)).join("");
}

export const inputs: Record<string, Input> = {
  table: {
    size: 300_000,
    generate: (n) =>
      `var t = []int32{${repeat(n, (i) => `${i},${i % 10 ? "" : "\n"}`)}}\nfunc f(x int) int { return int(t[len(t)-x]) }`,
    expected: (n) => n - 1,
  },
  sum: {
    size: 10_000,
    generate: (n) => `func f(x int) int { return 0${repeat(n, (i) => ` + x*${i}`)} }`,
    expected: (n) => (n * (n - 1)) / 2,
  },
  parentheses: {
    size: 500,
    generate: (n) => `func f(x int) int { return ${"(x + ".repeat(n)}0${")".repeat(n)} }`,
    expected: (n) => n,
  },
  switch: {
    size: 5000,
    generate: (n) =>
      `func f(x int) int {\nswitch x * 21 {\n${repeat(n, (i) => `case ${i * 7}:\nx += ${i}\n`)}}\nreturn x\n}`,
    expected: () => 4,
  },
  elseif: {
    size: 2000,
    generate: (n) =>
      `func f(x int) int {\n${repeat(n, (i) => `if x == ${n - i} {\nx += ${i}\n} else `)}{}\nreturn x\n}`,
    expected: (n) => n,
  },
  function: {
    size: 20_000,
    generate: (n) =>
      `var s = make([]int, 8)\nfunc f(x int) int {\ny := 0\n${repeat(n / 4, (i) => `if s[${i % 8}] >= 0 {\ny += x\n}\ns[x] += ${i % 5}\n`)}return y\n}`,
    expected: (n) => n / 4,
  },
  functions: {
    size: 10_000,
    generate: (n) =>
      `func f(x int) int { return f0([]int{x}) }\nfunc f${n / 10}(s []int) int { return 0 }\n` +
      repeat(
        n / 10,
        (i) =>
          `func f${i}(s []int) int {\nt := 0\nfor i, v := range s {\nif v > ${i + 1} {\ns[i] = v / 2\n}\nt += v\n}\nreturn t + f${i + 1}(s)\n}\n`,
      ),
    expected: (n) => n / 10,
  },
  string: {
    size: 10_000_000,
    generate: (n) =>
      `var s = "${"abcdefghi\\n".repeat(n / 10)}"\nfunc f(x int) int { return len(s) + int(s[x]) }`,
    expected: (n) => n + 98,
  },
};

/** It prints `input.expected(size)` to stderr. */
export function programOf(input: Input, size: number): string {
  return `package main\nvar one = 1\nfunc main() { one *= one; print(f(one)) }\n${input.generate(size)}\n`;
}
