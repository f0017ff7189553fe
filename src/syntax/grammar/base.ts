/**
 * What every part of the grammar shares: the current token, errors and recovery. Each part is a
 * class that extends the one before (types, expressions, statements, declarations), and reaches
 * the later ones through the abstract rules here.
 *
 * No rule throws. After an error it skips to a token that suits it and returns what it has, so
 * that one run reports the errors that gc's does.
 *
 * Chevrotain runs each rule once at start-up, with dummy values, to record the grammar. Code that
 * looks inside the result of a rule must therefore be wrapped in `ACTION`.
 */
import { EmbeddedActionsParser, type IToken, type ParserMethod, type TokenType } from "chevrotain";
import { CompileError, type Diagnostic } from "../../support/diagnostic.js";
import type { Experiment } from "../../support/experiments.js";
import type { Position } from "../../support/position.js";
import type * as ast from "../ast.js";
import type { LiteralValue } from "../lexer.js";
import { LineMap } from "../lines.js";
import * as t from "../tokens.js";
import { firstTokenLookahead } from "./lookahead.js";

export type Rule<Result, Args extends unknown[] = []> = ParserMethod<Args, Result>;

/** How deep brackets, blocks and prefix operators may nest. */
export const MAX_NESTING = 10_000;
/** How long a chain of infix operators, suffixes or `else if` may be. */
export const MAX_CHAIN = 200_000;

// prettier-ignore
const STATEMENT_KEYWORDS = new Set([
  t.Break, t.Const, t.Continue, t.Defer, t.Fallthrough, t.For, t.Go, t.Goto, t.If, t.Return,
  t.Select, t.Switch, t.Type, t.Var,
]);
export const CLOSERS = [t.RightParen, t.RightBracket, t.RightBrace];

/** Other errors leave a tree that is fit to be checked. */
export function isSyntaxError({ message }: Diagnostic): boolean {
  return message.startsWith("syntax error");
}

export abstract class BaseGrammar extends EmbeddedActionsParser {
  protected abstract readonly expression: Rule<ast.Expr>;
  protected abstract readonly functionBody: Rule<ast.Block>;
  protected abstract readonly declaration: Rule<ast.DeclStmt["decls"]>;

  protected lines = new LineMap({ name: "", absolutePath: "" }, "");
  protected diagnostics: Diagnostic[] = [];
  experiments: readonly Experiment[] = [];
  /** In the header of `if`, `for` or `switch` and outside brackets, where `T {` opens the body. */
  protected inHeader = false;
  protected functionDepth = 0;
  private nesting = 0;

  constructor() {
    super(t.vocabulary, { lookaheadStrategy: firstTokenLookahead, skipValidations: true });
  }

  protected start(tokens: IToken[], lines: LineMap, diagnostics: Diagnostic[]): void {
    this.input = tokens;
    this.lines = lines;
    this.diagnostics = diagnostics;
    this.inHeader = false;
    this.functionDepth = this.nesting = 0;
  }

  /** `RULE`, with its types inferred from the field that it initializes. */
  protected rule<Result, Args extends unknown[]>(
    name: string,
    body: (...args: Args) => Result,
  ): Rule<Result, Args> {
    return this.RULE(name, body);
  }

  get token(): IToken {
    return this.LA(1);
  }

  protected at(type: TokenType): boolean {
    return this.LA(1).tokenType === type;
  }

  protected peek(distance: number): TokenType {
    return this.LA(distance).tokenType;
  }

  protected here(): Position {
    return this.lines.positionAt(this.LA(1).startOffset || 0);
  }

  /** Consumes a token that the lookahead has already seen, and gives its position. */
  protected take(type: TokenType): Position {
    return this.lines.positionAt(this.CONSUME(type).startOffset || 0);
  }

  /** Consumes an optional token that no decision of the grammar depends on. */
  protected accept(type: TokenType): boolean {
    if (!this.at(type)) return false;
    this.CONSUME(type);
    return true;
  }

  protected expect(type: TokenType): Position {
    if (this.at(type) || this.RECORDING_PHASE) return this.take(type);
    const position = this.here();
    this.unexpected(`, expected ${t.describeType(type)}`);
    this.skipOne();
    return position;
  }

  /** An optional part that `condition` decides on, whatever token comes next. */
  protected when<Result>(
    index: number,
    condition: boolean,
    part: () => Result,
  ): Result | undefined {
    if (this.RECORDING_PHASE) return this.option(index, { DEF: part, MAX_LOOKAHEAD: 0 });
    return condition ? part() : undefined;
  }

  /** A repeated part that `condition` decides on. It also ends when it consumes nothing. */
  protected repeatWhile(index: number, condition: () => boolean, part: () => void): void {
    this.many(index, { GATE: condition, DEF: part, MAX_LOOKAHEAD: 0 });
  }

