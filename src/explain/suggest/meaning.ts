/** Questions about checked syntax that several kinds of suggestion ask. */
import { unparen, type Call, type Expr, type Name, type Selector } from "../../syntax/ast.js";
import { formatExpr } from "../../syntax/format.js";
import { findMember, type MethodMember } from "../../types/members.js";
import type { Symbol, Type } from "../../types/model.js";
import { isBasic } from "../../types/predicates.js";
import { underlying } from "../../types/structure.js";
import type { Outline, Part } from "./outline.js";

export function isOfKind({ type }: Expr, kind: Type["kind"]): boolean {
  return !!type && underlying(type).kind === kind;
}

export function isString({ type }: Expr): boolean {
  return !!type && isBasic(type, "string");
}

/** Of the very type `int`, or a constant. */
export function isInt({ type, constant }: Expr): boolean {
  return !!constant || (type?.kind === "basic" && isBasic(type, "int"));
}

export function integerOf({ constant }: Expr): bigint | undefined {
  return constant?.kind === "int" ? constant.value : undefined;
}

export function isSame(first: Expr, second: Expr): boolean {
  return formatExpr(unparen(first)) === formatExpr(unparen(second));
}

export function localOf(expr: Part | undefined): Symbol | undefined {
  const symbol = expr?.kind === "name" ? expr.symbol : undefined;
  return symbol?.kind === "var" && !symbol.isPackageLevel ? symbol : undefined;
}

/** `len` for a built-in, and `fmt.Sprintf` for a function of another package. */
export function calleeOf(part: Part | undefined): string | undefined {
  if (part?.kind !== "call") return undefined;
  const { callee } = part;
  if (callee.kind === "name") return callee.symbol?.kind === "builtin" ? callee.name : undefined;
  const symbol = callee.kind === "selector" && !callee.selection ? callee.member.symbol : undefined;
  return symbol?.kind === "func" ? `${symbol.pkg?.path}.${symbol.name}` : undefined;
}

type NamedCall = Call & { callee: Name | Selector };

export function isCallOf(part: Part | undefined, ...names: string[]): part is NamedCall {
  return names.includes(calleeOf(part) ?? "");
}

export function methodOf({ type }: Expr, name: string): MethodMember | undefined {
  const member = type && findMember(type, { name });
  return typeof member === "object" && member.kind === "method" ? member : undefined;
}

/** For `receiver.name(...)`. */
export function methodCallOf(
  part: Part | undefined,
): { call: Call; receiver: Expr; name: Name } | undefined {
  if (part?.kind !== "call" || part.callee.kind !== "selector") return undefined;
  const { operand, member, selection } = part.callee;
  return selection?.kind === "method" ? { call: part, receiver: operand, name: member } : undefined;
}

/** `expr` as a base and a constant that is added to it. */
export function asSum(expr: Expr): { base?: Expr; offset: bigint } {
  const whole = unparen(expr);
  const constant = integerOf(whole);
  if (constant !== undefined) return { offset: constant };
  const isSum = whole.kind === "binary" && whole.operator === "+";
  const offset = isSum ? integerOf(whole.right) : undefined;
  return isSum && offset !== undefined ? { base: whole.left, offset } : { base: whole, offset: 0n };
}

/** Whether writing the expression a second time changes nothing. */
export function isRepeatable(expr: Expr): boolean {
  if (expr.constant) return true;
  switch (expr.kind) {
    case "name":
      return true;
    case "paren":
    case "selector":
      return isRepeatable(expr.operand);
    case "unary":
      return expr.operator !== "<-" && isRepeatable(expr.operand);
    case "binary":
      return isRepeatable(expr.left) && isRepeatable(expr.right);
    case "index":
      return isRepeatable(expr.operand) && expr.indices.every(isRepeatable);
    case "call":
      return (
        (!!expr.callee.denotesType || isCallOf(expr, "len", "cap", "min", "max")) &&
        expr.args.every(isRepeatable)
      );
    default:
      return false;
  }
}

export function isAssigned(outline: Outline, expr: Expr): boolean {
  const parent = outline.parentOf(expr);
  if (parent?.kind === "paren") return isAssigned(outline, parent);
  if (parent?.kind === "update") return parent.target === expr;
  return (parent?.kind === "assign" || parent?.kind === "range") && parent.targets.includes(expr);
}

