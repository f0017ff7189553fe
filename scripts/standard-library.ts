/**
 * Builds each public package of the Go installation, runs its own tests in place with `-short`, and
 * rewrites its row of the table in docs/compatibility.md.
 *
 *   tsx scripts/standard-library.ts [REGEXP [--build-only]]
 */
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { execa } from "execa";

const root = fileURLToPath(new URL("..", import.meta.url));
const documentPath = join(root, "docs/compatibility.md");
const HEADING = "| Package | Source | Go's own tests |\n| --- | --- | --- |\n";
const COMPILED = "Go installation | ";
const TABLE = /^\| Package +\| Source .*\n.*\n((?:\|.*\n)*)/m;

const gominic = execa({ reject: false, all: true, stdin: "ignore" });
const launcher = join(root, "bin/gominic");

function isEmbedded(importPath: string): boolean {
  const directory = join(root, "lib", importPath);
  return existsSync(directory) && readdirSync(directory).some((name) => name.endsWith(".go"));
}

function obstacle(errors: string): string {
  const unsupported = /package (\S+) is not supported|(cgo) is not supported/.exec(errors);
  return unsupported ? `needs \`${unsupported[1] ?? unsupported[2]}\`` : "needs gc's runtime";
}

function namesAfter(marker: string, output: string): string[] {
  return [...output.matchAll(new RegExp(`^--- ${marker}: (\\S+)`, "gm"))].map(([, name]) => name);
}

function describeTests(output: string, hasPassed: boolean): string {
  if (output.includes("[no test files]")) return "none";
  if (/\[(build|setup) failed]/.test(output)) return `do not build: ${obstacle(output)}`;
  const [passed, skipped, failed] = ["PASS", "SKIP", "FAIL"].map((each) =>
    namesAfter(each, output),
  );
  const parts = [`${passed.length} pass`];
  if (skipped.length > 0) parts.push(`${skipped.length} skip`);
  if (failed.length > 0) parts.push(`**fail:** ${failed.join(", ")}`);
  if (!hasPassed && !/^FAIL$[^]*^FAIL\t/m.test(output)) parts.push("**the run ends early**");
  return parts.join(", ");
}

async function whyUnavailable(importPath: string): Promise<string | undefined> {
  const built = await gominic(launcher, ["build", importPath]);
  if (!built.failed) return undefined;
  console.error(built.all);
  return `**unavailable:** ${obstacle(built.all)} | `;
}

async function cellsFor(importPath: string): Promise<string> {
  if (isEmbedded(importPath)) return "built in | ";
  if (process.argv[3] === "--build-only")
    return (await whyUnavailable(importPath)) ?? `${COMPILED}not run`;
  const tested = await gominic(launcher, ["test", "-short", "-v", "-timeout=5m", importPath]);
  if (tested.failed)
    console.error(tested.all.replace(/^\s*(=== |--- PASS).*\n/gm, "").slice(-3000));
  const problem = tested.failed ? await whyUnavailable(importPath) : undefined;
  return problem ?? COMPILED + describeTests(tested.all, !tested.failed);
}

function record(row: string): void {
  const text = readFileSync(documentPath, "utf8");
  const nameOf = (line: string): string => line.split("`")[1];
  const others = (TABLE.exec(text)?.[1] ?? "")
    .split(/(?<=\n)/)
    .filter((line) => line !== "" && nameOf(line) !== nameOf(row));
  const rows = [...others, row].sort((a, b) => (nameOf(a) < nameOf(b) ? -1 : 1));
  writeFileSync(
    documentPath,
    text.replace(TABLE, () => HEADING + rows.join("")),
  );
}

const { stdout: listed } = await execa("go", ["list", "std"], { env: { CGO_ENABLED: "0" } });
const wanted = new RegExp(process.argv[2] ?? "");
for (const importPath of listed.split("\n")) {
  if (/internal|^vendor|^unsafe$/.test(importPath) || !wanted.test(importPath)) continue;
  const row = `| \`${importPath}\` | ${await cellsFor(importPath)} |\n`;
  process.stdout.write(row);
  record(row);
}
