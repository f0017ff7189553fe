/** The changes to an append that its placement calls for. */
import type { Block, Effect, Exit, Expr, ExprOf, Site, Stmt } from "../../ir/ir.js";
import * as nodes from "../../ir/nodes.js";
import { basic } from "../../ir/types.js";
import { variableUnder } from "../../ir/walk.js";
import { STRING_SPACE } from "../../support/abi.js";
import { jumpTo, splitAround } from "./blocks.js";
import type { Allocation } from "../analysis/flows.js";

export function isStringToBytes(expr: Expr): expr is ExprOf<"builtin"> {
  return expr.kind === "builtin" && expr.op === "stringToBytes";
}

export function isAppend(step: { kind: string; op?: string }): step is Effect {
  return step.kind === "effect" && (step.op === "append" || step.op === "appendSlice");
}

/**
 * Makes `append([]byte(s), more...)` allocate once. A slice that shares the string has no spare
 * capacity, so appending to it copies it and writes nothing in place. The conversion still makes
 * its own copy when nothing is appended, or when everything fits in its buffer in the frame.
 */
export function growFromString({ func, block, step, expr, site }: Allocation): void {
  if (!isAppend(step) || !expr || step.args[0] !== expr || !isStringToBytes(expr)) return;
  const { pos } = step;
  const { after, operands, insert } = splitAround(func, block, step, [
    expr.args[0],
    ...step.args.slice(1),
  ]);
  const [text, ...added] = operands;
  const slice = nodes.newTemporary(expr.type, pos, func, block.loopDepth);
  step.args = [nodes.read(slice, pos), ...added.map((value) => value())];
  after.statements.unshift(step);

  const converting = (via: Site): Block =>
    insert([nodes.assignment(slice, { ...expr, args: [text()], site: via })], jumpTo(after, pos));
  const copying = converting(site);
  const copyIfAtMost = (size: Expr, limit: number, otherwise: Block): Exit => {
    const value = nodes.compare("<=", size, nodes.integer(limit, pos), pos);
    return { kind: "branch", pos, value, targets: [copying, otherwise] };
  };
  const count = (): Expr =>
    step.op === "append" ? nodes.integer(added.length, pos) : nodes.lengthOf(added[0](), pos);
  let otherwise = converting({ pos, source: undefined, placement: "shared" });
  if (site.placement === "frame") {
    const total = nodes.arithmetic("+", nodes.lengthOf(text(), pos), count(), pos);
    otherwise = insert([], copyIfAtMost(total, STRING_SPACE, otherwise));
  }
  block.exit = copyIfAtMost(count(), 0, otherwise);
}

/**
 * Lets an append in a loop use its buffer once. The flag starts afresh with the slice's variable,
 * if no variable further out than that can hold the buffer; `depth` is that of the outermost.
 */
export function guardAppendBuffer({ func, step, site }: Allocation, depth: number): void {
  const slice = step.kind === "effect" ? variableUnder(step.args[0]) : undefined;
  const isInLoop = slice?.owner === func && slice.loopDepth > 0 && slice.loopDepth <= depth;
  const declares = (each: Stmt): boolean => each.kind === "declare" && each.variable === slice;
  const home = isInLoop && func.blocks.find(({ statements }) => statements.some(declares));
  const { statements, loopDepth } = home || func.blocks[0];
  const { pos } = site;
  const variable = nodes.newVariable(
    { name: "", type: basic.bool, pos, role: "local" },
    func,
    loopDepth,
  );
  const index = home ? statements.findIndex(declares) : 0;
  statements.splice(index, 0, { kind: "declare", pos, variable, value: undefined });
  site.isTaken = variable;
}
