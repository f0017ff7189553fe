/**
 * Finds the module that provides a package, as `go` does. The versions in go.mod are tried first,
 * and the graph of all modules is read only when they do not settle the matter.
 */
import { dirname, join, relative } from "node:path";
import { displayPath, findUpwards, holdsGoFiles, isDirectory, isWithin } from "../paths.js";
import { type ModFile, type ModuleVersion, nameOf } from "./gomod.js";
import { ModuleCache } from "./module-cache.js";
import { listsAllItNeeds, ModuleGraph, selectNewest } from "./module-graph.js";
import type { Location, Module } from "./package.js";
import { goSetting } from "./settings.js";
import type { Site } from "./site.js";
import { Vendor } from "./vendor.js";
import { isNewer, isNewerGo } from "./versions.js";
import { isBindingGoVersion, Workspace } from "./workspace.js";

/**
 * Who needs a package: a main module itself, something that a main module imports (or the command
 * line), or only a dependency that is built for its own sake. go.mod must account for the first two.
 */
export type Need = "direct" | "indirect" | "outside";

function directoryIn(module: Module, importPath: string): string {
  return join(module.directory, importPath.slice(module.path.length));
}

/** Whether no other go.mod lies between the module's root and `directory`. */
function belongsTo({ directory: root }: Module, directory: string): boolean {
  return findUpwards(directory, "go.mod", root) === undefined;
}

export class Modules {
  readonly workspace: Workspace;
  /** Present when dependencies come from there. */
  readonly vendor?: Vendor;
  private readonly unusedVendor?: Vendor;
  private readonly cache: ModuleCache;
  /** The versions in the only main module's go.mod. */
  private readonly listed = new Map<string, string>();
  private readonly agreeing = new Set<string>();
  private loadedGraph?: ModuleGraph;

  constructor(private readonly site: Site) {
    const workspace = (this.workspace = new Workspace(site));
    this.cache = new ModuleCache(site, workspace);
    if (!workspace.root) return;
    const vendor = new Vendor(site, workspace, workspace.root);
    if (vendor.isChosen) (this.vendor = vendor).check();
    else if (vendor.hasList && !site.options.mode) this.unusedVendor = vendor;
    if (this.onlyModFile) this.listRequirements(this.onlyModFile);
  }

  private get onlyModFile(): ModFile | undefined {
    return this.workspace.work ? undefined : this.workspace.mainModules.at(0)?.mod;
  }

  private complainOfUntidy(reason: string): void {
    this.site.complain(`updates to go.mod needed: ${reason}; run \`go mod tidy\``);
  }

  private listRequirements({ requires, goVersion }: ModFile): void {
    if (!goVersion && this.site.options.mode === "mod" && this.site.hasGo)
      this.complainOfUntidy("it has no go line");
    const others = requires.filter(({ path }) => !this.workspace.isMain(path));
    selectNewest(this.listed, others);
    for (const module of others) {
      if (this.workspace.isExcluded(module))
        this.complainOfUntidy(`it both requires and excludes ${nameOf(module)}`);
      if (this.listed.get(module.path) !== module.version)
        this.complainOfUntidy(`it requires two versions of ${module.path}`);
    }
  }

  private get graph(): ModuleGraph {
    if (this.loadedGraph) return this.loadedGraph;
    const graph = new ModuleGraph(this.workspace, this.cache);
    for (const [path, version] of this.listed) {
      const selected = graph.selected.get(path);
      if (selected && selected !== version)
        this.complainOfUntidy(`it lists ${path}@${version}, and a dependency requires ${selected}`);
    }
    for (const [name, mod] of graph.modFiles) this.checkGoLine(name, mod);
    return (this.loadedGraph = graph);
  }

  private checkGoLine(name: string, { goVersion }: ModFile): void {
    const own = this.onlyModFile && this.workspace.goVersion;
    if (own && isBindingGoVersion(goVersion) && isNewerGo(goVersion, own))
      this.complainOfUntidy(`it says go ${own}, and ${name} requires go ${goVersion}`);
  }

  /** Checks that go.mod accounts for a module that provides a package. */
  private checkListed(module: ModuleVersion, need: Need): void {
    const name = nameOf(module);
    if (need === "outside" || this.agreeing.has(name)) return;
    const own = this.onlyModFile;
    const isListed = own ? this.listed.has(module.path) : this.graph.modFiles.has(name);
    if (!isListed && (need === "direct" || (own && listsAllItNeeds(own))))
      this.complainOfUntidy(`a package comes from ${name}, which it does not list`);
    if (!isListed || !own) return;
    const mod = this.cache.modFileOf(module);
    this.checkGoLine(name, mod);
    const isRaised = (required: ModuleVersion): boolean =>
      !this.workspace.isExcluded(required) &&
      (required.path === own.path ||
        isNewer(required.version, this.listed.get(required.path) ?? required.version));
    // Reading the graph reports what is out of date.
    if (mod.requires.some(isRaised)) void this.graph;
    this.agreeing.add(name);
  }

  /** Every selected module whose path `isWanted`. Those that cannot be had are left out. */
  dependencies(isWanted: (path: string) => boolean): Module[] {
    if (this.vendor) return this.vendor.modules.filter(({ path }) => isWanted(path));
    const versions = [...this.graph.selected].filter(([path]) => isWanted(path));
    const opened = versions.map(([path, version]) => this.cache.open({ path, version }));
    return opened.filter((module) => typeof module !== "string");
  }

