/** Simple statements, and the headers of `if`, `for` and `switch` that are made of them. */
import type { TokenType } from "chevrotain";
import type { Position } from "../../support/position.js";
import type * as ast from "../ast.js";
import { formatExpr } from "../format.js";
import * as t from "../tokens.js";
import type { Rule } from "./base.js";
import { ExpressionGrammar } from "./expressions.js";

type SimpleStmt = ast.ExprStmt | ast.SendStmt | ast.AssignStmt | ast.UpdateStmt;
export type RangeClause = Omit<ast.RangeStmt, "body">;

/** `init; condition; post`, or a range clause alone. */
export interface Header {
  init?: SimpleStmt;
  condition?: SimpleStmt;
  post?: SimpleStmt;
  range?: RangeClause;
}

function describeStatement(statement: SimpleStmt): string {
  // Parentheses make the mistaken `=` stand out among other operators.
  const side = (list: ast.Expr[]): string =>
    list.length === 1 && list[0].kind === "binary"
      ? `(${formatExpr(list[0])})`
      : list.map(formatExpr).join(", ");
  switch (statement.kind) {
    case "expression":
      return formatExpr(statement.expr);
    case "send":
      return `${formatExpr(statement.channel)} <- ${formatExpr(statement.value)}`;
    case "assign":
      return statement.defines
        ? `${statement.targets.map(formatExpr).join(", ")} := ${statement.values.map(formatExpr).join(", ")}`
        : `assignment ${side(statement.targets)} = ${side(statement.values)}`;
    case "update": {
      const { target, operator, value } = statement;
      return (
        formatExpr(target) + (value ? ` ${operator}= ${formatExpr(value)}` : operator.repeat(2))
      );
    }
  }
}

export abstract class SimpleStatementGrammar extends ExpressionGrammar {
  // Simple = Expressions ( "=" | ":=" ) ( Expressions | "range" Expression )
  //        | Expression [ "++" | "--" | op= Expression | "<-" Expression ]
  // A range clause is allowed only in the header of `for`, which it is then stored in.
  protected readonly simple: Rule<SimpleStmt, [Header?]> = this.rule("simple", (loop?: Header) => {
    const targets = this.SUBRULE(this.expressions);
    const pos = this.here();
    const target = targets[0];
    const isSingle = (): boolean => targets.length === 1;
    const operator = this.token.image.slice(0, -1) as ast.ArithmeticOperator;
    return this.OR<SimpleStmt>([
      { ALT: () => this.assignment(t.Define, targets, loop) },
      { ALT: () => this.assignment(t.Assign, targets, loop) },
      { GATE: isSingle, ALT: () => ({ kind: "update", pos: this.take(t.Step), operator, target }) },
      {
        GATE: isSingle,
        ALT: () => {
          this.CONSUME(t.Update);
          return { kind: "update", pos, operator, target, value: this.SUBRULE(this.expression) };
        },
      },
      {
        GATE: isSingle,
        ALT: () => {
          this.CONSUME(t.Arrow);
          return { kind: "send", pos, channel: target, value: this.SUBRULE1(this.expression) };
        },
      },
      {
        ALT: () => {
          if (!isSingle()) this.bad(", expected := or = or comma", t.Semicolon, t.RightBrace);
          return this.ACTION(() => ({ kind: "expression", pos: target.pos, expr: target }));
        },
      },
    ]);
  });

  private assignment(operator: TokenType, targets: ast.Expr[], loop?: Header): ast.AssignStmt {
    const pos = this.take(operator);
    const defines = operator === t.Define;
    if (!loop || !this.at(t.Range)) {
      return { kind: "assign", pos, defines, targets, values: this.SUBRULE(this.expressions) };
    }
    loop.range = this.rangeClause(targets, defines);
    return { kind: "assign", pos, defines, targets, values: [] };
  }

  private rangeClause(targets: ast.Expr[], defines: boolean): RangeClause {
    const pos = this.take(t.Range);
    return { kind: "range", pos, defines, targets, operand: this.SUBRULE(this.expression) };
  }

  // Header = [ [ Simple ] ";" ] [ Simple ]
  //        | [ Simple ] ";" [ Simple ] ";" [ Simple ] | "range" Expression   (after "for")
  protected readonly header = this.rule("header", (keyword: string): Header => {
    const header: Header = {};
    const { inHeader } = this;
    const loop = keyword === "for" ? header : undefined;
    this.inHeader = true;
    if (this.accept(t.Var))
      this.syntaxError(`var declaration not allowed in ${keyword} initializer`);
    this.when(0, !!loop && this.at(t.Range), () => (header.range = this.rangeClause([], false)));
    const hasFirst = !header.range && !this.at(t.Semicolon) && !this.at(t.LeftBrace);
    const first = this.when(1, hasFirst, () => this.SUBRULE(this.simple, { ARGS: [loop] }));
    const separator = this.token.image;
    const conditionPosition = this.here();
    if (this.at(t.LeftBrace)) header.condition = first;
    this.when(2, !header.range && !this.at(t.LeftBrace), () => {
      header.init = first;
      if (this.accept(t.Semicolon) || this.RECORDING_PHASE) this.finishHeader(header, !!loop);
      else this.bad(", expected {", t.LeftBrace, t.RightBrace);
    });
    if (keyword === "if" && !header.condition) this.missingCondition(separator, conditionPosition);
    this.inHeader = inHeader;
    return header;
  });

  private finishHeader(header: Header, isLoop: boolean): void {
    if (isLoop && this.at(t.LeftBrace)) {
      this.unexpected(", expected for loop condition");
      return;
    }
    const hasCondition = !this.at(isLoop ? t.Semicolon : t.LeftBrace);
    header.condition = this.when(3, hasCondition, () => this.SUBRULE1(this.simple));
    this.when(4, isLoop, () => {
      this.expect(t.Semicolon);
      const post = this.when(5, !this.at(t.LeftBrace), () => this.SUBRULE2(this.simple));
      if (post?.kind === "assign" && post.defines) {
        this.syntaxError("cannot declare in post statement of for loop", post.pos);
      }
      header.post = post;
    });
  }

  private missingCondition(separator: string, position: Position): void {
    const isInserted = separator === "newline" || separator === "EOF";
    const message = isInserted
      ? `unexpected ${separator}, expected { after if clause`
      : "missing condition in if statement";
    this.syntaxError(message, position);
  }

  /** The expression that a header's condition must be. */
  protected asValue(statement: SimpleStmt | undefined): ast.Expr | undefined {
    if (!statement || statement.kind === "expression") return statement?.expr;
    this.syntaxError(`cannot use ${describeStatement(statement)} as value`, statement.pos);
    return { kind: "bad", pos: statement.pos };
  }
}
