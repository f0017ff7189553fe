/** Which files and module versions the loader chooses. Nothing is compiled. */
import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join, relative } from "node:path";
import { afterEach, beforeEach, describe, expect, test, vi } from "vitest";
import { compareGraph } from "../../scripts/modules/compare.js";
import { FileProxy } from "../../scripts/modules/proxy.js";
import { describeBuild } from "../../src/driver/build-info.js";
import { findEmbedded } from "../../src/driver/load/embedded-files.js";
import { findGoroot } from "../../src/driver/load/goroot.js";
import { Loader } from "../../src/driver/load/loader.js";
import { withDependencies } from "../../src/driver/load/package.js";
import { isStandard, Resolver } from "../../src/driver/load/resolver.js";
import { Site, type SiteOptions } from "../../src/driver/load/site.js";
import { buildTags } from "../../src/driver/load/tags.js";
import { isNewerGo } from "../../src/driver/load/versions.js";
import { hasGo, project, root } from "../support/gominic.js";

/** Stands for an installation. Its `go` only ever fails. */
function installation(name: string, extra: Record<string, string> = {}) {
  return project({ VERSION: `${name}\n`, "bin/go": "", ...extra });
}

function setEnv(env: Record<string, string>) {
  for (const [name, value] of Object.entries(env)) vi.stubEnv(name, value);
}

const withoutGo = () => setEnv({ GOROOT: "", PATH: "" });

beforeEach(() => setEnv({ GOENV: "off", GOFLAGS: "", GOTOOLCHAIN: "", GOWORK: "" }));
afterEach(() => void vi.unstubAllEnvs());

function load(directory: string, patterns = ["."], options: Partial<SiteOptions> = {}) {
  const warnings: string[] = [];
  const site = new Site({ directory, warn: (message) => warnings.push(message), ...options });
  const resolver = new Resolver(join(root, "lib"), site);
  const packages = new Loader(resolver, { tags: buildTags(site.goroot, [], 1) }).loadArguments(
    patterns,
  );
  const files = withDependencies(packages)
    .filter((pkg) => !isStandard(pkg))
    .flatMap(({ sources }) => sources.map(({ file }) => relative(directory, file.absolutePath)));
  return { files, warnings, packages, info: () => describeBuild(packages[0], resolver, {}) };
}

const mod = (path: string, ...lines: string[]) => [`module ${path}`, ...lines, ""].join("\n");
const importing = (...paths: string[]) =>
  `package main\n${paths.map((path) => `import _ "${path}"\n`).join("")}`;

/** x.org/a requires the newer of two versions of x.org/d. */
const dependencies = {
  "a/go.mod": mod("x.org/a", "go 1.16", "require x.org/d v1.1.0"),
  "a/a.go": "package a",
  "d1/go.mod": mod("x.org/d"),
  "d1/d.go": "package d",
  "d2/go.mod": mod("x.org/d"),
  "d2/d.go": "package d",
};
const replacements = [
  "replace x.org/a => ./a",
  "replace x.org/d v1.0.0 => ./d1",
  "replace x.org/d v1.1.0 => ./d2",
];
const requiringBoth = (...lines: string[]) => ({
  ...dependencies,
  "go.mod": mod("m", ...lines, "require x.org/a v1.0.0", "require x.org/d v1.0.0", ...replacements),
  "m.go": importing("x.org/a", "x.org/d"),
});
const vendoring = (goLine: string, version = "v1.0.0") => ({
  ...dependencies,
  "go.mod": mod("m", goLine, "require x.org/d v1.0.0", "replace x.org/d v1.0.0 => ./d1"),
  "m.go": importing("x.org/d"),
  "vendor/modules.txt": `# x.org/d ${version} => ./d1\n## explicit\nx.org/d\n`,
  "vendor/x.org/d/d.go": "package d",
});
const plain = (files: Record<string, string>, ...lines: string[]) => ({
  "go.mod": mod("m", "go 1.26", ...lines),
  "m.go": "package main",
  ...files,
});

