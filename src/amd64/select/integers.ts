/** Integer and pointer arithmetic. Each function returns the register that holds the result. */
import type { Value } from "../../ssa/ssa.js";
import { describe, sized, type Stem } from "../instructions/table.js";
import { fitsInt32, Mem, type Instr, type Line, type Virtual } from "../machine.js";
import { RAX, RDX, setOf } from "../registers.js";
import { anywhere, fixed, input, output, overwriting, type Builder } from "./builder.js";
import { constantOf, sizeOf } from "./facts.js";
import {
  anyOperand,
  factorOf,
  foldableLast,
  immediateOf,
  isScale,
  loadZeroExtended,
  registerOrMemory,
  setBase,
  setIndex,
  signExtended,
  widened,
  workingSize,
  zeroExtended,
} from "./operands.js";

const LEA_FACTORS = [3n, 5n, 9n];

function commutative(builder: Builder, name: Stem, value: Value): Virtual {
  const size = workingSize(value);
  const [left, right] = foldableLast(builder, value.args);
  const source = anyOperand(builder, right, size);
  const result = builder.modify(name, size, builder.sourceOf(left), source);
  builder.allowSwap();
  return result;
}

function loadAddress(builder: Builder, address: Mem, size: number): Virtual {
  return builder.compute(sized("lea", size), size, address);
}

function isScaled(builder: Builder, value: Value): boolean {
  return isScale(factorOf(value)) && builder.absorbs(value);
}

export function selectAdd(builder: Builder, value: Value): Virtual {
  const address = new Mem();
  let [left, right] = value.args;
  const term = constantOf(right);
  const hasTerm = term !== undefined && fitsInt32(term * 2n) && builder.absorbs(left);
  if (hasTerm && left.op === "Add" && left.args.every((arg) => isInRegister(builder, arg))) {
    address.offset = Number(term);
    [left, right] = left.args;
  } else if (hasTerm && factorOf(left) === 2) {
    address.offset = Number(term);
    left = right = left.args[0];
  } else if (!isScaled(builder, left) && !isScaled(builder, right)) {
    return commutative(builder, "add", value);
  }
  if (left !== right && isScaled(builder, left)) [left, right] = [right, left];
  if (left === right) address.index = input(builder.registerOf(left));
  else setIndex(builder, address, right);
  const sum = left.op === "Const" ? left.constant + BigInt(address.offset) : undefined;
  if (sum !== undefined && fitsInt32(sum)) address.offset = Number(sum);
  else address.base = input(builder.registerOf(left));
  return loadAddress(builder, address, workingSize(value));
}

function isInRegister(builder: Builder, value: Value): boolean {
  return value.op !== "Const" && !builder.absorbsLoad(value);
}

export function selectPointerSum(builder: Builder, value: Value): Virtual {
  const [pointer, bytes] = value.args;
  const address = new Mem();
  const constant = value.op === "OffPtr" ? value.constant : constantOf(bytes);
  if (constant === undefined) {
    setIndex(builder, address, bytes);
  } else if (fitsInt32(constant * 8n)) {
    address.offset = Number(constant);
  } else {
    address.index = input(builder.integer(constant));
  }
  setBase(builder, address, pointer);
  const { base, index, offset, scale } = address;
  if (!base || (index && (offset !== 0 || scale !== 1))) return loadAddress(builder, address, 8);
  if (!index && offset === 0) return base.virtual;
  const result = builder.modify("add", 8, base.virtual, index ?? `$${offset}`);
  builder.allowSwap();
  return result;
}

export function selectSub(builder: Builder, value: Value): Virtual {
  const size = workingSize(value);
  const [left, right] = value.args;
  if (builder.hasAvx && right.op === "BitLen" && immediateOf(left) && builder.absorbs(right)) {
    const [zeros, width] = countLeadingZeros(builder, right.args[0]);
    const rest = left.constant - width;
    if (rest === 0n) return zeros;
    if (fitsInt32(rest)) return builder.modify("add", 8, zeros, `$${rest}`);
  }
  return builder.modify("sub", size, builder.sourceOf(left), anyOperand(builder, right, size));
}

/** Gives the count, and the width that it was taken in. Needs GOAMD64=v3. */
export function countLeadingZeros(builder: Builder, operand: Value): [Virtual, bigint] {
  const size = workingSize(operand);
  const source = anywhere(widened(builder, operand, false), size);
  return [builder.compute(sized("lzcnt", size), size, source), BigInt(8 * size)];
}

