/** Appends statements and blocks to one function. */
import type { Position } from "../../support/position.js";
import type { Block, Effect, EffectOp, Exit, Expr, Func, Stmt, Variable } from "../ir.js";
import { copyOf, newVariable, read } from "../nodes.js";
import type { Type } from "../types.js";
import { operandsOf } from "../walk.js";
import { mayPanic, partsToRunFirst } from "./panic-order.js";

/** Makes a new node for a value that has already been computed. */
export type Saved = () => Expr;

export class Emitter {
  loopDepth = 0;
  statementCount = 0;
  /** Absent after a jump or return, until the next block starts. */
  private current: Block | undefined;
  /** Expressions that must run before any statement but the one that contains them. */
  private ordered: Expr[] = [];
  /** For each method value that no statement has used yet, what stores its receiver. */
  private readonly binders = new Map<Expr, (receiver: Expr) => void>();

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
    this.settleOrder(statement);
    this.openBlock(statement.pos).statements.push(statement);
    this.statementCount++;
  }

  exit(exit: Exit): void {
    this.settleOrder(exit);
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
    extras: Pick<Effect, "detail" | "cases" | "site"> = {},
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
    if (isSettled(value)) return () => copyOf(value);
    const variable = this.temporary(value.type, value.pos);
    this.set(variable, value);
    return () => read(variable, value.pos);
  }

  /**
   * Makes `value` one of the early operations of order.ts. It stays in its tree unless a statement
   * comes between here and its use, which moves it to a temporary.
   */
  inOrder(value: Expr): Expr {
    if (!isSettled(value) && this.ordered.at(-1) !== value) this.ordered.push(value);
    return value;
  }

  /** Takes back the latest `inOrder`, if it was for `place`, which will be written and not read. */
  asPlace(place: Expr): Expr {
    if (this.ordered.at(-1) === place) this.ordered.pop();
    return place;
  }

  /** Keeps `receiver` in the tree, as the operand of `closure`, until a statement uses that. */
  bindLate(closure: Expr, receiver: Expr, bind: (receiver: Expr) => void): Expr {
    closure.args = [receiver];
    this.binders.set(closure, bind);
    return closure;
  }

  /** For a tree that will never run, because it has become static data. */
  forgetOrder(): void {
    this.ordered = [];
  }

  /** Emits what must run before `step`: early operations outside it, and parts of its own. */
  private settleOrder(step: Stmt | Exit): void {
    const early = this.ordered.length > 0 ? this.runEarlyOutside(step) : this.ordered;
    for (const node of partsToRunFirst(step, early)) {
      const bind = this.binders.get(node);
      if (bind) bind(node.args.splice(0)[0]);
      else this.moveToTemporary(node);
      this.binders.delete(node);
    }
  }

  /** Gives the early operations that are left, which are all inside `step`. */
  private runEarlyOutside(step: Stmt | Exit): Expr[] {
    const { ordered } = this;
    const outside = new Set(ordered);
    this.ordered = [];
    const nodes = [...operandsOf(step)];
    for (let node = nodes.pop(); node && outside.size > 0; node = nodes.pop()) {
      outside.delete(node);
      for (const arg of node.args) nodes.push(arg);
    }
    for (const node of ordered.splice(0, ordered.findLastIndex((each) => outside.has(each)) + 1)) {
      if (outside.has(node) || mayPanic(node)) this.moveToTemporary(node);
    }
    return ordered;
  }

  private moveToTemporary(node: Expr): void {
    const moved = { ...node };
    const bind = this.binders.get(node);
    if (bind) this.binders.set(moved, bind);
    this.binders.delete(node);
    Object.assign(node, this.save(moved)());
  }

  private openBlock(pos: Position): Block {
    const block = this.current ?? this.newBlock();
    if (!this.current) this.start(block, pos);
    return block;
  }
}

function isSettled(value: Expr): boolean {
  if (value.kind === "variable") return value.variable.role === "temporary";
  return value.kind === "constant" || value.kind === "zero";
}
