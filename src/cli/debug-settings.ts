/** The settings of `-d`. A mistyped one is an error, since it would otherwise seem to find nothing. */
import { UsageError } from "../driver/failure.js";
import { passNames } from "../ssa/pipeline.js";

// prettier-ignore
const SETTINGS = [
  "countchecks", "escape/verify", "explain", "ir/dump", "ssa/check/on", "ssa/dump",
  "ssa/html", "ssa/prove/verify", "ssa/time", "timings",
];

function canonicalKey(key: string): string {
  if (SETTINGS.includes(key)) return key;
  const passes = passNames();
  // As under gc, a pass's name alone asks for its messages.
  const [, pass, action = "debug"] = /^ssa\/(\w+)(?:\/(off|debug))?$/.exec(key) ?? [];
  if (passes.includes(pass)) return `ssa/${pass}/${action}`;
  throw new UsageError(
    `unknown setting -d=${key}\n\tsettings: ${SETTINGS.join(" ")} ssa/PASS/off ssa/PASS/debug` +
      `\n\tpasses: ${passes.join(" ")}`,
  );
}

export function parseDebugSettings(list: string): Record<string, string> {
  const settings: Record<string, string> = {};
  for (const setting of list.split(",").filter(Boolean)) {
    const [, key, value = "1"] = /^([^=]*)(?:=(.*))?$/s.exec(setting) ?? [];
    settings[canonicalKey(key)] = value;
  }
  return settings;
}
