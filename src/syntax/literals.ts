/** Validates and decodes literals. Offsets given to `complain` count from the literal's start. */
import { type ByteString, decodeUtf8, encodeUtf8 } from "../support/bytes.js";
import type { Literal } from "./ast.js";
import type { Complain } from "./characters.js";

const RADIX_NAMES: Record<string, string> = { x: "hexadecimal", o: "octal", b: "binary" };

/** The commonest forms, in which nothing can be wrong. */
export function isPlainInteger(text: string): boolean {
  return /^(?:0|[1-9]\d*|0x[\da-fA-F]+)$/.test(text);
}

export function classifyNumber(text: string, complain: Complain): Literal["literalKind"] {
  const lower = text.toLowerCase();
  const prefix = /^0([xob])/.exec(lower)?.[1] ?? "";
  const isImaginary = lower.endsWith("i");
  const body = lower.slice(prefix ? 2 : 0, isImaginary ? -1 : undefined);
  const exponentAt = body.search(prefix === "x" ? /p/ : /[ep]/);
  const mantissa = exponentAt < 0 ? body : body.slice(0, exponentAt);
  const exponent = body.slice(mantissa.length);
  const hasPoint = mantissa.includes(".");
  const kind = isImaginary ? "imaginary" : hasPoint || exponent ? "float" : "int";
  const radix = RADIX_NAMES[prefix] ?? (lower[0] === "0" ? "octal" : "decimal");
  const badDigit = radix === "binary" ? /[2-9]/ : radix === "octal" ? /[89]/ : undefined;
  const badDigitAt = badDigit && kind === "int" ? lower.search(badDigit) : -1;
  const badSeparatorAt = lower.search(
    prefix === "x" ? /(?<![\da-fx])_|_(?![\da-f])/ : /(?<![\dob])_|_(?!\d)/,
  );

  const mantissaEnd = (prefix ? 2 : 0) + mantissa.length;
  const neededRadix = exponent[0] === "p" ? "hexadecimal" : "decimal";

  if (hasPoint && prefix && prefix !== "x")
    complain(lower.indexOf("."), `invalid radix point in ${radix} literal`);
  else if (!/[\da-f]/.test(mantissa)) complain(mantissaEnd, `${radix} literal has no digits`);
  else if (exponent && prefix !== (exponent[0] === "p" ? "x" : "")) {
    complain(mantissaEnd, `'${text[mantissaEnd]}' exponent requires ${neededRadix} mantissa`);
  } else if (exponent && !/\d/.test(exponent))
    complain(mantissaEnd + exponent.length, "exponent has no digits");
  else if (prefix === "x" && hasPoint && !exponent) {
    complain(mantissaEnd, "hexadecimal mantissa requires a 'p' exponent");
  } else if (badDigitAt >= 0) {
    complain(badDigitAt, `invalid digit '${text[badDigitAt]}' in ${radix} literal`);
  } else if (badSeparatorAt >= 0) complain(badSeparatorAt, "'_' must separate successive digits");
  return kind;
}

// prettier-ignore
const SIMPLE_ESCAPES: Record<string, number | undefined> = {
  a: 7, b: 8, f: 12, n: 10, r: 13, t: 9, v: 11, "\\": 92,
};
const HEX_ESCAPE_DIGITS: Record<string, number | undefined> = { x: 2, u: 4, U: 8 };

interface Escape {
  value: number;
  /** `\u` and `\U` give a code point; the others give one byte. */
  isCodePoint: boolean;
  end: number;
}

/** Reads the escape whose backslash is at `start` in the quoted `text`. */
function readEscape(text: ByteString, start: number, complain: Complain): Escape {
  const letter = text[start + 1] ?? "";
  const simple = letter === text[0] ? letter.charCodeAt(0) : SIMPLE_ESCAPES[letter];
  if (simple !== undefined) return { value: simple, isCodePoint: false, end: start + 2 };
  const isOctal = letter >= "0" && letter <= "7";
  const digitCount = isOctal ? 3 : HEX_ESCAPE_DIGITS[letter];
  if (digitCount === undefined) {
    complain(start + 1, "unknown escape");
    return { value: 0, isCodePoint: false, end: start + 1 };
  }
  const radix = isOctal ? 8 : 16;
  const first = start + (isOctal ? 1 : 2);
  let value = 0;
  let end = first;
  for (; end < first + digitCount; end++) {
    const digit = parseInt(text[end], radix);
    if (Number.isNaN(digit)) {
      const found = [...decodeUtf8(text.slice(end, end + 4))][0] ?? "\\n";
      const shown = found === "'" ? "\\'" : found;
      complain(end, `invalid character '${shown}' in ${isOctal ? "octal" : "hexadecimal"} escape`);
      return { value: 0, isCodePoint: false, end };
    }
    value = value * radix + digit;
  }
  if (isOctal && value > 255) complain(end, `octal escape value ${value} > 255`);
  if (value > 0x10ffff || (value >= 0xd800 && value < 0xe000)) {
    const code = `U+${value.toString(16).toUpperCase()}`;
    complain(end, `escape is invalid Unicode code point ${code}`);
    value = 0xfffd;
  }
  return { value, isCodePoint: digitCount > 3, end };
}

/** Where the quoted literal at `start` stops: at its closing quote, a newline or the end. */
export function findClosingQuote(text: ByteString, start: number): number {
  const quote = text.charCodeAt(start);
  let at = start + 1;
  for (; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code === quote || code === 10) break;
    if (code === 92 && text.charCodeAt(at + 1) !== 10) at++;
  }
  return Math.min(at, text.length);
}

export function decodeString(text: ByteString, complain: Complain): ByteString {
  if (text[0] === "`") return text.slice(1, -1).replaceAll("\r", "");
  if (!text.includes("\\")) return text.slice(1, -1);
  const bytes = Buffer.allocUnsafe(text.length);
  let length = 0;
  for (let at = 1; at < text.length - 1;) {
    if (text[at] !== "\\") {
      bytes[length++] = text.charCodeAt(at++);
      continue;
    }
    const { value, isCodePoint, end } = readEscape(text, at, complain);
    if (isCodePoint)
      length += bytes.write(encodeUtf8(String.fromCodePoint(value)), length, "latin1");
    else bytes[length++] = value;
    at = end;
  }
  return bytes.toString("latin1", 0, length);
}

export function decodeRune(text: ByteString, complain: Complain): number {
  if (text.length === 2) {
    complain(1, "empty rune literal or unescaped '");
    return 0;
  }
  const escape = text[1] === "\\" ? readEscape(text, 1, complain) : undefined;
  const characters = [...decodeUtf8(text.slice(escape?.end ?? 1, -1))];
  if (characters.length > (escape ? 0 : 1)) complain(0, "more than one character in rune literal");
  return escape?.value ?? characters[0].codePointAt(0) ?? 0;
}
