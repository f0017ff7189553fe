/** `gominic build` and `gominic run`. */
import { constants } from "node:os";
import { basename, join } from "node:path";
import type { Command } from "commander";
import { execute } from "../../driver/execute.js";
import { BuildError, UsageError } from "../../driver/failure.js";
import { COMMAND_LINE_PACKAGE, isFileArgument } from "../../driver/load/loader.js";
import type { LoadedPackage } from "../../driver/load/package.js";
import { checkOutput, moveOutput } from "../../driver/output.js";
import { isDirectory } from "../../driver/paths.js";
import { dieOf } from "../../driver/scratch.js";
import { GoFlag, isOn } from "../go-flags.js";
import { addBuildFlags, type BuildOptions, type Context, Session } from "../session.js";

/** The first file's name, or the last part of the import path that is not a major version. */
export function executableName({ importPath, sources }: LoadedPackage): string {
  if (importPath === COMMAND_LINE_PACKAGE) return basename(sources[0].file.name, ".go");
  return basename(importPath.replace(/\/v([2-9]|[1-9]\d+)$/, ""));
}

/** Like `go build`, keeps the executable of a single program, or of several in a directory. */
function outputsFor(
  packages: LoadedPackage[],
  output: string | undefined,
): Map<LoadedPackage, string> {
  const programs = packages.filter(({ name }) => name === "main");
  if (output !== undefined && (output.endsWith("/") || isDirectory(output))) {
    if (programs.length === 0) throw new BuildError("no main packages to build");
    return new Map(programs.map((pkg) => [pkg, join(output, executableName(pkg))]));
  }
  if (output === "/dev/null") return new Map(programs.map((pkg) => [pkg, output]));
  if (packages.length > 1) {
    if (output === undefined) return new Map();
    throw new BuildError(`cannot write multiple packages to non-directory ${output}`);
  }
  if (programs.length === 0 && output !== undefined) {
    throw new BuildError(
      `package ${packages[0].name} is not a main package, so -o has nothing to write`,
    );
  }
  return new Map(programs.map((pkg) => [pkg, output ?? executableName(pkg)]));
}

async function build(
  context: Context,
  operands: string[],
  options: BuildOptions & { o?: string },
): Promise<void> {
  const session = new Session(context, options);
  session.listsPackages = isOn(options.v);
  const loader = session.newLoader();
  const packages = session.load(loader, operands);
  const outputs = outputsFor(packages, options.o || undefined);
  for (const path of outputs.values()) checkOutput(path);
  await session.builder.build(packages.filter((pkg) => !outputs.has(pkg)));
  for (const [pkg, path] of outputs) {
    await session.withExecutable(loader, pkg, (executable) => moveOutput(executable, path));
  }
}

async function run(context: Context, operands: string[], options: BuildOptions): Promise<void> {
  const firstOther = operands.findIndex((operand) => !isFileArgument(operand));
  const count = firstOther < 0 ? operands.length : Math.max(firstOther, 1);
  const session = new Session(context, options);
  const loader = session.newLoader();
  const [main, ...others] = session.load(loader, operands.slice(0, count));
  if (others.length > 0) throw new UsageError(`pattern ${operands[0]} matches multiple packages`);
  if (main.name !== "main")
    throw new BuildError(`package ${main.importPath} is not a main package`);
  const { exitCode, signal } = await session.withExecutable(loader, main, (executable) =>
    execute(executable, operands.slice(count), { argv0: executableName(main) }),
  );
  // Node ignores or uses the other signals, so a shell's convention has to stand in for them.
  if (signal && ["SIGINT", "SIGTERM", "SIGHUP", "SIGKILL"].includes(signal)) dieOf(signal);
  context.status = signal ? 128 + constants.signals[signal] : (exitCode ?? 0);
}

export function addBuildCommands(program: Command, context: Context): void {
  const buildCommand = program
    .command("build")
    .description("compile and link a program")
    .argument("[files or packages...]", "Go files, with any .c and .s files; or ., ./cmd/x, ./...")
    .addOption(new GoFlag("o", "PATH", "the executable to write, or a directory for several"))
    .addOption(new GoFlag("v", undefined, "print the names of packages as they are compiled"));
  addBuildFlags(buildCommand).action((operands: string[], options: BuildOptions) =>
    build(context, operands, options),
  );

  const runCommand = program
    .command("run")
    .description("build a program and run it")
    .argument("<files or package, then arguments...>");
  addBuildFlags(runCommand).action((operands: string[], options: BuildOptions) =>
    run(context, operands, options),
  );
}
