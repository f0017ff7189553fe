/** What the loader finds out about a package before anything is compiled. */
import type { AssemblySources } from "../../assembler/package.js";
import type { SourceFile } from "../../support/position.js";

/** What the top of a Go file says, up to the end of its imports. */
export interface Header {
  /** Empty when there is no package clause. */
  packageName: string;
  /** Offsets are those of the quoted paths. */
  imports: { path: string; localName?: string; offset: number }[];
  /** In the syntax of `//go:build`. */
  constraint?: string;
  hasSecondConstraint?: boolean;
  /** What follows each `//go:debug` before the package clause. */
  debugLines?: { text: string; line: number }[];
}

export interface Source {
  file: SourceFile;
  bytes: Buffer;
  header: Header;
}

export interface Module {
  path: string;
  /** Empty for a main module. */
  version: string;
  directory: string;
  /** From its `go` line. */
  goVersion: string;
  /** The checksum of its source, or of its replacement's, where that was downloaded. */
  sum?: string;
  /** The version is empty for a directory. */
  replacedBy?: { path: string; version: string };
  /** The directories that patterns skip. */
  ignores?: string[];
}

/** Where an import path leads. */
export interface Location {
  importPath: string;
  directory: string;
  /** lib/, the Go installation, the main module or loose files, or another module. */
  origin: "embedded" | "goroot" | "user" | "dependency";
  module?: Module;
}

export interface LoadedPackage extends Location {
  name: string;
  /** What symbols are prefixed with: the import path, or "main" for the program itself. */
  path: string;
  sources: Source[];
  /** Its files of Go's assembly. */
  assembly?: AssemblySources;
  /** Absolute paths of the files for the C compiler and GNU as named on the command line. */
  foreignFiles: string[];
  allowsForeignFunctions: boolean;
  /** By the path as written. A string says why the import failed, for the checker to report. */
  imports: Map<string, LoadedPackage | string>;
}

export function dependenciesOf(pkg: LoadedPackage): LoadedPackage[] {
  return [...pkg.imports.values()].filter((imported) => typeof imported !== "string");
}

/** `roots` and all that they import, each after its own imports. */
export function withDependencies(roots: LoadedPackage[]): LoadedPackage[] {
  const ordered = new Set<LoadedPackage>();
  const visit = (pkg: LoadedPackage): void => {
    if (ordered.has(pkg)) return;
    dependenciesOf(pkg).forEach(visit);
    ordered.add(pkg);
  };
  roots.forEach(visit);
  return [...ordered];
}
