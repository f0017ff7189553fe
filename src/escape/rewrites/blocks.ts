/** Replaces a statement by code that branches. */
import type { Position } from "../../support/position.js";
import type { Block, Exit, Expr, Func, Stmt } from "../../ir/ir.js";
import { assignment, newTemporary, read } from "../../ir/nodes.js";

export interface Gap {
  /** Has the statements that followed. */
  readonly after: Block;
  /** Each reads one of the values, which the first block has computed in order. */
  readonly operands: (() => Expr)[];
  /** Adds a block in the gap. */
  readonly insert: (statements: Stmt[], exit: Exit) => Block;
}

export function jumpTo(target: Block, pos: Position): Exit {
  return { kind: "jump", pos, targets: [target] };
}

/** Cuts `block` where `statement` was. The caller gives it a new exit. */
export function splitAround(
  func: Func,
  block: Block,
  statement: Stmt,
  values: readonly Expr[],
): Gap {
  const { pos } = statement;
  const { loopDepth } = block;
  const [, ...rest] = block.statements.splice(block.statements.lastIndexOf(statement));
  const operands = values.map((value) => {
    const variable = newTemporary(value.type, pos, func, loopDepth);
    block.statements.push(assignment(variable, value));
    return (): Expr => read(variable, pos);
  });
  const insert = (statements: Stmt[], exit: Exit): Block => {
    const added = { statements, exit, loopDepth };
    func.blocks.push(added);
    return added;
  };
  return { after: insert(rest, block.exit), operands, insert };
}
