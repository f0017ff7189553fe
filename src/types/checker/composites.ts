/** Composite literals. */
import type { CompositeLiteral, Element, Expr } from "../../syntax/ast.js";
import { toBigInt } from "../constant.js";
import { formatConstant } from "../format-constant.js";
import { say } from "../message.js";
import type { MapType, Type } from "../model.js";
import { annotate, invalid, operand, type Operand } from "../operand.js";
import { isValid, underlying } from "../structure.js";
import { coreType } from "../typeset.js";
import { invalidType } from "../universe.js";
import type { Checker } from "./context.js";
import { ConstantSet } from "./duplicates.js";
import { checkIndex } from "./indexing.js";
import { checkStruct } from "./struct-literals.js";
import { plainType, valueType } from "./type-uses.js";
import { assign, evaluateValue, evaluateValueFor } from "./values.js";

/** `implied` is the element or key type of the enclosing literal. */
export function evaluateComposite(
  checker: Checker,
  expr: CompositeLiteral,
  implied?: Type,
): Operand {
  const { typeExpr } = expr;
  if (typeExpr?.kind === "arrayType" && !typeExpr.length) {
    const elem = valueType(checker, typeExpr.elem);
    const type: Type = { kind: "array", length: checkSequence(checker, expr.elements, elem), elem };
    annotate(operand("type", typeExpr, type));
    return operand("value", expr, type);
  }
  if (!typeExpr && !implied) checker.report(expr, say`missing type in composite literal`);
  const type = typeExpr ? plainType(checker, typeExpr) : (implied ?? invalidType);
  const core = coreType(type);
  const shape = !typeExpr && core?.kind === "pointer" ? coreType(core.elem) : core;
  switch (shape?.kind) {
    case "struct":
      checkStruct(checker, expr, !typeExpr && core?.kind === "pointer" ? core.elem : type, shape);
      break;
    case "array":
      checkSequence(checker, expr.elements, shape.elem, shape.length);
      break;
    case "slice":
      checkSequence(checker, expr.elements, shape.elem);
      break;
    case "map":
      checkMap(checker, expr.elements, shape);
      break;
    default:
      for (const { value } of expr.elements) evaluateElement(checker, value, invalidType);
      if (!isValid(underlying(type))) return invalid;
      return checker.report(
        expr,
        say`invalid composite literal${typeExpr ? "" : " element"} type ${type}${shape ? "" : " (no common underlying type)"}`,
      );
  }
  return operand("value", expr, type);
}

function evaluateElement(checker: Checker, expr: Expr, type: Type): Operand {
  if (expr.kind === "composite") return annotate(evaluateComposite(checker, expr, type));
  return evaluateValueFor(checker, expr, type);
}

/** Checks the elements of an array or slice, and returns the length that they need. */
function checkSequence(checker: Checker, elements: Element[], elem: Type, limit?: bigint): bigint {
  const taken = elements.some(({ key }) => key) ? new Set<bigint>() : undefined;
  let next = 0n;
  let length = 0n;
  for (const { key, value } of elements) {
    let index: bigint | undefined = next;
    if (key) {
      index = constantIndex(checker, key, limit);
    } else if (limit !== undefined && next >= limit) {
      checker.report(value, say`index ${next} is out of bounds (>= ${limit})`);
      index = undefined;
    }
    if (index !== undefined && taken?.has(index))
      checker.report(key ?? value, say`duplicate index ${index} in array or slice literal`);
    if (index !== undefined) taken?.add(index);
    next = (index ?? next) + 1n;
    if (next > length) length = next;
    assign(checker, evaluateElement(checker, value, elem), elem, "array or slice literal");
  }
  return length;
}

function constantIndex(checker: Checker, key: Expr, limit: bigint | undefined): bigint | undefined {
  const index = checkIndex(checker, evaluateValue(checker, key), limit);
  if (index.constant) return toBigInt(index.constant);
  if (index !== invalid) checker.report(key, say`index ${key} must be integer constant`);
  return undefined;
}

function checkMap(checker: Checker, elements: Element[], map: MapType): void {
  const keys = new ConstantSet();
  for (const element of elements) {
    if (element.key) {
      const key = assign(
        checker,
        evaluateElement(checker, element.key, map.key),
        map.key,
        "map literal",
      );
      if (key.constant && keys.add(key))
        checker.report(key, say`duplicate key ${formatConstant(key.constant)} in map literal`);
    } else {
      checker.report(element.value, say`missing key in map literal`);
    }
    const value = evaluateElement(checker, element.value, map.elem);
    if (element.key) assign(checker, value, map.elem, "map literal");
  }
}
