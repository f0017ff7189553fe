/**
 * Cuts a file into the blocks that coverage counts. They are those of Go 1.26's `go test -cover`,
 * so that profiles and percentages can be compared: runs of statements in one list, up to the first
 * that can branch, panic or holds a function literal. A block ends where that statement's first
 * nested body starts.
 *
 * The syntax tree does not say where a statement starts and ends, so this also reads the tokens.
 */
import type { IToken } from "chevrotain";
import type { ByteString } from "../../support/bytes.js";
import type { Position } from "../../support/position.js";
import type * as ast from "../../syntax/ast.js";
import { scan } from "../../syntax/lexer.js";
import type { LineMap } from "../../syntax/lines.js";
import * as t from "../../syntax/tokens.js";

/** All places are offsets in the file. */
export interface CoverBlock {
  start: number;
  end: number;
  statementCount: number;
  /** Where a statement can go that runs just before the block. */
  counterAt: number;
  /** For an `else if`, which needs braces before it can have a counter: where they close. */
  bracedUntil?: number;
}

type Node = ast.Stmt | ast.Expr | ast.Decl;

/** The indexes of a statement's first and last tokens. */
interface Extent {
  statement: ast.Stmt;
  first: number;
  last: number;
}

const OPENERS = new Set([t.LeftParen, t.LeftBracket, t.LeftBrace]);
const CLOSERS = new Set([t.RightParen, t.RightBracket, t.RightBrace]);
/** `break` and `continue` need the label to stay on these, so no counter can come between. */
const KEEPS_ITS_LABEL = new Set(["for", "range", "switch", "typeSwitch", "select"]);
const BRANCHES = new Set(["break", "continue", "goto", "fallthrough"]);

/** In no particular order, and without recursion, since expressions can be very deep. */
function nodesBelow(roots: Node[]): Node[] {
  const nodes: Node[] = [];
  for (const pending: object[] = [...roots]; pending.length > 0;) {
    const next = pending.pop() ?? {};
    if ("kind" in next) nodes.push(next as Node);
    for (const [key, child] of Object.entries(next) as [string, unknown][]) {
      if (typeof child === "object" && child && key !== "pos" && key !== "end") pending.push(child);
    }
  }
  return nodes;
}

function isPanic(statement: ast.Stmt): boolean {
  if (statement.kind !== "expression" || statement.expr.kind !== "call") return false;
  const { callee, args } = statement.expr;
  return callee.kind === "name" && callee.name === "panic" && args.length === 1;
}

class BlockFinder {
  readonly blocks: CoverBlock[] = [];
  private readonly indexes = new Map<number, number>();
  /** For each bracket, the one that matches it. */
  private readonly partners = new Map<number, number>();
  /** The opening braces of function literals. */
  private readonly literalBodies = new Set<number>();

  constructor(
    private readonly tokens: IToken[],
    nodes: Node[],
  ) {
    const open: number[] = [];
    tokens.forEach(({ tokenType, startOffset }, index) => {
      if (tokenType !== t.Semicolon) this.indexes.set(startOffset, index);
      if (OPENERS.has(tokenType)) open.push(index);
      const opener = CLOSERS.has(tokenType) ? open.pop() : undefined;
      if (opener !== undefined) this.partners.set(opener, index).set(index, opener);
    });
    const elseBlocks = new Set<Node | undefined>();
    for (const node of nodes) {
      if (node.kind === "funcLiteral") this.literalBodies.add(this.indexAt(node.body.pos));
      if (node.kind === "if") elseBlocks.add(node.otherwise);
    }
    for (const node of nodes) {
      if (node.kind === "block") this.addBraced(node, elseBlocks.has(node));
      else if (node.kind === "if" && elseBlocks.has(node)) this.addElseIf(node);
      else if ("clauses" in node) for (const clause of node.clauses) this.addClause(clause);
    }
  }

  private indexAt({ offset }: Position): number {
    return this.indexes.get(offset) ?? this.tokens.length - 1;
  }

  private startOf(index: number): number {
    return this.tokens[index].startOffset;
  }

  private endOf(index: number): number {
    return this.startOf(index) + Buffer.byteLength(this.tokens[index].image);
  }

  /** The first token from `index` on, outside any brackets, that closes one or has the type. */
  private skipTo(index: number, type: IToken["tokenType"]): number {
    for (let at = index; ; at++) {
      const { tokenType } = this.tokens[at];
      if (tokenType === type || CLOSERS.has(tokenType) || tokenType === t.End) return at;
      if (OPENERS.has(tokenType)) at = this.partners.get(at) ?? at;
    }
  }

