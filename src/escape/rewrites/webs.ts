/**
 * Splits a pointer variable that is reused for unrelated values. The analysis ignores the order of
 * assignments, so otherwise one value that escapes would take the others with it.
 *
 * Sound because two assignments stay with one variable whenever a read may see either. The variable
 * has no address and is not captured, so its reads are all in sight, and none follows a panic.
 */
import type { Block, Expr, Func, Variable } from "../../ir/ir.js";
import { forEachNodeOf, forEachStep, type Step } from "../../ir/walk.js";

/** Bounds the blocks visited for all the variables of one function. */
const mostVisits = 20_000;

/** The assignments that reads connect, as a tree. */
class Web {
  private parent: Web | undefined = undefined;
  variable: Variable | undefined = undefined;

  get root(): Web {
    let web: Web = this.parent ?? this;
    while (web.parent) web = web.parent;
    if (web !== this) this.parent = web;
    return web;
  }

  join(other: Web): void {
    if (other.root !== this.root) other.root.parent = this.root;
  }
}

function assignedBy(step: Step): Variable | undefined {
  return step.kind === "assign" && step.target?.kind === "variable"
    ? step.target.variable
    : undefined;
}

/** `funcs` are a function and its closures, with their captures decided. */
export function splitReusedVariables(funcs: readonly Func[]): void {
  for (const func of funcs) {
    const reused = new Set<Variable>();
    forEachStep(func, (step) => {
      if (step.kind !== "assign" || step.value.kind !== "builtin" || step.value.op !== "new")
        return;
      const variable = assignedBy(step);
      if (variable?.role === "local" && variable.storage === "value") reused.add(variable);
    });
    if (reused.size === 0) continue;
    for (const { captures } of funcs) for (const { variable } of captures) reused.delete(variable);
    for (const variable of [...reused].slice(0, mostVisits / func.blocks.length))
      split(func, variable);
  }
}

function split(func: Func, variable: Variable): void {
  const atStart = new Map(func.blocks.map((block) => [block, new Web()]));
  const atEnd = new Map<Block, Web>();
  const mentions: [Expr, Web][] = [];
  const declared: Web[] = [];
  const startingLive = new Set<Block>();
  for (const [block, start] of atStart) {
    let current = start;
    for (const step of [...block.statements, block.exit]) {
      const target = step.kind === "assign" && assignedBy(step) === variable && step.target;
      forEachNodeOf(step, (node) => {
        if (node.kind !== "variable" || node.variable !== variable || node === target) return;
        mentions.push([node, current]);
        if (current === start) startingLive.add(block);
      });
      if (target) mentions.push([target, (current = new Web())]);
      if (step.kind === "declare" && step.variable === variable)
        declared.push((current = new Web()));
    }
    atEnd.set(block, current);
  }

  const predecessors = new Map(func.blocks.map((block): [Block, Block[]] => [block, []]));
  for (const block of func.blocks)
    for (const to of block.exit.targets) predecessors.get(to)?.push(block);
  for (const block of startingLive) {
    for (const from of predecessors.get(block) ?? []) {
      const reaching = atEnd.get(from) as Web;
      atStart.get(block)?.join(reaching);
      if (reaching === atStart.get(from)) startingLive.add(from);
    }
  }

  for (const web of declared) web.root.variable = variable;
  for (const [node, { root }] of mentions) {
    root.variable ??= { ...variable, role: "temporary" };
    Object.assign(node, { variable: root.variable });
  }
}
