import { expect, test } from "vitest";
import { gominic, project } from "../support/gominic.js";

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
