/** How programs end when something goes wrong, and how the runtime holds up under strain. */
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { gominic, root, run } from "../support/gominic.js";

const directory = mkdtempSync(join(tmpdir(), "gominic-runtime-"));
const faults = join(directory, "faults");

async function build(source: string, executable: string) {
  const built = await gominic(["build", "-o", executable, source]);
  expect(built.exitCode, built.stderr).toBe(0);
}

beforeAll(() => build("test/runtime/faults.go", faults), 280_000);
afterAll(() => rmSync(directory, { recursive: true, force: true }));

const asleep = /^fatal error: all goroutines are asleep - deadlock!\n\ngoroutine 1 \[/;

test.for([
  ["deadlock", /\[chan receive \(nil chan\)\].*\[select \(no cases\)\].*created by main\./s],
  ["deadlock-ticker", asleep],
  ["deadlock-later", asleep],
  ["goexit", /^fatal error: no goroutines \(main called runtime.Goexit\) - deadlock!/],
  ["unlock", /^fatal error: sync: unlock of unlocked mutex\n/],
  ["nil-go", /^fatal error: go of nil func value\n/],
  ["map-race", /^fatal error: concurrent map writes\n/],
  ["overflow", /1048576-byte limit\nfatal error: stack overflow\n.*frames elided.*main\.main/s],
  [
    "nested",
    /^panic: 1.5\n\tpanic: main.code\(3\) \[recovered\]\n\tpanic: two\n\tlines \[recovered, repanicked\]\n\n/,
  ],
  ["nil", /^panic: runtime error: invalid memory .*\n\[signal SIGSEGV: .* addr=0x0 pc=/],
  ["wild", /^unexpected fault address 0x10000000000\nfatal error: fault\n.*faults\.go/s],
  [
    "huge",
    /cannot allocate 70368744177664-byte block.*\nfatal error: out of memory\n.*faults\.go/s,
  ],
  ["quit", /^SIGQUIT: quit\n.*goroutine 1 /s],
] as const)("%s ends with gc's message", async ([scenario, message]) => {
  const result = await run(faults, [scenario]);
  expect(result.stderr).toMatch(message);
  expect(result.exitCode).toBe(2);
});

test.for([
  ["terminate", "SIGTERM", ""],
  ["broken-stdout", "SIGPIPE", "true\n"],
])("%s ends by %s", async ([scenario, signal, stderr]) => {
  expect(await run(faults, [scenario])).toMatchObject({ signal, stderr });
});

test.for([
  ["interrupts", "true <nil>\n"],
  ["many", "true 1000000\n"],
  ["steady 200ms", "true true true\n"],
  ["child", "<nil> 2 no such file or directory\n"],
])("%s succeeds", async ([scenario, stdout]) => {
  expect(await run(faults, scenario.split(" "))).toMatchObject({ stdout, stderr: "", exitCode: 0 });
});

test("println writes the shortest digits of a float", async () => {
  expect((await run(faults, ["print"])).stderr).toBe(
    "0.1 100 123456 1.234567e+06 0.0001 1e-05 5e-324 1.7976931348623157e+308 1e+23 -Inf\n" +
      "0.1 1.6777216e+07 (1-2i) (NaN+0i) -9223372036854775808\n",
  );
});

test("closed standard streams and a low soft limit do not affect new files", async () => {
  const result = await run("sh", ["-c", 'ulimit -S -n 20; exec "$0" files <&- 2>&-', faults]);
  expect(result).toMatchObject({ stdout: "opened\n", exitCode: 0 });
});

test("under ulimit -v, a program runs or says that memory ran out", async () => {
  const limited = (scenario: string) =>
    run("sh", ["-c", 'ulimit -v 400000; exec "$0" "$1"', faults, scenario]);
  expect(await limited("modest")).toMatchObject({ stdout: "true 100\n", exitCode: 0 });
  for (const scenario of ["exhaust", "many"]) {
    const result = await limited(scenario);
    expect(result.stderr).toContain("fatal error: out of memory");
    expect(result.exitCode).toBe(2);
  }
});

test.for([
  ["concurrency", "gcstress=20"],
  ["maps", "gcstress=7"],
  ["memory", "gcstress=50"],
  ["moving_pointers", "gcstress=20"],
  ["moving_pointers", "gcverify=1,gcstress=200"],
  ["concurrency", "gcverify=1,gcstress=200"],
  ["bytes", "baseline=1"],
])("%s.go gives the same output with GOMINICDEBUG=%s", async ([name, GOMINICDEBUG]) => {
  const executable = join(directory, name);
  await build(`testdata/runtime/${name}.go`, executable);
  const stdout = readFileSync(join(root, `testdata/runtime/${name}.out`), "utf8");
  for (const GOMAXPROCS of ["1", "4"]) {
    const result = await run(executable, [], { env: { GOMINICDEBUG, GOMAXPROCS } });
    expect(result).toMatchObject({ stdout, stderr: "", exitCode: 0 });
  }
});

test("gcverify notices a pointer that is overwritten without a barrier", async () => {
  const result = await run(faults, ["no-barrier"], {
    env: { GOMINICDEBUG: "gcverify=1,gcstress=50" },
  });
  expect(result.stderr).toContain("fatal error: the collector missed an object");
});

test("many goroutines and a deep recursion fit under ulimit -d and -v", async () => {
  for (const limit of ["-d 3000000", "-v 4000000"]) {
    const result = await run("sh", ["-c", `ulimit ${limit}; exec "$0" crowd`, faults]);
    expect(result).toMatchObject({ stdout: "true 1000000\n", exitCode: 0 });
  }
});
