/**
 * Guesses where an indirect call goes, from what the package puts in interfaces and function
 * values. A guess is only ever used behind a test, so a wrong one costs a comparison.
 */
import type { Expr, ExprOf, Func, FuncRef } from "../ir.js";
import type { Type } from "../types.js";
import { forEachNodeOf, forEachStep, withClosures } from "../walk.js";
import { costOf, limits } from "./cost.js";
import { freeVariablesOf, type MadeUpFunctions } from "./made-up.js";

const mostTypes = 30;
const mostFunctions = 2;

function addTo<Key, Item>(sets: Map<Key, Set<Item>>, key: Key, item: Item): void {
  sets.set(key, (sets.get(key) ?? new Set<Item>()).add(item));
}

export class LikelyTargets {
  private readonly types = new Map<Type, Set<Type>>();
  private readonly functions = new Map<Type, FuncRef[]>();

  /** `bodies` are those of the package's functions, not yet expanded. */
  constructor(bodies: readonly Func[], pkgPath: string, madeUp: MadeUpFunctions) {
    const values = new Map<Type, Set<FuncRef | ExprOf<"closure">>>();
    const visit = (node: Expr): void => {
      if (node.kind === "function") addTo(values, node.type.underlying, node.target);
      if (node.kind === "closure" && node.func.role !== "rangeBody") {
        addTo(values, node.type.underlying, node);
      }
      if (node.kind !== "builtin" || node.op !== "toInterface") return;
      // Other packages implement their own interfaces too, in ways that are not seen here.
      const isOwn = node.type.definition?.declared.symbol.pkg?.path === pkgPath;
      if (isOwn) addTo(this.types, node.type, node.args[0].type);
    };
    for (const func of bodies.flatMap(withClosures)) {
      forEachStep(func, (step) => forEachNodeOf(step, visit));
    }
    for (const [signature, candidates] of values) {
      if (candidates.size > mostFunctions || signature.params.length === 0) continue;
      // A candidate that cannot be tested for makes the others that much less likely.
      if (![...candidates].every((value) => "origin" in value || canBeNamed(value.func))) continue;
      const targets = [...candidates].map((value) =>
        "origin" in value ? value : promote(value, pkgPath, madeUp),
      );
      this.functions.set(signature, targets);
    }
  }

  typesIn(iface: Type): Type[] {
    const types = [...(this.types.get(iface) ?? [])];
    return types.length <= mostTypes ? types : [];
  }

  functionsOf(type: Type): readonly FuncRef[] {
    return this.functions.get(type.underlying) ?? [];
  }
}

function canBeNamed(closure: Func): boolean {
  if (costOf(closure) > limits.ordinary / 2 || withClosures(closure).length > 1) return false;
  return freeVariablesOf(closure).length === 0;
}

/** Makes a literal a named function, whose value a test can know. */
function promote(literal: ExprOf<"closure">, pkgPath: string, madeUp: MadeUpFunctions): FuncRef {
  const target = madeUp.promote(literal.func, pkgPath);
  Object.assign(literal, { kind: "function", target, func: undefined, site: undefined });
  return target;
}
