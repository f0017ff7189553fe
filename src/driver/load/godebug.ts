/** The defaults of `GODEBUG` for a program: from its `go` line, `godebug` lines and `//go:debug`. */
import { join } from "node:path";
import { BUILT_IN_DEBUG_DEFAULTS, type DebugDefault } from "../../support/releases.js";
import { BuildError } from "../failure.js";
import { isFile } from "../paths.js";
import { type DebugLine, readText } from "./gomod.js";
import type { Goroot } from "./goroot.js";
import type { Source } from "./package.js";
import { isGoVersion, minorOf } from "./versions.js";

interface Table {
  defaults: readonly DebugDefault[];
  /** Without an installation, there is no telling which names exist. */
  known?: Set<string>;
  /** For settings that are gone, the values that asked for the old behaviour, where these are listed. */
  removed: Map<string, string[] | undefined>;
}

/** Even a patch release may add settings, so they are read from the installation. */
function tableOf({ sources, problem }: Goroot): Table {
  const file = problem === undefined && join(sources, "internal/godebugs/table.go");
  if (!file || !isFile(file)) return { defaults: BUILT_IN_DEBUG_DEFAULTS, removed: new Map() };
  const defaults: DebugDefault[] = [];
  const table = {
    defaults,
    known: new Set<string>(),
    removed: new Map<string, string[] | undefined>(),
  };
  for (const [, name, rest] of readText(file).matchAll(/^\t\{Name: "(\w+)"(.*)/gm)) {
    const [, changed, old] = /Changed: (\d+), Old: "(\w*)"/.exec(rest) ?? [];
    if (changed) defaults.push({ name, changed: Number(changed), old });
    if (rest.includes("Removed:"))
      table.removed.set(name, rest.match(/(?<=")\w+(?=")/g) ?? undefined);
    else table.known.add(name);
  }
  return table;
}

function faultOf(
  key: string,
  value: string | undefined,
  table: Table,
  goroot: Goroot,
): string | undefined {
  if (value === undefined || /[\s,]/.test(key + value)) return "it must be one key=value";
  if (key === "default") {
    if (!value.startsWith("go") || !isGoVersion(value.slice(2)))
      return "the default must be like go1.21";
    return minorOf(value.slice(2)) > goroot.release.minor
      ? `${value} is newer than ${goroot.name}`
      : undefined;
  }
  if (!table.known || table.known.has(key)) return undefined;
  if (!table.removed.has(key)) return `${goroot.name} has no setting "${key}"`;
  const asksForOld = table.removed.get(key)?.includes(value) ?? true;
  return asksForOld ? `${key}=${value} is no longer offered by ${goroot.name}` : undefined;
}

/** The `//go:debug` lines of a package's files, among which no key may be repeated. */
export function debugLinesOf(sources: Source[]): DebugLine[] {
  const lines = sources.flatMap(({ file, header }) =>
    (header.debugLines ?? []).map(({ text, line }) => ({ text, place: `${file.name}:${line}` })),
  );
  const keys = lines.map(({ text }) => text.split("=")[0]);
  const repeated = keys.findIndex((key, index) => keys.indexOf(key) < index);
  if (repeated < 0) return lines;
  throw new BuildError(`${lines[repeated].place}: repeated //go:debug for ${keys[repeated]}`);
}

/** The value that `GODEBUG` adds to. Among `lines`, later ones win. */
export function defaultGodebug(
  goroot: Goroot,
  goVersion: string | undefined,
  lines: DebugLine[],
): string {
  let minor = goVersion ? minorOf(goVersion) : goroot.release.minor;
  if (minor >= goroot.release.minor && lines.length === 0) return "";
  const table = tableOf(goroot);
  const settings = new Map<string, string>();
  for (const { text, place } of lines) {
    const [, key = "", value] = /^([^=]*)=(.*)$/s.exec(text) ?? [];
    const fault = faultOf(key, value, table, goroot);
    if (fault) throw new BuildError(`${place}: invalid GODEBUG setting "${text}": ${fault}`);
    if (key === "default") minor = minorOf(value.slice(2));
    else settings.set(key, value);
  }
  for (const { name, changed, old } of table.defaults)
    if (minor < changed && !settings.has(name)) settings.set(name, old);
  return [...settings.keys()]
    .sort()
    .map((name) => `${name}=${settings.get(name)}`)
    .join(",");
}
