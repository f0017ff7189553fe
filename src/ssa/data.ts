/** Static data: variables, constants and type descriptors, as the back end receives them. */
import type { ByteString } from "../support/bytes.js";

/** Global symbols are unique, local ones private to the object, and the linker merges shared ones. */
export type Linkage = "global" | "local" | "shared";

/** Something that may be true of the whole program; src/data/facts.ts makes them. */
export type Fact = number;

/** Holds in every program. */
export const ALWAYS: Fact = 0;

export interface Implication {
  readonly when: Fact;
  readonly given?: Fact;
  readonly then: Fact;
}

export interface Address {
  readonly kind: "address";
  readonly symbol: string;
  readonly offset: number;
  /** Holds even if this word is not linked, since the optimizer may have copied it into code. */
  readonly implies?: Fact;
  /** Unless both facts hold, the word may be the address of `otherwise`, or else nil. */
  readonly need?: { readonly facts: readonly [Fact, Fact]; readonly otherwise?: string };
}

export type DataItem =
  | { readonly kind: "bytes"; readonly bytes: ByteString }
  | { readonly kind: "integer"; readonly size: number; readonly value: bigint | number }
  | Address
  | { readonly kind: "zeros"; readonly size: number };

/** See runtime/abi.h. The linker may drop any symbol that is unused, except in "inits". */
// prettier-ignore
export type Section =
  | "rodata" | "data" | "data.scan" | "bss" | "bss.scan" | "types" | "itabs" | "inits"
  | "optionalInits";

/** Where the pointers lie in a row of values that have other words too, as in runtime/abi.h. */
export interface Layout {
  /** A bit for each of a value's `words`, or if that is 0, the symbol of its descriptor. */
  readonly pointers: bigint | string;
  readonly words: number;
}

export interface DataSymbol {
  readonly name: string;
  readonly section: Section;
  readonly linkage: Linkage;
  readonly align: number;
  /** A package-level variable under the name that its own package gives it. */
  readonly isOwnVariable?: boolean;
  /** Of a variable in "data" or "bss" that has pointers all the same. */
  readonly layout?: Layout;
  /** Back to back, with no padding between them. */
  readonly items: readonly DataItem[];
  /** What follows from the structure of the type that it describes. */
  readonly implications?: readonly Implication[];
}

/** Followed by a number, it names data that only its own object knows. */
export const ANONYMOUS_PREFIX = "go:data.";

export function isAnonymous(symbol: string): boolean {
  return symbol.startsWith(ANONYMOUS_PREFIX);
}
