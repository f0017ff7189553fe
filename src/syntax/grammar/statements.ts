/** Blocks and the statements that hold them. */
import type { IOrAlt, TokenType } from "chevrotain";
import type { Position } from "../../support/position.js";
import type * as ast from "../ast.js";
import { checkBranches } from "../branches.js";
import * as t from "../tokens.js";
import { isSyntaxError, type Rule } from "./base.js";
import { type Header, SimpleStatementGrammar } from "./simple-statements.js";

const ENDS_STATEMENTS = new Set([t.RightBrace, t.Case, t.Default, t.End]);

/** Recognizes `x.(type)` and `name := x.(type)`. */
function asTypeGuard(
  statement: Header["condition"],
): Pick<ast.TypeSwitchStmt, "binding" | "operand"> | undefined {
  let binding: ast.Name | undefined;
  let guard: ast.Expr | undefined;
  if (statement?.kind === "expression") guard = statement.expr;
  else if (statement?.kind === "assign" && statement.defines) {
    const { targets, values } = statement;
    if (targets.length > 1 || values.length > 1 || targets[0].kind !== "name") return undefined;
    [binding, guard] = [targets[0], values[0]];
  }
  if (guard?.kind !== "assertion" || guard.typeExpr) return undefined;
  return { binding, operand: guard.operand };
}

export abstract class StatementGrammar extends SimpleStatementGrammar {
  protected readonly functionBody: Rule<ast.Block> = this.rule("functionBody", () => {
    const errorCount = this.diagnostics.length;
    this.functionDepth++;
    const body = this.bracketed(() => this.SUBRULE(this.block, { ARGS: ["function signature"] }));
    this.functionDepth--;
    this.ACTION(() => {
      const isWhole = !this.diagnostics.slice(errorCount).some(isSyntaxError);
      if (isWhole) checkBranches(body, (position, message) => this.error(position, message));
    });
    return body;
  });

  // Block = "{" Statements "}"
  private readonly block: Rule<ast.Block, [string]> = this.rule("block", (after: string) => {
    const pos = this.here();
    if (this.at(t.LeftBrace) || this.RECORDING_PHASE) {
      this.CONSUME(t.LeftBrace);
    } else {
      this.bad(`, expected { after ${after}`, t.Identifier, t.RightBrace);
      const end = this.here();
      if (this.accept(t.RightBrace)) return { kind: "block", pos, statements: [], end };
    }
    const statements = this.SUBRULE(this.statements);
    return { kind: "block", pos, statements, end: this.expect(t.RightBrace) };
  });

  // Statements = { Statement ";" }, where the last semicolon may be left out before "}"
  private readonly statements: Rule<ast.Stmt[]> = this.rule("statements", () => {
    const statements: ast.Stmt[] = [];
    this.repeatWhile(
      0,
      () => !ENDS_STATEMENTS.has(this.peek(1)),
      () => {
        const statement = this.SUBRULE(this.statement);
        if (!statement) return;
        statements.push(statement);
        if (this.accept(t.Semicolon) || this.at(t.RightBrace)) return;
        this.bad(" at end of statement", t.Semicolon, t.RightBrace, t.Case, t.Default);
        this.accept(t.Semicolon);
      },
    );
    return statements;
  });

  /** Gives nothing when no statement starts here. */
  private readonly statement: Rule<ast.Stmt | undefined> = this.rule("statement", () => {
    this.enter();
    return this.leave(this.OR(this.statementChoices));
  });

  private readonly statementChoices: IOrAlt<ast.Stmt | undefined>[] = [
    { GATE: () => this.peek(2) === t.Colon, ALT: () => this.SUBRULE(this.labeled) },
    { ALT: () => this.SUBRULE(this.simple) },
    { ALT: () => this.SUBRULE(this.ifChain) },
    { ALT: () => this.SUBRULE(this.forStatement) },
    { ALT: () => this.SUBRULE(this.switchStatement) },
    { ALT: () => this.SUBRULE(this.selectStatement) },
    { ALT: () => this.SUBRULE(this.block, { ARGS: ["statement"] }) },
    {
      ALT: () => ({ kind: "declaration", pos: this.here(), decls: this.SUBRULE(this.declaration) }),
    },
    {
      ALT: () => {
        const pos = this.take(t.Return);
        const hasValues = !this.at(t.Semicolon) && !this.at(t.RightBrace);
        const values = this.when(0, hasValues, () => this.SUBRULE(this.expressions)) ?? [];
        return { kind: "return", pos, values };
      },
    },
    { ALT: () => this.branch(t.Break, "break") },
    { ALT: () => this.branch(t.Continue, "continue") },
    { ALT: () => ({ kind: "goto", pos: this.take(t.Goto), label: this.name() }) },
    { ALT: () => ({ kind: "fallthrough", pos: this.take(t.Fallthrough) }) },
    { ALT: () => this.callStatement(t.Go, "go") },
    { ALT: () => this.callStatement(t.Defer, "defer") },
    { ALT: () => (this.at(t.Semicolon) ? { kind: "empty", pos: this.here() } : undefined) },
  ];

  private branch(keyword: TokenType, kind: "break" | "continue"): ast.BranchStmt {
    return {
      kind,
      pos: this.take(keyword),
      label: this.at(t.Identifier) ? this.name() : undefined,
    };
  }

