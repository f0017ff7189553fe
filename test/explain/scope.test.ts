/** `--func` analyses less than the whole package, and must find the same. */
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { SourceIndex } from "../../src/explain/analysis/slice.js";
import { gominic, project } from "../support/gominic.js";
import { findingsIn } from "./support.js";

const source = `package main

import (
	"sort"
	r "runtime"
)

type dot struct{}

// Only asLister shows the likely target, which is inlined with its check.
type lister interface{ last([]int) int }

func (dot) last(s []int) int { return s[len(s)-1] }
func asLister() lister      { return dot{} }
func likely(l lister, all [][]int) (sum int) {
	for _, s := range all {
		sum += l.last(s)
	}
	return
}

// Only rewind shows that back may be negative.
type cursor struct {
	text      string
	at, back int
}

func (c *cursor) peek() (b byte) {
	if c.at < len(c.text) && c.back < len(c.text) {
		b = c.text[c.at] + c.text[c.back]
		c.at++
	}
	return
}
func (c *cursor) rewind() { c.back = -1 }

var fixed, changed = []int{1, 2, 3}, []int{1, 2, 3}

func globals() int { return fixed[2] + changed[2] }
func shrink()      { changed = nil }

type byValue []int

func (s byValue) Len() int           { return len(s) + len("a longer body") }
func (s byValue) Less(i, j int) bool { return s[i] < s[j] }
func (s byValue) Swap(i, j int)      { s[i], s[j] = s[j], s[i] }
func unnamed(s []int) bool           { return sort.IsSorted(byValue(s)) }

//go:noinline
func first[T any](s []T) T { return s[0] }

func min(a, b int) int { return a + b }
func shadowed(s []int) int { return s[min(len(s)-1, 0)] }

func init() { changed[7]++ }

func main() {
	r.KeepAlive(first([]string{}))
	println(globals())
}
`;

const cwd = () => project({ "main.go": source });
let whole;

test.for(["likely", "cursor.peek", "globals", "unnamed", "first", "shadowed", "init"])(
  "--func %s finds what the whole report does",
  async (name) => {
    whole ??= await findingsIn(cwd(), "--all", "main.go");
    const expected = whole.filter((each) =>
      each.function.replace(/[(*)]/g, "").startsWith(`main.${name}`),
    );
    expect(expected).not.toEqual([]);
    const placeless = (all) => JSON.stringify(all).replace(/"file":"[^"]*lib\//g, "");
    const found = await findingsIn(cwd(), "--all", "--func", name, "main.go");
    expect(placeless(found)).toBe(placeless(expected));
  },
);

test("--func reads only what the function needs, but reports the errors in that", async () => {
  const broken = project({ "main.go": source.replace("changed = nil", "changed = none") });
  const explain = (name: string) =>
    gominic(["explain", "--func", name, "main.go"], { cwd: broken });
  expect(await explain("byValue.Less")).toMatchObject({ exitCode: 0, stderr: "" });
  for (const name of ["shrink", "absent"])
    expect((await explain(name)).stderr).toContain("undefined: none");
});

test("an earlier report is used again only for the same source and flags", async () => {
  const directory = project({
    "go.mod": "module m\n\ngo 1.26\n",
    "m.go": 'package m\nimport "m/d"\nfunc F(s []int) int { return d.At(s) }\n',
    "d/d.go": "package d\nfunc At(s []int) int { return s[1] }\n",
  });
  const subjects = async (...args: string[]) =>
    (await findingsIn(directory, ...args)).map(({ subject }) => subject);
  expect([await subjects(), await subjects("--func", "F")]).toEqual([["s[1]"], ["s[1]"]]);
  expect(await subjects("-l")).toEqual([]);
  await subjects();
  writeFileSync(join(directory, "d/d.go"), "package d\nfunc At(s []int) int { return s[2] }\n");
  expect(await subjects("--func", "F")).toEqual(["s[2]"]);
});

test("a slice keeps every offset, and is not misled by comments and strings", () => {
  const text = `package p
var unused = \`
func fake() {
\`
func (t *T) long() struct{ a int } { // }
	return struct{ a int }{len("}") + '{'}
}
type T int; func helper(T) { /* } */ }
func other() { println("is not needed") }
func root() { helper(0) }
`;
  const index = new SourceIndex([{ bytes: Buffer.from(text), imports: [] }]);
  expect(index.functions.map(({ name }) => name)).toEqual(["T.long", "helper", "other", "root"]);
  const { sources, stubs } = index.slice(["root"]);
  const sliced = sources[0].toString();
  expect([...stubs]).toEqual(["T.long"]);
  expect(sliced).not.toMatch(/unused|other|return/);
  for (const kept of [
    "func (t *T) long() struct{ a int } {",
    "type T int; func helper",
    "func root",
  ]) {
    expect(sliced.indexOf(kept)).toBe(text.indexOf(kept));
    const lineOf = (all: string) => all.slice(0, all.indexOf(kept)).split("\n").length;
    expect(lineOf(sliced)).toBe(lineOf(text));
  }
});
