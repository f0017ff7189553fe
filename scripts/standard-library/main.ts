/**
 * Builds each public package of the Go installation, runs its own tests in place with `-short`, and
 * compares the outcome with its row in docs/compatibility.md. The tests run in a network namespace
 * that has only loopback. Each one's output is kept in dist/standard-library/.
 */
import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { program } from "commander";
import {
  isEmbedded,
  launcher,
  minor,
  packagesMatching,
  root,
  run,
  runOffline,
  UNFIT,
} from "./packages.js";
import { isWorse, record, recordedCells } from "./table.js";

const logDirectory = join(root, "dist/standard-library");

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

/** If one test ends the run, each of those without a verdict gets a run of its own. */
async function runTests(importPath: string, executable: string): Promise<string> {
  const offline = (...args: string[]): Promise<string> => runOffline(importPath, executable, args);
  let log = await offline("-test.v", "-test.timeout=5m");
  const verdicts = new Map(verdictsIn(log));
  if (!/^(PASS|FAIL)$/.test(log.slice(log.lastIndexOf("\n") + 1))) {
    const names = await offline("-test.list=^(Test|Example|Fuzz)");
    for (const name of names.split("\n").filter((name) => !verdicts.has(name))) {
      if (!/^\w+$/.test(name)) return "**the run ends early**";
      const all = await offline("-test.v", "-test.timeout=1m", `-test.run=^${name}$`);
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
mkdirSync(logDirectory, { recursive: true });
for (const importPath of await packagesMatching(program.args[0])) {
  const cells = await cellsFor(importPath);
  console.log(`| \`${importPath}\` | ${cells} |`);
  if (program.opts().write) record(minor, importPath, cells);
  else if (isWorse(cells, recordedCells(minor, importPath))) {
    console.error(`${importPath} does worse than docs/compatibility.md says`);
    process.exitCode = 1;
  }
}