/** Whether its address is taken here, in so many words or to call a method or slice an array. */
export function isAddressed(outline: Outline, expr: Expr): boolean {
  const parent = outline.parentOf(expr);
  switch (parent?.kind) {
    case "paren":
      return isAddressed(outline, parent);
    case "unary":
      return parent.operator === "&";
    case "selector":
      return (
        parent.selection?.kind === "method" &&
        !isOfKind(expr, "pointer") &&
        !isOfKind(expr, "interface")
      );
    case "slice":
      return parent.operand === expr && isOfKind(expr, "array");
    default:
      return false;
  }
}

/** Whether only assignments in the function that declares it can change the variable. */
export function isPrivate(outline: Outline, variable: Symbol): boolean {
  const mentions = outline.mentionsOf(variable);
  const functionOf = (name: Name): Part | undefined => outline.around(name).at(-1);
  const declaration = mentions.find(({ pos }) => pos.offset === variable.pos.offset);
  return mentions.every(
    (name) =>
      !isAddressed(outline, name) &&
      (!isAssigned(outline, name) || (declaration && functionOf(name) === functionOf(declaration))),
  );
}

/** Whether `part` may run other code, or wait for another goroutine. */
export function callsOut(outline: Outline, part: Part): boolean {
  const isOpaque = (call: Call): boolean =>
    !call.callee.denotesType &&
    !(call.callee.kind === "name" && call.callee.symbol?.kind === "builtin");
  return (
    outline.all("call", part).some(isOpaque) ||
    outline.all("send", part).length > 0 ||
    outline.all("unary", part).some(({ operator }) => operator === "<-") ||
    outline
      .all("range", part)
      .some(({ operand }) => isOfKind(operand, "chan") || isOfKind(operand, "signature"))
  );
}

export function assignedIn(outline: Outline, part: Part): Expr[] {
  return [
    ...outline.all("assign", part).flatMap(({ targets }) => targets),
    ...outline.all("range", part).flatMap(({ targets }) => targets),
    ...outline.all("update", part).map(({ target }) => target),
  ].map(unparen);
}

/** Whether `part` assigns to something that `expr` reads, as far as their names show. */
export function assignsTo(outline: Outline, part: Part, expr: Expr): boolean {
  const names = outline.all("name", expr);
  return assignedIn(outline, part).some((target) => {
    if (target.kind === "name") return names.some(({ symbol }) => symbol === target.symbol);
    if (target.kind === "selector") return names.some(({ name }) => name === target.member.name);
    // An element of a slice changes no length; one of a map, or the target of a pointer, may.
    const isElement = target.kind === "index" && !isOfKind(target.operand, "map");
    return isElement ? outline.all("index", expr).length > 0 : readsMemory(outline, expr);
  });
}

/** Whether other code than this function's could change its value. */
export function readsMemory(outline: Outline, expr: Expr): boolean {
  const isShared = (name: Name): boolean =>
    name.symbol?.kind === "var" &&
    (!localOf(name) || !isPrivate(outline, name.symbol) || isOfKind(name, "map"));
  return (
    !expr.constant &&
    (outline.all("name", expr).some(isShared) ||
      outline.all("selector", expr).some(({ selection }) => selection) ||
      outline.all("index", expr).length > 0 ||
      outline.all("unary", expr).some(({ operator }) => operator === "*"))
  );
}

/** Whether `expr` has the same value before, during and after `part`. */
export function isSteady(outline: Outline, expr: Expr, part: Part): boolean {
  if (!isRepeatable(expr) || assignsTo(outline, part, expr)) return false;
  const isDeclaredThere = ({ symbol }: Name): boolean =>
    !!symbol && outline.mentionsOf(symbol, part).some(({ pos }) => pos === symbol.pos);
  if (outline.all("name", expr).some(isDeclaredThere)) return false;
  return !readsMemory(outline, expr) || !callsOut(outline, part);
}

/** Whether `part` is the right side of `&&` or `||`, which may not run. */
export function isShortCircuited(outline: Outline, part: Part): boolean {
  const parent = outline.parentOf(part);
  return parent?.kind === "binary" && parent.right === part && /&&|\|\|/.test(parent.operator);
}
