/** Expressions. Calls are emitted as they are met, and what is left comes back as a tree. */
import * as ast from "../../syntax/ast.js";
import { isUntyped } from "../../types/predicates.js";
import type { BinaryOperator, Block, Expr } from "../ir.js";
import * as nodes from "../nodes.js";
import { basic, type Type } from "../types.js";
import { lowerFuncLiteral } from "./bodies.js";
import { lowerCall, lowerMethodValue } from "./calls.js";
import type { Context } from "./context.js";
import { comparison, lowerAs, lowerConstant, lowerConversion } from "./conversions.js";
import { lowerFor, lowerKey } from "./conversions.js";
import { convertsBytes, earlyUnlessName, isEarlyAssertion, passedByAddress } from "./order.js";
import { testType } from "./type-tests.js";
import { allocate, lowerComposite } from "./literals.js";
import { lookUp } from "./maps.js";
import { followPath, functionValue, lowerName, namedFunction, takeAddress } from "./selectors.js";
import { selectorOf } from "./selectors.js";

export function lowerExpr(context: Context, expr: ast.Expr): Expr {
  if (expr.constant) return lowerConstant(expr.constant, context.typeOf(expr), expr.pos);
  const target = namedFunction(context, expr);
  if (target) return functionValue(context, target, expr.pos);
  const method = selectorOf(expr, "method");
  if (method) return lowerMethodValue(context, method);
  switch (expr.kind) {
    case "name":
      return lowerName(context, expr, expr.pos);
    case "paren":
      return lowerExpr(context, expr.operand);
    case "composite":
      return lowerComposite(context, expr);
    case "funcLiteral":
      return lowerFuncLiteral(context, expr);
    case "selector":
      if (!expr.selection) return lowerName(context, expr.member, expr.pos);
      return followPath(lowerExpr(context, expr.operand), expr.selection.path, expr.pos);
    case "index":
      return lowerIndex(context, expr);
    case "slice":
      return lowerSlice(context, expr);
    case "assertion":
      return lowerAssertion(context, expr);
    case "call":
      return expr.callee.denotesType ? lowerConversion(context, expr) : lowerCall(context, expr)[0];
    case "unary":
      return lowerUnary(context, expr);
    case "binary":
      return lowerBinary(context, expr);
    default:
      throw new Error(`a ${expr.kind} is not a value`);
  }
}

export function lowerValues(context: Context, source: ast.Expr): Expr[] {
  const expr = ast.unparen(source);
  switch (expr.kind) {
    case "call":
      return lowerCall(context, expr);
    case "index": {
      const [map, key] = context.out.asPlace(lowerIndex(context, expr)).args;
      return lookUp(context, map, key, expr.pos);
    }
    case "assertion":
      return lowerCommaOkAssertion(context, expr);
    case "unary":
      return lowerReceive(context, expr);
    default:
      throw new Error(`a ${expr.kind} has only one value`);
  }
}

function lowerReceive(context: Context, { operand, pos }: ast.Unary): Expr[] {
  const channel = lowerExpr(context, operand);
  return context.out.effect("receive", [channel], [channel.type.elem, basic.bool], pos);
}

function lowerIndex(context: Context, expr: ast.Index): Expr {
  const { pos, indices } = expr;
  const operand = lowerExpr(context, expr.operand);
  if (operand.type.kind === "map") {
    const key = lowerKey(context, indices[0], operand.type);
    const element = nodes.builtin("mapIndex", operand.type.elem, [operand, key], pos);
    return convertsBytes(key) ? context.out.inOrder(element) : element;
  }
  const sequence = operand.type.kind === "pointer" ? nodes.deref(operand, pos) : operand;
  return nodes.element(sequence, lowerExpr(context, indices[0]), pos, expr);
}

function lowerSlice(context: Context, expr: ast.SliceExpr): Expr {
  const { pos, low, high, max } = expr;
  const operand = lowerExpr(context, expr.operand);
  const lowerBound = (bound: ast.Expr): Expr =>
    earlyUnlessName(context.out, lowerExpr(context, bound), bound);
  const args = [
    operand.type.kind === "array" ? takeAddress(context, operand, pos) : operand,
    low ? lowerBound(low) : nodes.integer(0, pos),
    ...[high, max].flatMap((bound) => (bound ? lowerBound(bound) : [])),
  ];
  const type = context.typeOf(expr);
  return context.out.inOrder({ kind: "slice", type, pos, args, source: expr });
}

function lowerAssertion(context: Context, expr: ast.Assertion): Expr {
  const type = context.typeOf(expr);
  const value = nodes.builtin("assert", type, [lowerExpr(context, expr.operand)], expr.pos);
  return isEarlyAssertion(type, expr) ? context.out.inOrder(value) : value;
}

