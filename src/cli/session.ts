/** What the commands that build share: their flags, and the loader and builder that these set up. */
import { writeFileSync } from "node:fs";
import { resolve } from "node:path";
import type { Command } from "commander";
import { goListing } from "../amd64/go-syntax.js";
import { Builder } from "../driver/builder.js";
import { attempt } from "../driver/failure.js";
import type { Installation } from "../driver/installation.js";
import type { Compiled } from "../driver/job.js";
import { withExecutable, type Program } from "../driver/link.js";
import { buildTags, readSource } from "../driver/load/files.js";
import { COMMAND_LINE_PACKAGE, Loader, type LoaderOptions } from "../driver/load/loader.js";
import type { LoadedPackage } from "../driver/load/package.js";
import { addTiming, enableTimings, timed } from "../support/timing.js";
import {
  checkTarget,
  ignoresVendor,
  matchesPattern,
  parseLinkerFlags,
  parseParallelism,
} from "./build-flags.js";
import {
  amd64Level,
  compilerFlagOptions,
  type CompilerFlags,
  directFlags,
  parseCompilerFlags,
} from "./compiler-flags.js";
import { GoFlag, isOn, splitWords } from "./go-flags.js";
import { formatDiagnostic } from "./report.js";
import { clearProgress, print, printError, showProgress } from "./terminal.js";

/** What lasts for one invocation, and what its command leaves for `main`. */
export interface Context {
  readonly installation: Installation;
  status: number;
  showsAllErrors: boolean;
  showsTimings: boolean;
}

export type BuildOptions = Record<string, unknown> & {
  gcflags?: string[];
  ldflags?: string;
  tags?: string;
  p?: string;
  mod?: string;
  trimpath?: string;
  v?: string;
};

const SSA_PAGE = "./ssa.html";

export function addCompilerFlags(command: Command): Command {
  for (const flag of compilerFlagOptions()) command.addOption(flag.helpGroup("Compiler flags:"));
  return command;
}

export function addBuildFlags(command: Command): Command {
  return addCompilerFlags(
    command
      .addOption(
        new GoFlag(
          "gcflags",
          "[PATTERN=]FLAGS",
          "compiler flags; all= covers the library too",
        ).repeatable(),
      )
      .addOption(
        new GoFlag("ldflags", "FLAGS", "-X package.name=value sets a string; -s and -w strip"),
      )
      .addOption(new GoFlag("tags", "LIST", "extra build tags, separated by commas"))
      .addOption(new GoFlag("mod", "MODE", "mod or readonly: use the module cache, not vendor/"))
      .addOption(new GoFlag("trimpath", undefined, "record import paths instead of directories"))
      .addOption(new GoFlag("buildvcs", undefined, "ignored: nothing is stamped").hideHelp())
      .addOption(new GoFlag("p", "N", "how many packages to compile at once")),
  );
}

function writeSsaPage(html: string, functionName: string): void {
  attempt(`cannot write ${SSA_PAGE}`, () => writeFileSync(SSA_PAGE, html));
  printError(`dumped SSA for ${functionName} to ${SSA_PAGE}\n`);
}

export class Session {
  readonly builder: Builder;
  /** The packages named on the command line, which flags without a pattern apply to. */
  readonly roots = new Set<LoadedPackage>();
  /** Set by `build -v`. */
  listsPackages = false;
  /** Values for string variables, by `package.name`. */
  private readonly strings: Map<string, string>;
  private readonly strip: Program["strip"];
  private readonly flagsByWords = new Map<string, CompilerFlags>();
  /** Those that have been compiled, and so have printed whatever their flags ask for. */
  private readonly compiled = new WeakSet<LoadedPackage>();
  private readonly directFlags: string[];
  private readonly gcflags: { pattern?: string; words: string[] }[];

