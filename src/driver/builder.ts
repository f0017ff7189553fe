/**
 * Brings packages up to date in the cache. A key covers the export data of the dependencies, and not
 * their source, so an edit that leaves a package's export data as it was stops there.
 */
import { basename, join } from "node:path";
import type { SourceText } from "../assembler/preprocess.js";
import type { ProgramSamples } from "../profile/samples.js";
import type { Assumptions, CompileOptions } from "../support/options.js";
import type { SourceFile } from "../support/position.js";
import type { Prototypes } from "../support/prototypes.js";
import { timed } from "../support/timing.js";
import { Cache, digestOf, type Entry } from "./cache.js";
import { compileIntoCache } from "./compile-into-cache.js";
import type { Installation } from "./installation.js";
import { type Compiled, type Job, runJob, sourceSize, succeeded } from "./job.js";
import { allTextsOf } from "./load/assembly.js";
import { findEmbedded } from "./load/embedded-files.js";
import { dependenciesOf, type LoadedPackage, withDependencies } from "./load/package.js";
import { isNamedFromOutside } from "./outside-names.js";
import { samplesFor } from "./pgo.js";
import { PlaceKeys } from "./place-keys.js";
import { runTasks, type Task } from "./schedule.js";
import { assumptionsFor } from "./type-safety.js";
import { WorkerPool } from "./workers.js";

export interface PackageSettings {
  options: CompileOptions;
  /** The language that the package is written in, and the release that compiles it. */
  goMinorVersion?: number;
  releaseMinorVersion?: number;
  /** Compile even if it is cached, because its notes or assembly are wanted. */
  isObserved: boolean;
  /** Its notes or assembly must cover the functions that never run, too. */
  showsAllFunctions: boolean;
}

export interface BuildPlan {
  settingsFor(pkg: LoadedPackage): PackageSettings;
  /** From `-ldflags=-X`: values by `package.name`, for the program around `root`. */
  stringsFor(root: LoadedPackage): ReadonlyMap<string, string>;
  /** From `-pgo`, for the program around `root`. */
  samplesOf(root: LoadedPackage): Promise<ProgramSamples | undefined>;
  /** Record each file under its import path, wherever it lies. */
  trimsPaths: boolean;
  /** Link even if the output is current. */
  relinks: boolean;
  /** How many packages may be compiled at once. */
  parallelism: number;
  onStart(pkg: LoadedPackage, done: number, total: number): void;
  /** Also after a failure. */
  onEnd(pkg: LoadedPackage): void;
  onCompiled(pkg: LoadedPackage, compiled: Compiled): void;
}

/** Below this much source, a new thread spends longer warming up than it saves. */
const PARALLEL_SOURCE_BYTES = 400_000;

function withTrimmedPaths({
  sources,
  assembly,
  importPath,
  module,
}: LoadedPackage): Pick<Job, "sources" | "assembly"> {
  const directory = module?.version
    ? importPath.replace(module.path, `${module.path}@${module.version}`)
    : importPath;
  const trim = ({ name, absolutePath }: SourceFile): SourceFile => ({
    name,
    absolutePath: `${directory}/${basename(absolutePath)}`,
  });
  const trimText = ({ file, text }: SourceText): SourceText => ({ file: trim(file), text });
  return {
    sources: sources.map(({ file, bytes }) => ({ file: trim(file), bytes })),
    assembly: assembly && {
      files: assembly.files.map(trimText),
      headers: new Map([...assembly.headers].map(([name, header]) => [name, trimText(header)])),
    },
  };
}

export class Builder {
  readonly cache: Cache;

  constructor(
    readonly installation: Installation,
    readonly plan: BuildPlan,
  ) {
    this.cache = new Cache(installation);
  }

  /**
   * Compiles what is stale in the program that `roots` make up, and gives the entry of each.
   * `prototypes` says how the main package's C functions are defined.
   */
  async build(
    roots: LoadedPackage[],
    prototypes?: Prototypes,
  ): Promise<(pkg: LoadedPackage) => Entry> {
    const samples = roots.length > 0 ? await this.plan.samplesOf(roots[0]) : undefined;
    const build = new ProgramBuild(this, roots, samples, prototypes);
    await build.compileStale(roots);
    return (pkg) => build.resultOf(pkg).entry;
  }

