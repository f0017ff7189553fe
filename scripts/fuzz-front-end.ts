/**
 * The long run of the front end's fuzzer. Every mutant must be handled without a crash or a hang.
 * With Go installed, some are also given to gc, which must agree on whether they are valid.
 */
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { program } from "commander";
import { execaSync } from "execa";
import { compilePackage } from "../src/driver/pipeline.js";
import { CompileError } from "../src/support/diagnostic.js";
import { defaultOptions } from "../src/support/options.js";
import { checkSources, type Outcome } from "../test/types/front-end.js";
import { mutant, readCorpus, withDeadline } from "../test/types/mutants.js";

const options = program
  .option("--count <n>", "number of mutants", Number, 100_000)
  .option("--seed <n>", "seed of the first mutant", Number, 1)
  .option("--corpus <folder>", "programs to mutate", "testdata")
  .option("--max-bytes <n>", "skip larger programs", Number, 20_000)
  .option("--compare-every <n>", "ask gc about every nth mutant", Number, 10)
  .option("--check-only", "do not generate code for the valid ones")
  .option("--findings <folder>", "where failing inputs are kept", "dist/fuzz-front-end")
  .parse()
  .opts<{
    count: number;
    seed: number;
    corpus: string;
    maxBytes: number;
    compareEvery: number;
    checkOnly?: boolean;
    findings: string;
  }>();

/** Errors that say nothing about the front end: they depend on the library or on the back end. */
const inconclusive = /could not import|library lacks|stack frame too large|internal compiler error/;

class OfficialCompiler {
  private readonly scratch = mkdtempSync(join(tmpdir(), "gominic-fuzz-"));
  private readonly exportFiles = new Map<string, string>();

  constructor(private readonly toolFolder: string) {}

  /** The errors, or "" if the source is valid. */
  judge(source: Buffer, { checked }: Outcome): string {
    const paths = checked?.files[0].imports.map(({ path }) => String(path.decoded)) ?? [];
    const imports = paths
      .filter((path) => /^\w[\w/]*$/.test(path))
      .map((path) => this.importLine(path));
    writeFileSync(join(this.scratch, "importcfg"), imports.join("\n"));
    writeFileSync(join(this.scratch, "f0.go"), source);
    const args = ["-p=p", "-N", "-l", "-dwarf=false", "-importcfg=importcfg", "f0.go"];
    const { failed, all } = execaSync(join(this.toolFolder, "compile"), args, {
      cwd: this.scratch,
      reject: false,
      all: true,
      timeout: 60_000,
    });
    return failed ? all || "internal compiler error" : "";
  }

  private importLine(path: string): string {
    let file = this.exportFiles.get(path);
    file ??= execaSync("go", ["list", "-export", "-f", "{{.Export}}", path], {
      cwd: this.scratch,
      reject: false,
      env: { GOPROXY: "off" },
    }).stdout;
    this.exportFiles.set(path, file);
    return file && `packagefile ${path}=${file}`;
  }

  close(): void {
    rmSync(this.scratch, { recursive: true });
  }
}

const tally = { valid: 0, compared: 0, findings: 0 };

/** Valid mutants are odd programs, so they are worth taking through the rest of the compiler. */
function compile(source: Buffer): Outcome {
  const outcome = checkSources([source]);
  if (!outcome.checked || outcome.errors.length > 0 || options.checkOnly) return outcome;
  try {
    compilePackage(outcome.checked, defaultOptions, {
      exports: () => undefined,
      assembly: () => undefined,
    });
  } catch (error) {
    if (!(error instanceof CompileError)) throw error;
    outcome.errors.push(error);
  }
  return outcome;
}

function findFault(source: Buffer, gc: OfficialCompiler | undefined): string | undefined {
  let outcome: Outcome;
  try {
    outcome = withDeadline(() => compile(source));
  } catch (error) {
    const { stack } = ((error as Error).cause ?? error) as Error;
    return `crash: ${stack?.split("\n").slice(0, 4).join("\n")}`;
  }
  const ours = outcome.errors
    .map(({ position, message }) => `${position.line}: ${message}`)
    .join("\n");
  if (ours === "") tally.valid++;
  if (!gc || inconclusive.test(ours)) return undefined;
  const theirs = gc.judge(source, outcome);
  if (inconclusive.test(theirs)) return undefined;
  tally.compared++;
  if ((ours === "") === (theirs === "")) return undefined;
  return `only ${ours ? "gominic" : "gc"} refuses: ${(ours || theirs).split("\n")[0]}`;
}

const goEnv = execaSync("go", ["env", "GOTOOLDIR"], { reject: false });
const gc = goEnv.failed ? undefined : new OfficialCompiler(goEnv.stdout);
if (!gc) console.log("Go is not installed, so nothing is compared with gc.");
const corpus = readCorpus(options.corpus, options.maxBytes);
for (let seed = options.seed; seed < options.seed + options.count; seed++) {
  const source = mutant(corpus, seed);
  const fault = findFault(source, seed % options.compareEvery === 0 ? gc : undefined);
  if (!fault) continue;
  tally.findings++;
  mkdirSync(options.findings, { recursive: true });
  const path = join(options.findings, `${seed}.go`);
  writeFileSync(path, source);
  console.log(`${path}: ${fault}`);
}
gc?.close();
console.log(
  `${options.count} mutants, ${tally.valid} valid, ${tally.compared} compared with gc, ${tally.findings} findings`,
);
process.exitCode = tally.findings > 0 ? 1 : 0;
