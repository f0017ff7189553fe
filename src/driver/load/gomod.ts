/** Finds and reads go.mod and go.work files. */
import { readFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, resolve } from "node:path";
import { attempt } from "../failure.js";
import { displayPath, findUpwards } from "../paths.js";
import { goSetting } from "./settings.js";
import { canonical, isCanonical, isGoVersion } from "./versions.js";

export interface ModuleVersion {
  path: string;
  version: string;
}

export interface Replacement {
  /** The version is empty when all are replaced. */
  old: ModuleVersion;
  /** The version is empty for a directory, whose path is as written. */
  by: ModuleVersion;
  /** The directory of the file that says so. */
  base: string;
}

/** One `key=value` for `GODEBUG`, and the file and line that give it. */
export interface DebugLine {
  text: string;
  place: string;
}

export interface ModFile {
  file: string;
  path?: string;
  goVersion?: string;
  toolchain?: string;
  requires: ModuleVersion[];
  excludes: ModuleVersion[];
  replacements: Replacement[];
  debugLines: DebugLine[];
  tools: string[];
  ignores: string[];
  /** The directories of a workspace. */
  uses: string[];
  /** Lines that cannot be understood. In other people's files they may be newer than us. */
  malformed: string[];
  /** Lines whose meaning is plain, but which `go` refuses in a main module. */
  faults: string[];
}

/** What `go` assumes when a go.mod has no `go` line. */
export const DEFAULT_GO_VERSION = "1.16";

const WORD = /\/\/[^]*|"(?:[^"\\]|\\.)*"|`[^`]*`|[()]|(?:(?!\/\/)[^\s()])+/g;

export function nameOf({ path, version }: ModuleVersion): string {
  return version ? `${path}@${version}` : path;
}

export function isDirectoryPath(path: string): boolean {
  return /^(\.\.?(\/|$)|\/)/.test(path);
}

/** The N of a path that ends in /vN, or in .vN at gopkg.in. */
export function majorSuffixOf(path: string): string | undefined {
  const suffix = path.startsWith("gopkg.in/") ? /\.v(\d+)(?:-unstable)?$/ : /\/v([2-9]|[1-9]\d+)$/;
  return suffix.exec(path)?.[1];
}

export function fitsPath({ path, version }: ModuleVersion): boolean {
  const [suffix, major] = [majorSuffixOf(path), /\d+/.exec(version)?.[0]];
  if (suffix) return suffix === major || (suffix === "1" && version.startsWith("v0.0.0-"));
  return major === "0" || major === "1" || version.endsWith("+incompatible");
}

class ModReader {
  readonly mod: ModFile;
  private line = 0;

  constructor(file: string) {
    this.mod = {
      file,
      ...{ requires: [], excludes: [], replacements: [], debugLines: [], tools: [], ignores: [] },
      ...{ uses: [], malformed: [], faults: [] },
    };
  }

  private get place(): string {
    return `${displayPath(this.mod.file)}:${this.line}`;
  }

  private fault(message: string): void {
    this.mod.faults.push(`${this.place}: ${message}`);
  }

  read(text: string): ModFile {
    let blockVerb: string | undefined;
    for (const line of text.split("\n")) {
      this.line++;
      const words: string[] = line.match(WORD) ?? [];
      if (words.at(-1)?.startsWith("//")) words.pop();
      if (words.length === 0) continue;
      if (!blockVerb && words.length === 2 && words[1] === "(") blockVerb = words[0];
      else if (blockVerb && words.length === 1 && words[0] === ")") blockVerb = undefined;
      else if (!this.apply(blockVerb ?? words.shift() ?? "", words.map(unquoted)))
        this.mod.malformed.push(`${this.place}: malformed line: ${line.trim()}`);
    }
    if (blockVerb) this.fault(`the ${blockVerb} block is not closed`);
    return this.mod;
  }

  private moduleVersion(path: string, written: string): ModuleVersion {
    const module = { path, version: canonical(written) };
    if (!isCanonical(written))
      this.fault(`${written} is not a full version of ${path}; run \`go mod tidy\``);
    else if (!fitsPath(module)) this.fault(`${written} is not a major version of ${path}`);
    return module;
  }

  private setOnce(key: "path" | "goVersion" | "toolchain", verb: string, value: string): true {
    if (this.mod[key] !== undefined) this.fault(`repeated ${verb} statement`);
    this.mod[key] = value;
    return true;
  }

  /** Returns false when the line is malformed. */
  private apply(verb: string, words: string[]): boolean {
    const { mod } = this;
    if (words.join("") === "()" || verb === "retract") return true;
    if (verb === "replace") return this.replace(words);
    if (verb === "require" || verb === "exclude") {
      if (words.length !== 2) return false;
      mod[`${verb}s`].push(this.moduleVersion(words[0], words[1]));
      return true;
    }
    if (words.length !== 1) return false;
    const [word] = words;
    if (verb === "module") return this.setOnce("path", verb, word);
    if (verb === "toolchain") return this.setOnce("toolchain", verb, word);
    if (verb === "go") {
      const version = isGoVersion(word) ? word : /^v?(1\.\d+)/.exec(word)?.[1];
      if (version !== word) this.fault(`invalid go version '${word}': must match format 1.23.0`);
      return !!version && this.setOnce("goVersion", verb, version);
    }
    if (verb === "godebug") mod.debugLines.push({ text: word, place: this.place });
    else if (verb === "use" || verb === "tool" || verb === "ignore") mod[`${verb}s`].push(word);
    else return false;
    return true;
  }

  private replace(words: string[]): boolean {
    const arrow = words.indexOf("=>");
    const [path, version, extra] = words.slice(arrow + 1);
    if ((arrow !== 1 && arrow !== 2) || !path || extra) return false;
    if (isDirectoryPath(path) === !!version)
      this.fault(
        "a replacement is a module and its version, or a path that starts with ./, ../ or /",
      );
    this.mod.replacements.push({
      old: { path: words[0], version: arrow === 2 ? canonical(words[1]) : "" },
      by: { path, version: version ? canonical(version) : "" },
      base: dirname(this.mod.file),
    });
    return true;
  }
}

function unquoted(word: string): string {
  if (word[0] === "`") return word.slice(1, -1);
  return word[0] === '"' ? word.slice(1, -1).replace(/\\(["\\])/g, "$1") : word;
}

export function parseModFile(file: string, text: string): ModFile {
  return new ModReader(file).read(text);
}

export function readText(file: string): string {
  return attempt(`cannot read ${displayPath(file)}`, () => readFileSync(file, "utf8"));
}

export function readModFile(file: string): ModFile {
  return parseModFile(file, readText(file));
}

/** Like `go`, overlooks a go.mod in the temporary directory itself, which would claim all below. */
export function findModFile(start: string): string | undefined {
  const file = findUpwards(start, "go.mod");
  return file && start !== tmpdir() && dirname(file) === tmpdir() ? undefined : file;
}

export function findWorkFile(start: string): string | undefined {
  const setting = goSetting("GOWORK") ?? "auto";
  if (setting === "off") return undefined;
  if (setting === "auto") return findUpwards(start, "go.work");
  return resolve(start, setting);
}
