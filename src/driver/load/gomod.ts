/** Reads go.mod and go.work files, and orders module versions. */
import { readFileSync } from "node:fs";
import { attempt, BuildError } from "../failure.js";
import { displayPath } from "../paths.js";

export interface Replacement {
  path: string;
  /** Absent when every version is replaced. */
  version?: string;
  /** A directory when there is no `newVersion`. */
  newPath: string;
  newVersion?: string;
}

export interface ModFile {
  path?: string;
  goMinorVersion: number;
  requires: Map<string, string>;
  replacements: Replacement[];
  /** The directories of a workspace. */
  uses: string[];
}

/** What `go` assumes when there is no `go` line. */
export const OLDEST_MODULE_VERSION = 16;
const IGNORED_VERBS = ["toolchain", "godebug", "exclude", "retract", "tool", "ignore"];

/** Returns false when the line is malformed. */
function applyLine(mod: ModFile, verb: string, words: string[]): boolean {
  switch (verb) {
    case "module":
      mod.path = words[0];
      return words.length === 1;
    case "go":
      mod.goMinorVersion = Number(/^1\.(\d+)/.exec(words[0] ?? "")?.[1]);
      return !Number.isNaN(mod.goMinorVersion);
    case "require":
      mod.requires.set(words[0], words[1]);
      return words.length === 2;
    case "use":
      mod.uses.push(words[0]);
      return words.length === 1;
    case "replace": {
      const arrow = words.indexOf("=>");
      const [newPath, newVersion] = words.slice(arrow + 1);
      const version = arrow === 2 ? words[1] : undefined;
      mod.replacements.push({ path: words[0], version, newPath, newVersion });
      return (arrow === 1 || arrow === 2) && words.length > arrow + 1;
    }
    default:
      return IGNORED_VERBS.includes(verb);
  }
}

/** Malformed lines are an error only when `isStrict`: other people's files may be newer than us. */
export function readModFile(path: string, isStrict: boolean): ModFile {
  const text = attempt(`cannot read ${displayPath(path)}`, () => readFileSync(path, "utf8"));
  const mod: ModFile = {
    goMinorVersion: OLDEST_MODULE_VERSION,
    requires: new Map(),
    replacements: [],
    uses: [],
  };
  let blockVerb: string | undefined;
  text.split("\n").forEach((line, index) => {
    const words = (line.match(/\/\/.*|"[^"]*"|`[^`]*`|[()]|(?:(?!\/\/)[^\s()])+/g) ?? [])
      .filter((word) => !word.startsWith("//"))
      .map((word) => word.replace(/^["`](.*)["`]$/, "$1"));
    if (words.length === 0) return;
    if (words.at(-1) === "(") blockVerb = words[0];
    else if (words.at(-1) === ")") blockVerb = undefined;
    else if (
      !applyLine(mod, blockVerb ?? words[0], blockVerb ? words : words.slice(1)) &&
      isStrict
    ) {
      throw new BuildError(`${displayPath(path)}:${index + 1}: malformed line: ${line.trim()}`);
    }
  });
  return mod;
}

/** Semantic version order, in which a pre-release comes before its release. */
export function isNewer(version: string, than: string): boolean {
  const split = (text: string): string[] => /^([^-+]*)(?:-([^+]*))?/.exec(text)?.slice(1) ?? [];
  const compare = (a: string, b: string): number => a.localeCompare(b, "en", { numeric: true });
  const [[core, pre], [otherCore, otherPre]] = [split(version), split(than)];
  if (core !== otherCore) return compare(core, otherCore) > 0;
  return pre && otherPre ? compare(pre, otherPre) > 0 : !!otherPre;
}
