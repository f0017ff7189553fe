/** Scalar floating point, in SSE2 or, under GOAMD64=v3, in its three-operand AVX form. */
import type { Value } from "../../ssa/ssa.js";
import { mnemonicNamed, sized, type Mnemonic } from "../instructions/table.js";
import type { Line, Operand, Virtual } from "../machine.js";
import { anywhere, early, input, output, overwriting, type Builder } from "./builder.js";
import { isFloat, sizeOf } from "./facts.js";
import { foldableLast, registerOrMemory } from "./operands.js";

type Precision = "ss" | "sd";

/** The ending of a scalar instruction for this value's type. */
export function precisionOf({ type }: Value): Precision {
  return type === "f32" ? "ss" : "sd";
}

/** Emits `left op right` on xmm or ymm registers. */
export function combine(
  builder: Builder,
  mnemonic: Mnemonic,
  left: Virtual,
  ...right: Operand[]
): Virtual {
  const { width } = left;
  const result = builder.temporary("float", width);
  if (builder.hasAvx) {
    builder.emit(
      mnemonicNamed(`v${mnemonic}`),
      ...right,
      input(left, width),
      output(result, width),
    );
  } else {
    builder.emit(mnemonic, ...right, overwriting(left, result));
  }
  return result;
}

export function floatOperand(builder: Builder, value: Value): Operand {
  if (value.op === "Const") return builder.floatAddress(value);
  return registerOrMemory(builder, value, sizeOf(value));
}

export function selectFloatArithmetic(
  builder: Builder,
  name: "add" | "sub" | "mul" | "div",
  value: Value,
): Virtual {
  const isCommutative = name === "add" || name === "mul";
  const [left, right] = isCommutative ? foldableLast(builder, value.args) : value.args;
  const mnemonic = `${name}${precisionOf(value)}` as const;
  const result = combine(builder, mnemonic, builder.registerOf(left), floatOperand(builder, right));
  if (isCommutative && !builder.hasAvx) builder.allowSwap();
  return result;
}

/** NegF and AbsF. */
export function selectSignChange(builder: Builder, value: Value): Virtual {
  const signBit = 1n << BigInt(sizeOf(value) * 8 - 1);
  const [mnemonic, mask] =
    value.op === "NegF" ? (["xorps", signBit] as const) : (["andps", signBit - 1n] as const);
  const operand = builder.sourceOf(value.args[0]);
  return combine(builder, mnemonic, operand, builder.target.pool.addressOf(mask, 16));
}

/** These instructions keep part of their destination. Working in place avoids waiting for it. */
export function inPlace(
  builder: Builder,
  mnemonic: Mnemonic,
  value: Value,
  ...modifiers: string[]
): Virtual {
  const operand = builder.sourceOf(value.args[0]);
  if (builder.hasAvx) return combine(builder, mnemonic, operand, ...modifiers, input(operand));
  const result = overwriting(operand, builder.temporary("float"));
  builder.emit(mnemonic, ...modifiers, result, result);
  return result.virtual;
}

/** Bit 3 of roundsd's mode silences the exception for an inexact result. */
export function selectRound(builder: Builder, value: Value): Virtual {
  const precision = precisionOf(value);
  const [mnemonic, mode] = [`round${precision}`, `$${value.constant | 8n}`] as const;
  if (builder.target.level >= 2) return inPlace(builder, mnemonic, value, mode);
  const result = builder.temporary("float");
  const instr = builder.template(
    [
      ["cmpb", "$0, runtime.hassse41(%rip)"],
      ["je", "{slow}"],
      [mnemonic, `${mode}, {0}, {0}`],
    ],
    overwriting(builder.sourceOf(value.args[0]), result),
  );
  // On the few machines without the instruction, the x87 unit rounds. It numbers the modes alike.
  const x87 = precision === "ss" ? "s" : "l";
  const setMode = (rounding: bigint): Line[] => [
    ["movw", `$${0x37fn | (rounding << 10n)}, 8(%rsp)`],
    ["fldcw", "8(%rsp)"],
  ];
  instr.slowPath = [
    ["subq", "$16, %rsp"],
    [`mov${precision}`, "{0}, (%rsp)"],
    ...setMode(value.constant),
    [`fld${x87}`, "(%rsp)"],
    ["frndint"],
    [`fstp${x87}`, "(%rsp)"],
    ...setMode(0n),
    [`mov${precision}`, "(%rsp), {0}"],
    ["addq", "$16, %rsp"],
  ];
  return result;
}

