/** The built-in functions that work on slices, maps and channels. */
import { whyNotAssignable } from "../assignability.js";
import { intConstant, toBigInt } from "../constant.js";
import { identical } from "../identity.js";
import { say, type Message } from "../message.js";
import type { Type } from "../model.js";
import { invalid, operand, type Operand } from "../operand.js";
import { category, isIn, isSliceOf } from "../predicates.js";
import { isValid, sliceOf, throughArrayPointer, underlying } from "../structure.js";
import { everyUnderlying, findCoreType, specificTypes } from "../typeset.js";
import { basic, byteType, newSignature, unnamedVariable } from "../universe.js";
import { mayBeView } from "../views.js";
import { checkArgumentCount, passArguments } from "./arguments.js";
import { noResult, type BuiltinCall, type BuiltinRule } from "./builtin.js";
import { checkConvertedElements, refuseView } from "./experiments.js";
import { checkIndex } from "./indexing.js";
import { valueType } from "./type-uses.js";
import { withDefaultType } from "./untyped.js";
import { assign, evaluateValue, salvage } from "./values.js";

export const collectionBuiltins: Record<string, BuiltinRule> = {
  append: { argumentCount: 1, isVariadic: true, check: checkAppend },
  cap: { argumentCount: 1, check: checkLength },
  clear: { argumentCount: 1, isStatement: true, since: 21, check: checkClear },
  close: { argumentCount: 1, isStatement: true, check: checkClose },
  copy: { argumentCount: 2, isStatement: true, check: checkCopy },
  delete: { argumentCount: 2, isStatement: true, check: checkDelete },
  len: { argumentCount: 1, check: checkLength },
  make: { argumentCount: 1, isVariadic: true, evaluatesArguments: true, check: checkMake },
};

/** The element type that all specific types of a slice operand share, or why there is none. */
function sliceElement(value: Operand): Type | Message {
  const shapes = specificTypes(value.type).map(underlying);
  const elems = shapes.flatMap((shape) => (shape.kind === "slice" ? [shape.elem] : []));
  if (elems.length === 0 || elems.length < shapes.length)
    return say`argument must be a slice; have ${value.mode === "nil" ? value.type : value}`;
  const odd = elems.find((elem) => !identical(elem, elems[0]));
  return odd ? say`mismatched slice element types ${elems[0]} and ${odd} in ${value}` : elems[0];
}

/** A string, or a type parameter for strings and byte slices. */
function isStringOrBytes(type: Type): boolean {
  return everyUnderlying(
    type,
    (shape) =>
      isIn(shape, category.string) || (shape.kind === "slice" && identical(shape.elem, byteType)),
  );
}

function checkAppend({ checker, call, args }: BuiltinCall): Operand {
  const [slice] = args;
  if (mayBeView(slice.type)) return refuseView(checker, slice, "append to");
  const elem = sliceElement(slice);
  if (!("kind" in elem)) return checker.report(slice, say`invalid append: ${elem}`);
  const passAsInGo = (): void => {
    const signature = newSignature([slice.type, sliceOf(elem)].map(unnamedVariable), [], true);
    if (checkArgumentCount(checker, call, signature, args))
      passArguments(checker, call, signature, args);
  };
  const source = call.hasDots && call.args.length === 2 ? args[1] : undefined;
  const sourceElem = source && sliceElement(source);
  if (source && !whyNotAssignable(slice, sliceOf(byteType)) && isStringOrBytes(source.type)) {
    withDefaultType(checker, source);
  } else if (!source || !sourceElem || !("kind" in sourceElem)) {
    passAsInGo();
  } else if (!identical(sourceElem, elem)) {
    checkConvertedElements(checker, sourceElem, elem, passAsInGo);
  } else if (!mayBeView(source.type)) {
    passAsInGo();
  }
  return operand("value", call, slice.type);
}

