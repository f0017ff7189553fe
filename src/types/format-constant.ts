/** Constants as gc's messages show them: short, and not always exact. */
import { decodeUtf8, type ByteString } from "../support/bytes.js";
import type { Constant } from "./constant.js";
import { magnitude, timesPowerOfTen, toNumber, type Rational } from "./rational.js";

const longestString = 72;

export function formatConstant(constant: Constant): string {
  switch (constant.kind) {
    case "string": {
      const characters = [...quote(constant.value.slice(0, 4 * longestString + 4))];
      return characters.length > longestString
        ? `${characters.slice(0, longestString - 3).join("")}...`
        : characters.join("");
    }
    case "float":
      return formatReal(constant);
    case "complex":
      return `(${formatReal(constant.real)} + ${formatReal(constant.imaginary)}i)`;
    default:
      return String(constant.value);
  }
}

/** Six significant digits, or more if those would hide that the value is not whole. */
function formatReal(value: Rational): string {
  if (value.numerator === 0n) return "0";
  const isInRange = Math.abs(magnitude(value)) < 1000;
  const scale = isInRange ? 0 : Math.trunc(magnitude(value) * Math.log10(2));
  const nearest = toNumber(timesPowerOfTen(value, -scale), 64);
  const short = formatDecimal(nearest.toExponential(5), scale);
  const isWhole = value.denominator === 1n && value.exponent >= 0;
  return isInRange && !isWhole && !short.includes(".")
    ? formatDecimal(nearest.toExponential(), 0, 21)
    : short;
}

/** Rewrites `d.ddde±x`, times 10^scale, as the %g verb would. */
function formatDecimal(scientific: string, scale: number, plainDigits = 6): string {
  const [mantissa, written] = scientific.split("e");
  const exponent = Number(written) + scale;
  if (exponent >= -4 && exponent < plainDigits) return String(Number(`${mantissa}e${exponent}`));
  return `${Number(mantissa)}e${exponent < 0 ? "-" : "+"}${String(Math.abs(exponent)).padStart(2, "0")}`;
}

// prettier-ignore
const escapes: Partial<Record<string, string>> = {
  "\x07": "\\a", "\b": "\\b", "\f": "\\f", "\n": "\\n", "\r": "\\r", "\t": "\\t", "\v": "\\v",
  '"': '\\"', "\\": "\\\\",
};

/** A double-quoted Go literal for the bytes. */
export function quote(bytes: ByteString): string {
  const sequence =
    /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}|[^ !#-[\]-~]/g;
  return `"${bytes.replace(sequence, escapeSequence)}"`;
}

function escapeSequence(sequence: ByteString): string {
  const hex = (code: number, digits: number): string => code.toString(16).padStart(digits, "0");
  const character = decodeUtf8(sequence);
  if (sequence.length === 1 || [...character].length > 1) {
    return (
      escapes[sequence] ?? [...sequence].map((byte) => `\\x${hex(byte.charCodeAt(0), 2)}`).join("")
    );
  }
  if (/[\p{L}\p{M}\p{N}\p{P}\p{S}]/u.test(character)) return character;
  const code = character.codePointAt(0) ?? 0;
  return code > 0xffff ? `\\U${hex(code, 8)}` : `\\u${hex(code, 4)}`;
}
