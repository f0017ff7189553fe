/** Changes to the code that some placements need. */
import type { Variable } from "../ir/ir.js";
import { newVariable } from "../ir/nodes.js";
import { basic } from "../ir/types.js";
import { variableUnder } from "../ir/walk.js";
import type { Allocation } from "./flows.js";

/**
 * Lets an append in a loop use its buffer once. The flag starts afresh with the slice's variable,
 * if no variable further out than that can hold the buffer; `depth` is that of the outermost.
 */
export function guardAppendBuffer({ func, step, site }: Allocation, depth: number): void {
  const slice = step.kind === "effect" ? variableUnder(step.args[0]) : undefined;
  const isOuterEnough = slice?.owner === func && slice.loopDepth <= depth;
  const { block, index } = (isOuterEnough && findDeclaration(slice)) || {
    block: func.blocks[0],
    index: 0,
  };
  const { pos } = site;
  const variable = newVariable({ name: "", type: basic.bool, pos, role: "local" }, func, block.loopDepth);
  block.statements.splice(index, 0, { kind: "declare", pos, variable, value: undefined });
  site.isTaken = variable;
}

function findDeclaration(variable: Variable): { block: Allocation["block"]; index: number } | undefined {
  if (variable.loopDepth === 0) return undefined;
  for (const block of variable.owner.blocks) {
    const index = block.statements.findIndex(
      (statement) => statement.kind === "declare" && statement.variable === variable,
    );
    if (index >= 0) return { block, index };
  }
  return undefined;
}
