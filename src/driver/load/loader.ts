/** Builds the graph of packages from files and import paths. */
import { basename, dirname, resolve } from "node:path";
import type { AssemblySources } from "../../assembler/package.js";
import { LineMap } from "../../syntax/lines.js";
import { BuildError, SourceErrors } from "../failure.js";
import { displayPath, isFile } from "../paths.js";
import { privatePackagesFor, providerOf } from "../private-names.js";
import { gatherAssembly, isGoAssembly, outsideNamesIn } from "./assembly.js";
import { isCompilable, listDirectory, type Listing, readSource } from "./files.js";
import type { Need } from "./modules.js";
import { type LoadedPackage, type Location, type Source, withDependencies } from "./package.js";
import { isWildcard, Patterns } from "./patterns.js";
import { isStandard, mayImport, meantPath, type Resolver } from "./resolver.js";

export const COMMAND_LINE_PACKAGE = "command-line-arguments";

export interface LoaderOptions {
  tags: ReadonlySet<string>;
  /** Those among them that `-tags` gave. */
  userTags?: string[];
  /** As `go tool compile`: the checker reports failed imports, and `internal` is no barrier. */
  isLenient?: boolean;
  /** The import path of a package that is loaded with its own `_test.go` files. */
  underTest?: string;
  /** Gives the files to compile in place of a package's own. */
  rewrite?: (spec: PackageSpec) => Source[];
}

/** A package whose files are already chosen. */
export interface PackageSpec extends Location {
  sources: Source[];
  /** By default "main" for a main package, and otherwise the import path. */
  path?: string;
  assembly?: AssemblySources;
  foreignFiles?: string[];
  allowsForeignFunctions?: boolean;
  /** Lets generated code import `internal` packages, and any that has been loaded. */
  importsAnything?: boolean;
}

export function isFileArgument(argument: string): boolean {
  return argument.endsWith(".go") || (/\.[cs]$/.test(argument) && isFile(argument));
}

export function isExternalTest({ header, file }: Source): boolean {
  return header.packageName.endsWith("_test") && file.name.endsWith("_test.go");
}

function packageNameOf({ sources, directory }: PackageSpec): string {
  const named = sources.filter(({ header }) => header.packageName !== "");
  const odd = named.find(({ header }) => header.packageName !== named[0].header.packageName);
  if (!odd) return named[0]?.header.packageName ?? "main";
  const describe = ({ header, file }: Source): string =>
    `${header.packageName} (${basename(file.name)})`;
  throw new BuildError(`found packages ${describe(named[0])} and ${describe(odd)} in ${directory}`);
}

/** Assembly imports nothing, but its calls of these need their signatures. */
function packagesNamedByAssembly({ assembly, importPath }: PackageSpec): string[] {
  return outsideNamesIn(assembly)
    .filter(([path]) => path !== importPath && /^(runtime|syscall|reflect|sync|time)$/.test(path))
    .map(([path, name]) => providerOf(path, name));
}

/** Whether a package that was loaded for another importer serves `from` without a second look. */
function isSettled(known: LoadedPackage, from: PackageSpec): boolean {
  if (isStandard(known) || from.importsAnything) return true;
  // The installation has its own copies of modules.
  if (from.origin === "goroot") return false;
  // go.mod must list what a main module imports directly.
  return from.origin !== "user" || known.origin === "user";
}

function describeChain(chain: Location[], last: string): string {
  const importPaths = [...chain.map(({ importPath }) => importPath), last];
  return `package ${importPaths.join("\n\timports ")}`;
}

export class Loader {
  private readonly loaded = new Map<string, LoadedPackage>();
  /** The packages being loaded, each imported by the one before. */
  private readonly chain: Location[] = [];

  constructor(
    readonly resolver: Resolver,
    private readonly options: LoaderOptions,
  ) {}

