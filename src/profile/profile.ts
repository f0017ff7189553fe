/** A pprof profile as plain data. */

/** One call in progress. Samples share their frames, so a frame can be the key of a map. */
export interface Frame {
  /** As tracebacks give it: `example.com/codec.(*Decoder).next`. Empty if there was no symbol. */
  readonly function: string;
  readonly file: string;
  readonly line: number;
  /** The line of the function's `func`, or 0 if the profile does not say. */
  readonly startLine: number;
  /** Whether it was inlined into the next frame of its stack. */
  readonly isInlined: boolean;
}

export interface Sample {
  /** One for each of the profile's sample types. */
  readonly values: readonly number[];
  /** The innermost frame comes first. */
  readonly stack: readonly Frame[];
}

/** Such as `cpu` in `nanoseconds`, or `alloc_space` in `bytes`. */
export interface SampleType {
  readonly type: string;
  readonly unit: string;
}

export interface Profile {
  readonly sampleTypes: readonly SampleType[];
  /** An index into `sampleTypes`: the one that `go tool pprof` shows unless told otherwise. */
  readonly defaultType: number;
  readonly samples: readonly Sample[];
}
