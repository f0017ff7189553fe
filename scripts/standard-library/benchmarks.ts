/**
 * Runs the standard library's own benchmarks in place, beside gc's builds, the built-in packages first.
 * All run once and briefly. Those that seem slower run again, longer and in turn, and the best counts.
 */
import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { program } from "commander";
import {
  isEmbedded,
  launcher,
  packagesMatching,
  root,
  run,
  runOffline,
  UNFIT,
} from "./packages.js";

const LOSS = 1.2;
const MOST_LOSSES = 0.03;
const BENCHTIMES = ["3ms", "10ms", "20ms", "20ms"];
const LONGEST_RUN_MS = 120_000;

const directory = join(root, "dist/standard-benchmarks");

/** The best time of each benchmark so far, in nanoseconds. */
type Times = Map<string, number>;

async function measure(
  path: string,
  executable: string,
  args: string[],
  best: Times,
): Promise<void> {
  const output = await runOffline(path, executable, ["-test.run=^$", ...args], LONGEST_RUN_MS);
  for (const [, name, time] of output.matchAll(/^(Benchmark\S*?)(?:-\d+)?\s+\d+\s+(\S+) ns\/op/gm))
    best.set(name, Math.min(best.get(name) ?? Infinity, Number(time)));
}

function patternFor(names: string[]): string {
  const exactly = (part: string): string => `^${part.replace(/[^\w]/g, "\\$&")}$`;
  return names.map((name) => name.split("/").map(exactly).join("/")).join("|");
}

/** Our time as a fraction of gc's, for each benchmark that both ran. */
async function ratiosOf(path: string): Promise<Map<string, number>> {
  const [ours, theirs] = [launcher, "go"].map((tool, index) => ({
    tool,
    executable: join(directory, `${index}.test`),
    best: new Map<string, number>(),
  }));
  const ratios = new Map<string, number>();
  for (const { tool, executable } of [ours, theirs]) {
    rmSync(executable, { force: true });
    const { failed, all } = await run(tool, ["test", "-c", "-o", executable, path]);
    if (failed || all.includes("[no test files]")) return ratios;
  }
  let pattern = ".";
  for (const benchtime of BENCHTIMES) {
    const args = [`-test.bench=${pattern}`, `-test.benchtime=${benchtime}`];
    for (const { executable, best } of [ours, theirs]) await measure(path, executable, args, best);
    for (const [name, time] of ours.best) {
      const rival = theirs.best.get(name);
      if (rival) ratios.set(name, time / rival);
    }
    pattern = patternFor([...ratios].flatMap(([name, ratio]) => (ratio > LOSS ? name : [])));
    if (!pattern) break;
  }
  return ratios;
}

function summaryOf(ratios: number[]): string {
  const mean = Math.exp(ratios.reduce((sum, ratio) => sum + Math.log(ratio), 0) / ratios.length);
  const losses = ratios.filter((ratio) => ratio > LOSS).length;
  return `${mean.toFixed(2)} of gc's time; ${losses} of ${ratios.length} above ${LOSS}`;
}

program
  .argument("[regexp]", "only the packages that match", "")
  .option("--built-in", "only the built-in packages")
  .parse();
const paths = (await packagesMatching(program.args[0])).filter((path) => !UNFIT.has(path));
const others = program.opts().builtIn ? [] : paths.filter((path) => !isEmbedded(path));
const all: number[] = [];
mkdirSync(directory, { recursive: true });
for (const path of [...paths.filter(isEmbedded), ...others]) {
  const ratios = await ratiosOf(path);
  if (ratios.size === 0) continue;
  const lines = (least: number): string[] =>
    [...ratios].flatMap(([name, ratio]) => (ratio > least ? `\t${ratio.toFixed(2)} ${name}` : []));
  writeFileSync(join(directory, `${path.replaceAll("/", "_")}.txt`), lines(0).join("\n"));
  console.log([`${path}: ${summaryOf([...ratios.values()])}`, ...lines(LOSS)].join("\n"));
  all.push(...ratios.values());
}
console.log(`all: ${summaryOf(all)}`);
process.exitCode = all.filter((ratio) => ratio > LOSS).length > MOST_LOSSES * all.length ? 1 : 0;
