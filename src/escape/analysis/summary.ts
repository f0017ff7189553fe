/** What a call does to memory, as data that export files carry. */
import type { Input } from "./regions.js";

/** A region of the summary by its index, or UNKNOWN_REGION, and an offset in it. */
export type Pointer = readonly [region: number, offset: number];

export const UNKNOWN_REGION = -1;

export interface RegionSummary {
  /** Absent for memory that the call makes. */
  readonly input?: Input;
  readonly marks: number;
  /** As in a Region. */
  readonly onlyCallsArguments?: true;
  /** What the call may put at each offset. */
  readonly stores: readonly (readonly [offset: number, values: readonly Pointer[]])[];
}

/** Room that a caller may supply for an object in one of the summary's new regions. */
export interface Space {
  readonly region: number;
  readonly words: number;
}

export interface Summary {
  readonly regions: readonly RegionSummary[];
  /** For each pointer in the results. */
  readonly results: readonly (readonly Pointer[])[];
  /** The marks of writes to unknown memory. Synchronizing counts as writing its bytes. */
  readonly unknownWrites: number;
  /** It may call code that the analysis cannot see, which may call its caller again. */
  readonly callsOut: boolean;
  /** A variant of the function takes a pointer to each after its other parameters. */
  readonly spaces: readonly Space[];
}

/** The summary of a call that does nothing, from which those of recursive functions grow. */
export const emptySummary: Summary = {
  regions: [],
  results: [],
  unknownWrites: 0,
  callsOut: false,
  spaces: [],
};
