/** Assignments, declarations and returns. */
import type { Position } from "../../support/position.js";
import * as ast from "../../syntax/ast.js";
import type { Symbol } from "../../types/model.js";
import type { Expr, Variable } from "../ir.js";
import { arithmetic, builtin, constant, copyOf, newSite, read } from "../nodes.js";
import type { Type } from "../types.js";
import { isPartOfOperand, variableUnder } from "../walk.js";
import type { Context } from "./context.js";
import { assignable, untypedNil } from "./conversions.js";
import { appendToMapElement, asMapUpdate } from "./map-append.js";
import { appendOne } from "./experiments.js";
import { mapElement, storeInMap } from "./maps.js";
import { type Argument, lowerList } from "./operations.js";

/** The left side of an assignment: a place or map element, a new variable, or the blank. */
export type Destination =
  { kind: "place"; place: Expr } | { kind: "new"; variable: Variable } | { kind: "blank" };

export function lowerDestination(
  context: Context,
  source: ast.Expr,
  defines: boolean,
): Destination {
  const expr = ast.unparen(source);
  if (expr.kind === "name" && expr.name === "_") return { kind: "blank" };
  if (defines && expr.kind === "name" && expr.symbol && !context.unit.variables.has(expr.symbol)) {
    return newDestination(context, expr.symbol);
  }
  return { kind: "place", place: context.out.asPlace(context.expr(expr)) };
}

function newDestination(context: Context, symbol: Symbol | undefined): Destination {
  if (!symbol || symbol.name === "_") return { kind: "blank" };
  return { kind: "new", variable: context.define(symbol) };
}

export function lowerAssign(context: Context, statement: ast.AssignStmt): void {
  const { targets, values, defines, pos } = statement;
  if (targets.length === 1 && appendToMapElement(context, targets[0], values[0])) return;
  const update = targets.length === 1 ? asMapUpdate(context, targets[0], values[0]) : undefined;
  if (update) return lowerUpdate(context, { ...update, pos });
  const destinations = targets.map((target) => lowerDestination(context, target, defines));
  assignAll(context, destinations, lowerRightSide(context, values, destinations), pos);
}

export function lowerVarDecl(context: Context, { names, values, pos }: ast.VarDecl): void {
  const destinations = names.map((name) => newDestination(context, name.symbol));
  if (values.length > 0) {
    assignAll(context, destinations, lowerRightSide(context, values, destinations), pos);
    return;
  }
  for (const destination of destinations) {
    if (destination.kind === "new") context.out.declare(destination.variable, undefined, pos);
  }
}

export function lowerReturn(context: Context, { values, pos }: ast.ReturnStmt): void {
  const { root, returnTo } = context.control;
  if (values.length > 0) {
    const results = root.func.results.map((result): Destination => ({
      kind: "place",
      place: read(result, pos),
    }));
    assignAll(context, results, lowerRightSide(context, values, results), pos);
  }
  context.jumpTo(returnTo, pos);
}

export function lowerRightSide(
  context: Context,
  values: ast.Expr[],
  destinations: readonly Destination[],
): Argument[] {
  if (values.length === destinations.length) {
    return lowerList(context, values, (index) => typeOf(destinations[index]));
  }
  return context.values(values[0]).map((value) => ({ value, source: undefined }));
}

/** Evaluates all the operands on both sides, and then assigns from left to right. */
export function assignAll(
  context: Context,
  destinations: readonly Destination[],
  operands: readonly Argument[],
  pos: Position,
): void {
  const values = destinations.map((destination, index) => {
    const { value, source } = operands[index];
    const type = typeOf(destination);
    return type ? assignable(value, type, source) : value;
  });
  if (destinations.length === 1) {
    store(context, destinations[0], values[0], pos);
    return;
  }
  // The order of the saves shows only when two operands would panic. gc starts with those that an
  // earlier store could change.
  const { out } = context;
  const isAffected = affectedBy(context, destinations);
  destinations.forEach((destination, index) => {
    const affected = (operand: Expr): boolean => isAffected(operand, index);
    if (destination.kind === "place") fixOperands(context, destination.place, affected);
    if (affected(values[index])) values[index] = out.save(values[index])();
  });
  const [first] = destinations;
  const storesFirst = first?.kind === "place" && first.place.kind !== "variable";
  destinations.forEach((destination, index) => {
    if (index === 0 && storesFirst) return;
    values[index] = out.save(values[index])();
    if (destination.kind === "place") fixOperands(context, destination.place);
  });
  destinations.forEach((destination, index) => store(context, destination, values[index], pos));
}

