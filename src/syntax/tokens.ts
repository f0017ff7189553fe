/** The vocabulary that the parser sees. */
import { createToken, EOF, Lexer, type TokenType } from "chevrotain";

/** Keywords, operators and punctuation by their spelling. */
export const tokenBySpelling = new Map<string, TokenType>();
export const vocabulary: TokenType[] = [];

function define(name: string, label: string): TokenType {
  const type = createToken({ name, label, pattern: Lexer.NA });
  vocabulary.push(type);
  return type;
}

function spelled(name: string, ...spellings: string[]): TokenType {
  const type = define(name, spellings[0]);
  for (const spelling of spellings) tokenBySpelling.set(spelling, type);
  return type;
}

function keyword(spelling: string): TokenType {
  return spelled(`keyword_${spelling}`, spelling);
}

export const End = EOF;
export const Identifier = define("Identifier", "name");
export const Literal = define("Literal", "literal");

export const Break = keyword("break");
export const Case = keyword("case");
export const Chan = keyword("chan");
export const Const = keyword("const");
export const Continue = keyword("continue");
export const Default = keyword("default");
export const Defer = keyword("defer");
export const Else = keyword("else");
export const Fallthrough = keyword("fallthrough");
export const For = keyword("for");
export const Func = keyword("func");
export const Go = keyword("go");
export const Goto = keyword("goto");
export const If = keyword("if");
export const Import = keyword("import");
export const Interface = keyword("interface");
export const MapKeyword = keyword("map");
export const Package = keyword("package");
export const Range = keyword("range");
export const Return = keyword("return");
export const Select = keyword("select");
export const Struct = keyword("struct");
export const Switch = keyword("switch");
export const Type = keyword("type");
export const Var = keyword("var");

export const LeftParen = spelled("LeftParen", "(");
export const RightParen = spelled("RightParen", ")");
export const LeftBracket = spelled("LeftBracket", "[");
export const RightBracket = spelled("RightBracket", "]");
export const LeftBrace = spelled("LeftBrace", "{");
export const RightBrace = spelled("RightBrace", "}");
export const Comma = spelled("Comma", ",");
/** An inserted one has the image "newline" or "EOF". */
export const Semicolon = spelled("Semicolon", ";");
export const Colon = spelled("Colon", ":");
export const Dot = spelled("Dot", ".");
export const Ellipsis = spelled("Ellipsis", "...");
export const Assign = spelled("Assign", "=");
export const Define = spelled("Define", ":=");
export const Arrow = spelled("Arrow", "<-");
export const Star = spelled("Star", "*");
export const Bar = spelled("Bar", "|");
export const Tilde = spelled("Tilde", "~");
export const Not = spelled("Not", "!");
export const Step = spelled("Step", "++", "--");
export const PrefixOrInfix = spelled("PrefixOrInfix", "+", "-", "^", "&");
export const Infix = spelled("Infix", ..."/ % << >> &^ == != < <= > >= && ||".split(" "));
export const Update = spelled("Update", ..."+= -= *= /= %= &= |= ^= <<= >>= &^=".split(" "));

/** How messages name a token that was expected. */
export function describeType(type: TokenType): string {
  if (type === Comma) return "comma";
  if (type === Semicolon) return "semicolon or newline";
  return type.LABEL ?? type.name;
}

/** How messages name a token that was found. */
export function describeToken(type: TokenType, image: string): string {
  if (type === Identifier || type === Literal) return `${type.LABEL} ${image}`;
  if (type.name.startsWith("keyword_")) return `keyword ${image}`;
  if (type === End) return "EOF";
  if (type === Comma) return "comma";
  return image === ";" ? "semicolon" : image;
}
