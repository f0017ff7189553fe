/** Statement lists, labels and the simple forms of control flow. */
import type * as ast from "../../syntax/ast.js";
import type { Variable } from "../ir.js";
import { read } from "../nodes.js";
import { lowerAssign, lowerReturn, lowerUpdate, lowerVarDecl } from "./assignments.js";
import { isBenchmarkLoop, keepResults, keepVariables } from "./benchmark-loops.js";
import { lowerGoOrDefer } from "./calls.js";
import type { Context, Target } from "./context.js";
import { lowerAs } from "./conversions.js";
import { lowerCondition } from "./expressions.js";
import { loop, lowerLoopBody } from "./loops.js";
import { passedByAddress } from "./order.js";
import { lowerRange } from "./ranges.js";
import { lowerSelect } from "./select.js";
import { lowerSwitch, lowerTypeSwitch } from "./switches.js";

export function lowerStatements(context: Context, statements: readonly ast.Stmt[]): void {
  const { out, control } = context;
  // A goto cannot enter a block, so these labels are known before any jump to them.
  for (let statement of statements) {
    for (; statement.kind === "labeled"; statement = statement.statement) {
      control.labels.set(statement.label.name, context.target(out.newBlock()));
    }
  }
  const { loopDepth } = out;
  for (const statement of statements) lowerStatement(context, statement, []);
  out.loopDepth = loopDepth;
}

function lowerStatement(context: Context, statement: ast.Stmt, labels: string[]): void {
  switch (statement.kind) {
    case "empty":
    case "fallthrough":
      return;
    case "block":
      return lowerStatements(context, statement.statements);
    case "declaration":
      for (const decl of statement.decls) if (decl.kind === "var") lowerVarDecl(context, decl);
      return;
    case "labeled":
      return lowerLabeled(context, statement, labels);
    case "expression":
      return keepResults(context, context.values(statement.expr));
    case "send": {
      const channel = context.expr(statement.channel);
      const value = lowerAs(context, statement.value, channel.type.elem);
      passedByAddress(context.out, value, statement.value);
      context.out.effect("send", [channel, value], [], statement.pos);
      return;
    }
    case "assign":
      lowerAssign(context, statement);
      return keepVariables(context, statement.targets);
    case "update":
      lowerUpdate(context, statement);
      return keepVariables(context, [statement.target]);
    case "go":
    case "defer":
      return lowerGoOrDefer(context, statement);
    case "return":
      return lowerReturn(context, statement);
    case "break":
    case "continue":
    case "goto":
      return context.jumpTo(targetOf(context, statement), statement.pos);
    case "if":
      return lowerIf(context, statement);
    case "for":
      return lowerFor(context, statement, labels);
    case "range":
      return lowerRange(context, statement, labels);
    case "switch":
      return lowerSwitch(context, statement, labels);
    case "typeSwitch":
      return lowerTypeSwitch(context, statement, labels);
    case "select":
      return lowerSelect(context, statement, labels);
  }
}

function lowerLabeled(context: Context, labeled: ast.LabeledStmt, outerLabels: string[]): void {
  const { out, control } = context;
  const { name } = labeled.label;
  if (control.loopingLabels.has(name)) out.loopDepth++;
  out.start(control.labels.get(name)?.block ?? out.newBlock(), labeled.pos);
  lowerStatement(context, labeled.statement, [...outerLabels, name]);
}

function targetOf({ control }: Context, { kind, label }: ast.BranchStmt): Target {
  const enclosing = control.breakables.findLast(({ labels, continueTo }) =>
    label ? labels.includes(label.name) : kind === "break" || continueTo,
  );
  const target =
    kind === "goto"
      ? control.labels.get(label?.name ?? "")
      : enclosing?.[kind === "break" ? "breakTo" : "continueTo"];
  if (!target) throw new Error(`${kind} has nowhere to go`);
  return target;
}

function lowerIf(context: Context, first: ast.IfStmt): void {
  const { out } = context;
  const done = out.newBlock();
  let next: ast.IfStmt | ast.Block | undefined = first;
  for (; next?.kind === "if"; next = next.otherwise) {
    const [then, otherwise] = [out.newBlock(), out.newBlock()];
    context.statement(next.init);
    lowerCondition(context, next.condition, then, otherwise);
    out.start(then, next.body.pos);
    context.statements(next.body.statements);
    out.jump(done, next.body.end);
    out.start(otherwise, next.pos);
  }
  context.statement(next);
  out.start(done, first.pos);
}

function lowerFor(context: Context, statement: ast.ForStmt, labels: string[]): void {
  const { out } = context;
  const { init, condition, post, body, pos } = statement;
  context.statement(init);
  loop(
    context,
    pos,
    (blocks) => {
      const start = out.newBlock();
      if (condition) lowerCondition(context, condition, start, blocks.done);
      out.start(start, body.pos);
      const { control } = context;
      const { keepsResults } = control;
      control.keepsResults ||= isBenchmarkLoop(context, statement);
      lowerLoopBody(context, body, labels, blocks);
      control.keepsResults = keepsResults;
    },
    () => {
      // The post statement may capture a variable too, so it is lowered before the renewal.
      const [advance, renew, again] = [out.newBlock(), out.newBlock(), out.newBlock()];
      out.jump(renew, pos);
      out.start(advance, pos);
      context.statement(post);
      out.jump(again, pos);
      out.start(renew, pos);
      for (const variable of loopVariables(context, init)) renewVariable(context, variable);
      out.jump(advance, pos);
      out.start(again, pos);
    },
  );
}

/** The variables of which a program could tell one iteration's from the next's. */
function loopVariables({ unit, control }: Context, init: ast.Stmt | undefined): Variable[] {
  if (control.sharesLoopVariables || init?.kind !== "assign" || !init.defines) return [];
  return init.targets.flatMap((target) => {
    const variable = target.kind === "name" && target.symbol && unit.variables.get(target.symbol);
    return variable && unit.shared.has(variable) ? variable : [];
  });
}

/** The value passes through a temporary outside the loop, because it outlives its iteration. */
function renewVariable({ out }: Context, variable: Variable): void {
  const { pos } = variable;
  const carried = { ...out.temporary(variable.type, pos), loopDepth: variable.loopDepth };
  variable.loopDepth = out.loopDepth;
  out.set(carried, read(variable, pos));
  out.declare(variable, read(carried, pos), pos);
}
