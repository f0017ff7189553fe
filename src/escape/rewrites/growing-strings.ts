/**
 * `s += x` in a loop appends in place, as `append` does, instead of copying `s` each time.
 *
 * Sound because the function remembers the buffer that it made last, and how much of it is in use.
 * The runtime writes behind a string only if that is exactly the used part, and no string has ever
 * covered the bytes there. Any other `s` is copied, so the shape of the code only steers the cost.
 */
import type { Expr, Func, Variable } from "../../ir/ir.js";
import { newVariable } from "../../ir/nodes.js";
import { basic, sliceOf } from "../../ir/types.js";
import { variableUnder } from "../../ir/walk.js";
import type { Flows } from "../analysis/flows.js";

/** For a function whose sites are placed. */
export function growStringsInPlace({ allocations }: Flows): void {
  // By the variable that holds the string, or else by the function.
  const buffers = new Map<Variable | Func, Variable>();
  for (const { func, block, step, site, expr } of allocations) {
    if (expr?.kind !== "builtin" || expr.op !== "concat" || block.loopDepth === 0) continue;
    if (site.placement !== "heap" || site.space || expr.args.length < 2) continue;
    if (step.kind !== "assign" || step.value !== expr || !step.target) continue;
    if (!looksSame(step.target, expr.args[0])) continue;
    const variable = variableUnder(step.target);
    const holder = variable?.owner === func ? variable : undefined;
    if (holder && holder.loopDepth >= block.loopDepth) continue;
    site.buffer = buffers.get(holder ?? func) ?? declareBuffer(func);
    buffers.set(holder ?? func, site.buffer);
  }
}

function looksSame(a: Expr, b: Expr): boolean {
  if (a.kind === "variable" && b.kind === "variable") return a.variable === b.variable;
  if (a.kind === "field" && b.kind === "field" && a.index !== b.index) return false;
  if (a.kind === "global" && b.kind === "global") return a.symbol === b.symbol;
  if (a.kind !== b.kind || a.args.length !== b.args.length) return false;
  return a.args.every((arg, at) => looksSame(arg, b.args[at]));
}

function declareBuffer(func: Func): Variable {
  const { pos } = func;
  const variable = newVariable(
    { name: "", type: sliceOf(basic.uint8), pos, role: "local" },
    func,
    0,
  );
  variable.storage = "frame";
  func.blocks[0].statements.unshift({ kind: "declare", pos, variable, value: undefined });
  return variable;
}
