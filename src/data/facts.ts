/**
 * What may be true of a whole program, for the plan of the link (src/plan). A fact is a hash. Facts
 * only ever keep things in a program, so two that collide can make it larger, and never wrong.
 */
import { linkName } from "../ir/type-names.js";
import type { Member } from "../ir/types.js";
import { METHOD_FINDER } from "../known/functions.js";
import type { Fact } from "../ssa/data.js";
import { hashText } from "./items.js";

export function isLinked(symbol: string): Fact {
  return hashText(symbol) | 0;
}

/** The program may look for methods by reflection. */
export const REFLECTS_ON_METHODS = isLinked(METHOD_FINDER);

/** An interface value or a reflect.Type may hold this descriptor or itab. */
export function isDynamic(typeWord: string): Fact {
  return isLinked(typeWord) ^ 0x5bd1e995;
}

/** A linked interface type has a method of this name and type. */
export function isRequired({ pkgPath, name, type }: Member): Fact {
  return hashText(`${pkgPath} ${name} ${linkName(type)}`) | 0;
}

/** A method of this name and type may be called through an interface, or by reflect. */
export function isCalled(method: Member): Fact {
  return isRequired(method) ^ 0x5bd1e995;
}