describe("with Go installed", () => {
  beforeEach(() => setEnv({ GOROOT: installation("go1.26.8") }));

  // prettier-ignore
  test.for<[string, Record<string, string>, string[], string[]?]>([
    ["a workspace selects among all its modules' graphs", {
      ...dependencies,
      "go.work": ["go 1.26", "use .", "use ./n", ...replacements].join("\n"),
      "go.mod": mod("m", "go 1.26", "require x.org/d v1.0.0"),
      "n/go.mod": mod("n", "go 1.26", "require x.org/a v1.0.0"),
      "m.go": importing("x.org/d"),
    }, ["d2/d.go", "m.go"]],
    ["an excluded version is not selected", requiringBoth("go 1.16", "exclude x.org/d v1.1.0"), ["a/a.go", "d1/d.go", "m.go"]],
    ["vendor/ is used", vendoring("go 1.14"), ["vendor/x.org/d/d.go", "m.go"]],
    ["but not by an old module", vendoring("go 1.13"), ["d1/d.go", "m.go"]],
    ["nor by a workspace", { ...vendoring("go 1.20"), "go.work": "go 1.26\nuse .\n" }, ["d1/d.go", "m.go"]],
    ["a directory without Go files provides nothing", {
      "go.mod": mod("x.org/d/x", "go 1.26", "require x.org/d v1.0.0", "replace x.org/d => ./up"),
      "m.go": importing("x.org/d/x/p"), "p/notes.txt": "",
      "up/go.mod": mod("x.org/d"), "up/x/p/p.go": "package p",
    }, ["up/x/p/p.go", "m.go"]],
    ["ignore lines", plain({ "s/s.go": "", "w/s/s.go": "package s", "w/n/y/y.go": "" }, "ignore ./s", "ignore n"), ["m.go", "w/s/s.go"], ["./..."]],
    ["tool", plain({ "t/t.go": "package main" }, "tool m/t"), ["t/t.go"], ["tool"]],
    ["work", plain({ "t/t.go": "package t", "n/go.mod": "", "n/n.go": "" }), ["m.go", "t/t.go"], ["work"]],
    ["a wildcard above the module's path", { "go.mod": mod("x.org/m"), "m.go": "package m" }, ["m.go"], ["x.org/..."]],
    ["a directory of a dependency", requiringBoth("go 1.16", "exclude x.org/d v1.1.0"), ["a/a.go"], ["./a"]],
    ["package documentation", plain({ "doc.go": "package documentation" }), ["m.go"]],
    ["+build needs a blank line", plain({ "a.go": "// +build js\npackage main", "b.go": "// +build js\n\npackage main" }), ["a.go", "m.go"]],
    ["only a line feed ends a comment", plain({ "a.go": "// Note.\r//go:build js\n\npackage main" }), ["a.go", "m.go"]],
    ["experiment and release tags", plain({ "a.go": "//go:build goexperiment.greenteagc && !go1.27\npackage main" }), ["a.go", "m.go"]],
  ])("%s", ([, files, chosen, patterns]) => {
    expect(load(project(files), patterns)).toMatchObject({ files: chosen, warnings: [] });
  });

  // prettier-ignore
  test.for<[Record<string, string>, string]>([
    [plain({}, "go 1.26"), "go.mod:3: repeated go statement"],
    [plain({}, "require x.org/d master"), "master is not a full version of x.org/d"],
    [plain({}, "requires x.org/d v1.0.0"), "go.mod:3: malformed line"],
    [requiringBoth("go 1.16", "exclude x.org/d v1.0.0"), "both requires and excludes x.org/d@v1.0.0"],
    [{ ...requiringBoth("go 1.20"), "a/go.mod": mod("x.org/a", "go 1.21") }, "it says go 1.20, and x.org/a@v1.0.0 requires go 1.21"],
    [plain({ "go.mod": mod("m", "go 1.27") }), "requires go 1.27, and the installation is go1.26.8"],
    [plain({ "go.mod": mod("m", "go 1.28") }), "requires go 1.28, and gominic implements 1.27"],
    [plain({ "a.go": "//go:build linux\n//go:build js\n\npackage main" }), "multiple //go:build comments"],
  ])("refusal %#: $1", ([files, message]) => {
    expect(() => load(project(files))).toThrow(message);
  });

  test("-modfile stands in for go.mod", () => {
    const cwd = project({
      ...vendoring("go 1.13"),
      "go.mod": "",
      "x.mod": vendoring("go 1.13")["go.mod"],
    });
    expect(load(cwd, ["."], { modFile: join(cwd, "x.mod") }).files).toEqual(["d1/d.go", "m.go"]);
  });

  test("named test files, and cgo files under CGO_ENABLED=0, are left out", () => {
    const cwd = project(plain({ "c.go": importing("C"), "m_test.go": "package main_test" }));
    const named = ["c.go", "m.go", "m_test.go"].map((name) => join(cwd, name));
    expect(() => load(cwd)).toThrow("cgo is not supported");
    setEnv({
      GOENV: join(project({ env: "CGO_ENABLED=0\nGOWORK=auto\n" }), "env"),
      CGO_ENABLED: "",
    });
    expect([load(cwd).files, load(cwd, named).files]).toEqual([["m.go"], ["m.go"]]);
  });
});

