/** Whatever goes wrong in a build, the user gets a clear error and loses nothing. */
import * as fs from "node:fs";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { describe, expect, test, vi } from "vitest";
import { gominic, launcher, project, run } from "../support/gominic.js";

const PROGRAM = 'package main\n\nfunc main() { print("hi") }\n';
const OLD_EXECUTABLE = "\x7fELF old";
const MODULE = {
  "go.mod": "module m\ngo 1.26\n",
  "a/a.go": "package a\nconst N = 1",
  "b/b.go": 'package b\nimport "m/a"\nvar N = a.N',
};

const filesBelow = (directory: string) =>
  fs.readdirSync(directory, { recursive: true, encoding: "utf8" });

/** A directory for PATH with Node, and the given shell scripts in place of the real tools. */
function toolDirectory(scripts: Record<string, string>) {
  const directory = project();
  fs.symlinkSync(process.execPath, join(directory, "node"));
  for (const [name, body] of Object.entries(scripts)) {
    fs.writeFileSync(join(directory, name), `#!/bin/sh\n${body}\n`, { mode: 0o755 });
  }
  return directory;
}

const withTools = (scripts: Record<string, string>) => ({
  PATH: `${toolDirectory(scripts)}:${process.env.PATH}`,
});

describe("the output", () => {
  test.for([
    ["an error in the program", { source: "package main\nfunc main() { x }" }, /undefined: x/],
    [
      "a linker that fails halfway",
      {
        ld: 'while [ "$1" != -o ]; do shift; done; echo half > "$2"; echo "No space left on device" >&2; exit 1',
      },
      /ld failed.*No space left/s,
    ],
  ] as [string, { source?: string; ld?: string }, RegExp][])(
    "survives %s",
    async ([, { source, ld }, message]) => {
      const cwd = project({ "x.go": source ?? PROGRAM, x: OLD_EXECUTABLE });
      const { exitCode, stderr } = await gominic(["build", "x.go"], {
        cwd,
        env: withTools(ld ? { ld } : {}),
      });
      expect([exitCode, stderr]).toEqual([1, expect.stringMatching(message)]);
      expect(fs.readFileSync(join(cwd, "x"), "latin1")).toBe(OLD_EXECUTABLE);
      expect(filesBelow(cwd)).toEqual(["x", "x.go"]);
    },
  );

  test.for([
    ["x.go", "has the name of a source file"],
    ["notes", "already exists and is not an object file"],
    ["notes/x", "cannot write notes/x"],
  ])("is not written to %s", async ([output, message]) => {
    const cwd = project({ "x.go": PROGRAM, notes: "mine" });
    const { exitCode, stderr } = await gominic(["build", "-o", output, "x.go"], { cwd });
    expect([exitCode, stderr]).toEqual([1, expect.stringContaining(message)]);
    expect(["x.go", "notes"].map((name) => fs.readFileSync(join(cwd, name), "utf8"))).toEqual([
      PROGRAM,
      "mine",
    ]);
  });

  test("goes into a pipe or device without replacing it", async () => {
    const cwd = project({ "x.go": PROGRAM });
    const { stdout } = await run(
      "sh",
      ["-c", 'mkfifo pipe; wc -c < pipe & "$0" build -o pipe x.go || : > pipe; wait', launcher],
      { cwd },
    );
    expect(Number(stdout)).toBeGreaterThan(1000);
    expect(fs.statSync(join(cwd, "pipe")).isFIFO()).toBe(true);
  });

  test("is the same from two builds at once, one of them with an empty cache", async () => {
    const cwd = project({ "x.go": PROGRAM });
    const empty = { GOMINICCACHE: project() };
    const results = await Promise.all(
      [empty, empty, {}].map((env, index) =>
        gominic(["build", "-o", `out${index}`, "x.go"], { cwd, env }),
      ),
    );
    expect(results.map(({ stderr }) => stderr)).toEqual(["", "", ""]);
    expect(
      new Set([0, 1, 2].map((index) => fs.readFileSync(join(cwd, `out${index}`), "base64"))).size,
    ).toBe(1);
  });
});

