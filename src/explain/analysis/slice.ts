/**
 * Cuts a package's source down to what some of its functions name, directly or through others,
 * without parsing it. What is cut becomes a comment, so lines and offsets stay as they were.
 *
 * The other methods of a type that stays keep their signatures, since the method set can matter
 * where no method is named. This is only a first guess: the analysis asks for the whole source if
 * the rest does not compile, or if it comes upon a body that was cut.
 */
import { decodeUtf8, encodeUtf8 } from "../../support/bytes.js";
import { addTo } from "../groups.js";

export interface FileText {
  readonly bytes: Buffer;
  /** With the offsets of their quoted paths, and the names by which the file knows them. */
  readonly imports: readonly { offset: number; name: string }[];
}

/** A top-level declaration or group, with the comments that follow it. */
interface Chunk {
  readonly file: number;
  readonly keyword: string;
  readonly start: number;
  end: number;
  /** The offsets of a function's braces. */
  body?: [number, number];
}

const NAME = String.raw`[A-Za-z_\x80-\xff][\w\x80-\xff]*`;
const OPAQUE = String.raw`\/\/[^\n]*|\/\*[^]*?\*\/|"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'|\x60[^\x60]*\x60`;
const KEYWORD = String.raw`(?<=(?:^|;|\*\/)[ \t]*)(func(?=\s*(?:\([^()]*\)\s*)?(?!func\b)${NAME}\s*[([])|var|const|type|import)\b`;
const OUTER_TOKEN = new RegExp(`${OPAQUE}|(?:struct|interface)\\s*\\{|[({]|${KEYWORD}`, "gm");
const PARENTHESIS = new RegExp(`${OPAQUE}|[()]`, "g");
const BRACE = new RegExp(`${OPAQUE}|[{}]`, "g");
const MENTION = new RegExp(`${OPAQUE}|((?:\\.\\s*)?${NAME})|\\.\\.\\.|\\d[\\w.]*`, "g");
const SIGNATURE = new RegExp(
  String.raw`^func\s*(?:\(\s*(?:${NAME}[\s*]+|\*\s*)?(${NAME})\s*(\[[^\]]*\])?[\s,]*\)\s*)?(${NAME})\s*(\[)?`,
);
const DECLARED = new RegExp(String.raw`(?:^|[;(,]|\*\/)\s*(${NAME})`, "gm");
const STUB = "for{}";
/** A shorter body may have no room for a stub. */
const SHORTEST_CUT = 14;

/** The offset of the bracket that closes the one before `from`. */
function closing(text: string, from: number, brackets: RegExp): number {
  brackets.lastIndex = from;
  let depth = 1;
  for (let match = brackets.exec(text); match; match = brackets.exec(text)) {
    const [token] = match;
    if (token.length === 1) depth += token === "{" || token === "(" ? 1 : -1;
    if (depth === 0) return match.index;
  }
  return text.length;
}

