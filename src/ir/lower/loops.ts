/** The shape that every loop shares. */
import type { Position } from "../../support/position.js";
import type * as ast from "../../syntax/ast.js";
import type { Block, Variable } from "../ir.js";
import { arithmetic, compare, integer, read } from "../nodes.js";
import type { Context } from "./context.js";
import type { Saved } from "./emitter.js";

export interface LoopBlocks {
  /** Where `continue` goes. */
  readonly next: Block;
  readonly done: Block;
}

/** Repeats `body` and then `advance`. The body leaves by going to `done`. */
export function loop(
  { out }: Context,
  pos: Position,
  body: (blocks: LoopBlocks) => void,
  advance?: () => void,
): void {
  const [head, next, done] = [out.newBlock(), out.newBlock(), out.newBlock()];
  out.loopDepth++;
  out.start(head, pos);
  body({ next, done });
  out.start(next, pos);
  advance?.();
  out.jump(head, pos);
  out.loopDepth--;
  out.start(done, pos);
}

/** Counts from zero up to `limit`, in the limit's type. */
export function countedLoop(
  context: Context,
  limit: Saved,
  pos: Position,
  body: (index: Variable, blocks: LoopBlocks) => void,
): void {
  const { out } = context;
  const { type } = limit();
  const index = out.temporary(type, pos);
  out.set(index, integer(0, pos, type));
  loop(
    context,
    pos,
    (blocks) => {
      out.require(compare("<", read(index, pos), limit(), pos), blocks.done);
      body(index, blocks);
    },
    () => out.set(index, arithmetic("+", read(index, pos), integer(1, pos, type), pos)),
  );
}

export function lowerLoopBody(
  context: Context,
  body: ast.Block,
  labels: readonly string[],
  { next, done }: LoopBlocks,
): void {
  const { breakables } = context.control;
  breakables.push({ labels, breakTo: context.target(done), continueTo: context.target(next) });
  context.statements(body.statements);
  breakables.pop();
}
