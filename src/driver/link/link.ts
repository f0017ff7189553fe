/** Links a program. */
import { readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { PROGRAM_ENTRY } from "../../known/functions.js";
import { type BuildInfo, objectOfBuildInfo } from "../build-info.js";
import type { Builder } from "../builder.js";
import { attempt, BuildError } from "../failure.js";
import { dependenciesOf, type LoadedPackage, withDependencies } from "../load/package.js";
import { moveOutput, touchOutput, writeOutput } from "../output.js";
import { isNamedFromOutside } from "../outside-names.js";
import { isFile, statIfPresent } from "../paths.js";
import { describeMissing } from "../private-names.js";
import { runTool } from "../tools.js";
import { symbolsNeededBy } from "./elf.js";
import { buildForeignCode, type ForeignCode } from "./foreign.js";
import { objectOfPlan } from "./plan.js";
import { splitScript } from "./prelink.js";
import { OutputNote, Product } from "./products.js";

const PRELINK_FLAGS = ["-r", "--gc-sections", "--force-group-allocation", "-z", "noexecstack"];
const EXECUTABLE_MODE = 0o777;

export interface Program {
  main: LoadedPackage;
  runtime: LoadedPackage;
  /** Asked for once the packages are compiled. */
  describe: () => Promise<BuildInfo>;
  /** Leave out the symbol table and the debugging information, or only the latter. */
  strip?: "all" | "debug";
}

/** The runtime first. Then, as the specification says, the first by path whose imports are done. */
function initializationOrder({ main, runtime }: Program): LoadedPackage[] {
  const ordered = new Set(withDependencies([runtime]));
  const waiting = withDependencies([main])
    .filter((pkg) => !ordered.has(pkg))
    .sort((a, b) => (a.path < b.path ? -1 : 1));
  while (waiting.length > 0) {
    const ready = waiting.findIndex((pkg) =>
      dependenciesOf(pkg).every((each) => ordered.has(each)),
    );
    ordered.add(waiting.splice(ready, 1)[0]);
  }
  return [...ordered];
}

function explainLinkFailure(error: unknown): unknown {
  if (!(error instanceof BuildError)) return error;
  const missing = new Set(
    [...error.message.matchAll(/undefined reference to `(.*)'/g)].map(([, name]) => name),
  );
  if (missing.has(PROGRAM_ENTRY))
    return new BuildError("function main is undeclared in the main package");
  if (missing.size === 0) return error;
  return new BuildError(
    `these functions are used but defined nowhere:\n\t${[...missing].map(describeMissing).join("\n\t")}`,
  );
}

/** What goes into a link, once the packages are compiled. The name of an object tells its contents. */
interface Inputs {
  readonly flags: string[];
  readonly script: string;
  /** The runtime, the plan, and the objects that come before the main package's. */
  readonly common: string[];
  readonly main: string;
  readonly record: string;
  readonly foreign?: ForeignCode;
}

function slotOf({ directory, importPath }: LoadedPackage): string {
  return `${directory} ${importPath}`;
}

async function prepareInputs(builder: Builder, program: Program): Promise<Inputs> {
  const { main, runtime, strip } = program;
  const { cache, installation } = builder;
  const foreign =
    main.foreignFiles.length > 0
      ? await cache.withScratch((scratch) => buildForeignCode(main.foreignFiles, scratch))
      : undefined;
  const entryOf = await builder.build([main, runtime], foreign?.prototypes);
  const dependencies = initializationOrder(program).filter((pkg) => pkg !== main);
  const entries = dependencies.map(entryOf);
  const plan = foreign ? [] : [await objectOfPlan(cache, slotOf(main), entries, entryOf(main))];
  return {
    flags: [
      ...["-static", "--gc-sections", "-z", "noexecstack"],
      // Line tables of dropped functions stay, and would be a third of a small program.
      strip ? `--strip-${strip}` : "--compress-debug-sections=zlib",
    ],
    script: join(installation.root, "runtime", "link.ld"),
    common: [
      join(installation.root, "dist", "runtime.o"),
      ...plan,
      ...entries.map(({ objectPath }) => objectPath),
    ],
    main: entryOf(main).objectPath,
    record: await objectOfBuildInfo(cache, await program.describe()),
    foreign,
  };
}

/** The files of the installation keep their names when they are built again. */
function identify({ script, common: [runtime] }: Inputs, ...details: unknown[]): string {
  return JSON.stringify([[script, runtime].map((file) => statIfPresent(file)?.ctimeMs), details]);
}

async function runLinker(output: string, args: string[]): Promise<void> {
  await runTool("ld", ["-o", output, ...args]).catch((error: unknown) => {
    throw explainLinkFailure(error);
  });
}

/**
 * The symbols that the main package needs, if the rest should be linked ahead of it. That does not
 * pay for the built-in packages alone, and the rest must not name anything in the main package.
 */
function rootsForPrelinking({ main }: Program, inputs: Inputs): string[] | undefined {
  const isLarge = withDependencies(dependenciesOf(main)).some(
    ({ origin }) => origin !== "embedded",
  );
  if (!isLarge || isNamedFromOutside(main)) return undefined;
  const object = attempt(`cannot read ${inputs.main}`, () => readFileSync(inputs.main));
  return symbolsNeededBy(object, PROGRAM_ENTRY, ".gominic.inits");
}

function link<Result>(
  { cache, plan }: Builder,
  program: Program,
  inputs: Inputs,
  use: (executable: string) => Result | Promise<Result>,
): Promise<Result> {
  return cache.withScratch(async (scratch) => {
    const write = (name: string, contents: Uint8Array | string): string => {
      const path = join(scratch, name);
      attempt(`cannot write ${path}`, () => writeFileSync(path, contents));
      return path;
    };
    let { script, common } = inputs;
    const roots = rootsForPrelinking(program, inputs);
    if (roots) {
      const { first, second } = splitScript(readFileSync(script, "utf8"), roots);
      const slot = `prelinked ${slotOf(program.main)}`;
      const product = new Product(cache, slot, identify(inputs, common, roots));
      const kept = plan.relinks ? undefined : product.read();
      const prelinked = write("prelinked.o", kept ?? "");
      if (!kept) {
        await runLinker(prelinked, [...PRELINK_FLAGS, "-T", write("first.ld", first), ...common]);
        product.keep(prelinked);
      }
      [script, common] = [write("second.ld", second), [prelinked]];
    }
    const { flags, main, record, foreign } = inputs;
    const others = foreign?.objects.map((object, index) => write(`foreign${index}.o`, object));
    const executable = join(scratch, "program");
    const objects = [...common, main, record, ...(others ?? []), ...(foreign?.libraries ?? [])];
    await runLinker(executable, [...flags, "-T", script, ...objects]);
    return use(executable);
  });
}

/** Builds the program and lends `use` the executable, which it may move away. */
export async function withExecutable<Result>(
  builder: Builder,
  program: Program,
  use: (executable: string) => Result | Promise<Result>,
): Promise<Result> {
  return link(builder, program, await prepareInputs(builder, program), use);
}

/** Builds the program at `path`. If it is there already it only gets a new time, as under `go`. */
export async function writeExecutable(
  builder: Builder,
  program: Program,
  path: string,
): Promise<void> {
  const inputs = await prepareInputs(builder, program);
  // Foreign code has no name that tells its contents, so it is always linked.
  if (inputs.foreign) return link(builder, program, inputs, (built) => moveOutput(built, path));
  const { cache, plan } = builder;
  const identity = identify(inputs, inputs);
  const note = new OutputNote(cache, path, identity);
  // For when the output is deleted or overwritten.
  const spare = new Product(cache, `executable ${resolve(path)}`, identity);
  if (!plan.relinks && isFile(path) && note.holds()) {
    touchOutput(path);
  } else {
    const kept = plan.relinks ? undefined : spare.read();
    if (kept) writeOutput(kept, path, EXECUTABLE_MODE);
    else
      await link(builder, program, inputs, (built) => {
        spare.keep(built);
        moveOutput(built, path);
      });
  }
  if (isFile(path)) note.renew();
}
