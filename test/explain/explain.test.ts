import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { namesFunction } from "../../src/explain/names.js";
import { gominic, launcher, project, run } from "../support/gominic.js";
import { explain, findings } from "./support.js";

const hasScript = !(await run("script", ["--version"])).failed;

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
`;

test("a check shows what was known, what was missing and what to try", async () => {
  const { stdout, exitCode } = await explain(rows, "--func", "at");
  expect(stdout).toBe(`./p.go:5:13: bounds check on row[i]
    | return row[i]
    |           ^
    known:   i < len(row)    (./p.go:4)
    missing: i >= 0
    try:     if i >= 0 && i < len(row)
    changes: a negative i fails this test, and no longer panics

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
    /5:11: heap allocation of variable n\n(.*\n){3}.*assigned to p .*:6\)\n.*global latest .*:7\)/,
  );
  expect(stdout).toMatch(/copy in string\(b\)\n(.*\n){2}.*may change the bytes .*:12\)/);
  expect(stdout).not.toMatch(/p\.go:16:/);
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

test("--top gives the overview of a terminal, with each cause once", async () => {
  const callers = ["a", "b", "c"].map((name) => `func ${name}(s []int) int { return first(s) }\n`);
  const source = `${rows}func first(s []int) int { return s[0] }\n${callers.join("")}`;
  expect((await explain(source, "--top", "2")).stdout).toBe(`\
checks  to try  function
     1       -  chase     ./p.go:17
     1       -  first     ./p.go:23
     1       1  at        ./p.go:3

./p.go:19:11: bounds check on next[i] (in a loop)
    | i = next[i]
    |         ^
    missing: i >= 0
    missing: i < len(next)

./p.go:23:35: bounds check on s[0]
    | func first(s []int) int { return s[0] }
    |                                   ^
    sites:   inlined at 3 calls    (./p.go:24, ./p.go:25, ./p.go:26)
    missing: 0 < len(s)

Changes to try further down:
./p.go:5:13: bounds check on row[i]
    try:     if i >= 0 && i < len(row)
    changes: a negative i fails this test, and no longer panics

6 bounds checks remain (1 in loops), 0 hoisted, 1 removed
0 heap allocations remain, 0 removed
0 copies remain, 0 removed

Shown: 2 of 3 causes. For more, add --func chase, --top 20 or --html report.html, or pipe to less.
The order is a guess from loops. To rank by measured cost, add --bench . or --profile FILE.
`);
});

test.skipIf(!hasScript)("a terminal gets the first findings, and a pipe all", async () => {
  const functions = Array.from(
    { length: 9 },
    (_, n) => `func f${n}(s []int) int { return s[${n}] }`,
  );
  const cwd = project({ "p.go": `package p\n${functions.join("\n")}\n` });
  const command = `"${launcher}" explain p.go; echo PIPE; "${launcher}" explain p.go | cat`;
  const { stdout } = await run("script", ["-qec", command, "transcript"], { cwd });
  const counts = stdout.split("PIPE").map((text) => text.match(/bounds check on/g).length);
  expect(counts).toEqual([3, 9]);
});

test.for([
  [["--top", "0"], "it takes a positive number"],
  [["--top", "3", "--json"], "-json is always complete"],
  [["--sarif", "--json"], "cannot both be printed"],
  [["--benchtime", "1s"], "-benchtime needs -bench"],
  [["--sample_index", "alloc_space"], "needs -profile or -bench"],
  [["--bench", ".", "--sample_index", "size"], "the types are"],
] as const)("flags that cannot work are refused: %j", async ([args, message]) => {
  const stderr = expect.stringContaining(message);
  expect(await explain(rows, ...args)).toMatchObject({ exitCode: 2, stdout: "", stderr });
});
