/** `gominic build`, `gominic install` and `gominic run`. */
import { basename, isAbsolute, join } from "node:path";
import type { Command } from "commander";
import { execute, statusOf } from "../../driver/execute.js";
import { BuildError, UsageError } from "../../driver/failure.js";
import { COMMAND_LINE_PACKAGE, isFileArgument, type Loader } from "../../driver/load/loader.js";
import type { LoadedPackage } from "../../driver/load/package.js";
import { hasVersion } from "../../driver/load/remote.js";
import { binDirectory } from "../../driver/load/settings.js";
import { checkOutput } from "../../driver/output.js";
import { isDirectory } from "../../driver/paths.js";
import { GoFlag, isOn, splitWords } from "../go-flags.js";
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

interface Loaded {
  session: Session;
  loader: Loader;
  packages: LoadedPackage[];
}

async function load(context: Context, operands: string[], options: BuildOptions): Promise<Loaded> {
  const session = new Session(context, options);
  session.listsPackages = isOn(options.v);
  if (operands.some(hasVersion)) return { session, ...(await session.loadRemote(operands)) };
  const loader = session.newLoader();
  return { session, loader, packages: session.load(loader, operands) };
}

/** Compiles all the packages, and links those that have an output. */
async function produce(
  { session, loader, packages }: Loaded,
  outputs: Map<LoadedPackage, string>,
): Promise<void> {
  session.stampsByDefault = true;
  for (const path of outputs.values()) checkOutput(path);
  await session.builder.build(packages.filter((pkg) => !outputs.has(pkg)));
  for (const [pkg, path] of outputs) await session.writeExecutable(loader, pkg, path);
}

async function build(
  context: Context,
  operands: string[],
  options: BuildOptions & { o?: string },
): Promise<void> {
  const versioned = operands.find(hasVersion);
  if (versioned) throw new UsageError(`${versioned}: only install and run take a version`);
  const loaded = await load(context, operands, options);
  await produce(loaded, outputsFor(loaded.packages, options.o || undefined));
}

async function install(context: Context, operands: string[], options: BuildOptions): Promise<void> {
  const directory = binDirectory();
  if (!isAbsolute(directory))
    throw new BuildError(`cannot install in ${directory}: GOBIN and GOPATH must be absolute paths`);
  const loaded = await load(context, operands, options);
  const programs = loaded.packages.filter(({ name }) => name === "main");
  await produce(
    loaded,
    new Map(programs.map((pkg) => [pkg, join(directory, executableName(pkg))])),
  );
}

async function run(
  context: Context,
  operands: string[],
  options: BuildOptions & { exec?: string },
): Promise<void> {
  const firstOther = operands.findIndex((operand) => !isFileArgument(operand));
  const count = firstOther < 0 ? operands.length : Math.max(firstOther, 1);
  const { session, loader, packages } = await load(context, operands.slice(0, count), options);
  if (packages.length > 1) throw new UsageError(`pattern ${operands[0]} matches multiple packages`);
  if (packages.length === 0) throw new BuildError("there is no package to run");
  const [main] = packages;
  if (main.name !== "main")
    throw new BuildError(`package ${main.importPath} is not a main package`);
  const [wrapper, ...wrapperArgs] = splitWords(options.exec ?? "");
  const args = operands.slice(count);
  const ending = await session.withExecutable(loader, main, (executable) =>
    wrapper
      ? execute(wrapper, [...wrapperArgs, executable, ...args])
      : execute(executable, args, { argv0: executableName(main) }),
  );
  context.status = statusOf(ending);
}

export function addBuildCommands(program: Command, context: Context): void {
  const add = (command: Command, action: typeof install): void => {
    command.addOption(
      new GoFlag("v", undefined, "print the names of packages as they are compiled"),
    );
    addBuildFlags(command).action((operands: string[], options: BuildOptions) =>
      action(context, operands, options),
    );
  };
  add(
    program
      .command("build")
      .description("compile and link a program")
      .argument(
        "[files or packages...]",
        "Go files, with any .c and .s files; or ., ./cmd/x, ./...",
      )
      .addOption(new GoFlag("o", "PATH", "the executable to write, or a directory for several")),
    build,
  );
  add(
    program
      .command("run")
      .description("build a program and run it")
      .argument("<files or package, then arguments...>")
      .addOption(new GoFlag("exec", "COMMAND", "have COMMAND run the executable")),
    run,
  );
  add(
    program
      .command("install")
      .description("build programs into GOBIN")
      .argument("[packages...]", "as for build, or package@version"),
    install,
  );
}
