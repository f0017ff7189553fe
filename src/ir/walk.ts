/** Ways to visit the intermediate form. */
import type { Block, Exit, Expr, Func, Stmt, Variable } from "./ir.js";
import { isDirectInInterface } from "./types.js";

/** A statement, or the exit of a block. */
export type Step = Stmt | Exit;

const none: readonly Expr[] = [];

/** The expressions that a step evaluates, in order. The target of an assignment is the last. */
export function operandsOf(step: Step): readonly Expr[] {
  switch (step.kind) {
    case "declare":
      return step.value ? [step.value] : none;
    case "assign":
      return step.target ? [step.value, step.target] : [step.value];
    case "call":
    case "effect":
      return step.args;
    case "branch":
    case "switch":
      return [step.value];
    default:
      return none;
  }
}

/** Visits a tree, parents first. It does not enter the bodies of closures. */
export function forEachNode(expr: Expr, visit: (node: Expr) => void): void {
  visit(expr);
  for (const arg of expr.args) forEachNode(arg, visit);
}

export function forEachNodeOf(step: Step, visit: (node: Expr) => void): void {
  // The commonest steps go without a list of their operands.
  if (step.kind === "declare") {
    if (step.value) forEachNode(step.value, visit);
  } else if (step.kind === "assign") {
    const { value, target } = step;
    forEachNode(value, visit);
    if (target) forEachNode(target, visit);
  } else {
    for (const operand of operandsOf(step)) forEachNode(operand, visit);
  }
}

export function forEachStep(func: Func, visit: (step: Step, block: Block) => void): void {
  for (const block of func.blocks) {
    for (const statement of block.statements) visit(statement, block);
    visit(block.exit, block);
  }
}

/** A function and the closures in it at any depth, each before those that it contains. */
export function withClosures(root: Func): Func[] {
  const funcs = [root];
  const collect = (node: Expr): void => {
    if (node.kind === "closure") funcs.push(node.func);
  };
  for (const func of funcs) forEachStep(func, (step) => forEachNodeOf(step, collect));
  return funcs;
}

/** Whether a field or index expression is a part of its first operand, not behind a pointer. */
export function isPartOfOperand(expr: Expr): boolean {
  return expr.kind === "field" || (expr.kind === "index" && expr.args[0].type.kind === "array");
}

/** The variable of which a place is the whole or a part. */
export function variableUnder(place: Expr): Variable | undefined {
  let base = place;
  while (isPartOfOperand(base)) base = base.args[0];
  return base.kind === "variable" ? base.variable : undefined;
}

/** Whether converting a value to an interface puts a copy of it in memory of its own. */
export function needsBox(value: Expr): boolean {
  return !isDirectInInterface(value.type) && value.type.size > 0;
}

/** The reachable blocks, each after its dominators and before any that only it leads to. */
export function reversePostorder(func: Func): Block[] {
  const order: Block[] = [];
  const path = [func.blocks[0]];
  const seen = new Set(path);
  const remaining: number[] = [path[0].exit.targets.length];
  while (path.length > 0) {
    const top = path.length - 1;
    if (remaining[top] === 0) {
      order.push(path[top]);
      path.pop();
      remaining.pop();
      continue;
    }
    const next = path[top].exit.targets[--remaining[top]];
    if (seen.has(next)) continue;
    seen.add(next);
    path.push(next);
    remaining.push(next.exit.targets.length);
  }
  return order.reverse();
}
