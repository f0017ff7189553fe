/** Expression switches and type switches. */
import type { Position } from "../../support/position.js";
import type * as ast from "../../syntax/ast.js";
import type { Block } from "../ir.js";
import { constant, isNil } from "../nodes.js";
import { basic } from "../types.js";
import { type ConstantCase, dispatchConstants } from "./dispatch.js";
import type { Context } from "./context.js";
import { assignable, comparison } from "./conversions.js";
import type { Saved } from "./emitter.js";
import { lowerCondition } from "./expressions.js";
import { nameIn } from "./selectors.js";
import { testType } from "./type-tests.js";

/** The blocks of a switch or select statement. */
export class Clauses {
  readonly starts: Block[];
  readonly done: Block;

  constructor(
    private readonly context: Context,
    private readonly clauses: readonly (ast.CaseClause | ast.CommClause)[],
  ) {
    this.starts = clauses.map(() => context.out.newBlock());
    this.done = context.out.newBlock();
  }

  /** `enter` declares what a clause declares. */
  lowerBodies(labels: string[], end: Position, enter?: (index: number) => void): void {
    const { context } = this;
    const { out, control } = context;
    control.breakables.push({ labels, breakTo: context.target(this.done), continueTo: undefined });
    this.clauses.forEach(({ body, pos }, index) => {
      out.start(this.starts[index], pos);
      enter?.(index);
      context.statements(body);
      out.jump(fallsThrough(body) ? this.starts[index + 1] : this.done, body.at(-1)?.pos ?? pos);
    });
    control.breakables.pop();
    out.start(this.done, end);
  }
}

function fallsThrough(body: readonly ast.Stmt[]): boolean {
  let last: ast.Stmt | undefined = body.findLast((statement) => statement.kind !== "empty");
  while (last?.kind === "labeled") last = last.statement;
  return last?.kind === "fallthrough";
}

function defaultOf(clauses: readonly ast.CaseClause[], { starts, done }: Clauses): Block {
  return starts[clauses.findIndex((clause) => !clause.values)] ?? done;
}

export function lowerSwitch(context: Context, statement: ast.SwitchStmt, labels: string[]): void {
  const { out } = context;
  const { clauses, pos } = statement;
  context.statement(statement.init);
  const tag = statement.tag && out.save(context.expr(statement.tag));
  const kind = tag?.().type.kind;
  const blocks = new Clauses(context, clauses);

  // Constants have no effects, so a run of them can be tested in any order.
  let run: ConstantCase[] = [];
  const endRun = (): void => {
    if (!tag || run.length === 0) return;
    const next = out.newBlock();
    dispatchConstants(context, tag, run, next, pos);
    out.start(next, pos);
    run = [];
  };
  clauses.forEach(({ values = [] }, index) => {
    const target = blocks.starts[index];
    for (const source of values) {
      if (source.constant && (kind === "integer" || kind === "string")) {
        const value = context.expr(source);
        if (value.kind === "constant") run.push({ value: value.value, target, pos: source.pos });
        continue;
      }
      endRun();
      const next = out.newBlock();
      if (tag || context.typeOf(source).kind === "interface") {
        const wanted = tag?.() ?? constant(true, basic.bool, pos);
        out.branch(comparison("==", wanted, context.expr(source), source.pos), target, next);
      } else {
        lowerCondition(context, source, target, next);
      }
      out.start(next, source.pos);
    }
  });
  endRun();
  out.jump(defaultOf(clauses, blocks), pos);
  blocks.lowerBodies(labels, statement.end);
}

export function lowerTypeSwitch(
  context: Context,
  statement: ast.TypeSwitchStmt,
  labels: string[],
): void {
  const { out } = context;
  const { clauses } = statement;
  context.statement(statement.init);
  const operand = out.save(context.expr(statement.operand));
  const blocks = new Clauses(context, clauses);
  const bindings = clauses.map(({ values = [] }, index) => {
    let binding: Saved = operand;
    for (const source of values) {
      const { pos } = source;
      const isNilCase = nameIn(source)?.symbol?.kind === "nil";
      const test = isNilCase ? undefined : testType(context, operand, context.typeOf(source), pos);
      if (test && values.length === 1) binding = test.value;
      const next = out.newBlock();
      out.branch(test?.matches ?? isNil(operand(), pos), blocks.starts[index], next);
      out.start(next, pos);
    }
    return binding;
  });
  out.jump(defaultOf(clauses, blocks), statement.pos);
  blocks.lowerBodies(labels, statement.end, (index) => {
    const { symbol, pos } = clauses[index];
    if (!symbol) return;
    const variable = Object.assign(context.define(symbol), { pos });
    out.declare(variable, assignable(bindings[index](), variable.type), pos);
  });
}
