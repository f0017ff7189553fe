/** The `roslices` experiment: `[].T` is a slice type marked read-only, here called a view. */
import type { Expr } from "../syntax/ast.js";
import { identical } from "./identity.js";
import type { Type } from "./model.js";
import { category, isIn } from "./predicates.js";
import { underlying } from "./structure.js";
import { specificTypes } from "./typeset.js";
import { byteType } from "./universe.js";

export function isView(type: Type): boolean {
  const shape = underlying(type);
  return shape.kind === "slice" && shape.isReadOnly === true;
}

/** Also true for a type parameter that can be a view. */
export function mayBeView(type: Type): boolean {
  return specificTypes(type).some(isView);
}

/** Whether `target` is a view that can show the elements of a `source`. */
export function canView(source: Type, target: Type): boolean {
  const [from, to] = [underlying(source), underlying(target)];
  if (to.kind !== "slice" || !to.isReadOnly) return false;
  const elem = from.kind === "slice" ? from.elem : isIn(from, category.string) && byteType;
  return elem && identical(elem, to.elem);
}

/** Whether a checked expression is an element of a view, or a part of one. */
export function isInView(expr: Expr): boolean {
  if (expr.kind !== "index" && expr.kind !== "selector" && expr.kind !== "paren") return false;
  const container = expr.kind === "index" && expr.operand.type;
  return (container && mayBeView(container)) || isInView(expr.operand);
}

/** Ends a message about an operand that had to be addressable. */
export function readOnlyNote(expr: Expr): string {
  return isInView(expr) ? " (it is in a read-only slice)" : "";
}
