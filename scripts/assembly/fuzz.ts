/**
 * The long run of the assembler's fuzzer. Every mutant must be translated or refused without a crash
 * or a hang, and whatever GNU as then refuses must be traced back to a line of the mutant.
 */
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { program } from "commander";
import { locateRefusals } from "../../src/driver/assembly.js";
import { SourceErrors } from "../../src/driver/failure.js";
import { assemble } from "../../src/driver/tools.js";
import { mutant, readSamples, translate, type Sample } from "../../test/assembler/translate.js";
import { withDeadline } from "../../test/types/mutants.js";

const options = program
  .option("--count <n>", "number of mutants", Number, 100_000)
  .option("--seed <n>", "seed of the first mutant", Number, 1)
  .option("--corpus <folder>", "assembly to mutate", "testdata/assembly")
  .option("--max-bytes <n>", "skip larger files", Number, 20_000)
  .option("--assemble-every <n>", "run GNU as on every nth mutant that is valid", Number, 5)
  .option("--findings <folder>", "where failing inputs are kept", "dist/fuzz-assembly")
  .parse()
  .opts<{
    count: number;
    seed: number;
    corpus: string;
    maxBytes: number;
    assembleEvery: number;
    findings: string;
  }>();

const scratch = mkdtempSync(join(tmpdir(), "gominic-fuzz-"));
const tally = { valid: 0, findings: 0 };

async function exercise(sample: Sample): Promise<void> {
  const { text } = withDeadline(() => translate(sample));
  if (text === "" || ++tally.valid % options.assembleEvery !== 0) return;
  writeFileSync(join(scratch, "package.s"), text);
  await assemble(join(scratch, "package.s"), join(scratch, "package.o")).catch((error: unknown) => {
    if (!(locateRefusals(error, text) instanceof SourceErrors)) throw error;
  });
}

const samples = readSamples(options.corpus, options.maxBytes);
for (let seed = options.seed; seed < options.seed + options.count; seed++) {
  const sample = mutant(samples, seed);
  await exercise(sample).catch((error: Error) => {
    tally.findings++;
    mkdirSync(options.findings, { recursive: true });
    const path = join(options.findings, `${seed}.s`);
    writeFileSync(path, sample.assembly, "latin1");
    console.log(`${path}: ${error.stack?.split("\n").slice(0, 4).join("\n")}`);
  });
}
rmSync(scratch, { recursive: true });
console.log(`${options.count} mutants, ${tally.valid} valid, ${tally.findings} findings`);
process.exitCode = tally.findings > 0 ? 1 : 0;
