/**
 * Go's own tests use private names of gc's library, and packages that gominic cannot build. This
 * takes the declarations that need those out of a test file, and makes the tests among them skip
 * with the compiler's complaint. Lines keep their numbers. The files are formatted by gofmt.
 */
import { sourceFrom } from "../driver/load/files.js";
import type { Source } from "../driver/load/package.js";
import type { Diagnostic } from "../support/diagnostic.js";
import type { Decl, ImportDecl } from "../syntax/ast.js";
import { parseFile } from "../syntax/parse.js";
import { LITERAL_OR_COMMENT } from "./discover.js";

/** Starts the message of a test that was left out; scripts/standard-library.ts counts them. */
const LEFT_OUT = "left out under gominic:";

/** Any other complaint is a fault of the compiler or the library, and must not be hidden. */
const MISSING_NAME =
  /undefined|unexported|not exported|unknown field|missing (method|function body)|non-local type/;
const UNUSED_IMPORT = /imported (as \S+ )?and not used/;

interface Edit {
  start: number;
  end: number;
  text: string;
}

/** `edits` are in order. The newlines of what they replace stay. */
function edited(source: Source, edits: Edit[]): Source {
  if (edits.length === 0) return source;
  const text = edits.reduceRight(
    (later, { start, end, text: replacement }) =>
      later.slice(0, start) +
      replacement +
      later.slice(start, end).replace(/[^\n]/g, "") +
      later.slice(end),
    source.bytes.toString("latin1"),
  );
  return sourceFrom(source.file.name, Buffer.from(text, "latin1"), source.file.absolutePath);
}

/** The offset of the newline that ends the declaration which starts at `start`. */
function endOfDeclaration(text: string, start: number): number {
  const tokens = new RegExp(`${LITERAL_OR_COMMENT.source}|[^ \\t]`, "g");
  tokens.lastIndex = start;
  let [depth, mayEnd] = [0, false];
  for (let found = tokens.exec(text); found; found = tokens.exec(text)) {
    const [token] = found;
    if (token === "\n" && depth === 0 && mayEnd) return found.index;
    if (/^[([{]$/.test(token)) depth++;
    else if (/^[)\]}]$/.test(token)) depth--;
    if (!/^\/[/*]/.test(token)) mayEnd = /[\w)\]}"'`\x80-\xff]$/.test(token);
  }
  return text.length;
}

function startOf(declaration: Decl, text: string): number {
  if (declaration.kind === "func") return text.lastIndexOf("\n", declaration.name.pos.offset) + 1;
  return (declaration.kind === "type" ? declaration.name : declaration.names[0]).pos.offset;
}

function standIn({ kind }: Decl, original: string, complaint: string): string {
  if (kind !== "func") return kind === "type" ? "_ int" : "_ = 0";
  const test = /^func ((?:Test|Benchmark|Fuzz)\w*)\(\w* ?(\*(?:\w+\.)?[TBF])\)/.exec(original);
  const reason = JSON.stringify(`${LEFT_OUT} ${complaint.split("\n")[0]}`.replace(/[^ -~]/g, "?"));
  return test ? `func ${test[1]}(t ${test[2]}) { t.Skip(${reason}) }` : "func _() {}";
}

function withoutDeclarations(source: Source, errors: Diagnostic[]): Source {
  if (errors.length === 0) return source;
  const text = source.bytes.toString("latin1");
  const edits = parseFile(source.file, source.bytes).file.decls.flatMap((declaration): Edit[] => {
    const start = startOf(declaration, text);
    const end = endOfDeclaration(text, start);
    const error = errors.find(({ position: { offset } }) => start <= offset && offset < end);
    if (!error) return [];
    return [{ start, end, text: standIn(declaration, text.slice(start, end), error.message) }];
  });
  return edited(source, edits);
}

/** `isUnwanted` is given an import's path, and the range of offsets that it takes. */
export function withoutImports(
  source: Source,
  isUnwanted: (path: string, start: number, end: number) => boolean,
): Source {
  const removal = ({ localName, path }: ImportDecl): Edit[] => {
    const [start, end] = [(localName ?? path).pos.offset, path.pos.offset + path.text.length];
    return isUnwanted(path.text.slice(1, -1), start, end)
      ? [{ start, end, text: '_ "unsafe"' }]
      : [];
  };
  return edited(source, parseFile(source.file, source.bytes).file.imports.flatMap(removal));
}

/** One step towards files that compile. A file that `errors` give no reason to change is kept. */
export function pruned(tests: Source[], errors: Diagnostic[]): Source[] {
  const missing = errors.filter(({ message }) => MISSING_NAME.test(message));
  const unused = errors.filter(({ message }) => UNUSED_IMPORT.test(message));
  return tests.map((source) => {
    const isHere = ({ position }: Diagnostic): boolean =>
      position.file.absolutePath === source.file.absolutePath;
    // An import may only look unused while its uses have errors.
    if (missing.length > 0) return withoutDeclarations(source, missing.filter(isHere));
    const offsets = unused.filter(isHere).map(({ position }) => position.offset);
    if (offsets.length === 0) return source;
    return withoutImports(source, (_, start, end) => offsets.some((at) => start <= at && at < end));
  });
}

/** A test file of a package that lib/ replaces, as one that sees only the exported names. */
export function seenFromOutside(source: Source, importPath: string | undefined): Source {
  const text = source.bytes
    .toString("latin1")
    .replace(/^\/\/go:linkname .*(\n)(var .*)?/gm, "$1")
    .replace(/^package \w+/m, importPath ? `$&; import . "${importPath}"` : "$&");
  return sourceFrom(source.file.name, Buffer.from(text, "latin1"), source.file.absolutePath);
}
