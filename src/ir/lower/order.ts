/**
 * Which operands are read before the calls that follow them in their statement.
 *
 * The specification leaves that open, and published code depends on gc's choice. gc runs calls,
 * receives and a few other operations from left to right, and evaluates all that remains after the
 * last of them. Lowering emits calls and receives as it meets them, and gives the other early
 * operations to `Emitter.inOrder`. They are:
 *
 * - slicings, and those of their bounds that are more than a name;
 * - `len`, `cap`, `make`, `new`, `append`, `copy`, `min`, `max`, `complex`, `real` and `imag`;
 * - conversions from a string to a slice;
 * - `&&`, `||`, and each entry of a map literal;
 * - type assertions, unless to a pointer or to a type that has a type parameter in it;
 * - a function or interface that is called, if its own expression has a call in it;
 * - a method value whose receiver's type has a type parameter in it;
 * - a value that gc's runtime takes by address, if it is not already in memory;
 * - a lookup whose key converts bytes to a string.
 *
 * `make order` compares every form of statement with gc.
 */
import * as ast from "../../syntax/ast.js";
import { allComponents } from "../../types/structure.js";
import { isPlainMemory } from "../comparability.js";
import type { Expr } from "../ir.js";
import { isStatic } from "../static.js";
import { isDirectInInterface, type Type } from "../types.js";
import { isPartOfOperand } from "../walk.js";
import type { Emitter } from "./emitter.js";

/** gc has no special lookups for a map with larger elements. */
const LARGEST_INLINE_ELEMENT = 128;

export function isName(source: ast.Expr): boolean {
  const expr = ast.unparen(source);
  return expr.kind === "name" || (expr.kind === "selector" && !expr.selection);
}

/** Evaluates `value` before any later call, unless it is a constant or a name. */
export function earlyUnlessName(out: Emitter, value: Expr, source: ast.Expr): Expr {
  return isName(source) ? value : out.inOrder(value);
}

function isInMemory(value: Expr, source: ast.Expr): boolean {
  // A conversion to the same type leaves no node.
  if (ast.unparen(source).kind === "call") return false;
  let base = value;
  while (isPartOfOperand(base)) base = base.args[0];
  if (base.kind === "index") return base.args[0].type.kind === "slice";
  return base.kind === "variable" || base.kind === "global" || base.kind === "deref";
}

/** For an operand whose address gc needs: it makes a copy at once of one that has none. */
export function passedByAddress(out: Emitter, value: Expr, source: ast.Expr): Expr {
  return isInMemory(value, source) || isStatic(value) ? value : out.inOrder(value);
}

/** What is left of a type without the structs and arrays that have one member. */
function soleMember(type: Type): Type {
  if (type.kind === "struct" && type.fields.length === 1) return soleMember(type.fields[0].type);
  return type.kind === "array" && type.length === 1n ? soleMember(type.elem) : type;
}

/** Whether gc's runtime takes a value in registers to put it in an interface. */
export function isBoxedFromRegisters(type: Type): boolean {
  const { kind } = soleMember(type);
  const isWord = type.size > 1 && type.size === type.align && !type.hasPointers;
  return isWord || kind === "string" || kind === "slice";
}

/** Whether gc's runtime takes a key in registers. */
function hasRegisterKey({ key, elem }: Type): boolean {
  const isWord = (key.size === 4 || key.size === 8) && isPlainMemory(key);
  return elem.size <= LARGEST_INLINE_ELEMENT && (isWord || soleMember(key).kind === "string");
}

/** `key` already has the key type of `map`. */
export function orderKey(out: Emitter, map: Type, key: Expr, source: ast.Expr): Expr {
  if (!hasRegisterKey(map)) return passedByAddress(out, key, source);
  return key.type.kind === "struct" || key.type.kind === "array" ? out.inOrder(key) : key;
}

/** Whether gc looks up a key that is a name without converting it, and so reads it late. */
export function takesKeyAsItIs(map: Type): boolean {
  const { definition, basicName } = map.key;
  const isExact = ["uint32", "uint64", "string", "unsafe.Pointer"].includes(basicName);
  return !hasRegisterKey(map) || (isExact && !definition);
}

export function convertsBytes(key: Expr): boolean {
  if (key.kind === "composite") return key.args.some(convertsBytes);
  return key.kind === "builtin" && key.op === "bytesToString";
}

export function hasTypeParam({ type }: ast.Expr): boolean {
  return !!type && [...allComponents(type)].some(({ kind }) => kind === "typeParam");
}

export function isEarlyAssertion(type: Type, source: ast.Assertion): boolean {
  return !isDirectInInterface(type) && !hasTypeParam(source);
}

const allocators = new Set(["new", "make"]);

/** Whether evaluating it calls or receives. Conversions, `new` and `make` do not count. */
export function hasCall(expr: ast.Expr | undefined): boolean {
  if (!expr || expr.constant || expr.denotesType) return false;
  switch (expr.kind) {
    case "call": {
      const callee = ast.unparen(expr.callee);
      const allocates =
        callee.kind === "name" && callee.symbol?.kind === "builtin" && allocators.has(callee.name);
      return (!callee.denotesType && !allocates) || expr.args.some(hasCall);
    }
    case "unary":
      return expr.operator === "<-" || hasCall(expr.operand);
    case "paren":
    case "selector":
    case "assertion":
      return hasCall(expr.operand);
    case "index":
      return hasCall(expr.operand) || expr.indices.some(hasCall);
    case "slice":
      return [expr.operand, expr.low, expr.high, expr.max].some(hasCall);
    case "binary":
      return hasCall(expr.right) || hasCall(expr.left);
    case "composite":
      return expr.elements.some(({ key, value }) => hasCall(key) || hasCall(value));
    default:
      return false;
  }
}
