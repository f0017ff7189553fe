/**
 * `range` over a function. The body becomes a closure that returns whether to go on. Two variables
 * link it to the loop: a state, which catches an iterator that breaks the protocol, and the number
 * of the jump or return with which the body left.
 */
import type { Position } from "../../support/position.js";
import type * as ast from "../../syntax/ast.js";
import type { Expr, Variable } from "../ir.js";
import { compare, constant, integer, read } from "../nodes.js";
import { rangeStates as states } from "../../support/abi.js";
import { closureOver, defineUnnamedSignature, returnValues } from "./bodies.js";
import type { Context, Target } from "./context.js";
import { lowerLoopBody } from "./loops.js";
import { callOperation } from "./operations.js";
import { bindIteration } from "./range-variables.js";

export function lowerRangeOverFunc(
  context: Context,
  range: ast.RangeStmt,
  labels: string[],
  iterator: Expr,
): void {
  const { out } = context;
  const { pos } = range;
  const state = out.hiddenLocal(integer(states.ready, pos));
  const exitNumber = out.hiddenLocal(integer(0, pos));
  const exits: Target[] = [];

  const body = context.nested("rangeBody", "-range", pos);
  body.leave = (target, at): void => {
    if (!exits.includes(target)) exits.push(target);
    body.out.set(exitNumber, integer(exits.indexOf(target) + 1, at));
    finishIteration(body, state, false, at);
  };
  const [yieldType] = iterator.type.params;
  lowerIteration(body, range, labels, state, defineUnnamedSignature(body, yieldType));

  const args = [iterator, closureOver(body, yieldType, "func literal")];
  callOperation({ kind: "closure" }, args, [], pos).run(context, args);
  const { end } = range.body;
  const holds = (variable: Variable, value: number): Expr =>
    compare("==", read(variable, end), integer(value, end), end);
  out.when(holds(state, states.running), () =>
    out.fail("panicrangestate", [integer(states.missingPanic, end)], end),
  );
  out.set(state, integer(states.exhausted, end));
  exits.forEach((target, index) =>
    out.when(holds(exitNumber, index + 1), () => context.jumpTo(target, end)),
  );
}

function lowerIteration(
  body: Context,
  range: ast.RangeStmt,
  labels: string[],
  state: Variable,
  values: Expr[],
): void {
  const { out } = body;
  const { pos } = range;
  const previous = out.save(read(state, pos));
  out.set(state, integer(states.running, pos));
  out.when(compare("!=", previous(), integer(states.ready, pos), pos), () =>
    out.fail("panicrangestate", [previous()], pos),
  );
  bindIteration(body, range, values);
  const blocks = { next: out.newBlock(), done: out.newBlock() };
  lowerLoopBody(body, range.body, labels, blocks);
  out.start(blocks.next, pos);
  finishIteration(body, state, true, range.body.end);
  out.start(blocks.done, pos);
  finishIteration(body, state, false, range.body.end);
}

function finishIteration(body: Context, state: Variable, goesOn: boolean, pos: Position): void {
  body.out.set(state, integer(goesOn ? states.ready : states.done, pos));
  returnValues(body, [constant(goesOn, body.func.results[0].type, pos)], pos);
}