function checkCopy({ checker, call, args: [target, source] }: BuiltinCall): Operand {
  if (mayBeView(target.type)) return refuseView(checker, target, "copy to");
  const targetElem = sliceElement(target);
  if (!("kind" in targetElem)) return checker.report(target, say`invalid copy: ${targetElem}`);
  const mayBeString = isStringOrBytes(source.type) && !isSliceOf(source.type, "uint8");
  const sourceElem = mayBeString ? byteType : sliceElement(source);
  if (!("kind" in sourceElem)) return checker.report(source, say`invalid copy: ${sourceElem}`);
  if (!identical(targetElem, sourceElem)) {
    const refuse = (): void => {
      checker.report(
        target,
        say`invalid copy: arguments ${target} and ${source} have different element types ${targetElem} and ${sourceElem}`,
      );
    };
    if (mayBeString) refuse();
    else checkConvertedElements(checker, sourceElem, targetElem, refuse);
  }
  withDefaultType(checker, source);
  return operand("value", call, basic.int);
}

function checkLength({ checker, call, name, args: [value], hasEffects }: BuiltinCall): Operand {
  const isMeasurable = (outer: Type): boolean => {
    const shape = throughArrayPointer(outer);
    if (shape.kind === "array" || shape.kind === "slice" || shape.kind === "chan") return true;
    return name === "len" && (shape.kind === "map" || isIn(shape, category.string));
  };
  const shape = throughArrayPointer(underlying(value.type));
  if (!isValid(shape)) return invalid;
  if (!everyUnderlying(value.type, isMeasurable))
    return checker.report(value, say`invalid argument: ${value} for built-in ${name}`);
  if (value.constant?.kind === "string")
    return operand("constant", call, basic.int, intConstant(BigInt(value.constant.value.length)));
  if (shape.kind === "array" && !hasEffects)
    return operand("constant", call, basic.int, intConstant(shape.length));
  return operand("value", call, basic.int);
}

function checkClear({ checker, call, args: [value] }: BuiltinCall): Operand {
  if (mayBeView(value.type)) return refuseView(checker, value, "clear");
  if (everyUnderlying(value.type, ({ kind }) => kind === "map" || kind === "slice"))
    return noResult(call);
  return checker.report(
    value,
    say`invalid argument: cannot clear ${value}: argument must be (or constrained by) map or slice`,
  );
}

function checkClose({ checker, call, args: [value] }: BuiltinCall): Operand {
  if (!everyUnderlying(value.type, ({ kind }) => kind === "chan")) {
    return checker.report(value, say`invalid operation: cannot close non-channel ${value}`);
  }
  if (
    everyUnderlying(value.type, (shape) => shape.kind === "chan" && shape.direction !== "receive")
  )
    return noResult(call);
  return checker.report(value, say`invalid operation: cannot close receive-only channel ${value}`);
}

function checkDelete({ checker, call, args: [map, key] }: BuiltinCall): Operand {
  const shapes = specificTypes(map.type).map(underlying);
  const keys = shapes.flatMap((shape) => (shape.kind === "map" ? [shape.key] : []));
  if (keys.length === 0 || keys.length < shapes.length)
    return checker.report(map, say`invalid argument: ${map} is not a map`);
  if (!keys.every((type) => identical(type, keys[0]))) {
    return checker.report(map, say`invalid argument: maps of ${map} must have identical key types`);
  }
  return assign(checker, key, keys[0], "argument to delete") === invalid ? invalid : noResult(call);
}

function checkMake({ checker, call }: BuiltinCall): Operand {
  const [typeExpr, ...sizeExprs] = call.args;
  const type = valueType(checker, typeExpr);
  const core = findCoreType(type, (_, { kind }) =>
    kind === "slice" || kind === "map" || kind === "chan"
      ? undefined
      : say`type must be slice, map, or channel`,
  );
  const least = "kind" in core && core.kind === "slice" ? 2 : 1;
  if (!("kind" in core) || call.args.length < least || call.args.length > least + 1) {
    salvage(checker, sizeExprs);
    if (!isValid(underlying(type))) return invalid;
    if (!("kind" in core))
      return checker.report(typeExpr, say`invalid argument: cannot make ${typeExpr}: ${core}`);
    return checker.report(
      call,
      say`invalid operation: ${call} expects ${least} or ${least + 1} arguments; found ${call.args.length}`,
    );
  }
  const [length, capacity] = sizeExprs.map(
    (expr) => checkIndex(checker, evaluateValue(checker, expr)).constant,
  );
  if (length && capacity && toBigInt(length) > toBigInt(capacity)) {
    checker.report(sizeExprs[0], say`invalid argument: length and capacity swapped`);
  }
  return operand("value", call, type);
}
