import { readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { isNewer } from "../../src/driver/load/versions.js";
import { gominic, hasGo, project, run } from "../support/gominic.js";

const main = (imports: string, body: string) =>
  `package main\nimport (${imports})\nfunc main() { ${body} }\n`;
const named = (name: string, value = name) => `package ${name}\nconst Name = "${value}"\n`;

test("a module with replaced, cached and internal packages, tags and -X", async () => {
  const loop =
    "func Last() int { var f func() int; for i := 0; i < 2; i++ { if f == nil { f = func() int { return i } } }; return f() }";
  const root = project({
    "app/go.mod":
      "module example.com/app/v2 // note\ngo 1.26\nrequire (\n\tx.org/Old v1.2.0\n\tx.org/near v0.0.0\n)\nreplace x.org/near => ../near\n",
    "app/main.go":
      main(
        '"example.com/app/v2/internal/z"; "x.org/Old"; "x.org/near"',
        "println(z.Name, z.Version, old.Last(), near.Last(), build)",
      ) + 'var build = "dev"',
    "app/internal/z/z.go": 'package z\nvar Version string\nfunc init() { print("z ") }',
    "app/internal/z/a.go": `//go:build extra && !windows\n\n${named("z", "tagged")}`,
    "app/internal/z/b.go": `// +build !extra\n\n${named("z", "plain")}`,
    "app/internal/z/c_windows.go": named("z"),
    "app/internal/z/d_test.go": named("z"),
    "app/internal/z/_e.go": named("z"),
    "near/go.mod": "module x.org/near\ngo 1.22\n",
    "near/near.go": `package near\n${loop}\nfunc init() { print("near ") }`,
    "cache/x.org/!old@v1.2.0/go.mod": "module x.org/Old\ngo 1.21\n",
    "cache/x.org/!old@v1.2.0/old.go": `package old\n${loop}`,
  });
  const options = { cwd: join(root, "app"), env: { GOMODCACHE: join(root, "cache") } };
  const flags = [
    "-tags=extra",
    "-ldflags=-s -X main.build=1 -X 'example.com/app/v2/internal/z.Version=a b'",
  ];
  expect((await gominic(["build", ...flags], options)).stderr).toBe("");
  expect((await run("./app", [], options)).stderr).toBe("z near tagged a b 2 0 1\n");
  expect((await gominic(["run", "."], options)).stderr).toBe("z near plain  2 0 dev\n");
});

test("vendor/, patterns, and rebuilding only what an edit affects", async () => {
  const cwd = project({
    "go.mod": "module m\ngo 1.26\nrequire x.org/v v1.0.0\n",
    "vendor/modules.txt": "# x.org/v v1.0.0\n## explicit; go 1.20\nx.org/v\n",
    "vendor/x.org/v/v.go": named("v"),
    "a/a.go": named("a"),
    "b/b.go": 'package b\nimport "m/a"\nconst Name = a.Name',
    "c/c.go": 'package c\nimport "x.org/v"\nconst Name = v.Name',
    "testdata/broken.go": "broken",
  });
  const options = { cwd, env: { GOMINICCACHE: join(cwd, ".cache") } };
  const objectsAfterBuild = async () => {
    expect((await gominic(["build", "./..."], options)).stderr).toBe("");
    return readdirSync(join(cwd, ".cache"), { recursive: true }).filter((name) =>
      `${name}`.endsWith(".o"),
    ).length;
  };
  expect(await objectsAfterBuild()).toBe(4);
  writeFileSync(join(cwd, "a/a.go"), named("a", "edited"));
  expect(await objectsAfterBuild()).toBe(6);
  await gominic(["clean"], options);
  expect(readdirSync(join(cwd, ".cache"))).toEqual([]);
});

test("a workspace, built on several threads", async () => {
  const padding = `/*${" ".repeat(500_000)}*/`;
  const cwd = project({
    "go.work": "go 1.26\nuse (\n./a\n./b\n)\n",
    "a/go.mod": "module x.org/a\ngo 1.26\n",
    "a/main.go": main('"x.org/b/one"; "x.org/b/two"', "print(one.Name, two.Name)"),
    "b/go.mod": "module x.org/b\ngo 1.26\n",
    "b/one/one.go": named("one") + padding,
    "b/two/two.go": named("two") + padding,
  });
  expect((await gominic(["run", "-p=2", "./a"], { cwd })).stderr).toBe("onetwo");
});

test("rand.Seed works in a module older than Go 1.24", async () => {
  const body = "rand.Seed(1); first := rand.Int63(); rand.Seed(1); print(first == rand.Int63())";
  const cwd = project({ "go.mod": "module m\ngo 1.23\n", "main.go": main('"math/rand"', body) });
  expect((await gominic(["run", "."], { cwd })).stderr).toBe("true");
});

describe("what cannot be loaded is explained", () => {
  const files = {
    "go.mod": "module m\ngo 1.26\nrequire x.org/gone v1.0.0\n",
    "cycle/c.go": 'package cycle\nimport _ "m/cycle/back"',
    "cycle/back/b.go": 'package back\nimport _ "m/cycle"',
    "absent/a.go": 'package absent\nimport _ "x.org/gone/sub"',
    "nosy/n.go": 'package nosy\nimport _ "m/cycle/internal"',
    "cycle/internal/i.go": "package internal",
    "web/w.go": 'package web\nimport _ "m/web/server"',
    "web/server/s.go": 'package server\nimport _ "plugin"',
    "cgo/c.go": 'package cgo\nimport "C"',
    "asm/a.go": "package asm\nfunc F()",
    "asm/a_amd64.s": "TEXT ·F(SB),0,$0\nMOVQ (TLS), AX\n",
    "std/s.go": 'package std\nimport _ "regexp"',
    "mixed/a.go": "package a",
    "mixed/b.go": "package b",
  };
  test.for([
    [
      "cycle",
      "b.go:2:10: import cycle not allowed\n\tpackage m/cycle\n\timports m/cycle/back\n\timports m/cycle\n",
    ],
    ["absent", "x.org/gone@v1.0.0 is not in the module cache; run `go mod download`"],
    ["nosy", "use of internal package m/cycle/internal not allowed"],
    [
      "web",
      "package plugin is not supported\n\tpackage m/web\n\timports m/web/server\n\timports plugin",
    ],
    ["cgo", "cgo is not supported"],
    ["asm", "a_amd64.s:2: this assembly uses gc's goroutine, through TLS"],
    [
      "std",
      "package regexp is not built into gominic, and /nowhere is not a Go installation; install Go 1.26",
    ],
    ["mixed", "found packages a (a.go) and b (b.go)"],
  ])("%s", async ([directory, message]) => {
    const { exitCode, stderr } = await gominic(["build", `./${directory}`], {
      cwd: project(files),
      env: { GOROOT: "/nowhere" },
    });
    expect([exitCode, stderr]).toEqual([1, expect.stringContaining(message)]);
  });
});

test.skipIf(!hasGo)("go:embed fills strings, bytes and file systems", async () => {
  const cwd = project({
    "main.go": `${main('"embed"; "io/fs"', 'print(text, len(data)); fs.WalkDir(tree, ".", show)')}
      //go:embed a.txt
      var text string
      var (
        //go:embed "b c.bin"
        data []byte
        //go:embed *.txt dir
        tree embed.FS
      )
      func show(path string, _ fs.DirEntry, _ error) error {
        contents, _ := tree.ReadFile(path)
        print(" ", path, "=", string(contents))
        return nil
      }`,
    "a.txt": "é",
    "b c.bin": Buffer.of(0, 255, 1),
    "dir/sub/x": "1",
    "dir/z": "2",
    "dir/.hidden": "",
    "bad.go": 'package p\nimport _ "embed"\n//go:embed none\nvar s string',
  });
  expect((await gominic(["run", "main.go"], { cwd })).stderr).toBe(
    "é3 .= a.txt=é dir= dir/sub= dir/sub/x=1 dir/z=2",
  );
  expect((await gominic(["build", "bad.go"], { cwd })).stderr).toBe(
    "./bad.go:3:3: pattern none: no matching files found\n",
  );
});

test("versions are in semantic order", () => {
  const ascending = [
    "v0.0.0-20200101-abc",
    "v0.9.0",
    "v0.10.0-rc.2",
    "v0.10.0-rc.10",
    "v0.10.0",
    "v2.0.0+incompatible",
  ];
  expect(ascending.toReversed().sort((a, b) => (isNewer(a, b) ? 1 : -1))).toEqual(ascending);
});