  /** The packages that a command's arguments name: one list of files, or any number of patterns. */
  loadArguments(args: string[]): LoadedPackage[] {
    const load = (): LoadedPackage[] =>
      args.some(isFileArgument)
        ? [this.loadFiles(args)]
        : this.locateArguments(args).map((location) => this.load(location));
    try {
      return load();
    } catch (error) {
      const isRefusal = error instanceof BuildError || error instanceof SourceErrors;
      if (
        !isRefusal ||
        !this.updateModules(args.filter((each) => !/\.[cs]$/.test(each) || !isFile(each)))
      )
        throw error;
      return load();
    }
  }

  /** Lets `go` edit go.mod, if `-mod=mod` says that it may. */
  private updateModules(args: string[]): boolean {
    const { site } = this.resolver;
    if (site.options.mode !== "mod" || !site.hasGo) return false;
    this.resolver.updateModules([`-tags=${(this.options.userTags ?? []).join(",")}`, ...args]);
    this.loaded.clear();
    return true;
  }

  /** A wildcard skips directories with nothing to build, or nothing to test `withTests`. */
  locateArguments(patterns: string[], withTests = false): Location[] {
    // Tests are loaded one package at a time, when it is too late to start over.
    if (withTests) this.updateModules(["-e", "-test", ...patterns]);
    const locations = (patterns.length > 0 ? patterns : ["."]).flatMap((pattern) => {
      const matched = new Patterns(this.resolver).expand(pattern);
      if (!isWildcard(pattern)) return matched;
      const buildable = matched.filter((location) => {
        const { sources, tests } = this.list(location, withTests);
        return sources.length + tests.length > 0;
      });
      if (buildable.length === 0) this.resolver.site.warn(`"${pattern}" matched no packages`);
      return pattern === "all" ? this.withAllImports(matched, buildable) : buildable;
    });
    if (withTests && locations.length === 0) throw new BuildError("no packages to test");
    return [...new Map(locations.map((location) => [location.importPath, location])).values()];
  }

  /** `buildable`, with all that the packages in `own` and their tests import. */
  private withAllImports(own: Location[], buildable: Location[]): Location[] {
    const imported = own.flatMap((from) => {
      const { sources, tests } = this.list(from, from.origin === "user");
      const paths = [...sources, ...tests].flatMap(({ header }) => header.imports);
      return paths.map(({ path }) => this.resolver.locate(meantPath(path, from), from));
    });
    const found = imported.filter((location) => typeof location !== "string");
    const packages = found
      .filter(({ importPath }) => importPath !== "unsafe")
      .map((location) => this.load(location));
    const others = withDependencies(packages).map(({ importPath, directory, origin, module }) => ({
      importPath,
      directory,
      origin,
      module,
    }));
    return [...buildable, ...others];
  }

  list(location: Location, withTests: boolean): Listing {
    return listDirectory(location, this.options.tags, withTests, this.resolver.library);
  }

  /** Named files are built whatever their constraints and go.mod's version say, as under `go`. */
  loadFiles(paths: string[]): LoadedPackage {
    const stray = paths.find((path) => !/\.(go|c|s)$/.test(path));
    if (stray) throw new BuildError(`named files must be .go, .c or .s files: ${stray}`);
    const goFiles = paths.filter((path) => path.endsWith(".go"));
    if (goFiles.length === 0) throw new BuildError("no Go files are named");
    const repeated = paths.find(
      (path, index) => paths.findIndex((each) => resolve(each) === resolve(path)) < index,
    );
    if (repeated) throw new BuildError(`${repeated} is named twice`);
    const named = goFiles.map((path) => readSource(path)).filter(isCompilable);
    if (named.length === 0) throw new BuildError("all the named Go files are left out of builds");
    const withoutTests = named.filter(({ file }) => !file.name.endsWith("_test.go"));
    const directory = dirname(resolve(goFiles[0]));
    const assembly = paths
      .filter((path) => path.endsWith(".s"))
      .map((path) => readSource(path))
      .filter(isGoAssembly);
    const foreignFiles = paths
      .map((path) => resolve(path))
      .filter(
        (path) => !path.endsWith(".go") && assembly.every(({ file }) => file.absolutePath !== path),
      );
    return this.define({
      importPath: COMMAND_LINE_PACKAGE,
      directory,
      origin: "user",
      sources: withoutTests.length > 0 ? withoutTests : named,
      assembly: gatherAssembly(directory, assembly),
      foreignFiles,
      allowsForeignFunctions: paths.length > goFiles.length,
    });
  }

