/** The flags that `go tool link` would get from `-ldflags`. */
import { UsageError } from "../driver/failure.js";
import type { Program } from "../driver/link/link.js";
import { isOn } from "./go-flags.js";

export interface LinkerFlags extends Pick<Program, "strip"> {
  /** Values for string variables, by `package.name`. */
  strings: Map<string, string>;
}

/**
 * Flags that ask for what gominic does anyway, with the values for which that is so. An executable
 * is always static, is linked by `ld` without a C library, and has no build ID.
 */
const ALREADY_SO = new Map([
  ["buildid", /^/],
  ["B", /^none$/],
  ["buildmode", /^exe$/],
  ["checklinkname", /^/],
  ["extld", /^/],
  [
    "extldflags",
    /^\s*(["']?(-?-static(-lib\w+)?|-l\w+|-pthread|-s|-fno-PIC|-Wl,-z,\w+(,-z,\w+)*)["']?\s*)*$/,
  ],
  ["installsuffix", /^/],
  ["linkmode", /^(internal|external|auto)$/],
]);
const HARMLESS_SWITCHES = ["a", "d", "v", "bindnow", "compressdwarf"];

export function parseLinkerFlags(words: string[]): LinkerFlags {
  const strings = new Map<string, string>();
  const switches = new Map<string, boolean>();
  for (let index = 0; index < words.length; index++) {
    const word = words[index];
    const [, name = "", attached] = /^--?([^=]+)(?:=(.*))?$/s.exec(word) ?? [];
    const accepted = ALREADY_SO.get(name);
    if (name === "s" || name === "w" || HARMLESS_SWITCHES.includes(name)) {
      switches.set(name, isOn(attached ?? "true"));
      continue;
    }
    if (name !== "X" && !accepted) throw new UsageError(`unknown linker flag ${word}`);
    const value = attached ?? words[++index];
    if (value === undefined) throw new UsageError(`linker flag needs an argument: -${name}`);
    if (accepted?.test(value) === false)
      throw new UsageError(`linker flag -${name}=${value} is not supported`);
    if (name !== "X") continue;
    const setting = /^([^=]+\.[^=]+)=(.*)$/s.exec(value);
    if (!setting) throw new UsageError("-X needs an argument of the form importpath.name=value");
    strings.set(setting[1], setting[2]);
  }
  return { strings, strip: switches.get("s") ? "all" : switches.get("w") ? "debug" : undefined };
}
