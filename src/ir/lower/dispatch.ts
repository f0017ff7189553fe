/** Picks among constant cases: integers at once, and strings by length and then by bytes. */
import type { Position } from "../../support/position.js";
import type { Block, ConstantValue, Expr } from "../ir.js";
import { compare, constant, element, integer, lengthOf } from "../nodes.js";
import type { Context } from "./context.js";
import type { Saved } from "./emitter.js";

export interface ConstantCase {
  readonly value: ConstantValue;
  readonly target: Block;
  readonly pos: Position;
}

/** Up to this many strings of one length are compared in turn. */
const FEW_STRINGS = 3;

export function dispatchConstants(
  context: Context,
  tag: Saved,
  cases: readonly ConstantCase[],
  otherwise: Block,
  pos: Position,
): void {
  const branchOn = (
    value: Expr,
    group: readonly ConstantCase[],
    keyOf: (item: ConstantCase) => bigint,
    resolve: (subgroup: ConstantCase[]) => void,
  ): void => {
    const subgroups = groupBy(group, keyOf);
    const blocks = [...subgroups.keys()].map(() => context.out.newBlock());
    const targets = [otherwise, ...blocks];
    context.out.exit({ kind: "switch", pos, value, cases: [...subgroups.keys()], targets });
    [...subgroups.values()].forEach((subgroup, index) => {
      context.out.start(blocks[index], pos);
      resolve(subgroup);
    });
  };

  const resolveSameLength = (group: ConstantCase[]): void => {
    const at = group.length > FEW_STRINGS ? mostTellingByte(group.map(textOf)) : undefined;
    if (at !== undefined) {
      const byteOf = (item: ConstantCase): bigint => BigInt(textOf(item).charCodeAt(at));
      return branchOn(element(tag(), integer(at, pos), pos), group, byteOf, resolveSameLength);
    }
    for (const item of group) {
      const next = context.out.newBlock();
      const text = constant(item.value, tag().type, item.pos);
      context.out.branch(compare("==", tag(), text, item.pos), item.target, next);
      context.out.start(next, item.pos);
    }
    context.out.jump(otherwise, pos);
  };

  if (tag().type.kind === "string") {
    const lengthKey = (item: ConstantCase): bigint => BigInt(textOf(item).length);
    return branchOn(lengthOf(tag(), pos), cases, lengthKey, resolveSameLength);
  }
  // An instance of a generic function may repeat a value, and then the first case wins.
  const byValue = groupBy(cases, (item) => BigInt(textOf(item)));
  const targets = [otherwise, ...[...byValue.values()].map(([first]) => first.target)];
  context.out.exit({ kind: "switch", pos, value: tag(), cases: [...byValue.keys()], targets });
}

function textOf(item: ConstantCase): string {
  return item.value.toString();
}

function groupBy<Item>(items: readonly Item[], keyOf: (item: Item) => bigint): Map<bigint, Item[]> {
  const groups = new Map<bigint, Item[]>();
  for (const item of items) {
    const group = groups.get(keyOf(item));
    if (group) group.push(item);
    else groups.set(keyOf(item), [item]);
  }
  return groups;
}

/** The index at which the strings differ most, if they differ at all. */
function mostTellingByte(texts: readonly string[]): number | undefined {
  let best: number | undefined;
  let bestCount = 1;
  for (let at = 0; at < texts[0].length; at++) {
    const count = new Set(texts.map((text) => text[at])).size;
    if (count > bestCount) [best, bestCount] = [at, count];
  }
  return best;
}