  /** A quiet session leaves notes and assembly to its caller. */
  constructor(
    private readonly context: Context,
    private readonly options: BuildOptions,
    private readonly isQuiet = false,
  ) {
    checkTarget();
    this.directFlags = directFlags(options);
    this.gcflags = (options.gcflags ?? []).map((value) => {
      const [, pattern, flags] = /^(?:([^-\s=][^=]*)=)?(.*)$/s.exec(value) ?? [];
      return { pattern, words: splitWords(flags) };
    });
    const everyFlag = parseCompilerFlags([
      ...this.gcflags.flatMap(({ words }) => words),
      ...this.directFlags,
    ]);
    context.showsAllErrors = everyFlag.showsAllErrors;
    context.showsTimings = everyFlag.showsTimings;
    if (context.showsTimings) {
      enableTimings();
      addTiming("start", performance.now());
    }
    const { experiments } = everyFlag.options;
    const { strings, strip } = parseLinkerFlags(options.ldflags ?? "");
    this.strip = strip;
    this.strings = strings;
    this.builder = new Builder(context.installation, {
      strings,
      trimsPaths: isOn(options.trimpath),
      // Only this thread's phases are timed.
      parallelism: context.showsTimings ? 1 : parseParallelism(options.p),
      settingsFor: (pkg) => {
        const { options, goMinorVersion, assemblySyntax } = this.flagsFor(pkg);
        const settings = Object.keys(options.debug);
        const printsNotes =
          options.decisionLevel > 0 || settings.some((key) => key.endsWith("/debug"));
        const isWatched = settings.length > 0 || context.showsTimings;
        const prints = !!assemblySyntax || printsNotes || (isWatched && this.roots.has(pkg));
        return {
          options: { ...options, experiments: pkg.origin === "user" ? experiments : [] },
          goMinorVersion,
          isObserved: prints && !this.compiled.has(pkg),
          showsAllFunctions: !!assemblySyntax || settings.length > 0,
        };
      },
      onStart: (pkg, done, total) => {
        if (this.listsPackages) printError(`${pkg.importPath}\n`);
        else if (total > 2) showProgress(`compiling ${done + 1} of ${total}: ${pkg.importPath}`);
      },
      onCompiled: (pkg, compiled) => this.onCompiled(pkg, compiled),
    });
  }

  /** As under `go`, the last `-gcflags` that covers a package counts. */
  private flagsFor(pkg: LoadedPackage): CompilerFlags {
    const isRoot = this.roots.has(pkg);
    const given = this.gcflags.findLast(({ pattern }) =>
      pattern ? matchesPattern(pkg, pattern) : isRoot,
    );
    const words = [...(given?.words ?? []), ...(isRoot ? this.directFlags : [])];
    if (isRoot && process.env.GOSSAFUNC) words.push(`-d=ssa/html=${process.env.GOSSAFUNC}`);
    const key = words.join("\0");
    const flags = this.flagsByWords.get(key) ?? parseCompilerFlags(words);
    this.flagsByWords.set(key, flags);
    return flags;
  }

  private onCompiled(pkg: LoadedPackage, { notes, assembly, ssaPage }: Compiled): void {
    if (this.isQuiet) return;
    this.compiled.add(pkg);
    if (notes.length > 0) printError(notes.map(formatDiagnostic).join(""));
    const { assemblySyntax, options } = this.flagsFor(pkg);
    if (ssaPage) writeSsaPage(ssaPage, options.debug["ssa/html"]);
    if (assemblySyntax) print(assemblySyntax === "go" ? goListing(assembly) : assembly);
  }

  newLoader(options: Omit<LoaderOptions, "tags"> = {}): Loader {
    const tags = buildTags((this.options.tags ?? "").split(/[, ]+/).filter(Boolean), amd64Level());
    const loader = new Loader(this.context.installation, {
      ...options,
      tags,
      ignoresVendor: ignoresVendor(this.options.mod),
    });
    const mainModule = options.isLenient ? undefined : loader.resolver.modules.mainModules.at(0);
    // Before Go 1.24, rand.Seed had an effect, and modules written then still rely on it.
    if (mainModule && mainModule.goMinorVersion < 24)
      this.strings.set("math/rand.ignoresSeed", "0");
    return loader;
  }

  /** Loads the packages that a command's operands name, and makes them roots. */
  load(loader: Loader, operands: string[]): LoadedPackage[] {
    const packages = timed("load", () => loader.loadArguments(operands));
    for (const pkg of packages) this.roots.add(pkg);
    return packages;
  }

  /** Compiles `files` as one package, as `go tool compile` does. */
  compileFiles(files: string[], packagePath?: string): Promise<Compiled> {
    const sources = files.map((file) => readSource(file, file));
    const pkg = this.newLoader({ isLenient: true }).define({
      importPath: COMMAND_LINE_PACKAGE,
      path: packagePath ?? sources[0].header.packageName,
      directory: resolve(files[0], ".."),
      origin: "user",
      sources,
    });
    this.roots.add(pkg);
    pkg.allowsForeignFunctions = !this.flagsFor(pkg).isComplete;
    return this.builder.compileOnly(pkg);
  }

  /** Builds and links `main`, and lends `use` the executable, which it may move away. */
  withExecutable<Result>(
    loader: Loader,
    main: LoadedPackage,
    use: (executable: string) => Result | Promise<Result>,
  ): Promise<Result> {
    const program = { main, runtime: loader.loadRuntime(), strip: this.strip };
    return withExecutable(this.builder, program, (executable) => {
      clearProgress();
      return use(executable);
    });
  }
}
