/**
 * Reads the top of a Go file without the parser, so that a build with a warm cache parses only what
 * changed. It stops quietly at anything malformed, which the parser will then report.
 */
import { decodeUtf8 } from "../../support/bytes.js";
import { decodeString } from "../../syntax/literals.js";
import type { Header } from "./package.js";

const TOKEN = /[\s;]*(\/\/.*|\/\*[^]*?\*\/|[\w\x80-\xff]+|"(?:[^"\\\n]|\\.)*"|`[^`]*`|[^]|$)/y;
/** Nearly every header ends within this many bytes. */
const USUAL_LENGTH = 4096;

/** Rewrites the older `// +build a,b c` lines in the syntax of `//go:build`. */
function fromPlusBuild(lines: string[]): string | undefined {
  const clauses = lines.map((line) =>
    line.trim().split(/\s+/).join(" || ").replaceAll(",", " && "),
  );
  return clauses.length > 0 ? `(${clauses.join(") && (")})` : undefined;
}

/** Also tells whether the header ended well before `text` did. */
function scanHeader(text: string): { header: Header; isComplete: boolean } {
  const header: Header = { packageName: "", imports: [] };
  const leadingComments: string[] = [];
  let token = "";
  TOKEN.lastIndex = text.startsWith("\xef\xbb\xbf") ? 3 : 0;
  const advance = (comments?: string[]): string => {
    while (/^\/[/*]/.test((token = TOKEN.exec(text)?.[1] ?? ""))) comments?.push(token);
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

  if (advance(leadingComments) === "package") {
    header.packageName = decodeUtf8(advance());
    for (advance(); token === "import";) {
      const isGroup = advance() === "(";
      if (isGroup) advance();
      while (readImport() && isGroup);
      if (isGroup && (token as string) === ")") advance();
    }
  }
  const linesAfter = (prefix: RegExp): string[] =>
    leadingComments.filter((line) => prefix.test(line)).map((line) => line.replace(prefix, ""));
  header.constraint =
    linesAfter(/^\/\/go:build\s/).at(0) ?? fromPlusBuild(linesAfter(/^\/\/\s*\+build\s/));
  return { header, isComplete: /^(func|type|var|const)$/.test(token) };
}

export function readHeader(bytes: Buffer): Header {
  const { header, isComplete } = scanHeader(bytes.toString("latin1", 0, USUAL_LENGTH));
  return isComplete || bytes.length <= USUAL_LENGTH
    ? header
    : scanHeader(bytes.toString("latin1")).header;
}
