/** Declarations and the file: the last part of the grammar. */
import type { IToken } from "chevrotain";
import type { Diagnostic } from "../../support/diagnostic.js";
import type * as ast from "../ast.js";
import type { LineMap } from "../lines.js";
import * as t from "../tokens.js";
import type { Rule } from "./base.js";
import { StatementGrammar } from "./statements.js";

export type FileContents = Pick<ast.File, "pos" | "packageName" | "imports" | "decls">;

/** Gives the directives between two offsets to a declaration of that kind. */
export type ClaimDirectives = (kind: "func" | "var", from: number, to: number) => ast.Directive[];

const RESUME_AT_TOP_LEVEL = [t.Import, t.Const, t.Type, t.Var, t.Func];

/** True when the form of `expr` alone shows that it is a type or a constraint. */
function isSurelyType(expr: ast.Expr): boolean {
  if (expr.kind === "binary") return isSurelyType(expr.right) || isSurelyType(expr.left);
  if (expr.kind === "unary") return expr.operator === "~" || isSurelyType(expr.operand);
  return expr.kind === "paren" ? isSurelyType(expr.operand) : expr.kind.endsWith("Type");
}

/** Rereads `P * C | D` or `P(C)` as a type parameter with its constraint. */
function asTypeParameter(expr: ast.Expr): ast.Field | undefined {
  const { pos } = expr;
  if (
    expr.kind === "call" &&
    expr.callee.kind === "name" &&
    expr.args.length === 1 &&
    !expr.hasDots
  ) {
    const typeExpr: ast.Expr = { kind: "paren", pos, operand: expr.args[0] };
    return { pos: expr.callee.pos, name: expr.callee, typeExpr };
  }
  if (expr.kind !== "binary") return undefined;
  const { left, right, operator } = expr;
  if (operator === "*" && left.kind === "name") {
    return {
      pos: left.pos,
      name: left,
      typeExpr: { kind: "unary", pos, operator, operand: right },
    };
  }
  const field = operator === "|" ? asTypeParameter(left) : undefined;
  return field && { ...field, typeExpr: { ...expr, left: field.typeExpr } };
}

export class GoGrammar extends StatementGrammar {
  private claimDirectives: ClaimDirectives = () => [];

  constructor() {
    super();
    this.performSelfAnalysis();
  }

  parse(
    tokens: IToken[],
    lines: LineMap,
    errors: Diagnostic[],
    claim: ClaimDirectives,
  ): FileContents {
    this.start(tokens, lines, errors);
    this.claimDirectives = claim;
    const contents = this.file();
    this.input = [];
    return contents;
  }

  /** The directives that stand just before the current token. */
  private directivesFor(kind: "func" | "var", tokensBack: number): ast.Directive[] {
    return this.claimDirectives(kind, this.LA(-tokensBack).startOffset, this.token.startOffset);
  }

  // File = "package" name ";" { Imports ";" } { ( Declaration | Function ) ";" }
  private readonly file: Rule<FileContents> = this.rule("file", () => {
    const pos = this.here();
    const packageName: ast.Name = { kind: "name", pos, name: "_" };
    const file: FileContents = { pos, packageName, imports: [], decls: [] };
    const errorCount = this.diagnostics.length;
    this.OPTION(() => {
      this.CONSUME(t.Package);
      file.packageName = this.name();
      this.expect(t.Semicolon);
    });
    if (file.packageName === packageName) this.syntaxError("package statement must be first");
    // Without a package clause this is hardly Go, and more errors would be noise.
    const isGo = this.diagnostics.length === errorCount;
    this.repeatWhile(
      0,
      () => isGo && !this.at(t.End),
      () => this.topLevel(file),
    );
    while (!this.at(t.End)) this.skipOne();
    this.CONSUME(t.End);
    return file;
  });

