/** The long run of the differential fuzzer. See docs/fuzzing.md. */
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { program as command } from "commander";
import { execaSync } from "execa";
import { compare, type Finding, gc, gominicWith } from "./compare.js";
import { generate } from "./generate.js";
import { sourceOf } from "./program.js";
import { shrink } from "./shrink.js";

const options = command
  .option("--count <n>", "number of programs", Number, 5000)
  .option("--seed <n>", "seed of the first program", Number, 1)
  .option("--batch <n>", "programs in one executable", Number, 100)
  .option("--flags <flags>", "more flags for the optimized build", "")
  .option("--optimized-only", "leave out the build with -N -l, if gc is there to compare with")
  .option("--shrink <n>", "how many findings to shrink", Number, 3)
  .option("--findings <folder>", "where failing programs are kept", "dist/fuzz")
  .parse()
  .opts<{
    count: number;
    seed: number;
    batch: number;
    flags: string;
    optimizedOnly?: boolean;
    shrink: number;
    findings: string;
  }>();

const hasGo = !execaSync("go", ["version"], { reject: false }).failed;
const compilers = [
  ...(hasGo ? [gc] : []),
  ...(hasGo && options.optimizedOnly ? [] : [gominicWith(["-N", "-l"])]),
  gominicWith(options.flags.split(" ").filter(Boolean)),
];

function report(seed: number, { program, suspect, reference, detail }: Finding): void {
  const verdict = reference ? `differs from ${reference.name}` : "cannot build this";
  const summary = `seed ${seed}: ${suspect.name} ${verdict}\n${detail}`;
  const path = join(options.findings, `seed${seed}.go`);
  mkdirSync(options.findings, { recursive: true });
  writeFileSync(path, `${summary.replace(/^/gm, "// ")}\n\n${sourceOf([program])}`);
  console.log(`${summary}\nsee the end of ${path}`);
}

console.log(`comparing ${compilers.map(({ name }) => name).join(", ")}`);
let found = 0;
for (let done = 0; done < options.count; done += options.batch) {
  const first = options.seed + done;
  const length = Math.min(options.batch, options.count - done);
  const programs = Array.from({ length }, (_, index) => generate(first + index));
  for (const finding of await compare(compilers, programs)) {
    const seed = first + programs.indexOf(finding.program);
    report(seed, found++ < options.shrink ? await shrink(finding) : finding);
  }
  console.log(`${done + length} programs, ${found} findings`);
}
process.exitCode = found > 0 ? 1 : 0;
