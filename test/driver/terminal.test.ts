/** What changes when standard error is a terminal. `script` supplies one. */
import { execaSync } from "execa";
import { describe, expect, test } from "vitest";
import { gominic, launcher, project, run } from "../support/gominic.js";

const hasScript = !execaSync("script", ["--version"], { reject: false }).failed;
const COLOUR = /\x1b\[\d+m/g;

async function onTerminal(args: string, cwd: string, env: Record<string, string> = {}) {
  const { stdout } = await run("script", ["-qec", `"$GOMINIC" ${args}`, "transcript"], {
    cwd,
    env: { GOMINIC: launcher, SHELL: "/bin/sh", TERM: "xterm", NO_COLOR: "", ...env },
  });
  return stdout.replaceAll("\r\n", "\n");
}

describe.skipIf(!hasScript)("on a terminal", () => {
  const mistaken = { "p.go": 'package p\n\nvar é = "é" + x\n' };
  const shown = 'p.go:3:17: undefined: x\n  var é = "é" + x\n                ^\n';

  test("an error has colour, its line and a caret", async () => {
    const output = await onTerminal("compile p.go", project(mistaken));
    expect(output).toMatch(COLOUR);
    expect(output.replace(COLOUR, "")).toBe(shown);
  });

  test("NO_COLOR keeps the caret", async () => {
    expect(await onTerminal("compile p.go", project(mistaken), { NO_COLOR: "1" })).toBe(shown);
  });

  test("an experiment's form names its flag, which a pipe is not told", async () => {
    const cwd = project({ "p.go": "package p\n\nfunc f(s []int) { s += 1 }\n" });
    expect(await onTerminal("compile p.go", cwd)).toContain("-experiment=appendassign");
    expect((await gominic(["compile", "p.go"], { cwd })).stderr).not.toContain("experiment");
  });

  test("a build of several packages shows progress, and then clears it", async () => {
    const cwd = project({
      "go.mod": "module m\n",
      "a/a.go": "package a\n",
      "b/b.go": "package b\n",
      "c/c.go": "package c\n",
    });
    const output = await onTerminal("build ./...", cwd);
    expect(output).toMatch(/compiling 3 of 3: m\/[abc]\x1b\[K\r\x1b\[K$/);
  });
});
