/** Comparisons and what consumes their flags: bools, conditional moves and checks. */
import type { Value } from "../../ssa/ssa.js";
import { mirror, negate, simple, type Condition } from "../conditions.js";
import { mnemonicNamed, sized } from "../instructions/table.js";
import { fitsInt32, Mem, type Operand, type Virtual } from "../machine.js";
import { input, output, overwriting, symbolOf, type Builder } from "./builder.js";
import { constantOf, isFloat, sizeOf } from "./facts.js";
import { combine, floatOperand, precisionOf } from "./floats.js";
import { bitNumberOf, exponentOf, maskedCount } from "./integers.js";
import { compareInline, MAX_INLINE_EQUAL, smallSize } from "./memory.js";
import {
  anyOperand,
  foldableLast,
  immediateOf,
  registerOrImmediate,
  registerOrMemory,
  workingSize,
} from "./operands.js";

// The float conditions are for the operands in reverse, where "above" is false for a NaN.
// prettier-ignore
const conditions: Readonly<Partial<Record<Value["op"], Condition>>> = {
  Eq: "e", Neq: "ne", Less: "l", Leq: "le", LessU: "b", LeqU: "be",
  EqF: "fe", NeqF: "fne", LessF: "a", LeqF: "ae",
};

/** The operands of cmp, in AT&T order, and whether left and right have traded places. */
function comparands(builder: Builder, left: Value, right: Value): [Operand, Operand, boolean] {
  const size = sizeOf(left);
  const isMirrored = immediateOf(left) !== undefined && immediateOf(right) === undefined;
  const [first, second] = isMirrored ? [right, left] : [left, right];
  const source = anyOperand(builder, second, size);
  const destination =
    source instanceof Mem
      ? input(builder.registerOf(first), size)
      : registerOrMemory(builder, first, size);
  return [source, destination, isMirrored];
}

/** Sets the flags for `(word & mask) != 0`, if one instruction can. */
function testMask(builder: Builder, word: Value, mask: bigint): Condition | undefined {
  const size = sizeOf(word);
  const immediate = BigInt.asIntN(8 * size, mask);
  if (fitsInt32(immediate)) {
    builder.emit(sized("test", size), `$${immediate}`, registerOrMemory(builder, word, size));
    return "ne";
  }
  const bit = exponentOf(BigInt.asUintN(64, mask));
  if (bit === undefined) return undefined;
  builder.emit("btq", `$${bit}`, input(builder.registerOf(word)));
  return "b";
}

/** Sets the flags for `(x & y) != 0`, and returns the condition under which that holds. */
function testBits(builder: Builder, and: Value): Condition {
  const size = sizeOf(and);
  const [left, right] = foldableLast(builder, and.args);
  const bitTest = (word: Value, number: Value): Condition => {
    const count = input(builder.registerOf(maskedCount(number, size)), size);
    builder.emit(sized("bt", size), count, input(builder.registerOf(word), size));
    return "b";
  };
  const [leftBit, rightBit] = [bitNumberOf(builder, left), bitNumberOf(builder, right)];
  if (leftBit) return bitTest(right, leftBit);
  if (rightBit) return bitTest(left, rightBit);
  if (right.op === "Const") {
    const mask = BigInt.asUintN(8 * size, right.constant);
    const isShifted = left.op === "RshUMasked" && size >= 4 && builder.absorbs(left);
    const count = isShifted ? constantOf(left.args[1]) : undefined;
    if (isShifted && count === undefined && mask === 1n) return bitTest(left.args[0], left.args[1]);
    const condition =
      count === undefined
        ? testMask(builder, left, mask)
        : testMask(builder, left.args[0], mask << (count & BigInt(8 * size - 1)));
    if (condition) return condition;
  }
  const [plain, folded] = immediateOf(right) === undefined ? [left, right] : [right, left];
  const source = registerOrImmediate(builder, plain, size);
  builder.emit(sized("test", size), source, registerOrMemory(builder, folded, size));
  return "ne";
}

/** Sets the flags for a comparison, and returns the condition under which it holds. */
function compare(builder: Builder, { args: [left, right] }: Value, holds: Condition): Condition {
  if (isFloat(left)) {
    const source = floatOperand(builder, left);
    builder.emit(`ucomi${precisionOf(left)}`, source, input(builder.registerOf(right)));
    // Only a NaN differs from itself, and the parity flag alone shows that.
    if (left === right && (holds === "fe" || holds === "fne")) return holds === "fe" ? "np" : "p";
    return holds;
  }
  const isEquality = holds === "e" || holds === "ne";
  if (isEquality && left.op === "And" && right.op === "Const" && builder.absorbs(left)) {
    const bits = BigInt.asUintN(8 * sizeOf(left), right.constant);
    const isItsOnlyBit =
      exponentOf(bits) !== undefined && constantOf(left.args[1]) === right.constant;
    if (bits === 0n || isItsOnlyBit) {
      const isSet = testBits(builder, left);
      return (holds === "e") === isItsOnlyBit ? isSet : negate(isSet);
    }
  }
  const [source, destination, isMirrored] = comparands(builder, left, right);
  builder.emit(sized("cmp", sizeOf(left)), source, destination);
  return isMirrored ? mirror(holds) : holds;
}

