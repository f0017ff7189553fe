/** Declares and interprets the flags and settings that concern a whole build. */
import { availableParallelism } from "node:os";
import { resolve } from "node:path";
import { UsageError } from "../driver/failure.js";
import { isDirectoryPath } from "../driver/load/gomod.js";
import type { LoadedPackage } from "../driver/load/package.js";
import { patternMatcher } from "../driver/load/patterns.js";
import { isStandard } from "../driver/load/resolver.js";
import { goSetting } from "../driver/load/settings.js";
import type { SiteOptions } from "../driver/load/site.js";
import { GoFlag, isOn, splitWords } from "./go-flags.js";

export type BuildOptions = Record<string, unknown> & { gcflags?: string[]; ldflags?: string[] } & {
  [
    name in
      | "a"
      | "buildvcs"
      | "mod"
      | "modcacherw"
      | "modfile"
      | "p"
      | "pgo"
      | "tags"
      | "trimpath"
      | "v"
      | "x"
  ]?: string;
};

/** More threads than this mostly wait for each other, and each has its own heap. */
const MAX_DEFAULT_PARALLELISM = 6;

/** The flags that take one of a few values. Of `go`'s, these are the ones that gominic has. */
const CHOICES: Record<string, string[]> = {
  mod: ["mod", "readonly", "vendor"],
  buildvcs: ["auto", "true", "false", "1", "0"],
  buildmode: ["exe", "default"],
  compiler: ["gc"],
};

export function buildFlagOptions(): GoFlag[] {
  return [
    new GoFlag("C", "DIR", "change to DIR first; it must be the first flag").argParser(() => {
      throw new UsageError("-C must be the first flag on the command line");
    }),
    new GoFlag(
      "gcflags",
      "[PATTERN=]FLAGS",
      "compiler flags; all= covers the library too",
    ).repeatable(),
    new GoFlag(
      "ldflags",
      "[PATTERN=]FLAGS",
      "-X package.name=value sets a string; -s and -w strip",
    ).repeatable(),
    new GoFlag("tags", "LIST", "extra build tags, separated by commas"),
    new GoFlag(
      "pgo",
      "FILE",
      "optimize by a CPU profile; auto looks for default.pgo, off for none",
    ),
    new GoFlag("mod", "MODE", "readonly, vendor, or mod to let `go` update go.mod"),
    new GoFlag("modfile", "FILE", "read FILE in place of go.mod"),
    new GoFlag("modcacherw", undefined, "leave downloaded modules writable"),
    new GoFlag("trimpath", undefined, "record import paths instead of directories"),
    new GoFlag("buildvcs", undefined, "whether to record the Git commit: auto, true or false"),
    new GoFlag("a", undefined, "compile every package again"),
    new GoFlag("x", undefined, "print the commands as they run"),
    new GoFlag("p", "N", "how many packages to compile at once"),
    ...["buildmode", "compiler", "installsuffix"].map((name) =>
      new GoFlag(name, "VALUE", "accepted where it changes nothing").hideHelp(),
    ),
  ];
}

export function checkSettings(options: BuildOptions): void {
  const target = `${goSetting("GOOS") ?? "linux"}/${goSetting("GOARCH") ?? "amd64"}`;
  if (target !== "linux/amd64")
    throw new UsageError(
      `GOOS and GOARCH ask for ${target}, and gominic builds only for linux/amd64`,
    );
  if ((goSetting("GOFIPS140") ?? "off") !== "off")
    throw new UsageError("GOFIPS140 is not supported");
  for (const [name, choices] of Object.entries(CHOICES)) {
    const value = options[name];
    if (typeof value === "string" && value !== "" && !choices.includes(value))
      throw new UsageError(
        `invalid value "${value}" for -${name}: gominic accepts ${choices.join(", ")}`,
      );
  }
  if (options.modfile && !options.modfile.endsWith(".mod"))
    throw new UsageError(`-modfile=${options.modfile}: the name must end in .mod`);
}

export function moduleOptions(options: BuildOptions): Omit<SiteOptions, "warn"> {
  return {
    directory: process.cwd(),
    mode: (options.mod || undefined) as SiteOptions["mode"],
    modFile: options.modfile ? resolve(options.modfile) : undefined,
    leavesCacheWritable: isOn(options.modcacherw),
  };
}

export function parseParallelism(value = process.env.GOMINIC_JOBS): number {
  if (!value) return Math.min(availableParallelism(), MAX_DEFAULT_PARALLELISM);
  if (/^[1-9]\d*$/.test(value)) return Number(value);
  throw new UsageError(`invalid value "${value}" for -p: must be a positive number`);
}

export function matchesPattern(pkg: LoadedPackage, pattern: string): boolean {
  if (pattern === "all") return true;
  if (pattern === "std") return isStandard(pkg);
  if (pattern === "work") return pkg.origin === "user";
  if (!isDirectoryPath(pattern)) return patternMatcher(pattern)(pkg.importPath);
  return patternMatcher(resolve(pattern))(pkg.directory);
}

/** One value of `-gcflags` or `-ldflags`. Without a pattern it is for the named packages. */
export interface ToolFlags {
  pattern?: string;
  words: string[];
}

export function parseToolFlags(value: string): ToolFlags {
  const [, pattern, flags] = /^\s*(?:([^-\s='"][^=]*)=)?(.*)$/s.exec(value) ?? [];
  return { pattern: pattern?.trim(), words: splitWords(flags) };
}

/** As under `go`, the last value that covers a package counts. */
export function wordsFor(values: ToolFlags[], pkg: LoadedPackage, isNamed: boolean): string[] {
  const last = values.findLast(({ pattern }) => (pattern ? matchesPattern(pkg, pattern) : isNamed));
  return last?.words ?? [];
}
