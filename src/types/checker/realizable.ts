/** Refuses types that the specification allows but that no compiled program can have. */
import { limits } from "../limits.js";
import { say, type Objection } from "../message.js";
import type { Type } from "../model.js";
import { layoutOf } from "../sizes.js";
import { components, flatten, typesOf } from "../structure.js";
import type { Checker } from "./context.js";

/** The package has no other errors. */
export function checkRealizable(checker: Checker): void {
  const visited = new Map<Type, "open" | "closed">();
  for (const { type, pos } of checker.typeLiterals) {
    const objection =
      type && (type.kind === "interface" ? whyEndless(type, visited) : whyTooLarge(type));
    if (objection) checker.report(pos, objection);
  }
  if (checker.errors.isEmpty) checkGlobalSizes(checker);
}

function sizeOf(type: Type): bigint {
  return layoutOf(type)?.size ?? 0n;
}

function whyTooLarge(type: Type): Objection {
  if (type.kind === "chan") {
    return sizeOf(type.elem) < limits.channelElementSize
      ? undefined
      : say`channel element type too large (>64kB)`;
  }
  const fits = (part: Type): boolean => sizeOf(part) < limits.typeSize;
  // A part that is too large has its own error.
  if (fits(type) || !components(type).every(fits)) return undefined;
  return say`type ${type} ${type.kind === "array" ? "larger than address space" : "too large"} (limit is ${limits.typeSize - 1n} bytes)`;
}

/**
 * Objects if the type cannot be written out once embedded interfaces are replaced by their methods.
 * A type is looked at only once, so each cycle gets one error.
 */
function whyEndless(type: Type, visited: Map<Type, "open" | "closed">): Objection {
  if (type.kind === "named" || visited.get(type) === "closed") return undefined;
  if (visited.has(type))
    return say`invalid recursive type: anonymous interface refers to itself (see https://go.dev/issue/56103)`;
  visited.set(type, "open");
  const parts =
    type.kind === "interface" ? typesOf([...flatten(type).methods.values()]) : components(type);
  const objection = parts.map((part) => whyEndless(part, visited)).find(Boolean);
  visited.set(type, "closed");
  return objection;
}

function checkGlobalSizes(checker: Checker): void {
  for (const { kind, name, type, pos } of checker.declarations.keys()) {
    if (kind !== "var" || name === "_" || sizeOf(type) <= limits.globalVariableSize) continue;
    checker.report(
      pos,
      say`${checker.pkg.path}.${name}: symbol too large (${sizeOf(type)} bytes > ${limits.globalVariableSize} bytes)`,
    );
  }
}
