/** The flags that `go tool compile` would get, whether given directly, in `-gcflags` or in a test. */
import { UsageError } from "../driver/failure.js";
import { goSetting } from "../driver/load/settings.js";
import { type Experiment, experimentNames } from "../support/experiments.js";
import { type CompileOptions, defaultOptions } from "../support/options.js";
import { NEWEST_RELEASE } from "../support/releases.js";
import { parseDebugSettings } from "./debug-settings.js";
import { GoFlag, isOn } from "./go-flags.js";

export interface CompilerFlags {
  options: CompileOptions;
  /** From `-S` or `-S=go`. */
  assemblySyntax?: "gnu" | "go";
  showsAllErrors: boolean;
  showsTimings: boolean;
  /** Functions without bodies are errors. */
  isComplete: boolean;
  goMinorVersion?: number;
}

export function compilerFlagOptions(): GoFlag[] {
  return [
    new GoFlag("S", undefined, "print the assembly; -S=go uses Go's syntax"),
    new GoFlag("m", undefined, "print inlining and escape decisions; -m=2 adds the reasons"),
    new GoFlag("N", undefined, "do not optimize"),
    new GoFlag("l", undefined, "do not inline"),
    new GoFlag("B", undefined, "leave out bounds checks"),
    new GoFlag("e", undefined, "report every error, not only the first ten"),
    new GoFlag("d", "LIST", "debugging settings, such as ssa/check_bce/debug=1 or timings"),
    new GoFlag("experiment", "LIST", `proposed features: ${experimentNames.join(", ")}`),
    new GoFlag("lang", "go1.N", "accept only that version of the language"),
    new GoFlag("complete", undefined, "refuse functions without bodies"),
  ].map((flag) => flag.repeatable());
}

/** The compiler flags among a command's parsed options, as words. */
export function directFlags(parsed: Record<string, unknown>): string[] {
  return compilerFlagOptions().flatMap(({ flagName }) =>
    ((parsed[flagName] ?? []) as string[]).map((value) => `-${flagName}=${value}`),
  );
}

export function amd64Level(): CompileOptions["amd64Level"] {
  const level = goSetting("GOAMD64") ?? "v1";
  if (!/^v[1-4]$/.test(level))
    throw new UsageError(`invalid GOAMD64=${level}: must be v1, v2, v3 or v4`);
  return Math.min(Number(level[1]), 3) as CompileOptions["amd64Level"];
}

function parseLanguage(value: string): number {
  const minor = Number(/^go1\.(\d+)(\.\d+)?$/.exec(value)?.[1]);
  if (minor <= NEWEST_RELEASE.minor) return minor;
  throw new UsageError(
    `invalid value "${value}" for -lang: the newest is go1.${NEWEST_RELEASE.minor}`,
  );
}

function parseExperiments(list: string): Experiment[] {
  const names = list.split(",").filter(Boolean);
  const unknown = names.find((name) => !experimentNames.some((known) => known === name));
  if (unknown === undefined) return experimentNames.filter((name) => names.includes(name));
  throw new UsageError(`unknown experiment ${unknown}: there are ${experimentNames.join(", ")}`);
}

export function parseCompilerFlags(words: string[]): CompilerFlags {
  const values = new Map<string, string>();
  let debug: Record<string, string> = {};
  let decisionLevel = 0;
  let experiments = "";
  const known = compilerFlagOptions();
  for (let index = 0; index < words.length; index++) {
    const [, name, attached] = /^--?([^=]+)(?:=(.*))?$/s.exec(words[index]) ?? [];
    const flag = known.find(({ flagName }) => flagName === name);
    if (!flag) throw new UsageError(`unknown compiler flag ${words[index]}`);
    const value = attached ?? (flag.valueName ? (words[++index] ?? "") : "true");
    if (!flag.valueName && !/^(true|false|\d+)$/.test(value) && `${name}=${value}` !== "S=go") {
      throw new UsageError(`invalid value "${value}" for -${name}`);
    }
    if (name === "d") debug = { ...debug, ...parseDebugSettings(value) };
    else if (name === "experiment") experiments += `,${value}`;
    else if (name === "m")
      decisionLevel = value === "true" ? decisionLevel + 1 : Number(value) || 0;
    else values.set(name, value);
  }
  const { timings, ...compilerDebug } = debug;
  const language = values.get("lang");
  const has = (name: string): boolean => isOn(values.get(name));
  return {
    options: {
      ...defaultOptions,
      optimize: !has("N"),
      // To gc, -l=2 and above ask for more inlining.
      inline: !has("l") || Number(values.get("l")) > 1,
      boundsChecks: !has("B"),
      decisionLevel,
      debug: compilerDebug,
      amd64Level: amd64Level(),
      experiments: parseExperiments(experiments),
    },
    assemblySyntax: values.get("S") === "go" ? "go" : has("S") ? "gnu" : undefined,
    showsAllErrors: has("e"),
    showsTimings: isOn(timings),
    isComplete: has("complete"),
    goMinorVersion: language === undefined ? undefined : parseLanguage(language),
  };
}
