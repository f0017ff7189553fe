/** Parses operands and the constant expressions in them, which have Go's precedence and 64 bits. */
import { decodeUtf8 } from "../support/bytes.js";
import { decodeString } from "../syntax/literals.js";
import { isName } from "./lex.js";
import { registerNamed } from "./registers.js";
import { LineError, type Memory, type Operand, type Register, type SymbolName } from "./syntax.js";

const INTEGER = /^(0[xX][\da-fA-F_]+|0[bB][01_]+|0[oO]?[0-7_]+|0|[1-9][\d_]*)$/;
const MAX_NESTING = 200;

function isFloat(token: string | undefined): token is string {
  return token !== undefined && /^(0[xX].*[pP]|\.\d|\d[\d_]*[.eE])/.test(token);
}

function floatValue(token: string): number {
  const digits = token.replaceAll("_", "");
  const [, whole, fraction = "", exponent] =
    /^0x([\da-f]*)(?:\.([\da-f]*))?p([+-]?\d+)$/i.exec(digits) ?? [];
  const value = exponent
    ? (Number(`0x${whole}${fraction}`) / 16 ** fraction.length) * 2 ** Number(exponent)
    : Number(digits);
  if (!Number.isFinite(value)) throw new LineError(`malformed or too large number ${token}`);
  return value;
}

function integerValue(token: string): bigint {
  const digits = token.replaceAll("_", "").replace(/^0(?=\d)/, "0o");
  const value = INTEGER.test(token) && !/^0\D$/.test(digits) ? BigInt(digits) : undefined;
  if (value === undefined || value >> 64n)
    throw new LineError(`malformed or too large number ${token}`);
  return value;
}

function stringValue(token: string): string {
  return decodeString(token, () => {
    throw new LineError(`malformed string ${decodeUtf8(token)}`);
  });
}

function characterValue(token: string): bigint {
  const inner = token.slice(1, -1);
  const bytes = inner === "\\'" || inner === '"' ? inner.slice(-1) : stringValue(`"${inner}"`);
  const characters = [...(bytes.length === 1 ? bytes : decodeUtf8(bytes))];
  if (characters.length !== 1) throw new LineError(`malformed character ${decodeUtf8(token)}`);
  return BigInt(characters[0].codePointAt(0) ?? 0);
}

/** The operands are unsigned, and those that would need a sign to give the right answer are refused. */
function apply(operator: string, left: bigint, right: bigint): bigint {
  const isDivision = operator === "/" || operator === "%";
  if (isDivision && right === 0n) throw new LineError("division by zero");
  if ((isDivision || operator === ">>") && left >> 63n)
    throw new LineError(`${operator} of a value with its highest bit set`);
  if ((operator === "<<" || operator === ">>") && right >> 63n)
    throw new LineError("negative shift count");
  switch (operator) {
    case "+":
      return left + right;
    case "-":
      return left - right;
    case "|":
      return left | right;
    case "^":
      return left ^ right;
    case "*":
      return left * right;
    case "/":
      return left / right;
    case "%":
      return left % right;
    case "&":
      return left & right;
    default:
      return right >= 64n ? 0n : operator === "<<" ? left << right : left >> right;
  }
}

const SUM_OPERATORS = new Set(["+", "-", "|", "^"]);
const PRODUCT_OPERATORS = new Set(["*", "/", "%", "&", "<<", ">>"]);

/** Reads one statement's tokens from left to right. */
export class OperandParser {
  private at = 0;
  private nesting = 0;

  constructor(private readonly tokens: readonly string[]) {}

  peek(ahead = 0): string | undefined {
    return this.tokens[this.at + ahead];
  }

  next(): string {
    return this.tokens[this.at++] ?? "";
  }

  accept(token: string): boolean {
    if (this.peek() !== token) return false;
    this.at++;
    return true;
  }

  expect(token: string): void {
    if (!this.accept(token)) throw this.unexpected(token);
  }

  expectEnd(): void {
    if (this.peek() !== undefined) throw this.unexpected("the end of the statement");
  }

  unexpected(wanted: string): LineError {
    const found = this.peek() ?? "the end of the statement";
    return new LineError(`expected ${wanted}, found ${decodeUtf8(found).slice(0, 60)}`);
  }

  /** expression = product { ("+" | "-" | "|" | "^") product } */
  expression(): bigint {
    return BigInt.asIntN(64, this.chain(SUM_OPERATORS));
  }

  /** product = factor { ("*" | "/" | "%" | "&" | "<<" | ">>") factor } */
  private chain(operators: ReadonlySet<string>): bigint {
    const isSum = operators === SUM_OPERATORS;
    let value = isSum ? this.chain(PRODUCT_OPERATORS) : this.factor();
    while (operators.has(this.peek() ?? "")) {
      const operator = this.next();
      const right = isSum ? this.chain(PRODUCT_OPERATORS) : this.factor();
      value = BigInt.asUintN(64, apply(operator, value, right));
    }
    return value;
  }

