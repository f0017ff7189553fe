/** Runs SSA directly, as the reference for what the back end's code must compute. */
import {
  byteSizes,
  type Block,
  type Func,
  type ScalarType,
  type Value,
} from "../../src/ssa/ssa.js";

/** Scalars are unsigned bit patterns. A pointer is an offset into the one memory. */
export type Result = bigint | bigint[];

export class Panic extends Error {}

export const BUFFER_SIZE = 1024;
const SLOT_ADDRESS = BigInt(BUFFER_SIZE);

const scratch = new DataView(new ArrayBuffer(8));

function toFloat(bits: bigint, type: string): number {
  scratch.setBigUint64(0, bits, true);
  return type === "f32" ? scratch.getFloat32(0, true) : scratch.getFloat64(0, true);
}

export function floatBits(value: number, type: string): bigint {
  scratch.setBigUint64(0, 0n, true);
  if (type === "f32") scratch.setFloat32(0, value, true);
  else scratch.setFloat64(0, value, true);
  return scratch.getBigUint64(0, true);
}

/** Rounds once, also to a float32: the bits beyond a double's are folded into its last one. */
function integerToFloat(value: bigint, type: string): number {
  if (value < 0n) return -integerToFloat(-value, type);
  if (type === "f64" || value < 2n ** 53n) return Number(value);
  return Number((value & ~0xfffn) | (value & 0xfffn ? 0x800n : 0n));
}

function floatToInteger(value: number, bits: number): bigint {
  const limit = 2 ** (bits - 1);
  return Math.abs(value) < limit ? BigInt(Math.trunc(value)) : -BigInt(limit);
}

function roundToEven(value: number): number {
  return Math.abs(value % 1) === 0.5 ? 2 * Math.round(value / 2) : Math.round(value);
}

function bitsOf({ type }: Value): number {
  return type.startsWith("v") ? Number(type.slice(1)) : byteSizes[type as ScalarType] * 8;
}

function digits(value: bigint): string {
  return value === 0n ? "" : value.toString(2);
}

export function evaluatePure(value: Value, args: bigint[]): Result | boolean | number {
  const [a, b, c] = args;
  const bits = value.args.length > 0 ? bitsOf(value.args[0]) : 0;
  const width = BigInt(bits);
  const [sa, sb] = args.map((arg) => BigInt.asIntN(bits, arg));
  const [fa, fb] = args.map((arg) => toFloat(arg, value.args[0].type));
  const masked = () => b & (bits === 64 ? 63n : 31n);
  const limited = () => (b > 64n ? 64n : b);
  // prettier-ignore
  switch (value.op) {
    case "Const": return value.constant;
    case "Copy": case "ZeroExt": case "Trunc": case "Bitcast": return a;
    case "SignExt": return sa;
    case "CondSelect": return a ? b : c;
    case "Add": case "AddPtr": return a + b;
    case "OffPtr": return a + value.constant;
    case "Sub": return a - b;
    case "Mul": return a * b;
    case "Neg": return -a;
    case "And": return a & b;
    case "Or": return a | b;
    case "Xor": return a ^ b;
    case "Com": return ~a;
    case "Not": return a ^ 1n;
    case "Div": return sa / sb;
    case "Mod": return sa % sb;
    case "DivU": return a / b;
    case "ModU": return a % b;
    case "HMul": return (sa * sb) >> width;
    case "HMulU": return (a * b) >> width;
    case "Lsh": return a << limited();
    case "Rsh": return sa >> limited();
    case "RshU": return a >> limited();
    case "LshMasked": return a << masked();
    case "RshMasked": return sa >> masked();
    case "RshUMasked": return a >> masked();
    case "RotateLeft": return (a << b % width) | (a >> (width - (b % width)));
    case "Ctz": return a === 0n ? width : BigInt(digits(a & -a).length - 1);
    case "BitLen": return BigInt(digits(a).length);
    case "PopCount": return BigInt(digits(a).replaceAll("0", "").length);
    case "Bswap": return BigInt(`0x${a.toString(16).padStart(bits / 4, "0").match(/../g)?.reverse().join("")}`);
    case "MulWide": return [(a * b) >> 64n, a * b];
    case "AddCarry": return [a + b + c, (a + b + c) >> 64n];
    case "SubBorrow": return [a - b - c, BigInt(a - b - c < 0n)];
    case "Slicemask": return a === 0n ? 0n : -1n;
    case "Eq": return a === b;
    case "Neq": return a !== b;
    case "Less": return sa < sb;
    case "Leq": return sa <= sb;
    case "LessU": return a < b;
    case "LeqU": return a <= b;
    case "EqF": return fa === fb;
    case "NeqF": return fa !== fb;
    case "LessF": return fa < fb;
    case "LeqF": return fa <= fb;
    case "AddF": return fa + fb;
    case "SubF": return fa - fb;
    case "MulF": return fa * fb;
    case "DivF": return fa / fb;
    case "NegF": return -fa;
    case "AbsF": return Math.abs(fa);
    case "SqrtF": return Math.sqrt(fa);
    case "RoundF": return [roundToEven, Math.floor, Math.ceil, Math.trunc][Number(value.constant)](fa);
    case "MinF": return Math.min(fa, fb);
    case "MaxF": return Math.max(fa, fb);
    case "FloatToFloat": return fa;
    case "IntToFloat": return integerToFloat(sa, value.type);
    case "UintToFloat": return integerToFloat(a, value.type);
    case "FloatToInt": return floatToInteger(fa, bitsOf(value));
    case "FloatToUint": return fa < 2 ** 63 ? floatToInteger(fa, 64) : floatToInteger(fa - 2 ** 63, 64) | (1n << 63n);
    default: throw new Error(`cannot interpret ${value.op}`);
  }
}

