/** Statements, and the pairs of them that are cheaper done as one. */
import type * as ir from "../../ir/ir.js";
import { zero } from "../../ir/nodes.js";
import { isInFrame } from "./allocation.js";
import type { Builder } from "./builder.js";
import { buildCall, receive } from "./calls.js";
import { buildEffect } from "./effects.js";
import { isFlat } from "./scalars.js";
import { buildAppend, makeSliceCopy } from "./slices.js";
import { initialize, prepare } from "./stores.js";
import { createVariable, createWith } from "./variables.js";

/** Builds `statement`, and returns true if that took care of `next` as well. */
export function buildStatement(builder: Builder, statement: ir.Stmt, next?: ir.Stmt): boolean {
  builder.pos = statement.pos;
  if (next && builder.env.options.optimize) {
    if (appendInPlace(builder, statement, next) || makeAndCopy(builder, statement, next))
      return true;
  }
  if (statement.kind === "declare") {
    const { variable, value, pos } = statement;
    declare(builder, variable, value ?? zero(variable.type, pos));
  } else if (statement.kind === "assign") {
    buildAssign(builder, statement);
  } else if (statement.kind === "call") {
    buildCall(builder, statement);
  } else {
    buildEffect(builder, statement);
  }
  return false;
}

function declare(builder: Builder, variable: ir.Variable, value: ir.Expr): void {
  if (isFlat(variable.type) && value.kind !== "zero") {
    return createWith(builder, variable, builder.value(value));
  }
  const { place, isCleared } = createVariable(builder, variable);
  initialize(builder, place, value, isCleared);
}

function buildAssign(builder: Builder, { target, value }: ir.Assign): void {
  if (target?.kind === "variable" && target.variable.role === "temporary") {
    return declare(builder, target.variable, value);
  }
  if (target?.kind === "field" && value.type.kind === "integer") {
    const values = builder.value(value);
    const place = builder.place(target);
    builder.env.privateFields.mark(
      builder,
      "FieldWrite",
      target.args[0].type,
      target.index,
      values,
    );
    return builder.put(place, value.type, values);
  }
  const write = prepare(builder, value);
  if (target) write(builder.place(target));
}

/** Whether two trees name one place, given that nothing is written between their evaluations. */
function isSamePlace(a: ir.Expr, b: ir.Expr): boolean {
  const isSameNode =
    (a.kind === "variable" && b.kind === "variable" && a.variable === b.variable) ||
    (a.kind === "global" && b.kind === "global" && a.symbol === b.symbol) ||
    (a.kind === "constant" && b.kind === "constant" && a.value === b.value) ||
    (a.kind === "field" && b.kind === "field" && a.index === b.index) ||
    (a.kind === b.kind && (a.kind === "deref" || a.kind === "index"));
  return isSameNode && a.args.every((arg, index) => isSamePlace(arg, b.args[index]));
}

function rootOf(place: ir.Expr): ir.Expr {
  const isPart =
    place.kind === "field" || (place.kind === "index" && place.args[0].type.kind === "array");
  return isPart ? rootOf(place.args[0]) : place;
}

/** `p.s = append(p.s, x)`. As under gc, the place is evaluated once. */
function appendInPlace(builder: Builder, append: ir.Stmt, store: ir.Stmt): boolean {
  if (append.kind !== "effect" || store.kind !== "assign" || !store.target) return false;
  const [slice, ...added] = append.args;
  // Flat elements are in registers, and a slice's elements elsewhere, before the header changes.
  const isSafe =
    append.op === "append"
      ? added.every((arg) => isFlat(arg.type))
      : append.op === "appendSlice" && !slice.type.elem.hasPointers;
  if (!isSafe || store.value.kind !== "variable" || store.value.variable !== append.results[0]) {
    return false;
  }
  const root = rootOf(slice);
  const isInRegisters = root.kind === "variable" && root.variable.storage === "value";
  if (isInRegisters || !isSamePlace(slice, store.target)) return false;
  receive(builder, append.results, buildAppend(builder, append, builder.inMemory(slice)));
  return true;
}

/** `s := make([]T, n); copy(s, from)`, where reading `from` cannot panic or see `s`. */
function makeAndCopy(builder: Builder, make: ir.Stmt, copy: ir.Stmt): boolean {
  if (make.kind !== "declare" || copy.kind !== "effect" || copy.op !== "copy") return false;
  const { variable, value } = make;
  const [to, from] = copy.args;
  if (value?.kind !== "builtin" || value.op !== "makeSlice" || value.args.length > 1) return false;
  if (to.kind !== "variable" || to.variable !== variable) return false;
  if (isInFrame(value.site) || value.site?.space) return false;
  if (from.kind !== "global" && (from.kind !== "variable" || from.variable === variable))
    return false;
  const slice = makeSliceCopy(builder, value, from);
  createWith(builder, variable, slice);
  const [, fromLength] = builder.value(from);
  const isShorter = builder.op("Less", "bool", fromLength, slice[1]);
  receive(builder, copy.results, [
    builder.op("CondSelect", "i64", isShorter, fromLength, slice[1]),
  ]);
  return true;
}