/**
 * minsd gives its second operand for a NaN or two zeros. Taking it both ways round and joining the
 * bits lets a NaN or a negative zero win. The maximum is the negated minimum of the negations.
 */
export function selectMinMax(builder: Builder, value: Value): Virtual {
  const signBit = 1n << BigInt(sizeOf(value) * 8 - 1);
  const flip = (virtual: Virtual): Virtual =>
    value.op === "MinF"
      ? virtual
      : combine(builder, "xorps", virtual, builder.target.pool.addressOf(signBit, 16));
  const [left, right] = value.args.map((arg) => flip(builder.registerOf(arg)));
  const mnemonic = `min${precisionOf(value)}` as const;
  const oneWay = combine(builder, mnemonic, left, input(right));
  const otherWay = combine(builder, mnemonic, oneWay, input(left));
  return flip(combine(builder, "orps", oneWay, input(otherWay)));
}

export function selectIntToFloat(builder: Builder, value: Value): Virtual {
  const size = sizeOf(value.args[0]);
  const mnemonic = sized(`cvtsi2${precisionOf(value)}`, size);
  const source = registerOrMemory(builder, value.args[0], size);
  return combine(builder, mnemonic, builder.floatZero(), source);
}

/** From 2^63 up, converts half the number, with its last bit kept for rounding, and doubles that. */
export function selectUintToFloat(builder: Builder, value: Value): Virtual {
  const precision = precisionOf(value);
  const result = builder.temporary("float");
  const instr = builder.template(
    [
      ["testq", "{0}, {0}"],
      ["js", "{slow}"],
      [`cvtsi2${precision}q`, "{0}, {1}"],
    ],
    input(builder.sourceOf(value.args[0])),
    overwriting(builder.floatZero(), result),
    early(output(builder.temporary())),
  );
  instr.slowPath = [
    ["movl", "{0:4}, {2:4}"],
    ["andl", "$1, {2:4}"],
    ["addl", "{2:4}, {2:4}"],
    ["orq", "{0}, {2}"],
    ["shrq", "$1, {2}"],
    [`cvtsi2${precision}q`, "{2}, {1}"],
    [`add${precision}`, "{1}, {1}"],
  ];
  return result;
}

function truncate(builder: Builder, source: Operand, precision: Precision, size: number): Virtual {
  return builder.compute(sized(`cvtt${precision}2si`, size), size, source);
}

export function selectFloatToInt(builder: Builder, value: Value): Virtual {
  const [operand] = value.args;
  return truncate(builder, floatOperand(builder, operand), precisionOf(operand), sizeOf(value));
}

/** As gc does: below 2^63 the signed conversion, and otherwise that of x - 2^63 with the top bit set. */
export function selectFloatToUint(builder: Builder, value: Value): Virtual {
  const precision = precisionOf(value.args[0]);
  const operand = builder.registerOf(value.args[0]);
  const limitBits = precision === "ss" ? 0x5f00_0000n : 0x43e0_0000_0000_0000n;
  const limit = builder.target.pool.addressOf(limitBits, 8);
  const small = truncate(builder, input(operand), precision, 8);
  const reduced = combine(builder, `sub${precision}`, operand, limit);
  const large = builder.modify("bts", 8, truncate(builder, input(reduced), precision, 8), "$63");
  const limitRegister = builder.temporary("float");
  builder.emit("movsd", limit, output(limitRegister));
  builder.emit(`ucomi${precision}`, input(operand), input(limitRegister));
  return builder.modify("cmova", 8, large, anywhere(small));
}

export function selectBitcast(builder: Builder, value: Value): Virtual {
  const source = builder.sourceOf(value.args[0]);
  if (isFloat(value) === isFloat(value.args[0])) return source;
  const size = sizeOf(value);
  const result = builder.temporary(isFloat(value) ? "float" : "integer");
  builder.emit(size === 8 ? "movq" : "movd", input(source, size), output(result, size));
  return result;
}
