/** Turns type expressions into types. */
import type { ArrayType, Expr, MapType } from "../../syntax/ast.js";
import { exactInteger } from "../constant.js";
import { say } from "../message.js";
import type { Type } from "../model.js";
import { invalid, type Operand } from "../operand.js";
import { category, isIn, isUntyped } from "../predicates.js";
import { represent } from "../representation.js";
import { isTypeParam, isValid, pointerTo, sliceOf, underlying } from "../structure.js";
import { whyIncomparable } from "../typeset.js";
import { basic, invalidType } from "../universe.js";
import type { Checker } from "./context.js";
import { evaluateInterface, evaluateStruct } from "./member-types.js";
import { evaluateName, evaluateQualified } from "./names.js";
import { evaluateSignature } from "./signatures.js";
import { instantiateType, valueType } from "./type-uses.js";
import { evaluateValue, salvage } from "./values.js";

const literalsWithLateChecks = new Set(["arrayType", "structType", "chanType", "interfaceType"]);

export function evaluateType(checker: Checker, expr: Expr): Type {
  if (literalsWithLateChecks.has(expr.kind)) checker.typeLiterals.push(expr);
  const type = buildType(checker, expr);
  expr.type = type;
  expr.denotesType = true;
  return type;
}

function buildType(checker: Checker, expr: Expr): Type {
  switch (expr.kind) {
    case "name":
      return evaluateName(checker, expr, true).type;
    case "selector":
      return denotedType(checker, expr, evaluateQualified(checker, expr));
    case "index":
      return instantiateType(checker, evaluateType(checker, expr.operand), expr);
    case "paren":
      return evaluateType(checker, expr.operand);
    case "unary": {
      if (expr.operator !== "*") return denotedType(checker, expr, undefined);
      const elem = valueType(checker, expr.operand);
      return isValid(elem) ? pointerTo(elem) : invalidType;
    }
    case "arrayType":
      return evaluateArray(checker, expr);
    case "sliceType": {
      const elem = valueType(checker, expr.elem);
      return expr.isReadOnly ? { kind: "slice", elem, isReadOnly: true } : sliceOf(elem);
    }
    case "mapType":
      return evaluateMap(checker, expr);
    case "chanType":
      return { kind: "chan", direction: expr.direction, elem: valueType(checker, expr.elem) };
    case "structType":
      return evaluateStruct(checker, expr);
    case "interfaceType":
      return evaluateInterface(checker, expr);
    case "funcType":
      return checker.inNewScope(() => evaluateSignature(checker, expr));
    case "dotsType":
      return checker.report(expr, say`invalid use of ...`).type;
    case "bad":
      return invalidType;
    default:
      return denotedType(checker, expr, undefined);
  }
}

function denotedType(checker: Checker, expr: Expr, result: Operand | undefined): Type {
  if (result && (result.mode === "type" || result === invalid)) return result.type;
  if (result) return checker.report(result, say`${result} is not a type`).type;
  const isSelector = expr.kind === "selector";
  // An error in the operand of a selector explains more than this one would.
  if (salvage(checker, [isSelector ? expr.operand : expr]) || !isSelector) {
    // As in gc, a type that selects from itself is recursive.
    if (isSelector && expr.operand.type && !isValid(underlying(expr.operand.type)))
      return invalidType;
    checker.report(isSelector ? expr.member : expr, say`${expr} is not a type`);
  }
  return invalidType;
}

function evaluateArray(checker: Checker, expr: ArrayType): Type {
  if (!expr.length)
    checker.report(expr, say`invalid use of [...] array (outside a composite literal)`);
  const length = expr.length && evaluateLength(checker, expr.length);
  const elem = valueType(checker, expr.elem);
  return length === undefined ? invalidType : { kind: "array", length, elem };
}

function evaluateLength(checker: Checker, expr: Expr): bigint | undefined {
  if (expr.kind === "name") {
    const symbol = checker.lookup(expr.name);
    if (symbol?.kind !== "const") {
      if (symbol?.kind === "var") checker.unusedVariables.delete(symbol);
      checker.report(
        expr,
        symbol
          ? say`invalid array length ${expr}`
          : say`undefined array length ${expr} or missing type constraint`,
      );
      return undefined;
    }
  }
  const value = evaluateValue(checker, expr);
  if (value === invalid) return undefined;
  const isInteger = isIn(value.type, category.integer);
  const fitted =
    value.constant && (isInteger || isUntyped(value.type)) && represent(value.constant, basic.int);
  const length = fitted ? exactInteger(fitted) : undefined;
  if (length !== undefined && length >= 0n) return length;
  if (!value.constant) checker.report(value, say`array length ${value} must be constant`);
  else
    checker.report(
      value,
      isInteger ? say`invalid array length ${value}` : say`array length ${value} must be integer`,
    );
  return undefined;
}

function evaluateMap(checker: Checker, expr: MapType): Type {
  const key = valueType(checker, expr.key);
  checker.whenComplete(() => {
    if (!whyIncomparable(key)) return;
    checker.report(
      expr.key,
      say`invalid map key type ${key}${isTypeParam(key) ? " (missing comparable constraint)" : ""}`,
    );
  });
  return { kind: "map", key, elem: valueType(checker, expr.elem) };
}