export class Interpreter {
  /** The buffer that the driver passes, and then the one stack slot. */
  readonly memory: Buffer;

  constructor(
    protected readonly functions: Map<string, Func>,
    memorySize = 2 * BUFFER_SIZE,
  ) {
    this.memory = Buffer.alloc(memorySize);
  }

  run(func: Func, params: bigint[]): bigint[] {
    const results: Result[] = [];
    // While the optimizer runs, constants and addresses are listed in no block.
    const read = (value: Value) =>
      (results[value.id] ??= BigInt.asUintN(
        bitsOf(value),
        this.evaluate(value, [], params) as bigint,
      )) as bigint;
    for (let block = func.entry, edge = 0; ;) {
      const phis = block.values.filter(({ op }) => op === "Phi");
      const inputs = phis.map(({ args }) => read(args[edge]));
      phis.forEach(({ id }, index) => (results[id] = inputs[index]));
      for (const value of block.values.slice(phis.length)) {
        const result = this.evaluate(value, value.args.map(read), params);
        if (Array.isArray(result))
          results[value.id] = result.map((part) => BigInt.asUintN(64, part));
        else if (typeof result === "number") results[value.id] = floatBits(result, value.type);
        else if (value.type !== "void")
          results[value.id] = BigInt.asUintN(bitsOf(value), BigInt(result));
      }
      if (block.kind === "return") return block.controls.map(read);
      const next = successorOf(block, block.controls.map(read)[0]);
      [block, edge] = [next, next.preds.indexOf(block)];
    }
  }

  protected bytes(address: bigint, size: bigint | number): Buffer {
    return this.memory.subarray(Number(address), Number(address) + Number(size));
  }

  protected load(address: bigint, like: Value): bigint {
    const bytes = this.bytes(address, bitsOf(like) / 8);
    return bytes.reduceRight((sum, byte) => (sum << 8n) | BigInt(byte), 0n);
  }

  /** Returns what was there. */
  protected update(address: bigint, like: Value, change: (old: bigint) => bigint): bigint {
    const old = this.load(address, like);
    const bytes = this.bytes(address, bitsOf(like) / 8);
    bytes.forEach((_, at) => (bytes[at] = Number((change(old) >> BigInt(8 * at)) & 255n)));
    return old;
  }

  protected evaluate(value: Value, args: bigint[], params: bigint[]): Result | boolean | number {
    const [a, b, c] = args;
    const { aux } = value;
    // prettier-ignore
    switch (value.op) {
      case "Param": return params[Number(value.constant)];
      case "Select": return (a as unknown as bigint[])[Number(value.constant)];
      case "Addr": return value.constant;
      case "SlotAddr": return SLOT_ADDRESS;
      case "Load": case "AtomicLoad": return this.load(a, value);
      case "Store": case "AtomicStore": case "AtomicSwap": return this.update(a, value.args[1], () => b);
      case "AtomicAdd": return this.update(a, value, (old) => old + b);
      case "AtomicAnd": return this.update(a, value, (old) => old & b);
      case "AtomicOr": return this.update(a, value, (old) => old | b);
      case "AtomicCompareAndSwap": return this.update(a, value.args[1], (old) => (old === b ? c : old)) === b;
      case "Move": return this.bytes(b, c).copy(this.bytes(a, c)) > 0;
      case "Zero": return this.bytes(a, b).fill(0).length > 0;
      case "MemEqual": return this.bytes(a, c).equals(this.bytes(b, c));
      case "KeepAlive": case "NilCheck": return true;
      case "Check":
        if (a) return true;
        throw new Panic("check");
      case "IsInBounds": case "IsSliceInBounds":
        if (a < b || (a === b && value.op === "IsSliceInBounds")) return true;
        throw new Panic(`bounds ${a} ${b} ${aux?.kind === "bounds" && aux.code}`);
      case "Call": {
        const target = value.args[0].aux;
        const callee = target?.kind === "symbol" && this.functions.get(target.name);
        return callee ? this.run(callee, args.slice(1)) : [];
      }
      default: return evaluatePure(value, args);
    }
  }
}

function successorOf({ kind, succs, cases, controls }: Block, control: bigint): Block {
  if (kind === "plain") return succs[0];
  if (kind === "if") return succs[control ? 0 : 1];
  const signed = BigInt.asIntN(bitsOf(controls[0]), control);
  return succs[cases?.find(({ value }) => value === signed)?.successor ?? 0];
}
