/** Profiles as `go tool pprof` reads them, and what a program that does not profile links. */
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { afterAll, beforeAll, expect, test } from "vitest";
import { gominic, hasGo, project, run } from "../support/gominic.js";

const directory = mkdtempSync(join(tmpdir(), "gominic-profiles-"));

beforeAll(async () => {
  const ran = await gominic(["run", "test/runtime/profiled.go", directory]);
  expect(ran.exitCode, ran.stderr).toBe(0);
}, 280_000);
afterAll(() => rmSync(directory, { recursive: true, force: true }));

async function top(profile: string, ...flags: string[]) {
  const listed = await run("go", ["tool", "pprof", "-top", ...flags, join(directory, profile)]);
  expect(listed.exitCode, listed.stderr).toBe(0);
  const rows = listed.stdout.matchAll(/^ *([\d.]+)\w* +\S+% +\S+% +([\d.]+)\w* +\S+% +(.+)$/gm);
  return [...rows].map(([, flat, cum, name]) => ({ name, flat: Number(flat), cum: Number(cum) }));
}

test.skipIf(!hasGo)("the CPU profile names the hot function, inlined or in C", async () => {
  const mixing = await top("cpu", "-unit=ms", "-tagfocus=phase=mixing");
  expect(mixing.slice(0, 2).map(({ name }) => name)).toContain("main.mix (inline)");
  // `hot` has no frame, so its caller is not in the chain of frame pointers.
  const [hot] = await top("cpu", "-unit=ms", "-focus=main.spend", "-show=main.hot");
  expect(hot.cum).toBeGreaterThan(200);
  expect(hot.cum).toBeLessThan(600);
  const [copy] = await top("cpu", "-focus=main.copying", "-tagignore=phase=mixing");
  expect(copy.name).toBe("runtime.memmove");
});

test.skipIf(!hasGo).for([
  ["heap", "main.retain", 16],
  ["allocs", "main.churn", 128],
] as const)("the %s profile names %s", async ([profile, name, megabytes]) => {
  const [first] = await top(profile, "-unit=mb");
  expect(first.name).toBe(name);
  expect(Math.abs(first.flat / megabytes - 1)).toBeLessThan(0.2); // over six standard deviations
});

test.skipIf(!hasGo).for([
  ["block", "main.waiter", "sync.(*Mutex).Lock"],
  ["mutex", "main.holder", "sync.(*Mutex).Unlock"],
  ["goroutine", "main.idle", "runtime.selectgo"],
])("the %s profile finds %s", async ([profile, caller, leaf]) => {
  const [first] = await top(profile, `-focus=${caller}`);
  expect(first.name.replace(" (inline)", "")).toBe(leaf);
});

test("profiles are gzip files with their own names, and have a form as text", () => {
  const read = (name: string) => readFileSync(join(directory, name));
  expect(gunzipSync(read("cpu")).toString()).toContain("main.mix");
  expect(gunzipSync(read("heap")).toString()).toContain("main.retain");
  expect(read("goroutine.txt").toString()).toMatch(
    /^goroutine profile: total 4\n3 @.*\n# labels: {"role":"idler"}\n#\t0x\w+\tmain\.idle\+0x\w+\t+\S+profiled\.go:\d+\n/,
  );
});

test.for([
  ["println()", []],
  ["runtime.MemProfile(nil, true)", ["observeRun"]],
  ["pprof.StartCPUProfile(nil); pprof.StopCPUProfile()", ["takeSample", "gominic_instructions"]],
] as const)("a program links only the profilers that it uses: %s", async ([body, linked]) => {
  const source = `package main
import "runtime"
import "runtime/pprof"
var _, _ = runtime.GC, pprof.Labels
func main() { ${body} }`;
  const cwd = project({ "main.go": source });
  expect((await gominic(["build", "-o", "main", "main.go"], { cwd })).stderr).toBe("");
  const { stdout } = await run("objdump", ["-ht", "main"], { cwd });
  const parts = ["observeRun", "takeSample", "timeWait", "gominic_instructions"];
  expect(parts.filter((name) => stdout.includes(name))).toEqual(linked);
});
