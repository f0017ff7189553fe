/** Composite literals. */
import type { Position } from "../../support/position.js";
import type * as ast from "../../syntax/ast.js";
import { toBigInt } from "../../types/constant.js";
import type { Expr, Site } from "../ir.js";
import { builtin, composite, convert, element, integer, newSite, read, zero } from "../nodes.js";
import { isStatic } from "../static.js";
import { arrayOf, pointerTo, type Type } from "../types.js";
import type { Context } from "./context.js";
import { lowerAs } from "./conversions.js";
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
  const values = elements.map(({ value }) => lowerAs(context, value, type.elem));
  if (type.kind === "slice") return sliceLiteral(type, values, newSite(pos, literal), indices);
  return values.length === 0 ? zero(type, pos) : composite(type, values, pos, indices);
}

function lowerStruct(context: Context, { elements, pos }: ast.CompositeLiteral, type: Type): Expr {
  const indices: number[] = [];
  const values: Expr[] = [];
  elements.forEach(({ value: source, fieldIndex }, position) => {
    const index = fieldIndex ?? position;
    const value = lowerAs(context, source, type.fields[index].type);
    if (type.fields[index].name !== "_") {
      indices.push(index);
      values.push(value);
    } else if (!isStatic(value)) {
      context.out.assign(undefined, value, pos);
    }
  });
  return values.length === 0 ? zero(type, pos) : composite(type, values, pos, indices);
}

function lowerMap(context: Context, literal: ast.CompositeLiteral, type: Type): Expr {
  const { out } = context;
  const { elements, pos } = literal;
  const entries = elements.map(({ key, value }): [Expr, Expr] => {
    if (!key) throw new Error("a map literal's element has no key");
    return [lowerAs(context, key, type.key), lowerAs(context, value, type.elem)];
  });
  const hint = integer(entries.length, pos);
  const map = out.save(builtin("makeMap", type, [hint], pos, newSite(pos, literal)));
  if (entries.length >= MAP_TABLE_ENTRIES && entries.flat().every(isStatic)) {
    fillFromTables(context, map, entries, pos);
  } else {
    for (const [key, value] of entries) storeInMap(context, map(), key, value, key.pos);
  }
  return map();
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
