/**
 * The notation of the instruction table. A row describes the instructions whose names are one of
 * its stems followed by one of its endings, as GNU as spells them.
 *
 * Its forms are separated by spaces, and each lists the operands in AT&T order, with the destination
 * last. An operand is the letters of what it may be:
 *
 *   i immediate byte     n immediate of the instruction's size, but of at most four bytes
 *   m memory             l label              g memory with a vector of indices
 *   r general register   c the register cl    s segment register     t control or debug register
 *   x y z xmm, ymm, zmm  v any of those       k mask register        p MMX register   f x87 register
 *
 * A digit at the end is the width in bytes of `r`, where that is not the instruction's size.
 * AVX-512's masks, broadcasts and rounding modes are no operands.
 */

export type FlagEffect =
  | "keeps"
  | "reads"
  /** Leaves no flag that later code may rely on as it was. */
  | "writes"
  /** Writes them, and the zero and sign flags describe its result. */
  | "describesResult"
  /** Writes them as a function of its two operands, and does nothing else. */
  | "compares"
  /** Writes only some, or none for some operands, as a shift by zero does. */
  | "mayWrite"
  /** Reads and writes them. */
  | "updates";

export interface Traits {
  readonly flags: FlagEffect;
  /** How many operands it writes, counted from the last. */
  readonly outputs: number;
  /**
   * - move: all it does is put a copy or an extension of something in its last operand.
   * - address: the same, with the address of its memory operand, which it does not access.
   * - threadState: it leaves state in the processor that compiled code expects to find unchanged.
   */
  readonly role: "move" | "address" | "threadState" | undefined;
}

export interface Instruction extends Traits {
  readonly forms: string;
  /** In bytes: of an integer instruction's operands, or of the lanes that a broadcast fills. */
  readonly size: number;
}

/** The size that each ending stands for. */
type Endings = Readonly<Record<string, number>>;

export interface Row<Name extends string = string> {
  readonly stems: string;
  readonly endings: Endings;
  readonly forms: string;
  readonly traits: Partial<Traits>;
  /** Never set. It carries the names to the type checker. */
  readonly name?: Name;
}

type Words<Text extends string, Found = never> = Text extends `${infer Word} ${infer Rest}`
  ? Words<Rest, Found | Word>
  : Found | Text;

type Names<
  Stems extends string,
  Given extends Endings,
> = `${Words<Stems>}${keyof Given & (string | number)}`;

/** Unless `traits` say otherwise, it keeps the flags and writes its last operand. */
export function row<Stems extends string, Given extends Endings>(
  stems: Stems,
  endings: Given,
  forms: string,
  traits: Partial<Traits> = {},
): Row<Names<Stems, Given>> {
  return { stems, endings, forms, traits };
}

/** The rows of SSE instructions and of their AVX forms, whose names start with "v". */
export function withAvx<Stems extends string, Given extends Endings>(
  stems: Stems,
  endings: Given,
  [forms, avxForms]: readonly [string, string],
  traits: Partial<Traits> = {},
): Row<`${"" | "v"}${Names<Stems, Given>}`>[] {
  return [
    { stems, endings, forms, traits },
    { stems: `v${stems.replaceAll(" ", " v")}`, endings, forms: avxForms, traits },
  ];
}

/** For stems that are whole names. */
export function whole(size = 0): { "": number } {
  return { "": size };
}

export const BWLQ = { b: 1, w: 2, l: 4, q: 8 };
export const WLQ = { w: 2, l: 4, q: 8 };
export const LQ = { l: 4, q: 8 };