/** Guesses, as gc does, whether the stores before the one at `index` could change an operand. */
function affectedBy(
  { unit, control }: Context,
  destinations: readonly Destination[],
): (operand: Expr, index: number) => boolean {
  const isInMemory = (variable: Variable): boolean =>
    unit.shared.has(variable) || (variable.role === "result" && control.defers.exist);
  const firstWrites = new Map<Variable | "memory", number>();
  destinations.forEach((destination, index) => {
    if (destination.kind !== "place") return;
    const variable = variableUnder(destination.place);
    const written = variable && !isInMemory(variable) ? variable : "memory";
    if (!firstWrites.has(written)) firstWrites.set(written, index);
  });
  const isAffected = (operand: Expr, index: number): boolean => {
    const isPlain = operand.kind === "variable" && !isInMemory(operand.variable);
    const writtenAt = firstWrites.get(isPlain ? operand.variable : "memory") ?? index;
    return writtenAt < index || operand.args.some((arg) => isAffected(arg, index));
  };
  return isAffected;
}

function typeOf(destination: Destination): Type | undefined {
  if (destination.kind === "blank") return undefined;
  return destination.kind === "new" ? destination.variable.type : destination.place.type;
}

function isMapElement(place: Expr): boolean {
  return place.kind === "builtin" && place.op === "mapIndex";
}

function store(context: Context, destination: Destination, value: Expr, pos: Position): void {
  const { out } = context;
  if (destination.kind === "new") {
    out.declare(destination.variable, value, pos);
  } else if (destination.kind === "blank") {
    if (value.type !== untypedNil) out.assign(undefined, value, pos);
  } else if (isMapElement(destination.place)) {
    const [map, key] = destination.place.args;
    storeInMap(context, map, key, value, destination.place.pos);
  } else {
    out.assign(destination.place, value, pos);
  }
}

/** Evaluates the pointers, slices, maps and indices in a place, so that it can no longer move. */
function fixOperands(context: Context, place: Expr, only?: (operand: Expr) => boolean): void {
  place.args = place.args.map((operand, index) => {
    const isContainer = index === 0 && isPartOfOperand(place);
    if (isContainer) fixOperands(context, operand, only);
    else if (!only || only(operand)) return context.out.save(operand)();
    return operand;
  });
}

/** A second use of a fixed place, whose indices the first use has checked. */
function checkedCopy(place: Expr): Expr {
  const copy = { ...place, args: place.args.map(checkedCopy) };
  return copy.kind === "index" ? { ...copy, isChecked: false } : copy;
}

export function lowerUpdate(context: Context, statement: Omit<ast.UpdateStmt, "kind">): void {
  const { out } = context;
  const { operator, pos } = statement;
  const place = out.asPlace(context.expr(statement.target));
  const { type } = place;
  const operand = statement.value ? context.expr(statement.value) : one(type, pos);
  const updated = (old: Expr, by: Expr): Expr =>
    type.kind === "string"
      ? builtin("concat", type, [old, by], pos, newSite(pos, undefined))
      : arithmetic(operator, old, by, pos);
  // A division is checked before the key is added.
  if (isMapElement(place) && type.kind !== "slice" && operator !== "/" && operator !== "%") {
    const by = out.save(operand);
    const element = mapElement(context, place.args[0], place.args[1], place.pos);
    return out.assign(element(), updated(element(), by()), pos);
  }
  fixOperands(context, place);
  const value =
    type.kind === "slice"
      ? appendOne(context, copyOf(place), operand, statement)
      : updated(copyOf(place), operand);
  store(context, { kind: "place", place: checkedCopy(place) }, value, pos);
}

function one(type: Type, pos: Position): Expr {
  return constant(type.kind === "integer" ? 1n : type.kind === "float" ? 1 : [1, 0], type, pos);
}