  /** Package runtime, which every program is linked with. */
  loadRuntime(): LoadedPackage {
    return this.load(new Patterns(this.resolver).expand("runtime")[0]);
  }

  load(location: Location): LoadedPackage {
    const known = this.loaded.get(location.importPath);
    if (known) return known;
    const isUnderTest = location.importPath === this.options.underTest;
    const listing = this.list(location, isUnderTest);
    const sources = [...listing.sources, ...listing.tests.filter((test) => !isExternalTest(test))];
    if (sources.length === 0) {
      const problem = `${listing.hasExcluded ? "build constraints exclude all" : "no"} Go files in ${displayPath(location.directory)}`;
      throw new BuildError(`${describeChain(this.chain, location.importPath)}: ${problem}`);
    }
    return this.define({
      ...location,
      sources,
      assembly: listing.assembly,
      path: isUnderTest ? location.importPath : undefined,
      allowsForeignFunctions: isStandard(location) || listing.hasAssembly,
    });
  }

  /** Adds a package to the graph, and loads what it imports. */
  define(given: PackageSpec): LoadedPackage {
    const spec = { ...given, sources: this.options.rewrite?.(given) ?? given.sources };
    const name = packageNameOf(spec);
    const pkg: LoadedPackage = {
      ...spec,
      name,
      path: spec.path ?? (name === "main" ? "main" : spec.importPath),
      foreignFiles: spec.foreignFiles ?? [],
      allowsForeignFunctions: spec.allowsForeignFunctions ?? false,
      imports: new Map(),
    };
    this.chain.push(spec);
    try {
      for (const source of spec.sources) {
        for (const { path, offset } of source.header.imports) {
          if (path === "unsafe" || pkg.imports.has(path)) continue;
          const imported = this.loadImport(meantPath(path, spec), spec);
          if (typeof imported === "string" && !this.options.isLenient) {
            throw this.importError(source, offset, path, imported);
          }
          pkg.imports.set(path, imported);
        }
      }
      for (const path of [
        ...privatePackagesFor(spec, spec.sources),
        ...packagesNamedByAssembly(spec),
      ])
        pkg.imports.set(path, this.loadImport(path, { ...spec, importsAnything: true }));
    } finally {
      this.chain.pop();
    }
    this.loaded.set(spec.importPath, pkg);
    return pkg;
  }

  private needOf(from: Location): Need {
    if (from.origin === "user") return "direct";
    return this.chain.some(({ origin }) => origin === "user") ? "indirect" : "outside";
  }

  private loadImport(path: string, from: PackageSpec): LoadedPackage | string {
    const known = this.loaded.get(path);
    const location =
      known && isSettled(known, from) ? known : this.resolver.locate(path, from, this.needOf(from));
    if (typeof location === "string") return location;
    if (this.chain.some(({ importPath }) => importPath === location.importPath))
      return "import cycle not allowed";
    if (!this.options.isLenient && !from.importsAnything && !mayImport(from, location)) {
      return `use of internal package ${path} not allowed`;
    }
    const imported = this.load(location);
    return imported.path === "main"
      ? `import "${path}" is a program, not an importable package`
      : imported;
  }

  private importError(
    { file, bytes }: Source,
    offset: number,
    path: string,
    reason: string,
  ): Error {
    const position = new LineMap(file, bytes.toString("latin1")).positionAt(offset);
    const chain = this.chain.length > 1 ? `\n\t${describeChain(this.chain, path)}` : "";
    return new SourceErrors([{ position, message: reason + chain }]);
  }
}
