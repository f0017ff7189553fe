/** Instructions for the intrinsics of src/known/functions.ts. */
import type { AtomicAction, Intrinsic, WordType } from "../known/functions.js";
import { byteSizes, type ScalarType, type Value } from "../ssa/ssa.js";
import type { Writer } from "./writer.js";

export function buildIntrinsic(writer: Writer, intrinsic: Intrinsic, args: Value[]): Value[] {
  const [x, y] = args;
  switch (intrinsic.kind) {
    case "plain":
      return [writer.op(intrinsic.op, x.type, ...args)];
    case "count":
      return [writer.op(intrinsic.op, "i64", x)];
    case "wide":
      return writer.parts(writer.op(intrinsic.op, "tuple", ...args), ["i64", "i64"]);
    case "bitcast":
      return [writer.op("Bitcast", intrinsic.to, x)];
    case "round":
      return [writer.opWith("RoundF", "f64", undefined, BigInt(intrinsic.mode), [x])];
    case "atomic":
      return buildAtomic(writer, intrinsic.action, intrinsic.type, args);
    case "copySign":
      return [copySign(writer, x, y)];
    case "leadingZeros": {
      const width = writer.int(8 * byteSizes[x.type as ScalarType]);
      return [writer.op("Sub", "i64", width, writer.op("BitLen", "i64", x))];
    }
    case "keepAlive":
      keepAlive(writer, args);
      return [];
  }
}

export function keepAlive(writer: Writer, values: readonly Value[]): void {
  for (const value of values) writer.op("KeepAlive", "void", value);
}

function copySign(writer: Writer, magnitude: Value, sign: Value): Value {
  const masked = (value: Value, mask: bigint): Value =>
    writer.op("And", "i64", writer.op("Bitcast", "i64", value), writer.int(mask));
  const signBit = -(2n ** 63n);
  const bits = writer.op("Or", "i64", masked(magnitude, ~signBit), masked(sign, signBit));
  return writer.op("Bitcast", "f64", bits);
}

function buildAtomic(writer: Writer, action: AtomicAction, type: WordType, args: Value[]): Value[] {
  writer.nilCheck(args[0]);
  const resultType = action === "Store" ? "void" : action === "CompareAndSwap" ? "bool" : type;
  const result = writer.op(`Atomic${action}`, resultType, ...args);
  if (action === "Store") return [];
  return [action === "Add" ? writer.op("Add", type, result, args[1]) : result];
}
