/** Checks on how a file is encoded, and on the characters of identifiers. */
import { isUtf8 } from "node:buffer";
import type { ByteString } from "../support/bytes.js";

/** Reports an error at a byte offset. */
export type Complain = (offset: number, message: string) => void;

export const BYTE_ORDER_MARK: ByteString = "\xef\xbb\xbf";

/** Writes a character as Go's `%#U` does. */
export function describeCharacter(character: string): string {
  const code = (character.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, "0");
  return /[\p{L}\p{M}\p{N}\p{P}\p{S} ]/u.test(character) ? `U+${code} '${character}'` : `U+${code}`;
}

/** Reports the first fault of each line that is not UTF-8 text. */
export function checkEncoding(bytes: Buffer, text: ByteString, complain: Complain): void {
  if (isUtf8(bytes) && !text.includes("\0") && !text.includes(BYTE_ORDER_MARK, 1)) return;
  if (/^(\xff\xfe|\xfe\xff|([^\0]\0){4}|(\0[^\0]){4})/.test(text)) {
    complain(0, "invalid UTF-8 encoding: the file is in UTF-16; save it as UTF-8");
    return;
  }
  for (let at = text.startsWith(BYTE_ORDER_MARK) ? 3 : 0; at < bytes.length;) {
    const lead = bytes[at];
    const width = lead < 0xc0 ? 1 : lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
    let fault: string | undefined;
    if (lead === 0) fault = "invalid NUL character";
    else if (text.startsWith(BYTE_ORDER_MARK, at)) fault = "invalid BOM in the middle of the file";
    else if (lead >= 0x80 && !isUtf8(bytes.subarray(at, at + width))) {
      fault = `invalid UTF-8 encoding (byte 0x${lead.toString(16)}; is the file in Latin-1?)`;
    }
    if (fault) complain(at, fault);
    at = fault ? text.indexOf("\n", at) + 1 || bytes.length : at + width;
  }
}

function likelyCause(character: string): string {
  if (/[\u2018-\u201f\u00ab\u00bb]/.test(character)) return ` (a typographic quote; use " or ')`;
  if (/[\u00a0\u2007\u202f]/.test(character)) return " (a non-breaking space; use a plain one)";
  return /[\p{Z}\p{Cf}]/u.test(character) ? " (an invisible character)" : "";
}

export function checkIdentifier(name: string, start: number, complain: Complain): void {
  let offset = start;
  for (const character of name) {
    if (!/[\p{L}\p{Nd}_]/u.test(character)) {
      const described = describeCharacter(character);
      complain(offset, `invalid character ${described} in identifier${likelyCause(character)}`);
    } else if (offset === start && /\p{Nd}/u.test(character)) {
      complain(offset, `identifier cannot begin with digit ${describeCharacter(character)}`);
    }
    offset += Buffer.byteLength(character);
  }
}
