import { describe, expect, test } from "vitest";
import { formatPosition } from "../../src/support/position.js";
import type { TypeDecl, VarDecl } from "../../src/syntax/ast.js";
import { minimumGoVersion } from "../../src/syntax/constraint.js";
import { formatExpr } from "../../src/syntax/format.js";
import { parseFile } from "../../src/syntax/parse.js";

const parse = (text: string | Buffer) =>
  parseFile({ name: "x.go", absolutePath: "/x.go" }, Buffer.from(text));
const errorsOf = (text: string | Buffer) =>
  parse(text).errors.map(({ position, message }) => `${formatPosition(position)}: ${message}`);

function expression(text: string) {
  const { file, errors } = parse(`package p\nvar _ = ${text}`);
  expect(errors).toEqual([]);
  return (file.decls[0] as VarDecl).values[0];
}

describe("expressions", () => {
  test.for([
    "a.b(c, d...)[1:2:3].(T)",
    "f[int, []string](<-c)",
    "struct{a, b int; *T `tag`}{}",
    "interface{M(a, b int) (c error); ~int | string}(nil)",
    "func(a []int, b [2]T, c ...G[T]) map[K]V {}",
    "(chan<- chan int)(nil)",
  ])("%s prints as written", (text) => expect(formatExpr(expression(text))).toBe(text));

  test("operators group by precedence, then from the left", () => {
    expect(expression("a - b - c*d == e")).toMatchObject({
      operator: "==",
      left: { operator: "-", left: { operator: "-" }, right: { operator: "*" } },
    });
  });

  test("an arrow before a channel type belongs to it, unless it is converted to", () => {
    const receive = { kind: "chanType", direction: "receive" };
    expect(expression("<-chan <-chan int")).toMatchObject({ ...receive, elem: receive });
    expect(expression("<-chan int(c)")).toMatchObject({ kind: "unary", operand: { kind: "call" } });
  });

  test.for<[string, string | number]>([
    [String.raw`"é\xff\101\u00e9\n"`, "\xc3\xa9\xffA\xc3\xa9\n"],
    ["`a\r\nb\\n`", "a\nb\\n"],
    ["'世'", 0x4e16],
    [String.raw`'\''`, 39],
  ])("decodes %s", ([text, decoded]) => expect(expression(text)).toMatchObject({ decoded }));
});

test.for<[string, string[]]>([
  ["T[N]int", []],
  ["T[N * M]int", []],
  ["T[N(M)]int", []],
  ["T[P *C,]int", ["*C"]],
  ["T[P *struct{} | ~int]int", ["*struct{} | ~int"]],
  ["T[P []E, E, F any]int", ["[]E", "any", "any"]],
])("tells lengths from type parameters in %s", ([text, constraints]) => {
  const { file, errors } = parse(`package p\ntype ${text}`);
  expect(errors).toEqual([]);
  expect(
    (file.decls[0] as TypeDecl).typeParams.map(({ typeExpr }) => formatExpr(typeExpr)),
  ).toEqual(constraints);
});

describe("errors", () => {
  test.for([
    [
      "f(a b)",
      "3:5: syntax error: unexpected name b in argument list; possibly missing comma or )",
    ],
    ["if x = 1 {}", "3:6: syntax error: cannot use assignment x = 1 as value"],
    ["if {}", "3:4: syntax error: missing condition in if statement"],
    ["_ = 'é' + 08", "3:13: invalid digit '8' in octal literal"],
    ["_ = 1__0", "3:6: '_' must separate successive digits"],
    ['_ = "\\q"', "3:7: unknown escape"],
    ['_ = "abc', "3:9: newline in string"],
    ["x := “a”", "3:6: invalid character U+201C '“' in identifier (a typographic quote"],
    ["x\u00a0:= 1", "3:2: invalid character U+00A0 in identifier (a non-breaking space"],
    ["// \0", "3:4: invalid NUL character"],
    ["//go:noinline", "3:3: misplaced compiler directive"],
  ])("%j", ([body, message]) => {
    expect(errorsOf(`package p\nfunc f() {\n${body}\n}`)[0]).toContain(`x.go:${message}`);
  });

  test("parsing goes on after an error", () => {
    const text = "package p\nfunc f() { a b }\nvar = 1\nfunc g() {\nfor var x = 0; ; {}\n}";
    expect(parse(text).errors.map(({ position }) => position.line)).toEqual([2, 3, 5]);
  });

  test("other encodings are named", () => {
    expect(errorsOf(Buffer.from("\ufeffpackage p", "utf16le"))).toEqual([
      expect.stringMatching(/1:1: .*UTF-16/),
    ]);
    expect(errorsOf(Buffer.from("package p // café", "latin1"))).toEqual([
      expect.stringMatching(/1:17: .*Latin-1/),
    ]);
  });
});

test("line directives move positions", () => {
  const { file } = parse("package p\n//line gen.y:10\n\nvar a int\nvar /*line b.y:5:7*/b, c int");
  const names = file.decls.flatMap((decl) => (decl as VarDecl).names);
  expect(names.map(({ pos }) => formatPosition(pos))).toEqual(["gen.y:11", "b.y:5:7", "b.y:5:10"]);
});

test("a build constraint selects the oldest version that satisfies it", () => {
  const lines = ["go1.21 && linux", "go1.21 || linux", "!(!go1.22 || !go1.20)", "go1.21 &&"];
  expect(lines.map(minimumGoVersion)).toEqual([21, undefined, 22, undefined]);
});
