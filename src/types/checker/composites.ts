/** Composite literals. */
import type { CompositeLiteral, Element, Expr } from "../../syntax/ast.js";
import { toBigInt } from "../constant.js";
import { formatConstant } from "../format-constant.js";
import { indexOfMember } from "../members.js";
import { say, type Message } from "../message.js";
import type { MapType, Struct, Type } from "../model.js";
import { isExported } from "../names.js";
import { annotate, invalid, operand, type Operand } from "../operand.js";
import { isValid, unalias, underlying } from "../structure.js";
import { coreType } from "../typeset.js";
import { invalidType } from "../universe.js";
import type { Checker } from "./context.js";
import { ConstantSet } from "./duplicates.js";
import { checkIndex } from "./indexing.js";
import { libraryHint } from "./names.js";
import { plainType, valueType } from "./type-uses.js";
import { assign, evaluateValue } from "./values.js";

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
  return evaluateValue(checker, expr);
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

function checkStruct(checker: Checker, expr: CompositeLiteral, type: Type, struct: Struct): void {
  const { elements } = expr;
  const isKeyed = elements.at(0)?.key !== undefined;
  const taken = new Set<number>();
  for (const [position, element] of elements.entries()) {
    const value = evaluateValue(checker, element.value);
    const culprit = element.key ?? element.value;
    if (isKeyed !== (element.key !== undefined)) {
      checker.report(culprit, say`mixture of field:value and value elements in struct literal`);
      continue;
    }
    const index = element.key
      ? keyedField(checker, element.key, type, struct)
      : positionalField(checker, position, type, struct);
    if (typeof index !== "number") {
      if (isKeyed || position <= struct.fields.length) checker.report(culprit, index);
      continue;
    }
    element.fieldIndex = index;
    assign(checker, value, struct.fields[index].type, "struct literal");
    if (taken.has(index))
      checker.report(culprit, say`duplicate field name ${culprit} in struct literal`);
    taken.add(index);
  }
  if (!isKeyed && elements.length > 0 && elements.length < struct.fields.length) {
    checker.report(expr.end, say`too few values in struct literal of type ${type}`);
  }
}

function keyedField(checker: Checker, key: Expr, type: Type, { fields }: Struct): number | Message {
  if (key.kind !== "name") return say`invalid field name ${key} in struct literal`;
  const name = { name: key.name, pkg: checker.pkg };
  const index = key.name === "_" ? -1 : indexOfMember(fields, name);
  if (index >= 0) return index;
  const unknown = say`unknown field ${key} in struct literal of type ${type}`;
  const similar =
    key.name === "_"
      ? undefined
      : fields.find((field) => field.name.toLowerCase() === key.name.toLowerCase());
  const owner = unalias(type);
  if (!similar)
    return say`${unknown}${libraryHint(checker, owner.kind === "named" ? owner.symbol.pkg : undefined, key.name)}`;
  if (similar.name === key.name)
    return say`cannot refer to unexported field ${key} in struct literal of type ${type}`;
  const isHidden = similar.pkg !== checker.pkg && !isExported(similar.name);
  return say`${unknown}, but does have ${isHidden ? "unexported " : ""}${similar.name}`;
}

function positionalField(
  checker: Checker,
  position: number,
  type: Type,
  { fields }: Struct,
): number | Message {
  if (position >= fields.length) return say`too many values in struct literal of type ${type}`;
  const { name, pkg } = fields[position];
  if (pkg.path === checker.pkg.path || isExported(name)) return position;
  return say`implicit assignment to unexported field ${name} in struct literal of type ${type}`;
}
