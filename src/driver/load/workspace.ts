/** The main module, or those of a workspace, and what their files say of other modules. */
import { dirname, join, resolve } from "node:path";
import { BuildError } from "../failure.js";
import { displayPath } from "../paths.js";
import {
  type DebugLine,
  DEFAULT_GO_VERSION,
  findModFile,
  findWorkFile,
  type ModFile,
  type ModuleVersion,
  nameOf,
  readModFile,
  type Replacement,
} from "./gomod.js";
import type { Module } from "./package.js";
import type { Site } from "./site.js";
import { isNewerGo, minorOf } from "./versions.js";

export interface MainModule extends Module {
  mod: ModFile;
}

/** What `go` assumes when a go.work has no `go` line. */
const DEFAULT_WORK_VERSION = "1.18";

/** From this version on, a `go` line is a requirement and not only advice. */
export function isBindingGoVersion(version: string | undefined): version is string {
  return version !== undefined && minorOf(version) >= 21;
}

/** The module, or the directory as an absolute path, that a replacement leads to. */
export function targetOf({ by, base }: Replacement): ModuleVersion {
  return by.version ? by : { path: resolve(base, by.path), version: "" };
}

export class Workspace {
  /** None outside a module. */
  readonly mainModules: MainModule[] = [];
  readonly work?: ModFile;
  /** The directory of go.work, or else of go.mod. */
  readonly root?: string;
  /** Those of go.work, and then those of the modules, each by what it replaces. */
  private readonly replacementTiers = [0, 1].map(() => new Map<string, Replacement>());
  private readonly excluded = new Set<string>();

  constructor(private readonly site: Site) {
    const { directory, modFile, mode, isTemporary } = site.options;
    const workFile = isTemporary ? undefined : findWorkFile(directory);
    const rootFile = workFile ?? findModFile(directory);
    if (modFile && (workFile || !rootFile))
      throw new BuildError("-modfile needs a go.mod to stand in for, and no workspace");
    if (!rootFile) return;
    this.root = dirname(rootFile);
    if (!workFile) this.addMainModule(this.root, modFile ?? rootFile);
    else {
      if (mode === "mod")
        site.complain("-mod=mod cannot be used in a workspace; GOWORK=off leaves the workspace");
      this.work = this.read(workFile);
      for (const each of this.work.replacements)
        this.replacementTiers[0].set(nameOf(each.old), each);
      for (const used of this.work.uses.map((path) => resolve(dirname(workFile), path)))
        this.addMainModule(used, join(used, "go.mod"));
    }
  }

  /** The version that decides about vendoring, pruning and `GODEBUG`. */
  get goVersion(): string | undefined {
    if (this.work) return this.work.goVersion ?? DEFAULT_WORK_VERSION;
    return this.mainModules.at(0)?.goVersion;
  }

  get debugLines(): DebugLine[] {
    return (this.work ?? this.mainModules.at(0)?.mod)?.debugLines ?? [];
  }

  get sumFiles(): string[] {
    const own = this.mainModules.map(({ mod }) => mod.file.replace(/(\.mod)?$/, ".sum"));
    return this.work ? [...own, `${this.work.file}.sum`] : own;
  }

  get replacements(): Replacement[] {
    return this.replacementTiers.flatMap((tier) => [...tier.values()]);
  }

  isMain(path: string): boolean {
    return this.mainModules.some((module) => module.path === path);
  }

  isExcluded(module: ModuleVersion): boolean {
    return this.excluded.size > 0 && this.excluded.has(nameOf(module));
  }

  replacementOf(module: ModuleVersion): Replacement | undefined {
    for (const tier of this.replacementTiers) {
      const found = tier.get(nameOf(module)) ?? tier.get(module.path);
      if (found) return found;
    }
    return undefined;
  }

  private read(file: string): ModFile {
    const mod = readModFile(file);
    this.site.requireGo(displayPath(file), mod.goVersion);
    if (mod.malformed.length > 0) throw new BuildError(mod.malformed[0]);
    for (const fault of mod.faults) this.site.complain(fault);
    return mod;
  }

  private addMainModule(directory: string, file: string): void {
    const mod = this.read(file);
    const { path, goVersion = DEFAULT_GO_VERSION } = mod;
    if (!path) throw new BuildError(`${displayPath(file)}: there is no module line`);
    if (this.isMain(path)) this.site.complain(`module ${path} appears twice in the workspace`);
    if (this.replacementTiers[0].has(path))
      this.site.complain(`go.work replaces every version of its own module ${path}`);
    if (this.work && isBindingGoVersion(goVersion) && isNewerGo(goVersion, this.goVersion ?? ""))
      this.site.complain(
        `${displayPath(file)} requires go ${goVersion}, which is newer than go.work says; run \`go work use\``,
      );
    this.mainModules.push({ path, version: "", directory, goVersion, ignores: mod.ignores, mod });
    for (const each of mod.excludes) this.excluded.add(nameOf(each));
    for (const each of mod.replacements) this.addReplacement(each);
  }

  private addReplacement(replacement: Replacement): void {
    const name = nameOf(replacement.old);
    const earlier = this.replacementTiers[1].get(name);
    const isOverridden = this.work?.replacements.some(
      ({ old }) => old.path === replacement.old.path,
    );
    if (earlier && earlier.base !== replacement.base && !isOverridden) {
      const [first, second] = [earlier, replacement].map((each) => nameOf(targetOf(each)));
      if (first !== second)
        this.site.complain(
          `conflicting replacements for ${name}: ${first} and ${second}; go.work can override them`,
        );
    } else this.replacementTiers[1].set(name, replacement);
  }
}
