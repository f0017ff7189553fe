/** Expressions, which include every type that can be written where a value could be. */
import type { IOrAlt } from "chevrotain";
import type { Position } from "../../support/position.js";
import type * as ast from "../ast.js";
import { unparen } from "../ast.js";
import { formatExpr } from "../format.js";
import * as t from "../tokens.js";
import { CLOSERS, type Rule } from "./base.js";
import { TypeGrammar } from "./types.js";

const PRECEDENCE = new Map(
  ["||", "&&", "== != < <= > >=", "+ - | ^", "* / % << >> & &^"].flatMap((operators, level) =>
    operators.split(" ").map((operator) => [operator, level + 1] as const),
  ),
);

/** False when the form of `expr` alone shows that it is a value. */
function mayBeType(expr: ast.Expr): boolean {
  switch (expr.kind) {
    case "literal":
    case "composite":
    case "funcLiteral":
    case "slice":
    case "assertion":
    case "call":
    case "binary":
      return false;
    case "unary":
      return expr.operator === "*" && mayBeType(expr.operand);
    case "paren":
      return mayBeType(expr.operand);
    case "index":
      return mayBeType(expr.operand) && expr.indices.every(mayBeType);
    default:
      return true;
  }
}

export abstract class ExpressionGrammar extends TypeGrammar {
  // Expression = Unary { operator Unary }, grouped by precedence climbing.
  protected readonly expression: Rule<ast.Expr, [number?]> = this.rule(
    "expression",
    (weakerLevel: number = 0) => {
      let left = this.SUBRULE(this.unary);
      let length = 0;
      const level = (): number => PRECEDENCE.get(this.token.image) ?? 0;
      if (level() <= weakerLevel && !this.RECORDING_PHASE) return left;
      this.MANY({
        GATE: () => level() > weakerLevel,
        DEF: () => {
          this.checkChain(++length);
          const pos = this.here();
          const ownLevel = level();
          const operator = this.OR(this.infixChoices) as ast.BinaryOperator;
          const right = this.SUBRULE(this.expression, { ARGS: [ownLevel] });
          left = { kind: "binary", pos, operator, left, right };
        },
      });
      return left;
    },
  );

  private readonly infixChoices: IOrAlt<string>[] = [t.Infix, t.PrefixOrInfix, t.Star, t.Bar].map(
    (type) => ({ ALT: () => this.CONSUME(type).image }),
  );

  // Unary = operator Unary | Operand { Suffix }
  private readonly unary: Rule<ast.Expr> = this.rule("unary", () => {
    this.enter();
    return this.leave(this.OR(this.unaryChoices));
  });

  private readonly unaryChoices: IOrAlt<ast.Expr>[] = [
    { ALT: () => this.primary() },
    ...[t.PrefixOrInfix, t.Star, t.Not, t.Tilde, t.Arrow].map((type) => ({
      ALT: (): ast.Expr => {
        const pos = this.here();
        const operator = this.CONSUME(type).image as ast.UnaryOperator;
        const operand = this.SUBRULE(this.unary);
        if (operator === "<-" && operand.kind === "chanType") return this.receiveOnly(pos, operand);
        return { kind: "unary", pos, operator, operand };
      },
    })),
    { ALT: () => this.bad(", expected expression", ...CLOSERS) },
  ];

  /** `<-` before a channel type belongs to it, and pushes that type's own arrow to the right. */
  private receiveOnly(pos: Position, channel: ast.ChanType): ast.ChanType {
    let { elem } = channel;
    if (channel.direction === "receive") this.syntaxError("unexpected <-, expected chan");
    else if (channel.direction === "send") {
      if (elem.kind === "chanType") elem = this.receiveOnly(elem.pos, elem);
      else this.syntaxError(`unexpected ${formatExpr(elem)}, expected chan`);
    }
    return { kind: "chanType", pos, direction: "receive", elem };
  }

  private primary(): ast.Expr {
    let operand = this.OR1(this.operandChoices);
    if (!this.atSuffix(operand) && !this.RECORDING_PHASE) return operand;
    let length = 0;
    this.MANY({
      GATE: () => this.atSuffix(operand),
      DEF: () => {
        this.checkChain(++length);
        this.suffixed = operand;
        operand = this.OR2(this.suffixChoices);
      },
    });
    return operand;
  }

  // Operand = name | literal | "(" Expression ")" | "func" Signature [ Block ] | TypeLiteral
  private readonly operandChoices: IOrAlt<ast.Expr>[] = [
    { ALT: () => this.name() },
    { ALT: () => this.literal() },
    {
      ALT: () => {
        const pos = this.take(t.LeftParen);
        const operand = this.bracketed(() => this.SUBRULE(this.expression));
        this.expect(t.RightParen);
        return { kind: "paren", pos, operand };
      },
    },
    {
      ALT: () => {
        const pos = this.take(t.Func);
        const signature = this.SUBRULE(this.signature, { ARGS: ["function type"] });
        const body = this.OPTION(() => this.SUBRULE(this.functionBody));
        return body ? { kind: "funcLiteral", pos, signature, body } : signature;
      },
    },
    { ALT: () => this.SUBRULE(this.typeLiteral) },
  ];

  /** What the suffix being chosen applies to. A field, so that the choices are built only once. */
  private suffixed: ast.Expr = { kind: "bad", pos: this.here() };