  private extentOf(statement: ast.Stmt, first: number): Extent {
    let [final, start] = [statement, first];
    for (; final.kind === "labeled"; start += 2) final = final.statement;
    while (final.kind === "if" && final.otherwise) final = final.otherwise;
    if ("body" in final) final = final.body;
    if ("end" in final) return { statement, first, last: this.indexAt(final.end) };
    const next = this.skipTo(start, t.Semicolon);
    const isWritten = final.kind === "empty" && this.tokens[next].tokenType === t.Semicolon;
    return { statement, first, last: isWritten ? next : next - 1 };
  }

  private extentsOf(statements: ast.Stmt[], opener: number): Extent[] {
    let first = opener + 1;
    return statements.flatMap((statement) => {
      const extent = this.extentOf(statement, first);
      first = extent.last + (this.tokens[extent.last].tokenType === t.Semicolon ? 1 : 2);
      // A goto can lead to what follows a label, which therefore counts as a statement by itself.
      const parts = [extent];
      for (let outer = extent; outer.statement.kind === "labeled"; parts.push(outer)) {
        if (KEEPS_ITS_LABEL.has(outer.statement.statement.kind)) break;
        outer = { statement: outer.statement.statement, first: outer.first + 2, last: outer.last };
      }
      return parts;
    });
  }

  private firstLiteralBody(first: number, last: number): number | undefined {
    for (let at = first; at <= last; at++) if (this.literalBodies.has(at)) return at;
    return undefined;
  }

  /** Where the statement ends its block, if it does. */
  private breakIn({ statement, first, last }: Extent): number | undefined {
    if (statement.kind === "labeled" && !KEEPS_ITS_LABEL.has(statement.statement.kind))
      return this.startOf(first);
    const own = statement.kind === "labeled" ? statement.statement : statement;
    const braced = "body" in own ? own.body : own;
    const body = "end" in braced ? this.partners.get(this.indexAt(braced.end)) : undefined;
    // The targets of a range and the operand of a type switch are not searched.
    const searchedFrom = own.kind === "range" ? this.skipTo(first, t.Range) : first;
    const searchedUntil =
      own.kind === "typeSwitch" ? (own.init ? this.skipTo(first, t.Semicolon) : first) : body;
    const nested = this.firstLiteralBody(searchedFrom, searchedUntil ?? last) ?? body;
    if (nested !== undefined) return this.startOf(nested);
    return BRANCHES.has(own.kind) || isPanic(own) ? this.endOf(last) : undefined;
  }

  /** A list that is all one block reaches to `wholeEnd`, where that is given. */
  private addList(extents: Extent[], opening: Omit<CoverBlock, "end">, wholeEnd?: number): void {
    let [block, reach] = [opening, wholeEnd];
    extents.forEach((extent, index) => {
      const next = extents.at(index + 1);
      const broken = this.breakIn(extent);
      block.statementCount++;
      if (broken === undefined && next) return;
      const end = broken ?? reach ?? this.endOf(extent.last);
      if (end > block.start) this.blocks.push({ ...block, end });
      const start = next ? this.startOf(next.first) : end;
      [block, reach] = [{ start, counterAt: start, statementCount: 0 }, undefined];
    });
  }

  private addBraced({ pos, end, statements }: ast.Block, followsElse: boolean): void {
    const opener = this.indexAt(pos);
    const start = followsElse ? this.endOf(opener - 1) : pos.offset;
    const block = { start, end: end.offset + 1, counterAt: pos.offset + 1, statementCount: 0 };
    if (statements.length === 0) this.blocks.push({ ...block, start: start + 1 });
    else this.addList(this.extentsOf(statements, opener), block, block.end);
  }

  private addElseIf(statement: ast.IfStmt): void {
    const extent = this.extentOf(statement, this.indexAt(statement.pos));
    const [start, bracedUntil] = [this.endOf(extent.first - 1), this.endOf(extent.last)];
    this.addList([extent], { start, counterAt: start, statementCount: 0, bracedUntil });
  }

  private addClause({ pos, body }: ast.CaseClause | ast.CommClause): void {
    const colon = this.skipTo(this.indexAt(pos), t.Colon);
    const start = this.endOf(colon);
    const block = { start, end: start, counterAt: start, statementCount: 0 };
    if (body.length === 0) this.blocks.push(block);
    else this.addList(this.extentsOf(body, colon), block);
  }
}

/** In source order. The file must be free of syntax errors. `lines` learns its `//line` directives. */
export function findBlocks(file: ast.File, text: ByteString, lines: LineMap): CoverBlock[] {
  const { tokens } = scan(text, lines, () => undefined);
  const canRun = file.decls.filter((decl) => decl.kind !== "func" || decl.name.name !== "_");
  return new BlockFinder(tokens, nodesBelow(canRun)).blocks.sort((a, b) => a.start - b.start);
}