  /** Builds the dependencies of `pkg`, and gives the job of compiling it as if nothing imported it. */
  async jobFor(pkg: LoadedPackage): Promise<Job> {
    const build = new ProgramBuild(this, [pkg], await this.plan.samplesOf(pkg));
    await build.compileStale(dependenciesOf(pkg));
    const job = build.jobFor(pkg);
    return { ...job, options: { ...job.options, skipsUnreachable: false } };
  }

  /** Runs that job, without assembling or caching the result. */
  async compileOnly(pkg: LoadedPackage): Promise<Compiled> {
    const compiled = succeeded(runJob(await this.jobFor(pkg)));
    this.plan.onCompiled(pkg, compiled);
    return compiled;
  }
}

interface Prepared {
  readonly key: string;
  readonly job: Omit<Job, "exportFiles">;
}

interface Result {
  readonly entry: Entry;
  /** A digest of all that importers can see, which includes what its own dependencies export. */
  readonly visible: string;
}

/** How a package is compiled depends on the program around it, so each has its own keys. */
class ProgramBuild {
  private readonly installation: Installation;
  private readonly plan: BuildPlan;
  private readonly cache: Cache;
  private readonly assumptionsAbout: (pkg: LoadedPackage) => Assumptions;
  private readonly places: PlaceKeys;
  private readonly prepared = new Map<LoadedPackage, Prepared>();
  private readonly results = new Map<LoadedPackage, Result>();

  constructor(
    { installation, plan, cache }: Builder,
    private readonly roots: LoadedPackage[],
    private readonly samples: ProgramSamples | undefined,
    private readonly foreignPrototypes?: Prototypes,
  ) {
    this.installation = installation;
    this.plan = plan;
    this.cache = cache;
    this.places = new PlaceKeys(cache);
    this.assumptionsAbout = assumptionsFor(roots);
  }

  resultOf(pkg: LoadedPackage): Result {
    const result = this.results.get(pkg);
    if (!result) throw new Error(`${pkg.importPath} has not been built`);
    return result;
  }

  async compileStale(roots: LoadedPackage[]): Promise<void> {
    const unsettled = timed("look up cache", () =>
      withDependencies(roots).filter((pkg) => !this.settleFromCache(pkg)),
    );
    const isParallel =
      this.plan.parallelism > 1 &&
      unsettled.reduce((size, pkg) => size + sourceSize(pkg), 0) > PARALLEL_SOURCE_BYTES;
    // One package may well be all there is to do, if its importers turn out to be current.
    const [first, ...others] = unsettled.filter((pkg) => this.hasKey(pkg));
    const startsSmall = others.length === 0 && first && sourceSize(first) < PARALLEL_SOURCE_BYTES;
    const pool = new WorkerPool(this.installation);
    let [startedCount, total] = [0, unsettled.length];
    const stores: Promise<void>[] = [];
    const tasks = new Map<LoadedPackage, Task>();
    for (const pkg of unsettled) {
      const run = async (release: () => void): Promise<void> => {
        if (pkg !== first && this.settleFromCache(pkg)) return void total--;
        this.plan.onStart(pkg, startedCount++, total);
        const usesThread = isParallel && !(pkg === first && startsSmall);
        const { compiled, stored } = await compileIntoCache(this.jobFor(pkg), {
          cache: this.cache,
          keyFor: (placesUsed) => this.places.keyAfterCompiling(this.prepare(pkg).key, placesUsed),
          pool: usesThread ? pool : undefined,
          keepsAssembly: this.plan.settingsFor(pkg).isObserved,
          onExported: (entry) => {
            this.settle(pkg, entry);
            release();
          },
        }).finally(() => this.plan.onEnd(pkg));
        stores.push(stored);
        this.plan.onCompiled(pkg, compiled);
        // This thread handles signals, so it must not compile while temporary files exist.
        if (!isParallel) await stored;
      };
      const after = dependenciesOf(pkg).flatMap((dependency) => tasks.get(dependency) ?? []);
      tasks.set(pkg, { after, cost: sourceSize(pkg), run });
    }
    try {
      await runTasks([...tasks.values()], isParallel ? this.plan.parallelism : 1);
    } finally {
      pool.close();
      await Promise.allSettled(stores);
    }
    await Promise.all(stores);
  }

