/** The long run of the differential fuzzer. See docs/fuzzing.md. */
import { writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { program as command } from "commander";
import { execaSync } from "execa";
import { compare, type Finding, gc, gominicWith, launcher } from "./compare.js";
import { generate, SEEDS_OF_A_DIALECT } from "./generate.js";
import { writeProfile } from "./profile.js";
import { writeModule } from "./program.js";
import { shrink } from "./shrink.js";

const options = command
  .option("--count <n>", "number of programs", Number, 5000)
  .option("--seed <n>", "seed of the first program", Number, 1)
  .option("--batch <n>", "programs in one executable", Number, SEEDS_OF_A_DIALECT)
  .option("--compiler <path>", "the gominic to test", launcher)
  .option("--flags <flags...>", "an optimized build for each, with these further flags", [""])
  .option("--optimized-only", "leave out the build with -N -l, if gc is there to compare with")
  .option("--shrink <n>", "how many findings to shrink", Number, 3)
  .option("--findings <folder>", "where failing programs are kept", "dist/fuzz")
  .parse()
  .opts<{
    count: number;
    seed: number;
    batch: number;
    compiler: string;
    flags: string[];
    optimizedOnly?: boolean;
    shrink: number;
    findings: string;
  }>();

const goVersion = execaSync("go", ["env", "GOVERSION"], { reject: false });
const hasGo = !goVersion.failed;
const hasGo127 = !hasGo || !goVersion.stdout.startsWith("go1.26");
const path = resolve(options.compiler);
const compilers = [
  ...(hasGo ? [gc] : []),
  ...(hasGo && options.optimizedOnly ? [] : [gominicWith(["-N", "-l"], path)]),
  ...options.flags.map((flags) => gominicWith(flags.split(" ").filter(Boolean), path)),
];

function report(seed: number, { program, suspect, reference, detail }: Finding): void {
  const verdict = reference ? `differs from ${reference.name}` : "cannot build this";
  const summary = `seed ${seed}: ${suspect.name} ${verdict}\n${detail}`;
  const folder = join(options.findings, `seed${seed}`);
  writeModule(folder, [program]);
  writeProfile(folder, suspect.command);
  writeFileSync(join(folder, "finding.txt"), `${summary}\n`);
  console.log(`${summary}\nsee ${folder}`);
}

console.log(`comparing ${compilers.map(({ name }) => name).join(", ")}`);
let found = 0;
for (let done = 0; done < options.count; done += options.batch) {
  const first = options.seed + done;
  const length = Math.min(options.batch, options.count - done);
  const programs = Array.from({ length }, (_, index) => generate(first + index, hasGo127));
  for (const finding of await compare(compilers, programs)) {
    const seed = first + programs.indexOf(finding.program);
    report(seed, found++ < options.shrink ? await shrink(finding) : finding);
  }
  console.log(`${done + length} programs, ${found} findings`);
}
process.exitCode = found > 0 ? 1 : 0;
