/** Types, in the places where only a type can stand. */
import type { IOrAlt, TokenType } from "chevrotain";
import { experimentHint } from "../../support/experiments.js";
import type { Position } from "../../support/position.js";
import type * as ast from "../ast.js";
import * as t from "../tokens.js";
import { BaseGrammar, CLOSERS, type Rule } from "./base.js";
import { groupParameters } from "./parameters.js";

// prettier-ignore
const STARTS_TYPE = new Set([
  t.Identifier, t.Star, t.Arrow, t.Func, t.LeftBracket, t.Chan, t.MapKeyword, t.Struct,
  t.Interface, t.LeftParen,
]);

export abstract class TypeGrammar extends BaseGrammar {
  protected startsType(distance = 1): boolean {
    return STARTS_TYPE.has(this.peek(distance));
  }

  /** With a name and `[` ahead: the distance to the token after the matching `]`. */
  private pastBrackets(): number {
    let distance = 3;
    for (let depth = 1; depth > 0 && this.peek(distance) !== t.End; distance++) {
      if (this.peek(distance) === t.LeftBracket) depth++;
      else if (this.peek(distance) === t.RightBracket) depth--;
    }
    return distance;
  }

  /** Tells `name T` and `name [n]T` from the types `T` and `T[A]`. */
  private atNameBeforeType(): boolean {
    if (!this.at(t.Identifier)) return false;
    if (this.peek(2) !== t.LeftBracket) return this.startsType(2);
    return this.peek(3) === t.RightBracket || this.startsType(this.pastBrackets());
  }

  // Type = TypeName | TypeLiteral | "*" Type | "<-" "chan" Type | "func" Signature | "(" Type ")"
  protected readonly type: Rule<ast.Expr> = this.rule("type", () => {
    this.enter();
    return this.leave(this.OR(this.typeChoices));
  });

  private readonly typeChoices: IOrAlt<ast.Expr>[] = [
    { ALT: () => this.SUBRULE(this.typeName) },
    { ALT: () => this.SUBRULE(this.typeLiteral) },
    { ALT: () => this.prefixed(t.Star, "*", () => this.SUBRULE(this.type)) },
    {
      ALT: () => {
        const pos = this.take(t.Arrow);
        this.expect(t.Chan);
        return { kind: "chanType", pos, direction: "receive", elem: this.channelElement() };
      },
    },
    {
      ALT: () => (this.CONSUME(t.Func), this.SUBRULE(this.signature, { ARGS: ["function type"] })),
    },
    {
      ALT: () => {
        const pos = this.take(t.LeftParen);
        const operand = this.SUBRULE(this.type);
        this.expect(t.RightParen);
        return { kind: "paren", pos, operand };
      },
    },
    { ALT: () => this.bad(", expected type", t.Comma, t.Colon, t.Semicolon, ...CLOSERS) },
  ];

  private prefixed(type: TokenType, operator: "*" | "~", operand: () => ast.Expr): ast.Unary {
    return { kind: "unary", pos: this.take(type), operator, operand: operand() };
  }

  private channelElement(): ast.Expr {
    if (this.startsType() || this.RECORDING_PHASE) return this.SUBRULE(this.type);
    this.syntaxError("missing channel element type");
    return { kind: "bad", pos: this.here() };
  }

  // TypeName = name [ "." name ] [ "[" Type { "," Type } [ "," ] "]" ]
  private readonly typeName: Rule<ast.Expr> = this.rule("typeName", () => {
    let operand: ast.Expr = this.name();
    this.OPTION(() => {
      operand = { kind: "selector", pos: this.take(t.Dot), operand, member: this.name() };
    });
    this.OPTION1(() => {
      const pos = this.take(t.LeftBracket);
      const indices: ast.Expr[] = [];
      if (this.at(t.RightBracket)) indices.push(this.bad(", expected type argument list"));
      this.bracketed(() =>
        this.list("type argument list", t.Comma, t.RightBracket, () => {
          indices.push(this.SUBRULE(this.type));
        }),
      );
      operand = { kind: "index", pos, operand, indices };
    });
    return operand;
  });

  // The types that an expression can start with, other than names and functions.
  protected readonly typeLiteral: Rule<ast.Expr> = this.rule("typeLiteral", () =>
    this.OR(this.typeLiteralChoices),
  );

