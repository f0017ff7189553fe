/** The main module or workspace, and where its dependencies lie. Nothing is ever downloaded. */
import { readFileSync } from "node:fs";
import { dirname, join, relative, resolve } from "node:path";
import { BuildError } from "../failure.js";
import { GO_MINOR_VERSION } from "../installation.js";
import { displayPath, isDirectory, isFile, isWithin } from "../paths.js";
import {
  isNewer,
  type ModFile,
  OLDEST_MODULE_VERSION,
  readModFile,
  type Replacement,
} from "./gomod.js";
import { moduleCacheDirectory } from "./goroot.js";
import type { Location, Module } from "./package.js";

/** From this version on, go.mod lists every module that the build needs. */
const COMPLETE_REQUIREMENTS_VERSION = 17;

function findUpwards(start: string, name: string): string | undefined {
  for (let directory = start; ; directory = dirname(directory)) {
    if (isFile(join(directory, name))) return join(directory, name);
    if (directory === dirname(directory)) return undefined;
  }
}

/** The module cache spells capitals so that they survive a case-insensitive file system. */
function escapeCapitals(text: string): string {
  return text.replace(/[A-Z]/g, (capital) => `!${capital.toLowerCase()}`);
}

export class Modules {
  /** One, unless there is a workspace. */
  readonly mainModules: Module[] = [];
  private readonly versions = new Map<string, string>();
  private readonly replacements: Replacement[] = [];
  private readonly found = new Map<string, Module>();
  private vendored?: Module[];

  /** Finds the module or workspace that holds `start`, if any. */
  constructor(start: string, ignoresVendor: boolean) {
    const { GOWORK } = process.env;
    const workFile = GOWORK === "off" ? undefined : GOWORK || findUpwards(start, "go.work");
    const rootFile = workFile ?? findUpwards(start, "go.mod");
    if (!rootFile) return;
    const root = dirname(resolve(rootFile));
    if (workFile) {
      const work = readModFile(workFile, true);
      this.addReplacements(work, root);
      for (const used of work.uses) this.addMainModule(resolve(root, used));
    } else {
      this.addMainModule(root);
    }
    if (!ignoresVendor) this.readVendorList(join(root, "vendor"));
  }

  private addReplacements({ replacements }: ModFile, directory: string): void {
    for (const each of replacements) {
      this.replacements.push(
        each.newVersion ? each : { ...each, newPath: resolve(directory, each.newPath) },
      );
    }
  }

  private addMainModule(directory: string): void {
    const file = join(directory, "go.mod");
    const mod = readModFile(file, true);
    const { path, goMinorVersion } = mod;
    if (!path) throw new BuildError(`${displayPath(file)}: there is no module line`);
    if (goMinorVersion > GO_MINOR_VERSION) {
      throw new BuildError(
        `${displayPath(file)} requires go 1.${goMinorVersion}, and gominic implements 1.${GO_MINOR_VERSION}`,
      );
    }
    this.mainModules.push({ path, directory, goMinorVersion });
    this.addReplacements(mod, directory);
    this.require(mod, goMinorVersion < COMPLETE_REQUIREMENTS_VERSION ? new Set() : undefined);
  }

  /** Selects the newest version required of each module; with `visited`, transitively. */
  private require(mod: ModFile, visited?: Set<string>): void {
    for (const [path, version] of mod.requires) {
      const selected = this.versions.get(path);
      if (!selected || isNewer(version, selected)) this.versions.set(path, version);
      const file = visited && this.sourceOf(path, version).modFile;
      if (file && !visited.has(file) && isFile(file))
        this.require(readModFile(file, false), visited.add(file));
    }
  }

  private readVendorList(vendor: string): void {
    const list = join(vendor, "modules.txt");
    if (!isFile(list)) return;
    const entries = readFileSync(list, "utf8").matchAll(/^# (\S+).*(?:\n## .*\bgo 1\.(\d+))?/gm);
    this.vendored = [...entries].map(([, path, version]) => ({
      path,
      directory: join(vendor, path),
      goMinorVersion: Number(version ?? OLDEST_MODULE_VERSION),
    }));
  }

  private sourceOf(path: string, version: string): { directory: string; modFile: string } {
    const candidates = this.replacements.filter((each) => each.path === path);
    const replacement =
      candidates.find((each) => each.version === version) ??
      candidates.find((each) => !each.version);
    const { newPath, newVersion } = replacement ?? { newPath: path, newVersion: version };
    if (!newVersion) return { directory: newPath, modFile: join(newPath, "go.mod") };
    const cache = moduleCacheDirectory();
    const [name, release] = [escapeCapitals(newPath), escapeCapitals(newVersion)];
    return {
      directory: join(cache, `${name}@${release}`),
      modFile: join(cache, "cache", "download", name, "@v", `${release}.mod`),
    };
  }

  private requiredModule(path: string, version: string): Module {
    let module = this.found.get(path);
    if (!module) {
      const { directory } = this.sourceOf(path, version);
      const file = join(directory, "go.mod");
      const goMinorVersion = isFile(file)
        ? readModFile(file, false).goMinorVersion
        : OLDEST_MODULE_VERSION;
      this.found.set(path, (module = { path, directory, goMinorVersion }));
    }
    return module;
  }

  /** The modules that could hold the package, the most specific first. */
  providersOf(importPath: string): Module[] {
    const others =
      this.vendored ??
      [...this.versions]
        .filter(([path]) => isWithin(importPath, path))
        .map(([path, version]) => this.requiredModule(path, version));
    return [...this.mainModules, ...others]
      .filter((module) => isWithin(importPath, module.path))
      .sort((a, b) => b.path.length - a.path.length);
  }

  /** A string says why the package is missing. */
  locate(importPath: string): Location | string {
    const providers = this.providersOf(importPath);
    for (const module of providers) {
      const directory = join(module.directory, importPath.slice(module.path.length));
      const origin = this.mainModules.includes(module) ? "user" : "dependency";
      if (isDirectory(directory)) return { importPath, directory, origin, module };
    }
    const absent = providers.find((module) => !isDirectory(module.directory));
    const missing = `no required module provides package ${importPath}`;
    if (this.mainModules.length === 0)
      return `${missing}: there is no go.mod here or above; run \`go mod init\``;
    if (this.mainModules.includes(providers[0])) {
      return `package ${importPath} is not in module ${providers[0].path}: there is no such directory`;
    }
    if (this.vendored) return `package ${importPath} is not in vendor/; run \`go mod vendor\``;
    if (!absent) return `${missing}; run \`go get ${importPath}\``;
    return isWithin(absent.directory, moduleCacheDirectory())
      ? `module ${absent.path}@${this.versions.get(absent.path)} is not in the module cache; run \`go mod download\``
      : `the replacement of ${absent.path}, ${displayPath(absent.directory)}, does not exist`;
  }

  /** The package of a main module that lies in `directory`. */
  locateDirectory(directory: string): Location | undefined {
    const module = this.mainModules.find(
      (each) => each.directory === dirname(findUpwards(directory, "go.mod") ?? ""),
    );
    if (!module) return undefined;
    const importPath = join(module.path, relative(module.directory, directory));
    return { importPath, directory, origin: "user", module };
  }
}
