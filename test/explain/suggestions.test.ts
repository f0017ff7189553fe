/** Each suggestion is applied as `--json` gives it, to a program that then has to print the same. */
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { gominic, hasGo, root, run } from "../support/gominic.js";
import { findings, findingsIn } from "./support.js";

// The function, the subject of its finding, the advice, and what that says that it changes.
// prettier-ignore
const cases = [
  ["squares", "append's new array", "all := make([]int, 0, len(numbers)) before", "instead of nil"],
  ["pairs", "append's new array", "all = make([]int, 0, 2*max(count, 0)) before", "instead of nil"],
  ["signs", "append's new array", "all = append(all, make([]int8, len(numbers))...)[:len(all)]"],
  ["fill", "append's new array", "make([]int, len(numbers))...)[:len(t.cells)]", "no turns"],
  ["triggers", "[]byte{…}", "var triggersItems = []byte{'*', '_'}", "must not write to it"],
  ["middle", "append's new array", "doubled := make([]int, 0, len(numbers)) before the loop"],
  ["positions", "at", "at := make(map[int]int, len(numbers)) before", "keys repeat"],
  ["blocks", "make([]byte, 8)", "each turn with clear(block)", "w.Write must not keep block"],
  ["lines", "make([]byte, 0, 64)", "each turn with line = line[:0]", "w.Write must not keep line"],
  ["arrays", "variable pair", "move var pair [2]byte before", "w.Write must not keep pair"],
  ["appended", "fmt.Sprintf", "fmt.Appendf(text, …)"],
  ["digits", "string(space.signed(magnitude, negative))", "w.Write(strconv.AppendInt(w.AvailableBuffer(), int64(n * 1000), 10))"],
  ["printed", '[]byte(fmt.Sprintf("<%d>", n))', "fmt.Fprintf(w, …)"],
  ["sent", "[]byte(s)", "io.WriteString(w, s)"],
  ["points", "&point{…}", "make all a []point"],
  ["open", "&tally{}", "make the field account.total a tally", "reflect"],
  ["fail", "&errorString{…}", 'var errOutOfIdeas = errors.New("out of ideas")', "equal"],
  ["scratch", "make([]byte, 100000)", "declare var space [100000]byte and use space[:]"],
  ["visit", "t.cells[i]", "cells := t.cells[:int(count):len(t.cells)] before", "must not replace it"],
  ["nested", "b[i]", "b = b[:len(a):len(b)] before the loop", "it panics before the loop"],
  ["at", "row[i]", "if i < 0 || i >= len(row)", "a negative i"],
  ["next", "row[i + 1]", "i < len(row)-1 in place of i+1 < len(row)", "overflowing"],
  ["three", "row[i + 2]", "if i < 0 || i > len(row)-3 {", "before the first"],
] as const;

describe("applying every suggestion", () => {
  const cwd = mkdtempSync(join(tmpdir(), "gominic-suggestions-"));
  const observe = async (source: Buffer) => {
    writeFileSync(join(cwd, "p.go"), source);
    const { stdout, stderr, exitCode } = await gominic(["run", "p.go"], { cwd });
    expect(exitCode, stderr).toBe(0);
    const mallocs = Object.fromEntries(stderr.split("\n").map((line) => line.split(" ")));
    return { stdout, mallocs, found: await findingsIn(cwd, "p.go") };
  };
  let before, after;

  beforeAll(async () => {
    let source = readFileSync(join(root, "test/explain/suggestions.go"));
    before = await observe(source);
    const changes = new Set<string>(before.found.map(({ edits }) => JSON.stringify(edits ?? [])));
    const edits = [...changes].flatMap((each) => JSON.parse(each));
    for (const { start, end, text } of edits.sort((a, b) => b.start - a.start || b.end - a.end))
      source = Buffer.concat([source.subarray(0, start), Buffer.from(text), source.subarray(end)]);
    after = await observe(source);
  });
  afterAll(() => rmSync(cwd, { recursive: true, force: true }));

  test.for(cases)("%s: %s", ([name, subject, advice, change]) => {
    const isIt = (each) => each.function.endsWith(`.${name}`) && each.subject === subject;
    const finding = before.found.find((each) => isIt(each) && each.suggestion);
    expect(finding?.suggestion).toContain(advice);
    expect(finding.changes).toEqual(change && expect.stringContaining(change));
    // A buffer is still allocated, but outside the loop.
    const isLeft = (each) =>
      isIt(each) &&
      each.loopDepth === finding.loopDepth &&
      each.details[0].label === finding.details[0].label;
    expect(after.found.filter(isLeft)).toEqual([]);
    const output = ({ stdout }) => stdout.split("\n").find((line) => line.startsWith(`${name} `));
    expect(output(after)).toBe(output(before));
    expect(output(after)).toBeDefined();
    if (finding.kind !== "bounds-check")
      expect(Number(after.mallocs[name])).toBeLessThan(Number(before.mallocs[name]));
  });

  test("leaves nothing more to try", () => {
    expect(after.found.filter(({ suggestion }) => suggestion)).toEqual([]);
  });

  test.skipIf(!hasGo)("leaves the lines indented as gofmt would", async () => {
    const { stdout } = await run("gofmt", ["p.go"], { cwd });
    const indents = (text: string) => text.split("\n").map((line) => /^\t*/.exec(line)[0].length);
    expect(indents(readFileSync(join(cwd, "p.go"), "utf8"))).toEqual(indents(stdout));
  });
});

