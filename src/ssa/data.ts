/** Static data: variables, constants and type descriptors, as the back end receives them. */
import type { ByteString } from "../support/bytes.js";
import type { Linkage } from "./ssa.js";

export type DataItem =
  | { readonly kind: "bytes"; readonly bytes: ByteString }
  | { readonly kind: "integer"; readonly size: number; readonly value: bigint | number }
  | { readonly kind: "address"; readonly symbol: string; readonly offset: number }
  | { readonly kind: "zeros"; readonly size: number };

/** See runtime/abi.h. The linker may drop any symbol that is unused, except in "inits". */
// prettier-ignore
export type Section =
  | "rodata" | "data" | "data.scan" | "bss" | "bss.scan" | "data.typed" | "types" | "itabs" | "inits"
  | "optionalInits";

export interface DataSymbol {
  readonly name: string;
  readonly section: Section;
  readonly linkage: Linkage;
  readonly align: number;
  /** A package-level variable under the name that its own package gives it. */
  readonly isOwnVariable?: boolean;
  /** In "data.typed": the descriptor, whose address lies just before the symbol. */
  readonly descriptor?: string;
  /** Back to back, with no padding between them. */
  readonly items: readonly DataItem[];
}
