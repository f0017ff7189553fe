/**
 * Removes the closures that inlining has left unused, so that they are not emitted and what they
 * captured needs no address.
 */
import type { Expr, Func, Stmt, Variable } from "../ir.js";
import { forEachNodeOf, forEachStep, type Step, withClosures } from "../walk.js";

/** Whether evaluating a function value does nothing but make it. */
export function isPlainFunctionValue(expr: Expr): boolean {
  if (expr.kind === "convert" || expr.kind === "field") return isPlainFunctionValue(expr.args[0]);
  return ["variable", "closure", "function", "zero"].includes(expr.kind);
}

function definedBy(step: Step): Variable | undefined {
  if (step.kind === "declare") return step.variable;
  return step.kind === "assign" && step.target?.kind === "variable"
    ? step.target.variable
    : undefined;
}

export function removeDeadClosures(root: Func): void {
  const funcs = withClosures(root);
  const reads = new Map<Variable, number>();
  const definitions = new Map<Variable, Stmt[]>();
  const unread: Variable[] = [];

  const countReads = (step: Step, change: number): void => {
    const target = step.kind === "assign" ? step.target : undefined;
    forEachNodeOf(step, (node) => {
      if (node.kind === "closure" && change < 0) {
        forEachStep(node.func, (inner) => remove(inner));
      }
      if (node.kind !== "variable" || node === target || node.type.kind !== "func") return;
      const count = (reads.get(node.variable) ?? 0) + change;
      reads.set(node.variable, count);
      if (count === 0) unread.push(node.variable);
    });
  };
  const removed = new Set<Step>();
  const remove = (step: Step): void => {
    if (removed.has(step)) return;
    removed.add(step);
    countReads(step, -1);
  };

  for (const func of funcs) {
    forEachStep(func, (step) => {
      countReads(step, 1);
      const variable = definedBy(step);
      if (variable?.type.kind !== "func") return;
      if (!definitions.has(variable)) definitions.set(variable, []);
      definitions.get(variable)?.push(step as Stmt);
    });
  }
  for (const variable of definitions.keys()) if (!reads.has(variable)) unread.push(variable);
  for (const variable of unread) {
    const steps = definitions.get(variable) ?? [];
    const isRemovable = (step: Stmt): boolean =>
      !("value" in step && step.value) || isPlainFunctionValue(step.value);
    if (variable.role !== "result" && steps.every(isRemovable)) steps.forEach(remove);
  }
  if (removed.size === 0) return;
  for (const { blocks } of funcs) {
    for (const block of blocks) {
      block.statements = block.statements.filter((statement) => !removed.has(statement));
    }
  }
}