export function selectUnary(builder: Builder, name: Stem, value: Value): Virtual {
  return builder.modify(name, workingSize(value), builder.sourceOf(value.args[0]));
}

/** The exponent, when `value` is a power of two. */
export function exponentOf(value: bigint): number | undefined {
  return value > 0n && (value & (value - 1n)) === 0n ? value.toString(2).length - 1 : undefined;
}

/** The `n` of a value `1 << n`, where the machine's masking of n gives the same. */
export function bitNumberOf(builder: Builder, value: Value): Value | undefined {
  const isBit = value.op === "LshMasked" && constantOf(value.args[0]) === 1n;
  return isBit && sizeOf(value) >= 4 && builder.absorbs(value) ? value.args[1] : undefined;
}

/** Strips what leaves alone the bits of a shift count that the machine reads. */
export function maskedCount(count: Value, size: number): Value {
  const mask = size === 8 ? 63n : 31n;
  const keepsLowBits = ({ op, args }: Value): boolean =>
    op === "And"
      ? ((constantOf(args[1]) ?? 0n) & mask) === mask
      : op === "Trunc" || ((op === "ZeroExt" || op === "SignExt") && args[0].type !== "bool");
  let stripped = count;
  while (keepsLowBits(stripped)) stripped = stripped.args[0];
  return stripped;
}

/** Selects `x op (1 << n)` as the instruction `name`. A constant for btr is the bit's complement. */
function changeBit(builder: Builder, name: Stem, x: Value, bit: Value): Virtual | undefined {
  const constant = constantOf(bit);
  if (constant !== undefined && !fitsInt32(constant)) {
    const exponent = exponentOf(BigInt.asUintN(64, name === "btr" ? ~constant : constant));
    return exponent === undefined
      ? undefined
      : builder.modify(name, 8, builder.sourceOf(x), `$${exponent}`);
  }
  const number = bitNumberOf(builder, bit);
  if (!number) return undefined;
  const size = sizeOf(x);
  const count = input(builder.registerOf(maskedCount(number, size)), size);
  return builder.modify(name, size, builder.sourceOf(x), count);
}

function isPredecessor({ op, args }: Value, of: Value): boolean {
  return op === "Add" && args[0] === of && constantOf(args[1]) === -1n;
}

export function selectOrXor(builder: Builder, value: Value): Virtual {
  const [left, right] = value.args;
  const [name, bitName] = value.op === "Or" ? (["or", "bts"] as const) : (["xor", "btc"] as const);
  const changed =
    changeBit(builder, bitName, left, right) ?? changeBit(builder, bitName, right, left);
  if (changed) return changed;
  const size = sizeOf(value);
  if (value.op === "Xor" && builder.hasAvx && size >= 4) {
    const [x, y] = isPredecessor(left, right) ? [right, left] : [left, right];
    if (isPredecessor(y, x) && builder.absorbs(y))
      return builder.compute(sized("blsmsk", size), size, anywhere(builder.registerOf(x), size));
  }
  // A narrow constant is given unsigned, to keep the upper bits as they were.
  const [operand, last] = foldableLast(builder, value.args);
  if (last.op !== "Const" || sizeOf(value) >= 4) return commutative(builder, name, value);
  const bits = BigInt.asUintN(sizeOf(value) * 8, last.constant);
  return builder.modify(name, 4, builder.sourceOf(operand), `$${bits}`);
}

export function selectAnd(builder: Builder, value: Value): Virtual {
  const [left, right] = foldableLast(builder, value.args);
  if (right.op === "Const") {
    const mask = BigInt.asUintN(sizeOf(value) * 8, right.constant);
    const keptBytes = [0xffn, 0xffffn, undefined, 0xffff_ffffn].indexOf(mask) + 1;
    if (keptBytes > 0) {
      return loadZeroExtended(builder, registerOrMemory(builder, left, keptBytes), keptBytes);
    }
    if (mask <= 0xffff_ffffn) return builder.modify("and", 4, builder.sourceOf(left), `$${mask}`);
  }
  return (
    (right.op === "Const" ? changeBit(builder, "btr", left, right) : undefined) ??
    andWithDerived(builder, left, right) ??
    andWithDerived(builder, right, left) ??
    commutative(builder, "and", value)
  );
}

