/** Builds the graph of packages from files and import paths. */
import { basename, dirname, join, resolve } from "node:path";
import type { AssemblySources } from "../../assembler/package.js";
import { LineMap } from "../../syntax/lines.js";
import { BuildError, SourceErrors } from "../failure.js";
import type { Installation } from "../installation.js";
import { displayPath, isFile } from "../paths.js";
import { privatePackagesFor, providerOf } from "../private-names.js";
import { gatherAssembly, isGoAssembly, outsideNamesIn } from "./assembly.js";
import { listDirectory, type Listing, readSource } from "./files.js";
import type { LoadedPackage, Location, Source } from "./package.js";
import { mayImport, Resolver } from "./resolver.js";

export const COMMAND_LINE_PACKAGE = "command-line-arguments";

export interface LoaderOptions {
  tags: ReadonlySet<string>;
  /** As `go tool compile`: the checker reports failed imports, and `internal` is no barrier. */
  isLenient?: boolean;
  /** The import path of a package that is loaded with its own `_test.go` files. */
  underTest?: string;
  ignoresVendor?: boolean;
}

/** A package whose files are already chosen. */
export interface PackageSpec extends Location {
  sources: Source[];
  /** By default "main" for a main package, and otherwise the import path. */
  path?: string;
  assembly?: AssemblySources;
  foreignFiles?: string[];
  allowsForeignFunctions?: boolean;
  /** Lets generated code import `internal` packages. */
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

function describeChain(importPaths: string[]): string {
  return `package ${importPaths.join("\n\timports ")}`;
}

export class Loader {
  readonly resolver: Resolver;
  private readonly library: string;
  private readonly loaded = new Map<string, LoadedPackage>();
  /** The packages being loaded, each imported by the one before. */
  private readonly chain: string[] = [];

  constructor(
    installation: Installation,
    private readonly options: LoaderOptions,
  ) {
    this.library = join(installation.root, "lib");
    this.resolver = new Resolver(this.library, !!options.ignoresVendor);
  }

  /** The packages that a command's arguments name: one list of files, or any number of patterns. */
  loadArguments(args: string[]): LoadedPackage[] {
    if (args.some(isFileArgument)) return [this.loadFiles(args)];
    return this.locateArguments(args).map((location) => this.load(location));
  }

  /** A wildcard skips directories with nothing to build, or nothing to test `withTests`. */
  locateArguments(patterns: string[], withTests = false): Location[] {
    const locations = (patterns.length > 0 ? patterns : ["."]).flatMap((pattern) => {
      const matched = this.resolver.expand(pattern);
      if (!pattern.includes("...")) return matched;
      const buildable = matched.filter((location) => {
        const { sources, tests } = this.list(location, withTests);
        return sources.length + tests.length > 0;
      });
      if (buildable.length === 0) throw new BuildError(`"${pattern}" matched no packages`);
      return buildable;
    });
    return [...new Map(locations.map((location) => [location.importPath, location])).values()];
  }

  list({ directory }: Location, withTests: boolean): Listing {
    return listDirectory(directory, this.options.tags, withTests, this.library);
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
      sources: goFiles.map((path) => readSource(path)),
      assembly: gatherAssembly(directory, assembly),
      foreignFiles,
      allowsForeignFunctions: paths.length > goFiles.length,
    });
  }

  /** Package runtime, which every program is linked with. */
  loadRuntime(): LoadedPackage {
    return this.load(this.resolver.expand("runtime")[0]);
  }

  load(location: Location): LoadedPackage {
    const known = this.loaded.get(location.importPath);
    if (known) return known;
    const isUnderTest = location.importPath === this.options.underTest;
    const listing = this.list(location, isUnderTest);
    const sources = [...listing.sources, ...listing.tests.filter((test) => !isExternalTest(test))];
    if (sources.length === 0) {
      const problem = `${listing.hasExcluded ? "build constraints exclude all" : "no"} Go files in ${displayPath(location.directory)}`;
      throw new BuildError(`${describeChain([...this.chain, location.importPath])}: ${problem}`);
    }
    const isStandard = location.origin === "embedded" || location.origin === "goroot";
    return this.define({
      ...location,
      sources,
      assembly: listing.assembly,
      path: isUnderTest ? location.importPath : undefined,
      allowsForeignFunctions: isStandard || listing.hasAssembly,
    });
  }

  /** Adds a package to the graph, and loads what it imports. */
  define(spec: PackageSpec): LoadedPackage {
    const name = packageNameOf(spec);
    const pkg: LoadedPackage = {
      ...spec,
      name,
      path: spec.path ?? (name === "main" ? "main" : spec.importPath),
      foreignFiles: spec.foreignFiles ?? [],
      allowsForeignFunctions: spec.allowsForeignFunctions ?? false,
      imports: new Map(),
    };
    this.chain.push(spec.importPath);
    try {
      for (const source of spec.sources) {
        for (const { path, offset } of source.header.imports) {
          if (path === "unsafe" || pkg.imports.has(path)) continue;
          const imported = this.loadImport(path, spec);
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

  private loadImport(path: string, from: PackageSpec): LoadedPackage | string {
    const location = this.loaded.get(path) ?? this.resolver.locate(path, from);
    if (typeof location === "string") return location;
    if (this.chain.includes(location.importPath)) return "import cycle not allowed";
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
    const chain = this.chain.length > 1 ? `\n\t${describeChain([...this.chain, path])}` : "";
    return new SourceErrors([{ position, message: reason + chain }]);
  }
}
