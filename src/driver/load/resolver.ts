/** Maps import paths to directories, and directories to import paths. */
import { dirname, join, relative, resolve } from "node:path";
import { BuildError } from "../failure.js";
import { displayPath, holdsGoFiles, isDirectory, isWithin } from "../paths.js";
import { findModFile, isDirectoryPath } from "./gomod.js";
import { Modules, type Need } from "./modules.js";
import type { Location } from "./package.js";
import type { Site } from "./site.js";

const UNSUPPORTED = new Map([
  [
    "C",
    "cgo is not supported; a function without a body can call a .c or .s file instead, and CGO_ENABLED=0 leaves this file out",
  ],
  ["runtime/cgo", "cgo is not supported"],
  ["plugin", "package plugin is not supported"],
]);

function isStandardPath(importPath: string): boolean {
  return !importPath.split("/")[0].includes(".");
}

export function isStandard({ origin }: Location): boolean {
  return origin === "embedded" || origin === "goroot";
}

/** Go's tools take facts about gc from the installation's internal/abi, which lib/ replaces. */
const TOOLS_ABI = "cmd/internal/abi";

/** The import path that `written` means in a file of `from`. */
export function meantPath(written: string, from: Location): string {
  const isTool = from.origin === "goroot" && isWithin(from.importPath, "cmd");
  return isTool && written === "internal/abi" ? TOOLS_ABI : written;
}

export class Resolver {
  private foundModules?: Modules;

  /** `library` is the directory lib/. */
  constructor(
    readonly library: string,
    readonly site: Site,
  ) {}

  get modules(): Modules {
    return (this.foundModules ??= new Modules(this.site));
  }

  /** Has `go` bring go.mod up to date for these arguments of `go list`, as `-mod=mod` allows. */
  updateModules(args: string[]): void {
    this.site.runGo("list", ["-mod=mod", "-deps", ...args]);
    this.foundModules = undefined;
  }

  /** A string says why the package is missing. */
  locate(importPath: string, from?: Location, need: Need = "indirect"): Location | string {
    const unsupported = UNSUPPORTED.get(importPath);
    if (unsupported) return unsupported;
    if (isDirectoryPath(importPath))
      return `relative import paths are not supported: "${importPath}"`;
    if (!/^[\w~+-][\w.~+-]*(\/[\w.~+-]*[\w~+-])*$/.test(importPath))
      return `malformed import path "${importPath}"`;
    if (from?.origin === "goroot" && !isStandardPath(importPath)) {
      const vendor = isWithin(from.importPath, "cmd") ? "cmd/vendor" : "vendor";
      return this.locateStandard(`${vendor}/${importPath}`);
    }
    if (!isStandardPath(importPath)) return this.modules.locate(importPath, need);
    // A module may be named without a dot, but the standard library comes first.
    const standard = this.locateStandard(importPath);
    const isInModule = typeof standard === "string" && this.modules.mayProvide(importPath);
    return isInModule ? this.modules.locate(importPath, need) : standard;
  }

  private locateStandard(importPath: string): Location | string {
    const embedded = join(this.library, importPath);
    if (holdsGoFiles(embedded)) return { importPath, directory: embedded, origin: "embedded" };
    const { sources, problem } = this.site.goroot;
    const directory =
      sources && join(sources, importPath === TOOLS_ABI ? "internal/abi" : importPath);
    if (directory && !holdsGoFiles(directory))
      return `package ${importPath} is not in std (${directory})`;
    if (!directory || problem)
      return `package ${importPath} is not built into gominic, and ${problem}`;
    return { importPath, directory, origin: "goroot" };
  }

  /** The package in `directory`. Outside any module it can still import the standard library. */
  locateDirectory(directory: string): Location {
    if (isWithin(directory, this.library)) {
      return { importPath: relative(this.library, directory), directory, origin: "embedded" };
    }
    const { sources } = this.site.goroot;
    if (sources && isWithin(directory, sources) && !directory.includes("/testdata")) {
      return { importPath: relative(sources, directory), directory, origin: "goroot" };
    }
    const loose: Location = { importPath: `_${directory}`, directory, origin: "user" };
    return this.modules.locateDirectory(directory) ?? loose;
  }

  /** Refuses the directory of a module that is no part of this build: its go.mod would be ignored. */
  locateNamedDirectory(path: string): Location {
    const directory = resolve(this.site.options.directory, path);
    if (!isDirectory(directory)) throw new BuildError(`directory ${path} does not exist`);
    const location = this.locateDirectory(directory);
    const other = !isStandard(location) && !location.module && findModFile(directory);
    if (!other || location.origin !== "user") return location;
    const remedy = this.modules.workspace.work
      ? "add it with `go work use`"
      : "build it from there, or with -C";
    this.site.complain(
      `directory ${path} belongs to the module in ${displayPath(dirname(other))}, which is not a main module; ${remedy}`,
    );
    return location;
  }
}

/** Whether the rule about directories named `internal` lets `from` import `target`. */
export function mayImport(from: Location, target: Location): boolean {
  const match = /^(?:(.*)\/)?internal(?:\/|$)/.exec(target.importPath);
  if (!match) return true;
  if (isStandard(target)) return isStandard(from);
  const [, parent = ""] = match;
  if (parent === "" || isWithin(from.importPath.replace(/_test$/, ""), parent)) return true;
  // Named files have no import path of their own.
  const parentDirectory = target.directory.slice(0, parent.length - target.importPath.length);
  const isPathless = !from.module || !isWithin(from.importPath, from.module.path);
  return isPathless && isWithin(from.directory, parentDirectory);
}
