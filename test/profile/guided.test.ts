/** What `-pgo` changes, and that no profile changes a result. */
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { gominic, project, run } from "../support/gominic.js";
import { encodeProfile } from "./encode.js";

const mixing = Array.from({ length: 40 }, (_, at) => `x = x*${2 * at + 3} ^ x>>${at % 9};`).join(
  "",
);

/** `encodeProfile` has every function start on line 1, so its lines count from the `func`. */
const files = {
  "go.mod": "module m\ngo 1.26\n",
  "shapes/shapes.go": `package shapes
type Shape interface{ Area() int }
type Square struct{ Side int }
func (s *Square) Area() int { return s.Side * s.Side }
type Line int
func (Line) Area() int { return 0 }
func Mix(x int) int { ${mixing} return x }
func Double(x int) int { return 2 * x }
func Halve(x int) int { return x / 2 }
`,
  "main.go": `package main
import "m/shapes"
var all = []shapes.Shape{&shapes.Square{Side: 3}, shapes.Line(4)}
var steps = []func(int) int{shapes.Double, shapes.Halve, shapes.Mix}
//go:noinline
func work(i int) int {
	a := all[i%2].Area()
	b := shapes.Mix(i)
	c := steps[i%3](i)
	return a + b + c + shapes.Mix(a)
}
//go:noinline
func pick(i int, out *[4]int) {
	if i&1 == 0 {
		out[0] = 111
		out[1] = i
	} else {
		out[2] = 222
		out[3] = i
	}
}
//go:noinline
func sum(xs []int32) (total int32) {
	for _, x := range xs {
		total += x
	}
	return total
}
func main() {
	var out [4]int
	for i := range 6 {
		pick(i, &out)
		println(work(i), out[1], out[3], sum([]int32{1, 2, 3}))
	}
}
`,
};

type Stack = [count: number, ...frames: string[]];

function profile(...stacks: Stack[]) {
  const placed = (frame: string) => [frame.replace(/:(\d+)$/, " x.go:$1")];
  return encodeProfile(
    ["samples/count", "cpu/nanoseconds"],
    stacks.map(([count, ...frames]) => [[count, count * 1e7], ...frames.map(placed)]),
  );
}

const usual = profile(
  [9, "m/shapes.(*Square).Area:1", "main.work:2"],
  [9, "m/shapes.Mix:1", "main.work:3"],
  [9, "m/shapes.Double:1", "main.work:4"],
);

async function build(bytes: Buffer, ...flags: string[]) {
  const cwd = project(files);
  writeFileSync(join(cwd, "default.pgo"), bytes);
  const built = await gominic(["build", "-o", "exe", ...flags], { cwd });
  return { ...built, printed: built.exitCode === 0 && (await run("./exe", [], { cwd })).stderr };
}

test("frequent calls are inlined, behind a test if they are indirect", async () => {
  const [guided, plain] = [
    await build(gzipSync(usual), "-m"),
    await build(usual, "-m", "-pgo=off"),
  ];
  const notes = [
    /main.go:7:\d+: testing for a call to shapes.\(\*Square\).Area/,
    /main.go:8:\d+: inlining call to shapes.Mix/,
    /main.go:9:\d+: inlining call to shapes.Double/,
  ];
  expect(notes.filter((note) => !note.test(guided.stderr))).toEqual([]);
  expect(notes.filter((note) => note.test(plain.stderr))).toEqual([]);
  expect(guided.stderr).not.toMatch(/main.go:10:\d+: inlining/);
  expect(guided.printed).toBe(plain.printed);
});

test("a profile that is wrong, foreign or empty changes no result", async () => {
  const wrong = profile(
    [9, "m/shapes.Line.Area:1", "main.work:2"],
    [9, "m/shapes.Gone.Area:1", "main.work:2"],
    [9, "m/shapes.(*Square).Area:1", "main.work:4"],
    [9, "main.pick:1", "main.work:4"],
    [9, "m/shapes.Halve:1", "main.work:4"],
    [9, "main.work:900", "main.work:3"],
  );
  const { printed } = await build(usual, "-pgo=off");
  expect(printed).toMatch(/^3743034101379231403 0 0 6\n/);
  for (const bytes of [wrong, profile([5000, "other.f:3"]), profile(), Buffer.alloc(0)])
    expect((await build(bytes, "-pgo=default.pgo")).printed).toBe(printed);
});

test("the arm with the samples comes first", async () => {
  const isEvenFirst = async (line: number) => {
    const { stdout } = await build(profile([20, `main.pick:${line}`]), "-S");
    return stdout.indexOf("$111") < stdout.indexOf("$222");
  };
  expect([await isEvenFirst(3), await isEvenFirst(6)]).toEqual([true, false]);
});

test("what never ran is compiled for size, if the profile has enough samples to say so", async () => {
  const notes = async (count: number) =>
    (await build(profile([count, "main.work:5"]), "-d=ssa/vectorize/debug=1")).stderr;
  expect(await notes(50)).toContain("loop vectorized");
  expect(await notes(5000)).not.toContain("loop vectorized");
});

test.for([
  [usual.subarray(0, -5), "default.pgo is not a pprof profile"],
  [encodeProfile(["alloc_space/bytes"], []), "default.pgo is not a CPU profile"],
] as const)("a profile that cannot be used is refused: %#", async ([bytes, message]) => {
  expect(await build(bytes)).toMatchObject({
    exitCode: 1,
    stderr: expect.stringContaining(message),
  });
});
