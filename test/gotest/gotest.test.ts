/** `gominic test` on testdata/gotest. Its transcript.txt holds what `go test` prints. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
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
