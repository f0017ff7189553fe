/** Replaces a call by a copy of the callee's body. */
import type { InlinedCall, Position } from "../../support/position.js";
import type { Copier } from "../clone.js";
import type { Block, Call, Expr, Func, Stmt, Variable } from "../ir.js";
import { read } from "../nodes.js";
import { forEachNodeOf, forEachStep, withClosures } from "../walk.js";

/** Gives each position of the callee the chain of calls that leads to it. */
function positionsInside(callee: Func, callSite: Position): (pos: Position) => Position {
  const outermost = { callee: callee.displayName, isWrapper: callee.role === "wrapper", callSite };
  const calls = new Map<InlinedCall, InlinedCall>();
  const rebase = (call: InlinedCall | undefined): InlinedCall => {
    if (!call) return outermost;
    let copy = calls.get(call);
    if (copy) return copy;
    copy = { callee: call.callee, isWrapper: call.isWrapper, callSite: move(call.callSite) };
    calls.set(call, copy);
    return copy;
  };
  let lastMoved: Position | undefined;
  let lastResult = callSite;
  const move = (pos: Position): Position => {
    if (pos === lastMoved) return lastResult;
    const { file, line, column, offset } = pos;
    lastResult = { file, line, column, offset, inlined: rebase(pos.inlined) };
    lastMoved = pos;
    return lastResult;
  };
  return move;
}

/**
 * The results that every `return` sets and that nothing else mentions. The caller's temporaries can
 * stand in for them, which leaves a returned closure with a single definition.
 */
function writeOnlyResults(callee: Func): Set<Variable> {
  const results = new Set(callee.results);
  if (results.size === 0) return results;
  let wholeTarget: Expr | undefined;
  const dropIfUsed = (node: Expr): void => {
    if (node.kind === "variable" && node !== wholeTarget) results.delete(node.variable);
  };
  for (const func of withClosures(callee)) {
    forEachStep(func, (step, block) => {
      wholeTarget = step.kind === "assign" && func === callee ? step.target : undefined;
      forEachNodeOf(step, dropIfUsed);
      if (step.kind !== "return" || func !== callee) return;
      for (const result of results) {
        if (!block.statements.some((statement) => sets(statement, result))) results.delete(result);
      }
    });
  }
  return results;
}

function sets(statement: Stmt, variable: Variable): boolean {
  if (statement.kind !== "assign" || statement.target?.kind !== "variable") return false;
  return statement.target.variable === variable;
}

export interface Splice {
  readonly caller: Func;
  /** Holds the statements before the call, and still has the exit that follows it. */
  readonly block: Block;
  readonly call: Call;
  readonly callee: Func;
  readonly copier: Copier;
}

/** Returns the blocks to put after `block`. What followed the call belongs in the last of them. */
export function splice({ caller, block, call, callee, copier }: Splice): Block[] {
  const { pos } = call;
  const forwarded = writeOnlyResults(callee);
  callee.results.forEach((result, index) => {
    if (forwarded.has(result)) copier.substitute(result, call.results[index]);
  });
  const body = copier.body(callee, {
    owner: caller,
    addedLoopDepth: block.loopDepth,
    isInlined: true,
    position: positionsInside(callee, pos),
  });

  const args = call.args.slice(call.args.length - callee.params.length);
  callee.params.forEach((param, index) => {
    const variable = copier.variable(param);
    block.statements.push({ kind: "declare", pos, variable, value: args[index] });
  });
  for (const statement of body[0].statements) {
    if (statement.kind === "declare" && call.results.includes(statement.variable)) continue;
    block.statements.push(statement);
  }

  const added = body.slice(1);
  let last = block;
  if (body[0].exit.kind !== "return" || added.length > 0) {
    last = { statements: [], exit: block.exit, loopDepth: block.loopDepth };
    block.exit = body[0].exit;
    for (const returning of [block, ...added]) {
      const { exit } = returning;
      if (exit.kind === "return") returning.exit = { kind: "jump", pos: exit.pos, targets: [last] };
    }
    added.push(last);
  }
  callee.results.forEach((result, index) => {
    if (forwarded.has(result)) return;
    const value = read(copier.variable(result), pos);
    last.statements.push({ kind: "assign", pos, target: read(call.results[index], pos), value });
  });
  return added;
}
