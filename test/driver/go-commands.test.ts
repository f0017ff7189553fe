/** The commands and flags that people's scripts give to `go`. */
import { existsSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { FileProxy } from "../../scripts/modules/proxy.js";
import { findGoroot } from "../../src/driver/load/goroot.js";
import { moduleCacheDirectory } from "../../src/driver/load/settings.js";
import { gominic, hasGo, project, run } from "../support/gominic.js";

const program = (body: string) => `package main\nvar version = "dev"\nfunc main() { ${body} }\n`;
const simple = { "go.mod": "module x.test/app\ngo 1.26\n", "m.go": program("print(version)") };

test("the flags of a release script", async () => {
  const cwd = project({ "app/go.mod": simple["go.mod"], "app/m.go": simple["m.go"] });
  const flags = ["-buildmode=exe", "-buildvcs=false", "-pgo=off", "-installsuffix", "cgo", "-x"];
  const ldflags = "-ldflags=x.test/...=-s -w -buildid= -extldflags '-static' -X main.version=1";
  const args = ["build", "-C", "app", ...flags, ldflags, "-ldflags=other=-X main.version=2"];
  expect((await gominic(args, { cwd })).stderr).toMatch(/^ld .*-static .*--strip-all/m);
  expect((await run("app/app", [], { cwd })).stderr).toBe("1");
});

test("-a compiles again, and settings come from the file that go env -w writes", async () => {
  const cwd = project({
    "go.mod": "module m\n",
    "a.go": "//go:build a\n\npackage a",
    env: "GOFLAGS=-tags=a -v\n",
  });
  const options = { cwd, env: { GOFLAGS: "", GOENV: join(cwd, "env") } };
  const said = async (...flags: string[]) => (await gominic(["build", ...flags], options)).stderr;
  expect([await said(), await said(), await said("-a")]).toEqual(["m\n", "", "m\n"]);
});

test.for<[string[], string, string?]>([
  [["build", "-buildmode=plugin"], 'invalid value "plugin" for -buildmode'],
  [["build", "-v", "-C", "."], "-C must be the first flag"],
  [["build", "-ldflags=-H=windowsgui"], "unknown linker flag -H=windowsgui"],
  [["build", "-ldflags=-extldflags=-shared"], "-extldflags=-shared is not supported"],
  [["build", "x.test/a@v1.0.0"], "only install and run take a version"],
  [["install", "x.test/a@v1.0.0", "x.test/b"], "must have the same version"],
  [["run", "-race", "."], "-race is not supported; use go run"],
  [["build"], "-overlay in GOFLAGS is not supported", "-overlay=x.json"],
])("%j is refused", async ([args, message, GOFLAGS = ""]) => {
  const { exitCode, stderr } = await gominic(args, { cwd: project(simple), env: { GOFLAGS } });
  expect([exitCode, stderr]).toEqual([2, expect.stringContaining(message)]);
});

test("install puts each program in GOBIN", async () => {
  const cwd = project({ ...simple, "cmd/tool/v2/t.go": program(""), "lib/l.go": "package l" });
  await gominic(["install", "./..."], { cwd, env: { GOBIN: join(cwd, "out") } });
  expect(readdirSync(join(cwd, "out"))).toEqual(["app", "tool"]);
});

test("other commands are passed to go, or say that they need it", async () => {
  const tools = project();
  writeFileSync(join(tools, "go"), '#!/bin/sh\necho "$PWD" "$@"; exit 7', { mode: 0o755 });
  const env = { PATH: `${tools}:${process.env.PATH}` };
  expect(await gominic(["-C", tools, "mod", "tidy", "-v"], { env })).toMatchObject({
    exitCode: 7,
    stdout: `${tools} mod tidy -v\n`,
  });
  const { stderr } = await run(process.execPath, ["dist/launch.cjs", "vet"], {
    env: { PATH: "", GOROOT: "" },
  });
  expect(stderr).toContain("`vet` is passed to `go`, which is not on PATH");
});

test("a program gets GODEBUG's defaults, which the variable overrides", async () => {
  const cwd = project({
    "go.mod": "module m\ngo 1.26\n",
    "m.go": `//go:debug panicnil=1\n${program("defer func() { print(recover() == nil) }(); panic(nil)")}`,
  });
  await gominic(["build"], { cwd });
  expect((await run("./m", [], { cwd })).stderr).toBe("true");
  expect((await run("./m", [], { cwd, env: { GODEBUG: "panicnil=0" } })).stderr).toBe("false");
});

test.skipIf(findGoroot().release.minor !== 26)(
  "an old module's timers keep their value",
  async () => {
    const cwd = project({
      "go.mod": "module m\ngo 1.22\n",
      "m.go": `package main
      import "time"
      func main() {
        t := time.NewTimer(0)
        for cap(t.C) > len(t.C) { time.Sleep(time.Millisecond) }
        println(cap(t.C), t.Stop(), len(t.C))
      }`,
    });
    expect((await gominic(["run", "."], { cwd })).stderr).toBe("1 false 1\n");
  },
);

test("with no Go, the built-in packages are those of 1.27", async () => {
  const cwd = project({
    "go.mod": "module m\ngo 1.27\n",
    "m.go": `package main
      import ("bytes"; "runtime"; "strings"; "unicode")
      func main() {
        before, after, _ := strings.CutLast("a/b/c", "/")
        whole, rest, found := bytes.CutLast([]byte("abc"), []byte("/"))
        letters := 0
        for r := range unicode.MaxRune { if unicode.IsLetter(r) && unicode.Is(unicode.L, r) { letters++ } }
        println(runtime.Version(), before, after, len(whole), rest == nil, found, unicode.Version, letters)
      }`,
  });
  const { stderr } = await gominic(["run", "."], { cwd, env: { GOROOT: "/nowhere" } });
  expect(stderr).toBe("go1.27 a/b c 3 true false 17.0.0 145672\n");
});

const downloads = join(moduleCacheDirectory(), "golang.org");
const go127 = /go1\.27\.\d+/.exec(existsSync(downloads) ? readdirSync(downloads).join() : "")?.[0];

test.skipIf(!hasGo || !go127)("a toolchain line chooses a downloaded Go 1.27", async () => {
  const cwd = project({
    "go.mod": `module m\ngo 1.26\ntoolchain ${go127}\n`,
    "m.go": `package main
      import ("hash/maphash"; "runtime")
      func main() {
        var hasher maphash.Hasher[string] = maphash.ComparableHasher[string]{}
        var a, b maphash.Hash
        b.SetSeed(a.Seed())
        hasher.Hash(&a, "x")
        maphash.WriteComparable(&b, "x")
        println(runtime.Version(), a.Sum64() == b.Sum64(), hasher.Equal("x", "y"))
      }`,
  });
  const { stderr } = await gominic(["run", "."], { cwd, env: { GOTOOLCHAIN: "auto" } });
  expect(stderr).toBe(`${go127} true false\n`);
});

describe.skipIf(!hasGo)("with Go", () => {
  /** What `go version -m` says, less the file's name. */
  const recordOf = async (executable: string) =>
    (await gominic(["version", "-m", executable])).stdout.replace(executable, "");

  function published() {
    const proxy = new FileProxy(project());
    const sums = ["v1.0.0", "v1.1.0"].flatMap((version) =>
      ["x.test/a", "x.test/b"].map((path) =>
        proxy.publish(path, version, { "d.go": `package d\nconst V = "${version}"` }),
      ),
    );
    return { proxy, sums: sums.join(""), env: { ...proxy.env, CGO_ENABLED: "0" } };
  }

  test("build information is go's, with the commit and its version", async () => {
    const { sums, env } = published();
    const cwd = project({
      "go.mod":
        "module x.test/app\ngo 1.23\nrequire (\nx.test/a v1.0.0\nx.test/b v1.0.0\n)\nreplace x.test/b => x.test/b v1.1.0\n",
      "go.sum": sums,
      "m.go":
        'package main\nimport (_ "x.test/a"; _ "x.test/b"; "runtime/debug")\nfunc main() { info, _ := debug.ReadBuildInfo(); print(info.String()) }',
    });
    const commit = "git add . && git -c user.name=test -c user.email=test@localhost commit -qm x";
    const [ours, theirs] = ["ours", "theirs"].map((name) => join(project(), name));
    const flags = ["-tags=a,b", "-ldflags=-w -X main.v=1"];
    for (const change of [
      `git init -q && ${commit} && git tag v1.2.0`,
      `touch a && ${commit} && touch b`,
    ]) {
      expect((await run("sh", ["-c", change], { cwd })).exitCode).toBe(0);
      await gominic(["build", "-o", ours, ...flags], { cwd, env });
      await run("go", ["build", "-o", theirs, ...flags], { cwd, env });
      expect(await recordOf(ours)).toBe(await recordOf(theirs));
    }
    expect(await recordOf(ours)).toMatch(/mod\tx.test\/app\tv1.2.1-0.\d{14}-\w{12}\+dirty/);
    expect((await run(ours, [])).stderr).toBe((await run(theirs, [])).stderr);
  });

  test("install and run take a version, and leave the current module alone", async () => {
    const { proxy, env: base } = published();
    const files = {
      "go.mod": "module x.test/tool\ngo 1.22\nrequire x.test/a v1.1.0\n",
      "cmd/hi/m.go": 'package main\nimport "x.test/a"\nfunc main() { print(d.V) }',
      "lib/l.go": "package l",
    };
    proxy.publish("x.test/tool", "v0.1.0", {
      ...files,
      "go.mod": `${files["go.mod"]}exclude x.test/b v1.0.0\n`,
    });
    proxy.publish("x.test/tool", "v0.2.0", files);
    const cwd = project({ "go.mod": "broken" });
    const options = { cwd, env: { ...base, GOBIN: join(cwd, "ours") } };
    expect((await gominic(["run", "x.test/tool/cmd/hi@latest"], options)).stderr).toMatch(
      /v1.1.0$/,
    );
    expect(await gominic(["install", "x.test/tool/...@v0.2.0"], options)).toMatchObject({
      exitCode: 0,
    });
    await run("go", ["install", "x.test/tool/...@v0.2.0"], { cwd, env: { ...base, GOBIN: cwd } });
    expect(await recordOf(join(cwd, "ours/hi"))).toBe(await recordOf(join(cwd, "hi")));
    expect((await gominic(["run", "x.test/tool/cmd/hi@v0.1.0"], options)).stderr).toContain(
      "has replace or exclude lines",
    );
    expect(existsSync(join(cwd, "go.sum"))).toBe(false);
  });

  test("a dependency's tests may need a module that go.mod does not list", async () => {
    const { proxy, sums, env } = published();
    const own = proxy.publish("x.test/c", "v1.0.0", {
      "go.mod": "module x.test/c\ngo 1.22\nrequire x.test/a v1.1.0\n",
      "c.go": "package c",
      "c_test.go":
        'package c_test\nimport ("testing"; "x.test/a")\nfunc TestV(t *testing.T) { t.Log(d.V) }',
    });
    const cwd = project({
      "go.mod": "module m\ngo 1.26\nrequire x.test/c v1.0.0\n",
      "go.sum": sums + own,
    });
    expect((await gominic(["test", "-v", "x.test/c"], { cwd, env })).stdout).toMatch(
      /c_test.go:3: v1.1.0\n.*^ok/ms,
    );
  });

  test("//go:embed looks through the names of types", async () => {
    const cwd = project({
      "m.go":
        'package main\nimport "embed"\ntype Files = embed.FS\ntype FS []byte\n//go:embed a\nvar tree Files\n//go:embed a\nvar data FS\nfunc main() { a, _ := tree.ReadFile("a"); print(string(a), string(data)) }',
      a: "x",
    });
    expect((await gominic(["run", "m.go"], { cwd })).stderr).toBe("xx");
  });
});
