/**
 * The one table of machine instructions, with each one's operands, size and effect on the flags.
 * The back end's instructions are its keys, and Go's assembly is translated to them. rows.ts
 * explains the notation.
 */
import { generalRows } from "./general.js";
import type { Instruction, Row } from "./rows.js";
import { vectorRows } from "./vector.js";

/** An instruction's name, as GNU as spells it. */
export type Mnemonic = NonNullable<(typeof generalRows | typeof vectorRows)[number]["name"]>;

type StemOf<Name> = Name extends `${infer Stem}q`
  ? `${Stem}l` extends Mnemonic
    ? Stem
    : never
  : never;

/** The name of an integer instruction without the letter that gives its size. */
export type Stem = StemOf<Mnemonic>;

const instructions = new Map<string, Instruction>();
for (const { stems, endings, forms, traits } of [...generalRows, ...vectorRows] as Row[]) {
  const { flags = "keeps", outputs = 1, role } = traits;
  for (const ending in endings) {
    const instruction: Instruction = { forms, size: endings[ending], flags, outputs, role };
    for (const stem of stems.split(" ")) instructions.set(stem + ending, instruction);
  }
}

export function isMnemonic(name: string): name is Mnemonic {
  return instructions.has(name);
}

export function describe(mnemonic: Mnemonic): Instruction {
  return instructions.get(mnemonic) as Instruction;
}

/** For a name whose parts the type checker cannot follow. */
export function mnemonicNamed(name: string): Mnemonic {
  if (!isMnemonic(name)) throw new Error(`there is no instruction ${name}`);
  return name;
}

/** The letter that gives an integer instruction its operand size. */
export function suffixOf(size: number): "b" | "w" | "l" | "q" {
  return size === 8 ? "q" : size === 4 ? "l" : size === 2 ? "w" : "b";
}

export function sized(stem: Stem, size: number): Mnemonic {
  return mnemonicNamed(stem + suffixOf(size));
}
