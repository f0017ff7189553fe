/**
 * `//go:embed`: gives each such variable an ordinary initializer before the checker runs, so no
 * later stage knows about it.
 */
import { posix } from "node:path";
import { type ByteString, decodeUtf8, encodeUtf8 } from "../support/bytes.js";
import { CompileError } from "../support/diagnostic.js";
import type { Position } from "../support/position.js";
import type { Expr, Field, File, Literal, Name, VarDecl } from "../syntax/ast.js";
import { decodeString } from "../syntax/literals.js";
import type { Type } from "../types/model.js";
import { isBasic } from "../types/predicates.js";
import { unalias, underlying } from "../types/structure.js";

export interface Embedding {
  /** For each pattern, its files or what is wrong with it. */
  matches: Map<string, string[] | string>;
  contents: Map<string, Uint8Array>;
}

/** No source can spell this name. */
const UNSAFE_ALIAS = "embed·unsafe";

export function splitPatterns(line: string): string[] {
  return (line.match(/"(?:[^"\\]|\\.)*"|`[^`]*`|\S+/g) ?? []).map((word) =>
    /^["`]./.test(word) ? decodeUtf8(decodeString(encodeUtf8(word), () => undefined)) : word,
  );
}

/** Makes syntax at one position. */
class Syntax {
  constructor(private readonly pos: Position) {}

  name(name: string): Name {
    return { kind: "name", pos: this.pos, name };
  }

  string(decoded: ByteString): Literal {
    return { kind: "literal", pos: this.pos, literalKind: "string", text: '"…"', decoded };
  }

  convert(type: Expr, value: Expr): Expr {
    const { pos } = this;
    const callee: Expr = { kind: "paren", pos, operand: structuredClone(type) };
    return { kind: "call", pos, callee, args: [value], hasDots: false, end: pos };
  }

  private unary(operator: "*" | "&", operand: Expr): Expr {
    return { kind: "unary", pos: this.pos, operator, operand };
  }

  private composite(typeExpr: Expr | undefined, values: Expr[]): Expr {
    const { pos } = this;
    return {
      kind: "composite",
      pos,
      typeExpr,
      elements: values.map((value) => ({ value })),
      end: pos,
    };
  }

  /**
   * An `embed.FS` is a pointer to a sorted slice of a name, the contents and a 16-byte hash, which
   * nothing reads. An empty string stands in for the hash.
   */
  fileSystem(type: Expr, entries: [name: string, contents: ByteString][]): Expr {
    const { pos } = this;
    const fields = ["name", "data", "hash"].map((name): Field => ({
      pos,
      name: this.name(name),
      typeExpr: this.name("string"),
    }));
    const listType = (): Expr => ({
      kind: "sliceType",
      pos,
      elem: { kind: "structType", pos, fields: structuredClone(fields) },
    });
    const rows = entries.map(([name, contents]) =>
      this.composite(
        undefined,
        [encodeUtf8(name), contents, ""].map((text) => this.string(text)),
      ),
    );
    const holder = this.composite({ kind: "arrayType", pos, elem: this.unary("*", listType()) }, [
      this.unary("&", this.composite(listType(), rows)),
    ]);
    const pointer: Expr = {
      kind: "selector",
      pos,
      operand: this.name(UNSAFE_ALIAS),
      member: this.name("Pointer"),
    };
    return this.unary(
      "*",
      this.convert(this.unary("*", type), this.convert(pointer, this.unary("&", holder))),
    );
  }
}

/** Adds the directories, with a final slash, and sorts by directory and then by name. */
function asTree(files: string[]): string[] {
  const entries = new Set(files);
  for (const entry of entries)
    if (posix.dirname(entry) !== ".") entries.add(`${posix.dirname(entry)}/`);
  const keyOf = (entry: string): ByteString =>
    encodeUtf8(`${posix.dirname(entry)}\0${posix.basename(entry)}`);
  return [...entries].sort((a, b) => (keyOf(a) < keyOf(b) ? -1 : 1));
}

