/** What the commands that build share: their flags, and the loader and builder that these set up. */
import { writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import type { Command } from "commander";
import { goListing } from "../amd64/go-syntax.js";
import { type BuildInfo, describeBuild } from "../driver/build-info.js";
import { Builder, type PackageSettings } from "../driver/builder.js";
import { attempt } from "../driver/failure.js";
import type { Installation } from "../driver/installation.js";
import type { Compiled } from "../driver/job.js";
import { type Program, withExecutable, writeExecutable } from "../driver/link/link.js";
import { readSource } from "../driver/load/files.js";
import { COMMAND_LINE_PACKAGE, Loader, type LoaderOptions } from "../driver/load/loader.js";
import type { LoadedPackage } from "../driver/load/package.js";
import { fetchRemote, loadRemote } from "../driver/load/remote.js";
import { Resolver } from "../driver/load/resolver.js";
import { Site, type SiteOptions } from "../driver/load/site.js";
import { buildTags } from "../driver/load/tags.js";
import { minorOf } from "../driver/load/versions.js";
import { profilePathFor, readSamples } from "../driver/pgo.js";
import { echoCommand, echoCommandsTo } from "../driver/tools.js";
import { stampFor } from "../driver/vcs.js";
import type { ProgramSamples } from "../profile/samples.js";
import type { Release } from "../support/releases.js";
import { addTiming, enableTimings, timed } from "../support/timing.js";
import {
  buildFlagOptions,
  type BuildOptions,
  checkSettings,
  moduleOptions,
  parseParallelism,
  parseToolFlags,
  type ToolFlags,
  wordsFor,
} from "./build-flags.js";
import {
  amd64Level,
  compilerFlagOptions,
  type CompilerFlags,
  directFlags,
  parseCompilerFlags,
} from "./compiler-flags.js";
import { isOn } from "./go-flags.js";
import { type LinkerFlags, parseLinkerFlags } from "./linker-flags.js";
import { Progress } from "./progress.js";
import { formatDiagnostic } from "./report.js";
import { clearProgress, print, printError } from "./terminal.js";

/** What lasts for one invocation, and what its command leaves for `main`. */
export interface Context {
  readonly installation: Installation;
  status: number;
  showsAllErrors: boolean;
  showsTimings: boolean;
}

export type { BuildOptions };

const SSA_PAGE = "./ssa.html";

export function addCompilerFlags(command: Command): Command {
  for (const flag of compilerFlagOptions()) command.addOption(flag.helpGroup("Compiler flags:"));
  return command;
}

export function addBuildFlags(command: Command): Command {
  for (const flag of buildFlagOptions()) command.addOption(flag);
  return addCompilerFlags(command);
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
  /** Values for string variables in every program, by `package.name`, besides those of `-X`. */
  readonly strings = new Map<string, string>();
  /** Whether executables record their commit when `-buildvcs` does not say. */
  stampsByDefault = false;
  private readonly progress = new Progress();
  private resolver: Resolver;
  private readonly ldflags: ToolFlags[];
  private readonly linkerFlags = new Map<LoadedPackage, LinkerFlags>();
  /** The import paths of the packages that `-a` has had compiled. */
  private readonly renewed = new Set<string>();
  private readonly flagsByWords = new Map<string, CompilerFlags>();
  /** Those that have been compiled, and so have printed whatever their flags ask for. */
  private readonly compiled = new WeakSet<LoadedPackage>();
  private readonly samplesByPath = new Map<string, Promise<ProgramSamples | undefined>>();
  private readonly directFlags: string[];
  private readonly gcflags: ToolFlags[];
  private readonly experiments: CompilerFlags["options"]["experiments"];

  /** A quiet session leaves notes and assembly to its caller. */
  constructor(
    private readonly context: Context,
    private readonly options: BuildOptions,
    private readonly isQuiet = false,
  ) {
    checkSettings(options);
    if (isOn(options.x)) echoCommandsTo(printError);
    this.resolver = this.newResolver(moduleOptions(options));
    this.directFlags = directFlags(options);
    this.gcflags = (options.gcflags ?? []).map(parseToolFlags);
    this.ldflags = (options.ldflags ?? []).map(parseToolFlags);
    for (const { words } of this.ldflags) parseLinkerFlags(words);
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
    this.experiments = everyFlag.options.experiments;
    this.builder = new Builder(context.installation, {
      stringsFor: (root) => this.linkerFlagsFor(root).strings,
      samplesOf: (root) => this.samplesOf(root),
      trimsPaths: isOn(options.trimpath),
      relinks: isOn(options.a),
      // Only this thread's phases are timed.
      parallelism: context.showsTimings ? 1 : parseParallelism(options.p),
      settingsFor: (pkg) => this.settingsFor(pkg),
      onStart: (pkg, done, total) => {
        echoCommand("gominic", [
          "compile",
          "-p",
          pkg.path,
          ...pkg.sources.map(({ file }) => file.name),
        ]);
        if (this.listsPackages) printError(`${pkg.importPath}\n`);
        else this.progress.start(pkg, done, total);
      },
      onEnd: (pkg) => this.progress.end(pkg),
      onCompiled: (pkg, compiled) => this.onCompiled(pkg, compiled),
    });
  }

  private newResolver(options: Omit<SiteOptions, "warn">): Resolver {
    const warn = (message: string): void => printError(`gominic: warning: ${message}\n`);
    return new Resolver(
      join(this.context.installation.root, "lib"),
      new Site({ ...options, warn }),
    );
  }

  private settingsFor(pkg: LoadedPackage): PackageSettings {
    const { options, goMinorVersion, assemblySyntax } = this.flagsFor(pkg);
    const settings = Object.keys(options.debug);
    const printsNotes = options.decisionLevel > 0 || settings.some((key) => key.endsWith("/debug"));
    const isWatched = settings.length > 0 || this.context.showsTimings;
    const prints = !!assemblySyntax || printsNotes || (isWatched && this.roots.has(pkg));
    const isForced = isOn(this.options.a) && !this.renewed.has(pkg.importPath);
    // One copy of a built-in package serves every release that gives it the same files.
    const release = pkg.origin === "embedded" ? undefined : this.resolver.site.goroot.release.minor;
    return {
      options: { ...options, experiments: pkg.origin === "user" ? this.experiments : [] },
      goMinorVersion: goMinorVersion ?? (pkg.module ? minorOf(pkg.module.goVersion) : release),
      releaseMinorVersion: release,
      isObserved: isForced || (prints && !this.compiled.has(pkg)),
      showsAllFunctions: !!assemblySyntax || settings.length > 0,
    };
  }

  private async samplesOf(root: LoadedPackage): Promise<ProgramSamples | undefined> {
    const path = profilePathFor(this.options.pgo, root);
    if (path && !this.samplesByPath.has(path)) this.samplesByPath.set(path, readSamples(path));
    return path ? this.samplesByPath.get(path) : undefined;
  }

  private linkerFlagsFor(main: LoadedPackage): LinkerFlags {
    let flags = this.linkerFlags.get(main);
    if (!flags) {
      this.linkerFlags.set(main, (flags = parseLinkerFlags(wordsFor(this.ldflags, main, true))));
      for (const [symbol, value] of this.strings) flags.strings.set(symbol, value);
    }
    return flags;
  }

  private flagsFor(pkg: LoadedPackage): CompilerFlags {
    const isRoot = this.roots.has(pkg);
    const words = [...wordsFor(this.gcflags, pkg, isRoot), ...(isRoot ? this.directFlags : [])];
    if (isRoot && process.env.GOSSAFUNC) words.push(`-d=ssa/html=${process.env.GOSSAFUNC}`);
    const key = words.join("\0");
    const flags = this.flagsByWords.get(key) ?? parseCompilerFlags(words);
    this.flagsByWords.set(key, flags);
    return flags;
  }

  private onCompiled(pkg: LoadedPackage, { notes, assembly, ssaPage }: Compiled): void {
    this.renewed.add(pkg.importPath);
    if (this.isQuiet) return;
    this.compiled.add(pkg);
    if (notes.length > 0) printError(notes.map(formatDiagnostic).join(""));
    const { assemblySyntax, options } = this.flagsFor(pkg);
    if (ssaPage) writeSsaPage(ssaPage, options.debug["ssa/html"]);
    if (assemblySyntax) print(assemblySyntax === "go" ? goListing(assembly) : assembly);
  }

  private get userTags(): string[] {
    return (this.options.tags ?? "").split(/[, ]+/).filter(Boolean);
  }

  newLoader(options: Omit<LoaderOptions, "tags"> = {}, release?: Release): Loader {
    const { resolver, userTags } = this;
    const { goroot } = resolver.site;
    const tags = buildTags(
      { ...goroot, release: release ?? goroot.release },
      userTags,
      amd64Level(),
    );
    return new Loader(resolver, { ...options, tags, userTags });
  }

  /** Loads the programs that operands like `pkg@version` name, and makes them roots. */
  loadRemote(operands: string[]): Promise<{ loader: Loader; packages: LoadedPackage[] }> {
    const { leavesCacheWritable } = moduleOptions(this.options);
    return this.builder.cache.withScratch((directory) => {
      const options = { directory, leavesCacheWritable, isTemporary: true };
      fetchRemote(this.newResolver(options).site, operands);
      // The new go.mod may call for another installation.
      this.resolver = this.newResolver(options);
      const loader = this.newLoader();
      const packages = loadRemote(loader, operands);
      for (const pkg of packages) this.roots.add(pkg);
      return Promise.resolve({ loader, packages });
    });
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

  /** Git is asked at once, so that it works while packages are compiled. */
  private describer(main: LoadedPackage): () => Promise<BuildInfo> {
    const { buildvcs = "auto", gcflags, ldflags, trimpath } = this.options;
    const isRequired = buildvcs !== "auto" && isOn(buildvcs);
    const stamps = isRequired || (buildvcs === "auto" && this.stampsByDefault);
    const stamp = stamps ? stampFor(main, this.resolver.site, isRequired) : undefined;
    // The failure is reported when the stamp is needed.
    stamp?.catch(() => undefined);
    const flags = {
      gcflags: gcflags?.at(-1),
      ldflags: ldflags?.at(-1),
      pgo: profilePathFor(this.options.pgo, main),
      tags: this.userTags.join(","),
      trimpath: isOn(trimpath) ? "true" : undefined,
    };
    return async () => describeBuild(main, this.resolver, flags, await stamp);
  }

  /** Builds and links `main`, and lends `use` the executable, which it may move away. */
  withExecutable<Result>(
    loader: Loader,
    main: LoadedPackage,
    use: (executable: string) => Result | Promise<Result>,
  ): Promise<Result> {
    return withExecutable(this.builder, this.programOf(loader, main), (executable) => {
      clearProgress();
      return use(executable);
    });
  }

  async writeExecutable(loader: Loader, main: LoadedPackage, path: string): Promise<void> {
    await writeExecutable(this.builder, this.programOf(loader, main), path);
    clearProgress();
  }

  private programOf(loader: Loader, main: LoadedPackage): Program {
    const { strip } = this.linkerFlagsFor(main);
    return { main, runtime: loader.loadRuntime(), strip, describe: this.describer(main) };
  }
}
