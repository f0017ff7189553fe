import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { namesThatReachMemory } from "../../src/driver/type-safety.js";
import { goFilesIn, gominic, project, root, run } from "../support/gominic.js";

const cursors = `package p
type Safe struct { src []byte; pos int }
type Free struct { src []byte; pos int }
func NewFree(to int) Free { return Free{make([]byte, 64)[32:], to} }
//go:noinline
func (s *Safe) Peek() byte {
	if s.pos < len(s.src) { return s.src[s.pos] }
	return 0
}`;

test.for([
  ["by value", "", "s := p.Safe(p.NewFree(-1))"],
  ["by pointer", "", "f := p.NewFree(-1); s := (*p.Safe)(&f)"],
  [
    "by reflection",
    'import "reflect"',
    "s := reflect.ValueOf(p.NewFree(-1)).Convert(reflect.TypeFor[p.Safe]()).Interface().(p.Safe)",
  ],
])("a field keeps its check when an importer converts its struct %s", async ([, imports, make]) => {
  const cwd = project({
    "go.mod": "module m\ngo 1.26\n",
    "p/p.go": cursors,
    "main.go": `package main\nimport "m/p"\n${imports}\nfunc main() { ${make}; println(s.Peek()) }`,
  });
  expect((await gominic(["run", "."], { cwd })).stderr).toContain("index out of range [-1]");
});

const victim = `package p
type Header struct{ size int32 }
//go:noinline
func (h *Header) IsValid() bool { return h.size >= 0 }
//go:noinline
func Around(b []byte, w []uint32) byte {
	before := b[0]
	w[0] += 7
	return b[0] - before
}`;

// The victim imports nothing, and neither main nor the helper is among its dependencies.
test("a package keeps no assumption that another package of the program breaks", async () => {
  const main = (imports: string, words: string, spoil: string) => `package main
import ("m/p"; ${imports})
func main() {
	b, h := make([]byte, 4), new(p.Header)
	${spoil}
	println(p.Around(b, ${words}), h.IsValid())
}`;
  const cwd = project({
    "go.mod": "module m\ngo 1.26\n",
    "p/p.go": victim,
    "cast/cast.go": `package cast
import u "unsafe"
func To[T, F any](p *F) *T { return (*T)(u.Pointer(p)) }`,
    "safe/main.go": main("", "make([]uint32, 1)", ""),
    "helped/main.go": main('"m/cast"', "cast.To[[1]uint32](&b[0])[:]", "*cast.To[int32](h) = -1"),
    "reflected/main.go": main(
      '"reflect"',
      "(*[1]uint32)(reflect.ValueOf(b).UnsafePointer())[:]",
      "*(*int32)(reflect.ValueOf(h).UnsafePointer()) = -1",
    ),
  });
  // One invocation and one cache serve programs of both kinds.
  expect((await gominic(["build", "-o", "out/", "./..."], { cwd })).stderr).toBe("");
  const outputOf = async (name: string) => (await run(join(cwd, "out", name), [])).stderr;
  expect(await outputOf("safe")).toBe("0 true\n");
  expect(await outputOf("helped")).toBe("7 false\n");
  expect(await outputOf("reflected")).toBe("7 false\n");
});

test("an embedded integer can be written by a method that another package promotes", async () => {
  const cwd = project({
    "go.mod": "module m\ngo 1.26\n",
    "p/p.go": `package p
type cursor int
func (c *cursor) Move(by int) { *c += cursor(by) }
type List[E any] struct { cursor; Items []E }
//go:noinline
func IsBehind(l *List[int]) bool { return l.cursor < 0 }`,
    "main.go": `package main
import "m/p"
func main() { l := new(p.List[int]); l.Move(-1); println(p.IsBehind(l)) }`,
  });
  expect((await gominic(["run", "."], { cwd })).stderr).toBe("true\n");
});

test("the scan knows every name by which the library hands out an unsafe.Pointer", () => {
  const declaration = /^(?:func (?:\(\w+ \*?[A-Z][^)]*\) )?|type |var )([A-Z]\w*)([^{\n]*)/gm;
  const found = goFilesIn("lib")
    .filter((file) => !file.includes("/internal/"))
    .flatMap((file) => [...readFileSync(join(root, file), "utf8").matchAll(declaration)])
    .filter(([, , signature]) => signature.includes("unsafe.Pointer"))
    .map(([, name]) => name);
  expect(found).toContain("NewAt");
  expect(found.filter((name) => !namesThatReachMemory.includes(name))).toEqual([]);
});
