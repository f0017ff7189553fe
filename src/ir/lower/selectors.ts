/** Names, fields and methods: what an identifier or selector refers to. */
import type { Position } from "../../support/position.js";
import * as ast from "../../syntax/ast.js";
import type { VarSymbol } from "../../types/model.js";
import { isTypeParam } from "../../types/structure.js";
import { globalSymbol, type MethodName } from "../functions.js";
import { qualifierOf } from "../instantiate.js";
import type { Callee, Expr, FuncRef } from "../ir.js";
import type { Method } from "../methods.js";
import { addressOf, convert, deref, field, global, read, zero } from "../nodes.js";
import { pointerTo } from "../types.js";
import type { Context } from "./context.js";
import { untypedNil } from "./conversions.js";

export function lowerGlobal(context: Context, variable: VarSymbol, pos: Position): Expr {
  const type = context.typeOf(variable);
  // As under gc, everything of size zero has one address.
  return global(type.size === 0 ? "runtime.zerobase" : globalSymbol(variable), type, pos);
}

export function lowerName(context: Context, name: ast.Name, pos: Position): Expr {
  const { symbol } = name;
  if (symbol?.kind === "nil") return zero(untypedNil, pos);
  if (symbol?.kind !== "var") throw new Error(`${name.name} is not a variable`);
  if (symbol.isPackageLevel) return lowerGlobal(context, symbol, pos);
  const variable = context.unit.variables.get(symbol);
  if (!variable) throw new Error(`${name.name} is used before its declaration`);
  if (variable.owner !== context.func) context.unit.shared.add(variable);
  return read(variable, pos);
}

function withoutIndex(expr: ast.Expr): ast.Expr {
  const outer = ast.unparen(expr);
  return outer.kind === "index" ? ast.unparen(outer.operand) : outer;
}

/** The identifier in `x`, `pkg.x`, `x[T]` or `pkg.x[T]`. */
export function nameIn(expr: ast.Expr): ast.Name | undefined {
  const inner = withoutIndex(expr);
  if (inner.kind === "selector") return inner.selection ? undefined : inner.member;
  return inner.kind === "name" ? inner : undefined;
}

/** The function that `expr` names, if it does: a declared one, or a method expression. */
export function namedFunction(context: Context, expr: ast.Expr): FuncRef | undefined {
  const { functions, types } = context.unit;
  const name = nameIn(expr);
  if (name?.symbol?.kind === "func") {
    const typeArgs = (name.typeArgs ?? []).map((arg) => types.convert(arg));
    return functions.declared(name.symbol, typeArgs);
  }
  const selector = selectorOf(expr, "methodExpression");
  return (
    selector && functions.methodOf(context.typeOf(selector.operand), memberOf(context, selector))
  );
}

/** The selector in `x.m` or `x.m[T]`, if it is of that kind. */
export function selectorOf(
  expr: ast.Expr,
  kind: "method" | "methodExpression",
): ast.Selector | undefined {
  const inner = withoutIndex(expr);
  return inner.kind === "selector" && inner.selection?.kind === kind ? inner : undefined;
}

function memberOf({ unit }: Context, { member, selection }: ast.Selector): MethodName {
  const typeArgs = member.typeArgs?.map((arg) => unit.types.convert(arg));
  return { name: member.name, pkgPath: qualifierOf(member.name, selection?.pkgPath), typeArgs };
}

export function takeAddress(context: Context, place: Expr, pos: Position): Expr {
  let root = place;
  while ((root.kind === "field" || root.kind === "index") && root.args[0].type.kind !== "slice") {
    root = root.args[0];
  }
  if (root.kind === "variable") context.unit.shared.add(root.variable);
  return addressOf(place, pos);
}

/** Selects one field after another, going through any pointer on the way. */
export function followPath(start: Expr, path: readonly number[], pos: Position): Expr {
  return path.reduce(
    (value, index) => field(value.type.kind === "pointer" ? deref(value, pos) : value, index, pos),
    start,
  );
}

export interface BoundMethod {
  readonly callee: Callee;
  readonly receiver: Expr;
  readonly method: Method;
}

export function isOnTypeParam({ operand }: ast.Selector): boolean {
  return !!operand.type && isTypeParam(operand.type);
}

/** With `isPostponed`, the receiver is kept for a later call. */
export function lowerMethodSelector(
  context: Context,
  selector: ast.Selector,
  isPostponed: boolean,
): BoundMethod {
  const { methods, functions } = context.unit;
  const operand = context.expr(selector.operand);
  const member = memberOf(context, selector);
  const method = methods.find(operand.type, member, member.typeArgs);
  if (!method) throw new Error(`there is no method ${selector.member.name}`);
  // As an interface would, a type parameter's method keeps the whole value, and not what it points to.
  const keepsWhole = isPostponed && isOnTypeParam(selector) && operand.type.kind !== "interface";
  const target = keepsWhole && functions.methodOf(operand.type, method);
  if (target) return { callee: { kind: "static", target }, receiver: operand, method };
  return bindMethod(context, operand, method, selector.pos);
}

/** Finds the receiver that `method` takes, starting from a value in whose method set it is. */
export function bindMethod(
  context: Context,
  operand: Expr,
  method: Method,
  pos: Position,
): BoundMethod {
  const value = followPath(operand, method.path, pos);
  const isPointer = value.type !== method.owner;
  if (!method.symbol) {
    const index = method.owner.methods.findIndex(
      ({ name, pkgPath }) => name === method.name && pkgPath === method.pkgPath,
    );
    const receiver = isPointer ? deref(value, pos) : value;
    return { callee: { kind: "interface", method: index }, receiver, method };
  }
  const callee: Callee = { kind: "static", target: context.unit.functions.declaredMethod(method) };
  if (!method.hasPointerReceiver) {
    return { callee, receiver: isPointer ? deref(value, pos) : value, method };
  }
  const pointer = isPointer ? value : takeAddress(context, value, pos);
  return { callee, receiver: convert(pointer, pointerTo(method.owner)), method };
}

export function functionValue(context: Context, ref: FuncRef, pos: Position): Expr {
  const target = context.unit.functions.asValue(ref);
  return { kind: "function", type: target.type, pos, args: [], target };
}
