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
  paramsHeldBy(checker, type, new Map());
}

/** The defined types that contain the one at hand, outermost first, each by its origin. */
type Enclosing = Map<Named, Named>;

function paramsHeldBy(checker: Checker, root: Type, enclosing: Enclosing): Set<TypeParam> {
  const held = new Set<TypeParam>();
  const parts = new Set([root]);
  for (const type of parts) {
    switch (type.kind) {
      case "typeParam":
        held.add(type);
        break;
      case "named": {
        const origin = type.origin ?? type;
        const inner = summarize(checker, type, enclosing);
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

function summarize(checker: Checker, type: Named, enclosing: Enclosing): Set<TypeParam> {
  const origin = type.origin ?? type;
  if (origin.symbol.pkg !== checker.pkg && origin.typeParams.length === 0) return noParams;
  const known = checker.containedParams.get(origin);
  if (known) return known;
  if (enclosing.has(origin)) {
    const inner = [...enclosing.values()].slice([...enclosing.keys()].indexOf(origin) + 1);
    breakCycle(
      checker,
      [type, ...inner].filter(({ symbol }) => symbol.pkg === checker.pkg),
    );
    return noParams;
  }
  const shape = underlying(origin);
  if (shape === invalidType) return noParams;
  enclosing.set(origin, type);
  const held = paramsHeldBy(checker, checker.definitions.get(origin) ?? shape, enclosing);
  enclosing.delete(origin);
  checker.containedParams.set(origin, held);
  return held;
}

function breakCycle(checker: Checker, cycle: Named[]): void {
  reportCycle(
    checker,
    cycle.map((type) => ({
      ...type.symbol,
      pos: checker.instancePositions.get(type) ?? type.symbol.pos,
    })),
  );
  for (const type of cycle) (type.origin ?? type).underlying = invalidType;
}
