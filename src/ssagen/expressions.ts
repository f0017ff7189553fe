/** Evaluates expressions: flat values into scalars, and everything else into a place. */
import { floatBits } from "../data/items.js";
import type * as ir from "../ir/ir.js";
import { isConstantData } from "../ir/static.js";
import type { Value } from "../ssa/ssa.js";
import { allocateObject, isInFrame } from "./allocation.js";
import { type Builder, memoryAt, type Place } from "./builder.js";
import { buildComparison, buildMinMax } from "./comparisons.js";
import * as interfaces from "./interfaces.js";
import { callWithKey, iteratorPart, makeMap, mapElement, mapLength } from "./maps.js";
import { buildArithmetic, buildUnary, convertScalars } from "./numbers.js";
import { ANYWHERE, firstScalarOf, isFlat, partOf, scalarTypeOf, VARIABLE } from "./scalars.js";
import * as sequences from "./sequences.js";
import { makeSlice } from "./slices.js";
import { initialize, memberOf, memberValue, prepare, snapshot } from "./stores.js";
import { buildConcat, buildStringConversion, stringConstant } from "./strings.js";
import { makeClosure, placeOfVariable, scalarNames } from "./variables.js";

export function buildValue(builder: Builder, expr: ir.Expr): Value[] {
  const { type } = expr;
  const [operand] = expr.args;
  switch (expr.kind) {
    case "constant":
      return buildConstant(builder, expr);
    case "zero":
      return builder.zeroOf(type);
    case "variable":
    case "global":
    case "deref":
    case "field":
    case "index":
      return readPlace(builder, expr);
    case "function":
      return [builder.symbol(builder.env.data.closureOf(builder.env.data.code(expr.target)))];
    case "closure":
      return [makeClosure(builder, expr)];
    case "slice":
      return sequences.buildSlice(builder, expr);
    case "addressOf":
      builder.env.privateFields.noteAddressTaken(operand);
      return [builder.inMemory(operand).address];
    case "unary":
      return buildUnary(builder, expr);
    case "binary":
      return type.kind === "bool"
        ? [buildComparison(builder, expr)]
        : buildArithmetic(builder, expr);
    case "convert":
      builder.env.privateFields.noteConversion(expr);
      builder.reinterpretsMemory ||=
        operand.type.kind === "unsafePointer" && type.kind === "pointer";
      return convertScalars(builder, builder.value(operand), operand.type, type);
    case "composite":
      return buildComposite(builder, expr);
    case "hasType":
      return [interfaces.holdsType(builder, operand.type, builder.scalar(operand), expr.tested)];
    case "builtin":
      return buildBuiltin(builder, expr);
  }
}

function buildConstant(builder: Builder, { value, type }: ir.ExprOf<"constant">): Value[] {
  const scalar = scalarTypeOf(type);
  switch (typeof value) {
    case "boolean":
      return [builder.bool(value)];
    case "bigint":
      return [builder.constant(scalar, value)];
    case "number":
      return [builder.constant(scalar, floatBits(value, type.size))];
    case "string":
      return stringConstant(builder, value);
    default:
      return value.map((part) => builder.constant(scalar, floatBits(part, type.size / 2)));
  }
}

function buildComposite(builder: Builder, expr: ir.ExprOf<"composite">): Value[] {
  const values = builder.zeroOf(expr.type);
  expr.indices.forEach((index, at) => {
    const member = memberValue(builder, expr, at);
    values.splice(firstScalarOf(expr.type, index), member.length, ...member);
  });
  return values;
}

/** Whether the expression names something that exists, rather than computing a flat value. */
function isLocated(expr: ir.Expr): boolean {
  if (expr.kind === "field" || (expr.kind === "index" && expr.args[0].type.kind === "array")) {
    return !isFlat(expr.args[0].type) || isLocated(expr.args[0]);
  }
  const isMapElement = expr.kind === "builtin" && expr.op === "mapIndex";
  return isMapElement || ["variable", "global", "deref", "index"].includes(expr.kind);
}

function readPlace(builder: Builder, expr: ir.Expr): Value[] {
  const [outer] = expr.args;
  let values: Value[];
  if (isLocated(expr)) {
    values = builder.get(builder.place(expr), expr.type);
    if (values[0]?.op === "Load") nameLoads(expr, values);
  } else {
    values = flatMember(builder, expr, builder.value(outer)) ?? builder.zeroOf(expr.type);
  }
  if (expr.kind === "field") {
    builder.env.privateFields.mark(builder, "FieldRead", outer.type, expr.index, values);
  }
  return values;
}

/** Picks a field or element out of a flat value's parts. An array of no elements has none. */
function flatMember<Part>(
  builder: Builder,
  expr: ir.Expr,
  parts: readonly Part[],
): Part[] | undefined {
  const { type } = expr.args[0];
  if (expr.kind === "field") return partOf(parts, type, expr.index);
  if (expr.kind === "index") sequences.checkedIndex(builder, expr, builder.int(type.length));
  return type.length === 0n ? undefined : [...parts];
}

function pathOf(expr: ir.Expr): string {
  if (expr.kind === "variable") return expr.variable.name;
  if (expr.kind === "global") return expr.symbol.slice(expr.symbol.lastIndexOf(".") + 1);
  const [outer, index] = expr.args;
  if (expr.kind === "constant") return expr.type.kind === "integer" ? expr.value.toString() : "";
  if (expr.kind === "field") {
    const path = pathOf(outer.kind === "deref" ? outer.args[0] : outer);
    return path && `${path}.${outer.type.fields[expr.index].name}`;
  }
  const path = (expr.kind === "deref" || expr.kind === "index") && pathOf(outer);
  if (!path) return "";
  return expr.kind === "deref" ? `*${path}` : `${path}[${pathOf(index) || "..."}]`;
}