function chunksOf(text: string, file: number): Chunk[] {
  const chunks: Chunk[] = [];
  OUTER_TOKEN.lastIndex = 0;
  for (let match = OUTER_TOKEN.exec(text); match; match = OUTER_TOKEN.exec(text)) {
    const { 0: token, 1: keyword, index: start } = match;
    const last = chunks.at(-1);
    if (keyword) {
      if (last) last.end = start;
      chunks.push({ file, keyword, start, end: text.length });
    } else if (/^[({si]/.test(token)) {
      const end = closing(text, OUTER_TOKEN.lastIndex, token === "(" ? PARENTHESIS : BRACE);
      if (token === "{" && last?.keyword === "func") last.body ??= [start, end];
      OUTER_TOKEN.lastIndex = end + 1;
    }
  }
  return chunks;
}

/** Overwrites a range with a comment of as many lines, after `code`, unless it is too short. */
function commentOut(bytes: Buffer, text: string, start: number, end: number, code = ""): void {
  let lineCount = 0;
  for (let at = text.indexOf("\n", start); at >= 0 && at < end; at = text.indexOf("\n", at + 1))
    lineCount++;
  // What follows on the last line keeps its column.
  const tail = lineCount > 0 ? end - text.lastIndexOf("\n", end - 1) - 1 : 0;
  const commentEnd = end - tail - lineCount;
  if (commentEnd - start < code.length + "/**/".length) return;
  bytes.fill(" ", start, end).fill("\n", commentEnd, end - tail);
  bytes.write(`${code}/*`, start);
  bytes.write("*/", commentEnd - 2);
}

export interface Slice {
  /** In the order of the files. */
  readonly sources: Buffer[];
  /** The methods whose bodies were cut, as `T.m`. */
  readonly stubs: ReadonlySet<string>;
}

/** What `functions` lists of a function or method. */
export interface Heading {
  /** `f` or `T.m`. An `init` has its number, as in `init.0`. */
  readonly name: string;
  readonly isGeneric: boolean;
}

export class SourceIndex {
  readonly functions: Heading[] = [];
  private readonly texts: string[];
  private readonly chunks: Chunk[][];
  /** A method goes by `.m`, and by `T.m`. */
  private readonly declaring = new Map<string, Chunk[]>();
  private readonly methodsOf = new Map<string, [Chunk, string][]>();
  /** Those that cannot be cut. */
  private readonly fixed: Chunk[] = [];
  private initCount = 0;

  constructor(private readonly files: readonly FileText[]) {
    this.texts = files.map(({ bytes }) => bytes.toString("latin1"));
    this.chunks = this.texts.map(chunksOf);
    this.chunks.forEach((chunks, file) => {
      const text = this.texts[file];
      const renumbersLines = /\/[/*]line /.test(text);
      let before = text.slice(0, chunks.at(0)?.start);
      for (const chunk of chunks) {
        const own = text.slice(chunk.start, chunk.end);
        // A directive belongs to the chunk before its declaration.
        const hasDirective = /\/\/go:(?!build|generate)/.test(before) || own.includes("//go:");
        const isKnown = chunk.keyword === "import" || this.declare(chunk, own);
        if (!isKnown || hasDirective || renumbersLines) this.fixed.push(chunk);
        before = own;
      }
    });
  }

  private declare(chunk: Chunk, text: string): boolean {
    if (chunk.keyword !== "func") {
      const rest = text.slice(chunk.keyword.length);
      // Only a group declares names after its first line.
      const names = /^\s*\(/.test(rest) ? rest : rest.trimStart().split(/[{=]/, 1)[0];
      for (const [, name] of names.matchAll(DECLARED)) addTo(this.declaring, name, chunk);
      return true;
    }
    const [, receiver, receiverParams, name, params] = SIGNATURE.exec(text) ?? [];
    if (!name) return false;
    const local = name === "init" ? `init.${this.initCount++}` : name;
    const whole = receiver ? `${receiver}.${name}` : local;
    this.functions.push({ name: decodeUtf8(whole), isGeneric: !!(receiverParams || params) });
    addTo(this.declaring, whole, chunk);
    if (!receiver) return true;
    addTo(this.declaring, `.${name}`, chunk);
    addTo(this.methodsOf, receiver, [chunk, whole]);
    return true;
  }

  /** `roots` are names from `functions`. */
  slice(roots: readonly string[]): Slice {
    const kept = new Set<Chunk>();
    const stubs = new Map<Chunk, string>();
    const mentions = this.files.map(() => new Set<string>());
    const names = new Set(roots.map(encodeUtf8));
    const read = ({ file, start }: Chunk, end: number): void => {
      for (const [, written] of this.texts[file].slice(start, end).matchAll(MENTION)) {
        if (!written || written === "_") continue;
        const name = written[0] === "." ? `.${written.slice(1).trimStart()}` : written;
        names.add(name);
        mentions[file].add(name);
      }
    };
    const keep = (chunk: Chunk): void => {
      if (!kept.has(chunk)) read(chunk, chunk.end);
      kept.add(chunk);
    };
    this.fixed.forEach(keep);
    for (const name of names) {
      this.declaring.get(name)?.forEach(keep);
      for (const [method, whole] of this.methodsOf.get(name) ?? []) {
        const [open, close] = method.body ?? [0, 0];
        if (close - open < SHORTEST_CUT) keep(method);
        else read(method, open);
        stubs.set(method, decodeUtf8(whole));
      }
    }
    for (const chunk of kept) stubs.delete(chunk);
    const sources = this.files.map((_, file) => this.cut(file, kept, stubs, mentions[file]));
    return { sources, stubs: new Set(stubs.values()) };
  }

  private cut(
    file: number,
    kept: ReadonlySet<Chunk>,
    stubs: ReadonlyMap<Chunk, string>,
    mentions: ReadonlySet<string>,
  ): Buffer {
    const [bytes, text] = [Buffer.from(this.files[file].bytes), this.texts[file]];
    for (const chunk of this.chunks[file]) {
      if (kept.has(chunk) || chunk.keyword === "import") continue;
      if (chunk.body && stubs.has(chunk))
        commentOut(bytes, text, chunk.body[0] + 1, chunk.body[1], STUB);
      else commentOut(bytes, text, chunk.start, chunk.end);
    }
    for (const { offset, name } of this.files[file].imports) {
      if (mentions.has(encodeUtf8(name)) || name === "_" || name === ".") continue;
      const lineStart = text.lastIndexOf("\n", offset) + 1;
      // With anything else on its line it stays, and the checker's complaint has all parsed.
      const [spec] =
        /^\s*(import\s*)?\w*\s*"[^"]*"/.exec(text.slice(lineStart, offset + 500)) ?? [];
      if (spec && lineStart + spec.length > offset)
        bytes.fill(" ", lineStart, lineStart + spec.length);
    }
    return bytes;
  }
}