  private callStatement(keyword: TokenType, kind: "go" | "defer"): ast.CallStmt {
    const pos = this.take(keyword);
    const call = this.SUBRULE(this.expression);
    if (call.kind === "paren")
      this.error(call.pos, `expression in ${kind} must not be parenthesized`);
    return { kind, pos, call };
  }

  // name ":" Statement
  private readonly labeled: Rule<ast.Stmt | undefined> = this.rule("labeled", () => {
    const label = this.name();
    const colon = this.take(t.Colon);
    const statement: ast.Stmt | undefined = this.at(t.RightBrace)
      ? { kind: "empty", pos: this.here() }
      : this.SUBRULE(this.statement);
    if (statement) return { kind: "labeled", pos: label.pos, label, statement };
    this.syntaxError("missing statement after label", colon);
    return undefined;
  });

  // If { "else" If } [ "else" Block ], as a loop since such chains get long
  private readonly ifChain: Rule<ast.Stmt> = this.rule("ifChain", () => {
    const first = this.SUBRULE(this.ifClause);
    let last = first;
    let length = 0;
    this.MANY({
      GATE: () => this.peek(2) === t.If,
      DEF: () => {
        this.checkChain(++length);
        this.CONSUME(t.Else);
        const next = this.SUBRULE1(this.ifClause);
        this.ACTION(() => (last = last.otherwise = next));
      },
    });
    this.OPTION(() => {
      this.CONSUME1(t.Else);
      const otherwise = this.OPTION1(() => this.SUBRULE(this.block, { ARGS: ["else"] }));
      this.ACTION(() => (last.otherwise = otherwise));
      if (otherwise) return;
      this.syntaxError("else must be followed by if or statement block");
      this.skipTo(t.Identifier, t.RightBrace);
    });
    return first;
  });

  // If = "if" Header Block
  private readonly ifClause: Rule<ast.IfStmt> = this.rule("ifClause", () => {
    const pos = this.take(t.If);
    const header = this.SUBRULE(this.header, { ARGS: ["if"] });
    const condition = this.asValue(header.condition) ?? { kind: "bad", pos };
    const body = this.SUBRULE(this.block, { ARGS: ["if clause"] });
    return { kind: "if", pos, init: header.init, condition, body, otherwise: undefined };
  });

  // "for" Header Block
  private readonly forStatement: Rule<ast.Stmt> = this.rule("forStatement", () => {
    const pos = this.take(t.For);
    const { range, init, post, condition: test } = this.SUBRULE(this.header, { ARGS: ["for"] });
    const condition = range ? undefined : this.asValue(test);
    const body = this.SUBRULE(this.block, { ARGS: ["for clause"] });
    return range ? { ...range, pos, body } : { kind: "for", pos, init, condition, post, body };
  });

  // "switch" Header "{" { ( "case" Expressions | "default" ) ":" Statements } "}"
  private readonly switchStatement: Rule<ast.Stmt> = this.rule("switchStatement", () => {
    const pos = this.take(t.Switch);
    const { init, condition } = this.SUBRULE(this.header, { ARGS: ["switch"] });
    const guard = asTypeGuard(condition);
    const tag = guard ? undefined : this.asValue(condition);
    const clauses: ast.CaseClause[] = [];
    const end = this.clauses(
      "switch",
      () => this.SUBRULE(this.expressions),
      (pos, values, body) => clauses.push({ pos, values, body }),
    );
    if (guard) return { kind: "typeSwitch", pos, init, ...guard, clauses, end };
    return { kind: "switch", pos, init, tag, clauses, end };
  });

  // "select" "{" { ( "case" Simple | "default" ) ":" Statements } "}"
  private readonly selectStatement: Rule<ast.Stmt> = this.rule("selectStatement", () => {
    const pos = this.take(t.Select);
    const clauses: ast.CommClause[] = [];
    const end = this.clauses(
      "select",
      () => this.SUBRULE(this.simple),
      (pos, communication, body) => clauses.push({ pos, communication, body }),
    );
    return { kind: "select", pos, clauses, end };
  });

  private clauses<Head>(
    keyword: string,
    parseHead: () => Head,
    add: (pos: Position, head: Head | undefined, body: ast.Stmt[]) => void,
  ): Position {
    if (!this.accept(t.LeftBrace)) {
      this.syntaxError(`missing { after ${keyword} clause`);
      this.skipTo(t.Case, t.Default, t.RightBrace);
    }
    this.repeatWhile(
      0,
      () => !this.at(t.RightBrace) && !this.at(t.End),
      () => {
        const pos = this.here();
        const head = this.OR<Head | undefined>([
          { ALT: () => (this.CONSUME(t.Case), parseHead()) },
          { ALT: () => void this.CONSUME(t.Default) },
          {
            ALT: () =>
              void this.bad(
                ", expected case or default or }",
                t.Colon,
                t.Case,
                t.Default,
                t.RightBrace,
              ),
          },
        ]);
        this.expect(t.Colon);
        add(pos, head, this.SUBRULE(this.statements));
      },
    );
    return this.expect(t.RightBrace);
  }
}
