/** After each of a random sequence of edits, a build gives the same bytes as one with no cache. */
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { encodeProfile } from "../profile/encode.js";
import { gominic, project, run } from "../support/gominic.js";
import { Random } from "../support/random.js";

/** `make random-edits` asks for a longer run. */
const [firstSeed, seedCount, editCount] = (process.env.RANDOM_EDITS ?? "1 1 7")
  .split(" ")
  .map(Number);

const gaps = ["", "\n", "\n\n", "  "];

/** What each part of the program may be. It starts as the first. */
const choices = {
  body: ['"a"', '"bc"', 'Text + "d"'],
  keeps: ["", "Kept = p", "*p++"],
  inlined: ["s[2]", "s[1] + 1", "len(s)"],
  generic: ["s[0]", "s[len(s)-1]"],
  method: ["int(t.A)", "int(t.B) + 7"],
  constant: ["3", "30"],
  field: ["int8", "int64"],
  padding: ["", "_ string;", "_ *int;"],
  declaration: ["", "func Extra() {}", "type extra struct{ T }"],
  aboveAll: gaps,
  aboveInlined: gaps,
  aboveGeneric: gaps,
  aboveType: gaps,
  aboveMiddle: gaps,
  call: ["0", "low.Inlined(list)", "len(low.Text)", "low.Pick(list)"],
  flag: ["-p=2", "-gcflags=m/low=-N", "-gcflags=m/mid=-l", "-trimpath", "-ldflags=-X=m/low.Text=x"],
  hot: ["", "m/low.Inlined", "m/low.Hidden", "m/low.(*T).Get"],
};

function filesFor(part) {
  const samples = [[[500, 5e9], [`${part.hot} x.go:1`], ["m/mid.Sum x.go:3"]]];
  return {
    "go.mod": "module m\ngo 1.26\n",
    "default.pgo": part.hot && encodeProfile(["samples/count", "cpu/nanoseconds"], samples),
    "low/low.go": `package low
${part.aboveAll}var Kept *int
var Text string
//go:noinline
func Hidden(p *int) { ${part.keeps}; Text = ${part.body} }
${part.aboveInlined}func Inlined(s []int) int { return ${part.inlined} }
${part.aboveGeneric}func Pick[E any](s []E) E {
	for len(s) > 3 { s = s[1:] }
	return ${part.generic}
}
const Constant = ${part.constant}
${part.aboveType}type T struct{ ${part.padding} A, B ${part.field} }
func (t *T) Get() int { return ${part.method} }
${part.declaration}`,
    "mid/mid.go": `package mid
import "m/low"
${part.aboveMiddle}type U struct{ Name string; low.T }
type Getter interface{ Get() int }
func Last(s []int) int { return low.Inlined(s) + low.Constant }
func Sum(g Getter, s []int) int {
	n := 0
	low.Hidden(&n)
	return n + g.Get() + low.Pick(s)
}`,
    "main.go": `package main
import ("m/low"; "m/mid")
var list = []int{1, 2, 3}
func main() {
	println(mid.Sum(&mid.U{T: low.T{B: 1}}, list), mid.Last(list), ${part.call})
	mid.Last(list[:low.Constant%3])
}`,
  };
}

const seeds = Array.from({ length: seedCount }, (_, index) => firstSeed + index);

test.for(seeds)("the edits of seed %i", { timeout: 60_000 * editCount }, async (seed) => {
  const random = new Random(seed);
  const parts = Object.fromEntries(Object.entries(choices).map(([name, all]) => [name, all[0]]));
  const [cwd, cache] = [project(filesFor(parts)), project()];
  async function build(output: string, GOMINICCACHE: string) {
    const args = ["build", parts.flag, "-o", output];
    expect((await gominic(args, { cwd, env: { GOMINICCACHE } })).stderr).toBe("");
    return readFileSync(join(cwd, output));
  }
  await build("edited", cache);
  for (let edit = 0; edit < editCount; edit++) {
    for (let count = 1 + random.below(2); count > 0; count--) {
      const name = random.pick(Object.keys(choices));
      parts[name] = random.pick(choices[name].filter((choice) => choice !== parts[name]));
    }
    for (const [name, text] of Object.entries(filesFor(parts)))
      writeFileSync(join(cwd, name), text);
    const [edited, clean] = [await build("edited", cache), await build("clean", project())];
    expect(edited.equals(clean), JSON.stringify(parts)).toBe(true);
  }
  expect((await run(join(cwd, "edited"), [])).stderr).toMatch(/^\d+ \d+ \d+\n/);
});
