/** Operations that make a string, or make a slice from one. */
import { largestFrameAllocation } from "../escape/sizes.js";
import type * as ir from "../ir/ir.js";
import { read } from "../ir/nodes.js";
import { basic } from "../ir/types.js";
import type { ByteString } from "../support/bytes.js";
import type { Value } from "../ssa/ssa.js";
import { STRING_SPACE } from "../support/abi.js";
import { allocateBytes, isInFrame, objectSpace, spaceFor } from "./allocation.js";
import { type Builder, memoryAt } from "./builder.js";
import { ANYWHERE, ELEMENT } from "./scalars.js";
import { contentsOf } from "./sequences.js";

export function stringConstant(builder: Builder, text: ByteString): Value[] {
  const pointer = text ? builder.symbol(builder.env.data.stringBytes(text)) : builder.nil();
  return [pointer, builder.int(text.length)];
}

/** Lists strings in the frame, and gives the list and their lengths. */
function listParts(builder: Builder, args: readonly ir.Expr[]): [Value, Value[]] {
  const { size } = basic.string;
  const parts = builder.frameSpace(size * args.length);
  const lengths = args.map((arg, index) => {
    const values = builder.value(arg);
    builder.put(memoryAt(builder.offset(parts, size * index), ELEMENT), basic.string, values);
    return values[1];
  });
  return [parts, lengths];
}

/** `[]byte(a + b)` without the string in between. */
function concatToBytes(builder: Builder, args: readonly ir.Expr[], site?: ir.Site): Value[] {
  const [parts, lengths] = listParts(builder, args);
  const length = lengths.reduce((sum, next) => builder.op("Add", "i64", sum, next));
  const operands = [spaceFor(builder, site, STRING_SPACE), parts, length, builder.int(args.length)];
  const [data, capacity] = builder.runtime("concatbytes", operands, "ptr", "i64");
  return [data, length, capacity];
}

export function buildConcat(builder: Builder, { args, site }: ir.ExprOf<"builtin">): Value[] {
  const [parts] = listParts(builder, args);
  if (site?.buffer) {
    const buffer = builder.inMemory(read(site.buffer, builder.pos)).address;
    const operands = [buffer, parts, builder.int(args.length), builder.bool(!!site.mustCopy)];
    return builder.runtime("growstring", operands, "ptr", "i64");
  }
  const operands = [spaceFor(builder, site, STRING_SPACE), parts, builder.int(args.length)];
  const mustCopy = builder.bool(site?.mustCopy ?? false);
  return builder.runtime("concatstrings", [...operands, mustCopy], "ptr", "i64");
}

export function buildStringConversion(builder: Builder, expr: ir.ExprOf<"builtin">): Value[] {
  const { op, site, type } = expr;
  const [operand] = expr.args;
  const space = (unit = 1): Value => spaceFor(builder, site, unit * STRING_SPACE);
  if (op === "runeToString") {
    return builder.runtime("intstring", [space(), builder.scalar(operand)], "ptr", "i64");
  }
  if (site?.placement === "handedOver") {
    return witnessed(builder, site, handOver(builder, site, builder.value(operand)));
  }
  const isShared = site?.placement === "shared";
  if (op === "stringToBytes" && !isShared && operand.kind === "builtin" && operand.op === "concat")
    return concatToBytes(builder, operand.args, site);
  const [pointer, length] = contentsOf(builder, operand);
  const call = (name: string, ...results: ("ptr" | "i64")[]): Value[] =>
    builder.runtime(name, [space(), pointer, length], ...results);
  if (isShared) witnessed(builder, site, [pointer, length]);
  switch (op) {
    case "bytesToString":
      return [isShared ? pointer : call("slicebytetostring", "ptr")[0], length];
    case "runesToString":
      return call("slicerunetostring", "ptr", "i64");
    case "stringToBytes": {
      if (isShared) return [nonNil(builder, pointer), length, length];
      if (operand.kind === "constant") return copyConstant(builder, pointer, length, site);
      const [data, capacity] = call("stringtoslicebyte", "ptr", "i64");
      return [data, length, capacity];
    }
    default: {
      const result = builder.frameSpace(type.size);
      builder.runtime("stringtoslicerune", [result, space(basic.int32.size), pointer, length]);
      return builder.get(memoryAt(result, ANYWHERE), type);
    }
  }
}

/** gc gives the bytes of a constant no spare room. */
function copyConstant(builder: Builder, from: Value, length: Value, site?: ir.Site): Value[] {
  const size = Number(length.constant);
  const fitsFrame = isInFrame(site) && size > 0 && size <= largestFrameAllocation;
  const data = fitsFrame
    ? objectSpace(builder, size, 8, false)
    : allocateBytes(builder, length, false);
  if (size > 0) builder.move(data, from, { size, hasPointers: false });
  return [data, length, length];
}

/** Records memory that a conversion has not copied, for `-d=escape/verify` to check. */
function witnessed(builder: Builder, { witness }: ir.Site, text: Value[]): Value[] {
  if (!witness) return text;
  const [copy] = builder.runtime("slicebytetostring", [builder.nil(), ...text], "ptr");
  builder.put(builder.place(read(witness.memory, builder.pos)), basic.string, text);
  builder.put(builder.place(read(witness.copy, builder.pos)), basic.string, [copy, text[1]]);
  return text;
}

/** A short string is better off in its caller's frame, which lets the buffer stay in this one. */
function handOver(builder: Builder, site: ir.Site, slice: Value[]): Value[] {
  const [pointer, length] = slice;
  const take = (): Value[] => builder.runtime("takebytes", slice, "ptr");
  if (!site.space) return [...take(), length];
  const space = spaceFor(builder, site, STRING_SPACE);
  const fits = builder.op("LeqU", "bool", length, builder.int(STRING_SPACE));
  const copy = (): Value[] => builder.runtime("slicebytetostring", [space, pointer, length], "ptr");
  return [
    ...builder.choose(builder.op("And", "bool", builder.isNotNil(space), fits), copy, take),
    length,
  ];
}

/** An empty string may have no address, but a converted slice is never nil. */
function nonNil(builder: Builder, pointer: Value): Value {
  if (pointer.op === "Addr") return pointer;
  const zerobase = builder.symbol("runtime.zerobase");
  return builder.op("CondSelect", "ptr", builder.isNil(pointer), zerobase, pointer);
}
