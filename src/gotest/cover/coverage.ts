/** Which packages a run of tests covers, and the profile that it leaves. */
import { appendFileSync, readFileSync, writeFileSync } from "node:fs";
import { attempt, BuildError, SourceErrors } from "../../driver/failure.js";
import { isExternalTest, type Loader, type PackageSpec } from "../../driver/load/loader.js";
import { type LoadedPackage, type Source, withDependencies } from "../../driver/load/package.js";
import { refuseSourceName } from "../../driver/output.js";
import { isFile } from "../../driver/paths.js";
import { loadTests, type TestTarget } from "../program.js";
import { type Coverage, type CoveredPackage, type CoverMode, instrument } from "./instrument.js";

/** The packages that the targets and their tests import, each target with a loader of its own. */
export function importedByTests(
  targets: TestTarget[],
  loaderFor: (target: TestTarget) => Loader,
): LoadedPackage[] {
  const packages = targets.flatMap((target) => {
    // Go's own tests may import what cannot be built.
    const loaded = target.location.origin === "goroot" ? { ...target, tests: [] } : target;
    try {
      return withDependencies(loadTests(loaderFor(target), loaded, false));
    } catch (error) {
      if (error instanceof SourceErrors || error instanceof BuildError) return []; // told later
      throw error;
    }
  });
  // The source of a built-in package is not the one that `go tool cover` would show.
  const coverable = packages.filter(
    ({ origin, sources }) => origin !== "embedded" && !sources.every(isExternalTest),
  );
  return [...new Map(coverable.map((pkg) => [pkg.importPath, pkg])).values()].sort((a, b) =>
    a.importPath < b.importPath ? -1 : 1,
  );
}

/** Leaves out the packages that have nothing to count. */
export function coverageOf(specs: PackageSpec[], mode: CoverMode, scope: string): Coverage {
  const packages = specs.map((spec) => {
    const sources = spec.sources.filter(({ file }) => !file.name.endsWith("_test.go"));
    return instrument(spec, sources, mode);
  });
  return { mode, scope, packages: packages.filter(({ blocks }) => blocks.length > 0) };
}

export function coveredIn(
  coverage: Coverage | undefined,
  importPath: string,
): CoveredPackage | undefined {
  return coverage?.packages.find((pkg) => pkg.importPath === importPath);
}

/** For the loader: the files to compile in place of a package's own. */
export function withCounters(coverage: Coverage, { importPath, sources }: PackageSpec): Source[] {
  const covered = coveredIn(coverage, importPath);
  if (!covered) return sources;
  const { rewritten, addedFile } = covered;
  return [...sources.map((source) => rewritten.get(source.file.absolutePath) ?? source), addedFile];
}

/** The file of `-coverprofile`: the profiles of all the packages, in the order of the command. */
export class CoverProfile {
  private readonly parts: Uint8Array[] = [];

  /** Starts the file at once, so that a bad path is found before any test runs. */
  constructor(
    private readonly path: string,
    mode: CoverMode,
  ) {
    refuseSourceName(path);
    attempt(`cannot write ${path}`, () => writeFileSync(path, `mode: ${mode}\n`));
  }

  /** An executable that crashed has written nothing. */
  addFile(index: number, path: string): void {
    if (!isFile(path)) return;
    const bytes = attempt(`cannot read ${path}`, () => readFileSync(path));
    this.parts[index] = bytes.subarray(bytes.indexOf("\n") + 1);
  }

  addUntested(index: number, { blocks }: CoveredPackage): void {
    this.parts[index] = Buffer.from(blocks.map((block) => `${block} 0\n`).join(""));
  }

  finish(): void {
    const { path, parts } = this;
    attempt(`cannot write ${path}`, () => appendFileSync(path, Buffer.concat(parts.flat())));
  }
}