function matchedFiles(decl: VarDecl, { matches }: Embedding): string[] {
  const files = decl.directives
    .filter(({ name }) => name === "embed")
    .flatMap(({ pos, arguments: line }) => {
      if (line === "") throw new CompileError(pos, "usage: //go:embed pattern...");
      return splitPatterns(line).flatMap((pattern) => {
        const matched = matches.get(pattern) ?? "no matching files found";
        if (typeof matched === "string")
          throw new CompileError(pos, `pattern ${pattern}: ${matched}`);
        return matched;
      });
    });
  return [...new Set(files)];
}

/** What a variable can hold: one file's contents, or a tree of files. */
type Holder = "contents" | "tree";

/** What the spelling of a type settles. Other types take the checker. */
function evidentHolder(type: Expr, { imports }: File): Holder | undefined {
  if (type.kind === "sliceType" || (type.kind === "name" && type.name === "string"))
    return "contents";
  if (type.kind !== "selector" || type.operand.kind !== "name" || type.member.name !== "FS")
    return undefined;
  const { name } = type.operand;
  const isEmbed = imports.some(
    ({ path, localName }) => path.decoded === "embed" && (localName?.name ?? "embed") === name,
  );
  return isEmbed ? "tree" : undefined;
}

function holderOf(type: Type): Holder | undefined {
  const under = underlying(type);
  if (isBasic(under, "string") || under.kind === "slice") return "contents";
  const named = unalias(type);
  return named.kind === "named" && named.symbol.name === "FS" && named.symbol.pkg?.path === "embed"
    ? "tree"
    : undefined;
}

function initialize(decl: VarDecl, type: Expr, holder: Holder, embedding: Embedding): void {
  const syntax = new Syntax(decl.pos);
  const files = matchedFiles(decl, embedding);
  const contentsOf = (path: string): ByteString =>
    Buffer.from(embedding.contents.get(path) ?? []).toString("latin1");
  if (holder === "tree") {
    decl.values = [
      syntax.fileSystem(
        type,
        asTree(files).map((path) => [path, contentsOf(path)]),
      ),
    ];
  } else if (files.length > 1) {
    throw new CompileError(decl.pos, "invalid go:embed: multiple files for a string or []byte");
  } else {
    decl.values = [syntax.convert(type, syntax.string(contentsOf(files[0])))];
  }
}

/**
 * A directive that is misused stays on its declaration, for the checker to report. `typeOf` checks
 * another copy of the package to find a variable's type, and gives nothing if that has errors.
 */
export function initializeEmbedded(
  file: File,
  embedding: Embedding,
  typeOf: (name: string) => Type | undefined,
): void {
  if (!file.imports.some(({ path }) => path.decoded === "embed")) return;
  let needsUnsafe = false;
  for (const decl of file.decls) {
    if (decl.kind !== "var" || !decl.directives.some(({ name }) => name === "embed")) continue;
    if (decl.names.length > 1 || decl.values.length > 0 || !decl.typeExpr) continue;
    let holder = evidentHolder(decl.typeExpr, file);
    if (!holder) {
      const type = typeOf(decl.names[0].name);
      if (!type) continue;
      holder = holderOf(type);
      if (!holder)
        throw new CompileError(
          decl.pos,
          "go:embed applies only to a string, a []byte or an embed.FS",
        );
    }
    initialize(decl, decl.typeExpr, holder, embedding);
    decl.directives = decl.directives.filter(({ name }) => name !== "embed");
    needsUnsafe ||= holder === "tree";
  }
  if (!needsUnsafe) return;
  const syntax = new Syntax(file.pos);
  file.imports.push({
    kind: "import",
    pos: file.pos,
    localName: syntax.name(UNSAFE_ALIAS),
    path: syntax.string("unsafe"),
  });
}
