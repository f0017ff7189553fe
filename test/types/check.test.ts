import { describe, expect, test } from "vitest";
import type { Expr } from "../../src/syntax/ast.js";
import { formatExpr } from "../../src/syntax/format.js";
import type { CheckOptions } from "../../src/types/check.js";
import { formatType } from "../../src/types/format.js";
import type { CheckedPackage, FuncSymbol } from "../../src/types/model.js";
import { checkSources } from "./front-end.js";

function checkValid(...sources: string[]): CheckedPackage {
  const { checked, errors } = checkSources(sources.map((source) => `package p\n${source}`));
  expect(errors.map(({ message }) => message)).toEqual([]);
  return checked as CheckedPackage;
}

function errorsOf(source: string, options: Partial<CheckOptions> = {}): string[] {
  return checkSources([`package p\n${source}`], options).errors.map(({ message }) => message);
}

/** The first expression that is written as `text`, in the value of the last initializer. */
function find(checked: CheckedPackage, text: string): Expr {
  const pending: object[] = [checked.initializers.at(-1)?.value ?? {}];
  for (const node of pending) {
    if ("kind" in node && "type" in node && formatExpr(node as Expr) === text) return node as Expr;
    for (const [key, child] of Object.entries(node)) {
      if (child instanceof Object && !["type", "symbol", "pos", "end", "typeArgs"].includes(key))
        pending.push(child);
    }
  }
  throw new Error(`no expression ${text}`);
}

function typeOf(declarations: string, value: string, text = value): string {
  const checked = checkValid(`${declarations}\nvar _ = ${value}`);
  const { type } = find(checked, text);
  return type ? formatType(type, checked.pkg) : "none";
}

describe("an untyped operand takes its final type", () => {
  const declarations = "var n uint; var small int8; type flag bool; func box(any) int";
  test.each([
    ["small + 1<<n", "1", "int8"],
    ["small + 1.0<<n", "1.0", "int8"],
    ["1<<n == 2", "1", "int"],
    ["box('a' + 1)", "'a' + 1", "rune"],
    ["box(n < 2)", "n < 2", "bool"],
    ["flag(!(n < 2))", "n < 2", "flag"],
    ['[]byte("text")', '"text"', "string"],
    ['"text"[n]', '"text"', "string"],
    ["min(1, small)", "1", "int8"],
  ])("in %s, %s is %s", (value, text, expected) => {
    expect(typeOf(declarations, value, text)).toBe(expected);
  });
});

describe("inference", () => {
  const declarations = `
    type ints []int
    type getter[T any] interface{ get() T }
    type cell struct{}
    func (cell) get() string
    func same[T any](a, b T) T { return a }
    func first[S ~[]E, E any](s S) E { return s[0] }
    func apply[T, U any](x T, f func(T) U) U { return f(x) }
    func pointer[T any, P interface{ *T }]() P { return nil }
    func unwrap[T any](g getter[T]) T { return g.get() }`;
  test.each([
    ["same(1, 2.5)", "float64"],
    ["same([]int{}, ints{})", "ints"],
    ["first(ints{})", "int"],
    ["apply(ints{}, first)", "int"],
    ["pointer[cell]()", "*cell"],
    ["unwrap(cell{})", "string"],
  ])("%s is %s", (value, expected) => {
    expect(typeOf(declarations, value)).toBe(expected);
  });

  test("records every type argument on the function's name", () => {
    const name = find(checkValid(`${declarations}\nvar _ = first[ints](nil)`), "first");
    const args = name.kind === "name" ? name.typeArgs : undefined;
    expect(args?.map((type) => formatType(type))).toEqual(["p.ints", "int"]);
  });
});

test("a selection records the embedded fields that it passes", () => {
  const checked = checkValid(`
    type inner struct{ a, b int }
    func (*inner) method(int) int
    type outer struct { c int; *inner }
    var _ = outer{}.method(outer{}.b)`);
  expect(find(checked, "outer{}.b")).toMatchObject({ selection: { kind: "field", path: [1, 1] } });
  expect(find(checked, "outer{}.method")).toMatchObject({
    selection: { kind: "method", path: [1] },
  });
});

test("a size is constant unless it depends on a type parameter", () => {
  const source = (type: string): string =>
    `import "unsafe"; func f[T any](x ${type}) { const _ = unsafe.Sizeof(x) }`;
  expect(errorsOf(source("[]T"))).toEqual([]);
  expect(errorsOf(source("[1]T"))).toEqual([expect.stringMatching(/is not constant/)]);
});

