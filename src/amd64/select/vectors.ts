/** The instructions for the vector operations that src/ssa/loops has chosen. */
import type { Value } from "../../ssa/ssa.js";
import type { VectorOperation } from "../../ssa/vector-operations.js";
import { mnemonicNamed, type Mnemonic } from "../instructions/table.js";
import type { Operand, Virtual } from "../machine.js";
import { anywhere, bankOf, input, output, overwriting, type Builder } from "./builder.js";
import { sizeOf } from "./facts.js";
import { addressOf } from "./operands.js";

type Computed = Exclude<VectorOperation, "Constant" | "Same">;

/** By the size of a lane: the SSE instruction, or the AVX2 one where there is none. */
// prettier-ignore
const mnemonics: Readonly<Record<Computed, Partial<Record<number, Mnemonic>>>> = {
  MoveLow: { 0: "movq" }, Half: { 0: "vextracti128" },
  And: { 0: "pand" }, Or: { 0: "por" }, Xor: { 0: "pxor" },
  Add: { 1: "paddb", 2: "paddw", 4: "paddd", 8: "paddq" },
  Sub: { 1: "psubb", 2: "psubw", 4: "psubd", 8: "psubq" },
  Mul: { 2: "pmullw", 4: "pmulld" }, MulEvenU: { 4: "pmuludq" },
  Min: { 1: "pminsb", 2: "pminsw", 4: "pminsd" }, MinU: { 1: "pminub", 2: "pminuw", 4: "pminud" },
  Max: { 1: "pmaxsb", 2: "pmaxsw", 4: "pmaxsd" }, MaxU: { 1: "pmaxub", 2: "pmaxuw", 4: "pmaxud" },
  Eq: { 1: "pcmpeqb", 2: "pcmpeqw", 4: "pcmpeqd", 8: "pcmpeqq" },
  Greater: { 1: "pcmpgtb", 2: "pcmpgtw", 4: "pcmpgtd", 8: "pcmpgtq" },
  Lsh: { 2: "psllw", 4: "pslld", 8: "psllq" }, Rsh: { 2: "psraw", 4: "psrad" },
  RshU: { 2: "psrlw", 4: "psrld", 8: "psrlq", 16: "psrldq" },
  SumDifferences: { 1: "psadbw" }, SignBits: { 1: "pmovmskb" },
  AddF: { 4: "addps", 8: "addpd" }, SubF: { 4: "subps", 8: "subpd" },
  MulF: { 4: "mulps", 8: "mulpd" }, DivF: { 4: "divps", 8: "divpd" },
  SqrtF: { 4: "sqrtps", 8: "sqrtpd" },
  EqF: { 4: "cmpeqps", 8: "cmpeqpd" }, NeqF: { 4: "cmpneqps", 8: "cmpneqpd" },
  LessF: { 4: "cmpltps", 8: "cmpltpd" }, LeqF: { 4: "cmpleps", 8: "cmplepd" },
  IntToFloat: { 4: "cvtdq2ps" }, FloatToInt: { 4: "cvttps2dq" },
  Broadcast: { 1: "vpbroadcastb", 2: "vpbroadcastw", 4: "vpbroadcastd", 8: "vpbroadcastq" },
  Shuffle: { 4: "pshufd", 8: "vpermq" }, ShufflePair: { 4: "shufps" },
  InterleaveLow: { 1: "punpcklbw", 2: "punpcklwd", 4: "punpckldq" },
  InterleaveHigh: { 1: "punpckhbw", 2: "punpckhwd", 4: "punpckhdq" },
  SignExt: { 1: "pmovsxbw", 2: "pmovsxwd", 4: "pmovsxdq" },
  ZeroExt: { 1: "pmovzxbw", 2: "pmovzxwd", 4: "pmovzxdq" },
  Pack: { 2: "packsswb", 4: "packssdw" }, PackU: { 2: "packuswb" },
};

// prettier-ignore
const COMMUTATIVE: ReadonlySet<Computed> = new Set([
  "And", "Or", "Xor", "Add", "Mul", "MulEvenU", "Min", "MinU", "Max", "MaxU", "Eq",
  "SumDifferences", "AddF", "MulF",
]);
/** In SSE, these overwrite their only vector operand. */
const SHIFTS: ReadonlySet<Computed> = new Set(["Lsh", "Rsh", "RshU"]);
const NEED_REGISTER: ReadonlySet<Computed> = new Set([
  ...SHIFTS,
  "MoveLow",
  "SignBits",
  "Half",
  "Broadcast",
]);

function encoded({ hasAvxVectors }: Builder, mnemonic: Mnemonic): Mnemonic {
  return hasAvxVectors && !mnemonic.startsWith("v") ? mnemonicNamed(`v${mnemonic}`) : mnemonic;
}

/** An integer goes through its whole register. */
function operandSize(value: Value): number {
  return Math.max(sizeOf(value), 8);
}

function newResult(builder: Builder, value: Value): Virtual {
  return builder.temporary(bankOf(value), operandSize(value));
}

/** Only AVX reads an operand from memory that may not be aligned. */
function foldsLoad(builder: Builder, value: Value): boolean {
  return builder.hasAvxVectors && value.op === "VectorLoad" && builder.absorbsRead(value);
}

export function selectVector(builder: Builder, value: Value): Virtual {
  const { aux, args } = value;
  if (aux?.kind !== "vector") throw new Error("Vector has no instruction");
  const { operation, laneSize } = aux;
  if (operation === "Same") return builder.sourceOf(args[0]);
  const mnemonic = operation !== "Constant" && mnemonics[operation][laneSize];
  if (!mnemonic) throw new Error(`no instruction for ${operation} on lanes of ${laneSize} bytes`);
  const inputs = args.filter(({ op }) => op !== "Const");
  const operands: Operand[] = args.flatMap(({ op, constant }) =>
    op === "Const" ? [`$${constant}`] : [],
  );
  const isCommutative = COMMUTATIVE.has(operation);
  if (isCommutative && foldsLoad(builder, inputs[0])) inputs.reverse();
  const isTied = !builder.hasAvxVectors && (inputs.length === 2 || SHIFTS.has(operation));
  const [first, last] = [inputs[0], inputs[inputs.length - 1]];
  if (NEED_REGISTER.has(operation) || mnemonic === "pshufd") {
    if (!isTied) operands.push(input(builder.registerOf(last), operandSize(last)));
  } else if (foldsLoad(builder, last)) {
    operands.push(addressOf(builder, last.args[0]));
  } else {
    operands.push(anywhere(builder.registerOf(last), operandSize(last)));
  }
  const result = newResult(builder, value);
  if (isTied) {
    operands.push(overwriting(builder.registerOf(first), result));
  } else {
    if (inputs.length === 2) operands.push(input(builder.registerOf(first), operandSize(first)));
    operands.push(output(result, sizeOf(value)));
  }
  builder.emit(encoded(builder, mnemonic), ...operands);
  if (isTied && isCommutative) builder.allowSwap();
  return result;
}

export function selectVectorLoad(builder: Builder, value: Value): Virtual {
  const result = newResult(builder, value);
  const address = addressOf(builder, value.args[0]);
  builder.emit(encoded(builder, "movups"), address, output(result, sizeOf(value)));
  return result;
}

export function selectVectorStore(builder: Builder, { args: [pointer, vector] }: Value): void {
  const source = input(builder.registerOf(vector), sizeOf(vector));
  builder.emit(encoded(builder, "movups"), source, addressOf(builder, pointer));
}
