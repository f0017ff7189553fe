/**
 * Compares the order of evaluation with gc's. See docs/fuzzing.md.
 *
 * It fails on any difference in a case without planted panics, and on any case in which optimizing
 * changes gominic's result. A case that gc itself answers in two ways is not compared with gc.
 */
import { writeFileSync } from "node:fs";
import { program as command } from "commander";
import { type Compiler, gc, gominicWith } from "../fuzz/compare.js";
import type { Case } from "./cases.js";
import { casesFrom, outcomes, recordedCases, recordedPath } from "./compare.js";

const BATCH = 2500;
const unoptimizedGc: Compiler = { ...gc, command: [...gc.command, "-gcflags=-N -l"] };

const options = command
  .option("--count <n>", "number of cases of each sort", Number, 10_000)
  .option("--seed <n>", "seed of the first case", Number, 0)
  .option("--only <regexp>", "only the cases whose statement matches", "")
  .option("--record", "rewrite the lines that `make test` expects, after a change to the forms")
  .parse()
  .opts<{ count: number; seed: number; only: string; record?: boolean }>();

function report({ statement, typeArgs }: Case, ...lines: string[]): void {
  const instance = typeArgs.size > 0 ? ` // with ${[...typeArgs.values()].join(", ")}` : "";
  console.log([statement + instance, ...lines].join("\n    "));
}

/** Takes out of `cases` any on which gc's compiler crashes. */
async function outcomesUnderGc(cases: Case[]): Promise<[string[], string[]]> {
  try {
    return [await outcomes(gc, cases), await outcomes(unoptimizedGc, cases)];
  } catch (error) {
    const crash = /internal compiler error: 'case(\d+)/.exec(String(error));
    if (!crash) throw error;
    report(cases.splice(Number(crash[1]), 1)[0], "gc cannot compile this");
    return outcomesUnderGc(cases);
  }
}

async function compareAll(panics: boolean): Promise<void> {
  const only = new RegExp(options.only);
  const all = casesFrom(options.seed, options.count, panics).filter((each) =>
    only.test(each.statement),
  );
  let [compared, alike] = [0, 0];
  for (let start = 0; start < all.length; start += BATCH) {
    const cases = all.slice(start, start + BATCH);
    const [wanted, wantedPlain] = await outcomesUnderGc(cases);
    const got = await outcomes(gominicWith([]), cases);
    const gotPlain = await outcomes(gominicWith(["-N", "-l"]), cases);
    cases.forEach((each, at) => {
      if (got[at] !== gotPlain[at]) {
        report(each, `optimized ${got[at]}`, `with -N -l ${gotPlain[at]}`);
        process.exitCode = 1;
      }
      if (wanted[at] !== wantedPlain[at]) return;
      compared++;
      if (got[at] === wanted[at]) return void alike++;
      report(each, `gc      ${wanted[at]}`, `gominic ${got[at]}`);
      if (!panics) process.exitCode = 1;
    });
  }
  console.log(`${panics ? "with" : "without"} planted panics: ${alike} of ${compared} as under gc`);
}

if (options.record) {
  writeFileSync(recordedPath, `${(await outcomes(gc, recordedCases)).join("\n")}\n`);
} else {
  await compareAll(false);
  await compareAll(true);
}
