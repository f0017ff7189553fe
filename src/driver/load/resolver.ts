/** Maps import paths and command-line patterns to directories. */
import { readdirSync } from "node:fs";
import { join, relative, resolve } from "node:path";
import { attempt, BuildError } from "../failure.js";
import { displayPath, isDirectory, isFile, isWithin } from "../paths.js";
import { findGoroot, type Goroot } from "./goroot.js";
import { Modules } from "./modules.js";
import type { Location } from "./package.js";

const NEED_GC_RUNTIME = ["runtime/coverage"];

const UNSUPPORTED = new Map([
  ["C", "cgo is not supported; a function without a body can call a .c or .s file instead"],
  ["runtime/cgo", "cgo is not supported"],
  ["plugin", "package plugin is not supported"],
  ...NEED_GC_RUNTIME.map((path): [string, string] => [path, `package ${path} needs gc's runtime`]),
]);

function isStandardPath(importPath: string): boolean {
  return !importPath.split("/")[0].includes(".");
}

function isDirectoryPattern(pattern: string): boolean {
  return /^(\.\.?(\/|$)|\/)/.test(pattern);
}

function holdsGoFiles(directory: string): boolean {
  return isDirectory(directory) && readdirSync(directory).some((name) => name.endsWith(".go"));
}

/** The directories that `root/...` can match: not hidden ones, test data or other modules. */
function packageDirectories(root: string): string[] {
  const entries = attempt(`cannot read ${displayPath(root)}`, () =>
    readdirSync(root, { withFileTypes: true }),
  );
  const below = entries
    .filter((entry) => entry.isDirectory() && !/^([._]|testdata$|vendor$)/.test(entry.name))
    .map((entry) => join(root, entry.name))
    .filter((directory) => !isFile(join(directory, "go.mod")))
    .sort()
    .flatMap(packageDirectories);
  return entries.some(({ name }) => name.endsWith(".go")) ? [root, ...below] : below;
}

export class Resolver {
  private foundGoroot?: Goroot;
  private foundModules?: Modules;

  /** `library` is the directory lib/. */
  constructor(
    private readonly library: string,
    private readonly ignoresVendor: boolean,
  ) {}

  private get goroot(): Goroot {
    return (this.foundGoroot ??= findGoroot());
  }

  get modules(): Modules {
    return (this.foundModules ??= new Modules(process.cwd(), this.ignoresVendor));
  }

  /** A string says why the package is missing. */
  locate(importPath: string, from?: Location): Location | string {
    const unsupported = UNSUPPORTED.get(importPath);
    if (unsupported) return unsupported;
    if (isDirectoryPattern(importPath))
      return `relative import paths are not supported: "${importPath}"`;
    if (!/^[\w~+-][\w.~+-]*(\/[\w.~+-]*[\w~+-])*$/.test(importPath))
      return `malformed import path "${importPath}"`;
    if (from?.origin === "goroot" && !isStandardPath(importPath)) {
      return this.locateStandard(`vendor/${importPath}`);
    }
    if (!isStandardPath(importPath)) return this.modules.locate(importPath);
    // A module may be named without a dot, but the standard library comes first.
    const standard = this.locateStandard(importPath);
    const isInModule =
      typeof standard === "string" && this.modules.providersOf(importPath).length > 0;
    return isInModule ? this.modules.locate(importPath) : standard;
  }

  private locateStandard(importPath: string): Location | string {
    const embedded = join(this.library, importPath);
    if (holdsGoFiles(embedded)) return { importPath, directory: embedded, origin: "embedded" };
    const { sources, problem } = this.goroot;
    const directory = sources && join(sources, importPath);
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
    const { sources } = this.goroot;
    if (sources && isWithin(directory, sources) && !directory.includes("/testdata")) {
      return { importPath: relative(sources, directory), directory, origin: "goroot" };
    }
    return (
      this.modules.locateDirectory(directory) ?? {
        importPath: `_${directory}`,
        directory,
        origin: "user",
      }
    );
  }

  /** Expands `.`, `./cmd/x`, `./...`, an import path, or one that contains `...`. */
  expand(pattern: string): Location[] {
    const wildcardAt = pattern.indexOf("...");
    if (wildcardAt < 0) return [this.locatePattern(pattern)];
    const prefix = pattern.slice(0, wildcardAt);
    const root = this.locatePattern(prefix.slice(0, Math.max(prefix.lastIndexOf("/"), 0)) || ".");
    const isByDirectory = isDirectoryPattern(pattern);
    const matcher = (isByDirectory ? resolve(pattern) : pattern)
      .replace(/[^\w/]/g, "\\$&")
      .replace(/\/(\\\.){3}$/, "(/.*)?")
      .replace(/(\\\.){3}/g, ".*");
    const matches = new RegExp(`^${matcher}$`);
    return packageDirectories(root.directory)
      .map((directory) => ({
        ...root,
        directory,
        importPath: join(root.importPath, relative(root.directory, directory)),
      }))
      .filter(({ directory, importPath }) => matches.test(isByDirectory ? directory : importPath));
  }

  private locatePattern(pattern: string): Location {
    if (isDirectoryPattern(pattern)) {
      if (!isDirectory(pattern)) throw new BuildError(`directory ${pattern} does not exist`);
      return this.locateDirectory(resolve(pattern));
    }
    const location = this.locate(pattern.replace(/\/+$/, ""));
    if (typeof location !== "string") return location;
    throw new BuildError(
      isDirectory(pattern) ? `${location}\n\tfor the directory, write ./${pattern}` : location,
    );
  }
}

/** Whether the rule about directories named `internal` lets `from` import `target`. */
export function mayImport(from: Location, target: Location): boolean {
  const parent = /^(?:(.*)\/)?internal(?:\/|$)/.exec(target.importPath);
  if (!parent) return true;
  const isStandard = ({ origin }: Location): boolean =>
    origin === "embedded" || origin === "goroot";
  if (isStandard(target)) return isStandard(from);
  const parentDirectory = target.directory.slice(0, parent[1].length - target.importPath.length);
  return isWithin(from.importPath, parent[1]) || isWithin(from.directory, parentDirectory);
}
