/** A file of Go's assembly, as the parser hands it on. */
import type { ByteString } from "../support/bytes.js";
import type { Position } from "../support/position.js";

/** Stops the translation of one line. Whoever catches it knows where that is. */
export class LineError extends Error {}

/** The flags of TEXT and GLOBL, by the names that textflag.h gives them. */
// prettier-ignore
export const Flag = {
  NOPROF: 1, DUPOK: 2, NOSPLIT: 4, RODATA: 8, NOPTR: 16, WRAPPER: 32, NEEDCTXT: 64, TLSBSS: 256,
  NOFRAME: 512, REFLECTMETHOD: 1024, TOPFRAME: 2048, ABIWRAPPER: 4096,
} as const;

export interface Register {
  readonly kind: "register";
  /** As Go spells it. */
  readonly name: string;
  /** The letter of its class in the instruction table. "h" is AH to BH, and "?" has none. */
  readonly bank: "r" | "h" | "x" | "y" | "z" | "k" | "p" | "f" | "s" | "t" | "?";
  readonly number: number;
}

export interface SymbolName {
  /** With dots and slashes for `·` and `∕`. A leading dot stands for the package's path. */
  readonly name: string;
  /** Written `name<>`: it belongs to its file. */
  readonly isLocal: boolean;
  /** Written `name<ABIInternal>`. */
  readonly usesRegisters: boolean;
}

export interface Memory {
  readonly kind: "memory";
  /** What the offset counts from: a symbol, the arguments, or the top of the local variables. */
  readonly origin: SymbolName | "arguments" | "locals" | undefined;
  readonly offset: bigint;
  readonly base: Register | undefined;
  readonly index: Register | undefined;
  readonly scale: number;
  /** Written after `*`: a jump goes to the address that is stored there. */
  readonly isIndirect: boolean;
}

export type Operand =
  | Register
  | Memory
  | { readonly kind: "integer"; readonly value: bigint }
  | { readonly kind: "float"; readonly value: number }
  | { readonly kind: "string"; readonly value: ByteString }
  /** `$` before a memory operand. */
  | { readonly kind: "address"; readonly of: Memory }
  | { readonly kind: "label"; readonly name: string }
  /** `n(PC)`: so many statements further on. */
  | { readonly kind: "relative"; readonly distance: number };

export interface Statement {
  readonly name: string;
  /** What follows the name after dots, such as "BCST" and "Z". */
  readonly suffixes: readonly string[];
  /** In Go's order. */
  readonly operands: readonly Operand[];
  readonly pos: Position;
}

export interface Text {
  readonly symbol: SymbolName;
  readonly flags: number;
  readonly frameSize: number;
  readonly argumentSize: number | undefined;
  readonly statements: Statement[];
  /** The index of the statement that each label stands before. */
  readonly labels: Map<string, number>;
  readonly pos: Position;
}

export interface Datum {
  readonly symbol: SymbolName;
  readonly offset: number;
  readonly size: number;
  readonly value: Operand;
  readonly pos: Position;
}

export interface Global {
  readonly symbol: SymbolName;
  readonly flags: number;
  readonly size: number;
  readonly pos: Position;
}

export interface AssemblyFile {
  readonly texts: Text[];
  readonly data: Datum[];
  readonly globals: Global[];
}

export function memoryIn(operand: Operand): Memory | undefined {
  return operand.kind === "memory" ? operand : operand.kind === "address" ? operand.of : undefined;
}

export function symbolIn(operand: Operand): SymbolName | undefined {
  const origin = memoryIn(operand)?.origin;
  return typeof origin === "object" ? origin : undefined;
}

/** The registers that an operand is, or that its address is made of. */
export function registersIn(operand: Operand): Register[] {
  if (operand.kind === "register") return [operand];
  const memory = memoryIn(operand);
  return [memory?.base, memory?.index].filter((register) => register !== undefined);
}

/** The directives that put bytes among the instructions, which may then do anything. */
export const RAW_SIZES: Readonly<Partial<Record<string, number>>> = {
  BYTE: 1,
  WORD: 2,
  LONG: 4,
  QUAD: 8,
};
