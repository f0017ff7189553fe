/**
 * Minimal version selection: each module gets the newest version that anything in the graph asks
 * for. The graph leaves out what a module of Go 1.17 or later needs only indirectly, since such a
 * go.mod lists every module that its own packages use.
 */
import { DEFAULT_GO_VERSION, type ModFile, type ModuleVersion, nameOf } from "./gomod.js";
import type { ModuleCache } from "./module-cache.js";
import { isNewer, minorOf } from "./versions.js";
import type { Workspace } from "./workspace.js";

export function listsAllItNeeds({ goVersion = DEFAULT_GO_VERSION }: ModFile): boolean {
  return minorOf(goVersion) >= 17;
}

export function selectNewest(selected: Map<string, string>, modules: ModuleVersion[]): void {
  for (const { path, version } of modules) {
    const known = selected.get(path);
    if (known === undefined || isNewer(version, known)) selected.set(path, version);
  }
}

export class ModuleGraph {
  /** The version of every module but the main ones. */
  readonly selected = new Map<string, string>();
  /** The files that were read, by module version. */
  readonly modFiles = new Map<string, ModFile>();
  private readonly readInFull = new Set<string>();

  constructor(
    private readonly workspace: Workspace,
    private readonly cache: ModuleCache,
  ) {
    for (const { mod } of workspace.mainModules) this.addRequirementsOf(mod);
    if (workspace.work) this.followUpgrades();
    for (const { path } of workspace.mainModules) this.selected.delete(path);
  }

  private requirementsOf({ requires }: ModFile): ModuleVersion[] {
    return requires.filter((module) => !this.workspace.isExcluded(module));
  }

  /** Treats the file as a main module's: those of its requirements are read too. */
  private addRequirementsOf(mod: ModFile): void {
    const required = this.requirementsOf(mod);
    selectNewest(this.selected, required);
    const pending = required.map((module) => ({ module, isInFull: !listsAllItNeeds(mod) }));
    for (const { module, isInFull } of pending) {
      const name = nameOf(module);
      if (this.readInFull.has(name)) continue;
      const file = this.cache.modFileOf(module);
      const further = this.requirementsOf(file);
      this.modFiles.set(name, file);
      selectNewest(this.selected, further);
      if (!isInFull && listsAllItNeeds(file)) continue;
      this.readInFull.add(name);
      for (const each of further) pending.push({ module: each, isInFull: true });
    }
  }

  /**
   * One module of a workspace may raise a version that another requires. No go.mod then lists what
   * the newer version needs, so it is read like a main module; and so on, for what that raises.
   */
  private followUpgrades(): void {
    const followed = new Set<string>();
    const paths = new Set<string>();
    const current = (path: string): ModuleVersion => ({
      path,
      version: this.selected.get(path) ?? "",
    });
    for (;;) {
      const watched = [...paths].map(current);
      const files = [
        ...this.workspace.mainModules.map(({ mod }) => mod),
        ...watched
          .filter((each) => followed.has(nameOf(each)))
          .map((each) => this.cache.modFileOf(each)),
      ];
      const raised = files
        .flatMap((mod) => this.requirementsOf(mod))
        .filter(
          ({ path, version }) => !this.workspace.isMain(path) && current(path).version !== version,
        )
        .map(({ path }) => current(path));
      const fresh = [...watched, ...raised].filter((module) => !followed.has(nameOf(module)));
      if (fresh.length === 0) return;
      for (const module of fresh) {
        const mod = this.cache.modFileOf(module);
        followed.add(nameOf(module));
        paths.add(module.path);
        this.modFiles.set(nameOf(module), mod);
        this.addRequirementsOf(mod);
      }
    }
  }
}
