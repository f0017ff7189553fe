/** Splits assembly text, with one character for each byte, into lines of tokens. */

export interface TokenLine {
  /** A backslash that continues the line is the token "\n". */
  readonly tokens: string[];
  readonly line: number;
  /** It starts `#define NAME(`, with no space before the parenthesis. */
  readonly definesParameters: boolean;
}

// prettier-ignore
const TOKEN = new RegExp(String.raw`[ \t\r\f]*(?://[^\n]*)?(` + [
  String.raw`[A-Za-z_\x80-\xff][\w\x80-\xff]*`,
  String.raw`0[xX][\da-fA-F_.]*(?:[pP][+-]?\d+)?\w*`,
  String.raw`\.?\d[\d_.]*(?:[eE][+-]?\d+)?\w*`,
  String.raw`/\*[^]*?(?:\*/|$)`,
  String.raw`"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'`,
  "`[^`\\n]*`",
  "<<|>>|[^]|$",
].join("|") + ")", "y");

export function isName(token: string | undefined): token is string {
  const code = token?.charCodeAt(0) ?? 0;
  return code >= 0x80 || code === 0x5f || ((code | 0x20) >= 0x61 && (code | 0x20) <= 0x7a);
}

export function lex(text: string): TokenLine[] {
  const lines: TokenLine[] = [];
  let tokens: string[] = [];
  let [line, firstLine, definesParameters] = [1, 1, false];
  let at = text.startsWith("\xef\xbb\xbf") ? 3 : 0;
  for (let token = "\n"; token !== "";) {
    TOKEN.lastIndex = at;
    token = TOKEN.exec(text)?.[1] ?? "";
    at = TOKEN.lastIndex;
    if (token === "\n" && tokens.at(-1) === "\\") {
      tokens[tokens.length - 1] = "\n";
      line++;
    } else if (token === "\n" || token === "") {
      if (tokens.length > 0) lines.push({ tokens, line: firstLine, definesParameters });
      [tokens, definesParameters] = [[], false];
      line++;
    } else if (token.startsWith("/*")) {
      if (token.length < 4 || !token.endsWith("*/")) tokens.push("/*");
      if (tokens.length === 1) firstLine = line;
      line += token.split("\n").length - 1;
    } else {
      if (tokens.push(token) === 1) firstLine = line;
      if (tokens.length === 3 && tokens[0] === "#") definesParameters = text[at] === "(";
    }
  }
  return lines;
}
