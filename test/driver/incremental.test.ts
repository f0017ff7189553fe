/** What an edit makes a build do again, and that the result is that of a clean build. */
import { readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { gominic, project, run } from "../support/gominic.js";

const low = ({
  hidden = "1",
  inlined = "2",
  constant = "3",
  field = "int8",
  keeps = "",
  gap = "",
  lowerGap = "",
}) => `package low
var Kept *int
var Text string
//go:noinline
func Hidden(p *int) { ${keeps}; Text = "${hidden}" }
${gap}func Inlined() int { return ${inlined} }
${lowerGap}const Constant = ${constant}
type T struct{ A, B ${field} }`;

const files = {
  "go.mod": "module m\ngo 1.26\n",
  "low/low.go": low({}),
  "mid/mid.go": `package mid
import "m/low"
type T = low.T
func Sum() int { n := 0; low.Hidden(&n); return len(low.Text) + low.Inlined() + low.Constant }`,
  "main.go": `package main
import "m/mid"
func main() { println(mid.Sum(), mid.T{B: 1}.B << 7) }`,
};

async function build(cwd: string, cache: string, output = "out") {
  const result = await gominic(["build", "-v", "-o", output], {
    cwd,
    env: { GOMINICCACHE: cache },
  });
  expect(result.exitCode, result.stderr).toBe(0);
  return result.stderr.split("\n").filter(Boolean);
}

test("an edit spreads only if importers could tell, and gives the bytes of a clean build", async () => {
  const [cwd, cache] = [project(files), project()];
  const all = ["m/low", "m/mid", "m"];
  // The built-in packages are not among them, although the cache is empty.
  expect(await build(cwd, cache)).toEqual(all);
  const state = {};
  for (const [change, compiled, printed] of [
    [{ hidden: "longer" }, ["m/low"], "11 -128"],
    [{ inlined: "20" }, all, "29 -128"],
    [{ constant: "30" }, all, "56 -128"],
    [{ field: "int16" }, all, "56 128"],
    [{ keeps: "Kept = p" }, all, "56 128"],
    [{ gap: "\n" }, all, "56 128"],
    [{ lowerGap: "\n" }, ["m/low"], "56 128"],
  ] as const) {
    writeFileSync(join(cwd, "low/low.go"), low(Object.assign(state, change)));
    expect(await build(cwd, cache), JSON.stringify(change)).toEqual(compiled);
    expect((await run(join(cwd, "out"), [])).stderr).toBe(`${printed}\n`);
  }
  await build(cwd, project(), "clean");
  expect(readFileSync(join(cwd, "out")).equals(readFileSync(join(cwd, "clean")))).toBe(true);
});

test("an executable is linked again only if it is not the one that was left", async () => {
  const [cwd, cache] = [project(files), project()];
  const out = join(cwd, "out");
  await build(cwd, cache);
  const [first, bytes] = [statSync(out), readFileSync(out)];
  await build(cwd, cache);
  expect(statSync(out).ino).toBe(first.ino);
  expect(statSync(out).mtimeMs).toBeGreaterThan(first.mtimeMs);

  writeFileSync(out, Buffer.from(bytes).fill(0, 4096, 8192));
  await build(cwd, cache);
  expect(readFileSync(out).equals(bytes)).toBe(true);
});

test("the dependencies are linked again only if the main package needs other parts of them", async () => {
  const [cwd, cache] = [project(files), project()];
  async function linksFor(statement: string) {
    const source = `package main\nimport "m/low"\nfunc main() { ${statement} }`;
    writeFileSync(join(cwd, "main.go"), `${source}\nvar unused = low.Inlined`);
    const env = { GOMINICCACHE: cache };
    const { stderr } = await gominic(["build", "-x", "-o", "out"], { cwd, env });
    const symbols = (await run("nm", [join(cwd, "out")])).stdout.match(/m\/low\.\w+(?<!init)$/gm);
    return [stderr.match(/^ld /gm)?.length, symbols];
  }
  expect(await linksFor("println(low.Text)")).toEqual([2, ["m/low.Text"]]);
  expect(await linksFor("println(low.Text, low.Text)")).toEqual([1, ["m/low.Text"]]);
  expect(await linksFor("low.Hidden(nil)")).toEqual([2, ["m/low.Hidden", "m/low.Text"]]);
});

test.for(["o", "export", "summary", "entry", "product"])(
  "a .%s file of the right size and the wrong content is made again",
  async (extension) => {
    const [cwd, cache] = [project(files), project()];
    await build(cwd, cache);
    const bytes = readFileSync(join(cwd, "out"));
    const names = readdirSync(cache, { recursive: true, encoding: "utf8" });
    const damaged = names.filter((name) => name.endsWith(`.${extension}`));
    expect(damaged).not.toEqual([]);
    for (const path of damaged.map((name) => join(cache, name))) {
      const contents = readFileSync(path);
      writeFileSync(path, contents.fill("0", contents.length >> 1));
    }
    rmSync(join(cwd, "out"));
    const compiled = await build(cwd, cache);
    expect(compiled.includes("m/low")).toBe(extension !== "product");
    expect(readFileSync(join(cwd, "out")).equals(bytes)).toBe(true);
  },
);

test("what the main package shares with its dependencies is linked once", async () => {
  const shared = `
type Node struct{ N int; Next *Node }
var Kept, Long = new(any), "${"long ".repeat(40)}"
//go:noinline
func Keep(n int) { *Kept = []*Node{{N: n}}; *Kept = map[string]int{Long: n} }`;
  const cwd = project({
    "go.mod": files["go.mod"],
    "low/low.go": `package low${shared}`,
    "main.go": `package main; import "m/low"${shared}
func main() { Keep(1); low.Keep(2); print((*low.Kept).(map[string]int)[Long]) }`,
  });
  await build(cwd, project());
  expect((await run(join(cwd, "out"), [])).stderr).toBe("2");
});

test("a traceback through inlined code follows lines that have moved", async () => {
  const source = (gap: string) => `package low\n${gap}func Third(s []int) int { return s[2] }`;
  const [cwd, cache] = [project(files), project()];
  writeFileSync(
    join(cwd, "main.go"),
    'package main\nimport "m/low"\nvar s []int\nfunc main() { low.Third(s) }',
  );
  for (const gap of ["", "\n\n\n", ""]) {
    writeFileSync(join(cwd, "low/low.go"), source(gap));
    await build(cwd, cache);
    const places = (await run(join(cwd, "out"), [])).stderr.match(/\w+\.go:\d+/g);
    expect(places).toEqual([`low.go:${2 + gap.length}`, "main.go:4"]);
  }
});