// prettier-ignore
test.for<[string, Record<string, string>, string[]]>([
  ["it lists x.org/d@v1.0.0, and a dependency requires v1.1.0", requiringBoth("go 1.26"), ["a/a.go", "d1/d.go", "m.go"]],
  ["inconsistent vendoring", vendoring("go 1.26", "v0.9.0"), ["vendor/x.org/d/d.go", "m.go"]],
  ["package m/sub is", plain({ "m.go": importing("m/sub"), "sub/go.mod": mod("o"), "sub/s.go": "package s" }), ["sub/s.go", "m.go"]],
])("what go refuses is only a warning without Go: %s", ([message, files, chosen]) => {
  const cwd = project(files);
  setEnv({ GOROOT: installation("go1.26.8") });
  expect(() => load(cwd)).toThrow(message);
  withoutGo();
  expect(load(cwd)).toMatchObject({ files: chosen, warnings: [expect.stringContaining(message)] });
});

test.for([
  ["a^b.txt c].txt", ["a^b.txt", "c].txt"]],
  ["[^a-b]\\].t?t", ["c].txt"]],
  ["d", ["d/a"]],
  ["all:d", ["d/.h", "d/a"]],
  ["[a", "invalid pattern syntax"],
  ["e", "cannot embed file e/x:y: invalid name x:y"],
  ["*.lnk", "cannot embed irregular file a.lnk"],
  ["n/f", "cannot embed file n/f: in different module"],
  ["empty", "cannot embed directory empty: contains no embeddable files"],
] as const)("//go:embed %s", ([patterns, expected]) => {
  const names = ["a^b.txt", "c].txt", "d/a", "d/.h", "e/x:y", "n/go.mod", "n/f"];
  const cwd = project({
    "m.go": `${importing("embed")}//go:embed ${patterns}\n`,
    ...Object.fromEntries(names.map((name) => [name, ""])),
  });
  symlinkSync("d/a", join(cwd, "a.lnk"));
  mkdirSync(join(cwd, "empty"));
  setEnv({ GOROOT: installation("go1.26.8", { "src/embed/embed.go": "package embed" }) });
  const matches = [...findEmbedded(load(cwd).packages[0]).matches.values()].flat();
  expect(matches.sort()).toEqual([expected].flat());
});

describe("GODEBUG defaults", () => {
  const table = [
    '\t{Name: "a", Changed: 22, Old: "1"},',
    '\t{Name: "b"},',
    '\t{Name: "c", Changed: 25, Old: "0"},',
    '\t{Name: "gone", Removed: 27, Old: one}, // Old: "1"',
  ];
  beforeEach(() =>
    setEnv({
      GOROOT: installation("go1.27.3", { "src/internal/godebugs/table.go": table.join("\n") }),
    }),
  );
  const godebugOf = (lines: string[], top = "") =>
    load(project({ "go.mod": mod("m", ...lines), "m.go": `${top}package main` })).info().godebug;

  test("come from the go line, then godebug lines, then //go:debug", () => {
    expect(godebugOf(["go 1.27"])).toBe("");
    expect(godebugOf(["go 1.21"])).toBe("a=1,c=0");
    expect(godebugOf(["go 1.21", "godebug (", "default=go1.24", "b=1", ")"])).toBe("b=1,c=0");
    expect(godebugOf(["go 1.24", "godebug b=1"], "//go:debug b=2\n//go:debug c=1\n")).toBe(
      "b=2,c=1",
    );
    expect(godebugOf(["go 1.27", "godebug gone=0"])).toBe("gone=0");
  });

  test("must be known and given once", () => {
    expect(() => godebugOf(["godebug z=1"])).toThrow('go1.27.3 has no setting "z"');
    expect(() => godebugOf(["godebug gone=1"])).toThrow("gone=1 is no longer offered");
    expect(() => godebugOf([], "//go:debug b=1\n//go:debug b=2\n")).toThrow("m.go:2: repeated");
  });

  test("need no installation", () => {
    withoutGo();
    expect(godebugOf(["go 1.20"])).toMatch(/panicnil=1,randseednop=0/);
  });
});

