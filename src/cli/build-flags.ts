/** Interprets the flags and settings that concern a whole build. */
import { availableParallelism } from "node:os";
import { resolve } from "node:path";
import { UsageError } from "../driver/failure.js";
import type { Program } from "../driver/link.js";
import type { LoadedPackage } from "../driver/load/package.js";
import { isWithin } from "../driver/paths.js";
import { splitWords } from "./go-flags.js";

/** More threads than this mostly wait for each other, and each has its own heap. */
const MAX_DEFAULT_PARALLELISM = 6;

export function parseLinkerFlags(
  text: string,
): Pick<Program, "strip"> & { strings: Map<string, string> } {
  const strings = new Map<string, string>();
  let strip: Program["strip"];
  const words = splitWords(text.replace(/^all=/, ""));
  for (let index = 0; index < words.length; index++) {
    const word = words[index].replace(/^--/, "-");
    if (word === "-s") strip = "all";
    else if (word === "-w") strip ??= "debug";
    else if (word === "-X" || word.startsWith("-X=")) {
      const setting = /^([^=]+\.[^=]+)=(.*)$/s.exec(word.slice(3) || (words[++index] ?? ""));
      if (!setting) throw new UsageError("-X needs an argument of the form importpath.name=value");
      strings.set(setting[1], setting[2]);
    } else throw new UsageError(`unknown linker flag ${word}`);
  }
  return { strings, strip };
}

export function parseParallelism(value = process.env.GOMINIC_JOBS): number {
  if (!value) return Math.min(availableParallelism(), MAX_DEFAULT_PARALLELISM);
  if (/^[1-9]\d*$/.test(value)) return Number(value);
  throw new UsageError(`invalid value "${value}" for -p: must be a positive number`);
}

export function matchesPattern(pkg: LoadedPackage, pattern: string): boolean {
  if (pattern === "all") return true;
  if (pattern === "std") return pkg.origin === "embedded" || pkg.origin === "goroot";
  const stem = pattern.replace(/\/\.\.\.$/, "");
  const [own, wanted] = /^[./]/.test(stem)
    ? [pkg.directory, resolve(stem)]
    : [pkg.importPath, stem];
  return stem === pattern ? own === wanted : isWithin(own, wanted);
}

export function checkTarget(): void {
  const target = `${process.env.GOOS || "linux"}/${process.env.GOARCH || "amd64"}`;
  if (target === "linux/amd64") return;
  throw new UsageError(
    `GOOS and GOARCH ask for ${target}, and gominic builds only for linux/amd64`,
  );
}

/** Whether `-mod` says to use the module cache even when there is a vendor directory. */
export function ignoresVendor(mode = "vendor"): boolean {
  if (["mod", "readonly", "vendor"].includes(mode)) return mode !== "vendor";
  throw new UsageError(`invalid value "${mode}" for -mod: must be mod, readonly or vendor`);
}
