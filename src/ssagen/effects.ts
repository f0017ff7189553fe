/** The statements that the runtime carries out: panics, channels, goroutines, defers and printing. */
import type * as ir from "../ir/ir.js";
import type { Type } from "../ir/types.js";
import { CompileError } from "../support/diagnostic.js";
import { reflectName } from "../ir/type-names.js";
import type { Value } from "../ssa/ssa.js";
import { SELECT_CASE_SIZE } from "../support/abi.js";
import { scratch } from "./allocation.js";
import { type Builder, memoryAt } from "./builder.js";
import { receive } from "./results.js";
import { dropDefer, pushDefer } from "./defers.js";
import { keepAlive } from "./intrinsics.js";
import { callWithKey, startIteration } from "./maps.js";
import { resize } from "./numbers.js";
import { accessOf, ANYWHERE, isFlat } from "./scalars.js";
import { contentsOf } from "./sequences.js";
import { buildAppend, buildCopy, clearSlice } from "./slices.js";
import { snapshot } from "./stores.js";
import { stringConstant } from "./strings.js";
import { createWith, takeOver } from "./variables.js";

export function buildEffect(builder: Builder, effect: ir.Effect): void {
  if (effect.op === "receive") return buildReceive(builder, effect);
  if (effect.op === "select") return buildSelect(builder, effect);
  receive(builder, effect.results, flatResultsOf(builder, effect) ?? []);
}

function flatResultsOf(builder: Builder, effect: ir.Effect): Value[] | void {
  const { args, detail = "" } = effect;
  const [first, second] = args;
  const scalars = (): Value[] => args.flatMap((arg) => builder.value(arg));
  switch (effect.op) {
    case "panic":
      return builder.runtime("gopanic", scalars());
    case "fail": {
      const operands = args.flatMap((arg) =>
        arg.kind === "zero" ? builder.descriptor(arg.type) : builder.value(arg),
      );
      return builder.runtime(detail, operands);
    }
    case "recover":
      return builder.runtime("gorecover", [], "ptr", "ptr");
    case "print":
      return buildPrint(builder, effect);
    case "append":
    case "appendSlice":
    case "appendZeros":
      return buildAppend(builder, effect);
    case "copy":
      return [buildCopy(builder, args)];
    case "clear":
      if (first.type.kind === "slice") return clearSlice(builder, first);
      return builder.runtime("mapclear", [builder.descriptor(first.type.underlying), ...scalars()]);
    case "mapSlot":
      return callWithKey(builder, "mapassign", args, "ptr");
    case "delete":
      return callWithKey(builder, "mapdelete", args);
    case "mapIterate":
      return [startIteration(builder, first)];
    case "mapAdvance":
      return builder.runtime("mapiternext", scalars());
    case "decodeRune": {
      const operands = [...contentsOf(builder, first), builder.scalar(second)];
      const [rune, next] = builder.runtime("decoderune", operands, "i64", "i64");
      return [resize(builder, rune, "i32", true), next];
    }
    case "send":
      return builder.runtime("chansend", [
        builder.scalar(first),
        snapshot(builder, second).address,
      ]);
    case "close":
      return builder.runtime("closechan", scalars());
    case "go":
      return builder.runtime("newproc", scalars());
    case "defer":
      return pushDefer(builder, effect);
    case "dropDefer":
      return dropDefer(builder, effect);
    case "keepAlive":
      return keepAlive(builder, isFlat(first.type) ? scalars() : [builder.addressOf(first)]);
    default:
      throw new Error(`${effect.op} is out of place`);
  }
}

/** While the goroutine waits, the buffer must not keep alive what it received the last time. */
function receivingBuffer(builder: Builder, type: Type): Value {
  const buffer = scratch(builder, type);
  if (type.hasPointers) builder.clear(buffer, type);
  return buffer;
}

function buildReceive(builder: Builder, { args, results: [value, isOpen] }: ir.Effect): void {
  const channel = builder.scalar(args[0]);
  const buffer = receivingBuffer(builder, value.type);
  createWith(builder, isOpen, builder.runtime("chanrecv", [channel, buffer], "bool"));
  takeOver(builder, value, memoryAt(buffer, ANYWHERE), buffer);
}

function buildSelect(builder: Builder, { args, results, cases: given }: ir.Effect): void {
  const { directions = [], hasDefault = false } = given ?? {};
  const cases = builder.frameSpace(SELECT_CASE_SIZE * directions.length);
  const buffers: Value[] = [];
  let next = 0;
  directions.forEach((direction, index) => {
    const channel = args[next++];
    const isSend = direction === "send";
    const handle = builder.scalar(channel);
    const buffer = isSend
      ? snapshot(builder, args[next++]).address
      : receivingBuffer(builder, channel.type.elem);
    if (!isSend) buffers.push(buffer);
    [handle, buffer, builder.int(Number(isSend))].forEach((word, at) => {
      const address = builder.offset(cases, SELECT_CASE_SIZE * index + 8 * at);
      builder.store(address, word, accessOf("select", ANYWHERE));
    });
  });
  const operands = [cases, builder.int(directions.length), builder.bool(!hasDefault)];
  const [chosen, received] = builder.runtime("selectgo", operands, "i64", "i64");
  const isOpen = builder.op("Neq", "bool", received, builder.int(0));
  receive(builder, results.slice(0, 2), [chosen, isOpen]);
  buffers.forEach((buffer, at) =>
    takeOver(builder, results[2 + at], memoryAt(buffer, ANYWHERE), buffer),
  );
}

function buildPrint(builder: Builder, { args, detail, pos }: ir.Effect): void {
  const unprintable = args.find(({ type }) => type.kind === "struct" || type.kind === "array");
  if (unprintable) {
    throw new CompileError(
      pos,
      `illegal types for operand: print\n\t${reflectName(unprintable.type)}`,
    );
  }
  const values = args.map((arg) => builder.value(arg));
  const printText = (text: string): void => {
    if (detail === "println") builder.runtime("printstring", stringConstant(builder, text));
  };
  builder.runtime("printlock", []);
  args.forEach(({ type }, index) => {
    if (index > 0) printText(" ");
    const parts = values[index];
    const widened =
      type.kind === "integer" ? [resize(builder, parts[0], "i64", type.isSigned)] : parts;
    builder.runtime(`print${printerOf(type)}`, widened);
  });
  printText("\n");
  builder.runtime("printunlock", []);
}

function printerOf({ kind, basicName, isSigned }: Type): string {
  if (kind === "integer") return isSigned ? "int" : "uint";
  if (kind === "interface") return "iface";
  if (kind === "slice") return kind;
  return kind === "unsafePointer" || basicName === "" ? "pointer" : basicName;
}
