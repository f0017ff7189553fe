import { expect, test } from "vitest";
import { removeUnreachableBlocks } from "../../src/ssa/cfg.js";
import { definePasses } from "../../src/ssa/pass-table.js";
import type { Block } from "../../src/ssa/ssa.js";
import { verify } from "../../src/ssa/verify.js";
import { Random } from "../support/random.js";
import { newFunction, pos } from "./support.js";

function reachable(start: Block, avoided: Block): Set<Block> {
  const seen = new Set(start === avoided ? [] : [start]);
  for (const block of seen) for (const next of block.succs) if (next !== avoided) seen.add(next);
  return seen;
}

test("dominators and loops agree with their definitions on random graphs", () => {
  for (let seed = 1; seed <= 300; seed++) {
    const random = new Random(seed);
    const { func, unit } = newFunction([]);
    const others = Array.from({ length: 2 + random.below(10) }, () => func.newBlock(pos));
    for (const block of func.blocks) {
      for (const next of new Set([random.pick(others), random.pick(others)]))
        block.addSuccessor(next);
    }
    removeUnreachableBlocks(func);
    const { blocks, entry } = func;
    for (const above of blocks) {
      const without = reachable(entry, above);
      const dominated = blocks.filter((block) => unit.dominators.dominates(above, block));
      expect(dominated.map(({ id }) => id)).toEqual(
        blocks.filter((block) => !without.has(block)).map(({ id }) => id),
      );
    }
    for (const { header, latches, blocks: members } of unit.loops.loops) {
      const isMember = (block: Block) =>
        block === header || latches.some((latch) => reachable(block, header).has(latch));
      expect(members.map(({ id }) => id)).toEqual(blocks.filter(isMember).map(({ id }) => id));
    }
  }
});

test("the verifier rejects a use before its definition, and mixed widths", () => {
  const early = newFunction(["i64"]);
  early.to.unary("Neg", early.params[0]);
  verify(early.func);
  early.func.entry.values.reverse();
  expect(() => verify(early.func)).toThrow(/Neg v0 .* is not reached by/);

  const mixed = newFunction(["i64", "i32"]);
  mixed.to.binary("Add", mixed.params[0], mixed.params[1]);
  expect(() => verify(mixed.func)).toThrow(/has operands of type \(i64, i32\)/);
});

test("a pass table that breaks a constraint is refused", () => {
  const run = () => false;
  const passes = [
    { name: "prove", run, after: { cse: "facts are keyed by value" } },
    { name: "cse", run },
  ];
  expect(() => definePasses({ passes })).toThrow(
    "prove must come after cse: facts are keyed by value",
  );
});