/** The forms of `x & y` that one instruction computes along with y. */
function andWithDerived(builder: Builder, x: Value, y: Value): Virtual | undefined {
  const size = sizeOf(x);
  if (size < 4 || !builder.absorbs(y)) return undefined;
  const cleared =
    y.op === "Com" && y.args[0].op !== "Const"
      ? changeBit(builder, "btr", x, y.args[0])
      : undefined;
  if (cleared || !builder.hasAvx) return cleared;
  if (y.op === "Com") {
    const inverted = input(builder.registerOf(y.args[0]), size);
    return builder.compute(sized("andn", size), size, registerOrMemory(builder, x, size), inverted);
  }
  if (!isPredecessor(y, x) && (y.op !== "Neg" || y.args[0] !== x)) return undefined;
  const name = y.op === "Neg" ? "blsi" : "blsr";
  return builder.compute(sized(name, size), size, anywhere(builder.registerOf(x), size));
}

export function selectMul(builder: Builder, value: Value): Virtual {
  const size = workingSize(value);
  const [left, right] = foldableLast(builder, value.args);
  const immediate = immediateOf(right);
  if (immediate === undefined) return commutative(builder, "imul", value);
  return (
    multiplyCheaply(builder, left, right.constant, size) ??
    builder.compute(sized("imul", size), size, immediate, registerOrMemory(builder, left, size))
  );
}

/** A product in at most two steps of one cycle each, against imul's three cycles. */
function multiplyCheaply(
  builder: Builder,
  value: Value,
  factor: bigint,
  size: number,
): Virtual | undefined {
  const shifted = (virtual: Virtual, count: number): Virtual =>
    builder.modify("shl", size, virtual, `$${count}`);
  const exponent = exponentOf(factor);
  const sum = (base: Virtual, index: Virtual, scale: bigint): Virtual => {
    const address = new Mem();
    [address.base, address.index, address.scale] = [input(base), input(index), Number(scale)];
    return loadAddress(builder, address, size);
  };
  const times = (virtual: Virtual, odd: bigint): Virtual => sum(virtual, virtual, odd - 1n);
  if (factor === -1n) return builder.modify("neg", size, builder.sourceOf(value));
  const negated = exponentOf(-factor);
  if (negated) return builder.modify("neg", size, shifted(builder.sourceOf(value), negated));
  if (exponent !== undefined) return shifted(builder.sourceOf(value), exponent);
  for (const odd of LEA_FACTORS) {
    const rest = factor % odd === 0n ? exponentOf(factor / odd) : undefined;
    if (rest === undefined) continue;
    const product = times(builder.registerOf(value), odd);
    return rest === 0 ? product : shifted(product, rest);
  }
  for (const odd of LEA_FACTORS) {
    for (const other of LEA_FACTORS) {
      if (factor === odd * other) return times(times(builder.registerOf(value), odd), other);
      if (factor !== 1n + odd * (other - 1n)) continue;
      const virtual = builder.registerOf(value);
      return sum(virtual, times(virtual, odd), other - 1n);
    }
    if (factor === -odd) return builder.modify("neg", size, times(builder.registerOf(value), odd));
  }
  const [below, above] = [exponentOf(factor - 1n), exponentOf(factor + 1n)];
  const nearest = below ?? above;
  if (nearest === undefined) return undefined;
  const virtual = builder.registerOf(value);
  const name = below === undefined ? "sub" : "add";
  return builder.modify(name, size, shifted(virtual, nearest), input(virtual, size));
}

function multiplyWide(builder: Builder, value: Value, high: Virtual, low: Virtual): void {
  // The operand in rax is lost, which costs least when it is a constant.
  const [left, right] = foldableLast(builder, value.args);
  const [lost, kept] = right.op === "Const" ? [right, left] : [left, right];
  builder.template(
    [[value.op === "HMul" ? "imulq" : "mulq", "{0}"]],
    registerOrMemory(builder, kept, 8),
    fixed(input(builder.sourceOf(lost)), RAX),
    fixed(output(high), RDX),
    fixed(output(low), RAX),
  );
}

export function selectMulWide(builder: Builder, value: Value): void {
  multiplyWide(builder, value, builder.partOf(value, 0), builder.partOf(value, 1));
}

