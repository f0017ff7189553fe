import { decodeUtf8, type ByteString } from "./bytes.js";

const EXCERPT_WIDTH = 100;

/** Source text that is safe to print: no control characters but tabs. */
export function readable(bytes: ByteString): string {
  return decodeUtf8(bytes)
    .replace(/\r$|\ufeff/g, "")
    .replace(/[^\t\P{Cc}]/gu, "?");
}

/** The part of a source line around `column`, and the blanks that put a caret under that. */
export function excerptOf(line: ByteString, column: number): { text: string; padding: string } {
  const before = readable(line.slice(0, column - 1)).slice(-EXCERPT_WIDTH);
  const after = readable(line.slice(column - 1, column + EXCERPT_WIDTH));
  return { text: before + after, padding: before.replace(/[^\t]/gu, " ") };
}
