import { existsSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { parseCompilerFlags } from "../../src/cli/compiler-flags.js";
import { gominic, launcher, project, root, run } from "../support/gominic.js";

test("compiler flags read as gc's do", () => {
  const { options } = parseCompilerFlags([
    "-m",
    "-m",
    "-N",
    "-l=false",
    "-d",
    "ssa/prove/debug=2,ssa/check_bce",
    "--B",
  ]);
  expect(options).toMatchObject({
    decisionLevel: 2,
    optimize: false,
    inline: true,
    boundsChecks: false,
    debug: { "ssa/prove/debug": "2", "ssa/check_bce/debug": "1" },
  });
});

test.for([
  [["biuld"], "Did you mean build?"],
  [["build", "-gcflag=-m"], "Did you mean -gcflags?"],
  [["build", "-gcflags=-q"], "unknown compiler flag -q"],
  [["build", "-d=ssa/proove/off"], "unknown setting -d=ssa/proove/off"],
  [["test", "-race"], "-race is not supported"],
  [["build", "-o"], "flag needs an argument: -o"],
] as const)("%j is wrong usage", async ([args, message]) => {
  const { exitCode, stderr } = await gominic([...args]);
  expect([exitCode, stderr]).toEqual([2, expect.stringContaining(message)]);
});

test("errors are plain in a pipe, and stop at ten without -e", async () => {
  const cwd = project({ "x.go": `package p\n${"var _ = y\n".repeat(12)}` });
  const limited = await gominic(["compile", "x.go"], { cwd });
  expect(limited.exitCode).toBe(1);
  expect(limited.stderr).toMatch(/^(x.go:\d+:9: undefined: y\n){10}x.go:11:9: too many errors\n$/);
  expect(
    (await gominic(["compile", "-e", "x.go"], { cwd })).stderr.match(/undefined/g),
  ).toHaveLength(12);
});

test("notes are printed again when the package is cached, and compile writes only with -o", async () => {
  const cwd = project({ "x.go": "package p\n\nfunc F() int { return 1 }\n" });
  for (const flag of ["-m", "-gcflags=-m"]) {
    expect((await gominic(["build", flag, "x.go"], { cwd })).stderr).toContain(
      "./x.go:3:6: can inline F",
    );
  }
  expect((await gominic(["compile", "-S", "x.go"], { cwd })).stdout).toContain(".loc");
  expect(readdirSync(cwd)).toEqual(["x.go"]);
  await gominic(["compile", "-o", "x.o", "x.go"], { cwd });
  expect(existsSync(join(cwd, "x.o"))).toBe(true);
});

test("GOSSAFUNC writes the function's passes to ssa.html", async () => {
  const cwd = project({ "x.go": "package p\n\nfunc F(s []int) int { return s[1] + s[0] }\n" });
  const { stderr } = await gominic(["compile", "x.go"], { cwd, env: { GOSSAFUNC: "F" } });
  expect(stderr).toBe("dumped SSA for F to ./ssa.html\n");
  expect(readFileSync(join(cwd, "ssa.html"), "utf8")).toMatch(/prove.*IsInBounds/s);
});

describe("run", () => {
  const echo = `package main
import ("io"; "os"; "time")
func main() {
	for _, arg := range os.Args[1:] { os.Stdout.WriteString(arg + ";") }
	if len(os.Args) == 2 { time.Sleep(time.Minute) }
	io.Copy(os.Stdout, os.Stdin)
	os.Exit(7)
}`;

  test("passes on arguments, input and the exit status", async () => {
    const cwd = project({ "x.go": echo });
    const { stdout, exitCode } = await gominic(["run", "-l", "x.go", "-N", "--", "a b"], {
      cwd,
      input: "in",
    });
    expect([stdout, exitCode]).toEqual(["-N;--;a b;in", 7]);
  });

  test("passes on signals", async () => {
    const child = gominic(["run", "x.go", "wait"], { cwd: project({ "x.go": echo }) });
    child.stdout.once("data", () => child.kill("SIGTERM"));
    expect(await child).toMatchObject({ signal: "SIGTERM", stdout: "wait;" });
  });
});

test("files as people save them build, under any name", async () => {
  const directory = `é $(x) 'a' "b" \\ #;`;
  const source =
    '\ufeffpackage main\r\n\r\nvar rax, größe = `a\r\nb`, "\\"\\n.byte 1"\r\nfunc memmove() {}\r\nfunc main() { memmove(); print(rax, größe) }';
  const cwd = join(project({ [`${directory}/real`]: source }), directory);
  symlinkSync("real", join(cwd, '@a\n"b.go'));
  symlinkSync(launcher, join(cwd, "gominic"));
  const built = await run("./gominic", ["build", "-o", "-o ut", '@a\n"b.go'], { cwd });
  expect(built.stderr).toBe("");
  expect((await run("./-o ut", [], { cwd })).stderr).toBe('a\nb"\n.byte 1');
});

test("-trimpath makes the output independent of the directory", async () => {
  const outputs = [];
  for (const cwd of [1, 2].map(() =>
    project({ "x.go": "package main\nfunc main() { panic(1) }" }),
  )) {
    await gominic(["build", "-trimpath", "x.go"], { cwd });
    outputs.push(readFileSync(join(cwd, "x"), "latin1"));
  }
  expect([outputs[0] === outputs[1], outputs[0].includes(root)]).toEqual([true, false]);
});

test("GOFLAGS gives defaults, and other commands' flags in it are ignored", async () => {
  const cwd = project({
    "go.mod": "module m\n",
    "a.go": '//go:build a\n\npackage main\n\nfunc main() { print("a") }\n',
    "b.go": '//go:build b\n\npackage main\n\nfunc main() { print("b") }\n',
  });
  const env = { GOFLAGS: "-count=1 -tags=a -modcacherw" };
  expect((await gominic(["run", "."], { cwd, env })).stderr).toBe("a");
  expect((await gominic(["run", "-tags", "b", "."], { cwd, env })).stderr).toBe("b");
  // -v names only what is compiled, so start from a cache that has the library but not a.go.
  const ownCache = { cwd, env: { GOMINICCACHE: project() } };
  await gominic(["build", "-tags=b", "-trimpath", "-l"], ownCache);
  const listed = await gominic(["build", "-v", "-tags=a", "-trimpath", "-l"], ownCache);
  expect(listed.stderr).toMatch(/^m\n$/m);
});

test("another target is refused", async () => {
  const { exitCode, stderr } = await gominic(["build"], { env: { GOARCH: "arm64" } });
  expect([exitCode, stderr]).toEqual([2, expect.stringContaining("only for linux/amd64")]);
});

test("nesting has a stated limit", async () => {
  const nested = (depth: number) => `package p\nvar _ = ${"(".repeat(depth)}1${")".repeat(depth)}`;
  const cwd = project({ "deep.go": nested(5000), "deeper.go": nested(20_000) });
  expect(await gominic(["compile", "deep.go"], { cwd })).toMatchObject({ exitCode: 0 });
  const { exitCode, stderr } = await gominic(["compile", "deeper.go"], { cwd });
  expect([exitCode, stderr]).toEqual([
    1,
    "deeper.go:2:10009: nesting is too deep: the limit is 10000 levels\n",
  ]);
});
