/** Explicit conversions. */
import { encodeUtf8 } from "../../support/bytes.js";
import type { Call } from "../../syntax/ast.js";
import { isSliceToArray, whyNotConvertible } from "../assignability.js";
import { toBigInt, type Constant } from "../constant.js";
import { formatConstant } from "../format-constant.js";
import { because, say, type Objection } from "../message.js";
import type { Type } from "../model.js";
import { invalid, operand, type Operand } from "../operand.js";
import { category, isIn, isSliceOf, isUntyped } from "../predicates.js";
import { adopt, represent } from "../representation.js";
import { isInterface, isTypeParam, isValid, underlying } from "../structure.js";
import { isMethodSet, specificTypes, typeSetOf } from "../typeset.js";
import type { Checker } from "./context.js";
import { settle, withDefaultType } from "./untyped.js";
import { evaluateValueFor, salvage } from "./values.js";

export function evaluateConversion(checker: Checker, call: Call, target: Type): Operand {
  const { args } = call;
  if (args.length !== 1) {
    salvage(checker, args);
    return checker.report(
      args.at(-1) ?? call,
      say`${args.length === 0 ? "missing argument" : "too many arguments"} in conversion to ${target}`,
    );
  }
  const value = evaluateValueFor(checker, args[0], target);
  if (value === invalid || !isValid(underlying(target))) return invalid;
  if (isInterface(target) && !isMethodSet(typeSetOf(target))) {
    return checker.report(
      call,
      say`cannot use interface ${target} in conversion (contains specific type constraints or is comparable)`,
    );
  }
  if (call.hasDots)
    return checker.report(value, say`invalid use of ... in conversion to ${target}`);
  if (value.constant && isIn(target, category.constant))
    return convertConstant(checker, call, value, value.constant, target);

  const objection =
    value.constant && isTypeParam(target)
      ? whyNotAllConvertible(value, value.constant, target)
      : whyNotConvertible(value, target);
  if (objection)
    return checker.report(
      value,
      because(say`cannot convert ${value} to type ${target}`, objection),
    );
  const [from, to] = [underlying(value.type), underlying(target)];
  if (isSliceToArray(from, to)) {
    checker.requireVersion(
      value,
      to.kind === "array" ? 20 : 17,
      say`cannot convert ${value} to type ${target}: conversion of slice to array${to.kind === "array" ? "" : " pointer"}`,
    );
  }
  if (isUntyped(value.type)) settleOperand(checker, value, target);
  return operand("value", call, target);
}

/** An untyped operand takes the target type if it can, and otherwise its default type. */
function settleOperand(checker: Checker, value: Operand, target: Type): void {
  // A shift takes the type even when that is an error, as in string(1 << n).
  const isForced = !value.constant && value.mode !== "nil" && isIn(target, category.constant);
  const adopted = isForced ? { ...value, type: target } : adopt(value, target);
  if (typeof adopted === "string") withDefaultType(checker, value);
  else settle(checker, adopted);
}

function foldConversion(constant: Constant, source: Type, target: Type): Constant | undefined {
  if (!isIn(source, category.integer) || !isIn(target, category.string))
    return represent(constant, target);
  const code = toBigInt(constant);
  const isCodePoint = code >= 0n && code <= 0x10ffffn;
  // A surrogate half is encoded as the replacement character too.
  return {
    kind: "string",
    value: encodeUtf8(String.fromCodePoint(isCodePoint ? Number(code) : 0xfffd)),
  };
}

function convertConstant(
  checker: Checker,
  call: Call,
  value: Operand,
  constant: Constant,
  target: Type,
): Operand {
  const converted = foldConversion(constant, value.type, target);
  if (converted) return operand("constant", call, target, converted);
  if (isIn(value.type, category.integer) && isIn(target, category.integer)) {
    return checker.report(value, say`constant ${formatConstant(constant)} overflows ${target}`);
  }

  return checker.report(value, say`cannot convert ${value} to type ${target}`);
}

/** A constant converts to a type parameter if it converts to every type that it can be. */
function whyNotAllConvertible(value: Operand, constant: Constant, target: Type): Objection {
  const types = specificTypes(target);
  if (types.length === 0) return say`${target} does not contain specific types`;
  for (const type of types) {
    const isText = isSliceOf(type, "uint8") || isSliceOf(type, "int32");
    if ((constant.kind === "string" && isText) || foldConversion(constant, value.type, type))
      continue;
    if (isIn(value.type, category.integer) && isIn(type, category.integer)) {
      return say`constant ${formatConstant(constant)} overflows ${underlying(type)} (in ${target})`;
    }
    return say`cannot convert ${value} to type ${underlying(type)} (in ${target})`;
  }
  return undefined;
}
