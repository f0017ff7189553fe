/** Rules for address arithmetic, and for memory whose contents or size are constant. */
import { untypedAccess, type Emitter } from "../emitter.js";
import { integerOfSize, sizeOf } from "../integers.js";
import { readStaticData } from "../memory/static-data.js";
import type { Block, Value } from "../ssa.js";
import { symbolOf } from "../values.js";
import { rule, type Match, type Rule } from "./rule.js";
import { x, y, n, c, d, AddPtr, OffPtr, Load, MemEqual, type Operand } from "./terms.js";

const largestOffset = 1n << 30n;
const largestInlineComparison = 16n;

function isSmall(offset: bigint): boolean {
  return offset > -largestOffset && offset < largestOffset;
}

const pointers = [
  rule({ match: AddPtr(x, c), when: ({ c }) => isSmall(c), into: OffPtr(x, c) }),
  // `p + (i+c)` stays as it is: `p + i` may lie outside the object, and must not become the only
  // pointer to it. Moving a field's offset outwards is safe, because an index is never negative.
  rule({
    match: AddPtr(OffPtr(x, c), n),
    when: ({ c, n, to }) => c >= 0n && n.op !== "Const" && !to.unit.func.header.addsToPointers,
    into: OffPtr(AddPtr(x, n), c),
  }),
  rule({ match: OffPtr(x, 0n), into: x }),
  rule({
    match: OffPtr(OffPtr(x, c), d),
    when: ({ c, d }) => isSmall(c + d),
    into: ({ x, c, d }) => OffPtr(x, c + d),
  }),
];

/** What lies at `x`, if that is static data that never changes and a value can stand for it. */
function staticContent({ x, type, to: { unit } }: Match<"x">): Operand<never> | undefined {
  const symbol = symbolOf(x.op === "OffPtr" ? x.args[0] : x);
  const data = symbol === undefined ? undefined : unit.context.dataOf(symbol);
  const content = data && readStaticData(data, Number(x.constant), sizeOf(type));
  if (typeof content !== "object") return type === "ptr" && content !== 0n ? undefined : content;
  return type === "ptr" ? OffPtr(unit.address(content.symbol), BigInt(content.offset)) : undefined;
}

/** Compares by one word, or by two that may overlap. */
function compareWords(to: Emitter, first: Value, second: Value, size: number): Value {
  const wordSize = Math.min(8, 1 << Math.floor(Math.log2(size)));
  const type = integerOfSize(wordSize) ?? "i8";
  const difference = (offset: number): Value =>
    to.binary(
      "Xor",
      to.load(type, to.offset(first, offset), untypedAccess),
      to.load(type, to.offset(second, offset), untypedAccess),
    );
  const head = difference(0);
  const whole = size === wordSize ? head : to.binary("Or", head, difference(size - wordSize));
  return to.compare("Eq", whole, 0n);
}

/** The size, if it is a constant or the only branch into `block` has found it to equal one. */
function constantIn(block: Block, size: Value): bigint | undefined {
  if (size.op === "Const") return size.constant;
  const [from] = block.preds;
  if (block.preds.length !== 1 || from.kind !== "if" || from.succs[0] !== block) return undefined;
  const { op, args } = from.controls[0];
  return op === "Eq" && args[0] === size && args[1].op === "Const" ? args[1].constant : undefined;
}

const memory = [
  rule({
    match: Load(x),
    when: (match) => staticContent(match) !== undefined,
    into: (match) => staticContent(match) ?? 0n,
  }),
  rule({ match: MemEqual(x, x, n), into: 1n }),
  rule({
    match: MemEqual(x, y, n),
    when: ({ n, to }) => (constantIn(to.block, n) ?? Infinity) <= 0n,
    into: 1n,
  }),
  rule({
    match: MemEqual(x, y, n),
    when: ({ n, to }) => {
      const size = constantIn(to.block, n) ?? 0n;
      return size > 0n && size <= largestInlineComparison;
    },
    into: ({ x, y, n, to }) => compareWords(to, x, y, Number(constantIn(to.block, n))),
  }),
];

export const addressRules: readonly Rule[] = [...pointers, ...memory];
