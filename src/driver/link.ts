/** Links a program. */
import { join } from "node:path";
import { PROGRAM_ENTRY } from "../known/functions.js";
import { type BuildInfo, objectOfBuildInfo } from "./build-info.js";
import type { Builder } from "./builder.js";
import { BuildError } from "./failure.js";
import { buildForeignCode } from "./foreign.js";
import { dependenciesOf, type LoadedPackage, withDependencies } from "./load/package.js";
import { copyOutput, moveOutput, touchOutput } from "./output.js";
import { isFile, statIfPresent } from "./paths.js";
import { describeMissing } from "./private-names.js";
import { runTool } from "./tools.js";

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

/** What `ld` needs besides foreign code, once the packages are compiled. */
async function linkerArguments(builder: Builder, program: Program): Promise<string[]> {
  const { main, runtime, strip } = program;
  // The objects cannot wait for the link: nothing is compiled while temporary files exist.
  const foreign =
    main.foreignFiles.length > 0
      ? await builder.cache.withScratch((scratch) => buildForeignCode(main.foreignFiles, scratch))
      : undefined;
  const entryOf = await builder.build([main, runtime], foreign?.prototypes);
  const record = await objectOfBuildInfo(builder.cache, await program.describe());
  return [
    ...["-static", "--gc-sections", "-z", "noexecstack"],
    // Line tables of dropped functions stay, and would be a third of a small program.
    strip ? `--strip-${strip}` : "--compress-debug-sections=zlib",
    "-T",
    ...runtimeFiles(builder),
    ...initializationOrder(program).map((pkg) => entryOf(pkg).objectPath),
    record,
  ];
}

function runtimeFiles({ installation: { root } }: Builder): string[] {
  return [join(root, "runtime", "link.ld"), join(root, "dist", "runtime.o")];
}

function link<Result>(
  { cache }: Builder,
  { main }: Program,
  args: string[],
  use: (executable: string) => Result | Promise<Result>,
): Promise<Result> {
  return cache.withScratch(async (scratch) => {
    const { inputs } = await buildForeignCode(main.foreignFiles, scratch);
    const executable = join(scratch, "program");
    await runTool("ld", ["-o", executable, ...args, ...inputs]).catch((error: unknown) => {
      throw explainLinkFailure(error);
    });
    return use(executable);
  });
}

/** Builds the program and lends `use` the executable, which it may move away. */
export async function withExecutable<Result>(
  builder: Builder,
  program: Program,
  use: (executable: string) => Result | Promise<Result>,
): Promise<Result> {
  return link(builder, program, await linkerArguments(builder, program), use);
}

/** Builds the program at `path`. If it is there already it only gets a new time, as under `go`. */
export async function writeExecutable(
  builder: Builder,
  program: Program,
  path: string,
): Promise<void> {
  const args = await linkerArguments(builder, program);
  // The name of an object tells its contents. Foreign code has no such name, so it is always linked.
  const inputs = JSON.stringify([
    args,
    runtimeFiles(builder).map((file) => statIfPresent(file)?.ctimeMs),
  ]);
  const { cache, plan } = builder;
  const mayKeep = program.main.foreignFiles.length === 0 && !plan.relinks;
  if (mayKeep && isFile(path) && cache.isLinked(path, inputs)) {
    touchOutput(path);
  } else if (mayKeep && cache.isLinked(cache.spareFor(path), inputs)) {
    copyOutput(cache.spareFor(path), path);
  } else {
    await link(builder, program, args, (executable) => {
      cache.keepSpare(path, executable, inputs);
      moveOutput(executable, path);
    });
  }
  if (isFile(path)) cache.noteLinked(path, inputs);
}