  private readonly suffixChoices: IOrAlt<ast.Expr>[] = [
    { ALT: () => this.SUBRULE(this.selectorOrAssertion, { ARGS: [this.suffixed] }) },
    { ALT: () => this.SUBRULE(this.call, { ARGS: [this.suffixed] }) },
    { ALT: () => this.SUBRULE(this.indexOrSlice, { ARGS: [this.suffixed] }) },
    { ALT: () => this.SUBRULE(this.composite, { ARGS: [this.suffixed] }) },
  ];

  private atSuffix(operand: ast.Expr): boolean {
    const next = this.peek(1);
    if (next !== t.LeftBrace)
      return next === t.Dot || next === t.LeftParen || next === t.LeftBracket;
    const inner = unparen(operand);
    switch (inner.kind) {
      case "name":
      case "selector":
      case "index":
        return !this.inHeader && mayBeType(inner);
      case "arrayType":
      case "sliceType":
      case "structType":
      case "mapType":
        return true;
      default:
        return false;
    }
  }

  // "." ( name | "(" ( Type | "type" ) ")" )
  private readonly selectorOrAssertion = this.rule("selector", (operand: ast.Expr): ast.Expr => {
    const pos = this.take(t.Dot);
    return this.OR<ast.Expr>([
      { ALT: () => ({ kind: "selector", pos, operand, member: this.name() }) },
      {
        ALT: () => {
          this.CONSUME(t.LeftParen);
          const typeExpr = this.when(0, !this.accept(t.Type), () => this.SUBRULE(this.type));
          this.expect(t.RightParen);
          return { kind: "assertion", pos, operand, typeExpr };
        },
      },
      { ALT: () => this.bad(", expected name or (", t.Semicolon, t.RightParen) },
    ]);
  });

  // "(" [ Expression { "," Expression } [ "..." ] [ "," ] ] ")"
  private readonly call = this.rule("call", (callee: ast.Expr): ast.Expr => {
    const pos = this.take(t.LeftParen);
    const args: ast.Expr[] = [];
    let hasDots = false;
    const end = this.bracketed(() =>
      this.list("argument list", t.Comma, t.RightParen, () => {
        args.push(this.SUBRULE(this.expression));
        hasDots = this.accept(t.Ellipsis);
        return hasDots ? "last" : undefined;
      }),
    );
    return { kind: "call", pos, callee, args, hasDots, end };
  });

  // "[" Expression { "," Type } [ "," ] "]" | "[" [ Expression ] SliceBounds "]"
  private readonly indexOrSlice = this.rule("indexOrSlice", (operand: ast.Expr): ast.Expr => {
    const pos = this.take(t.LeftBracket);
    return this.bracketed(() => {
      const indices: ast.Expr[] = [];
      if (this.at(t.RightBracket)) indices.push(this.bad(", expected operand"));
      this.when(0, indices.length === 0 && !this.at(t.Colon), () => {
        indices.push(this.SUBRULE(this.expression));
        this.MANY(() => {
          this.CONSUME(t.Comma);
          this.OPTION1(() => indices.push(this.SUBRULE(this.type)));
        });
      });
      if (this.accept(t.RightBracket)) return { kind: "index", pos, operand, indices };
      if (indices.length > 1 || !this.at(t.Colon)) {
        this.unexpected(indices.length > 1 ? ", expected comma or ]" : ", expected comma, : or ]");
        this.skipTo(t.Comma, t.Colon, t.RightBracket);
      }
      this.accept(t.Colon);
      return { kind: "slice", pos, operand, low: indices[0], ...this.upperBounds() };
    });
  });

  // SliceBounds = ":" [ Expression ] | ":" Expression ":" Expression
  private upperBounds(): Pick<ast.SliceExpr, "high" | "max" | "hasThreeIndices"> {
    const hasHigh = !this.at(t.Colon) && !this.at(t.RightBracket);
    const high = this.when(2, hasHigh, () => this.SUBRULE1(this.expression));
    const hasThreeIndices = this.at(t.Colon);
    if (hasThreeIndices && !high) this.error(this.here(), "middle index required in 3-index slice");
    const hasMax = this.accept(t.Colon) && !this.at(t.RightBracket);
    const max = this.when(3, hasMax, () => this.SUBRULE2(this.expression));
    if (hasThreeIndices && !max) this.error(this.here(), "final index required in 3-index slice");
    this.expect(t.RightBracket);
    return { high, max, hasThreeIndices };
  }

  // Composite = "{" [ Element { "," Element } [ "," ] ] "}"
  // Element = [ Value ":" ] Value
  private readonly composite: Rule<ast.Expr, [ast.Expr?]> = this.rule(
    "composite",
    (typeExpr?: ast.Expr) => {
      if (typeExpr?.kind === "paren")
        this.syntaxError("cannot parenthesize type in composite literal");
      const pos = this.take(t.LeftBrace);
      const elements: ast.Element[] = [];
      this.enter();
      const end = this.bracketed(() =>
        this.list("composite literal", t.Comma, t.RightBrace, () => {
          const first = this.elementValue();
          if (this.accept(t.Colon)) elements.push({ key: first, value: this.elementValue() });
          else elements.push({ key: undefined, value: first });
        }),
      );
      return this.leave({ kind: "composite", pos, typeExpr, elements, end });
    },
  );

  // Value = Composite | Expression
  private elementValue(): ast.Expr {
    // Tables are mostly lone literals, which need not descend through the rules for operators.
    if (this.at(t.Literal) && this.peek(2) === t.Comma) return this.literal();
    return this.at(t.LeftBrace) ? this.SUBRULE(this.composite) : this.SUBRULE(this.expression);
  }
}
