/**
 * Source bytes to tokens. Chevrotain cuts the text into a few classes of lexeme, which keeps its
 * start-up analysis short. One more pass names keywords and operators, decodes literals, inserts
 * semicolons and collects directives.
 */
import { createToken, type IToken, Lexer, type TokenType } from "chevrotain";
import { type ByteString, decodeUtf8 } from "../support/bytes.js";
import type { Directive, Literal } from "./ast.js";
import {
  BYTE_ORDER_MARK,
  checkIdentifier,
  type Complain,
  describeCharacter,
} from "./characters.js";
import type { LineMap } from "./lines.js";
import {
  classifyNumber,
  decodeRune,
  decodeString,
  findClosingQuote,
  isPlainInteger,
} from "./literals.js";
import * as t from "./tokens.js";

/** The payload of a literal's token. A plain integer has none, which keeps large tables small. */
export type LiteralValue = Pick<Literal, "literalKind" | "decoded" | "malformed">;

export interface Scanned {
  /** The last one is the end of the file. */
  tokens: IToken[];
  directives: Directive[];
}

function lexeme(name: string, pattern: RegExp): TokenType {
  return createToken({ name, pattern, line_breaks: false });
}

/** A lexeme of any length, found without a regular expression's backtracking stack. */
function delimited(
  name: string,
  starts: string[],
  findEnd: (text: string, start: number) => number | undefined,
): TokenType {
  const pattern = (text: string, start: number): [string] | null => {
    const end = findEnd(text, start);
    return end === undefined ? null : [text.slice(start, end)];
  };
  return createToken({ name, pattern, start_chars_hint: starts, line_breaks: false });
}

function endOf(text: string, closer: string, from: number): number {
  const at = text.indexOf(closer, from);
  return at < 0 ? text.length : at + closer.length;
}

const Blank = createToken({ name: "Blank", pattern: /[ \t\r]+/, group: Lexer.SKIPPED });
const Newline = lexeme("Newline", /\n[ \t\r\n]*/);
const Word = lexeme("Word", /[A-Za-z_\x80-\xff][\w\x80-\xff]*/);
const LineComment = lexeme("LineComment", /\/\/[^\n]*/);
const BlockComment = delimited("BlockComment", ["/"], (text, start) =>
  text[start + 1] === "*" ? endOf(text, "*/", start + 2) : undefined,
);
const Numeral = lexeme(
  "Numeral",
  /(?:0[xX][\da-fA-F_]*(?:\.[\da-fA-F_]*)?|(?:0[bBoO]|\d)[\d_]*(?:\.[\d_]*)?|\.\d[\d_]*)(?:[eEpP][+-]?[\d_]*)?i?/,
);
const Quoted = delimited("Quoted", ['"', "'"], (text, start) => {
  const stop = findClosingQuote(text, start);
  return text[stop] === text[start] ? stop + 1 : stop;
});
const Raw = delimited("Raw", ["`"], (text, start) => endOf(text, "`", start + 1));
const Punctuation = lexeme(
  "Punctuation",
  /[(){}[\],;~]|\.\.\.|\.|<-|\+\+|--|&&|\|\||(?:<<|>>|&\^|[-+*/%&|^<>=!:])=?/,
);
const Stray = lexeme("Stray", /[\0-\x7f]/);

const lexer = new Lexer(
  [Blank, Newline, Word, LineComment, BlockComment, Numeral, Quoted, Raw, Punctuation, Stray],
  { positionTracking: "onlyOffset", skipValidations: true, ensureOptimizations: true },
);

// prettier-ignore
const ENDS_STATEMENT = new Set([
  t.Identifier, t.Literal, t.Break, t.Continue, t.Fallthrough, t.Return, t.Step,
  t.RightParen, t.RightBracket, t.RightBrace,
]);
const NON_ASCII = /[\x80-\xff]/;

function makeToken(tokenType: TokenType, image: string, startOffset: number): IToken {
  return { image, startOffset, tokenTypeIdx: tokenType.tokenTypeIdx ?? 0, tokenType };
}

class Scanner implements Scanned {
  /** Each lexeme gives at most one token, so the tokens replace the lexemes in the same array. */
  tokens: IToken[] = [];
  readonly directives: Directive[] = [];
  private count = 0;
  private lastType = t.Semicolon;

  constructor(
    private readonly text: ByteString,
    private readonly lines: LineMap,
    private readonly complain: Complain,
  ) {}

