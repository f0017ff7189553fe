/** The source and the go.mod of a module version: in Go's module cache, or where it is replaced. */
import { createHash } from "node:crypto";
import { join } from "node:path";
import { BuildError } from "../failure.js";
import { displayPath, isDirectory, isFile } from "../paths.js";
import {
  DEFAULT_GO_VERSION,
  type ModFile,
  type ModuleVersion,
  nameOf,
  parseModFile,
  readModFile,
  readText,
} from "./gomod.js";
import type { Module } from "./package.js";
import { moduleCacheDirectory } from "./settings.js";
import type { Site } from "./site.js";
import { targetOf, type Workspace } from "./workspace.js";

/** The module cache spells capitals so that they survive a case-insensitive file system. */
function escapeCapitals(text: string): string {
  return text.replace(/[A-Z]/g, (capital) => `!${capital.toLowerCase()}`);
}

/** The checksum that go.sum has for a go.mod: of a list that names the one file and its hash. */
function sumOfModFile(text: string): string {
  const list = `${createHash("sha256").update(text).digest("hex")}  go.mod\n`;
  return `h1:${createHash("sha256").update(list).digest("base64")}`;
}

export class ModuleCache {
  private readonly root = moduleCacheDirectory();
  private readonly modFiles = new Map<string, ModFile>();
  private readonly modules = new Map<string, Module | string>();
  private sums?: string;

  constructor(
    private readonly site: Site,
    private readonly workspace: Workspace,
  ) {}

  /** Where the source is, or would be. */
  directoryOf(module: ModuleVersion): string {
    const { path, version } = this.actual(module);
    return version ? join(this.root, escapeCapitals(`${path}@${version}`)) : path;
  }

  /** Fetches the source if need be. A string says why it is missing. */
  open(module: ModuleVersion): Module | string {
    const known = this.modules.get(nameOf(module)) ?? this.openAnew(module);
    this.modules.set(nameOf(module), known);
    return known;
  }

  /** Fetches the file if need be. */
  modFileOf(module: ModuleVersion): ModFile {
    const name = nameOf(module);
    const mod = this.modFiles.get(name) ?? this.readModFile(module);
    this.site.requireGo(`module ${name}`, mod.goVersion);
    this.modFiles.set(name, mod);
    return mod;
  }

  private actual(module: ModuleVersion): ModuleVersion {
    const replacement = this.workspace.replacementOf(module);
    return replacement ? targetOf(replacement) : module;
  }

  private downloaded({ path, version }: ModuleVersion, extension: string): string {
    return join(this.root, "cache/download", escapeCapitals(`${path}/@v/${version}.${extension}`));
  }

  private recordedSum({ path, version }: ModuleVersion, suffix = ""): string | undefined {
    this.sums ??= ["", ...this.workspace.sumFiles.filter(isFile).map(readText), ""]
      .join("\n")
      .replace(/[^\S\n]{2,}|[^\S\n ]/g, " ")
      .replaceAll("\n ", "\n");
    const start = `\n${path} ${version}${suffix} `;
    const at = this.sums.indexOf(`${start}h1:`);
    if (at < 0) return undefined;
    return this.sums.slice(at + start.length, this.sums.indexOf("\n", at + 1)).trim();
  }

  /** A workspace adds the checksums that it lacks. A module's go.sum must have them already. */
  private mayFetch(actual: ModuleVersion, suffix?: string): boolean {
    return this.site.hasGo && (!!this.workspace.work || !!this.recordedSum(actual, suffix));
  }

  private checkSum(actual: ModuleVersion, suffix: string, sum: string): void {
    const recorded = this.recordedSum(actual, suffix);
    const name = nameOf(actual) + suffix;
    if (recorded && recorded !== sum)
      this.site.complain(
        `checksum mismatch for ${name}\n\tdownloaded: ${sum}\n\tgo.sum:     ${recorded}`,
      );
    if (!recorded && !this.workspace.work && this.site.hasGo)
      throw new BuildError(`missing go.sum entry for ${name}; run \`go mod tidy\``);
  }

  private fetch(verb: string, args: string[]): void {
    this.site.runGo(verb, args);
    this.sums = undefined;
  }

  private openAnew(module: ModuleVersion): Module | string {
    const [actual, directory] = [this.actual(module), this.directoryOf(module)];
    let sum: string | undefined;
    if (actual.version) {
      if (!isDirectory(directory) || isFile(this.downloaded(actual, "partial"))) {
        if (!this.mayFetch(actual)) return this.describeAbsent(actual);
        this.fetch("mod download", [nameOf(actual)]);
      }
      const sumFile = this.downloaded(actual, "ziphash");
      sum = isFile(sumFile) ? readText(sumFile).trim() : undefined;
      if (sum) this.checkSum(actual, "", sum);
    } else if (!isDirectory(directory)) {
      return `the replacement of ${module.path}, ${displayPath(directory)}, does not exist`;
    }
    const { goVersion = DEFAULT_GO_VERSION, ignores } = this.modFileOf(module);
    const replacedBy = this.workspace.replacementOf(module)?.by;
    return { ...module, directory, goVersion, sum, replacedBy, ignores };
  }

  private describeAbsent(actual: ModuleVersion): string {
    const cause = this.site.hasGo ? "go.sum has no entry for it" : "that needs Go to be installed";
    return `module ${nameOf(actual)} is not in the module cache; run \`go mod download\` (${cause})`;
  }

  private readModFile(module: ModuleVersion): ModFile {
    const [actual, directory] = [this.actual(module), this.directoryOf(module)];
    const file = actual.version && this.downloaded(actual, "mod");
    // One call fetches the go.mod files of the whole graph, and no source.
    if (file && !isFile(file) && !isDirectory(directory) && this.mayFetch(actual, "/go.mod"))
      this.fetch("mod graph", []);
    if (file && isFile(file)) return this.readDownloadedModFile(module, actual, file);
    const beside = join(directory, "go.mod");
    if (isFile(beside)) return readModFile(beside);
    if (!actual.version)
      this.site.complain(
        `the replacement of ${module.path}, ${displayPath(directory)}, has no go.mod`,
      );
    else if (!isDirectory(directory) && this.site.hasGo)
      throw new BuildError(this.describeAbsent(actual));
    return parseModFile(beside, "");
  }

  private readDownloadedModFile(
    module: ModuleVersion,
    actual: ModuleVersion,
    file: string,
  ): ModFile {
    const text = readText(file);
    this.checkSum(actual, "/go.mod", sumOfModFile(text));
    const mod = parseModFile(file, text);
    if (mod.path !== module.path && mod.path !== actual.path)
      this.site.complain(
        `${nameOf(actual)} declares its path as ${mod.path}, but was required as ${module.path}`,
      );
    return mod;
  }
}
