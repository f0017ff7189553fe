/** Expands the patterns of the command line: those with `...`, and std, cmd, work and tool. */
import { readdirSync } from "node:fs";
import { join, relative, resolve } from "node:path";
import { attempt, BuildError } from "../failure.js";
import { displayPath, isDirectory, isFile, isWithin } from "../paths.js";
import { isDirectoryPath, readModFile } from "./gomod.js";
import type { Location, Module } from "./package.js";
import type { Resolver } from "./resolver.js";

/** Whether the pattern stands for whatever matches it, which may be nothing. */
export function isWildcard(pattern: string): boolean {
  return pattern.includes("...") || ["all", "std", "cmd", "work"].includes(pattern);
}

/** `...` matches any text but that of a vendored package, and `x/...` matches x too. */
export function patternMatcher(pattern: string): (path: string) => boolean {
  const hideVendor = (path: string): string => path.replace(/(?<=^|\/)vendor(?=\/)/g, "\0");
  const source = hideVendor(pattern)
    .replace(/[^\w/\0]/g, "\\$&")
    .replace(/\0\/(\\\.){3}$/, "(vendor|\0/[^\0]*)")
    .replace(/\/(\\\.){3}$/, "(/[^\0]*)?")
    .replace(/(\\\.){3}/g, "[^\0]*");
  const expression = new RegExp(`^${source}$`);
  return (path) => expression.test(hideVendor(path));
}

/** Whether the `ignore` lines of a module's go.mod cover the directory. */
function isIgnored(directory: string, root: string, ignores: string[]): boolean {
  const path = `/${relative(root, directory)}/`;
  return ignores.some((line) => {
    const elements = join("/", line, "/");
    return line.startsWith("./") ? path.startsWith(elements) : path.includes(elements);
  });
}

/** The directories with Go files from `root` down: not hidden ones, test data or other modules. */
function packageDirectories(root: string, isSkipped: (directory: string) => boolean): string[] {
  if (isSkipped(root)) return [];
  const entries = attempt(`cannot read ${displayPath(root)}`, () =>
    readdirSync(root, { withFileTypes: true }),
  );
  const below = entries
    .filter((entry) => entry.isDirectory() && !/^([._]|testdata$)/.test(entry.name))
    .map((entry) => join(root, entry.name))
    .filter((directory) => !isFile(join(directory, "go.mod")))
    .sort()
    .flatMap((directory) => packageDirectories(directory, isSkipped));
  return entries.some(({ name }) => name.endsWith(".go")) ? [root, ...below] : below;
}

/** The part of a pattern before the element that has the first wildcard. */
function stemOf(pattern: string): string {
  return pattern.slice(0, Math.max(pattern.lastIndexOf("/", pattern.indexOf("...")), 0));
}

export class Patterns {
  constructor(private readonly resolver: Resolver) {}

  /** `all` gives what it starts from: the loader adds what these import. */
  expand(pattern: string): Location[] {
    const { resolver } = this;
    if (pattern === "std") return this.inStandardLibrary("...");
    if (pattern === "cmd") return this.inStandardLibrary("cmd/...");
    if (pattern === "all") return [...this.expand("work"), ...this.expand("tool")];
    if (pattern === "work") return this.inModules("...", resolver.modules.workspace.mainModules);
    if (pattern === "tool") {
      const tools = resolver.modules.workspace.mainModules.flatMap(({ mod }) => mod.tools);
      return tools.map((path) => this.single(path));
    }
    if (!pattern.includes("...")) return [this.single(pattern)];
    return isDirectoryPath(pattern) ? this.byDirectory(pattern) : this.byImportPath(pattern);
  }

  private single(pattern: string): Location {
    if (isDirectoryPath(pattern)) return this.resolver.locateNamedDirectory(pattern);
    const location = this.resolver.locate(join(pattern, "."));
    if (typeof location !== "string") return location;
    throw new BuildError(
      isDirectory(pattern) ? `${location}\n\tfor the directory, write ./${pattern}` : location,
    );
  }

  /** The directories of packages below `root`, less vendored ones and those that `module` ignores. */
  private walk(root: string, module?: Module): string[] {
    const ignores = module?.ignores ?? [];
    const isSkipped = (directory: string): boolean =>
      /(^|\/)vendor\//.test(relative(root, directory)) ||
      (!!module && isIgnored(directory, module.directory, ignores));
    return isDirectory(root) ? packageDirectories(root, isSkipped) : [];
  }

  private byDirectory(pattern: string): Location[] {
    const stem = stemOf(pattern) || "/";
    const root = this.resolver.locateNamedDirectory(stem);
    const matches = patternMatcher(resolve(this.resolver.site.options.directory, pattern));
    // For these patterns `go` takes the ignore lines from go.mod itself, even under -modfile.
    const module =
      root.module && root.origin === "user" && this.resolver.site.options.modFile
        ? { ...root.module, ignores: readModFile(join(root.module.directory, "go.mod")).ignores }
        : root.module;
    return this.walk(root.directory, module)
      .filter(matches)
      .map((directory) => this.resolver.locateDirectory(directory));
  }

  private byImportPath(pattern: string): Location[] {
    const { modules } = this.resolver;
    const literal = pattern.slice(0, pattern.indexOf("..."));
    const mayMatch = (path: string): boolean => path.startsWith(literal) || isWithin(literal, path);
    const mains = modules.workspace.mainModules.filter(({ path }) => mayMatch(path));
    const isStandard = !literal.split("/")[0].includes(".");
    return [
      ...(isStandard ? this.inStandardLibrary(pattern) : []),
      ...this.inModules(pattern, [...mains, ...modules.dependencies(mayMatch)]),
    ];
  }

  /** The import paths that match, among the packages below `root`, whose own path is `rootPath`. */
  private pathsBelow(pattern: string, root: string, rootPath: string, module?: Module): string[] {
    const stem = stemOf(pattern);
    const isInside = rootPath === "" || isWithin(stem, rootPath);
    const start = isInside ? join(root, stem.slice(rootPath.length)) : root;
    return this.walk(start, module)
      .map((directory) => join(rootPath, relative(root, directory)))
      .filter(patternMatcher(pattern));
  }

  private inModules(pattern: string, modules: Module[]): Location[] {
    const paths = modules.flatMap((module) =>
      this.pathsBelow(pattern, module.directory, module.path, module),
    );
    // The stem of the pattern may have led into a module nested in this one.
    return this.locateAll(paths, (path) => this.resolver.modules.locate(path, "indirect"));
  }

  /** Internal packages are left to those that import them: many serve only gc's own runtime. */
  private inStandardLibrary(pattern: string): Location[] {
    const { library, site } = this.resolver;
    const roots = site.goroot.problem === undefined ? [library, site.goroot.sources] : [library];
    const paths = roots
      .flatMap((root) => this.pathsBelow(pattern, root, ""))
      .filter(
        (path) =>
          pattern.includes("internal") || !/(^|\/)(internal|builtin|unsafe)(\/|$)/.test(path),
      );
    return this.locateAll(paths.sort(), (path) => this.resolver.locate(path));
  }

  private locateAll(paths: string[], locate: (path: string) => Location | string): Location[] {
    return [...new Set(paths)].map(locate).filter((location) => typeof location !== "string");
  }
}