  private topLevel({ imports, decls }: FileContents): void {
    const lastImport = imports.at(-1)?.pos.offset ?? -1;
    if (this.at(t.Import) && (decls.at(-1)?.pos.offset ?? -1) > lastImport) {
      this.syntaxError("imports must appear before other declarations");
    }
    const isDeclaration = this.OR([
      { ALT: () => (this.SUBRULE(this.imports, { ARGS: [imports] }), true) },
      { ALT: () => (decls.push(this.SUBRULE(this.function)), true) },
      {
        ALT: () => {
          const group = this.SUBRULE(this.declaration);
          this.ACTION(() => group.forEach((decl) => decls.push(decl)));
          return true;
        },
      },
      { ALT: () => false },
    ]);
    if (isDeclaration) {
      if (this.at(t.End) || this.accept(t.Semicolon)) return;
      this.unexpected(" after top level declaration");
    } else {
      const last = decls.at(-1);
      this.syntaxError(
        this.at(t.LeftBrace) && last?.kind === "func" && !last.body
          ? "unexpected semicolon or newline before {"
          : "non-declaration statement outside function body",
      );
    }
    this.skipTo(...RESUME_AT_TOP_LEVEL);
  }

  // Group = Spec | "(" { Spec ";" } ")"
  private readonly group = this.rule("group", (spec: (isGrouped: boolean) => void): void => {
    const isGrouped = this.OPTION(() => {
      this.CONSUME(t.LeftParen);
      return this.list("grouped declaration", t.Semicolon, t.RightParen, () =>
        this.ACTION(() => spec(true)),
      );
    });
    if (!isGrouped) spec(false);
  });

  // Imports = "import" Group, of [ name | "." ] literal
  private readonly imports = this.rule("imports", (imports: ast.ImportDecl[]): void => {
    this.CONSUME(t.Import);
    const spec = (): void => {
      const pos = this.here();
      let localName = this.at(t.Identifier) ? this.name() : undefined;
      if (!localName && this.accept(t.Dot)) localName = { kind: "name", pos, name: "." };
      if (!this.at(t.Literal)) {
        this.syntaxError("missing import path");
        this.skipTo(t.Semicolon, t.RightParen);
        return;
      }
      const path = this.literal();
      if (path.literalKind !== "string") this.syntaxError("import path must be a string", path.pos);
      else imports.push({ kind: "import", pos, localName, path });
    };
    this.SUBRULE(this.group, { ARGS: [spec] });
  });

  // Declaration = ( "const" | "var" | "type" ) Group
  protected readonly declaration: Rule<ast.DeclStmt["decls"]> = this.rule("declaration", () => {
    const decls: ast.DeclStmt["decls"] = [];
    const keyword = this.OR(
      [t.Const, t.Var, t.Type].map((type) => ({ ALT: () => this.CONSUME(type) })),
    );
    const spec = (isGrouped: boolean): void => {
      if (keyword.tokenType === t.Type) decls.push(this.SUBRULE(this.typeSpec));
      else if (keyword.tokenType === t.Var)
        decls.push(this.SUBRULE(this.varSpec, { ARGS: [isGrouped] }));
      else decls.push(this.SUBRULE(this.constSpec, { ARGS: [decls.length] }));
    };
    this.SUBRULE(this.group, { ARGS: [spec] });
    return decls;
  });

  // [ "=" Expressions ]
  private initialValues(): ast.Expr[] {
    return this.when(8, this.acceptAssign(), () => this.SUBRULE(this.expressions)) ?? [];
  }

  private acceptAssign(): boolean {
    if (this.at(t.Define)) this.unexpected(", expected =");
    return this.accept(t.Assign) || this.accept(t.Define);
  }

  // Names [ [ Type ] "=" Expressions ]
  private readonly constSpec = this.rule("constSpec", (iota: number): ast.ConstDecl => {
    const pos = this.here();
    const names = this.SUBRULE(this.names);
    const typeExpr = this.OPTION(() => this.SUBRULE(this.type));
    return { kind: "const", pos, names, typeExpr, values: this.initialValues(), iota };
  });

