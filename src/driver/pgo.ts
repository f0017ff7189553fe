/** Chooses and reads the profile that guides a program's compilation. */
import { join, resolve } from "node:path";
import { readProfile } from "../profile/read.js";
import { ProgramSamples } from "../profile/samples.js";
import type { Samples } from "../support/heat.js";
import { BuildError } from "./failure.js";
import { dependenciesOf, type LoadedPackage, withDependencies } from "./load/package.js";
import { displayPath, statIfPresent } from "./paths.js";

/** The file that `-pgo=setting` means for the program around `root`. */
export function profilePathFor(
  setting: string | undefined,
  root: LoadedPackage,
): string | undefined {
  if (setting === "off" || setting === "") return undefined;
  if (setting !== undefined && setting !== "auto") return resolve(setting);
  // A test's main package is made up, and lies where the tested ones do.
  const tested = dependenciesOf(root).filter(({ directory }) => directory === root.directory);
  const isCommand = (tested.length > 0 ? tested : [root]).some(
    ({ sources }) => sources[0]?.header.packageName === "main",
  );
  const path = join(root.directory, "default.pgo");
  return isCommand && statIfPresent(path) ? path : undefined;
}

export async function readSamples(path: string): Promise<ProgramSamples | undefined> {
  // `go` takes an empty file for a profile without samples.
  if (statIfPresent(path)?.size === 0) return undefined;
  const samples = ProgramSamples.of(await readProfile(displayPath(path)));
  if (samples) return samples;
  throw new BuildError(`${displayPath(path)} is not a CPU profile, which -pgo needs`);
}

export function samplesFor(all: ProgramSamples, pkg: LoadedPackage): Samples | undefined {
  const visible = withDependencies(dependenciesOf(pkg)).map(({ path }) => path);
  // Nothing builds quicker than a built-in package that is left as it was shipped.
  return all.concerning(pkg.path, visible, pkg.origin !== "embedded");
}
