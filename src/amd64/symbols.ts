/** Spelling names and bytes for the assembler, so that no text of the user's means anything to it. */
import { ANONYMOUS_PREFIX, isAnonymous } from "../ssa/data.js";
import { encodeUtf8, type ByteString } from "../support/bytes.js";

const BARE_NAME = /^[A-Za-z_][\w.]*$/;
// Inside quotes the assembler still acts on \ and ", and it or the linker on @. A leading dot
// could name a local label or a section.
const UNSAFE_IN_NAME = /^\.|["%@\\]|[^ -~\u00a0-\uffff]/g;
const UNSAFE_IN_STRING = /["\\]|[^ -~]/g;

/** Different names stay different: `%` starts an escape, and is itself escaped. */
export function symbolText(name: string): string {
  if (BARE_NAME.test(name)) return name;
  // A local label, which takes no room in the symbol table.
  if (isAnonymous(name)) return `.Ldata${name.slice(ANONYMOUS_PREFIX.length)}`;
  const escape = (unsafe: string): string =>
    `%${unsafe.charCodeAt(0).toString(16).padStart(2, "0")}`;
  return `"${name.replace(UNSAFE_IN_NAME, escape)}"`;
}

/** The names of the symbols in a line of assembly, and perhaps other words with a dot. */
export function symbolsIn(line: string): string[] {
  const unescape = (_: string, code: string): string => String.fromCharCode(parseInt(code, 16));
  return (line.match(/"[^"]*"|[A-Za-z_]\w*\.[\w.]+/g) ?? []).map((text) =>
    text.startsWith('"') ? text.slice(1, -1).replace(/%(..)/g, unescape) : text,
  );
}

const octalEscapes = Array.from(
  { length: 256 },
  (_, byte) => `\\${byte.toString(8).padStart(3, "0")}`,
);

export function quoteBytes(bytes: ByteString): string {
  return `"${bytes.replace(UNSAFE_IN_STRING, (unsafe) => octalEscapes[unsafe.charCodeAt(0)])}"`;
}

export function quoteText(text: string): string {
  return quoteBytes(encodeUtf8(text));
}

export function withOffset(symbol: string, offset: number): string {
  return offset === 0 ? symbol : offset > 0 ? `${symbol}+${offset}` : `${symbol}${offset}`;
}
