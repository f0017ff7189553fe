/** Composite literals. */
import type { Position } from "../../support/position.js";
import * as ast from "../../syntax/ast.js";
import { toBigInt } from "../../types/constant.js";
import { underlying } from "../../types/structure.js";
import type { Expr, Site } from "../ir.js";
import { builtin, composite, convert, element, integer, newSite, read, zero } from "../nodes.js";
import { isStatic } from "../static.js";
import { arrayOf, pointerTo, type Type } from "../types.js";
import type { Context } from "./context.js";
import { lowerAs, lowerKey } from "./conversions.js";
import { countedLoop } from "./loops.js";
import { storeInMap } from "./maps.js";

/** From this many entries of static data, a map is filled by a loop over two tables. */
const MAP_TABLE_ENTRIES = 8;

export function lowerComposite(context: Context, literal: ast.CompositeLiteral): Expr {
  const type = context.typeOf(literal);
  if (type.kind !== "pointer") return lowerElements(context, literal, type);
  return allocate(lowerElements(context, literal, type.elem), type, newSite(literal.pos, literal));
}

/** A pointer to a new copy of `value`. */
export function allocate(value: Expr, pointerType: Type, site: Site): Expr {
  return convert(builtin("new", pointerTo(value.type), [value], site.pos, site), pointerType);
}

export function sliceLiteral(type: Type, elements: Expr[], site: Site, indices?: number[]): Expr {
  const { pos } = site;
  const length = indices ? indices.reduce((a, b) => Math.max(a, b + 1), 0) : elements.length;
  const array = composite(arrayOf(type.elem, BigInt(length)), elements, pos, indices);
  const args = [allocate(array, pointerTo(array.type), site), integer(0, pos)];
  return { kind: "slice", type, pos, args, source: undefined };
}

function lowerElements(context: Context, literal: ast.CompositeLiteral, type: Type): Expr {
  const { elements, pos } = literal;
  if (type.kind === "map") return lowerMap(context, literal, type);
  if (type.kind === "struct") return lowerStruct(context, literal, type);
  let next = 0;
  const indices = elements.map(({ key }) => {
    if (key?.constant) next = Number(toBigInt(key.constant));
    return next++;
  });
  const values = elements.map(({ value }) => lowerElement(context, literal, value, type.elem));
  if (type.kind === "slice") return sliceLiteral(type, values, newSite(pos, literal), indices);
  return values.length === 0 ? zero(type, pos) : composite(type, values, pos, indices);
}

/**
 * gc initializes a package-level variable from a literal one element at a time, so there an element
 * is read before the calls in the next.
 */
function lowerElement(context: Context, literal: ast.Expr, source: ast.Expr, type: Type): Expr {
  if (literal !== context.piecewiseLiteral) return lowerAs(context, source, type);
  const value = lowerPiecewise(context, source, type);
  context.piecewiseLiteral = literal;
  return literalIn(source) || isStatic(value) ? value : context.out.inOrder(value);
}

/** Lowers the value of a package-level variable, or an element of one. */
export function lowerPiecewise(context: Context, source: ast.Expr, type: Type): Expr {
  context.piecewiseLiteral = literalIn(source);
  return lowerAs(context, source, type);
}

/** The literal in `T{...}` or `&T{...}`, also inside a conversion. */
function literalIn(source: ast.Expr): ast.Expr | undefined {
  const expr = ast.unparen(source);
  if (expr.kind === "unary" && expr.operator === "&") return literalIn(expr.operand);
  if (expr.kind === "call" && expr.callee.denotesType) return literalIn(expr.args[0]);
  return expr.kind === "composite" ? expr : undefined;
}

function lowerStruct(context: Context, literal: ast.CompositeLiteral, type: Type): Expr {
  const { elements, pos } = literal;
  const values = elements.flatMap(({ value: source, fieldPath }, position): FieldValue[] => {
    const path = fieldPath ?? [position];
    const owner = path.slice(0, -1).reduce((outer, index) => outer.fields[index].type, type);
    const field = owner.fields[path[path.length - 1]];
    const value = lowerElement(context, literal, source, field.type);
    if (field.name !== "_") return [{ path, value }];
    if (!isStatic(value)) context.out.assign(undefined, value, pos);
    return [];
  });
  return values.length === 0 ? zero(type, pos) : assemble(type, values, 0, pos);
}

interface FieldValue {
  readonly path: readonly number[];
  readonly value: Expr;
}

/** Gathers the values of promoted fields into a composite for the embedded field that has them. */
function assemble(type: Type, values: readonly FieldValue[], depth: number, pos: Position): Expr {
  const indices: number[] = [];
  const members: Expr[] = [];
  for (const { path, value } of values) {
    const index = path[depth];
    if (path.length === depth + 1) {
      members.push(value);
    } else if (indices.includes(index)) {
      continue;
    } else {
      const inner = values.filter((other) => other.path[depth] === index);
      members.push(assemble(type.fields[index].type, inner, depth + 1, pos));
    }
    indices.push(index);
  }
  return composite(type, members, pos, indices);
}

function lowerMap(context: Context, literal: ast.CompositeLiteral, type: Type): Expr {
  const { out } = context;
  const { elements, pos } = literal;
  const entries = elements.map(({ key, value }) => {
    if (!key) throw new Error("a map literal's element has no key");
    return { key, value, isFixed: isLiteralData(key) && isLiteralData(value) };
  });
  const hint = integer(entries.length, pos);
  const map = out.save(builtin("makeMap", type, [hint], pos, newSite(pos, literal)));
  // Each entry is stored before the next is evaluated. Static ones wait, so as to share a table.
  let waiting: [Expr, Expr][] = [];
  const storeWaiting = (): void => {
    if (waiting.length >= MAP_TABLE_ENTRIES) fillFromTables(context, map, waiting, pos);
    else for (const [key, value] of waiting) storeInMap(context, map(), key, value, key.pos);
    waiting = [];
  };
  // As under gc, the entries that are all constants come first, so another with their key wins.
  for (const entry of entries.toSorted((a, b) => Number(b.isFixed) - Number(a.isFixed))) {
    const key = lowerKey(context, entry.key, type);
    const value = lowerAs(context, entry.value, type.elem);
    if (isStatic(key) && isStatic(value)) {
      waiting.push([key, value]);
    } else {
      storeWaiting();
      storeInMap(context, map(), key, value, key.pos);
    }
  }
  storeWaiting();
  return map();
}

/** A constant, `nil`, or a struct or array literal of such. */
function isLiteralData(source: ast.Expr): boolean {
  const expr = ast.unparen(source);
  if (expr.constant || (expr.kind === "name" && expr.symbol?.kind === "nil")) return true;
  if (expr.kind !== "composite" || !expr.type) return false;
  const { kind } = underlying(expr.type);
  const isAggregate = kind === "struct" || kind === "array";
  return isAggregate && expr.elements.every(({ value }) => isLiteralData(value));
}

function fillFromTables(
  context: Context,
  map: () => Expr,
  entries: [Expr, Expr][],
  pos: Position,
): void {
  const [keys, values] = [0, 1].map((column) => {
    const cells = entries.map((entry) => entry[column]);
    return context.out.save(composite(arrayOf(cells[0].type, BigInt(cells.length)), cells, pos));
  });
  countedLoop(
    context,
    () => integer(entries.length, pos),
    pos,
    (index) => {
      const [key, value] = [keys, values].map((table) => element(table(), read(index, pos), pos));
      storeInMap(context, map(), key, value, pos);
    },
  );
}
