/**
 * Pairs of statements that are cheaper done as one.
 *
 * An append that is stored back where it came from writes only the length, unless it grows. Sound
 * because nothing can panic between its stores, and the elements cannot overlap the header: those
 * of a type that holds such a slice are left out.
 *
 * A `make` followed by a `copy` into it clears only the rest. Sound because the source is a plain
 * variable, so reading it earlier has no effect, and nothing sees the memory in between.
 */
import type * as ir from "../ir/ir.js";
import type { Type } from "../ir/types.js";
import { variableUnder } from "../ir/walk.js";
import { isInFrame } from "./allocation.js";
import type { Builder } from "./builder.js";
import { receive } from "./results.js";
import { isFlat } from "./scalars.js";
import { buildAppend, makeSliceCopy } from "./slices.js";
import { createWith } from "./variables.js";

/** Returns false, having done nothing, unless the two make such a pair. */
export function buildPair(builder: Builder, first: ir.Stmt, second: ir.Stmt): boolean {
  return appendInPlace(builder, first, second) || makeAndCopy(builder, first, second);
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

function holds(outer: Type, inner: Type, seen = new Set<Type>()): boolean {
  if (seen.has(outer)) return false;
  seen.add(outer);
  if (outer.kind === "array") return holds(outer.elem, inner, seen);
  if (outer.kind === "struct") return outer.fields.some((field) => holds(field.type, inner, seen));
  return outer.underlying === inner.underlying;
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
  if (variableUnder(slice)?.storage === "value") return false;
  if (holds(slice.type.elem, slice.type) || !isSamePlace(slice, store.target)) return false;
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
