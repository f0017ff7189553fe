/** Shifts, rotations and the counting of bits. */
import type { Value } from "../../ssa/ssa.js";
import { sized } from "../instructions/table.js";
import type { Virtual } from "../machine.js";
import { RCX } from "../registers.js";
import { anywhere, early, fixed, input, output, overwriting, type Builder } from "./builder.js";
import { constantOf, sizeOf } from "./facts.js";
import { countLeadingZeros, maskedCount } from "./integers.js";
import { widened, workingSize, zeroExtended } from "./operands.js";

function shiftByRegister(
  builder: Builder,
  name: "shl" | "shr" | "sar",
  size: number,
  operand: Virtual,
  count: Virtual,
): Virtual {
  if (!builder.hasAvx) return builder.modify(name, size, operand, fixed(input(count, 1), RCX));
  const mnemonic = sized(`${name}x`, size);
  return builder.compute(mnemonic, size, input(count, size), anywhere(operand, size));
}

export function selectShift(builder: Builder, value: Value): Virtual {
  const { op, args } = value;
  const name = op.startsWith("Lsh") ? "shl" : op.startsWith("RshU") ? "shr" : "sar";
  const isMasked = op.endsWith("Masked");
  const size = workingSize(value);
  const bits = BigInt(size * 8);
  const operand =
    name === "shl" ? builder.sourceOf(args[0]) : widened(builder, args[0], name === "sar");

  if (args[1].op === "Const") {
    let count = isMasked ? args[1].constant & (bits - 1n) : BigInt.asUintN(64, args[1].constant);
    if (count >= bits) {
      if (name !== "sar") return builder.integer(0n);
      count = bits - 1n;
    }
    if (name === "shl" && count === 1n) {
      return builder.modify("add", size, operand, input(operand, size));
    }
    return builder.modify(name, size, operand, `$${count}`);
  }
  if (isMasked) {
    const count = builder.registerOf(maskedCount(args[1], size));
    return shiftByRegister(builder, name, size, operand, count);
  }
  const count = builder.registerOf(args[1]);
  if (name === "sar") {
    builder.emit("cmpq", `$${bits}`, input(count));
    const limited = builder.modify("cmovb", 4, builder.integer(bits - 1n), input(count, 4));
    return shiftByRegister(builder, name, size, operand, limited);
  }
  const shifted = shiftByRegister(builder, name, size, operand, count);
  builder.emit("cmpq", `$${bits}`, input(count));
  const result = builder.modify("cmovb", size, builder.integer(0n), input(shifted, size));
  builder.allowSwap(sized("cmovae", size));
  return result;
}

export function selectRotate(builder: Builder, value: Value): Virtual {
  const size = sizeOf(value);
  const bits = BigInt(size * 8);
  const operand = builder.sourceOf(value.args[0]);
  const constant = constantOf(value.args[1]);
  if (constant === undefined) {
    const count = maskedCount(value.args[1], size);
    const [name, amount] =
      count.op === "Neg" ? (["ror", count.args[0]] as const) : (["rol", count] as const);
    return builder.modify(name, size, operand, fixed(input(builder.registerOf(amount), 1), RCX));
  }
  if (builder.hasAvx && size >= 4) {
    const count = `$${-constant & (bits - 1n)}`;
    return builder.compute(sized("rorx", size), size, count, anywhere(operand, size));
  }
  return builder.modify("rol", size, operand, `$${constant & (bits - 1n)}`);
}

export function selectByteSwap(builder: Builder, value: Value): Virtual {
  const size = sizeOf(value);
  const operand = builder.sourceOf(value.args[0]);
  if (size === 1) return operand;
  return size === 2
    ? builder.modify("rol", 2, operand, "$8")
    : builder.modify("bswap", size, operand);
}

// For a zero operand, bsf and bsr leave their destination as it was, which gives the answer for
// zero without a branch. `rep bsf` is tzcnt on a machine that has it, and answers the same.
// A `constant` of 1 says that the operand is not zero.

export function selectTrailingZeros(builder: Builder, value: Value): Virtual {
  const [operand] = value.args;
  const size = workingSize(operand);
  const bits = sizeOf(operand) * 8;
  let source = builder.sourceOf(operand);
  if (bits < 32) source = builder.modify("or", 4, source, `$${1 << bits}`);
  if (builder.hasAvx) return builder.compute(sized("tzcnt", size), size, anywhere(source, size));
  const result =
    bits < 32 || value.constant === 1n
      ? builder.compute(sized("bsf", size), size, anywhere(source, size))
      : builder.modify("bsf", size, builder.integer(BigInt(bits)), anywhere(source, size));
  builder.pending[builder.pending.length - 1].prefix = "rep ";
  return result;
}

export function selectBitLength(builder: Builder, value: Value): Virtual {
  if (builder.hasAvx) {
    const [zeros, width] = countLeadingZeros(builder, value.args[0]);
    return builder.modify("sub", 4, builder.integer(width), input(zeros, 4));
  }
  const source = anywhere(zeroExtended(builder, value.args[0]));
  return builder.modify("add", 8, builder.modify("bsr", 8, builder.integer(-1n), source), "$1");
}

export function selectPopCount(builder: Builder, value: Value): Virtual {
  const source = zeroExtended(builder, value.args[0]);
  if (builder.target.level >= 2) return builder.compute("popcntq", 8, anywhere(source));
  const result = builder.temporary();
  const instr = builder.template(
    [
      ["cmpb", "$0, runtime.haspopcnt(%rip)"],
      ["je", "{slow}"],
      ["popcntq", "{0}, {0}"],
    ],
    overwriting(source, result),
    early(output(builder.temporary())),
  );
  // Shifts the bits out one by one, on the few machines without the instruction.
  instr.slowPath = [
    ["movq", "{0}, {1}"],
    ["xorl", "{0:4}, {0:4}"],
    "1:",
    ["shrq", "$1, {1}"],
    ["adcl", "$0, {0:4}"],
    ["testq", "{1}, {1}"],
    ["jne", "1b"],
  ];
  return result;
}
