/** Rules for address arithmetic, and for memory whose contents or size are constant. */
import { untypedAccess, type Emitter } from "../emitter.js";
import { integerOfSize, sizeOf } from "../integers.js";
import { readStaticData } from "../memory/static-data.js";
import type { Block, Value } from "../ssa.js";
import { symbolOf } from "../values.js";
import type { Rule, Rules } from "./rule.js";

const largestOffset = 1n << 30n;
const largestInlineComparison = 16;

function isSmall(offset: bigint): boolean {
  return offset > -largestOffset && offset < largestOffset;
}

/**
 * `p + (i+c)` stays as it is: `p + i` may lie outside the object, and must not become the only
 * pointer to it. Moving a field's offset outwards is safe, because an index is never negative.
 */
const addToPointer: Rule = (to, pointer, bytes) => {
  if (bytes.op === "Const") {
    return isSmall(bytes.constant) ? to.offset(pointer, Number(bytes.constant)) : undefined;
  }
  if (pointer.op !== "OffPtr" || pointer.constant < 0n) return undefined;
  if (to.unit.func.header.addsToPointers) return undefined;
  return to.offset(to.emit("AddPtr", "ptr", [pointer.args[0], bytes]), Number(pointer.constant));
};

const offsetPointer: Rule = (to, pointer, _, { constant }) => {
  if (constant === 0n) return pointer;
  if (pointer.op !== "OffPtr" || !isSmall(pointer.constant + constant)) return undefined;
  return to.offset(pointer.args[0], Number(pointer.constant + constant));
};

const load: Rule = (to, address, _, { type }) => {
  const isOffset = address.op === "OffPtr";
  const symbol = symbolOf(isOffset ? address.args[0] : address);
  const data = symbol === undefined ? undefined : to.unit.context.dataOf(symbol);
  const content = data && readStaticData(data, Number(address.constant), sizeOf(type));
  if (content === undefined) return undefined;
  if (typeof content === "bigint") {
    return type === "ptr" && content !== 0n ? undefined : to.constant(type, content);
  }
  return type === "ptr" ? to.offset(to.unit.address(content.symbol), content.offset) : undefined;
};

/** Compares by one word, or by two that may overlap. */
function compareWords(to: Emitter, first: Value, second: Value, size: number): Value | undefined {
  const wordSize = Math.min(8, 1 << Math.floor(Math.log2(size)));
  const type = integerOfSize(wordSize);
  if (!type) return undefined;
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

/** The constant that the only branch into `block` has found `size` to equal, or else `size`. */
function sizeIn(block: Block, size: Value): Value {
  const [from] = block.preds;
  if (block.preds.length !== 1 || from.kind !== "if" || from.succs[0] !== block) return size;
  const { op, args } = from.controls[0];
  return op === "Eq" && args[0] === size && args[1].op === "Const" ? args[1] : size;
}

const compareMemory: Rule = (to, first, second, value) => {
  const size = sizeIn(to.block, value.args[2]);
  if (first === second) return to.unit.boolean(true);
  if (size.op !== "Const" || size.constant > largestInlineComparison) return undefined;
  if (size.constant <= 0n) return to.unit.boolean(true);
  return compareWords(to, first, second, Number(size.constant));
};

export const addressRules: Rules = {
  AddPtr: addToPointer,
  OffPtr: offsetPointer,
  Load: load,
  MemEqual: compareMemory,
};
