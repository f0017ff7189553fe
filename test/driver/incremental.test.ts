/** What an edit makes a build do again, and that the result is that of a clean build. */
import { readFileSync, statSync, writeFileSync } from "node:fs";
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
}) => `package low
var Kept *int
var Text string
//go:noinline
func Hidden(p *int) { ${keeps}; Text = "${hidden}" }
${gap}func Inlined() int { return ${inlined} }
const Constant = ${constant}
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