  private readonly typeLiteralChoices: IOrAlt<ast.Expr>[] = [
    { ALT: () => this.SUBRULE(this.arrayOrSliceType) },
    { ALT: () => this.SUBRULE(this.structType) },
    { ALT: () => this.SUBRULE(this.interfaceType) },
    {
      ALT: () => {
        const pos = this.take(t.MapKeyword);
        this.expect(t.LeftBracket);
        const key = this.SUBRULE(this.type);
        this.expect(t.RightBracket);
        return { kind: "mapType", pos, key, elem: this.SUBRULE1(this.type) };
      },
    },
    {
      ALT: () => {
        const pos = this.take(t.Chan);
        const direction = this.accept(t.Arrow) ? "send" : "both";
        return { kind: "chanType", pos, direction, elem: this.channelElement() };
      },
    },
  ];

  // "[" [ Expression | "..." ] "]" Type
  private readonly arrayOrSliceType: Rule<ast.Expr> = this.rule("arrayOrSliceType", () => {
    const pos = this.take(t.LeftBracket);
    if (this.accept(t.RightBracket)) {
      const isReadOnly = this.experiments.includes("roslices") && this.accept(t.Dot);
      const mayWantView = this.at(t.Dot);
      const elem = this.SUBRULE(this.type);
      if (mayWantView) this.hintAt(elem.pos, experimentHint("roslices"));
      return { kind: "sliceType", pos, elem, isReadOnly };
    }
    const length = this.when(0, !this.accept(t.Ellipsis), () =>
      this.bracketed(() => this.SUBRULE(this.expression)),
    );
    return this.finishArrayType(pos, length);
  });

  protected finishArrayType(pos: Position, length: ast.Expr | undefined): ast.ArrayType {
    if (this.at(t.Comma)) {
      this.syntaxError("unexpected comma; expected ]");
      this.skipOne();
    }
    this.expect(t.RightBracket);
    return { kind: "arrayType", pos, length, elem: this.SUBRULE(this.type) };
  }

  // "struct" "{" { Fields ";" } "}"
  private readonly structType: Rule<ast.Expr> = this.rule("structType", () => {
    const pos = this.take(t.Struct);
    const fields: ast.Field[] = [];
    this.expect(t.LeftBrace);
    this.list("struct type", t.Semicolon, t.RightBrace, () => {
      this.SUBRULE(this.structFields, { ARGS: [fields] });
    });
    return { kind: "structType", pos, fields };
  });

  // Fields = ( Names Type | [ "*" ] TypeName ) [ Tag ]
  private readonly structFields = this.rule("structFields", (fields: ast.Field[] = []): void => {
    const pos = this.here();
    let names: ast.Name[] = [];
    const typeExpr = this.OR<ast.Expr>([
      { GATE: () => this.atEmbeddedName(), ALT: () => this.SUBRULE(this.typeName) },
      {
        ALT: () => {
          names = this.SUBRULE(this.names);
          return this.SUBRULE(this.type);
        },
      },
      { GATE: () => this.atParenthesizedField(), ALT: () => this.SUBRULE1(this.type) },
      { ALT: () => this.prefixed(t.Star, "*", () => this.SUBRULE1(this.typeName)) },
      { ALT: () => this.bad(", expected field name or embedded type", t.Semicolon, t.RightBrace) },
    ]);
    const tag = this.OPTION(() => this.literal());
    this.ACTION(() => {
      if (tag && tag.literalKind !== "string") {
        this.syntaxError("struct field tag must be a string", tag.pos);
      }
      if (names.length === 0) fields.push({ pos, typeExpr, tag });
      for (const name of names) fields.push({ pos: name.pos, name, typeExpr, tag });
    });
  });

  private atEmbeddedName(): boolean {
    const next = this.peek(2);
    if (next === t.LeftBracket) return !this.atNameBeforeType();
    return next === t.Dot || next === t.Literal || next === t.Semicolon || next === t.RightBrace;
  }

  /** Reports the fault that it finds. */
  private atParenthesizedField(): boolean {
    const { tokenType, startOffset } = this.LA(this.at(t.Star) ? 2 : 1);
    if (tokenType !== t.LeftParen) return false;
    this.syntaxError("cannot parenthesize embedded type", this.lines.positionAt(startOffset));
    return true;
  }

  // "interface" "{" { ( name Signature | Union ) ";" } "}"
  private readonly interfaceType: Rule<ast.Expr> = this.rule("interfaceType", () => {
    const start = this.take(t.Interface);
    const elements: ast.Field[] = [];
    this.expect(t.LeftBrace);
    this.list("interface type", t.Semicolon, t.RightBrace, () => {
      const pos = this.here();
      const method = this.when(0, this.atMethod(), () => {
        const name = this.name();
        const typeExpr = this.SUBRULE(this.signature, { ARGS: ["interface method"] });
        return { pos, name, typeExpr };
      });
      elements.push(method ?? { pos, typeExpr: this.SUBRULE(this.union) });
    });
    return { kind: "interfaceType", pos: start, elements };
  });

