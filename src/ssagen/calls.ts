/** Both sides of the calling convention in runtime/abi.h. */
import { isCalled } from "../data/facts.js";
import type * as ir from "../ir/ir.js";
import type { Type } from "../ir/types.js";
import type { ScalarType, Value } from "../ssa/ssa.js";
import { ITAB_CODE_OFFSET } from "../support/abi.js";
import { scratch } from "./allocation.js";
import { type Builder, memoryAt } from "./builder.js";
import { buildForeignCall } from "./foreign-calls.js";
import { buildIntrinsic } from "./intrinsics.js";
import { plainPrinterFor } from "./plain-printing.js";
import { receive, receiveFromArea, resultArea, resultIn } from "./results.js";
import { ANYWHERE, fitInResultRegisters, isFlat, itabAccess, scalarsOf } from "./scalars.js";
import { assumeLength } from "./sequences.js";
import { snapshot } from "./stores.js";
import * as variables from "./variables.js";

function scalarTypes(types: readonly Type[]): ScalarType[] {
  return types.flatMap((type) => (isFlat(type) ? scalarsOf(type).map((part) => part.type) : "ptr"));
}

function typesOf(list: readonly ir.Variable[]): Type[] {
  return list.map((variable) => variable.type);
}

export function signatureOf(func: ir.Func): { params: ScalarType[]; results: ScalarType[] } {
  const params = scalarTypes(typesOf(func.params));
  const results = typesOf(func.results);
  if (fitInResultRegisters(results)) return { params, results: scalarTypes(results) };
  return { params: [...params, "ptr"], results: [] };
}

/** Gives the parameters and captured variables their homes. Returns what `leave` needs. */
export function enter(builder: Builder): Value | undefined {
  const { params, results, captures } = builder.source;
  const incoming = builder.func.header.params.map((type, index) =>
    builder.opWith("Param", type, undefined, BigInt(index), []),
  );
  if (captures.length > 0) variables.receiveCaptures(builder, builder.op("ClosurePtr", "ptr"));
  for (const { variable, length } of captures) {
    const home = length && builder.env.options.optimize && builder.homes.get(variable);
    if (home && home.kind === "registers") builder.write(home.registers[1], builder.scalar(length));
  }
  for (const param of params) {
    const { type } = param;
    const values = incoming.splice(0, isFlat(type) ? scalarsOf(type).length : 1);
    if (isFlat(type)) {
      if (type.kind === "string" || type.kind === "slice") assumeLength(builder, type, values[1]);
      builder.put(variables.createVariable(builder, param).place, type, values);
    } else if (!variables.adoptMemory(builder, param, values[0])) {
      const { place } = variables.createVariable(builder, param);
      builder.copy(place, memoryAt(values[0], ANYWHERE), type);
    }
  }
  const area = incoming.at(0);
  results.forEach((result, at) => {
    if (!area || isFlat(result.type)) return;
    variables.adoptMemory(builder, result, resultIn(builder, area, results, at).address);
  });
  return area;
}

export function leave(builder: Builder, area: Value | undefined): void {
  const { results } = builder.source;
  const controls = results.flatMap((result, at) => {
    const { type, storage } = result;
    const place = variables.placeOfVariable(builder, result);
    if (!area) return builder.get(place, type);
    const outgoing = resultIn(builder, area, results, at);
    if (isFlat(type)) builder.put(outgoing, type, builder.get(place, type));
    else if (storage === "heap" && place.kind === "memory") builder.copy(outgoing, place, type);
    return [];
  });
  builder.end("return", controls, []);
}

function argumentScalars(builder: Builder, args: readonly ir.Expr[]): Value[] {
  return args.flatMap((arg) =>
    isFlat(arg.type) ? builder.value(arg) : snapshot(builder, arg).address,
  );
}

export function buildCall(builder: Builder, call: ir.Call): void {
  const { callee, results } = call;
  const intrinsic = callee.kind === "static" && callee.target.known?.intrinsic;
  if (intrinsic) {
    const args = argumentScalars(builder, call.args);
    return receive(builder, results, buildIntrinsic(builder, intrinsic, args));
  }
  if (callee.kind === "static" && callee.target.origin === "foreign")
    return buildForeignCall(builder, call, callee.target);
  const operands = withCode(builder, call, argumentScalars(builder, call.args));
  const convention = "go";
  const hasClosure = callee.kind === "closure";
  if (fitInResultRegisters(typesOf(results))) {
    const info = { convention, hasClosure, results: scalarTypes(typesOf(results)) } as const;
    return receive(builder, results, builder.call(info, operands));
  }
  const area = scratch(builder, resultArea(results));
  builder.call({ convention, hasClosure, results: [] }, [...operands, area]);
  receiveFromArea(builder, results, area);
}

/** Puts the address to call before the arguments. */
function withCode(builder: Builder, call: ir.Call, args: Value[]): Value[] {
  const { callee } = call;
  const { options, data } = builder.env;
  if (callee.kind === "static") {
    const printer = options.optimize ? plainPrinterFor(callee.target, call.args) : undefined;
    return [builder.symbol(printer ?? data.code(callee.target)), ...args];
  }
  const table = builder.nilCheck(args[0]);
  if (callee.kind === "closure") return [builder.load("ptr", table, variables.codeAccess), ...args];
  builder.implies.add(isCalled(call.args[0].type.methods[callee.method]));
  const entry = builder.offset(table, ITAB_CODE_OFFSET + 8 * callee.method);
  return [builder.load("ptr", entry, itabAccess), ...args.slice(1)];
}