// Each would be wrong, or useless.
const refused = {
  loneCheck: "(s []int, i int) int { return s[i] }",
  changedTable: "(i int) int { if i < len(table) { return change() + table[i] }; return 0 }",
  sometimesRead: "(s []int, f func(int)) { f(s[0]); if change() > 0 { f(s[5]) } }",
  shortCircuit: "(s []int) bool { return s[0] > change() && s[4] > change() }",
  movesOn: "(s []int, f func(int)) { f(s[0]); s = table; f(s[3]) }",
  filtered: `(s []int) []int { var r []int
    for _, n := range s { if n > 0 { r = append(r, n) } }; return r }`,
  fieldAndCall: `(l *list, s []int) { for range s { l.items = append(l.items, change()) } }`,
  fieldReset: `(l, m *list, s []int) { for range s { l.items = append(l.items, 1); *m = list{} } }`,
  newSlice: "() []int { return []int{1, 2} }",
  growingBound: `(n int) []int { var r []int
    for i := 0; i < n; i++ { r = append(r, i); n = change() }; return r }`,
  counts: `(s []int) int { m := map[int]int{}; for _, n := range s { m[n]++ }; return len(m) }`,
  keptBuffer: `(keep func([]byte)) { for range 9 { b := make([]byte, 8); keep(b) } }`,
  storedBuffer: `(all [][]byte) { for i := range all { b := make([]byte, 8); all[i] = b } }`,
  sizedByTurn: `(w writer) { for i := range 9 { b := make([]byte, i); w.Write(b) } }`,
  capturedBuffer: `(w writer) { for range 9 { b := make([]byte, 8); go func() { w.Write(b) }() } }`,
  writtenThrough: `() int { var all []*point
    for change() > 0 { all = append(all, &point{}) }
    for _, p := range all { p.x++ }; return all[0].x }`,
  aliased: `() int { var all []*point
    for change() > 0 { p := &point{}; all = append(all, p); p.x = 1 }; return all[0].x }`,
  handedOut: `() { var all []*point
    for change() > 0 { all = append(all, &point{}) }; kept = all[0] }`,
  copiedStruct: "() *box { b := &box{p: &point{}}; c := *b; c.p.x++; return b }",
  searches: `(a, b []int) { for i := range a { if b[i] == 0 { break }; for change() > 0 {} } }`,
  masked: `(a, b []int) { for i := range a { if i > a[i] { n := b[i]; for n > change() {} } } }`,
};

test("no change is suggested where it could be wrong, or would gain nothing", async () => {
  const functions = Object.entries(refused).map(([name, rest]) => `func ${name}${rest}\n`);
  const all = await findings(`package p
type point struct{ x int }
type list struct{ items []int }
type box struct{ p *point }
type writer interface{ Write([]byte) (int, error) }
var table []int
var kept *point
var change func() int
${functions.join("")}`);
  expect(all.filter(({ suggestion }) => suggestion)).toEqual([]);
  const silent = Object.keys(refused).filter(
    (name) => !all.some((each) => each.function.endsWith(name)),
  );
  expect(silent).toEqual(["counts"]);
});

test("an append is said not to grow only when its room is enough", async () => {
  const filling = (name: string, size: string, between = "", body = "r = append(r, n)") =>
    `func ${name}(s []int) []int { r := make([]int, ${size}); ${between}
      for _, n := range s { ${body} }; return r }\n`;
  const all = await findings(
    [
      "package p\nvar table []int\n",
      filling("enough", "0, len(s)"),
      filling("filtered", "0, len(s)", "", "if n > 0 { r = append(r, n) }"),
      filling("full", "len(s), len(s)"),
      filling("other", "0, len(table)"),
      filling("replaced", "0, len(s)", "s = table"),
      filling("twice", "0, len(s)", "", "r = append(r, n, n)"),
      filling("inner", "0, len(s)", "", "for range n { r = append(r, n) }"),
      filling("captured", "0, len(s)", "", "func() { r = table }(); r = append(r, n)"),
    ].join(""),
  );
  const growing = all.filter(({ subject }) => subject === "append's new array");
  expect(growing.map((each) => each.function.split(".")[1]).sort()).toEqual([
    "captured",
    "full",
    "inner",
    "other",
    "replaced",
    "twice",
  ]);
});