test("variables are initialized in source order, after what they depend on", () => {
  const { initializers } = checkValid(
    "var a = viaMethod(); var b = 1; var c, d = pair(); var late = unset",
    `type t int
    func (t) method() int { return d }
    func viaMethod() int { return t.method(0) + viaMethod() }
    func pair() (int, int) { return b, b }
    var e = 2
    var unset int`,
  );
  expect(initializers.map(({ targets }) => targets.map(({ name }) => name).join())).toEqual([
    "b",
    "c,d",
    "a",
    "e",
    "late",
  ]);
});

test("recursive declarations that have a meaning are accepted", () => {
  checkValid(`import "unsafe"
    type a b
    type b struct{ next *a; all list[b] }
    type list[T any] = []node[T]
    type node[T any] struct{ rest list[T] }
    type ordered[T ordered[T]] interface{ less(T) bool }
    type block struct { header; data [64 - unsafe.Sizeof(header{})]byte }
    type header struct{ next *block }`);
});

describe("the language version", () => {
  const source = "func f() { for range 3 {} }";
  test("comes from the module", () => {
    expect(errorsOf(source, { goMinorVersion: 21 })).toEqual([
      expect.stringMatching(/requires go1.22 or later \(-lang was set to go1.21/),
    ]);
  });

  test("can be raised by a build constraint", () => {
    expect(
      checkSources([`//go:build go1.22\n\npackage p\n${source}`], { goMinorVersion: 21 }).errors,
    ).toEqual([]);
  });

  test("decides whether loops share their variables", () => {
    const { checked } = checkSources(["package p; func f() {}"], { goMinorVersion: 21 });
    expect(checked?.files[0].decls[0]).toMatchObject({ sharesLoopVariables: true });
  });
});

test("a function needs a body unless it may be foreign or has a link name", () => {
  const options = { allowsForeignFunctions: false };
  const linked = 'import _ "unsafe"\n//go:linkname f other.g\nfunc f()';
  expect(errorsOf("func f()", options)).toEqual(["missing function body"]);
  expect(errorsOf(linked, options)).toEqual([]);
  expect((checkValid(linked).pkg.lookup("f") as FuncSymbol).linkName).toBe("other.g");
});

test("a name that the library lacks is said to be lacking", () => {
  expect(errorsOf('import "errors"; var _ = errors.Absent')).toEqual([
    expect.stringMatching(/^undefined: errors.Absent .*gominic's library lacks it/),
  ]);
});

test("one mistake gives one error", () => {
  expect(
    errorsOf('import "absent"; var x absent.T; var y []typo; func f() { z := y[0].a + x; y = 1 }'),
  ).toEqual(["could not import absent", "undefined: typo"]);
});

test("a name with an invalid character is not also undefined", () => {
  expect(errorsOf("var _ = a§b")).toEqual([expect.stringMatching(/^invalid character/)]);
});

describe("limits", () => {
  const doubling = Array.from({ length: 40 }, (_, n) => `const s${n + 1} = s${n} + s${n}`);
  test.each([
    ["const c = 1 << 511 * 2", /multiplication overflow \(limit is 512 bits\)/],
    ["const c = 1e600000000 * 1e600000000", /not representable \(limit is/],
    [`const c = 0.${"1".repeat(10_000)}`, /excessively long constant/],
    [`const s0 = "ab"\n${doubling.join("\n")}`, /string constant is too long/],
    ["type t [1 << 30][1 << 30]byte", /larger than address space \(limit is/],
    ["var v [1 << 31]byte", /symbol too large/],
  ])("case %#", (source, message) => {
    expect(errorsOf(source)).toEqual([expect.stringMatching(message)]);
  });

  test("long chains need no deep stack", () => {
    const branches = Array.from({ length: 5_000 }, (_, n) => `if y := x; y == ${n} { return 0 }`);
    checkValid(
      `func f(x int) int { ${branches.join(" else ")}; return ${"1<<x + ".repeat(20_000)} x }`,
    );
  });

  test("types that share their parts are not unfolded", () => {
    const aliases = Array.from({ length: 60 }, (_, n) =>
      ["a", "b"].map((name) => `type ${name}${n + 1} = struct{ x, y *${name}${n} }`),
    );
    checkValid(`type a0 = int; type b0 = int; ${aliases.flat().join("\n")}
      func same[T any](x, y T) bool { return false }
      var _ = same(a60{}, b60{})`);
  });
});

test.each([
  ["appendassign", "func f(s []int) { s += 1 }", /mismatched types/],
  ["assigncopy", "func f(a []any, b []int) { copy(a, b) }", /different element types/],
  ["assigncopy", "func f(a []any, b []int) { _ = append(a, b...) }", /cannot use b/],
  ["roslices", "var v [].int", /syntax error: unexpected \., expected type/],
])("without %s, its form gets Go's error and a hint", (name, source, message) => {
  const [error] = checkSources([`package p; ${source}`]).errors;
  expect(error.message).toMatch(message);
  expect(error.hint).toContain(`-experiment=${name}`);
});