  /** The key is not known while a dependency has still to give its export data. */
  private hasKey(pkg: LoadedPackage): boolean {
    return dependenciesOf(pkg).every((dependency) => this.results.has(dependency));
  }

  private settleFromCache(pkg: LoadedPackage): boolean {
    if (!this.hasKey(pkg)) return false;
    if (this.plan.settingsFor(pkg).isObserved) return false;
    const entry = this.cache.find(this.places.likelyKey(this.prepare(pkg).key));
    if (entry) this.settle(pkg, entry);
    return entry !== undefined;
  }

  private settle(pkg: LoadedPackage, entry: Entry): void {
    const below = dependenciesOf(pkg).map((dependency) => this.resultOf(dependency).visible);
    const places = pkg.origin === "embedded" ? entry.placesDigest : "";
    const visible = digestOf([pkg.path, entry.digest, places, ...below].join());
    this.results.set(pkg, { entry, visible });
    this.places.add(pkg.path, entry);
  }

  jobFor(pkg: LoadedPackage): Job {
    const exportFiles = withDependencies(dependenciesOf(pkg)).map(
      (dependency) => [dependency.path, this.resultOf(dependency).entry.exportPath] as const,
    );
    return { ...this.prepare(pkg).job, exportFiles: new Map(exportFiles) };
  }

  /** The flags of `pkg`, with what follows from the rest of the program. */
  private optionsFor(pkg: LoadedPackage): CompileOptions {
    const { options: flags, showsAllFunctions } = this.plan.settingsFor(pkg);
    const samples = this.samples && samplesFor(this.samples, pkg);
    const options = { ...flags, ...this.assumptionsAbout(pkg), samples };
    if (pkg.path !== "main") return options;
    if (isNamedFromOutside(pkg))
      return { ...options, isNamedFromOutside: true, foreignPrototypes: this.foreignPrototypes };
    return { ...options, skipsUnreachable: !showsAllFunctions };
  }

  /** The key covers everything in the job, with digests for the export data, but for its places. */
  private prepare(pkg: LoadedPackage): Prepared {
    const known = this.prepared.get(pkg);
    if (known) return known;
    const { goMinorVersion, releaseMinorVersion } = this.plan.settingsFor(pkg);
    const { path, allowsForeignFunctions } = pkg;
    // The built-in packages are shipped compiled, so their keys cannot depend on where they lie.
    const isTrimmed = this.plan.trimsPaths || pkg.origin === "embedded";
    const { sources, assembly } = isTrimmed ? withTrimmedPaths(pkg) : pkg;
    const settings = {
      path,
      isEmbedded: pkg.origin === "embedded",
      isInstalled: pkg.origin === "goroot",
      goMinorVersion,
      releaseMinorVersion,
      allowsForeignFunctions,
      options: this.optionsFor(pkg),
    };
    const strings = new Map<string, string>();
    for (const [symbol, value] of this.plan.stringsFor(this.roots[0])) {
      const dot = symbol.lastIndexOf(".");
      if (symbol.slice(0, dot) === path) strings.set(symbol.slice(dot + 1), value);
    }
    const embedding = findEmbedded(pkg);
    const contents = [
      ...sources.map(({ file, bytes }) => [file.absolutePath, bytes] as const),
      ...allTextsOf(assembly).map(({ file, text }) => [file.absolutePath, text] as const),
      ...embedding.contents,
    ];
    const key = digestOf(
      JSON.stringify([
        settings,
        [...strings, ...embedding.matches],
        [...pkg.imports].map(([written, to]) => [
          written,
          typeof to === "string" ? to : this.resultOf(to).visible,
        ]),
        contents.map(([name, bytes]) => [name, bytes.length]),
      ]),
      contents.map(([, bytes]) => bytes),
    );
    const imports: Job["imports"] = new Map();
    for (const [written, to] of pkg.imports)
      imports.set(written, typeof to === "string" ? to : { path: to.path });
    const prepared = {
      key,
      job: {
        ...settings,
        library: join(this.installation.root, "lib"),
        sources,
        assembly,
        imports,
        embedding,
        strings,
      },
    };
    this.prepared.set(pkg, prepared);
    return prepared;
  }
}
