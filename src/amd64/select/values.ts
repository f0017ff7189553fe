/** Chooses the instructions for one value, by its op. */
import type { Value } from "../../ssa/ssa.js";
import { describe } from "../instructions/table.js";
import { Mem, type Instr, SILENT, type Virtual } from "../machine.js";
import { selectAlloc, selectAnnex } from "./allocation.js";
import * as bits from "./bits.js";
import { anywhere, bankOf, type Builder } from "./builder.js";
import { callRuntime, selectCall } from "./calls.js";
import { sizeOf } from "./facts.js";
import * as flags from "./flags.js";
import * as floats from "./floats.js";
import * as integers from "./integers.js";
import * as memory from "./memory.js";
import { signExtended, workingSize, zeroExtended } from "./operands.js";
import * as vectors from "./vectors.js";

/** Emits the instructions for `value`, and returns its register if it is a scalar. */
type Selector = (builder: Builder, value: Value) => Virtual | undefined | void;

const sameRegister: Selector = (builder, { args }) => builder.sourceOf(args[0]);

function viaRuntime(builder: Builder, name: string, { args }: Value): Virtual {
  const registers = args.map((arg) => builder.sourceOf(arg));
  return callRuntime(builder, name, registers);
}

function selectMove(builder: Builder, value: Value): void {
  const [to, from, bytes] = value.args;
  const size = memory.smallSize(bytes, memory.MAX_INLINE_MOVE);
  if (size === undefined)
    viaRuntime(builder, builder.needsBarrier[value.id] ? "movepointers" : "memmove", value);
  else memory.copyInline(builder, to, from, size);
}

function selectZero(builder: Builder, value: Value): void {
  const size = memory.smallSize(value.args[1], memory.MAX_INLINE_ZERO);
  if (size === undefined)
    viaRuntime(builder, builder.needsBarrier[value.id] ? "clearpointers" : "memclr", value);
  else memory.zeroInline(builder, value.args[0], size);
}

function selectMemEqual(builder: Builder, value: Value): Virtual {
  const size = memory.smallSize(value.args[2], memory.MAX_INLINE_EQUAL);
  if (size === undefined) return viaRuntime(builder, "memequal", value);
  return size === 0 ? builder.integer(1n) : flags.selectComparison(builder, value);
}

