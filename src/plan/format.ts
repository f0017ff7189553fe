/**
 * What one package tells the plan of the link, as 32-bit words and then text:
 *
 *     ruleWords, tableWords
 *     rules:   FACT, n, m, n × FACT, m × (FACT, GIVEN, GIVEN)
 *     tables:  FACT, start, end
 *     text
 *
 * Where a rule's first fact holds, so do its n plain ones, and each of the m others whose two givens
 * hold. A table is linked where its fact holds, and lies between two offsets of the text, as JSON.
 */
import type { Fact, Section } from "../ssa/data.js";

export const HEADER_WORDS = 2;

/** A word as the assembler spells it. One with givens holds `otherwise` unless both are true. */
export type TableWord = string | [word: string, otherwise: string, given: Fact, alsoGiven: Fact];

export type Table = [symbol: string, section: Section, words: TableWord[]];

export interface Summary {
  readonly rules: Int32Array;
  readonly tables: Int32Array;
  readonly text: Buffer;
}

export function decodeSummary(encoded: Uint8Array): Summary {
  // A copy, since words must be aligned.
  const { buffer } = new Uint8Array(encoded);
  const [ruleWords, tableWords] = new Int32Array(buffer, 0, HEADER_WORDS);
  const rulesEnd = 4 * (HEADER_WORDS + ruleWords);
  return {
    rules: new Int32Array(buffer, 4 * HEADER_WORDS, ruleWords),
    tables: new Int32Array(buffer, rulesEnd, tableWords),
    text: Buffer.from(buffer, rulesEnd + 4 * tableWords),
  };
}
