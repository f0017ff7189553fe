import { join } from "node:path";
import { expect, test } from "vitest";
import { encodeProfile } from "../profile/encode.js";
import { gominic, hasGo, project, run } from "../support/gominic.js";
import { findingsIn, lineOf } from "./support.js";

const source = `package m

type node struct{ pad [30]int }

var Kept *node
var Other func()
var Count int

func newNode() *node {
	return &node{}
}

func Grow(rows [][]int, seen map[int]bool) {
	for _, row := range rows {
		for i := range 8 {
			Kept = &node{pad: [30]int{row[row[i]]}}
		}
	}
	Kept = newNode()
	seen[len(rows)] = true
	Other()
	Count = len(append([][]int(nil), rows...))
}
`;

const files = { "go.mod": "module example.com/m\n\ngo 1.26\n", "m.go": source };
const [inNew, inLoop, atCall, inMap, atOther, inAppend] = [
  "return &node",
  "Kept = &node",
  "Kept = newNode",
  "seen[len",
  "\tOther()",
  "Count =",
].map((text) => lineOf(source, text));
const grow = (line: number) => `example.com/m.Grow /elsewhere/m.go:${line}`;
const newNode = `example.com/m.newNode /elsewhere/m.go:${inNew}`;
const malloc = "runtime.mallocgc /go/malloc.go:1";

const heap = encodeProfile(
  ["alloc_objects/count", "alloc_space/bytes"],
  [
    // Whether the profiled program had the call inlined makes no difference.
    [
      [1, 300],
      [newNode, grow(atCall)],
    ],
    [[1, 100], [newNode], [grow(atCall)]],
    [[9, 50], [grow(inLoop)]],
    [[1, 200], [grow(inMap)]],
    [[1, 250], ["bytes.Repeat /go/bytes.go:5"], ["other.Work /o/m.go:3"], [grow(atOther)]],
    [[1, 20], [grow(inAppend)]],
    [[1, 80], ["other.Idle /o/m.go:15"]],
  ],
  0,
);

async function ranked(profiles: Record<string, Buffer>, ...args: string[]) {
  const flags = Object.keys(profiles).flatMap((name) => ["--profile", name]);
  const all = await findingsIn(project({ ...files, ...profiles }), ...flags, ...args);
  return all.flatMap(({ line, kind, costs }) =>
    costs ? [[line, kind, ...costs.map(({ share }) => share)]] : [],
  );
}

test("a heap profile orders the findings by bytes, and adds those that only it knows", async () => {
  expect(await ranked({ heap })).toEqual([
    [atCall, "allocation", 0.4],
    [atOther, "call", 0.25],
    [inMap, "map-growth", 0.2],
    [inLoop, "allocation", 0.05],
    [inAppend, "fallback", 0.02],
  ]);
  expect((await ranked({ heap }, "--sample_index", "alloc_objects"))[0][0]).toBe(inLoop);
});

test("time comes before bytes, and a check is charged only the time of its own line", async () => {
  const cpu = encodeProfile(
    ["samples/count", "cpu/nanoseconds"],
    [
      [[1, 6e7], [malloc], [grow(inLoop)]],
      [[1, 3e7], [grow(inLoop)]],
      [[1, 1e7], ["other.Work /o/m.go:3"], [grow(atOther)]],
    ],
    0,
  );
  const [first, second] = await ranked({ heap, cpu });
  expect([first, second]).toEqual([
    [inLoop, "allocation", 0.9, 0.05],
    [inLoop, "bounds-check", 0.3, 0],
  ]);
});

test("a profile still fits when its functions have moved down", async () => {
  const start = lineOf(source, "func Grow");
  const old = encodeProfile(["alloc_space/bytes"], [[[2048], [grow(inLoop - 5)]]], start - 5);
  const cwd = project({ ...files, old });
  const { stdout } = await gominic(["explain", "--profile", "old"], { cwd });
  expect(stdout.split("\n")[0]).toBe(
    `./m.go:${inLoop}:11: heap allocation of &node{…} (100.0% of allocated bytes, 2.0 kB)`,
  );
});

test.for([
  [encodeProfile(["contentions/count", "delay/nanoseconds"], []), 1, "not a CPU or heap profile"],
  [heap.subarray(0, 50), 1, "given is not a pprof profile"],
  [encodeProfile(["cpu/nanoseconds"], []), 0, "has no samples in these packages"],
] as const)("a profile that is of no use is pointed out: %$", async ([given, exitCode, text]) => {
  const result = await gominic(["explain", "--profile", "given"], {
    cwd: project({ ...files, given }),
  });
  expect(result).toMatchObject({ exitCode, stderr: expect.stringContaining(text) });
});

const benchmark = `package m
import "testing"
func BenchmarkGrow(b *testing.B) {
	Other = func() {}
	for range b.N {
		Grow(nil, map[int]bool{})
	}
}
`;

test("--bench records the profiles, and keeps its own output apart", async () => {
  const cwd = project({ ...files, "m_test.go": benchmark });
  const args = ["explain", "--json", "--benchtime", "300000x", "--bench"];
  const { stdout, stderr } = await gominic([...args, "Grow"], { cwd });
  expect(stderr).toContain("BenchmarkGrow");
  const { findings } = JSON.parse(stdout);
  const { costs } = findings.find(({ line, kind }) => line === atCall && kind === "allocation");
  expect(costs).toMatchObject([{ type: "cpu" }, { type: "alloc_space" }]);
  expect(costs[1].share).toBeGreaterThan(0.5);
  expect((await run("ls", [], { cwd })).stdout).toBe("go.mod\nm.go\nm_test.go\n");
  expect(await gominic([...args, "Shrink"], { cwd })).toMatchObject({
    exitCode: 1,
    stderr: expect.stringContaining("no benchmark of these packages matches Shrink"),
  });
});

test.skipIf(!hasGo)("gc's heap profile has the same allocation first", async () => {
  const cwd = project({ ...files, "m_test.go": benchmark });
  const flags = ["-vet=off", "-bench=.", "-benchtime=300000x", "-memprofile=heap"];
  expect((await run("go", ["test", ...flags], { cwd })).exitCode).toBe(0);
  const [first] = await findingsIn(cwd, "--profile", join(cwd, "heap"));
  expect(first).toMatchObject({ line: atCall, subject: "&node{}" });
});
