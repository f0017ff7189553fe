/** Instructions for the library functions that src/ir/intrinsics.ts lists. */
import type { Op } from "../ssa/ops.js";
import { byteSizes, type ScalarType, type Value } from "../ssa/ssa.js";
import type { Writer } from "./writer.js";

const roundingModes = ["RoundToEven", "Floor", "Ceil", "Trunc"];

export function buildIntrinsic(writer: Writer, symbol: string, args: Value[]): Value[] {
  const [pkgPath, name] = symbol.split(".");
  switch (pkgPath) {
    case "math":
      return [buildMath(writer, name, args)];
    case "math/bits":
      return buildBits(writer, name.replace(/\d+$/, ""), args);
    case "sync/atomic":
      return buildAtomic(writer, name, args);
    default:
      keepAlive(writer, args);
      return [];
  }
}

export function keepAlive(writer: Writer, values: readonly Value[]): void {
  for (const value of values) writer.op("KeepAlive", "void", value);
}

const bitcasts: Partial<Record<string, ScalarType>> = {
  Float32bits: "i32",
  Float64bits: "i64",
  Float32frombits: "f32",
  Float64frombits: "f64",
};

function buildMath(writer: Writer, name: string, [x, y]: Value[]): Value {
  const cast = bitcasts[name];
  if (cast) return writer.op("Bitcast", cast, x);
  if (name === "Sqrt" || name === "Abs") return writer.op(`${name}F`, "f64", x);
  if (name !== "Copysign") {
    return writer.opWith("RoundF", "f64", undefined, BigInt(roundingModes.indexOf(name)), [x]);
  }
  const masked = (value: Value, mask: bigint): Value =>
    writer.op("And", "i64", writer.op("Bitcast", "i64", value), writer.int(mask));
  const signBit = -(2n ** 63n);
  return writer.op(
    "Bitcast",
    "f64",
    writer.op("Or", "i64", masked(x, ~signBit), masked(y, signBit)),
  );
}

const bitCounts: Partial<Record<string, Op>> = {
  TrailingZeros: "Ctz",
  Len: "BitLen",
  OnesCount: "PopCount",
};
const wideOps: Record<string, Op> = {
  Mul: "MulWide",
  Add: "AddCarry",
  Sub: "SubBorrow",
  divideWide: "DivWide",
};

function buildBits(writer: Writer, name: string, args: Value[]): Value[] {
  const [x] = args;
  const count = bitCounts[name];
  if (count) return [writer.op(count, "i64", x)];
  switch (name) {
    case "LeadingZeros": {
      const width = writer.int(8 * byteSizes[x.type as ScalarType]);
      return [writer.op("Sub", "i64", width, writer.op("BitLen", "i64", x))];
    }
    case "RotateLeft":
      return [writer.op("RotateLeft", x.type, ...args)];
    case "ReverseBytes":
      return [writer.op("Bswap", x.type, x)];
    default:
      return writer.parts(writer.op(wideOps[name], "tuple", ...args), ["i64", "i64"]);
  }
}

function buildAtomic(writer: Writer, name: string, args: Value[]): Value[] {
  const action = name.replace(/(Int\d+|Uint\d+|Uintptr|Pointer)$/, "");
  const type = name.endsWith("Pointer") ? "ptr" : name.endsWith("32") ? "i32" : "i64";
  writer.nilCheck(args[0]);
  const resultType = action === "Store" ? "void" : action === "CompareAndSwap" ? "bool" : type;
  const result = writer.op(`Atomic${action}` as Op, resultType, ...args);
  if (action === "Store") return [];
  return [action === "Add" ? writer.op("Add", type, result, args[1]) : result];
}
