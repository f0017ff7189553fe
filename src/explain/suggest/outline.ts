/** What the syntax tree alone does not say: where a node stands, and which text it is. */
import { decodeUtf8, type ByteString } from "../../support/bytes.js";
import type { Position } from "../../support/position.js";
import type * as ast from "../../syntax/ast.js";
import type { Symbol } from "../../types/model.js";
import type { Edit } from "../finding.js";
import { groupBy } from "../groups.js";
import { endOf, firstOffsetOf } from "./extent.js";

/** Clauses, fields and the elements of literals have no kind. */
export type Part = ast.Expr | ast.Stmt | ast.Decl | { readonly kind?: undefined };

type PartOf<Kind> = Extract<Part, { kind: Kind }>;

/** The properties that lead out of the tree. */
// prettier-ignore
const annotations = new Set([
  "pos", "end", "type", "symbol", "constant", "typeArgs", "selection", "fieldPath", "directives",
]);

export function isExpr(part: Part | undefined): part is ast.Expr {
  return part?.kind !== undefined && "type" in part;
}

/** One top-level declaration. */
export class Outline {
  /** Each comes before its own parts. */
  readonly parts: Part[] = [];
  private readonly parents = new Map<Part, Part>();
  private readonly lists = new Map<Part, ast.Stmt[]>();
  private readonly names: Map<string, ast.Name[]>;
  private readonly byOffset: Map<number | undefined, Part[]>;

  constructor(
    readonly file: ast.File,
    /** Of the whole file. */
    readonly text: ByteString,
    readonly decl: ast.Decl,
  ) {
    this.parts.push(decl);
    // The loop also visits the parts that it adds.
    for (const part of this.parts) {
      for (const [key, value] of Object.entries(part) as [string, unknown][]) {
        if (typeof value !== "object" || annotations.has(key)) continue;
        const isList = Array.isArray(value) && (key === "statements" || key === "body");
        for (const child of (Array.isArray(value) ? value : [value]) as Part[]) {
          this.parts.push(child);
          this.parents.set(child, part);
          if (isList) this.lists.set(child, value as ast.Stmt[]);
        }
      }
    }
    this.names = groupBy(this.all("name"), ({ name }) => name);
    this.byOffset = groupBy(this.parts, (part) => ("pos" in part ? part.pos.offset : undefined));
  }

  all<Kind extends Part["kind"]>(kind: Kind, within?: Part): PartOf<Kind>[] {
    return this.parts.filter(
      (part): part is PartOf<Kind> => part.kind === kind && (!within || this.isIn(part, within)),
    );
  }

  find<Kind extends Part["kind"]>(kind: Kind, { offset }: Position): PartOf<Kind> | undefined {
    return this.byOffset.get(offset)?.find((part): part is PartOf<Kind> => part.kind === kind);
  }

  has(part: Part): boolean {
    return this.parents.has(part);
  }

  parentOf(part: Part | undefined): Part | undefined {
    return part && this.parents.get(part);
  }

  /** The part, and those around it up to its function. */
  around(part: Part): Part[] {
    const path = [part];
    for (let at = this.parentOf(part); at; at = this.parentOf(at)) {
      path.push(at);
      if (at.kind === "funcLiteral") break;
    }
    return path;
  }

  isIn(part: Part, outer: Part): boolean {
    let at: Part | undefined = part;
    while (at && at !== outer) at = this.parentOf(at);
    return at !== undefined;
  }

  /** The innermost statement around `part` before which another could be put. */
  statementOf(part: Part): ast.Stmt | undefined {
    return this.around(part).find((each): each is ast.Stmt => this.lists.has(each));
  }

  /** The statement and its neighbours. Empty for the one in the header of an `if` or a loop. */
  listOf(statement: Part): ast.Stmt[] {
    return this.lists.get(statement) ?? [];
  }

  named(name: string): ast.Name[] {
    return this.names.get(name) ?? [];
  }

  /** With its declaration, if that is here. */
  mentionsOf(symbol: Symbol, within?: Part): ast.Name[] {
    return this.named(symbol.name).filter(
      (name) => name.symbol === symbol && (!within || this.isIn(name, within)),
    );
  }