  /** factor = number | character | ("+" | "-" | "~") factor | "(" expression ")" */
  factor(): bigint {
    const token = this.peek() ?? "";
    if (/^\d/.test(token)) return integerValue(this.next());
    if (token.length > 1 && token.startsWith("'")) return characterValue(this.next());
    if (!["+", "-", "~", "("].includes(token)) throw this.unexpected("a constant");
    if (++this.nesting > MAX_NESTING) throw new LineError("the expression is nested too deeply");
    this.next();
    const value = token === "(" ? this.expression() : this.factor();
    if (token === "(") this.expect(")");
    this.nesting--;
    return BigInt.asUintN(64, token === "-" ? -value : token === "~" ? ~value : value);
  }

  /** A float may have signs and parentheses around it, but takes no part in arithmetic. */
  private float(): number | undefined {
    let length = 0;
    while (["+", "-", "("].includes(this.peek(length) ?? "")) length++;
    const digits = this.peek(length);
    if (!isFloat(digits)) return undefined;
    const before = this.tokens.slice(this.at, this.at + length);
    this.at += length + 1;
    for (const token of before) if (token === "(") this.expect(")");
    const isNegative = before.filter((token) => token === "-").length % 2 === 1;
    return isNegative ? -floatValue(digits) : floatValue(digits);
  }

  operand(): Operand {
    if (this.accept("$")) return this.immediate();
    if (this.accept("[")) return this.registerRange();
    const isIndirect = this.accept("*");
    const register = registerNamed(this.peek());
    if (register) {
      this.next();
      return register;
    }
    const following = this.peek(1);
    if (isName(this.peek()) && (following === undefined || following === ","))
      return { kind: "label", name: this.next() };
    return this.place(isIndirect);
  }

  private immediate(): Operand {
    if (/^["`]./.test(this.peek() ?? ""))
      return { kind: "string", value: stringValue(this.next()) };
    const value = this.float();
    if (value !== undefined) return { kind: "float", value };
    const of = this.place(false);
    if (of.kind !== "memory") throw new LineError("an instruction's address cannot be taken");
    return of.origin || of.base || of.index
      ? { kind: "address", of }
      : { kind: "integer", value: of.offset };
  }

  /** `[Z4-Z7]` is encoded as its first register. */
  private registerRange(): Register {
    const first = this.register();
    this.expect("-");
    const last = this.register();
    this.expect("]");
    if (last.bank !== first.bank || last.number !== first.number + 3)
      throw new LineError("a range of registers has four of one kind");
    return first;
  }

  private register(): Register {
    const register = registerNamed(this.peek());
    if (!register) throw this.unexpected("a register");
    this.next();
    return register;
  }

  private symbol(): SymbolName | undefined {
    // `""·name` is an old spelling of `·name`.
    if (this.peek() === '""' && isName(this.peek(1))) this.next();
    if (!isName(this.peek())) return undefined;
    const name = decodeUtf8(this.next()).replaceAll("·", ".").replaceAll("∕", "/");
    if (!this.accept("<")) return { name, isLocal: false, usesRegisters: false };
    const usesRegisters = this.accept("ABIInternal");
    const isLocal = !usesRegisters && !this.accept("ABI0");
    this.expect(">");
    return { name, isLocal, usesRegisters };
  }

  /** place = [symbol] [expression] ["(" base ")"] ["(" index ["*" scale] ")"] */
  private place(isIndirect: boolean): Operand {
    const symbol = this.symbol();
    const startsBase = this.peek() === "(" && isName(this.peek(1));
    if (symbol && !startsBase && this.peek() !== "+" && this.peek() !== "-")
      throw new LineError(`${symbol.name} is neither a macro nor a symbol with (SB), (FP) or (SP)`);
    const offset = startsBase ? 0n : this.expression();
    let origin: Memory["origin"];
    let base: Register | undefined;
    if (this.peek(2) !== "*" && this.accept("(")) {
      if (!symbol && this.accept("PC")) {
        this.expect(")");
        return { kind: "relative", distance: Number(offset) };
      }
      if (symbol && this.accept("SB")) origin = symbol;
      else if (symbol && this.accept("SP")) origin = "locals";
      else if (this.accept("FP")) origin = "arguments";
      else base = this.register();
      this.expect(")");
    }
    if (symbol && !origin) throw new LineError(`expected (SB), (FP) or (SP) after ${symbol.name}`);
    let [index, scale]: [Register | undefined, number] = [undefined, 1];
    if (this.accept("(")) {
      index = this.register();
      if (this.accept("*")) scale = Number(this.factor());
      if (![1, 2, 4, 8].includes(scale)) throw new LineError("a scale is 1, 2, 4 or 8");
      this.expect(")");
    }
    return { kind: "memory", origin, offset, base, index, scale, isIndirect };
  }
}
