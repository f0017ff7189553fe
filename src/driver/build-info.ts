/**
 * What an executable records of its build: Go's version, the modules and the settings, in the
 * format that `go version -m` reads, and the defaults of `GODEBUG`. The record is an object of its
 * own, so a new commit or another `go` line compiles nothing again.
 */
import { basename, dirname } from "node:path";
import type { Cache } from "./cache.js";
import { debugLinesOf, defaultGodebug } from "./load/godebug.js";
import {
  dependenciesOf,
  type LoadedPackage,
  type Module,
  withDependencies,
} from "./load/package.js";
import { isStandard, type Resolver } from "./load/resolver.js";
import { goSetting } from "./load/settings.js";
import { compareText } from "./load/versions.js";
import type { Stamp } from "./vcs.js";

export interface BuildInfo {
  goVersion: string;
  /** For `runtime.GOROOT`. */
  goroot: string;
  godebug: string;
  /** What `debug.ParseBuildInfo` reads. */
  text: string;
}

/** The flags that are recorded when they were given. */
export type RecordedFlags = Partial<
  Record<"gcflags" | "ldflags" | "pgo" | "tags" | "trimpath", string>
>;

const MAGIC = Buffer.from("\xff Go buildinf:", "latin1");
const HEADER_SIZE = 32;
const POINTER_SIZE = 8;
const STRINGS_FOLLOW_HEADER = 2;
const TEXT_START = Buffer.from("3077af0c9274080241e1c107e6d618e6", "hex");
const TEXT_END = Buffer.from("f932433186182072008242104116d8f2", "hex");

function moduleLines(role: string, { path, version, sum = "", replacedBy }: Module): string {
  const start = `${role}\t${path}\t${version || "(devel)"}`;
  if (!replacedBy) return `${start}\t${sum}\n`;
  return `${start}\n=>\t${replacedBy.path}\t${replacedBy.version || "(devel)"}\t${sum}\n\n`;
}

function settingLine(key: string, value: string | undefined): string {
  if (!value) return "";
  const text = value.replaceAll("\n", " ");
  return `build\t${key}=${/[ \t\r"`]/.test(text) ? JSON.stringify(text) : text}\n`;
}

/** The program's own packages: the main one, and for a test those that it tests. */
function ownPackages(main: LoadedPackage): LoadedPackage[] {
  return [main, ...dependenciesOf(main).filter(({ directory }) => directory === main.directory)];
}

function godebugOf(main: LoadedPackage, { site, modules: { workspace } }: Resolver): string {
  const directives = ownPackages(main).flatMap(({ sources }) => debugLinesOf(sources));
  const goVersion = site.options.isTemporary ? main.module?.goVersion : workspace.goVersion;
  return defaultGodebug(site.goroot, goVersion, [...workspace.debugLines, ...directives]);
}

export function describeBuild(
  main: LoadedPackage,
  resolver: Resolver,
  flags: RecordedFlags,
  stamp?: Stamp,
): BuildInfo {
  const own = ownPackages(main).find(({ module }) => module)?.module;
  const modules = withDependencies([main]).flatMap((pkg) => (!isStandard(pkg) && pkg.module) || []);
  const dependencies = [...new Set(modules)].filter(({ path }) => path !== own?.path);
  const godebug = godebugOf(main, resolver);
  const settings: [string, string | undefined][] = [
    ["-buildmode", "exe"],
    ["-compiler", "gc"],
    ["-gcflags", flags.gcflags],
    // They often hold paths of the machine.
    ["-ldflags", flags.trimpath ? undefined : flags.ldflags],
    ["-pgo", flags.pgo && flags.trimpath ? basename(flags.pgo) : flags.pgo],
    ["-tags", flags.tags],
    ["-trimpath", flags.trimpath],
    ["DefaultGODEBUG", godebug],
    ["CGO_ENABLED", "0"],
    ["GOARCH", "amd64"],
    ["GOEXPERIMENT", goSetting("GOEXPERIMENT")],
    ["GOOS", "linux"],
    ["GOAMD64", goSetting("GOAMD64") ?? "v1"],
    ...(stamp?.settings ?? []),
  ];
  const lines = [
    `path\t${main.importPath}\n`,
    own ? moduleLines("mod", { ...own, version: stamp?.version ?? own.version }) : "",
    ...dependencies
      .sort((a, b) => compareText(a.path, b.path))
      .map((module) => moduleLines("dep", module)),
    ...settings.map(([key, value]) => settingLine(key, value)),
  ];
  const { name, sources } = resolver.site.goroot;
  const goroot = sources && !flags.trimpath ? dirname(sources) : "";
  return { goVersion: name, goroot, godebug, text: lines.join("") };
}

function assemblyOf({ goVersion, goroot, godebug, text }: BuildInfo): string {
  const data = (bytes: Buffer): string => `\t.byte ${bytes.join(",")}\n`;
  const counted = (bytes: Buffer): string => `\t.uleb128 ${bytes.length}\n${data(bytes)}`;
  const header = Buffer.concat(
    [MAGIC, Buffer.of(POINTER_SIZE, STRINGS_FOLLOW_HEADER)],
    HEADER_SIZE,
  );
  const named = (symbol: string, value: string): string =>
    `\t.section .rodata.${symbol},"a"\n\t.globl "${symbol}"\n"${symbol}":\n${data(Buffer.from(`${value}\0`))}`;
  return [
    `\t.section .go.buildinfo,"a"\n\t.balign 16\n${data(header)}`,
    counted(Buffer.from(goVersion)),
    counted(Buffer.concat([TEXT_START, Buffer.from(text), TEXT_END])),
    named("runtime.builtGoVersion", goVersion),
    named("runtime.builtGoroot", goroot),
    named("runtime.builtGodebug", godebug),
    named("runtime.builtInfo", text),
  ].join("");
}

/** The path of the object that holds the record. */
export function objectOfBuildInfo(cache: Cache, info: BuildInfo): Promise<string> {
  return cache.objectOf(assemblyOf(info));
}