  private atMethod(): boolean {
    if (!this.at(t.Identifier)) return false;
    return this.peek(this.peek(2) === t.LeftBracket ? this.pastBrackets() : 2) === t.LeftParen;
  }

  // Union = Term { "|" Term }
  private readonly union: Rule<ast.Expr> = this.rule("union", () => {
    let left = this.SUBRULE(this.term);
    let length = 0;
    this.MANY(() => {
      this.checkChain(++length);
      const pos = this.take(t.Bar);
      left = { kind: "binary", pos, operator: "|", left, right: this.SUBRULE1(this.term) };
    });
    return left;
  });

  // Term = [ "~" ] Type
  private readonly term: Rule<ast.Expr> = this.rule("term", () =>
    this.OR<ast.Expr>([
      { ALT: () => this.prefixed(t.Tilde, "~", () => this.SUBRULE(this.type)) },
      { ALT: () => this.SUBRULE1(this.type) },
      { ALT: () => this.bad(", expected ~ term or type", t.Bar, t.Semicolon, ...CLOSERS) },
    ]),
  );

  // Signature = "(" Parameters [ "(" Parameters | Type ]
  // `owner` names what the signature belongs to, for the error about type parameters.
  protected readonly signature: Rule<ast.FuncType, [string]> = this.rule(
    "signature",
    (owner: string) => {
      const pos = this.here();
      this.OPTION(() => {
        const message = `${owner} must have no type parameters`;
        if (owner === "interface method") this.error(pos, message);
        else this.syntaxError(message);
        this.CONSUME(t.LeftBracket);
        this.SUBRULE(this.parameters, { ARGS: [t.RightBracket] });
      });
      this.expect(t.LeftParen);
      const params = this.SUBRULE1(this.parameters, { ARGS: [t.RightParen] });
      const results = this.OR<ast.Field[]>([
        {
          ALT: () => {
            this.CONSUME(t.LeftParen);
            return this.SUBRULE2(this.parameters, { ARGS: [t.RightParen] });
          },
        },
        { ALT: () => [{ pos: this.here(), typeExpr: this.SUBRULE(this.type) }] },
        { ALT: () => [] },
      ]);
      return { kind: "funcType", pos, params, results };
    },
  );

  // Parameters = [ Parameter { "," Parameter } [ "," ] ] closer
  // A closing bracket makes them type parameters, of which the caller may have read the first.
  protected readonly parameters: Rule<ast.Field[], [TokenType, ast.Field?]> = this.rule(
    "parameters",
    (closer: TokenType = t.RightParen, first?: ast.Field) => {
      const entries = first ? [first] : [];
      const end = this.bracketed(() =>
        this.list("parameter list", t.Comma, closer, () => {
          const entry = this.SUBRULE(this.parameter, { ARGS: [closer] });
          if (entry) entries.push(entry);
        }),
      );
      return this.ACTION(() => {
        const { fields, fault } = groupParameters(entries, closer === t.RightBracket, end);
        if (fault) this.syntaxError(fault.message, fault.position);
        return fields;
      });
    },
  );

  // Parameter = [ name ] ( [ "..." ] Type | Union )
  private readonly parameter = this.rule("parameter", (closer: TokenType = t.RightParen) => {
    const pos = this.here();
    const isTypeParameter = closer === t.RightBracket;
    const next = this.peek(2);
    const isNamed = next === t.Ellipsis || (next === t.Tilde && isTypeParameter);
    const name = this.OPTION({
      GATE: () => isNamed || this.atNameBeforeType(),
      DEF: () => this.name(),
    });
    const typeExpr = this.OR<ast.Expr>([
      { GATE: () => isTypeParameter, ALT: () => this.SUBRULE(this.union) },
      { ALT: () => this.SUBRULE(this.type) },
      {
        ALT: () => {
          const pos = this.take(t.Ellipsis);
          if (!this.startsType()) this.syntaxError("... is missing type");
          const elem = this.OPTION1(() => this.SUBRULE1(this.type)) ?? { kind: "bad", pos };
          return { kind: "dotsType", pos, elem };
        },
      },
      { ALT: () => this.bad(`, expected ${t.describeType(closer)}`, t.Comma, closer) },
    ]);
    return typeExpr.kind === "bad" ? undefined : { pos, name, typeExpr };
  });
}
