/**
 * Reads the top of a Go file without the parser, so that a build with a warm cache parses only what
 * changed. It stops quietly at anything malformed, which the parser will then report.
 */
import { decodeUtf8 } from "../../support/bytes.js";
import { decodeString } from "../../syntax/literals.js";
import type { Header } from "./package.js";

const TOKEN = /[\s;]*(\/\/[^\n]*|\/\*[^]*?\*\/|[\w\x80-\xff]+|"(?:[^"\\\n]|\\.)*"|`[^`]*`|[^]|$)/y;
/** Nearly every header ends within this many bytes. */
const USUAL_LENGTH = 4096;

interface Comment {
  text: string;
  offset: number;
}

/** Rewrites an older `// +build a,b c` line in the syntax of `//go:build`. What is malformed is false. */
function fromPlusBuild(line: string): string {
  const term = (word: string): string => (/^!?[\w.\x80-\xff]+$/.test(word) ? word : "ignore");
  const clauses = line.trim().split(/\s+/);
  return `(${clauses.map((clause) => clause.split(",").map(term).join(" && ")).join(" || ")})`;
}

/** Reads the comments before the package clause, which are in `top`. */
function readDirectives(header: Header, top: string, comments: Comment[]): void {
  const lineBefore = ({ offset }: Comment): string =>
    top.slice(top.lastIndexOf("\n", offset) + 1, offset);
  const after = (prefix: RegExp): Comment[] =>
    comments
      .filter(({ text }) => prefix.test(text))
      .map(({ text, offset }) => ({ text: text.replace(prefix, "").trim(), offset }));

  const debugLines = after(/^\/\/go:debug(\s|$)/);
  if (debugLines.length > 0) {
    const lineAt = (offset: number): number => top.slice(0, offset).split("\n").length;
    header.debugLines = debugLines.map(({ text, offset }) => ({ text, line: lineAt(offset) }));
  }
  const constraints = after(/^\/\/go:build(\s|$)/).filter((comment) =>
    /^(\xef\xbb\xbf)?\s*$/.test(lineBefore(comment)),
  );
  if (constraints.length > 1) header.hasSecondConstraint = true;
  if (constraints.length > 0) return void (header.constraint = decodeUtf8(constraints[0].text));
  // An older line counts only above a blank one, with no block comment before that.
  const plain = top.slice(0, comments.find(({ text }) => text.startsWith("/*"))?.offset);
  const older = after(/^\/\/\s*\+build(\s|$)/).filter(({ offset }) =>
    /\n\s*\n/.test(plain.slice(offset)),
  );
  if (older.length > 0)
    header.constraint = decodeUtf8(older.map(({ text }) => fromPlusBuild(text)).join(" && "));
}

/** Also tells whether the header ended well before `text` did. */
function scanHeader(text: string): { header: Header; isComplete: boolean } {
  const header: Header = { packageName: "", imports: [] };
  const leadingComments: Comment[] = [];
  let token = "";
  TOKEN.lastIndex = text.startsWith("\xef\xbb\xbf") ? 3 : 0;
  const advance = (comments?: Comment[]): string => {
    while (/^\/[/*]/.test((token = TOKEN.exec(text)?.[1] ?? "")))
      comments?.push({ text: token, offset: TOKEN.lastIndex - token.length });
    return token;
  };
  const readImport = (): boolean => {
    const localName = /^[\w.\x80-\xff]/.test(token) ? token : undefined;
    if (localName) advance();
    if (!/^["`]./.test(token)) return false;
    const path = decodeUtf8(decodeString(token, () => undefined));
    header.imports.push({ path, localName, offset: TOKEN.lastIndex - token.length });
    advance();
    return true;
  };

  advance(leadingComments);
  const top = text.slice(0, TOKEN.lastIndex - token.length);
  if (/build|go:debug/.test(top)) readDirectives(header, top, leadingComments);
  if (token === "package") {
    header.packageName = decodeUtf8(advance());
    for (advance(); (token as string) === "import";) {
      const isGroup = advance() === "(";
      if (isGroup) advance();
      while (readImport() && isGroup);
      if (isGroup && (token as string) === ")") advance();
    }
  }
  return { header, isComplete: /^(func|type|var|const)$/.test(token) };
}

export function readHeader(bytes: Buffer): Header {
  const { header, isComplete } = scanHeader(bytes.toString("latin1", 0, USUAL_LENGTH));
  return isComplete || bytes.length <= USUAL_LENGTH
    ? header
    : scanHeader(bytes.toString("latin1")).header;
}
