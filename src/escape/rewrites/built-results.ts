/**
 * A slice that a function builds from nil with `append`, and returns, starts in the frame. If it
 * still fits there at the return, one allocation of its final size stands for those of each doubling.
 *
 * Sound because one named variable holds the slice, and nothing is done with it but to append to it,
 * take its length, and read or write its elements. So no other reference to the array exists that
 * could tell the copy from it. A function that defers is left alone, since it may return by a panic.
 */
import type { Effect, Expr, Func, Variable } from "../../ir/ir.js";
import * as nodes from "../../ir/nodes.js";
import { basic } from "../../ir/types.js";
import { forEachStep, isPartOfOperand, operandsOf, type Step } from "../../ir/walk.js";
import { jumpTo } from "./blocks.js";
import type { Allocation, Flows } from "../analysis/flows.js";
import { guardAppendBuffer } from "./appends.js";
import { APPEND_SPACE } from "../sizes.js";

function variableIn(expr: Expr | undefined): Variable | undefined {
  return expr?.kind === "variable" ? expr.variable : undefined;
}

/** The variable that a step copies or appends to, and the one that gets the outcome. */
function transferIn(step: Step): [from: Expr, to: Variable] | undefined {
  if (step.kind === "declare") return step.value && [step.value, step.variable];
  if (step.kind === "effect" && step.op === "append") return [step.args[0], step.results[0]];
  const to = step.kind === "assign" ? variableIn(step.target) : undefined;
  return step.kind === "assign" && to ? [step.value, to] : undefined;
}

/** The variables through which the result gets its value, if it can only have grown from nil. */
function holdersOf(func: Func, result: Variable): Set<Variable> | undefined {
  const sources = new Map<Variable, (Expr | undefined)[]>();
  const add = (to: Variable, from?: Expr): void => {
    if (to.type.kind === "slice") (sources.get(to) ?? sources.set(to, []).get(to))?.push(from);
  };
  forEachStep(func, (step) => {
    const transfer = transferIn(step);
    if (transfer) add(transfer[1], transfer[0]);
    else if (step.kind === "call" || step.kind === "effect") for (const to of step.results) add(to);
  });
  const holders = new Set([result]);
  for (const holder of holders) {
    if (holder.role === "param" || holder.storage !== "value") return undefined;
    if (holder.role === "result" && holder !== result) return undefined;
    for (const source of sources.get(holder) ?? []) {
      if (source?.kind === "variable") holders.add(source.variable);
      else if (source?.kind !== "zero") return undefined;
    }
  }
  const named = [...holders].filter(
    ({ role, name }) => role !== "temporary" && (name === "" || nodes.isWrittenName(name)),
  );
  return named.length <= 1 ? holders : undefined;
}

/** Whether the holders, and the temporaries that copy them for a `range`, are used in plain ways. */
function arePlainlyUsed({ funcs, root }: Flows, holders: ReadonlySet<Variable>): boolean {
  const watched = new Set(holders);
  const isWatched = (expr: Expr): boolean => expr.kind === "variable" && watched.has(expr.variable);
  const isPlain = (expr: Expr, isAddressed = false): boolean => {
    if (expr.kind === "variable") return !isWatched(expr);
    const only =
      expr.kind === "index" ? !isAddressed : expr.kind === "builtin" && expr.op === "len";
    const passesOn = expr.kind === "addressOf" || (isAddressed && isPartOfOperand(expr));
    return expr.args.every(
      (arg, at) => (at === 0 && only && isWatched(arg)) || isPlain(arg, at === 0 && passesOn),
    );
  };
  let arePlain = true;
  for (let count = 0; count < watched.size && arePlain;) {
    count = watched.size;
    forEachStep(root, (step) => {
      const [from, to] = transferIn(step) ?? [];
      const isCopy = step.kind === "assign" && to?.role === "temporary";
      if (from && to && isCopy && isWatched(from)) watched.add(to);
      const passed = to && (holders.has(to) || (isCopy && watched.has(to))) ? from : undefined;
      const target = step.kind === "assign" && to ? step.target : undefined;
      arePlain &&= operandsOf(step).every(
        (operand) =>
          operand === target || (operand === passed && isWatched(operand)) || isPlain(operand),
      );
    });
  }
  const isCaptured = ({ captures }: Func): boolean =>
    captures.some(({ variable }) => watched.has(variable));
  return arePlain && !funcs.some(isCaptured);
}

function moveToHeapOnReturn(func: Func, result: Variable, room: number): void {
  const { type } = result;
  for (const block of func.blocks.filter(({ exit }) => exit.kind === "return")) {
    const { exit, loopDepth } = block;
    const { pos } = exit;
    const moved = nodes.newTemporary(type, pos, func, loopDepth);
    const args = [nodes.zero(type, pos), nodes.read(result, pos)];
    const copy: Effect = { kind: "effect", pos, op: "appendSlice", args, results: [moved] };
    const done = { statements: [], exit, loopDepth };
    const statements = [copy, nodes.assignment(result, nodes.read(moved, pos))];
    const moving = { statements, exit: jumpTo(done, pos), loopDepth };
    // A slice that has outgrown the buffer has more capacity, and nil has none.
    const capacity = nodes.builtin("cap", basic.int, [nodes.read(result, pos)], pos);
    const value = nodes.compare("==", capacity, nodes.integer(room, pos), pos);
    block.exit = { kind: "branch", pos, value, targets: [moving, done] };
    func.blocks.push(moving, done);
  }
}

/** Changes the function's returns, so it comes after everything that reads the graph's steps. */
export function startResultsInFrame(flows: Flows): void {
  const { root } = flows;
  const appendsInto = (holders: ReadonlySet<Variable>): Allocation[] =>
    flows.allocations.filter(
      ({ step, expr }) => !expr && step.kind === "effect" && holders.has(step.results[0]),
    );
  for (const result of root.defers ? [] : root.results) {
    const { type } = result;
    const room = type.kind === "slice" ? Math.floor(APPEND_SPACE / type.elem.size) : 0;
    const holders = room >= 2 && room <= APPEND_SPACE ? holdersOf(root, result) : undefined;
    const appends = holders ? appendsInto(holders) : [];
    const isRepeated = appends.length > 1 || appends.some(({ block }) => block.loopDepth > 0);
    if (!holders || !isRepeated || !arePlainlyUsed(flows, holders)) continue;
    for (const append of appends) {
      append.site.startsInFrame = true;
      if (append.block.loopDepth > 0) guardAppendBuffer(append, 0);
    }
    moveToHeapOnReturn(root, result, room);
  }
}
