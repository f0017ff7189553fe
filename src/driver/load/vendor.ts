/** The vendor directory: when it is used, what it holds, and whether it agrees with go.mod. */
import { isAbsolute, join, relative } from "node:path";
import { displayPath, isDirectory, isFile } from "../paths.js";
import { DEFAULT_GO_VERSION, type ModuleVersion, nameOf, readText } from "./gomod.js";
import type { Module } from "./package.js";
import type { Site } from "./site.js";
import { minorOf } from "./versions.js";
import { targetOf, type Workspace } from "./workspace.js";

/** From this version on, vendor/ is used by default, and modules.txt records all of go.mod. */
const AUTOMATIC_VERSION = 14;
/** From this version on, a package must be in modules.txt, and not only in the directory. */
const LISTED_ONLY_VERSION = 23;

interface Entry extends Module {
  /** go.mod requires it. */
  isExplicit?: boolean;
  hasPackages?: boolean;
}

export class Vendor {
  readonly directory: string;
  readonly hasList: boolean;
  private isForWorkspace = false;
  private readonly entries = new Map<string, Entry>();
  private readonly owners = new Map<string, Entry>();

  constructor(
    private readonly site: Site,
    private readonly workspace: Workspace,
    private readonly root: string,
  ) {
    this.directory = join(root, "vendor");
    const list = join(this.directory, "modules.txt");
    this.hasList = isFile(list);
    if (this.hasList) this.readList(readText(list));
  }

  /** Whether the build takes its dependencies from here. */
  get isChosen(): boolean {
    const { mode } = this.site.options;
    if (mode) return mode === "vendor";
    const { work, mainModules } = this.workspace;
    const { goVersion = "1.0" } = work ?? mainModules[0].mod;
    if (minorOf(goVersion) < AUTOMATIC_VERSION || this.isForWorkspace !== !!work) return false;
    return this.hasList || (this.site.hasGo && isDirectory(this.directory));
  }

  get modules(): Module[] {
    return [...this.entries.values()].filter(({ hasPackages }) => hasPackages);
  }

  ownerOf(importPath: string): Module | undefined {
    const owner = this.owners.get(importPath);
    if (!owner && minorOf(this.workspace.goVersion ?? "") >= LISTED_ONLY_VERSION)
      this.site.complain(
        `package ${importPath} is in vendor/ but not in its modules.txt; ${this.remedy}`,
      );
    return owner;
  }

  get remedy(): string {
    return `run \`go ${this.workspace.work ? "work" : "mod"} vendor\``;
  }

  private readList(text: string): void {
    let entry: Entry | undefined;
    for (const line of text.split("\n")) {
      const words = line.trim().split(/\s+/);
      if (words[0] === "#") entry = this.addEntry(words.slice(1));
      else if (words[0] === "##") {
        const notes = line
          .slice(2)
          .split(";")
          .map((note) => note.trim());
        if (!entry) this.isForWorkspace ||= notes.includes("workspace");
        else {
          entry.isExplicit ||= notes.includes("explicit");
          entry.goVersion = notes.find((note) => /^go /.test(note))?.slice(3) ?? entry.goVersion;
        }
      } else if (entry && words.length === 1 && words[0]) {
        entry.hasPackages = true;
        this.owners.set(words[0], entry);
      }
    }
  }

  /** From `path [version] [=> path [version]]`. */
  private addEntry([path, ...rest]: string[]): Entry {
    const version = rest[0] === "=>" ? "" : (rest.shift() ?? "");
    const directory = join(this.directory, path ?? "");
    const fresh: Entry = { path, version, directory, goVersion: DEFAULT_GO_VERSION };
    const entry = this.entries.get(nameOf(fresh)) ?? fresh;
    if (rest[0] === "=>" && rest[1]) entry.replacedBy = { path: rest[1], version: rest[2] ?? "" };
    this.entries.set(nameOf(entry), entry);
    return entry;
  }

  /** The replacement of `module` as modules.txt would spell it. */
  private expectedReplacement(module: ModuleVersion): string | undefined {
    if (!module.version && this.workspace.isMain(module.path)) return undefined;
    const replacement = this.workspace.replacementOf(module);
    if (!replacement) return undefined;
    const { by } = replacement;
    const isOfMember = this.workspace.work?.replacements.includes(replacement) === false;
    if (by.version || isAbsolute(by.path) || !isOfMember) return nameOf(by);
    const path = relative(this.root, targetOf(replacement).path) || ".";
    return /^\.\.?(\/|$)/.test(path) ? path : `./${path}`;
  }

  private inconsistencies(): string[] {
    const { work, mainModules, replacements } = this.workspace;
    const recordsAll =
      !!work || minorOf(mainModules[0].mod.goVersion ?? "1.0") >= AUTOMATIC_VERSION;
    const required = mainModules.flatMap(({ mod }) => mod.requires);
    const faults = new Set<string>();
    const report = (module: ModuleVersion, fault: string): unknown =>
      faults.add(`${nameOf(module)}: ${fault}`);
    for (const module of required) {
      if (this.entries.get(nameOf(module))?.isExplicit) continue;
      const other = this.modules.find(({ path }) => path === module.path);
      if (recordsAll)
        report(module, "is required in go.mod, but not marked as explicit in vendor/modules.txt");
      else if (other && other.version !== module.version)
        report(module, `is required in go.mod, but vendor/modules.txt has ${nameOf(other)}`);
    }
    for (const { old } of replacements) {
      const [expected, entry] = [this.expectedReplacement(old), this.entries.get(nameOf(old))];
      const marked = entry?.replacedBy && nameOf(entry.replacedBy);
      if (marked !== expected && (marked || recordsAll || entry?.hasPackages))
        report(
          old,
          `is replaced by ${expected}, but in vendor/modules.txt by ${marked ?? "nothing"}`,
        );
    }
    const requiredNames = new Set(required.map(nameOf));
    for (const [name, entry] of this.entries) {
      if (entry.isExplicit && entry.hasPackages && !requiredNames.has(name))
        report(entry, "is marked as explicit in vendor/modules.txt, but not required in go.mod");
      if (entry.replacedBy && !this.expectedReplacement(entry))
        report(entry, "is marked as replaced in vendor/modules.txt, but not in go.mod");
    }
    return [...faults];
  }

  check(): void {
    for (const entry of this.entries.values())
      this.site.requireGo(`vendored module ${entry.path}`, entry.goVersion);
    const faults = this.inconsistencies();
    if (faults.length === 0) return;
    const lines = [...faults, `${this.remedy}, or ignore the directory with -mod=readonly`];
    this.site.complain(
      `inconsistent vendoring in ${displayPath(this.root)}:\n\t${lines.join("\n\t")}`,
    );
  }
}
