/** The specification's rules for assigning and converting values that are not constants. */
import { identical, identicalIgnoringTags } from "./identity.js";
import { describePointerToInterface, whyNotImplemented } from "./implements.js";
import { say, unexplained, type Message, type Objection } from "./message.js";
import type { Type } from "./model.js";
import type { Operand } from "./operand.js";
import {
  category,
  defaultType,
  hasName,
  isBasic,
  isIn,
  isSliceOf,
  isUntyped,
} from "./predicates.js";
import { adopt } from "./representation.js";
import {
  isInterface,
  isTypeParam,
  isValid,
  throughArrayPointer,
  unalias,
  underlying,
} from "./structure.js";
import { specificTypes } from "./typeset.js";
import { canView, isView } from "./views.js";

export function whyNotAssignable(value: Operand, target: Type): Objection {
  if (!isUntyped(value.type)) return whyTypeNotAssignable(value.type, target);
  // Whether a constant fits its default type is checked when it takes that type.
  if (isInterface(target) && value.mode !== "nil")
    return whyTypeNotAssignable(defaultType(value.type), target) && unexplained;
  return isValid(target) && typeof adopt(value, target) === "string" ? unexplained : undefined;
}

export function whyTypeNotAssignable(source: Type, target: Type): Objection {
  if (identical(source, target) || !isValid(source) || !isValid(target)) return undefined;
  const [from, to] = [underlying(source), underlying(target)];
  const isEitherLiteral = !hasName(source) || !hasName(target);
  if (isEitherLiteral && (identical(from, to) || canView(from, to))) return undefined;
  if (isView(from) && to.kind === "slice" && !to.isReadOnly) return say`it is read-only`;
  if (to.kind === "interface") return whyNotImplemented(unalias(source), unalias(target));
  const slip = from.kind !== "typeParam" && describePointerToInterface(target);
  if (slip) return say`${source} does not implement ${target} (${slip})`;
  if (from.kind === "interface" && !whyNotImplemented(target, source))
    return say`need type assertion`;
  if (
    from.kind === "chan" &&
    from.direction === "both" &&
    to.kind === "chan" &&
    identical(from.elem, to.elem)
  ) {
    return isEitherLiteral ? undefined : unexplained;
  }
  if (!isEitherLiteral || (from.kind !== "typeParam" && to.kind !== "typeParam"))
    return unexplained;
  return whyNotForEachPair("assign", source, target, whyTypeNotAssignable);
}

/** Applies a rule to every combination of the specific types of `source` and `target`. */
function whyNotForEachPair(
  verb: "assign" | "convert",
  source: Type,
  target: Type,
  rule: (source: Type, target: Type) => Objection,
): Objection {
  const [sources, targets] = [specificTypes(source), specificTypes(target)];
  if (sources.length === 0 || targets.length === 0) return unexplained;
  const within = (specific: Type, whole: Type): Message =>
    isTypeParam(whole) ? say`${specific} (in ${whole})` : say`${whole}`;
  for (const from of sources) {
    for (const to of targets) {
      const objection = rule(from, to);
      if (!objection) continue;
      const detail = objection === unexplained ? "" : say`\n\t${objection}`;
      return say`cannot ${verb} ${within(from, source)} to ${verb === "convert" ? "type " : ""}${within(to, target)}${detail}`;
    }
  }
  return undefined;
}

export function whyNotConvertible(value: Operand, target: Type): Objection {
  if (!isUntyped(value.type)) return whyTypeNotConvertible(value.type, target);
  const objection = whyNotAssignable(value, target);
  return objection && (isInterface(target) ? objection : whyTypeNotConvertible(value.type, target));
}

function whyTypeNotConvertible(source: Type, target: Type): Objection {
  const objection = whyTypeNotAssignable(source, target);
  if (!objection) return undefined;
  if (isTypeParam(source) || isTypeParam(target)) {
    return whyNotForEachPair("convert", source, target, whyTypeNotConvertible);
  }
  const [from, to] = [underlying(source), underlying(target)];
  const converts =
    identicalIgnoringTags(from, to) ||
    canView(from, to) ||
    arePointersToSameShape(unalias(source), unalias(target)) ||
    [category.real, category.complex].some((mask) => isIn(from, mask) && isIn(to, mask)) ||
    (isIn(to, category.string) && (isIn(from, category.integer) || isText(from))) ||
    (isIn(from, category.string) && isText(to)) ||
    (isBasic(to, "unsafe.Pointer") && isAddress(from)) ||
    (isBasic(from, "unsafe.Pointer") && isAddress(to)) ||
    isSliceToArray(from, to);
  return converts ? undefined : objection;
}

function arePointersToSameShape(first: Type, second: Type): boolean {
  if (first.kind !== "pointer" || second.kind !== "pointer") return false;
  if (isTypeParam(first.elem) || isTypeParam(second.elem)) return false;
  return identicalIgnoringTags(underlying(first.elem), underlying(second.elem));
}

function isText(shape: Type): boolean {
  return isSliceOf(shape, "uint8") || isSliceOf(shape, "int32");
}

function isAddress(shape: Type): boolean {
  return shape.kind === "pointer" || isBasic(shape, "uintptr");
}

/** To an array or a pointer to one. Both are underlying types. */
export function isSliceToArray(from: Type, to: Type): boolean {
  const array = isView(from) ? to : throughArrayPointer(to);
  return from.kind === "slice" && array.kind === "array" && identical(from.elem, array.elem);
}