  /** A name like `wanted` that this declaration does not use. */
  freshName(wanted: string): string {
    const isTaken = (name: ast.Name): boolean => {
      const parent = this.parentOf(name);
      return !(parent?.kind === "selector" && parent.member === name);
    };
    let name = wanted;
    for (let count = 2; this.named(name).some(isTaken); count++) name = `${wanted}${count}`;
    return name;
  }

  start(node: ast.Expr | ast.Stmt): number {
    return firstOffsetOf(node);
  }

  end(expr: ast.Expr): number {
    return endOf(expr, this.text);
  }

  /** As it is written. */
  textOf(expr: ast.Expr): string {
    return decodeUtf8(this.text.slice(this.start(expr), this.end(expr)));
  }

  edit(start: number, end: number, text: string): Edit {
    return { file: this.file.source.name, start, end, text };
  }

  replace(expr: ast.Expr, text: string): Edit {
    return this.edit(this.start(expr), this.end(expr), text);
  }

  /** Puts lines before a statement, indented like it. */
  insertBefore(statement: ast.Stmt, ...lines: string[]): Edit {
    const start = this.start(statement);
    const [indent] = /^\s*/.exec(this.text.slice(this.lineStart(start), start)) ?? [""];
    return this.edit(start, start, lines.map((line) => `${line}\n${indent}`).join(""));
  }

  /** Removes a statement that ends at `end`, with its line if that holds nothing else. */
  remove(statement: ast.Stmt, end: number): Edit {
    const start = this.start(statement);
    const [from, to] = [this.lineStart(start), this.text.indexOf("\n", end) + 1];
    const isAlone = to > 0 && /^\s*$/.test(this.text.slice(from, start) + this.text.slice(end, to));
    return isAlone ? this.edit(from, to, "") : this.edit(start, end, "");
  }

  private lineStart(offset: number): number {
    return this.text.lastIndexOf("\n", offset - 1) + 1;
  }
}

/** The declarations of a package, outlined as they are asked for. */
export class Outlines {
  private readonly outlines = new Map<ast.Decl, Outline>();
  private readonly texts = new Map<ast.File, ByteString>();
  private readonly addedNames = new Set<string>();

  /** `needsAll` is called before anything is concluded from all of the package. */
  constructor(
    private readonly files: readonly ast.File[],
    private readonly sources: readonly Buffer[],
    private readonly needsAll: () => void,
  ) {}

  /** Where `position` is written. Nothing for other packages, or for code under `//line`. */
  at(position: Position): Outline | undefined {
    const [file, decl] = this.declarationAt(position);
    return file && decl && this.outlineOf(file, decl);
  }

  /** For the position of a declared function's name. */
  lastLineOf(position: Position): number | undefined {
    const [, decl] = this.declarationAt(position);
    const isNamed = decl?.kind === "func" && decl.name.pos.offset === position.offset;
    return isNamed ? decl.body?.end.line : undefined;
  }

  all(): Outline[] {
    this.needsAll();
    return this.files.flatMap((file) => file.decls.map((decl) => this.outlineOf(file, decl)));
  }

  /** A name like `wanted` that is nowhere in the source, and that was not given out before. */
  freshGlobal(wanted: string): string {
    const isTaken = (name: string): boolean =>
      this.addedNames.has(name) || this.sources.some((bytes) => bytes.includes(name));
    let name = wanted;
    for (let count = 2; isTaken(name); count++) name = `${wanted}${count}`;
    this.addedNames.add(name);
    return name;
  }

  private declarationAt({ file: source, offset }: Position): [ast.File?, ast.Decl?] {
    const file = this.files.find((each) => each.source === source);
    return [file, file?.decls.findLast(({ pos }) => pos.offset <= offset)];
  }

  private outlineOf(file: ast.File, decl: ast.Decl): Outline {
    const text = this.texts.get(file) ?? this.sources[this.files.indexOf(file)].toString("latin1");
    const outline = this.outlines.get(decl) ?? new Outline(file, text, decl);
    this.texts.set(file, text);
    this.outlines.set(decl, outline);
    return outline;
  }
}
