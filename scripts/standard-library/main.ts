/**
 * Builds each public package of the Go installation, runs its own tests in place with `-short`, and
 * compares the outcome with its row in docs/compatibility.md. The tests run in a network namespace
 * that has only loopback. Each one's output is kept in dist/standard-library/.
 */
import { existsSync, mkdirSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { program } from "commander";
import { execa } from "execa";
import { minorOf, versionOfToolchain } from "../../src/driver/load/versions.js";
import { isWorse, record, recordedCells } from "./table.js";

const root = fileURLToPath(new URL("../..", import.meta.url));
const logDirectory = join(root, "dist/standard-library");

/** Their tests examine gc's insides, or the names of their own functions, and retry for minutes. */
const UNFIT = new Set(["runtime", "runtime/pprof"]);

const run = execa({ reject: false, all: true, stdin: "ignore" });
const launcher = join(root, "bin/gominic");

function isEmbedded(importPath: string): boolean {
  const directory = join(root, "lib", importPath);
  return existsSync(directory) && readdirSync(directory).some((name) => name.endsWith(".go"));
}

function obstacle(errors: string): string {
  const unsupported = /package (\S+) is not supported|(cgo) is not supported/.exec(errors);
  return unsupported ? `needs \`${unsupported[1] ?? unsupported[2]}\`` : "needs gc's runtime";
}

type Verdict = "pass" | "skip" | "left out" | "fail";

function verdictsIn(output: string): [string, Verdict][] {
  const verdicts = output.matchAll(/^(.*)\n(?=--- (PASS|SKIP|FAIL): (\S+))/gm);
  return [...verdicts].map(([, lastWords, verdict, name]) => [
    name,
    lastWords.includes("left out under gominic:") ? "left out" : (verdict.toLowerCase() as Verdict),
  ]);
}

function describe(verdicts: Map<string, Verdict>): string {
  const named = (wanted: Verdict): string[] =>
    [...verdicts].flatMap(([name, verdict]) => (verdict === wanted ? name : []));
  const parts = (["pass", "skip", "left out"] as const)
    .filter((verdict) => verdict === "pass" || named(verdict).length > 0)
    .map((verdict) => `${named(verdict).length} ${verdict}`);
  if (named("fail").length > 0) parts.push(`**fail:** ${named("fail").join(", ")}`);
  return parts.join(", ");
}

function environmentFor(importPath: string): Record<string, string> {
  return {
    // This makes the tests skip that would run `go`, and so would test gc's own package.
    ...(isEmbedded(importPath) && { GO_GCFLAGS: "-l" }),
    // gc's tests set the local zone through a private name.
    ...(importPath === "time" && { TZ: "America/Los_Angeles" }),
  };
}

/** If one test ends the run, each of those without a verdict gets a run of its own. */
async function runTests(importPath: string, executable: string): Promise<string> {
  const options = { cwd: join(goroot, "src", importPath), env: environmentFor(importPath) };
  const offline = (...args: string[]): Promise<{ all: string }> =>
    run(options)(join(root, "scripts/offline"), [executable, "-test.short", ...args]);
  let { all: log } = await offline("-test.v", "-test.timeout=5m");
  if (log.startsWith("unshare:")) throw new Error(log);
  const verdicts = new Map(verdictsIn(log));
  if (!/^(PASS|FAIL)$/.test(log.slice(log.lastIndexOf("\n") + 1))) {
    const { all: names } = await offline("-test.list=^(Test|Example|Fuzz)");
    for (const name of names.split("\n").filter((name) => !verdicts.has(name))) {
      if (!/^\w+$/.test(name)) return "**the run ends early**";
      const { all } = await offline("-test.v", "-test.timeout=1m", `-test.run=^${name}$`);
      verdicts.set(name, new Map(verdictsIn(all)).get(name) ?? "fail");
      log += `\n${all}`;
    }
  }
  writeFileSync(`${executable}.log`, log);
  return describe(verdicts);
}

async function whyUnavailable(importPath: string): Promise<string | undefined> {
  const built = await run(launcher, ["build", importPath]);
  if (!built.failed) return undefined;
  console.error(built.all);
  return `**unavailable:** ${obstacle(built.all)} | `;
}

async function cellsFor(importPath: string): Promise<string> {
  const source = isEmbedded(importPath) ? "built in | " : "Go installation | ";
  if (UNFIT.has(importPath)) return (await whyUnavailable(importPath)) ?? `${source}not run`;
  const executable = join(logDirectory, importPath.replaceAll("/", "_"));
  const built = await run(launcher, ["test", "-c", "-o", executable, importPath]);
  if (built.failed) {
    console.error(built.all.slice(-3000));
    return (await whyUnavailable(importPath)) ?? `${source}do not build: ${obstacle(built.all)}`;
  }
  if (built.all.includes("[no test files]")) return `${source}none`;
  try {
    return source + (await runTests(importPath, executable));
  } finally {
    rmSync(executable);
  }
}

program
  .argument("[regexp]", "only the packages that match", "")
  .option("--write", "record the outcomes, instead of failing where one is worse")
  .parse();
const wanted = new RegExp(program.args[0] ?? "");
const { stdout: listed } = await execa("go", ["list", "std"], { env: { CGO_ENABLED: "0" } });
const [goroot, toolchain] = (await execa("go", ["env", "GOROOT", "GOVERSION"])).stdout.split("\n");
const minor = minorOf(versionOfToolchain(toolchain) ?? "");
mkdirSync(logDirectory, { recursive: true });
for (const importPath of listed.split("\n")) {
  if (/internal|^vendor|^unsafe$/.test(importPath) || !wanted.test(importPath)) continue;
  const cells = await cellsFor(importPath);
  console.log(`| \`${importPath}\` | ${cells} |`);
  if (program.opts().write) record(minor, importPath, cells);
  else if (isWorse(cells, recordedCells(minor, importPath))) {
    console.error(`${importPath} does worse than docs/compatibility.md says`);
    process.exitCode = 1;
  }
}
