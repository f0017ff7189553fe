/** What the parts of the lowering share while they work on one function. */
import type { Position } from "../../support/position.js";
import type * as ast from "../../syntax/ast.js";
import type * as model from "../../types/model.js";
import type { FunctionTable } from "../functions.js";
import type { TypeScope } from "../instantiate.js";
import type { Block, Expr, Func, Variable } from "../ir.js";
import { checkInstanceSize } from "../limits.js";
import type { MethodSets } from "../methods.js";
import { newFunc } from "../nodes.js";
import type { Type } from "../types.js";
import { Defers } from "./defers.js";
import { Emitter } from "./emitter.js";

/** The mutually recursive entry points, passed as data so that imports form no circle. */
export interface Lowerers {
  expr(context: Context, expr: ast.Expr): Expr;
  /** All the values of a call, or both of a comma-ok form. */
  values(context: Context, expr: ast.Expr): Expr[];
  statements(context: Context, statements: readonly ast.Stmt[]): void;
}

/** Common to a declared function and the closures inside it. */
export interface Unit {
  readonly lowerers: Lowerers;
  readonly types: TypeScope;
  readonly functions: FunctionTable;
  readonly methods: MethodSets;
  readonly variables: Map<model.Symbol, Variable>;
  /** The variables that a closure uses, or whose address is taken. */
  readonly shared: Set<Variable>;
}

/** Where a branch statement goes. Without a block, it returns. */
export interface Target {
  readonly context: Context;
  readonly block: Block | undefined;
}

export interface Breakable {
  readonly labels: readonly string[];
  readonly breakTo: Target;
  readonly continueTo: Target | undefined;
}

/** Common to a function as written and the bodies of its loops over functions. */
export interface Control {
  readonly root: Context;
  readonly labels: Map<string, Target>;
  readonly breakables: Breakable[];
  readonly returnTo: Target;
  sharesLoopVariables: boolean;
  /** The labels that a goto further down jumps back to. */
  loopingLabels: ReadonlySet<string>;
  readonly defers: Defers;
  /** Inside `for b.Loop()`. */
  keepsResults: boolean;
}

export class Context {
  readonly out: Emitter;
  readonly control: Control;
  /** Set in the body of a loop over a function: leaves it for a target further out. */
  leave: ((target: Target, pos: Position) => void) | undefined;
  /** In the value of a package-level variable, the literal whose elements are being lowered. */
  piecewiseLiteral: ast.Expr | undefined;
  private readonly closureCounts = new Map<string, number>();

  constructor(
    readonly unit: Unit,
    readonly func: Func,
    control?: Control,
  ) {
    this.out = new Emitter(func);
    this.out.start(this.out.newBlock(), func.pos);
    this.control = control ?? {
      root: this,
      labels: new Map(),
      breakables: [],
      returnTo: { context: this, block: undefined },
      sharesLoopVariables: false,
      loopingLabels: new Set(),
      defers: new Defers(this.out),
      keepsResults: false,
    };
  }

  expr(expr: ast.Expr): Expr {
    return this.unit.lowerers.expr(this, expr);
  }

  values(expr: ast.Expr): Expr[] {
    return this.unit.lowerers.values(this, expr);
  }

  statements(statements: readonly ast.Stmt[]): void {
    this.unit.lowerers.statements(this, statements);
  }

  statement(statement: ast.Stmt | undefined): void {
    if (statement) this.statements([statement]);
  }

  typeOf(node: { type?: model.Type; pos: Position }): Type {
    if (!node.type) throw new Error("the checker gave an expression no type");
    const type = this.unit.types.convert(node.type);
    if (this.unit.types.isInstance) checkInstanceSize(type, node.pos);
    return type;
  }

  /** The variable for a symbol that the source declares here. */
  define(symbol: model.Symbol, role: Variable["role"] = "local", name = symbol.name): Variable {
    const variable = this.out.variable(role, name, this.typeOf(symbol), symbol.pos);
    this.unit.variables.set(symbol, variable);
    return variable;
  }

  target(block: Block): Target {
    return { context: this, block };
  }

  jumpTo(target: Target, pos: Position): void {
    if (target.context !== this && this.leave) this.leave(target, pos);
    else if (target.block) this.out.jump(target.block, pos);
    else this.emitReturn(pos);
  }

  private emitReturn(pos: Position): void {
    this.control.defers.beforeReturn(pos);
    this.out.exit({ kind: "return", pos, targets: [] });
  }

  /** Starts a closure, named as gc would: the enclosing name, `infix`, and a count. */
  nested(role: Func["role"], infix: string, pos: Position, displayName?: string): Context {
    const { root } = this.control;
    const count = (root.closureCounts.get(infix) ?? 0) + 1;
    root.closureCounts.set(infix, count);
    const func = newFunc({
      symbol: `${root.func.symbol}${infix}${count}`,
      displayName: displayName ?? `${root.func.displayName}${infix}${count}`,
      pos,
      parent: this.func,
      role,
    });
    return new Context(this.unit, func, role === "rangeBody" ? this.control : undefined);
  }
}
