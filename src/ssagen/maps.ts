/** Operations on maps, all through the runtime. */
import { isPlainMemory } from "../ir/comparability.js";
import type * as ir from "../ir/ir.js";
import type { ScalarType, Value } from "../ssa/ssa.js";
import {
  ITERATOR_ELEM_OFFSET,
  ITERATOR_KEY_OFFSET,
  MAP_ITERATOR_SIZE,
  MAP_SPACE,
  ZERO_VALUE_SIZE,
} from "../support/abi.js";
import { allocateOnHeap, spaceFor } from "./allocation.js";
import { type Builder, type Memory, memoryAt } from "./builder.js";
import { resize } from "./numbers.js";
import { accessOf, ANYWHERE, integerType, isFlat, scalarsOf } from "./scalars.js";

const iteratorAccess = accessOf("pointer", ANYWHERE);

/** Calls `mapaccess`, `mapassign` or `mapdelete`, in the fastest form that suits the key. */
export function callWithKey(
  builder: Builder,
  name: string,
  [mapExpr, key]: readonly ir.Expr[],
  ...results: ScalarType[]
): Value[] {
  const map = builder.scalar(mapExpr);
  const [suffix, keyArgs] = keyArguments(builder, key);
  const args = [builder.descriptor(mapExpr.type.underlying), map, ...keyArgs];
  return builder.runtime(name + suffix, args, ...results);
}

function keyArguments(builder: Builder, key: ir.Expr): [suffix: string, args: Value[]] {
  const { type } = key;
  if (type.kind === "string") return ["_faststr", builder.value(key)];
  const isWord = (type.size === 4 || type.size === 8) && isPlainMemory(type) && isFlat(type);
  if (!isWord) return ["", [builder.addressOf(key)]];
  const suffix = `_fast${8 * type.size}`;
  const word = integerType(type.size);
  const scalars = scalarsOf(type);
  const values = builder.value(key);
  if (values.length === 1) return [suffix, values];
  const parts = values.map((value, index) => {
    const shift = builder.int(8 * scalars[index].offset);
    return builder.op("Lsh", word, resize(builder, value, word, false), shift);
  });
  return [suffix, [parts.reduce((low, high) => builder.op("Or", word, low, high))]];
}

/** Where the element for a key, or else a zero value, can be read. */
export function mapElement(builder: Builder, { type, args }: ir.Expr): Memory {
  const [found] = callWithKey(builder, "mapaccess", args, "ptr");
  const zero = (): Value[] => [
    type.size <= ZERO_VALUE_SIZE
      ? builder.symbol("runtime.zeroVal")
      : allocateOnHeap(builder, type),
  ];
  return memoryAt(builder.choose(builder.isNil(found), zero, () => [found])[0], ANYWHERE);
}

export function mapLength(builder: Builder, map: Value): Value {
  const stored = (): Value[] => [builder.load("i64", map, accessOf("map.len", ANYWHERE))];
  const [length] = builder.choose(builder.isNotNil(map), stored, () => [builder.int(0)]);
  builder.opWith("AssumeLength", "void", undefined, 2n ** 48n, [length]);
  return length;
}

export function makeMap(builder: Builder, { type, args, site }: ir.ExprOf<"builtin">): Value[] {
  const hint = builder.scalar(args[0]);
  const space = spaceFor(builder, site, MAP_SPACE);
  return builder.runtime("makemap", [builder.descriptor(type.underlying), hint, space], "ptr");
}

export function startIteration(builder: Builder, mapExpr: ir.Expr): Value {
  const map = builder.scalar(mapExpr);
  const iterator = builder.frameSpace(MAP_ITERATOR_SIZE);
  builder.runtime("mapiterinit", [builder.descriptor(mapExpr.type.underlying), map, iterator]);
  return iterator;
}

export function iteratorPart(builder: Builder, { op, args }: ir.ExprOf<"builtin">): Value {
  const address = builder.offset(
    builder.scalar(args[0]),
    op === "mapKey" ? ITERATOR_KEY_OFFSET : ITERATOR_ELEM_OFFSET,
  );
  return builder.load("ptr", address, iteratorAccess);
}
