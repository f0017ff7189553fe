/** Keeps the control-flow graph small, so that a body is cheap to copy and to analyze. */
import type { Block, Func } from "./ir.js";

/** Folds branches on constants, drops unreachable blocks, and joins those that run in a row. */
export function tidyBlocks(func: Func): void {
  if (func.blocks.length === 1) return;
  const edgeCounts = new Map<Block, number>([[func.blocks[0], 0]]);
  for (const block of edgeCounts.keys()) {
    foldExit(block);
    for (const target of block.exit.targets) {
      edgeCounts.set(target, (edgeCounts.get(target) ?? 0) + 1);
    }
  }
  for (const block of edgeCounts.keys()) {
    while (block.exit.kind === "jump") {
      const [next] = block.exit.targets;
      if (edgeCounts.get(next) !== 1 || next.loopDepth !== block.loopDepth) break;
      for (const statement of next.statements) block.statements.push(statement);
      block.exit = next.exit;
      edgeCounts.delete(next);
    }
  }
  func.blocks = func.blocks.filter((block) => edgeCounts.has(block));
}

function foldExit(block: Block): void {
  const { exit } = block;
  if ((exit.kind !== "branch" && exit.kind !== "switch") || exit.value.kind !== "constant") return;
  const { value } = exit.value;
  const taken = exit.kind === "branch" ? Number(!value) : exit.cases.indexOf(value as bigint) + 1;
  block.exit = { kind: "jump", pos: exit.pos, targets: [exit.targets[taken]] };
}
