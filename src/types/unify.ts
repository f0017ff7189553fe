/** Solves equations between types for some type parameters, by the rules of the specification. */
import { haveSameOrigin, haveSameShape, identical, PairSet, type PartMatcher } from "./identity.js";
import { findMember, needsAddress } from "./members.js";
import type { Interface, Type, TypeParam } from "./model.js";
import { flatten, isInterface, unalias, underlying } from "./structure.js";
import { coreType } from "./typeset.js";
import { isView } from "./views.js";

/** `assignable` is loose at the top level and exact below it. */
export type Strictness = "exact" | "loose" | "assignable";

/** Parameters that are known to be equal share one. */
interface Slot {
  type?: Type;
}

/** Equations such as P = []P have no end. */
const maxDepth = 200;

export class Unifier {
  private readonly slots = new Map<Type, Slot>();
  /** Interfaces can lead back to themselves, and shared parts would be unified again and again. */
  private seen: Partial<Record<Strictness, PairSet>> = {};
  private depth = 0;

  /** Without `usesMethods`, instances of one interface are matched by their arguments. */
  constructor(
    params: readonly TypeParam[],
    known: readonly (Type | undefined)[],
    private readonly usesMethods: boolean,
  ) {
    params.forEach((param, index) => this.slots.set(param, { type: known[index] }));
  }

  isUnknown(type: Type): boolean {
    return this.slots.has(type);
  }

  solution(param: TypeParam): Type | undefined {
    return this.slots.get(param)?.type;
  }

  solve(param: TypeParam, type: Type): void {
    const slot = this.slots.get(param);
    if (slot) slot.type = type;
  }

  unify(first: Type, second: Type, strictness: Strictness): boolean {
    if (this.depth === 0) this.seen = {};
    if (this.depth >= maxDepth) return false;
    this.depth++;
    const result = this.unifyTypes(first, second, strictness);
    this.depth--;
    return result;
  }

  private unifyTypes(firstWritten: Type, secondWritten: Type, strictness: Strictness): boolean {
    let [first, second] = [unalias(firstWritten), unalias(secondWritten)];
    if (first === second) return true;
    const [firstSlot, secondSlot] = [this.slots.get(first), this.slots.get(second)];
    if (firstSlot && secondSlot) return this.merge(firstSlot, secondSlot, strictness);
    if (firstSlot) return this.fill(firstSlot, secondWritten, strictness);
    if (secondSlot) return this.fill(secondSlot, firstWritten, strictness);

    const areSiblings =
      first.kind === "named" && second.kind === "named" && haveSameOrigin(first, second);
    if (strictness !== "exact" && (this.usesMethods || !areSiblings)) {
      if (first.kind === "named" && isConcreteLiteral(second)) first = underlying(first);
      else if (second.kind === "named" && isConcreteLiteral(first)) second = underlying(second);
      const [firstShape, secondShape] = [underlying(first), underlying(second)];
      if (firstShape.kind === "interface" && secondShape.kind === "interface") {
        return this.unifyInterfaces(firstShape, secondShape);
      }
      if (firstShape.kind === "interface") return this.findsMethods(firstShape, second);
      if (secondShape.kind === "interface") return this.findsMethods(secondShape, first);
    }
    if (first.kind === "typeParam" || second.kind === "typeParam") {
      const [param, other] = second.kind === "typeParam" ? [second, first] : [first, second];
      const core = coreType(param);
      return !!core && this.unify(core, other, "assignable");
    }
    return this.unifyShapes(first, second, strictness);
  }

  private unifyShapes(first: Type, second: Type, strictness: Strictness): boolean {
    const below = strictness === "loose" ? "loose" : "exact";
    // A channel's direction, and whether a slice is read-only, may differ in an assignment.
    if (
      (first.kind === "chan" || first.kind === "slice") &&
      first.kind === second.kind &&
      strictness !== "exact"
    ) {
      return this.unify(first.elem, second.elem, below);
    }
    const isDeep = this.depth > 3;
    if (isDeep && !(this.seen[strictness] ??= new PairSet()).add(first, second)) return true;
    const inner = first.kind === "named" ? strictness : below;
    const parts: PartMatcher = {
      ignoresTags: false,
      matches: (left, right) => this.unify(left, right, inner),
    };
    return haveSameShape(first, second, parts);
  }

  private merge(first: Slot, second: Slot, strictness: Strictness): boolean {
    if (first === second) return true;
    if (first.type && second.type) return this.unify(first.type, second.type, strictness);
    first.type ??= second.type;
    for (const [param, slot] of this.slots) if (slot === second) this.slots.set(param, first);
    return true;
  }

  private fill(slot: Slot, type: Type, strictness: Strictness): boolean {
    const known = slot.type;
    if (!known) {
      slot.type = type;
      return true;
    }
    if (!this.unify(known, type, strictness)) return false;
    const [knownShape, shape] = [underlying(known), underlying(type)];
    const [isKnownNamed, isNamed] = [
      unalias(known).kind === "named",
      unalias(type).kind === "named",
    ];
    // The answer must not depend on the order of the arguments, so neither interface may win.
    if (knownShape.kind === "interface" && shape.kind === "interface") {
      if (isKnownNamed && isNamed) return identical(known, type);
      if (flatten(knownShape).methods.size !== flatten(shape).methods.size) return false;
    } else if (isInterface(known) || isInterface(type)) {
      return false;
    }
    const isMoreSpecific =
      isNamed || isView(shape) || (shape.kind === "chan" && shape.direction !== "both");
    if (strictness !== "exact" && !isKnownNamed && isMoreSpecific) slot.type = type;
    return true;
  }

  /** The methods of one must be among those of the other. */
  private unifyInterfaces(first: Interface, second: Interface): boolean {
    const [smaller, larger] = [flatten(first), flatten(second)].sort(
      (left, right) => left.methods.size - right.methods.size,
    );
    if (smaller.embedsComparable !== larger.embedsComparable) return false;
    return [...smaller.methods].every(([key, method]) => {
      const counterpart = larger.methods.get(key);
      return !!counterpart && this.unify(method.type, counterpart.type, "exact");
    });
  }

  private findsMethods(wanted: Interface, type: Type): boolean {
    return [...flatten(wanted).methods.values()].every((method) => {
      const member = findMember(type, method);
      if (typeof member === "string" || member.kind !== "method" || needsAddress(member))
        return false;
      const { signature } = member;
      if (!signature) return true;
      return signature.typeParams.length === 0 && this.unify(method.type, signature, "exact");
    });
  }
}

function isConcreteLiteral({ kind }: Type): boolean {
  return kind !== "named" && kind !== "typeParam" && kind !== "interface";
}
