/** Constants, and conversions both written and implied. */
import type { Position } from "../../support/position.js";
import type * as ast from "../../syntax/ast.js";
import { type Constant, imaginaryPart, realPart } from "../../types/constant.js";
import { toBigInt, toFloat32, toFloat64 } from "../../types/constant.js";
import type { BinaryOperator, BuiltinOp, Expr } from "../ir.js";
import { builtin, compare, constant, convert, deref, newSite, zero } from "../nodes.js";
import { basic, emptyInterface, pointerTo, Type } from "../types.js";
import type { Context } from "./context.js";
import { isBoxedFromRegisters, orderKey, passedByAddress } from "./order.js";

/** The type of `nil` until an assignment or comparison gives it another. */
export const untypedNil = new Type({ kind: "unsafePointer", basicName: "nil" });

export function lowerConstant(value: Constant, type: Type, pos: Position): Expr {
  if (value.kind === "bool" || value.kind === "string") return constant(value.value, type, pos);
  if (type.kind === "float") {
    return constant(type.size === 4 ? toFloat32(value) : toFloat64(value), type, pos);
  }
  if (type.kind === "complex") {
    const round = type.size === 8 ? toFloat32 : toFloat64;
    return constant([round(realPart(value)), round(imaginaryPart(value))], type, pos);
  }
  return constant(toBigInt(value), type, pos);
}

/** Converts as an assignment does. `source` names the value if it has to be boxed. */
export function assignable(value: Expr, type: Type, source?: ast.Expr): Expr {
  const { pos } = value;
  if (value.type === type) return value;
  if (value.type === untypedNil) return zero(type, pos);
  if (type.kind !== "interface" || value.type.underlying === type.underlying) {
    return convert(value, type);
  }
  return value.type.kind === "interface"
    ? builtin("changeInterface", type, [value], pos)
    : builtin("toInterface", type, [value], pos, newSite(source?.pos ?? pos, source));
}

export function lowerAs(context: Context, expr: ast.Expr, type: Type): Expr {
  return assignable(lowerFor(context, expr, type), type, expr);
}

/** Lowers a value that is going to be assigned to `type`, and leaves converting it to the caller. */
export function lowerFor(context: Context, expr: ast.Expr, type: Type | undefined): Expr {
  const value = context.expr(expr);
  const isBoxed = type?.kind === "interface" && value.type.kind !== "interface";
  if (!isBoxed || isBoxedFromRegisters(value.type)) return value;
  return passedByAddress(context.out, value, expr);
}

export function lowerKey(context: Context, expr: ast.Expr, map: Type): Expr {
  return orderKey(context.out, map, lowerAs(context, expr, map.key), expr);
}

/** Compares two values, of which one is assignable to the other's type. */
export function comparison(operator: BinaryOperator, left: Expr, right: Expr, pos: Position): Expr {
  const type = commonType(left.type, right.type);
  return compare(operator, assignable(left, type), assignable(right, type), pos);
}

function commonType(left: Type, right: Type): Type {
  if (left === untypedNil) return right;
  if (right.kind !== "interface" || left.underlying === right.underlying) return left;
  return left.kind === "interface" ? emptyInterface : right;
}

/** `type(operand)`, written as `call`. */
export function lowerConversion(context: Context, call: ast.Call): Expr {
  const type = context.typeOf(call.callee);
  const [operand] = call.args;
  const value = lowerFor(context, operand, type);
  const { pos } = call;
  if (value.type === untypedNil || type.kind === "interface") {
    return assignable(value, type, operand);
  }
  const op = stringConversion(value.type, type);
  if (op) {
    const input = op === "runeToString" ? convert(value, basic.int64) : value;
    const converted = builtin(op, type, [input], pos, newSite(operand.pos, call));
    return type.kind === "slice" ? context.out.inOrder(converted) : converted;
  }
  if (value.type.kind !== "slice" || type.kind === "slice") return convert(value, type, pos);
  if (type.kind === "pointer") return builtin("arrayPointer", type, [value], pos);
  if (type.length > 0n) return deref(builtin("arrayPointer", pointerTo(type), [value], pos), pos);
  // Even a nil slice converts to an empty array.
  context.out.assign(undefined, value, pos);
  return zero(type, pos);
}

function stringConversion(from: Type, to: Type): BuiltinOp | undefined {
  if (to.kind === "string" && from.kind === "integer") return "runeToString";
  if (to.kind === "string" && from.kind === "slice") {
    return from.elem.size === 1 ? "bytesToString" : "runesToString";
  }
  if (to.kind === "slice" && from.kind === "string") {
    if (to.elem.size > 1) return "stringToRunes";
    return to.isReadOnly ? undefined : "stringToBytes";
  }
  return undefined;
}
