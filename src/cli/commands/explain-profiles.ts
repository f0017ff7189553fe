/** The profiles that `gominic explain` ranks by: those that it is given, and those that it records. */
import { join } from "node:path";
import { execute, statusOf } from "../../driver/execute.js";
import { BuildError, UsageError } from "../../driver/failure.js";
import { isFileArgument } from "../../driver/load/loader.js";
import type { LoadedPackage } from "../../driver/load/package.js";
import { isFile } from "../../driver/paths.js";
import type { Series } from "../../explain/costs.js";
import { readProfile } from "../../profile/read.js";
import { buildFlagOptions } from "../build-flags.js";
import { directFlags } from "../compiler-flags.js";
import type { BuildOptions, Session } from "../session.js";
import { printError } from "../terminal.js";

export interface ProfileOptions {
  profile?: string[];
  sample_index?: string;
  bench?: string;
  benchtime?: string;
}

const MEMORY_TYPE = /^(alloc|inuse)_(space|objects)$/;

/** As in pprof, the profile says which of its sample types counts, unless `--sample_index` does. */
async function readSeries(path: string, wanted: string | undefined): Promise<Series> {
  const profile = await readProfile(path);
  const types = profile.sampleTypes.map(({ type }) => type);
  if (types.includes("cpu")) return { profile, index: types.indexOf("cpu") };
  const type = wanted ?? types[profile.defaultType];
  if (MEMORY_TYPE.test(type) && types.includes(type))
    return { profile, index: types.indexOf(type) };
  throw new BuildError(`${path} is not a CPU or heap profile: it counts ${types.join(" and ")}`);
}

export function checkProfileOptions({
  profile,
  sample_index,
  bench,
  benchtime,
}: ProfileOptions): void {
  if (benchtime !== undefined && bench === undefined)
    throw new UsageError("-benchtime needs -bench");
  if (bench === "") throw new UsageError("-bench needs a regular expression; . runs all");
  if (sample_index === undefined) return;
  if (!profile && bench === undefined)
    throw new UsageError("-sample_index needs -profile or -bench");
  if (!MEMORY_TYPE.test(sample_index))
    throw new UsageError(
      `invalid value "${sample_index}" for -sample_index: the types are alloc_space, alloc_objects, inuse_space and inuse_objects`,
    );
}

export async function readProfiles({ profile, sample_index }: ProfileOptions): Promise<Series[]> {
  const all: Series[] = [];
  for (const path of profile ?? []) all.push(await readSeries(path, sample_index));
  if (
    profile &&
    sample_index &&
    all.every(({ profile: { sampleTypes }, index }) => sampleTypes[index].type === "cpu")
  )
    throw new UsageError("-sample_index is for heap profiles, and none was given");
  return all;
}

function buildFlagsIn(options: BuildOptions): string[] {
  const given = buildFlagOptions().flatMap(({ flagName }) =>
    [options[flagName] ?? []].flat().map((value) => `-${flagName}=${value as string}`),
  );
  return [...given, ...directFlags(options)];
}

/** Runs each package's benchmarks under `gominic test`, whose output goes to standard error. */
export async function recordProfiles(
  session: Session,
  operands: string[],
  packages: LoadedPackage[],
  options: BuildOptions & ProfileOptions,
): Promise<Series[]> {
  const { bench, benchtime, sample_index } = options;
  if (bench === undefined) return [];
  const { cache, installation } = session.builder;
  const targets = operands.some(isFileArgument)
    ? [operands]
    : packages.map(({ importPath }) => [importPath]);
  const all: Series[] = [];
  for (const target of targets) {
    await cache.withScratch(async (scratch) => {
      const [cpu, heap] = [join(scratch, "cpu"), join(scratch, "heap")];
      const args = [
        ...["test", ...buildFlagsIn(options), "-run=^$", `-bench=${bench}`, "-benchmem"],
        ...(benchtime === undefined ? [] : [`-benchtime=${benchtime}`]),
        ...[`-cpuprofile=${cpu}`, `-memprofile=${heap}`, `-o=${join(scratch, "test")}`, ...target],
      ];
      let output = "";
      const onOutput = (text: string): void => {
        output += text;
        printError(text);
      };
      const ending = await execute(join(installation.root, "bin/gominic"), args, { onOutput });
      if (statusOf(ending) !== 0) throw new BuildError("the benchmarks failed");
      if (/^Benchmark/m.test(output) && isFile(cpu))
        all.push(await readSeries(cpu, undefined), await readSeries(heap, sample_index));
    });
  }
  if (all.length === 0) throw new BuildError(`no benchmark of these packages matches ${bench}`);
  return all;
}