describe("the installation", () => {
  test.for([
    ["local", "toolchain go1.27.3", "go1.26.8"],
    ["auto", "go 1.26", "go1.26.8"],
    ["auto", "go 1.27", "go1.27.0"],
    ["auto", "go 1.27\ntoolchain go1.27.3", "go1.27.3"],
    ["auto", "go 1.24\ntoolchain go1.24.1", "go1.26.8"],
    ["", "go 1.27", "go1.27.0"],
    ["go1.27.3", "go 1.21", "go1.27.3"],
    ["go1.27.0+auto", "toolchain go1.27.3", "go1.27.3"],
    ["go1.27.0+auto", "toolchain default", "go1.27.0"],
  ])("under GOTOOLCHAIN=%s with %j is %s", ([GOTOOLCHAIN, lines, name]) => {
    const downloaded = ["go1.27.0", "go1.27.3"].map(
      (each) => [`golang.org/toolchain@v0.0.1-${each}.linux-amd64/VERSION`, each] as const,
    );
    const GOROOT = installation("go1.26.8", { "go.env": "GOTOOLCHAIN=auto\n" });
    setEnv({ GOTOOLCHAIN, GOROOT, GOMODCACHE: project(Object.fromEntries(downloaded)), PATH: "" });
    const goroot = findGoroot(project({ "go.mod": mod("m", lines) }));
    expect([goroot.name, goroot.problem]).toEqual([name, undefined]);
    const tags = buildTags(goroot, [], 1);
    const isNew = name.startsWith("go1.27");
    expect([tags.has("go1.27"), tags.has("goexperiment.jsonv2")]).toEqual([isNew, isNew]);
  });

  test("is refused by name when it is too new, and 1.27 stands in for a missing one", () => {
    setEnv({ GOROOT: installation("go1.28.1") });
    expect(findGoroot(project()).problem).toContain(
      "go1.28.1, which is newer than this gominic knows",
    );
    withoutGo();
    expect(findGoroot(project())).toMatchObject({ name: "go1.27", release: { minor: 27 } });
  });

  test("versions are in Go's order", () => {
    const ascending = [
      "1.9",
      "1.20rc1",
      "1.20",
      "1.20.1",
      "1.21",
      "1.21beta1",
      "1.21rc2",
      "1.21.0",
      "1.21.10",
    ];
    expect(ascending.toReversed().sort((a, b) => (isNewerGo(a, b) ? 1 : -1))).toEqual(ascending);
  });
});

describe.skipIf(!hasGo)("beside go", () => {
  test("Go's tools get the installation's internal/abi, and its library gets the built-in one", () => {
    const { packages } = load(project(), ["cmd/internal/objabi", "debug/gosym"]);
    const origins = packages.map(({ imports }) => imports.get("internal/abi").origin);
    expect(origins).toEqual(["goroot", "embedded"]);
  });

  test("a missing module is fetched, and must match go.sum", () => {
    const proxy = new FileProxy(project());
    const sums = proxy.publish("x.test/Dep", "v1.0.0", { "d.go": "package d" });
    const cwd = project(plain({ "m.go": importing("x.test/Dep") }, "require x.test/Dep v1.0.0"));
    setEnv(proxy.env);
    expect(() => load(cwd)).toThrow("go.sum has no entry");
    writeFileSync(join(cwd, "go.sum"), sums);
    expect(load(cwd).files[0]).toMatch(/modules\/x.test\/!dep@v1.0.0\/d.go$/);
    writeFileSync(join(cwd, "go.sum"), sums.replace(/h1:..../, "h1:AAAA"));
    expect(() => load(cwd)).toThrow("checksum mismatch for x.test/Dep@v1.0.0");
  });

  test("-mod=mod lets go update go.mod", () => {
    const cwd = project(requiringBoth("go 1.26"));
    setEnv(new FileProxy(project()).env);
    expect(load(cwd, ["."], { mode: "mod" }).files).toContain("d2/d.go");
    expect(readFileSync(join(cwd, "go.mod"), "utf8")).toContain("x.org/d v1.1.0\n");
  });

  test.for([1, 2, 3, 4, 5, 32, 111])("generated graph %i", (seed) => {
    expect(compareGraph(seed, project()).difference).toBeUndefined();
  });
});
