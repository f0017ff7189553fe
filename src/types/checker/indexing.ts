/** Index and slice expressions. */
import type { Expr, Index, SliceExpr } from "../../syntax/ast.js";
import { toBigInt } from "../constant.js";
import { formatConstant } from "../format-constant.js";
import { identical } from "../identity.js";
import { say } from "../message.js";
import type { Type } from "../model.js";
import { invalid, operand, type Mode, type Operand } from "../operand.js";
import { category, isAlwaysIn, isIn } from "../predicates.js";
import { represent } from "../representation.js";
import { isValid, sliceOf, throughArrayPointer, underlying } from "../structure.js";
import { specificTypes } from "../typeset.js";
import { basic, byteType } from "../universe.js";
import { readOnlyNote } from "../views.js";
import type { Checker } from "./context.js";
import { applyTypeArguments, isGenericFunction } from "./generic-functions.js";
import { instantiateType } from "./type-uses.js";
import { convertUntyped, withDefaultType } from "./untyped.js";
import { asValue, assign, evaluateValue, evaluateValueFor, salvage } from "./values.js";

/** Checks an index or a size. A constant one must be below `limit`. */
export function checkIndex(
  checker: Checker,
  written: Operand,
  limit?: bigint,
  noun = "index",
): Operand {
  const index = convertUntyped(checker, written, basic.int);
  if (index === invalid) return invalid;
  if (!isAlwaysIn(index.type, category.integer))
    return checker.report(index, say`invalid argument: ${noun} ${index} must be integer`);
  if (!index.constant) return index;
  const value = toBigInt(index.constant);
  if (value < 0n)
    return checker.report(index, say`invalid argument: ${noun} ${index} must not be negative`);
  if (!represent(index.constant, basic.int))
    return checker.report(index, say`invalid argument: ${noun} ${index} overflows int`);
  if (limit === undefined || value < limit) return index;
  return checker.report(
    index,
    say`invalid argument: index ${formatConstant(index.constant)} out of bounds [0:${limit}]`,
  );
}

/** What indexing a container gives. */
interface Access {
  readonly mode: Mode;
  readonly elem: Type;
  readonly key?: Type;
  readonly length?: bigint;
}

function accessTo(container: Operand, type: Type): Access | undefined {
  const outer = underlying(type);
  const shape = throughArrayPointer(outer);
  switch (shape.kind) {
    case "slice":
      return { mode: shape.isReadOnly ? "value" : "variable", elem: shape.elem };
    case "array":
      return {
        mode: shape !== outer || container.mode === "variable" ? "variable" : "value",
        elem: shape.elem,
        length: shape.length,
      };
    case "map":
      return { mode: "mapElement", elem: shape.elem, key: shape.key };
    default:
      return isIn(shape, category.string)
        ? { mode: "value", elem: byteType, length: constantLength(container) }
        : undefined;
  }
}

function constantLength({ constant }: Operand): bigint | undefined {
  return constant?.kind === "string" ? BigInt(constant.value.length) : undefined;
}

/** What is allowed on both of two types that a type parameter can be. */
function commonAccess(first: Access | undefined, second: Access | undefined): Access | undefined {
  if (!first || !second || !identical(first.elem, second.elem)) return undefined;
  if (first.key || second.key)
    return first.key && second.key && identical(first.key, second.key) ? first : undefined;
  const isSecondShorter =
    first.length === undefined || (second.length !== undefined && second.length < first.length);
  return {
    mode: first.mode === second.mode ? first.mode : "value",
    elem: first.elem,
    length: (isSecondShorter ? second : first).length,
  };
}

export function evaluateIndex(checker: Checker, expr: Index): Operand {
  const base = checker.evaluate(expr.operand);
  if (base.mode === "type") {
    const type = instantiateType(checker, base.type, expr);
    return isValid(type) ? operand("type", expr, type) : invalid;
  }
  if (isGenericFunction(base) && !base.writtenTypeArgs)
    return applyTypeArguments(checker, base, expr);
  const container = withDefaultType(checker, asValue(checker, base));
  const accesses = specificTypes(container.type).map((type) => accessTo(container, type));
  const access = accesses.length === 0 ? undefined : accesses.reduce(commonAccess);
  if (!access) {
    salvage(checker, expr.indices);
    return container === invalid ? invalid : checker.report(expr.pos, say`cannot index ${base}`);
  }
  if (expr.indices.length > 1)
    checker.report(expr.indices[1], say`invalid operation: more than one index`);
  const index = evaluateValueFor(checker, expr.indices[0], access.key);
  if (access.key) assign(checker, index, access.key, "map index");
  else checkIndex(checker, index, access.length);
  return isValid(access.elem) ? operand(access.mode, expr, access.elem) : invalid;
}

export function evaluateSlice(checker: Checker, expr: SliceExpr): Operand {
  const written = evaluateValue(checker, expr.operand);
  const bounds = [expr.low, expr.high, expr.max];
  const result = written === invalid ? undefined : sliceResult(checker, expr, written);
  if (!result) {
    salvage(checker, bounds);
    return invalid;
  }
  checkBounds(checker, bounds, result.length === undefined ? undefined : result.length + 1n);
  return operand("value", expr, result.type);
}

function sliceResult(
  checker: Checker,
  expr: SliceExpr,
  written: Operand,
): { type: Type; length?: bigint } | undefined {
  const container = withDefaultType(checker, written);
  const types = specificTypes(container.type);
  // Strings and byte slices may be mixed in one type set.
  const shapes = types.map((type) =>
    isIn(type, category.string) ? sliceOf(byteType) : underlying(type),
  );
  const odd = shapes.findIndex((shape) => !identical(shape, shapes[0]));
  const shape = shapes.length > 0 && throughArrayPointer(shapes[0]);
  if (!shape) {
    checker.report(written, say`cannot slice ${written}: no specific type in ${written.type}`);
  } else if (odd >= 0) {
    checker.report(
      written,
      say`cannot slice ${written}: ${types[0]} and ${types[odd]} have different underlying types`,
    );
  } else if (shape.kind === "slice") {
    if (!expr.hasThreeIndices || !types.some((type) => isIn(type, category.string))) {
      return { type: container.type, length: constantLength(container) };
    }
    checker.report(expr.max ?? expr.pos, say`invalid operation: 3-index slice of string`);
  } else if (shape.kind !== "array") {
    checker.report(written, say`cannot slice ${written}`);
  } else if (shape === shapes[0] && container.mode !== "variable") {
    checker.report(
      written,
      say`cannot slice unaddressable value ${written}${readOnlyNote(written.expr)}`,
    );
  } else {
    return { type: sliceOf(shape.elem), length: shape.length };
  }
  return undefined;
}

function checkBounds(
  checker: Checker,
  bounds: (Expr | undefined)[],
  limit: bigint | undefined,
): void {
  let previous = 0n;
  let isOrdered = true;
  for (const bound of bounds) {
    const constant = bound && checkIndex(checker, evaluateValue(checker, bound), limit).constant;
    if (!constant || !isOrdered) continue;
    const value = toBigInt(constant);
    isOrdered = value >= previous;
    if (!isOrdered) checker.report(bound, say`invalid slice indices: ${value} < ${previous}`);
    previous = value;
  }
}