  run(): void {
    const { text } = this;
    // Blanks in place of the mark keep the offsets right.
    const input = text.startsWith(BYTE_ORDER_MARK) ? `   ${text.slice(3)}` : text;
    this.tokens = lexer.tokenize(input).tokens;
    for (const token of this.tokens) {
      const { tokenType, image, startOffset } = token;
      if (tokenType === Punctuation) this.emit(token, t.tokenBySpelling.get(image) ?? t.Infix);
      else if (tokenType === Word) this.word(token);
      else if (tokenType === Newline) this.endLine("newline", startOffset);
      else if (tokenType === LineComment) this.lineComment(image, startOffset);
      else if (tokenType === BlockComment) this.blockComment(image, startOffset);
      else if (tokenType === Numeral && isPlainInteger(image)) this.emit(token, t.Literal);
      else if (tokenType !== Stray) this.literal(token);
      else this.complain(startOffset, `invalid character ${describeCharacter(image)}`);
    }
    this.endLine("EOF", text.length);
    this.tokens.length = this.count;
    this.tokens.push(makeToken(t.End, "", text.length));
  }

  private emit(token: IToken, type: TokenType): void {
    token.tokenType = type;
    token.tokenTypeIdx = type.tokenTypeIdx ?? 0;
    this.tokens[this.count++] = token;
    this.lastType = type;
  }

  private endLine(image: string, offset: number): void {
    if (!ENDS_STATEMENT.has(this.lastType)) return;
    this.emit(makeToken(t.Semicolon, image, offset), t.Semicolon);
  }

  private word(token: IToken): void {
    if (NON_ASCII.test(token.image)) {
      token.image = decodeUtf8(token.image);
      checkIdentifier(token.image, token.startOffset, this.complain);
    }
    this.emit(token, t.tokenBySpelling.get(token.image) ?? t.Identifier);
  }

  private literal(token: IToken): void {
    const { image, startOffset } = token;
    const value: LiteralValue = { literalKind: image[0] === "'" ? "rune" : "string" };
    const complain: Complain = (offset, message) => {
      if (!value.malformed) this.complain(startOffset + offset, message);
      value.malformed = true;
    };
    if (token.tokenType === Numeral) {
      value.literalKind = classifyNumber(image, complain);
    } else if (this.isTerminated(token)) {
      value.decoded = (image[0] === "'" ? decodeRune : decodeString)(image, complain);
    } else {
      const what = image[0] === "'" ? "rune literal" : "string";
      const stopsAtNewline = startOffset + image.length < this.text.length;
      if (stopsAtNewline) complain(image.length, `newline in ${what}`);
      else complain(0, `${what} not terminated`);
    }
    if (NON_ASCII.test(image)) token.image = decodeUtf8(image);
    token.payload = value;
    this.emit(token, t.Literal);
  }

  private isTerminated({ image, tokenType }: IToken): boolean {
    if (image.length < 2 || !image.endsWith(image[0])) return false;
    return tokenType === Raw || image.at(-2) !== "\\" || findClosingQuote(image, 0) < image.length;
  }

  private lineComment(image: ByteString, offset: number): void {
    if (image.startsWith("//go:")) {
      const [, name, rest] = /^(\S*)(.*)$/s.exec(decodeUtf8(image.slice(5))) ?? ["", "", ""];
      const before = this.text.slice(this.text.lastIndexOf("\n", offset) + 1, offset);
      if (before.replace(BYTE_ORDER_MARK, "").trim() !== "") {
        this.complain(offset + 2, "misplaced compiler directive");
        return;
      }
      this.directives.push({
        pos: this.lines.positionAt(offset + 2),
        name,
        arguments: rest.trim(),
      });
    } else if (image.startsWith("//line ") && (offset === 0 || this.text[offset - 1] === "\n")) {
      this.relocate(image.slice(7).replace(/\r$/, ""), offset + 7, offset + image.length + 1);
    }
  }

  private blockComment(image: ByteString, offset: number): void {
    if (image.length < 4 || !image.endsWith("*/")) this.complain(offset, "comment not terminated");
    else if (image.startsWith("/*line ")) {
      this.relocate(image.slice(7, -2), offset + 7, offset + image.length);
    }
    if (image.includes("\n")) this.endLine("newline", offset);
  }

  private relocate(target: ByteString, targetOffset: number, from: number): void {
    const error = this.lines.relocate(from, decodeUtf8(target));
    if (error) this.complain(targetOffset + target.lastIndexOf(":") + 1, error);
  }
}

/** `text` must be valid UTF-8. */
export function scan(text: ByteString, lines: LineMap, complain: Complain): Scanned {
  const scanner = new Scanner(text, lines, complain);
  scanner.run();
  return scanner;
}