  /** Items up to and including `closer`, whose position it gives. `item` may end the list. */
  protected list(
    context: string,
    separator: TokenType,
    closer: TokenType,
    item: () => "last" | void,
  ): Position {
    let isOpen = true;
    let isAbandoned = false;
    this.repeatWhile(
      9,
      () => isOpen && !this.at(closer) && !this.at(t.End),
      () => {
        isOpen = item() !== "last";
        if (this.accept(separator) || this.at(closer) || this.RECORDING_PHASE) return;
        const missing = `${t.describeType(separator)} or ${t.describeType(closer)}`;
        this.unexpected(` in ${context}; possibly missing ${missing}`);
        this.skipTo(...CLOSERS);
        isOpen = false;
        isAbandoned = !this.at(closer);
      },
    );
    return isAbandoned ? this.here() : this.expect(closer);
  }

  /** Runs `part` inside brackets, where composite literals are always allowed. */
  protected bracketed<Result>(part: () => Result): Result {
    const { inHeader } = this;
    this.inHeader = false;
    const result = part();
    this.inHeader = inHeader;
    return result;
  }

  protected enter(): void {
    if (++this.nesting <= MAX_NESTING) return;
    throw new CompileError(this.here(), `nesting is too deep: the limit is ${MAX_NESTING} levels`);
  }

  protected leave<Result>(result: Result): Result {
    this.nesting--;
    return result;
  }

  protected checkChain(length: number): void {
    if (length <= MAX_CHAIN) return;
    throw new CompileError(this.here(), `chain is too long: the limit is ${MAX_CHAIN} links`);
  }

  protected error(position: Position, message: string): void {
    if (!this.RECORDING_PHASE) this.diagnostics.push({ position, message });
  }

  /** Adds advice to the last error, if that is at `position`. */
  protected hintAt(position: Position, hint: string): void {
    const last = this.diagnostics.at(-1);
    if (last?.position.offset === position.offset)
      this.diagnostics.splice(-1, 1, { ...last, hint });
  }

  protected syntaxError(message: string, position = this.here()): void {
    // Running into the end of the file is rarely news once something else is wrong.
    if (this.at(t.End) && this.diagnostics.length > 0) return;
    this.error(position, `syntax error: ${message}`);
  }

  protected unexpected(detail: string): void {
    const { tokenType, image } = this.token;
    this.syntaxError(`unexpected ${t.describeToken(tokenType, image)}${detail}`);
  }

  protected skipOne(): void {
    if (!this.at(t.End)) this.SKIP_TOKEN();
  }

  /** Skips to one of `stops`, or to the next statement of a function. */
  protected skipTo(...stops: TokenType[]): void {
    for (let type = this.peek(1); type !== t.End && !stops.includes(type); type = this.peek(1)) {
      if (this.functionDepth > 0 && STATEMENT_KEYWORDS.has(type)) return;
      this.SKIP_TOKEN();
    }
  }

  /** Reports the current token, skips to one of `stops`, and stands in for what was missing. */
  protected bad(detail: string, ...stops: TokenType[]): ast.BadExpr {
    const pos = this.here();
    this.unexpected(detail);
    if (stops.length > 0) this.skipTo(...stops);
    return { kind: "bad", pos };
  }

  protected name(): ast.Name {
    const pos = this.here();
    if (this.at(t.Identifier) || this.RECORDING_PHASE) {
      return { kind: "name", pos, name: this.CONSUME(t.Identifier).image };
    }
    this.unexpected(", expected name");
    this.skipOne();
    return { kind: "name", pos, name: "_" };
  }

  protected literal(): ast.Literal {
    const pos = this.here();
    const token = this.CONSUME(t.Literal);
    const value = (token.payload as LiteralValue | undefined) ?? { literalKind: "int" };
    const { literalKind, decoded, malformed } = value;
    // Room for what the checker adds makes the node smaller than adding it later would.
    return {
      kind: "literal",
      pos,
      literalKind,
      text: token.image,
      decoded,
      malformed,
      type: undefined,
      constant: undefined,
    };
  }

  protected readonly names: Rule<ast.Name[]> = this.rule("names", () => {
    const names = [this.name()];
    this.MANY(() => {
      this.CONSUME(t.Comma);
      names.push(this.name());
    });
    return names;
  });

  protected readonly expressions: Rule<ast.Expr[]> = this.rule("expressions", () => {
    const list = [this.SUBRULE(this.expression)];
    this.MANY(() => {
      this.CONSUME(t.Comma);
      list.push(this.SUBRULE1(this.expression));
    });
    return list;
  });
}
