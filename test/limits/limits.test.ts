import { describe, expect, test } from "vitest";
import { gominic, launcher, project, run } from "../support/gominic.js";
import { inputs, programOf } from "./large-inputs.js";

// `make large-inputs` builds all of them at full size and at ten times that, and measures the cost.
const fullSize = new Set(["table", "sum", "parentheses", "string"]);

test.each(Object.entries(inputs))("the large input %s builds and runs", async (name, input) => {
  const size = fullSize.has(name) ? input.size : input.size / 10;
  const result = await gominic(["run", "x.go"], {
    cwd: project({ "x.go": programOf(input, size) }),
  });
  expect(result).toMatchObject({ stderr: `${input.expected(size)}`, exitCode: 0 });
});

test("a type with 2^60 empty parts compiles", async () => {
  const types = Array.from({ length: 60 }, (_, n) => `type T${n + 1} struct{ a, b T${n} }`);
  const source = `package p
type T0 struct{}
${types.join("\n")}
type S struct { t T60; s []int }
func f(p, q T60, s *S, all []S, m map[T60]int) (bool, any) {
	s.s = append(s.s, len(all[0].s))
	all = append(all, *s)
	for k := range m { delete(m, k) }
	return p == q, all
}`;
  const result = await gominic(["compile", "p.go"], { cwd: project({ "p.go": source }) });
  expect(result).toMatchObject({ stderr: "", exitCode: 0 });
});

const UNDER_2_GB = 'ulimit -v 2097152 && exec "$0" "$@"';

describe("past a limit, the error gives the position and the limit", () => {
  const levels = (line: (level: number) => string) =>
    Array.from({ length: 40 }, (_, level) => line(level)).join("\n");
  test.each([
    ["nesting", `var x = ${"(".repeat(10_001)}1${")".repeat(10_001)}`, "limit is 10000"],
    [
      "chain of declarations",
      `${Array.from({ length: 10_001 }, (_, n) => `const c${n} = c${n + 1}`).join("\n")}\nconst c10001 = 0`,
      "limit is 10000",
    ],
    [
      "function instances",
      `${levels((n) => `func f${n}[T any]() { f${n + 1}[[]T](); f${n + 1}[*T]() }`)}\nfunc f40[T any]() { recover() }\nvar start = f0[int]`,
      "generic functions .*limit is 30000",
    ],
    [
      "type instances",
      `${levels((n) => `type T${n}[X any] struct{ a *T${n + 1}[[]X]; b *T${n + 1}[*X] }`)}\ntype T40[X any] int\nvar Box any = T0[int]{}`,
      "generic types .*limit is 30000",
    ],
    ["integer constant", "const c = 1 << 500 * (1 << 500)", "overflow"],
    [
      "string constant",
      `${levels((n) => `const s${n} = s${n + 1} + s${n + 1}`)}\nconst s40 = "ab"`,
      "limit is",
    ],
    ["variable", "var v [1 << 40]byte", "too large"],
    [
      "frame",
      `func f() {\n${"{ var a [1 << 16]byte; keep(&a) }\n".repeat(16_500)}}\n//go:noinline\nfunc keep(a *[1 << 16]byte) { a[0]++ }`,
      "stack frame too large \\(>1GB\\)",
    ],
    [
      "size of an instance",
      "func f[T any]() any { return new([1 << 30]T) }\nvar box = f[[1 << 30]int]()",
      "address space .*limit is",
    ],
    [
      "element of an instance",
      "func f[T any]() any { return make(chan T) }\nvar box = f[[1 << 16]byte]()",
      ">64kB",
    ],
  ])("%s", async (_, source, limit) => {
    const { stderr, exitCode } = await run("sh", ["-c", UNDER_2_GB, launcher, "compile", "p.go"], {
      cwd: project({ "p.go": `package p\n${source}\n` }),
    });
    expect(stderr).toMatch(new RegExp(`^p\\.go:\\d+:\\d+: .*${limit}.*\\n$`));
    expect(exitCode).toBe(1);
  });
});
