/**
 * A long chain of tests for concrete types becomes a jump on some bits of the type's hash.
 *
 * Sound because the tests have no effects and read one unchanged variable, and each is still made:
 * the hash only passes over those that cannot succeed, and the rest keep their order.
 */
import { hashOf } from "../data/descriptors.js";
import type * as ir from "../ir/ir.js";
import type { Type } from "../ir/types.js";
import type { Block } from "../ssa/ssa.js";
import { ITAB_HASH_OFFSET, TYPE_HASH_OFFSET } from "../support/abi.js";
import type { Builder } from "./builder.js";
import { holdsType } from "./interfaces.js";
import { itabAccess } from "./scalars.js";

/** Fewer tests than this are quicker in turn. */
const SHORTEST_CHAIN = 8;

interface TypeCase {
  readonly type: Type;
  readonly target: ir.Block;
}

export interface TypeChain {
  readonly operand: ir.Expr;
  readonly cases: readonly TypeCase[];
  readonly otherwise: ir.Block;
}

export function findTypeChain(first: ir.Exit): TypeChain | undefined {
  if (first.kind !== "branch" || first.value.kind !== "hasType") return undefined;
  const [operand] = first.value.args;
  if (operand.kind !== "variable") return undefined;
  const cases: TypeCase[] = [];
  const seen = new Set<ir.Block>();
  let otherwise = first.targets[1];
  for (let exit: ir.Exit = first; exit.kind === "branch" && exit.value.kind === "hasType";) {
    const [tested] = exit.value.args;
    if (tested.kind !== "variable" || tested.variable !== operand.variable) break;
    cases.push({ type: exit.value.tested, target: exit.targets[0] });
    otherwise = exit.targets[1];
    if (otherwise.statements.length > 0 || seen.has(otherwise)) break;
    seen.add(otherwise);
    exit = otherwise.exit;
  }
  return cases.length >= SHORTEST_CHAIN ? { operand, cases, otherwise } : undefined;
}

export function buildTypeChain(
  builder: Builder,
  { operand, cases, otherwise }: TypeChain,
  blockFor: (target: ir.Block) => Block,
): void {
  const typeWord = builder.scalar(operand);
  const [dispatch, noMatch] = [builder.newBlock(), builder.newBlock()];
  builder.end("if", [builder.isNotNil(typeWord)], [dispatch, noMatch]);
  builder.block = noMatch;
  builder.end("plain", [], [blockFor(otherwise)]);

  const mask = 2 ** Math.ceil(Math.log2(cases.length) + 1) - 1;
  const shift = bestShift(
    cases.map(({ type }) => hashOf(type)),
    mask,
  );
  const buckets = new Map<number, TypeCase[]>();
  for (const item of cases) {
    const key = (hashOf(item.type) >>> shift) & mask;
    buckets.set(key, [...(buckets.get(key) ?? []), item]);
  }

  builder.block = dispatch;
  const offset = operand.type.methods.length > 0 ? ITAB_HASH_OFFSET : TYPE_HASH_OFFSET;
  const hash = builder.load("i32", builder.offset(typeWord, offset), itabAccess);
  const shifted = builder.op("RshU", "i32", hash, builder.int(shift));
  const key = builder.op("And", "i32", shifted, builder.constant("i32", BigInt(mask)));
  const starts = [...buckets.keys()].map(() => builder.newBlock());
  dispatch.cases = [...buckets.keys()].map((value, at) => ({
    value: BigInt(value),
    successor: at + 1,
  }));
  builder.end("switch", [key], [noMatch, ...starts]);
  [...buckets.values()].forEach((bucket, at) => {
    builder.block = starts[at];
    for (const { type, target } of bucket) {
      const next = builder.newBlock();
      builder.end(
        "if",
        [holdsType(builder, operand.type, typeWord, type)],
        [blockFor(target), next],
      );
      builder.block = next;
    }
    builder.end("plain", [], [noMatch]);
  });
}

/** The position of the bits that tell the most hashes apart. */
function bestShift(hashes: readonly number[], mask: number): number {
  const spreads = Array.from(
    { length: Math.clz32(mask) + 1 },
    (_, shift) => new Set(hashes.map((hash) => (hash >>> shift) & mask)).size,
  );
  return spreads.indexOf(Math.max(...spreads));
}
