/**
 * Finds types that contain themselves, and so have no size. Each generic type is summarized once,
 * by the type parameters that it holds by value, so instances are never expanded.
 */
import type { Named, Type, TypeParam } from "../model.js";
import { components, underlying } from "../structure.js";
import { invalidType } from "../universe.js";
import type { Checker } from "./context.js";
import { reportCycle } from "./resolve.js";

/** Reports each type within `type` that contains itself, and makes it invalid. */
export function checkContainment(checker: Checker, type: Type): void {
  paramsHeldBy(checker, type, new Set());
}

/** `enclosing` holds the defined types that contain `root`, outermost first. */
function paramsHeldBy(checker: Checker, root: Type, enclosing: Set<Named>): Set<TypeParam> {
  const held = new Set<TypeParam>();
  const parts = new Set([root]);
  for (const type of parts) {
    switch (type.kind) {
      case "typeParam":
        held.add(type);
        break;
      case "named": {
        const origin = type.origin ?? type;
        const inner = summarize(checker, origin, enclosing);
        type.typeArgs.forEach(
          (arg, index) => inner.has(origin.typeParams[index]) && parts.add(arg),
        );
        break;
      }
      case "interface":
        for (const element of type.embedded) parts.add(element);
        break;
      case "alias":
      case "array":
      case "struct":
      case "union":
        for (const component of components(type)) parts.add(component);
    }
  }
  return held;
}

const noParams = new Set<TypeParam>();

function summarize(checker: Checker, origin: Named, enclosing: Set<Named>): Set<TypeParam> {
  if (origin.symbol.pkg !== checker.pkg && origin.typeParams.length === 0) return noParams;
  const known = checker.containedParams.get(origin);
  if (known) return known;
  if (enclosing.has(origin)) {
    const path = [...enclosing];
    const cycle = path
      .slice(path.indexOf(origin))
      .filter(({ symbol }) => symbol.pkg === checker.pkg);
    reportCycle(
      checker,
      cycle.map(({ symbol }) => symbol),
    );
    for (const member of cycle) member.underlying = invalidType;
    checker.containedParams.set(origin, noParams);
    return noParams;
  }
  const shape = underlying(origin);
  if (shape === invalidType) return noParams;
  enclosing.add(origin);
  const held = paramsHeldBy(checker, checker.definitions.get(origin) ?? shape, enclosing);
  enclosing.delete(origin);
  checker.containedParams.set(origin, held);
  return held;
}
