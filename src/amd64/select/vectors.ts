/** The vector instructions that src/ssa/loops has chosen. Here they get their operands. */
import type { Value } from "../../ssa/ssa.js";
import type { Operand, Virtual } from "../machine.js";
import { anywhere, bankOf, input, output, overwriting, type Builder } from "./builder.js";
import { sizeOf } from "./facts.js";
import { addressOf } from "./operands.js";

const COMMUTATIVE = /^(p(add|and|or|xor|mul|min|max|cmpeq|sad)|add|mul)/;
/** In SSE, these overwrite their only vector operand. */
const SHIFT = /^ps(ll|rl|ra)/;
const NEEDS_REGISTER = /^(movq|pmovmskb|extract|pbroadcast|pshufd|ps(ll|rl|ra))/;

function encoded(builder: Builder, mnemonic: string): string {
  return builder.hasAvx ? `v${mnemonic}` : mnemonic;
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
  return builder.hasAvx && value.op === "VectorLoad" && builder.absorbsRead(value);
}

export function selectVector(builder: Builder, value: Value): Virtual {
  const { aux, args } = value;
  if (aux?.kind !== "vector") throw new Error("Vector has no instruction");
  const { mnemonic } = aux;
  if (mnemonic === "same") return builder.sourceOf(args[0]);
  const inputs = args.filter(({ op }) => op !== "Const");
  const operands: Operand[] = args.flatMap(({ op, constant }) =>
    op === "Const" ? [`$${constant}`] : [],
  );
  const isCommutative = COMMUTATIVE.test(mnemonic);
  if (isCommutative && foldsLoad(builder, inputs[0])) inputs.reverse();
  const isTied = !builder.hasAvx && (inputs.length === 2 || SHIFT.test(mnemonic));
  const [first, last] = [inputs[0], inputs[inputs.length - 1]];
  if (NEEDS_REGISTER.test(mnemonic)) {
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
