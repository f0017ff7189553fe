/** The flags of `gominic test` for coverage and profiles. */
import { resolve } from "node:path";
import { UsageError } from "../../driver/failure.js";
import type { LoadedPackage } from "../../driver/load/package.js";
import { refuseSourceName } from "../../driver/output.js";
import { coverageOf, CoverProfile } from "../../gotest/cover/coverage.js";
import { COVER_MODES, type Coverage, type CoverMode } from "../../gotest/cover/instrument.js";
import type { TestTarget } from "../../gotest/program.js";
import { matchesPattern } from "../build-flags.js";
import { isOn } from "../go-flags.js";
import { printError } from "../terminal.js";

const PROFILES = ["cpuprofile", "memprofile", "blockprofile", "mutexprofile"] as const;
const RATES = ["memprofilerate", "blockprofilerate", "mutexprofilefraction"] as const;

/** Name, value, description. */
export const PROFILE_FLAGS: [string, string | undefined, string][] = [
  ["cover", undefined, "print the share of the statements that the tests run"],
  ["covermode", "MODE", "set, count or atomic"],
  ["coverpkg", "PATTERNS", "cover these packages instead of the one under test"],
  ["coverprofile", "FILE", "write the counts for go tool cover"],
  ["cpuprofile", "FILE", "write a CPU profile, and keep the executable"],
  ["memprofile", "FILE", "the same for allocations"],
  ["blockprofile", "FILE", "the same for waits"],
  ["mutexprofile", "FILE", "the same for contended locks"],
  ["memprofilerate", "N", "sample an allocation about every N bytes"],
  ["blockprofilerate", "N", "sample a wait about every N nanoseconds"],
  ["mutexprofilefraction", "N", "sample one in N waits for a lock"],
  ["outputdir", "DIR", "where profiles go; the current directory by default"],
];

type CoverFlag = "cover" | "covermode" | "coverpkg" | "coverprofile";
export type ProfileOptions = Partial<
  Record<(typeof PROFILES)[number] | (typeof RATES)[number] | CoverFlag | "outputdir", string>
>;

/** The first flag that asks for a profile that `go tool pprof` reads. */
export function profileFlagIn(options: ProfileOptions): string | undefined {
  return PROFILES.find((name) => options[name]);
}

/** The executable runs in its package's directory, so it gets an absolute one for its output. */
export function profileArguments(options: ProfileOptions): string[] {
  for (const name of PROFILES) refuseSourceName(options[name] ?? "");
  const given = [...PROFILES, ...RATES].filter((name) => options[name]);
  const args = given.map((name) => `-test.${name}=${options[name]}`);
  if (args.length === 0 && !options.outputdir) return [];
  return [...args, `-test.outputdir=${resolve(options.outputdir ?? ".")}`];
}

function coverModeOf(options: ProfileOptions): CoverMode | undefined {
  const { cover, covermode, coverpkg, coverprofile } = options;
  if (!isOn(cover) && !covermode && !coverpkg && !coverprofile) return undefined;
  const mode = COVER_MODES.find((each) => each === (covermode || "set"));
  if (mode) return mode;
  const valid = 'valid modes are "set", "count", or "atomic"';
  throw new UsageError(`invalid value "${covermode}" for flag -covermode: ${valid}`);
}

export class CoverSettings {
  readonly profile?: CoverProfile;
  private readonly mode?: CoverMode;
  /** From `-coverpkg`. */
  private readonly shared?: Coverage;

  constructor(options: ProfileOptions, runsTests: boolean, imported: () => LoadedPackage[]) {
    const { coverpkg, coverprofile, outputdir } = options;
    const mode = (this.mode = coverModeOf(options));
    if (!mode) return;
    if (coverprofile && runsTests)
      this.profile = new CoverProfile(resolve(outputdir ?? ".", coverprofile), mode);
    if (!coverpkg) return;
    const [patterns, candidates] = [coverpkg.split(","), imported()];
    for (const pattern of patterns) {
      if (!candidates.some((pkg) => matchesPattern(pkg, pattern)))
        printError(`warning: no packages being tested depend on matches for pattern ${pattern}\n`);
    }
    const matched = candidates.filter((pkg) => patterns.some((each) => matchesPattern(pkg, each)));
    this.shared = coverageOf(matched, mode, ` in ${patterns.join(", ")}`);
  }

  coverageFor({ location, sources }: TestTarget): Coverage | undefined {
    return this.shared ?? (this.mode && coverageOf([{ ...location, sources }], this.mode, ""));
  }
}