/** Constants, parameters, phis, nil checks and markers are missing: select.ts sees to them. */
const selectors: Readonly<Partial<Record<Value["op"], Selector>>> = {
  Copy: sameRegister,
  Trunc: sameRegister,
  Select: (builder, value) => builder.partOf(value.args[0], Number(value.constant), bankOf(value)),
  CondSelect: flags.selectConditional,

  Add: integers.selectAdd,
  Sub: integers.selectSub,
  Mul: integers.selectMul,
  Neg: (builder, value) => integers.selectUnary(builder, "neg", value),
  Com: (builder, value) => integers.selectUnary(builder, "not", value),
  Not: (builder, { args }) => builder.modify("xor", 4, builder.sourceOf(args[0]), "$1"),
  And: integers.selectAnd,
  Or: integers.selectOrXor,
  Xor: integers.selectOrXor,
  Div: integers.selectDivision,
  Mod: integers.selectDivision,
  DivU: integers.selectDivision,
  ModU: integers.selectDivision,
  HMul: integers.selectHighProduct,
  HMulU: integers.selectHighProduct,
  MulWide: integers.selectMulWide,
  DivWide: integers.selectDivWide,
  AddCarry: integers.selectWithCarry,
  SubBorrow: integers.selectWithCarry,
  Slicemask: integers.selectSlicemask,
  AddPtr: integers.selectPointerSum,
  OffPtr: integers.selectPointerSum,

  Lsh: bits.selectShift,
  Rsh: bits.selectShift,
  RshU: bits.selectShift,
  LshMasked: bits.selectShift,
  RshMasked: bits.selectShift,
  RshUMasked: bits.selectShift,
  RotateLeft: bits.selectRotate,
  Ctz: bits.selectTrailingZeros,
  BitLen: bits.selectBitLength,
  PopCount: bits.selectPopCount,
  Bswap: bits.selectByteSwap,

  Eq: flags.selectComparison,
  Neq: flags.selectComparison,
  Less: flags.selectComparison,
  Leq: flags.selectComparison,
  LessU: flags.selectComparison,
  LeqU: flags.selectComparison,
  EqF: flags.selectComparison,
  NeqF: flags.selectComparison,
  LessF: flags.selectComparison,
  LeqF: flags.selectComparison,

  AddF: (builder, value) => floats.selectFloatArithmetic(builder, "add", value),
  SubF: (builder, value) => floats.selectFloatArithmetic(builder, "sub", value),
  MulF: (builder, value) => floats.selectFloatArithmetic(builder, "mul", value),
  DivF: (builder, value) => floats.selectFloatArithmetic(builder, "div", value),
  NegF: floats.selectSignChange,
  AbsF: floats.selectSignChange,
  SqrtF: (builder, value) => floats.inPlace(builder, `sqrt${floats.precisionOf(value)}`, value),
  MinF: floats.selectMinMax,
  MaxF: floats.selectMinMax,
  RoundF: floats.selectRound,

  SignExt: (builder, value) => signExtended(builder, value.args[0], workingSize(value)),
  ZeroExt: (builder, { args }) => zeroExtended(builder, args[0]),
  IntToFloat: floats.selectIntToFloat,
  UintToFloat: floats.selectUintToFloat,
  FloatToInt: floats.selectFloatToInt,
  FloatToUint: floats.selectFloatToUint,
  FloatToFloat: (builder, value) =>
    sizeOf(value) === sizeOf(value.args[0])
      ? builder.sourceOf(value.args[0])
      : floats.inPlace(builder, value.type === "f64" ? "cvtss2sd" : "cvtsd2ss", value),
  Bitcast: floats.selectBitcast,

  Load: memory.selectLoad,
  Store: memory.selectStore,
  Move: selectMove,
  Zero: selectZero,
  MemEqual: selectMemEqual,
  Alloc: selectAlloc,
  Annex: selectAnnex,
  KeepAlive: (builder, { args }) => {
    for (const arg of args) builder.emitForm(SILENT, anywhere(builder.sourceOf(arg)));
  },
  AtomicLoad: memory.selectLoad,
  AtomicStore: memory.selectExchange,
  AtomicSwap: memory.selectExchange,
  AtomicAdd: memory.selectExchange,
  AtomicAnd: memory.selectAtomicLogic,
  AtomicOr: memory.selectAtomicLogic,
  AtomicCompareAndSwap: memory.selectCompareAndSwap,

  Vector: vectors.selectVector,
  VectorLoad: vectors.selectVectorLoad,
  VectorStore: vectors.selectVectorStore,
  VectorEnd: (builder) => void builder.emit("vzeroupper"),

  Call: selectCall,
  IsInBounds: flags.selectBoundsCheck,
  IsSliceInBounds: flags.selectBoundsCheck,
  Check: flags.selectCheck,
};

export function selectValue(builder: Builder, value: Value): void {
  const selector = selectors[value.op];
  if (!selector) throw new Error(`no instruction for ${value.op}`);
  const result = selector(builder, value);
  const wanted = builder.registers[value.id];
  if (builder.needsBarrier[value.id]) markStores(builder.pending);
  if (!wanted || !result) return;
  wanted.alias = result;
  result.mayPoint ||= wanted.mayPoint;
}

/** The only templates with an operand in memory that a write selects are atomic updates. */
function markStores(instrs: readonly Instr[]): void {
  for (const instr of instrs) {
    const { mnemonic, operands } = instr;
    const written = mnemonic ? operands.slice(-1) : operands;
    if (
      written.some((operand) => operand instanceof Mem) &&
      (!mnemonic || describe(mnemonic).outputs > 0)
    )
      instr.overwrittenWords = mnemonic === "movups" ? 2 : 1;
  }
}