function nameLoads(expr: ir.Expr, values: Value[]): void {
  const names = scalarNames(pathOf(expr), expr.type);
  values.forEach((value, index) => (value.name ??= names[index]));
}

export function buildPlace(builder: Builder, expr: ir.Expr): Place {
  const [operand] = expr.args;
  switch (expr.kind) {
    case "variable":
      return placeOfVariable(builder, expr.variable);
    case "global":
      return memoryAt(builder.symbol(expr.symbol), VARIABLE);
    case "deref":
      return memoryAt(builder.nilCheck(builder.scalar(operand), expr.type.size), ANYWHERE);
    case "field":
    case "index":
      return memberPlace(builder, expr);
    case "convert":
      builder.env.privateFields.noteConversion(expr);
      return builder.place(operand);
    case "builtin":
      if (expr.op === "mapIndex") return mapElement(builder, expr);
      if (expr.op === "payload") return memoryAt(builder.value(operand)[1], ANYWHERE);
      return memoryAt(interfaces.checkAssertion(builder, expr)[1], ANYWHERE);
    default:
      if (expr.kind === "zero" || expr.args.length < 4 || !isConstantData(expr)) {
        return snapshot(builder, expr);
      }
      builder.env.privateFields.noteStatic(expr);
      return memoryAt(builder.symbol(builder.env.statics.readOnly(expr)), ANYWHERE);
  }
}

function memberPlace(builder: Builder, expr: ir.ExprOf<"field" | "index">): Place {
  const [outerExpr] = expr.args;
  const { type } = outerExpr;
  if (expr.kind === "index" && type.kind !== "array") {
    return sequences.elementAt(builder, expr, ...sequences.contentsOf(builder, outerExpr));
  }
  const outer =
    isFlat(type) && !isLocated(outerExpr)
      ? memoryAt(builder.addressOf(outerExpr), ANYWHERE)
      : builder.place(outerExpr);
  if (outer.kind === "memory") {
    return expr.kind === "field"
      ? memberOf(builder, outer.address, type, expr.index)
      : sequences.elementAt(builder, expr, outer.address, builder.int(type.length));
  }
  const registers = flatMember(builder, expr, outer.registers);
  // The check on an array of no elements always fails, so any address will do.
  if (!registers) return memoryAt(builder.symbol("runtime.zerobase"), ANYWHERE);
  return { kind: "registers", registers };
}

function buildNew(builder: Builder, { type, args, site }: ir.ExprOf<"builtin">): Value {
  const value = args.at(0);
  // In a frame the memory is reused, so its old contents are read before any is overwritten.
  const write = value && isInFrame(site) && isFlat(value.type) && prepare(builder, value);
  const { address, isCleared } = allocateObject(builder, type.elem, site);
  const place = memoryAt(address, ANYWHERE);
  if (write) write(place);
  else if (value) initialize(builder, place, value, isCleared);
  else if (!isCleared) builder.clear(address, type.elem);
  return address;
}

function buildSize(builder: Builder, { op, args: [operand] }: ir.ExprOf<"builtin">): Value {
  switch (operand.type.kind) {
    case "map":
      return mapLength(builder, builder.scalar(operand));
    case "chan":
      return builder.runtime(`chan${op}`, builder.value(operand), "i64")[0];
    default:
      if (op === "len") return sequences.contentsOf(builder, operand)[1];
      return sequences.headerOf(builder, operand)[2];
  }
}

function buildBuiltin(builder: Builder, expr: ir.ExprOf<"builtin">): Value[] {
  const { type, args } = expr;
  const [operand] = args;
  switch (expr.op) {
    case "len":
    case "cap":
      return [buildSize(builder, expr)];
    case "min":
    case "max":
      return buildMinMax(builder, expr);
    case "complex":
      return args.map((arg) => builder.scalar(arg));
    case "real":
    case "data":
      return [builder.scalar(operand)];
    case "imag":
      return [builder.value(operand)[1]];
    case "mapIndex":
      return builder.get(mapElement(builder, expr), type);
    case "mapLookup":
      return callWithKey(builder, "mapaccess", args, "ptr");
    case "mapKey":
    case "mapElem":
      return [iteratorPart(builder, expr)];
    case "countRunes":
      return builder.runtime("countrunes", builder.value(operand), "i64");
    case "changeInterface":
    case "tryInterface":
      return interfaces.buildChangeInterface(builder, expr);
    case "assert": {
      const words = interfaces.checkAssertion(builder, expr);
      return type.kind === "interface" ? words : interfaces.payloadOf(builder, words[1], type);
    }
    case "payload":
      return interfaces.payloadOf(builder, builder.value(operand)[1], type);
    case "arrayPointer":
      return [sequences.buildArrayPointer(builder, expr)];
    case "unsafeAdd":
      builder.addsToPointers = true;
      return [builder.op("AddPtr", "ptr", ...args.map((arg) => builder.scalar(arg)))];
    case "unsafeSlice":
      return sequences.buildUnsafeSlice(builder, expr);
    case "new":
      return [buildNew(builder, expr)];
    case "toInterface":
      return interfaces.buildToInterface(builder, expr);
    case "makeSlice":
      return makeSlice(builder, expr);
    case "makeMap":
      return makeMap(builder, expr);
    case "makeChan": {
      const capacity = builder.scalar(operand);
      return builder.runtime("makechan", [builder.descriptor(type.elem), capacity], "ptr");
    }
    case "concat":
      return buildConcat(builder, expr);
    case "bytesToString":
    case "stringToBytes":
    case "runesToString":
    case "stringToRunes":
    case "runeToString":
      return buildStringConversion(builder, expr);
  }
}
