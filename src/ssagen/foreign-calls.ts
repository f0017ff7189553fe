/**
 * Calls of C and of GNU assembly, by the System V convention.
 *
 * Where the C definition takes or returns a struct, union or complex number, the Go value travels as
 * those bytes would: in up to two registers chosen by what each half holds, or else in memory. Where
 * it does not, or there is no C definition, a value travels as in Go's own convention: as its
 * scalars, so that a slice is three arguments, or by pointer if it is not flat.
 */
import type * as ir from "../ir/ir.js";
import { alignUp, type Type } from "../ir/types.js";
import type { ScalarType, Value } from "../ssa/ssa.js";
import { CompileError } from "../support/diagnostic.js";
import { scratch } from "./allocation.js";
import { type Builder, memoryAt } from "./builder.js";
import { resize } from "./numbers.js";
import { receive, receiveFromArea, resultArea } from "./results.js";
import { accessOf, ANYWHERE, isFlat, scalarsOf } from "./scalars.js";
import { initialize, snapshot } from "./stores.js";

const INTEGER_REGISTERS = 6;
const FLOAT_REGISTERS = 8;
const LARGEST_IN_REGISTERS = 16;

const rawAccess = accessOf("", ANYWHERE);

function isFloat(type: Value["type"]): boolean {
  return type === "f32" || type === "f64";
}

/** The back end fills each kind of register in order, and puts what is left on the stack. */
class Arguments {
  private readonly integers: Value[] = [];
  private readonly floats: Value[] = [];
  private readonly stack: Value[] = [];

  constructor(private readonly builder: Builder) {}

  /** The parts of one argument go in registers only if all of them fit. */
  add(parts: readonly Value[], mayUseRegisters = true): void {
    const floatCount = parts.filter(({ type }) => isFloat(type)).length;
    const fit =
      this.floats.length + floatCount <= FLOAT_REGISTERS &&
      this.integers.length + parts.length - floatCount <= INTEGER_REGISTERS;
    for (const part of parts) {
      if (mayUseRegisters && fit) (isFloat(part.type) ? this.floats : this.integers).push(part);
      else this.stack.push(this.asInteger(part));
    }
  }

  operands(): Value[] {
    const { integers, floats, stack, builder } = this;
    const unused = stack.length > 0 ? INTEGER_REGISTERS - integers.length : 0;
    const padding = Array.from({ length: unused }, () => builder.int(0));
    return [...integers, ...padding, ...floats, ...stack];
  }

  private asInteger(value: Value): Value {
    if (!isFloat(value.type)) return value;
    return this.builder.op("Bitcast", value.type === "f32" ? "i32" : "i64", value);
  }
}

export function buildForeignCall(builder: Builder, call: ir.Call, target: ir.FuncRef): void {
  const { foreignPrototypes = {} } = builder.env.options;
  const prototype = Object.hasOwn(foreignPrototypes, target.symbol)
    ? foreignPrototypes[target.symbol]
    : undefined;
  const requireSize = (type: Type, size: number, what: string): void => {
    if (alignUp(type.size, 8) === alignUp(size, 8)) return;
    const sizes = `${type.size} bytes in Go and ${size} in C`;
    throw new CompileError(call.pos, `${what} of ${target.symbol} takes ${sizes}`);
  };

  const { results } = call;
  const whole = resultArea(results);
  const scalars = registerResults(results);
  const resultSize = results.length > 0 ? (prototype?.result ?? 0) : 0;
  const returnsBytes = resultSize > 0 && (!scalars || resultSize === whole.size);
  if (returnsBytes) requireSize(whole, resultSize, "the result");
  const returnsInMemory = returnsBytes && whole.size > LARGEST_IN_REGISTERS;
  const area = returnsBytes
    ? wholeWords(builder, whole)
    : scalars
      ? undefined
      : scratch(builder, whole);

  const args = new Arguments(builder);
  if (area && returnsInMemory) args.add([area]);
  let position = 0;
  call.args.forEach((arg, index) => {
    const size = prototype?.params.at(position) ?? 0;
    if (size > 0 && size === arg.type.size) {
      args.add(wordsOf(builder, arg), size <= LARGEST_IN_REGISTERS);
      position++;
      return;
    }
    const parts = scalarArguments(builder, arg);
    if (size > 0 && !isFlat(arg.type)) requireSize(arg.type, size, `parameter ${index + 1}`);
    for (const part of parts) args.add([part]);
    position += parts.length;
  });
  if (area && !returnsBytes) args.add([area]);

  const inRegisters = returnsInMemory ? [] : returnsBytes ? wordTypes(whole) : (scalars ?? []);
  const info = { convention: "c", hasClosure: false, results: inRegisters } as const;
  const values = builder.call(info, [
    builder.symbol(builder.env.data.code(target)),
    ...args.operands(),
  ]);
  if (!area) return receive(builder, results, values);
  values.forEach((value, at) => builder.store(builder.offset(area, 8 * at), value, rawAccess));
  receiveFromArea(builder, results, area);
}

/** System V has room for one scalar, or two integers. */
function registerResults(results: readonly ir.Variable[]): ScalarType[] | undefined {
  if (!results.every(({ type }) => isFlat(type))) return undefined;
  const types = results.flatMap(({ type }) => scalarsOf(type).map((scalar) => scalar.type));
  return types.length <= (types.some(isFloat) ? 1 : 2) ? types : undefined;
}

/** C expects narrow integers to be extended. */
function scalarArguments(builder: Builder, arg: ir.Expr): Value[] {
  if (!isFlat(arg.type)) return [snapshot(builder, arg).address];
  return builder.value(arg).map((value) => {
    const isNarrow = value.type === "bool" || value.type === "i8" || value.type === "i16";
    return isNarrow ? resize(builder, value, "i64", arg.type.isSigned) : value;
  });
}

function wholeWords(builder: Builder, type: Type): Value {
  return builder.frameSpace(alignUp(type.size, 8));
}

function wordsOf(builder: Builder, arg: ir.Expr): Value[] {
  const copy = wholeWords(builder, arg.type);
  builder.clear(copy, { size: alignUp(arg.type.size, 8), hasPointers: false });
  initialize(builder, memoryAt(copy, ANYWHERE), arg, false);
  return wordTypes(arg.type).map((type, at) =>
    builder.load(type, builder.offset(copy, 8 * at), rawAccess),
  );
}

/** For each eight bytes: a float if they hold nothing else. */
function wordTypes(whole: Type): ScalarType[] {
  const words = Array.from({ length: Math.ceil(whole.size / 8) }, (): ScalarType => "f64");
  const visit = (type: Type, start: number): void => {
    if (isFlat(type)) {
      for (const { type: scalar, offset } of scalarsOf(type)) {
        if (!isFloat(scalar)) words[(start + offset) >> 3] = scalar === "ptr" ? "ptr" : "i64";
      }
    } else if (type.kind === "array") {
      for (let at = 0; at < type.size; at += type.elem.size) visit(type.elem, start + at);
    } else {
      type.fields.forEach((field, index) => visit(field.type, start + type.offsetOf(index)));
    }
  };
  visit(whole, 0);
  return words;
}