/** Like `compare`, for any value that has a form in the flags. */
function computeInFlags(builder: Builder, value: Value): Condition | undefined {
  const holds = conditions[value.op];
  if (holds) return compare(builder, value, holds);
  const size = value.op === "MemEqual" ? smallSize(value.args[2], MAX_INLINE_EQUAL) : undefined;
  if (!size) return undefined;
  compareInline(builder, value.args[0], value.args[1], size);
  return "e";
}

function testBool(builder: Builder, value: Value): Condition {
  builder.emit("cmpb", "$0", registerOrMemory(builder, value, 1));
  return "ne";
}

/** Sets the flags, and returns the condition under which the bool is true. */
export function setFlags(builder: Builder, bool: Value): Condition {
  let value = bool;
  let isNegated = false;
  for (;;) {
    if (builder.facts.useCounts[value.id] > 1 && value.op !== "Load") builder.foldsLoads = false;
    if (value.op !== "Not" && value.op !== "Copy") break;
    if (value.op === "Not") isNegated = !isNegated;
    value = value.args[0];
  }
  const isRedone =
    value.op === "MemEqual" ? builder.absorbsRead(value) : builder.runsAsOften(value);
  const condition = (isRedone && computeInFlags(builder, value)) || testBool(builder, value);
  builder.foldsLoads = true;
  return isNegated ? negate(condition) : condition;
}

/** Like `setFlags`, with a condition that one instruction can test. */
function setSimpleFlags(builder: Builder, bool: Value): Condition {
  let value = bool;
  while (value.op === "Not" || value.op === "Copy") value = value.args[0];
  const takesTwo = (value.op === "EqF" || value.op === "NeqF") && value.args[0] !== value.args[1];
  return takesTwo ? testBool(builder, bool) : setFlags(builder, bool);
}

/** A comparison as 0 or 1 in a whole register. */
export function selectComparison(builder: Builder, value: Value): Virtual {
  if (value.op === "EqF" || value.op === "NeqF") {
    const [left, right] = value.args;
    const mnemonic = `${value.op === "EqF" ? "cmpeq" : "cmpneq"}${precisionOf(left)}` as const;
    const mask = combine(builder, mnemonic, builder.sourceOf(left), floatOperand(builder, right));
    return builder.modify("and", 4, builder.compute("movd", 4, input(mask)), "$1");
  }
  // setcc writes one byte, and would otherwise wait for the register's last writer.
  const cleared = output(builder.temporary(), 4);
  builder.emit("xorl", cleared, cleared);
  const condition = computeInFlags(builder, value);
  const result = builder.temporary();
  builder.emit(mnemonicNamed(`set${condition}`), overwriting(cleared.virtual, result, 1));
  return result;
}

export function selectConditional(builder: Builder, value: Value): Virtual {
  if (isFloat(value)) return selectFloatConditional(builder, value);
  const size = workingSize(value);
  let condition = setSimpleFlags(builder, value.args[0]);
  let [, chosen, otherwise] = value.args;
  if (chosen.op === "Const" || builder.absorbsLoad(otherwise)) {
    [chosen, otherwise, condition] = [otherwise, chosen, negate(condition)];
  }
  const source = registerOrMemory(builder, chosen, size);
  const result = builder.modify(
    `cmov${simple(condition)}`,
    size,
    builder.sourceOf(otherwise),
    source,
  );
  builder.allowSwap(sized(`cmov${simple(negate(condition))}`, size));
  return result;
}

function selectFloatConditional(builder: Builder, value: Value): Virtual {
  const [test, chosen, otherwise] = value.args;
  if (test.op === "LessF") {
    // minsd and maxsd are exactly `a < b ? a : b` and `b < a ? a : b`.
    const [low, high] = test.args;
    const isMin = low === chosen && high === otherwise;
    if (isMin || (high === chosen && low === otherwise)) {
      const mnemonic = `${isMin ? "min" : "max"}${precisionOf(value)}` as const;
      return combine(builder, mnemonic, builder.sourceOf(chosen), floatOperand(builder, otherwise));
    }
  }
  const result = builder.temporary("float");
  builder.template(
    [[`j${simple(negate(setSimpleFlags(builder, test)))}`, "1f"], ["movaps", "{0}, {1}"], "1:"],
    input(builder.registerOf(chosen)),
    overwriting(builder.sourceOf(otherwise), result),
  );
  return result;
}

export function selectBoundsCheck(builder: Builder, { op, args, aux }: Value): void {
  if (aux?.kind !== "bounds") throw new Error(`${op} has no bounds kind`);
  const fails = op === "IsInBounds" ? "ae" : "a";
  const [source, destination, isMirrored] = comparands(builder, args[0], args[1]);
  const condition = isMirrored ? mirror(fails) : fails;
  const indexAt = isMirrored ? 0 : 1;
  const form = { kind: "bounds", condition, code: aux.code, indexAt } as const;
  builder.emit("cmpq", source, destination).form = form;
}

export function selectCheck(builder: Builder, value: Value): void {
  const condition = negate(setFlags(builder, value.args[0]));
  builder.emitForm({ kind: "trap", condition, symbol: symbolOf(value) });
}
