/** The plan of the link. The programs of testdata/link show that it keeps enough. */
import { readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { isLinkRoot } from "../../src/known/functions.js";
import { gominic, project, root, run } from "../support/gominic.js";

async function build(source: string) {
  const executable = join(project(), "program");
  const built = await gominic(["build", "-o", executable, join(root, source)]);
  expect(built.exitCode, built.stderr).toBe(0);
  return executable;
}

test("methods that nothing can call are left out", async () => {
  const { stdout } = await run("nm", [await build("testdata/link/methods.go")]);
  expect(stdout).toContain("main.(*asserted).Asserted");
  for (const name of ["Tested", "Uncalled", "neverBoxed).String", "os.(*File).Chmod"])
    expect(stdout).not.toMatch(new RegExp(` [tT] .*${name.replace(/[().*]/g, "\\$&")}$`, "m"));
});

test("initializers lie apart from the code that runs afterwards", async () => {
  const { stdout } = await run("nm", ["-n", await build("examples/hello.go")]);
  expect(stdout).toMatch(/ main\.main$[^]* os\.init$/m);
});

test("a hello program is under 200 KB", async () => {
  expect(statSync(await build("examples/hello.go")).size).toBeLessThan(200 * 1024);
});

test("whatever the runtime or the linker's script names in Go is a root", async () => {
  const script = readFileSync(join(root, "runtime/link.ld"), "utf8");
  const provided = [...script.matchAll(/^PROVIDE\(.* = "(.*)"\)/gm)].map(([, name]) => name);
  const { stdout } = await run("nm", ["-u", "-j", join(root, "dist/runtime.o")]);
  const needed = stdout.split("\n").filter((name) => name.includes("."));
  expect([...provided, ...needed].filter((name) => !isLinkRoot(name))).toEqual([]);
});
