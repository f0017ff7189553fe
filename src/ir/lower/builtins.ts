/** Calls of the builtin functions, and of those in package unsafe. */
import * as ast from "../../syntax/ast.js";
import type { BuiltinOp, EffectOp, Expr } from "../ir.js";
import { builtin, convert, integer, newSite } from "../nodes.js";
import { basic, emptyInterface, type Type } from "../types.js";
import type { Context } from "./context.js";
import { assignable, lowerAs, lowerKey, untypedNil } from "./conversions.js";
import { appendConverted, convertsElements, copyConverted } from "./experiments.js";
import { lowerList, type Operation } from "./operations.js";
import { nameIn } from "./selectors.js";

export function builtinNameOf(call: ast.Call): string | undefined {
  const symbol = nameIn(call.callee)?.symbol;
  return symbol?.kind === "builtin" ? symbol.name : undefined;
}

/** The builtins that may stand alone as a statement, and so may follow `go` and `defer`. */
const statementBuiltins: Partial<Record<string, [EffectOp, Type[]]>> = {
  panic: ["panic", []],
  recover: ["recover", [emptyInterface]],
  print: ["print", []],
  println: ["print", []],
  copy: ["copy", [basic.int]],
  clear: ["clear", []],
  delete: ["delete", []],
  close: ["close", []],
};

export function prepareBuiltin(context: Context, call: ast.Call, name: string): Operation {
  const { pos } = call;
  const effect = statementBuiltins[name];
  if (!effect) {
    const value = lowerValueBuiltin(context, call, name);
    return { args: [], run: () => [value] };
  }
  const [op, resultTypes] = effect;
  const args = lowerEffectArguments(context, call, op);
  if (op === "copy" && convertsElements(args[0].type, args[1].type)) {
    return { args, run: (later, actual) => [copyConverted(later, actual, call)] };
  }
  return {
    args,
    run({ out }, actual): Expr[] {
      const results = out.effect(op, actual, resultTypes, pos, { detail: name });
      if (op === "panic") out.exit({ kind: "unreachable", pos, targets: [] });
      return results;
    },
  };
}

function lowerEffectArguments(context: Context, { args }: ast.Call, op: EffectOp): Expr[] {
  if (op === "delete" && args.length === 2) {
    const map = context.expr(args[0]);
    return [map, lowerKey(context, args[1], map.type)];
  }
  const operands = lowerList(context, args);
  return operands.map(({ value, source }, index) => {
    if (op === "panic") return assignable(value, emptyInterface, source);
    const isKey = op === "delete" && index === 1;
    return isKey ? assignable(value, operands[0].value.type.key, source) : value;
  });
}

const plainBuiltins: Partial<Record<string, BuiltinOp>> = {
  complex: "complex",
  real: "real",
  imag: "imag",
  Add: "unsafeAdd",
  Slice: "unsafeSlice",
  String: "unsafeSlice",
  SliceData: "data",
  StringData: "data",
};

function lowerValueBuiltin(context: Context, call: ast.Call, name: string): Expr {
  const { out } = context;
  const { pos } = call;
  const type = context.typeOf(call);
  switch (name) {
    case "append":
      return lowerAppend(context, call, type);
    case "make":
      return out.inOrder(lowerMake(context, call, type));
    case "new": {
      const [operand] = call.args;
      const args = operand.denotesType ? [] : [lowerAs(context, operand, type.elem)];
      return out.inOrder(builtin("new", type, args, pos, newSite(pos, call)));
    }
    case "Sizeof":
      return integer(context.typeOf(call.args[0]).size, pos, type);
    case "Alignof":
      return integer(context.typeOf(call.args[0]).align, pos, type);
    case "Offsetof":
      return integer(offsetOf(context, ast.unparen(call.args[0])), pos, type);
    case "len":
    case "cap":
      return lowerLength(context, call, name);
  }
  const values = lowerList(context, call.args).map(({ value }) => value);
  if (name === "min" || name === "max") {
    const operands = values.map((value) => assignable(value, type));
    return out.inOrder(operands.reduce((a, b) => builtin(name, type, [a, b], pos)));
  }
  const op = plainBuiltins[name];
  if (!op) throw new Error(`unknown builtin ${name}`);
  const args = values.map((value, index) => {
    if (value.type === untypedNil) return assignable(value, basic.unsafePointer);
    return index === 1 && op !== "complex" ? convert(value, basic.int) : value;
  });
  const result = builtin(op, type, args, pos);
  return op === "complex" || op === "real" || op === "imag" ? out.inOrder(result) : result;
}

function offsetOf(context: Context, selector: ast.Expr): number {
  if (selector.kind !== "selector" || !selector.selection) throw new Error("not a field");
  const outer = context.typeOf(selector.operand);
  let struct = outer.kind === "pointer" ? outer.elem : outer;
  let offset = 0;
  for (const index of selector.selection.path) {
    offset += struct.offsetOf(index);
    struct = struct.fields[index].type;
  }
  return offset;
}

function lowerLength(context: Context, { args, pos }: ast.Call, op: "len" | "cap"): Expr {
  const { out } = context;
  const value = context.expr(args[0]);
  const array = value.type.kind === "pointer" ? value.type.elem : value.type;
  if (array.kind === "array") {
    out.assign(undefined, value, pos);
    return integer(array.length, pos);
  }
  if (op === "len" && value.kind === "builtin" && value.op === "stringToRunes") {
    // Changed in place, since the conversion has already taken its turn in the order.
    return Object.assign(value, builtin("countRunes", basic.int, value.args, pos));
  }
  return out.inOrder(builtin(op, basic.int, [value], pos));
}

function lowerSize(context: Context, size: ast.Expr): Expr {
  const value = context.expr(size);
  const isConstant = value.kind === "constant" && typeof value.value === "bigint";
  return isConstant ? { ...value, type: basic.int } : convert(value, basic.int);
}

function lowerMake(context: Context, call: ast.Call, type: Type): Expr {
  const { pos } = call;
  const sizes = call.args.slice(1).map((size) => lowerSize(context, size));
  const op = type.kind === "slice" ? "makeSlice" : type.kind === "map" ? "makeMap" : "makeChan";
  return builtin(op, type, sizes.length > 0 ? sizes : [integer(0, pos)], pos, newSite(pos, call));
}

function lowerAppend(context: Context, call: ast.Call, type: Type): Expr {
  const append = (op: EffectOp, args: Expr[]): Expr =>
    context.out.effect(op, args, [type], call.pos, { site: newSite(call.pos, "append") })[0];
  if (!call.hasDots) {
    const [slice, ...elements] = lowerList(context, call.args, (at) => (at ? type.elem : type));
    if (elements.length === 0) return context.out.inOrder(assignable(slice.value, type));
    const values = elements.map(({ value, source }) => assignable(value, type.elem, source));
    return append("append", [assignable(slice.value, type), ...values]);
  }
  const slice = lowerAs(context, call.args[0], type);
  const added = ast.unparen(call.args[1]);
  const isMade = added.kind === "call" && builtinNameOf(added) === "make";
  if (isMade && added.args.length === 2 && !convertsElements(type, context.typeOf(added))) {
    return append("appendZeros", [slice, lowerSize(context, added.args[1])]);
  }
  const rest = context.expr(added);
  if (convertsElements(type, rest.type)) return appendConverted(context, [slice, rest], call);
  return append("appendSlice", [slice, rest.type === untypedNil ? assignable(rest, type) : rest]);
}
