import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { namesFunction } from "../../src/explain/selection.js";
import { gominic, project } from "../support/gominic.js";

const rows = `package rows

func at(row []int, i int) int {
	if i < len(row) {
		return row[i]
	}
	return 0
}

func sum(row []int) (total int) {
	for i := range row {
		total += row[i]
	}
	return total
}

func chase(next []int, i int) int {
	for range 10 {
		i = next[i]
	}
	return i
}
`;

const memory = `package memory

import (
	"errors"
	"io"
)

var latest *int

func leak(n int) {
	p := &n
	latest = p
}

func stale(b []byte) bool {
	s := string(b)
	b[0] = 'x'
	return s == "old"
}

func fresh(b []byte) bool { return string(b) == "new" }

func send(w io.Writer, s string) {
	w.Write([]byte(s))
}

func fail() error {
	return errors.New("failed")
}

func scratch(i uint16) byte {
	buffer := make([]byte, 100000)
	buffer[i] = 1
	return buffer[1]
}
`;

interface Printed {
  line: number;
  kind: string;
  outcome: string;
  reason: string;
  suggestion?: string;
}

function explain(source: string, ...args: string[]) {
  return gominic(["explain", ...args, "p.go"], { cwd: project({ "p.go": source }) });
}

async function findings(source: string, ...args: string[]): Promise<Printed[]> {
  const { stdout, stderr } = await explain(source, "--json", ...args);
  expect(stderr).toBe("");
  return (JSON.parse(stdout) as { findings: Printed[] }).findings;
}

test("a check shows what was known, what was missing and what to try", async () => {
  const { stdout, exitCode } = await explain(rows, "--func", "at");
  expect(stdout).toBe(`./p.go:5:13: bounds check on row[i]
    | return row[i]
    |           ^
    known:   i < len(row)    (./p.go:4)
    missing: i >= 0
    try:     if i >= 0 && i < len(row)

1 bounds check remains, 0 hoisted, 0 removed
0 heap allocations remain, 0 removed
0 copies remain, 0 removed
`);
  expect(exitCode).toBe(0);
});

test("the deepest loops come first, and --all adds what was removed", async () => {
  expect(await findings(rows, "--all")).toMatchObject([
    { file: "./p.go", line: 19, column: 11, kind: "bounds-check", outcome: "remains" },
    { line: 5, outcome: "remains", reason: "cannot prove i >= 0" },
    { line: 12, outcome: "removed" },
  ]);
});

test("an allocation shows its path, and a copy the write that forces it", async () => {
  const { stdout } = await explain(memory);
  expect(stdout).toMatch(
    /10:11: heap allocation of variable n\n(.*\n){3}.*assigned to p .*:11\)\n.*global latest .*:12\)/,
  );
  expect(stdout).toMatch(/copy in string\(b\)\n(.*\n){2}.*may change the bytes .*:17\)/);
  expect(stdout).not.toMatch(/p\.go:21:/);
});

describe("following a suggestion removes its finding", () => {
  test.each([
    [
      "bounds-check",
      "at",
      rows,
      "if i >= 0 && i < len(row)",
      (text: string) => rows.replace("if i < len(row)", text),
    ],
    [
      "allocation",
      "fail",
      memory,
      'var errName = errors.New("failed")',
      (text: string) => `${memory.replace('errors.New("failed")', "errName")}${text}\n`,
    ],
    [
      "allocation",
      "scratch",
      memory,
      "var space [100000]byte",
      (text: string) =>
        memory.replace("buffer := make([]byte, 100000)", `${text}; buffer := space[:]`),
    ],
  ])("%s in %s", async (kind, func, source, advice, follow) => {
    expect(await findings(source, "--func", func)).toMatchObject([
      { kind, suggestion: expect.stringContaining(advice) },
    ]);
    expect(await findings(follow(advice), "--func", func)).toEqual([]);
  });
});

test("io.WriteString is suggested, and leaves only its own fallback", async () => {
  const advice = "io.WriteString(w, s)";
  expect(await findings(memory, "--func", "send")).toMatchObject([
    { kind: "copy", suggestion: expect.stringContaining(advice) },
  ]);
  const left = await findings(memory.replace("w.Write([]byte(s))", advice), "--func", "send");
  expect(left.map(({ details }) => details[0])).toMatchObject([
    { label: "inlined", text: "from io.WriteString" },
  ]);
});

test("a suggestion that would not work is not made", async () => {
  const source = `package p

var table []int

var change func() int

func changed(i int) int {
	return change() + table[i]
}

func header(s []int) {
	for i := change(); s[i] > 0; i = change() {
	}
}

func plain(s []int, i int) int { return s[i] }
`;
  const all = await findings(source);
  expect(all.map(({ line, suggestion }) => [line, suggestion])).toEqual([
    [12, undefined],
    [8, undefined],
    [16, "if i >= 0 && i < len(s)"],
  ]);
});

test("--deny fails only when a finding of its kinds remains", async () => {
  const status = async (...args: string[]) => (await explain(rows, ...args)).exitCode;
  expect(await status("--deny", "copy,bounds-check")).toBe(1);
  expect(await status("--deny", "copy,allocation")).toBe(0);
  expect(await status("--deny", "bounds-check", "--all", "--func", "sum")).toBe(0);
  expect(await status("--deny", "bounds")).toBe(2);
  expect(await status("--deny", "copy", "--func", "renamed")).toBe(2);
});

test("--counts orders the checks by how often they ran", async () => {
  const cwd = project({
    "p.go": `${rows.replace("package rows", "package main").replaceAll("func ", "//go:noinline\nfunc ")}
func main() {
	for range 100 {
		at([]int{1}, 0)
	}
	chase([]int{0}, 0)
}
`,
  });
  const counted = await gominic(["run", "-d=countchecks", "p.go"], { cwd });
  writeFileSync(join(cwd, "counts"), counted.stderr);
  const { stdout } = await gominic(["explain", "--counts", "counts", "p.go"], { cwd });
  expect(stdout).toMatch(/row\[i\] \(ran 100 times\)[^]*next\[i\] \(ran 10 times\)/);
});

test("errors in the program are reported, and --html never replaces a source", async () => {
  expect(await explain("package p; var x int = y")).toMatchObject({ exitCode: 1, stdout: "" });
  const cwd = project({ "p.go": rows });
  expect((await gominic(["explain", "--html", "p.go", "p.go"], { cwd })).exitCode).toBe(1);
  expect(readFileSync(join(cwd, "p.go"), "utf8")).toBe(rows);
});

test.each([
  ["f", "main.f", true],
  ["f", "main.f.func1-range2", true],
  ["f", "example.com/a/b.f[...]", true],
  ["b.f", "example.com/a/b.f", true],
  ["T.m", "main.(*T[...]).m", true],
  ["(*T).m", "main.(*T).m", true],
  ["f", "main.f2", false],
  ["T", "main.T.m", false],
])("--func %s and %s: %s", (wanted, displayName, expected) => {
  expect(namesFunction(wanted, displayName)).toBe(expected);
});

test("facts use the check's own words, and tell an earlier value from the current one", async () => {
  const source = `package p

type stack struct{ items []int }

func (s *stack) twice(at uint, visit func()) int {
	top := at
	first := s.items[top]
	visit()
	return first + s.items[top]
}
`;
  const { stdout } = await explain(source);
  expect(stdout).toContain(`
    known:   0 <= top < earlier len(s.items)    (./p.go:7)
    missing: top < len(s.items)
    because: len(s.items) is read again, after a call or store that may have changed it
`);
});
