/** Type sets: what a constraint admits, and what holds for every type that a parameter can be. */
import { identical } from "./identity.js";
import { say, type Message, type Objection } from "./message.js";
import type { FuncSymbol, Term, Type } from "./model.js";
import { flatten, isValid, unalias, underlying, type FlatInterface } from "./structure.js";

export interface TypeSet {
  /** By `memberKey`. */
  readonly methods: ReadonlyMap<string, FuncSymbol>;
  /** Disjoint. Absent when no particular types are named; empty when no type qualifies. */
  readonly terms?: readonly Term[];
  /** It admits only comparable types, and no `terms` already say so. */
  readonly needsComparable: boolean;
}

const everyType: TypeSet = { methods: new Map(), needsComparable: false };
const typeSets = new WeakMap<Type, TypeSet>();

/** The types that a constraint admits, or that a type parameter stands for. */
export function typeSetOf(type: Type): TypeSet {
  const actual = unalias(type);
  const constraint = actual.kind === "typeParam" ? actual.constraint : actual;
  const shape = underlying(constraint);
  if (!isValid(shape) || shape.kind === "typeParam") return everyType;
  if (shape.kind !== "interface" && shape.kind !== "union") {
    return { ...everyType, terms: [{ tilde: false, type: constraint }] };
  }
  let set = typeSets.get(shape);
  if (!set) {
    // Stands in while a constraint that wrongly contains itself is worked out.
    typeSets.set(shape, everyType);
    set =
      shape.kind === "union"
        ? { ...everyType, terms: unite(shape.terms) }
        : intersect(flatten(shape));
    typeSets.set(shape, set);
  }
  return set;
}

function unite(written: Term[]): Term[] | undefined {
  let united: Term[] = [];
  for (const term of written) {
    const shape = underlying(term.type);
    if (!isValid(shape) || (term.tilde && !identical(shape, term.type))) continue;
    const additions = shape.kind === "interface" ? typeSetOf(shape).terms : [term];
    if (!additions) return undefined;
    for (const addition of additions) {
      if (united.some((present) => covers(present, addition))) continue;
      united = [...united.filter((present) => !covers(addition, present)), addition];
    }
  }
  return united;
}

function intersect({ methods, restrictions, embedsComparable }: FlatInterface): TypeSet {
  let terms: readonly Term[] | undefined;
  for (const restriction of restrictions) {
    const allowed = typeSetOf(restriction).terms;
    if (allowed) terms = terms ? commonTerms(terms, allowed) : allowed;
  }
  if (embedsComparable) terms = terms?.filter((term) => !whyIncomparable(term.type, true));
  return { methods, terms, needsComparable: embedsComparable && !terms };
}

function commonTerms(first: readonly Term[], second: readonly Term[]): Term[] {
  return first.flatMap((left) =>
    second.flatMap((right) => (covers(left, right) ? [right] : covers(right, left) ? [left] : [])),
  );
}

/** Whether every type of `inner` is one of `outer`. Terms either nest or are disjoint. */
export function covers(outer: Term, inner: Term): boolean {
  if (outer.tilde) return identical(outer.type, underlying(inner.type));
  return !inner.tilde && identical(outer.type, inner.type);
}

/** True for an interface that may be the type of a value. */
export function isMethodSet(set: TypeSet): boolean {
  return !set.terms && !set.needsComparable;
}

/** The particular types that `type` can be: a type parameter's terms, or else just itself. */
export function specificTypes(type: Type): Type[] {
  if (unalias(type).kind !== "typeParam") return [type];
  return typeSetOf(type).terms?.map((term) => term.type) ?? [];
}

/** Whether `test` holds for the underlying type of each specific type, and there is one. */
export function everyUnderlying(type: Type, test: (shape: Type) => boolean): boolean {
  const shape = underlying(type);
  if (shape.kind !== "typeParam") return test(shape);
  const types = specificTypes(shape);
  return types.length > 0 && types.every((specific) => test(underlying(specific)));
}

/**
 * The underlying type that all specific types share, or why there is none. Channels may differ in
 * direction, and then the narrowest counts. `veto` can object to each type first.
 */
export function findCoreType(
  type: Type,
  veto?: (specific: Type, shape: Type) => Objection,
): Type | Message {
  let core: Type | undefined;
  let previous = type;
  for (const specific of specificTypes(type)) {
    const shape = underlying(specific);
    const objection = veto?.(specific, shape) ?? (core && whyDifferent(previous, specific));
    if (objection) return objection;
    if (core?.kind !== "chan" || core.direction === "both") [core, previous] = [shape, specific];
  }
  return core ?? say`no specific type`;
}

function whyDifferent(first: Type, second: Type): Objection {
  const [left, right] = [underlying(first), underlying(second)];
  if (left.kind !== "chan" || right.kind !== "chan") {
    return identical(left, right)
      ? undefined
      : say`${first} and ${second} have different underlying types`;
  }
  if (!identical(left.elem, right.elem)) {
    return say`channels ${first} and ${second} have different element types`;
  }
  const agree =
    left.direction === right.direction || [left.direction, right.direction].includes("both");
  return agree ? undefined : say`channels ${first} and ${second} have conflicting directions`;
}

export function coreType(type: Type): Type | undefined {
  const shape = underlying(type);
  if (shape.kind !== "typeParam") return shape;
  const core = findCoreType(shape);
  return "kind" in core ? core : undefined;
}

const comparableStructs = new WeakSet<Type>();

/** `strictly` also rules out interfaces, whose comparison can panic. */
export function whyIncomparable(type: Type, strictly = false, seen?: Set<Type>): Objection {
  const shape = underlying(type);
  if (shape.kind === "basic") return shape.name === "untyped nil" ? say`` : undefined;
  if (shape.kind === "pointer" || shape.kind === "chan" || seen?.has(shape)) return undefined;
  if (shape.kind === "interface" && !strictly) return undefined;
  const visited = (seen ?? new Set()).add(shape);
  switch (shape.kind) {
    case "struct": {
      if (!strictly && comparableStructs.has(shape)) return undefined;
      const field = shape.fields.find(({ type }) => whyIncomparable(type, strictly, visited));
      // Further in, the answer may rest on what is assumed about the types around it.
      if (!field && !seen) comparableStructs.add(shape);
      return field && say`struct containing ${field.type} cannot be compared`;
    }
    case "array":
      return whyIncomparable(shape.elem, strictly, visited) && say`${type} cannot be compared`;
    case "interface":
    case "typeParam": {
      const { terms, needsComparable } = typeSetOf(shape);
      if (terms?.length === 0) return say`empty type set`;
      if (needsComparable || terms?.every((term) => !whyIncomparable(term.type, true, visited))) {
        return undefined;
      }
      return say`incomparable types in type set`;
    }
    default:
      return say`${shape.kind === "signature" ? "func" : shape.kind} can only be compared to nil`;
  }
}