describe("the cache", () => {
  test("recovers from truncated files", async () => {
    const cache = project();
    const options = { cwd: project(MODULE), env: { GOMINICCACHE: cache } };
    await gominic(["build", "./a"], options);
    const entries = filesBelow(cache).filter((name) => /\.(export|o|v8)$/.test(name));
    expect(entries).toHaveLength(3);
    for (const name of entries) fs.truncateSync(join(cache, name), 20);
    expect(await gominic(["build", "./b"], options)).toMatchObject({ exitCode: 0, stderr: "" });
  });

  test("that cannot be made is named, with the remedy", async () => {
    const cwd = project(MODULE);
    const { exitCode, stderr } = await gominic(["build", "./a"], {
      cwd,
      env: { GOMINICCACHE: "go.mod/cache" },
    });
    expect([exitCode, stderr]).toEqual([
      1,
      expect.stringMatching(/cannot write to the build cache .*GOMINICCACHE/),
    ]);
  });

  test("that is full keeps no partial files", async () => {
    const cache = project();
    const options = { cwd: project(MODULE), env: { GOMINICCACHE: cache } };
    const { exitCode, stderr } = await run(
      "sh",
      ["-c", 'ulimit -f 0; exec "$0" build ./a', launcher],
      options,
    );
    expect([exitCode, stderr]).toEqual([
      1,
      expect.stringMatching(/cannot write to the build cache .*too large/),
    ]);
    expect(filesBelow(cache).filter((name) => name.includes("."))).toEqual([]);
  });

  test("drops other compilers' old entries, and nothing else", async () => {
    const old = "compiler-0123456789abcdef";
    const cache = project({ [`${old}/x.o`]: "", "mine/x": "" });
    for (const name of [old, "mine"]) fs.utimesSync(join(cache, name), 0, 0);
    await gominic(["build", "./a"], { cwd: project(MODULE), env: { GOMINICCACHE: cache } });
    expect([old, "mine"].map((name) => fs.existsSync(join(cache, name)))).toEqual([false, true]);
  });
});

test("a missing assembler is named with its package", async () => {
  const env = { PATH: toolDirectory({}), GOMINICCACHE: project() };
  const { exitCode, stderr } = await gominic(["build", "./a"], { cwd: project(MODULE), env });
  expect([exitCode, stderr]).toEqual([
    1,
    "gominic: cannot find `as` on PATH; install the package binutils\n",
  ]);
});

test("Ctrl-C leaves no files or processes", async () => {
  const [cwd, cache] = [project(MODULE), project()];
  const env = {
    ...withTools({ as: "echo $$ > pid.new; mv pid.new pid; exec sleep 60" }),
    GOMINICCACHE: cache,
  };
  const build = gominic(["build", "./a"], { cwd, env });
  const assembler = await vi.waitFor(
    () => fs.readFileSync(join(cwd, "pid"), "utf8").trim(),
    60_000,
  );
  build.kill("SIGINT");
  expect((await build).signal).toBe("SIGINT");
  expect(filesBelow(cache).filter((name) => name.includes("scratch"))).toEqual([]);
  const stat = `/proc/${assembler}/stat`;
  await vi.waitFor(
    () => expect(fs.existsSync(stat) ? fs.readFileSync(stat, "utf8") : ") Z").toContain(") Z"),
    10_000,
  );
});

test("a kill at any moment leaves the old executable or the new one", async () => {
  const cwd = project({ "x.go": PROGRAM, x: OLD_EXECUTABLE });
  const { durationMs } = await gominic(["build", "-o", "expected", "x.go"], { cwd });
  const allowed = [OLD_EXECUTABLE, fs.readFileSync(join(cwd, "expected"), "latin1")];
  for (const share of [0.4, 0.6, 0.8]) {
    const build = gominic(["build", "x.go"], { cwd });
    await Promise.race([build, setTimeout(durationMs * share)]);
    build.kill("SIGKILL");
    await build;
    expect(allowed.includes(fs.readFileSync(join(cwd, "x"), "latin1"))).toBe(true);
  }
  expect((await gominic(["run", "x.go"], { cwd })).stderr).toBe("hi");
});

test("a closed pipe ends the command quietly", async () => {
  const child = gominic(["compile", "-S", "x.go"], { cwd: project({ "x.go": PROGRAM }) });
  child.stdout.destroy();
  expect(await child).toMatchObject({ exitCode: 141, stderr: "" });
});
