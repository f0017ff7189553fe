/** The functions of package unsafe. */
import { unparen } from "../../syntax/ast.js";
import { intConstant } from "../constant.js";
import { findMember } from "../members.js";
import { say } from "../message.js";
import type { Struct, Type } from "../model.js";
import { invalid, operand, type Operand } from "../operand.js";
import { represent } from "../representation.js";
import { layoutOf } from "../sizes.js";
import { isValid, pointerTo, sliceOf, underlying } from "../structure.js";
import { coreType } from "../typeset.js";
import { basic, byteType } from "../universe.js";
import { mayBeView } from "../views.js";
import type { BuiltinCall, BuiltinRule } from "./builtin.js";
import { checkContainment } from "./containment.js";
import { refuseView } from "./experiments.js";
import { checkIndex } from "./indexing.js";
import { convertUntyped } from "./untyped.js";
import { category, isAlwaysIn } from "../predicates.js";
import { assign, evaluateValue, salvage } from "./values.js";

export const unsafeBuiltins: Record<string, BuiltinRule> = {
  Add: { argumentCount: 2, since: 17, check: checkAdd },
  Alignof: { argumentCount: 1, check: (use) => checkMeasure(use, "alignment") },
  Offsetof: { argumentCount: 1, evaluatesArguments: true, check: checkOffsetof },
  Sizeof: { argumentCount: 1, check: (use) => checkMeasure(use, "size") },
  Slice: { argumentCount: 2, since: 17, check: checkSlice },
  SliceData: { argumentCount: 1, since: 20, check: checkSliceData },
  String: { argumentCount: 2, since: 20, check: checkString },
  StringData: { argumentCount: 1, since: 20, check: checkStringData },
};

/** Assigns the first argument to a parameter. */
function passFirst({ checker, name, args }: BuiltinCall, type: Type | undefined): Operand {
  return assign(checker, args[0], type, `argument to ${name}`);
}

/** A measure that depends on a type parameter is not constant. */
function measured(
  { checker, call }: BuiltinCall,
  subject: Operand,
  bytes: bigint | undefined,
): Operand {
  if (bytes === undefined) return operand("value", call, basic.uintptr);
  if (bytes >= 1n << 63n) return checker.report(subject, say`${subject} is too large`);
  return operand("constant", call, basic.uintptr, intConstant(bytes));
}

function checkMeasure(use: BuiltinCall, measure: "size" | "alignment"): Operand {
  const value = passFirst(use, undefined);
  checkContainment(use.checker, value.type);
  return isValid(underlying(value.type))
    ? measured(use, value, layoutOf(value.type)?.[measure])
    : invalid;
}

function checkOffsetof(use: BuiltinCall): Operand {
  const { checker, call } = use;
  const selector = unparen(call.args[0]);
  if (selector.kind !== "selector") {
    salvage(checker, call.args);
    return checker.report(
      call.args[0],
      say`invalid argument: ${call.args[0]} is not a selector expression`,
    );
  }
  const field = evaluateValue(checker, call.args[0]);
  if (field === invalid) return invalid;
  const baseType = selector.operand.type;
  if (selector.selection?.kind !== "field" || !baseType) {
    return checker.report(
      field,
      say`invalid argument: ${field.expr} is ${selector.selection ? "a method value" : "not a field"}`,
    );
  }
  const baseShape = underlying(baseType);
  const base = baseShape.kind === "pointer" ? baseShape.elem : baseType;
  checkContainment(checker, base);
  const member = findMember(base, { name: selector.member.name, pkg: checker.pkg });
  if (typeof member === "string") return invalid;
  if (member.isIndirect) {
    return checker.report(
      field,
      say`invalid argument: field ${selector.member} is embedded via a pointer in ${base}`,
    );
  }
  return measured(use, field, offsetAlong(base, selector.selection.path));
}

function offsetAlong(outermost: Type, path: number[]): bigint | undefined {
  let type = outermost;
  let total = 0n;
  for (const index of path) {
    const offset = layoutOf(type)?.offsets?.[index];
    if (offset === undefined) return undefined;
    total += offset;
    type = (underlying(type) as Struct).fields[index].type;
  }
  return total;
}

function checkAdd(use: BuiltinCall): Operand {
  const { checker, call, args } = use;
  if (passFirst(use, basic["unsafe.Pointer"]) === invalid) return invalid;
  const distance = convertUntyped(checker, args[1], basic.int);
  if (distance === invalid) return invalid;
  if (!isAlwaysIn(distance.type, category.integer))
    return checker.report(distance, say`invalid argument: length ${distance} must be integer`);
  if (distance.constant && !represent(distance.constant, basic.int))
    return checker.report(distance, say`invalid argument: length ${distance} overflows int`);
  return operand("value", call, basic["unsafe.Pointer"]);
}

/** The result, if the second argument is a valid length. */
function withLength({ checker, call, args }: BuiltinCall, type: Type): Operand {
  return checkIndex(checker, args[1], undefined, "length") === invalid
    ? invalid
    : operand("value", call, type);
}

function checkSlice(use: BuiltinCall): Operand {
  const [pointer] = use.args;
  const core = coreType(pointer.type);
  if (core?.kind === "pointer") return withLength(use, sliceOf(core.elem));
  return use.checker.report(pointer, say`invalid argument: ${pointer} is not a pointer`);
}

function checkSliceData({ checker, call, args: [slice] }: BuiltinCall): Operand {
  const core = coreType(slice.type);
  if (mayBeView(slice.type)) return refuseView(checker, slice, "take the address of");
  if (core?.kind === "slice") return operand("value", call, pointerTo(core.elem));
  return checker.report(slice, say`invalid argument: ${slice} is not a slice`);
}

function checkString(use: BuiltinCall): Operand {
  return passFirst(use, pointerTo(byteType)) === invalid ? invalid : withLength(use, basic.string);
}

function checkStringData(use: BuiltinCall): Operand {
  return passFirst(use, basic.string) === invalid
    ? invalid
    : operand("value", use.call, pointerTo(byteType));
}
