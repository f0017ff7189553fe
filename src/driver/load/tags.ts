/** The build tags that are set. */
import { join } from "node:path";
import { UsageError } from "../failure.js";
import { isFile } from "../paths.js";
import type { Goroot } from "./goroot.js";
import { goSetting } from "./settings.js";

/** The release's experiments, as `GOEXPERIMENT` changes them. */
function experimentsOf({ release, sources, problem }: Goroot): Set<string> {
  const experiments = new Set(release.experiments);
  for (const word of (goSetting("GOEXPERIMENT") ?? "").split(",").filter(Boolean)) {
    const name = word.replace(/^no/, "");
    const file = problem === undefined && join(sources, `internal/goexperiment/exp_${name}_on.go`);
    if (word === "none") experiments.clear();
    else if (file && name !== "regabi" && !isFile(file))
      throw new UsageError(`unknown GOEXPERIMENT ${name}`);
    else if (name === word) experiments.add(name);
    else experiments.delete(name);
  }
  // These cannot be turned off on amd64.
  return experiments.add("regabiwrappers").add("regabiargs");
}

export function buildTags(goroot: Goroot, userTags: string[], amd64Level: number): Set<string> {
  const upTo = (last: number, prefix: string): string[] =>
    Array.from({ length: last }, (_, index) => `${prefix}${index + 1}`);
  return new Set([
    ...["linux", "unix", "amd64", "gc", "gominic"],
    ...upTo(goroot.release.minor, "go1."),
    ...upTo(amd64Level, "amd64.v"),
    ...[...experimentsOf(goroot)].map((name) => `goexperiment.${name}`),
    ...userTags,
  ]);
}
