/** `gominic test` on testdata/gotest. Its transcript.txt holds what `go test` prints. */
import { readdirSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { gunzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { gominic, hasGo, project, root, run } from "../support/gominic.js";

const cwd = join(root, "testdata/gotest");

function steady(output: string) {
  return output.replace(/\d+\.\d+s\b/g, "0.0s").replace(/^cpu: .*\n/m, "");
}

const sessions = readFileSync(join(cwd, "transcript.txt"), "utf8").matchAll(/^\$ (.*)\n([^$]*)/gm);

test.for([...sessions].map(([, args, expected]) => [args, expected]))(
  "test %s",
  async ([args, expected]) => {
    const { stdout, stderr, exitCode } = await gominic(["test", ...args.split(" ")], { cwd });
    expect(`${steady(stdout)}[exit ${exitCode}]\n`, stderr).toBe(expected);
  },
);

test("-coverprofile has the blocks and counts of go test's, which covered.txt holds", async () => {
  const profile = join(project(), "cover.out");
  const args = ["-covermode=atomic", `-coverprofile=${profile}`, "./covered", "./untested"];
  const { exitCode, stderr } = await gominic(["test", ...args], { cwd });
  expect(exitCode, stderr).toBe(0);
  expect(readFileSync(profile, "utf8")).toBe(readFileSync(join(cwd, "covered.txt"), "utf8"));
});

test("-cpuprofile and -memprofile write profiles, and keep the executable", async () => {
  const directory = project({
    "a_test.go": `package a
import "testing"
var kept []byte
func TestAllocates(t *testing.T) { kept = make([]byte, 100) }`,
  });
  const flags = ["-cpuprofile=cpu.out", "-memprofile=mem.out", "-memprofilerate=1"];
  const { exitCode, stderr } = await gominic(["test", ...flags, "a_test.go"], { cwd: directory });
  expect(exitCode, stderr).toBe(0);
  const text = (name: string) => gunzipSync(readFileSync(join(directory, name))).toString();
  expect(text("cpu.out")).toContain("nanoseconds");
  expect(text("mem.out")).toContain("TestAllocates");
  expect(readdirSync(directory)).toContain(`${basename(directory)}.test`);
});

test.for([
  ["-race ./covered", "-race is not supported; use go test"],
  ["-fuzz . ./covered", "-fuzz is not supported; use go test"],
  ["-covermode=often ./covered", 'invalid value "often" for flag -covermode'],
  ["-coverprofile=covered/covered.go ./covered", "has the name of a source file"],
  ["-coverprofile=absent/cover.out ./covered", "no such file or directory"],
  ["-cpuprofile=cpu.out ./covered ./passing", "cannot use -cpuprofile flag with multiple packages"],
])("test %s is refused", async ([args, message]) => {
  const { exitCode, stderr } = await gominic(["test", ...args.split(" ")], { cwd });
  expect(stderr).toContain(message);
  expect(exitCode).not.toBe(0);
});

test("an executable from -c reports panics, timeouts and bad patterns", async () => {
  const executable = join(project(), "crashing.test");
  const built = await gominic(["test", "-c", "-o", executable, "./crashing"], { cwd });
  expect([built.exitCode, built.stdout], built.stderr).toEqual([0, ""]);

  const panicked = await run(executable, []);
  expect(steady(panicked.stdout)).toContain("        crashing_test.go:11: last words\n");
  expect([panicked.exitCode, panicked.stderr]).toEqual([2, expect.stringMatching(/^panic: boom/)]);

  const late = await run(executable, ["-test.run=Slow", "-test.timeout=50ms"]);
  expect(late.stderr).toMatch(/^panic: test timed out after 50ms\n\trunning tests:\n\t\tTestSlow/);

  const refused = await run(executable, ["-test.run=a(b"]);
  expect(refused.stderr).toContain("error parsing regexp: missing closing ): `a(b`");
});

test("a dependency can be tested and covered, with its external tests", async () => {
  const directory = project({
    "go.mod": "module m\ngo 1.26\nrequire x.org/d v1.0.0\nreplace x.org/d => ./d\n",
    "d/go.mod": "module x.org/d\ngo 1.26\n",
    "d/d.go": "package d\nfunc F() { println() }\nfunc G() { println() }",
    "d/d_test.go":
      'package d_test\nimport ("testing"; . "x.org/d")\nfunc TestF(*testing.T) { F() }',
  });
  const { stdout, stderr } = await gominic(["test", "-cover", "x.org/d"], { cwd: directory });
  expect(steady(stdout), stderr).toBe("ok  \tx.org/d\t0.0s\tcoverage: 50.0% of statements\n");
});

test("a test that calls os.Exit(0) fails", async () => {
  const { stdout, exitCode } = await gominic(["test", "-run=Exit", "./crashing"], { cwd });
  expect(stdout).toContain("panic: unexpected call to os.Exit(0) during test");
  expect(exitCode).toBe(1);
});

test("a test with the wrong signature is an error", async () => {
  const directory = project({ "a_test.go": "package a\n\nfunc TestA(n int) {}\n" });
  const { stderr, exitCode } = await gominic(["test", "a_test.go"], { cwd: directory });
  expect(stderr).toContain("wrong signature for TestA, must be: func TestA(t *testing.T)");
  expect(exitCode).toBe(1);
});

test.skipIf(!hasGo)("a standard package's own tests run in place", async () => {
  const { stdout, stderr } = await gominic(["test", "encoding/csv"]);
  expect(steady(stdout), stderr).toBe("ok  \tencoding/csv\t0.0s\n");
});

test.skipIf(!hasGo)("a built-in package gets Go's tests, less those of private names", async () => {
  const { stdout, stderr } = await gominic(["test", "-v", "container/list"]);
  expect(stdout, stderr).toContain("--- PASS: TestIssue4103");
  expect(stdout).toMatch(/left out under gominic: undefined: \w+\n--- SKIP: TestList/);
});

test("-json prints the events that go test does", async () => {
  const packages = ["./failing", "./passing", "./untested", "./broken"];
  const { stdout, exitCode } = await gominic(["test", "-json", ...packages], { cwd });
  const events = stdout.split(/(?<=\n)/).map((line) => {
    const { Action, Test, Output } = JSON.parse(line) as Record<string, string | undefined>;
    return `${Action} ${Test ?? "-"} ${Action === "output" ? steady(Output ?? "") : "\n"}`;
  });
  const expected = readFileSync(join(cwd, "events.txt"), "utf8");
  expect(events.join("").replace(/ +$/gm, "")).toBe(expected);
  expect(exitCode).toBe(1);
});

test("patterns have all of regexp's syntax", async () => {
  const pattern = String.raw`(?i)^(?P<kind>test)[[:alpha:]]\p{Ll}\x62\QLE\E$`;
  const { stdout, stderr } = await gominic(["test", "-list", pattern, "./passing"], { cwd });
  expect(stdout.match(/^Test.*/gm), stderr).toEqual(["TestTable"]);
});

test("packages are tested at the same time, and reported in order", async () => {
  const meeting = (name: string, other: string) => `package ${name}
import ("os"; "testing"; "time")
func TestMeet(t *testing.T) {
  os.WriteFile("here", nil, 0o666)
  for _, err := os.Stat("../${other}/here"); err != nil; _, err = os.Stat("../${other}/here") {
    time.Sleep(time.Millisecond)
  }
}`;
  const directory = project({
    "go.mod": "module m\ngo 1.26\n",
    "a/a_test.go": meeting("a", "b"),
    "b/b_test.go": meeting("b", "a"),
  });
  const { stdout } = await gominic(["test", "-p=2", "-timeout=20s", "./..."], { cwd: directory });
  expect(steady(stdout)).toBe("ok  \tm/a\t0.0s\nok  \tm/b\t0.0s\n");
});