  /** Whether a main module, or one that they require, has a path that `importPath` starts with. */
  mayProvide(importPath: string): boolean {
    return this.workspace.mainModules.some(({ path, mod }) =>
      [{ path }, ...mod.requires].some((module) => isWithin(importPath, module.path)),
    );
  }

  /** The package in each main module and each of `versions` that has it, the most specific first. */
  private search(
    importPath: string,
    versions: ReadonlyMap<string, string>,
    absences: string[],
  ): Location[] {
    const found: Location[] = [];
    for (let path = importPath; path !== "."; path = dirname(path)) {
      const main = this.workspace.mainModules.find((each) => each.path === path);
      const version = versions.get(path);
      const module = main ?? (version && this.cache.open({ path, version }));
      if (!module) continue;
      if (typeof module === "string") absences.push(module);
      else {
        const directory = directoryIn(module, importPath);
        if (holdsGoFiles(directory) && belongsTo(module, directory))
          found.push({ importPath, directory, origin: main ? "user" : "dependency", module });
      }
    }
    return found;
  }

  private searchVendor(vendor: Vendor, importPath: string): Location[] {
    const directory = join(vendor.directory, importPath);
    if (!holdsGoFiles(directory)) return [];
    return [{ importPath, directory, origin: "dependency", module: vendor.ownerOf(importPath) }];
  }

  /** A string says why the package is missing. */
  locate(importPath: string, need: Need): Location | string {
    const missing = `no required module provides package ${importPath}`;
    if (goSetting("GO111MODULE") === "off")
      this.site.complain("GO111MODULE=off asks for GOPATH mode, and gominic builds only modules");
    if (!this.workspace.root)
      return `${missing}: there is no go.mod here or above; run \`go mod init\``;
    const absences: string[] = [];
    const found = this.findEverywhere(importPath, absences);
    if (found.length === 0)
      return this.lastResort(importPath) ?? absences.at(0) ?? this.describeMissing(importPath);
    if (found.length > 1) {
      const places = found.map(({ directory }) => `\n\t${displayPath(directory)}`);
      this.site.complain(
        `ambiguous import: found package ${importPath} in multiple modules:${places.join("")}`,
      );
    }
    const [{ module, origin }] = found;
    if (module && origin === "dependency" && !this.vendor) this.checkListed(module, need);
    return found[0];
  }

  private findEverywhere(importPath: string, absences: string[]): Location[] {
    if (this.vendor)
      return [
        ...this.search(importPath, new Map(), []),
        ...this.searchVendor(this.vendor, importPath),
      ];
    const own = this.onlyModFile;
    const found =
      !own || listsAllItNeeds(own) ? this.search(importPath, this.listed, absences) : [];
    if (found.length > 0 || absences.length > 0) return found;
    return this.search(importPath, this.graph.selected, absences);
  }

  /** With no Go to fetch a module or to mend go.mod, any copy of the package that is at hand. */
  private lastResort(importPath: string): Location | undefined {
    if (this.site.hasGo) return undefined;
    const nested = this.workspace.mainModules
      .filter(({ path }) => isWithin(importPath, path))
      .map((module): Location => ({
        importPath,
        directory: directoryIn(module, importPath),
        origin: "user",
        module,
      }))
      .filter(({ directory }) => holdsGoFiles(directory));
    const location =
      nested.at(0) ?? (this.unusedVendor && this.searchVendor(this.unusedVendor, importPath).at(0));
    if (location)
      this.site.warn(
        `package ${importPath} is taken from ${displayPath(location.directory)}, where \`go\` would not look`,
      );
    return location;
  }

  private describeMissing(importPath: string): string {
    const main = this.workspace.mainModules.find(({ path }) => isWithin(importPath, path));
    if (main) {
      const directory = directoryIn(main, importPath);
      const reason = holdsGoFiles(directory)
        ? "its directory belongs to another module"
        : isDirectory(directory)
          ? "its directory has no Go files"
          : "there is no such directory";
      return `package ${importPath} is not in module ${main.path}: ${reason}`;
    }
    if (this.vendor) return `package ${importPath} is not in vendor/; ${this.vendor.remedy}`;
    return `no required module provides package ${importPath}; run \`go get ${importPath}\``;
  }

  /** The package that lies in `directory`, if that is in a module of the build. */
  locateDirectory(directory: string): Location | undefined {
    if (this.vendor && isWithin(dirname(directory), this.vendor.directory)) {
      const importPath = relative(this.vendor.directory, directory);
      const { module } = this.searchVendor(this.vendor, importPath).at(0) ?? {};
      return { importPath, directory, origin: "dependency", module };
    }
    const holds = (module: Module): boolean =>
      isWithin(directory, module.directory) && belongsTo(module, directory);
    const main = this.workspace.mainModules.find(holds);
    const module = main ?? this.dependenciesAround(directory).find(holds);
    if (!module) return undefined;
    const importPath = join(module.path, relative(module.directory, directory));
    return { importPath, directory, origin: main ? "user" : "dependency", module };
  }

  private dependenciesAround(directory: string): Module[] {
    if (this.vendor) return [];
    const { selected } = this.graph;
    return this.dependencies((path) =>
      isWithin(directory, this.cache.directoryOf({ path, version: selected.get(path) ?? "" })),
    );
  }
}