  // Names ( Type [ "=" Expressions ] | "=" Expressions )
  private readonly varSpec = this.rule("varSpec", (isGrouped: boolean): ast.VarDecl => {
    const pos = this.here();
    const directives = this.directivesFor("var", isGrouped ? 0 : 1);
    const names = this.SUBRULE(this.names);
    const hasType = !this.at(t.Assign) && !this.at(t.Define);
    const typeExpr = this.when(0, hasType, () => this.SUBRULE(this.type));
    return { kind: "var", pos, names, typeExpr, values: this.initialValues(), directives };
  });

  // name [ "[" Parameters ] [ "=" ] Type
  private readonly typeSpec: Rule<ast.TypeDecl> = this.rule("typeSpec", () => {
    const name = this.name();
    const { pos } = name;
    let typeParams: ast.Field[] = [];
    const array = this.OPTION({
      GATE: () => this.peek(2) === t.Identifier,
      DEF: () => {
        const bracket = this.take(t.LeftBracket);
        // `[N * M]` and `[N(M)]` are lengths, unless a comma or the form of M says otherwise.
        const next = this.peek(2);
        const mayBeLength = next === t.Star || next === t.LeftParen;
        const isParameter =
          next === t.Comma || next === t.Tilde || (this.startsType(2) && !mayBeLength);
        const length = this.when(1, !isParameter, () =>
          this.bracketed(() => this.SUBRULE(this.expression)),
        );
        const first = length && asTypeParameter(length);
        const isList =
          isParameter || (first && (this.accept(t.Comma) || isSurelyType(first.typeExpr)));
        if (!isList) return this.finishArrayType(bracket, length);
        typeParams = this.SUBRULE(this.parameters, { ARGS: [t.RightBracket, first] });
        return undefined;
      },
    });
    if (array) return { kind: "type", pos, name, typeParams, isAlias: false, typeExpr: array };
    const isAlias = this.acceptAssign();
    const typeExpr = this.startsType()
      ? this.SUBRULE(this.type)
      : this.bad(" in type declaration", t.Semicolon, t.RightParen);
    return { kind: "type", pos, name, typeParams, isAlias, typeExpr };
  });

  // Function = "func" [ "(" Parameters ] name [ "[" Parameters ] Signature [ Block ]
  private readonly function: Rule<ast.FuncDecl> = this.rule("function", () => {
    const directives = this.directivesFor("func", 0);
    this.CONSUME(t.Func);
    const pos = this.here();
    const receivers = this.OPTION(() => {
      this.CONSUME(t.LeftParen);
      const list = this.SUBRULE(this.parameters, { ARGS: [t.RightParen] });
      if (list.length === 0) this.error(this.here(), "method has no receiver");
      if (list.length > 1) this.error(this.here(), "method has multiple receivers");
      return list;
    });
    const name = this.OPTION1(() => this.name()) ?? { kind: "name", pos: this.here(), name: "_" };
    if (this.LA(0).tokenType !== t.Identifier) {
      this.bad(receivers ? ", expected name" : ", expected name or (", t.LeftBrace, t.Semicolon);
    }
    const typeParams = this.OPTION2(() => {
      this.CONSUME(t.LeftBracket);
      if (this.at(t.RightBracket)) this.syntaxError("empty type parameter list");
      return this.SUBRULE1(this.parameters, { ARGS: [t.RightBracket] });
    });
    const signature = this.SUBRULE(this.signature, { ARGS: ["method"] });
    const body = this.OPTION3(() => this.SUBRULE(this.functionBody));
    const receiver = receivers?.[0];
    return {
      kind: "func",
      pos,
      name,
      receiver,
      typeParams: typeParams ?? [],
      signature,
      body,
      directives,
    };
  });
}