function lowerCommaOkAssertion(context: Context, expr: ast.Assertion): Expr[] {
  const { out } = context;
  const { pos } = expr;
  const type = context.typeOf(expr);
  const test = testType(context, out.save(lowerExpr(context, expr.operand)), type, pos);
  const matches = out.save(test.matches);
  if (type.kind === "interface") return [test.value(), matches()];
  const value = out.temporary(type, pos);
  out.set(value, nodes.zero(type, pos));
  out.when(matches(), () => out.set(value, test.value()));
  return [nodes.read(value, pos), matches()];
}

function lowerUnary(context: Context, expr: ast.Unary): Expr {
  const { operator, pos } = expr;
  if (operator === "<-") return lowerReceive(context, expr)[0];
  const operand = lowerExpr(context, expr.operand);
  switch (operator) {
    case "+":
    case "~":
      return operand;
    case "*":
      return nodes.deref(operand, pos);
    case "&":
      return ast.unparen(expr.operand).kind === "composite"
        ? allocate(operand, context.typeOf(expr), nodes.newSite(pos, expr))
        : takeAddress(context, operand, pos);
    default:
      return { kind: "unary", type: operand.type, pos, args: [operand], operator };
  }
}

function lowerBinary(context: Context, expr: ast.Binary): Expr {
  const { operator, pos } = expr;
  const type = context.typeOf(expr);
  if (operator === "&&" || operator === "||") return lowerLogical(context, expr, type);
  if (type.kind === "string") {
    const parts = addendsOf(expr).map((part) => lowerExpr(context, part));
    return nodes.builtin("concat", type, parts, pos, nodes.newSite(pos, expr));
  }
  if (type.kind === "bool")
    return nodes.convert(lowerComparison(context, { ...expr, operator }), type);
  const left = lowerExpr(context, expr.left);
  return nodes.arithmetic(operator, left, lowerExpr(context, expr.right), pos);
}

function lowerComparison(context: Context, expr: ast.Binary & { operator: BinaryOperator }): Expr {
  const beside = (other: ast.Expr): Type | undefined =>
    other.type && isUntyped(other.type) ? undefined : context.typeOf(other);
  const left = lowerFor(context, expr.left, beside(expr.right));
  const right = lowerFor(context, expr.right, left.type);
  const areAggregates = [left, right].every(({ type }) => ["struct", "array"].includes(type.kind));
  if (areAggregates) {
    passedByAddress(context.out, left, expr.left);
    passedByAddress(context.out, right, expr.right);
  }
  return comparison(expr.operator, left, right, expr.pos);
}

function addendsOf(sum: ast.Expr): ast.Expr[] {
  const addends: ast.Expr[] = [];
  const waiting = [sum];
  for (let next = waiting.pop(); next; next = waiting.pop()) {
    const inner = ast.unparen(next);
    if (inner.kind === "binary" && !inner.constant) waiting.push(inner.right, inner.left);
    else addends.push(next);
  }
  return addends;
}

function lowerLogical(context: Context, expr: ast.Binary, type: Type): Expr {
  const { out } = context;
  const { operator, pos } = expr;
  const result = out.temporary(type, pos);
  const [undecided, decided, done] = [out.newBlock(), out.newBlock(), out.newBlock()];
  if (operator === "&&") lowerCondition(context, expr.left, undecided, decided);
  else lowerCondition(context, expr.left, decided, undecided);
  out.start(decided, pos);
  out.set(result, nodes.constant(operator === "||", type, pos));
  out.jump(done, pos);
  out.start(undecided, pos);
  out.set(result, lowerAs(context, expr.right, type));
  out.start(done, pos);
  return nodes.read(result, pos);
}

/** Branches on a boolean expression, without making a value of `&&`, `||` or `!`. */
export function lowerCondition(
  context: Context,
  source: ast.Expr,
  ifTrue: Block,
  ifFalse: Block,
): void {
  const { out } = context;
  const expr = ast.unparen(source);
  if (expr.constant?.kind === "bool") {
    out.jump(expr.constant.value ? ifTrue : ifFalse, expr.pos);
  } else if (expr.kind === "unary" && expr.operator === "!") {
    lowerCondition(context, expr.operand, ifFalse, ifTrue);
  } else if (expr.kind === "binary" && (expr.operator === "&&" || expr.operator === "||")) {
    const second = out.newBlock();
    if (expr.operator === "&&") lowerCondition(context, expr.left, second, ifFalse);
    else lowerCondition(context, expr.left, ifTrue, second);
    out.start(second, expr.pos);
    lowerCondition(context, expr.right, ifTrue, ifFalse);
  } else {
    out.branch(lowerExpr(context, expr), ifTrue, ifFalse);
  }
}
