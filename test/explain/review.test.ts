import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { gominic, project, root } from "../support/gominic.js";
import { lineOf } from "./support.js";

const source = `package p

var Hook func()

func At(row []int, i int) int {
	if i < len(row) {
		return row[i]
	}
	return 0
}

func Watch(row []int) {
	Hook = func() { println("é", row[3]) }
}
`;

/** What the first release printed for `source`. */
const released = readFileSync(join(root, "test/explain/released.json"), "utf8");

const moved = source
  .replace("package p\n", "package p\n\n// More lines.\n\n")
  .replace("if i < len(row) {", "if len(row) > i {\n\t\t// And more.")
  .replace("\tHook = func", "\tHook = func() {}\n\tHook = func");
const worse = moved.replace(
  "func At(row []int, i int) int {",
  "$&\n\tif i == -9 {\n\t\treturn -row[i]\n\t}",
);

function review(text: string, baseline: string | Buffer, ...args: string[]) {
  const cwd = project({ "q.go": text, baseline });
  const deny = ["--deny", "bounds-check,allocation"];
  return gominic(["explain", "--baseline", "baseline", ...deny, ...args, "q.go"], { cwd });
}

async function current() {
  const cwd = project({ "p.go": source });
  return (await gominic(["explain", "--json", "--all", "p.go"], { cwd })).stdout;
}

test("the JSON has all that the first release's had", async () => {
  const old = JSON.parse(released);
  // A guard that only repeats its check is no longer suggested.
  delete old.findings.at(-1).suggestion;
  expect(JSON.parse(await current())).toMatchObject(old);
});

test.for([
  ["the first release", async () => released],
  ["this one", current],
] as const)("a report of %s is a baseline, wherever the lines have gone", async ([, save]) => {
  const baseline = await save();
  expect(await review(moved, baseline)).toMatchObject({
    exitCode: 0,
    stdout: expect.stringMatching(/^2 bounds checks remain[^]*\n0 findings are new, and 3 in/),
  });
  const { exitCode, stdout, stderr } = await review(worse, baseline);
  expect([exitCode, stderr]).toEqual([
    1,
    "gominic: -deny bounds-check,allocation: 1 finding is new\n",
  ]);
  expect(stdout.match(/^\S+go:\d+/gm)).toEqual([`./q.go:${lineOf(worse, "-row[i]")}`]);
});

test("a baseline may have been saved with a byte order mark, in UTF-16", async () => {
  expect((await review(source, Buffer.from(`\ufeff${released}`, "utf16le"))).exitCode).toBe(0);
});

test.for([
  ["", "it is empty"],
  [released.slice(0, 99), "it is not valid JSON"],
  ["null", "it has no list of findings"],
  ['{"findings": [{"kind": "copy"}]}', "its finding 1 has no function"],
])("a baseline that is none is refused: %$", async ([baseline, reason]) => {
  const stderr = `gominic: baseline is not a report of gominic explain -json: ${reason}\n`;
  expect(await review(source, baseline)).toMatchObject({ exitCode: 1, stdout: "", stderr });
});

test("SARIF has places in UTF-16, the state of each finding, and fixes", async () => {
  const { version, runs } = JSON.parse((await review(worse, released, "--sarif")).stdout);
  const [{ results, tool }] = runs;
  expect(version).toBe("2.1.0");
  for (const { ruleId, ruleIndex } of results) expect(tool.driver.rules[ruleIndex].id).toBe(ruleId);
  const at = (text: string) =>
    results.findLast(
      ({ locations }) => locations[0].physicalLocation.region.startLine === lineOf(worse, text),
    );
  expect(at("-row[i]")).toMatchObject({ level: "error", baselineState: "new" });
  expect(at("row[3]")).toMatchObject({ level: "note", baselineState: "unchanged" });
  expect(at("row[3]").locations[0].physicalLocation).toMatchObject({
    artifactLocation: { uri: "q.go" },
    region: { startColumn: '\tHook = func() { println("é", row['.length },
  });
  const line = lineOf(worse, "len(row) > i");
  expect(at("return row[i]").fixes[0].artifactChanges[0].replacements).toEqual([
    {
      deletedRegion: { startLine: line, startColumn: 5, endLine: line, endColumn: 17 },
      insertedContent: { text: "i >= 0 && len(row) > i" },
    },
  ]);
});

test("--sarif=FILE leaves the summary on standard output, and its fingerprints outlast a move", async () => {
  const cwd = project();
  const fingerprints = async (text: string) => {
    writeFileSync(join(cwd, "p.go"), text);
    const { stdout } = await gominic(["explain", "--sarif=out.sarif", "p.go"], { cwd });
    expect(stdout).toMatch(/^2 bounds checks remain/);
    const { runs } = JSON.parse(readFileSync(join(cwd, "out.sarif"), "utf8"));
    return runs[0].results.map(({ partialFingerprints }) => partialFingerprints);
  };
  expect(await fingerprints(moved)).toEqual(await fingerprints(source));
});
