import type { Experiment } from "./experiments.js";
import type { Samples } from "./heat.js";
import type { Prototypes } from "./prototypes.js";

/** What the driver has found to hold for the whole program. Nothing is assumed by default. */
export interface Assumptions {
  /** No memory has two types, and none is written but through its type. */
  readonly trustsTypes?: boolean;
  /** No other package, and no reflection, can convert between this package's struct types. */
  readonly seesAllConversions?: boolean;
}

/** The flags that steer one package's compilation. All of them are part of its cache key. */
export interface CompileOptions extends Assumptions {
  /** False under `-N`. */
  readonly optimize: boolean;
  /** False under `-l`. */
  readonly inline: boolean;
  /** False under `-B`. */
  readonly boundsChecks: boolean;
  /** The level of `-m`. */
  readonly decisionLevel: number;
  /** `-d=` settings. `ssa/prove/debug=1` maps that key to "1", and so does a bare key. */
  readonly debug: Readonly<Record<string, string>>;
  /** From `GOAMD64`. */
  readonly amd64Level: 1 | 2 | 3;
  /** From `-experiment`. Empty for every package but the user's own. */
  readonly experiments: readonly Experiment[];
  /** From `-pgo`. */
  readonly samples?: Samples;
  /** Set by the driver for a main package that C, assembly or a `//go:linkname` may refer to. */
  readonly isNamedFromOutside?: boolean;
  /** Set by the driver for a main package that is linked with C files. */
  readonly foreignPrototypes?: Prototypes;
  /** Set by the driver for a main package that is only going to be linked. */
  readonly skipsUnreachable?: boolean;
}

export const defaultOptions: CompileOptions = {
  optimize: true,
  inline: true,
  boundsChecks: true,
  decisionLevel: 0,
  debug: {},
  amd64Level: 1,
  experiments: [],
};
