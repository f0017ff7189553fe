/** What a C function's definition says about how its parameters and result travel. */
export interface Prototype {
  /** For each, the bytes of a struct, union or other value of several scalars; 0 for one scalar. */
  readonly params: readonly number[];
  readonly result: number;
}

/** By the function's name. */
export type Prototypes = Readonly<Partial<Record<string, Prototype>>>;
