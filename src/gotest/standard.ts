/** Finds and fits Go's own tests of a standard package, which are read in place. */
import { join } from "node:path";
import { BuildError, SourceErrors } from "../driver/failure.js";
import { findGoroot } from "../driver/load/goroot.js";
import { isExternalTest, type Loader, type PackageSpec } from "../driver/load/loader.js";
import type { LoadedPackage, Location, Source } from "../driver/load/package.js";
import { isDirectory } from "../driver/paths.js";
import type { TestTarget } from "./program.js";
import { pruned, seenFromOutside, withoutImports } from "./prune.js";

type Build = (pkg: LoadedPackage) => Promise<unknown>;

/** The tests of a built-in package are those of the package that it stands for, if Go is installed. */
export function withStandardTests(loader: Loader, target: TestTarget): TestTarget {
  const { importPath, origin } = target.location;
  if (origin !== "embedded") return target;
  const { sources, problem } = findGoroot();
  const directory = problem === undefined && join(sources, importPath);
  if (!directory || !isDirectory(directory)) return target;
  const location: Location = { importPath, directory, origin: "goroot" };
  return { location, sources: [], tests: loader.list(location, true).tests, isBuiltIn: true };
}

function isBuildFailure(error: unknown): boolean {
  return error instanceof SourceErrors || error instanceof BuildError;
}

class Fitter {
  constructor(
    private readonly loader: Loader,
    private readonly build: Build,
  ) {}

  /** Defines and builds the package of `spec.sources` and as much of `tests` as can be compiled. */
  async fit(spec: PackageSpec, tests: Source[]): Promise<LoadedPackage> {
    for (let [kept, isFirst] = [tests, true]; ; isFirst = false) {
      try {
        const pkg = this.loader.define({ ...spec, sources: [...spec.sources, ...kept] });
        await this.build(pkg);
        return pkg;
      } catch (error) {
        if (!isBuildFailure(error)) throw error;
        const before = kept;
        if (isFirst) kept = await this.withoutBrokenImports(spec, kept);
        if (kept === before && error instanceof SourceErrors)
          kept = pruned(kept, error.diagnostics);
        if (kept.every((source, index) => source === before[index])) throw error;
      }
    }
  }

  private async withoutBrokenImports(from: Location, tests: Source[]): Promise<Source[]> {
    const paths = new Set(tests.flatMap(({ header }) => header.imports.map(({ path }) => path)));
    const broken = new Set<string>();
    for (const path of paths) {
      if (path !== "unsafe" && !(await this.builds(path, from))) broken.add(path);
    }
    if (broken.size === 0) return tests;
    return tests.map((source) => withoutImports(source, (path) => broken.has(path)));
  }

  private async builds(path: string, from: Location): Promise<boolean> {
    const location = this.loader.resolver.locate(path, from);
    if (typeof location === "string") return false;
    try {
      await this.build(this.loader.load(location));
      return true;
    } catch (error) {
      if (!isBuildFailure(error)) throw error;
      return false;
    }
  }
}

/** The package with its own test files, and its external test package, where these exist. */
export async function loadStandardTests(
  loader: Loader,
  { location, sources, tests, isBuiltIn }: TestTarget,
  build: Build,
): Promise<LoadedPackage[]> {
  const fitter = new Fitter(loader, build);
  const { importPath } = location;
  const named = (suffix: string): PackageSpec => {
    const path = importPath + suffix;
    return { ...location, importPath: path, path, sources: [] };
  };
  let own = tests.filter((test) => !isExternalTest(test));
  let external = tests.filter(isExternalTest);
  const tested: LoadedPackage[] = [];
  if (isBuiltIn) {
    own = own.map((source) => seenFromOutside(source, importPath));
    external = external.map((source) => seenFromOutside(source, undefined));
    if (own.length > 0) tested.push(await fitter.fit(named("_own"), own));
  } else if (sources.length + own.length > 0) {
    const { assembly } = loader.list(location, false);
    tested.push(
      await fitter.fit({ ...named(""), sources, assembly, allowsForeignFunctions: true }, own),
    );
  }
  if (external.length > 0) tested.push(await fitter.fit(named("_test"), external));
  return tested;
}
