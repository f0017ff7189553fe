/** Appends statements and blocks to one function. */
import type { Position } from "../../support/position.js";
import type { Block, Effect, EffectOp, Exit, Expr, Func, Stmt, Variable } from "../ir.js";
import { copyOf, newVariable, read } from "../nodes.js";
import type { Type } from "../types.js";

/** Makes a new node for a value that has already been computed. */
export type Saved = () => Expr;

export class Emitter {
  loopDepth = 0;
  statementCount = 0;
  /** Absent after a jump or return, until the next block starts. */
  private current: Block | undefined;
  /** Expressions that must run before any statement but the one that contains them. */
  private ordered: Expr[] = [];

  constructor(readonly func: Func) {}

  /** The block joins the function when it is started. */
  newBlock(): Block {
    const exit: Exit = { kind: "unreachable", pos: this.func.pos, targets: [] };
    return { statements: [], exit, loopDepth: 0 };
  }

  /** Continues in `block`, falling into it from the current one. */
  start(block: Block, pos: Position): void {
    this.jump(block, pos);
    block.loopDepth = this.loopDepth;
    this.func.blocks.push(block);
    this.current = block;
  }

  emit(statement: Stmt): void {
    if (this.ordered.length > 0) this.settleOrder(operandsOf(statement));
    this.openBlock(statement.pos).statements.push(statement);
    this.statementCount++;
  }

  exit(exit: Exit): void {
    if (this.ordered.length > 0) this.settleOrder("value" in exit ? [exit.value] : []);
    this.openBlock(exit.pos).exit = exit;
    this.current = undefined;
  }

  jump(target: Block, pos: Position): void {
    if (this.current) this.exit({ kind: "jump", pos, targets: [target] });
  }

  branch(value: Expr, ifTrue: Block, ifFalse: Block): void {
    this.exit({ kind: "branch", pos: value.pos, value, targets: [ifTrue, ifFalse] });
  }

  /** Goes on when `value` is true, and otherwise to `ifFalse`. */
  require(value: Expr, ifFalse: Block): void {
    const next = this.newBlock();
    this.branch(value, next, ifFalse);
    this.start(next, value.pos);
  }

  /** Emits `body` to run only when `value` is true. */
  when(value: Expr, body: () => void): void {
    const after = this.newBlock();
    this.require(value, after);
    body();
    this.start(after, value.pos);
  }

  /** Panics through a function of the runtime. */
  fail(runtimeName: string, args: Expr[], pos: Position): void {
    this.effect("fail", args, [], pos, { detail: runtimeName });
    this.exit({ kind: "unreachable", pos, targets: [] });
  }

  assign(target: Expr | undefined, value: Expr, pos: Position): void {
    this.emit({ kind: "assign", pos, target, value });
  }

  set(variable: Variable, value: Expr, pos: Position = value.pos): void {
    this.assign(read(variable, pos), value, pos);
  }

  declare(variable: Variable, value: Expr | undefined, pos: Position): void {
    this.emit({ kind: "declare", pos, variable, value });
  }

  effect(
    op: EffectOp,
    args: Expr[],
    resultTypes: readonly Type[],
    pos: Position,
    extras: Pick<Effect, "detail" | "site"> = {},
  ): Expr[] {
    const results = resultTypes.map((type) => this.temporary(type, pos));
    this.emit({ kind: "effect", pos, op, args, results, ...extras });
    return results.map((result) => read(result, pos));
  }

  variable(role: Variable["role"], name: string, type: Type, pos: Position): Variable {
    return newVariable({ name, type, pos, role }, this.func, this.loopDepth);
  }

  temporary(type: Type, pos: Position): Variable {
    return this.variable("temporary", "", type, pos);
  }

  /** A nameless variable that, unlike a temporary, a closure may capture. */
  hiddenLocal(value: Expr): Variable {
    const variable = this.variable("local", "", value.type, value.pos);
    this.declare(variable, value, value.pos);
    return variable;
  }

  /** Evaluates `value` now. */
  save(value: Expr): Saved {
    const isSettled =
      value.kind === "constant" ||
      value.kind === "zero" ||
      (value.kind === "variable" && value.variable.role === "temporary");
    if (isSettled) return () => copyOf(value);
    const variable = this.temporary(value.type, value.pos);
    this.set(variable, value);
    return () => read(variable, value.pos);
  }

  /**
   * gc runs calls, slicings, conversions and most builtins from left to right, and reads variables
   * after them all. `value` is of the first sort. It stays in its tree unless a statement comes
   * between here and its use, which moves it to a temporary.
   */
  inOrder(value: Expr): Expr {
    this.ordered.push(value);
    return value;
  }

  /** For a tree that will never run, because it has become static data. */
  forgetOrder(): void {
    this.ordered = [];
  }

  private settleOrder(roots: Expr[]): void {
    const waiting = new Set(this.ordered);
    this.ordered = [];
    for (let node = roots.pop(); node && waiting.size > 0; node = roots.pop()) {
      waiting.delete(node);
      for (const arg of node.args) roots.push(arg);
    }
    for (const node of waiting) Object.assign(node, this.save({ ...node })());
  }

  private openBlock(pos: Position): Block {
    const block = this.current ?? this.newBlock();
    if (!this.current) this.start(block, pos);
    return block;
  }
}

function operandsOf(statement: Stmt): Expr[] {
  if (statement.kind === "call" || statement.kind === "effect") return [...statement.args];
  const target = statement.kind === "assign" ? statement.target : undefined;
  return [target, statement.value].filter((operand) => operand !== undefined);
}