export function selectHighProduct(builder: Builder, value: Value): Virtual {
  if (sizeOf(value) === 8) {
    const high = builder.temporary();
    multiplyWide(builder, value, high, builder.temporary());
    return high;
  }
  const [left, right] = value.args.map((arg) =>
    value.op === "HMul" ? signExtended(builder, arg, 8) : zeroExtended(builder, arg),
  );
  const product = builder.modify("imul", 8, left, anywhere(right));
  builder.allowSwap();
  return builder.modify("shr", 8, product, "$32");
}

export function selectDivision(builder: Builder, value: Value): Virtual {
  const isSigned = value.op === "Div" || value.op === "Mod";
  const isRemainder = value.op === "Mod" || value.op === "ModU";
  const size = workingSize(value);
  const [dividend, divisor] = value.args.map((arg) => widened(builder, arg, isSigned));
  const lines: Line[] = isSigned
    ? [[size === 8 ? "cqto" : "cltd"], [sized("idiv", size), "{0}"]]
    : [
        ["xorl", "%edx, %edx"],
        [sized("div", size), "{0}"],
      ];
  // The least integer divided by -1 would fault. A `constant` of 1 says that this cannot happen.
  const mayOverflow =
    isSigned &&
    sizeOf(value) >= 4 &&
    value.constant === 0n &&
    (constantOf(value.args[1]) ?? -1n) === -1n;
  if (mayOverflow) lines.unshift([sized("cmp", size), "$-1, {0}"], ["je", "{slow}"]);
  const result = builder.temporary();
  const instr = builder.template(
    lines,
    anywhere(divisor, size),
    fixed(input(dividend, size), RAX),
    fixed(output(result, size), isRemainder ? RDX : RAX),
  );
  instr.clobbers = setOf(RAX, RDX);
  if (mayOverflow)
    instr.slowPath = [isRemainder ? ["xorl", "%edx, %edx"] : [sized("neg", size), "{1}"]];
  return result;
}

export function selectDivWide(builder: Builder, value: Value): void {
  const [high, low, divisor] = value.args.map((arg) => builder.sourceOf(arg));
  builder.template(
    [["divq", "{0}"]],
    anywhere(divisor),
    fixed(input(high), RDX),
    fixed(input(low), RAX),
    fixed(output(builder.partOf(value, 0)), RAX),
    fixed(output(builder.partOf(value, 1)), RDX),
  );
}

/** AddCarry and SubBorrow. */
export function selectWithCarry(builder: Builder, value: Value): void {
  const [left, right, carry] = value.args;
  const [plain, carrying] =
    value.op === "AddCarry" ? (["addq", "adcq"] as const) : (["subq", "sbbq"] as const);
  const hasCarry = constantOf(carry) !== 0n;
  if (hasCarry) {
    const test = builder.emit("btl", "$0", input(builder.sourceOf(carry), 4));
    const isPart = carry.op === "Select" && carry.constant === 1n;
    if (isPart && builder.absorbs(carry)) builder.carryTests.set(carry.args[0], test);
  }
  // A template, since the allocator may turn a plain addition into lea, which sets no flags.
  builder.template(
    [[hasCarry ? carrying : plain, "{0}, {1}"]],
    anyOperand(builder, right, 8),
    overwriting(builder.sourceOf(left), builder.partOf(value, 0)),
  );
  if (!builder.usesPart(value, 1) || leavesCarryInFlags(builder, value)) return;
  builder.emit("setb", overwriting(builder.integer(0n), builder.partOf(value, 1), 1));
}

function isPlainMove({ mnemonic }: Instr): boolean {
  const instruction = mnemonic && describe(mnemonic);
  return (
    instruction?.flags === "keeps" &&
    (instruction.role === "move" || instruction.role === "address")
  );
}

/** Drops the test of the tuple's carry, if the flags can last until there. */
function leavesCarryInFlags(builder: Builder, tuple: Value): boolean {
  const { following } = builder;
  const at = following.findLastIndex((instr) => !isPlainMove(instr) || instr.overwrittenWords > 0);
  if (at < 0 || following[at] !== builder.carryTests.get(tuple)) return false;
  following.splice(at, 1);
  return true;
}

export function selectSlicemask(builder: Builder, value: Value): Virtual {
  return builder.modify("sar", 8, selectUnary(builder, "neg", value), "$63");
}
