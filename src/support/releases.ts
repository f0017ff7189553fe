/**
 * All that the compiler knows about particular releases of Go. In lib/, what a release added lies
 * in files with its build tag. CONTRIBUTING.md gives the steps for a new one.
 */

/** A `GODEBUG` setting whose default changed: a module for a Go before 1.`changed` gets `old`. */
export interface DebugDefault {
  readonly name: string;
  readonly changed: number;
  readonly old: string;
}

export interface Release {
  /** The N of Go 1.N. */
  readonly minor: number;
  /** The `GOEXPERIMENT`s that are on by default for linux/amd64. Each is a build tag. */
  readonly experiments: readonly string[];
}

const EXPERIMENTS_1_26 = [
  "regabiwrappers",
  "regabiargs",
  "dwarf5",
  "greenteagc",
  "randomizedheapbase64",
];

/** The installations that standard packages can be compiled from, oldest first. */
export const RELEASES: readonly Release[] = [
  { minor: 26, experiments: EXPERIMENTS_1_26 },
  { minor: 27, experiments: [...EXPERIMENTS_1_26, "jsonv2", "sizespecializedmalloc"] },
];

/** What gominic is when no Go is installed. */
export const NEWEST_RELEASE = RELEASES[RELEASES.length - 1];

/** The newest release's settings that lib/ and the runtime read. An installation lists its own. */
export const BUILT_IN_DEBUG_DEFAULTS: readonly DebugDefault[] = [
  { name: "containermaxprocs", changed: 25, old: "0" },
  { name: "panicnil", changed: 21, old: "1" },
  { name: "randseednop", changed: 24, old: "0" },
  { name: "updatemaxprocs", changed: 25, old: "0" },
];

/** The first release that stamps a build in a linked work tree of Git, where .git is a file. */
export const STAMPS_WORK_TREES = 27;
