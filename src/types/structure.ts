/** Looks through aliases, names and embedding. Declarations are resolved when first looked into. */
import type { FuncSymbol, Interface, Named, Signature, Symbol, Type } from "./model.js";
import { memberKey } from "./names.js";
import { bind, substitute, substituteInGeneric } from "./substitute.js";
import { invalidType } from "./universe.js";

/** For a type or method of the package being checked: the work that fills it in. */
export const pendingDeclarations = new WeakMap<Symbol, () => void>();

export function unalias(type: Type): Type {
  let actual = type;
  while (actual.kind === "alias") actual = actual.target;
  return actual;
}

/** A type parameter counts as its own underlying type; typeset.ts looks into its constraint. */
export function underlying(type: Type): Type {
  const actual = unalias(type);
  if (actual.kind !== "named") return actual;
  // A generic type that turns out to contain itself takes its instances with it.
  if (actual.origin?.underlying === invalidType) return invalidType;
  return actual.underlying ?? actual.cachedUnderlying ?? expand(actual);
}

function expand(named: Named): Type {
  const origin = named.origin ?? named;
  if (!origin.underlying) pendingDeclarations.get(origin.symbol)?.();
  if (!origin.underlying || origin === named) return origin.underlying ?? invalidType;
  named.cachedUnderlying = substitute(origin.underlying, bind(origin.typeParams, named.typeArgs));
  return named.cachedUnderlying;
}

export function isValid(type: Type): boolean {
  const actual = unalias(type);
  return actual.kind !== "basic" || actual.name !== "invalid";
}

export function isInterface(type: Type): boolean {
  return underlying(type).kind === "interface";
}

export function isTypeParam(type: Type): boolean {
  return unalias(type).kind === "typeParam";
}

/** True for a generic type or function that has not been given type arguments. */
export function isGeneric(type: Type): boolean {
  const canBeGeneric = type.kind === "named" || type.kind === "alias" || type.kind === "signature";
  return canBeGeneric && type.typeParams.length > 0;
}

export function isPredeclared(type: Type, name: string): boolean {
  return (
    (type.kind === "named" || type.kind === "alias") &&
    !type.symbol.pkg &&
    type.symbol.name === name
  );
}

export function pointerTo(elem: Type): Type {
  return { kind: "pointer", elem };
}

export function sliceOf(elem: Type): Type {
  return { kind: "slice", elem };
}

/** `T` for the literal type `*T`, and any other type as it is. Aliases are removed. */
export function withoutPointer(type: Type): Type {
  const actual = unalias(type);
  return actual.kind === "pointer" ? unalias(actual.elem) : actual;
}

/** Given an underlying type that is a pointer to an array, that array; else the type itself. */
export function throughArrayPointer(shape: Type): Type {
  if (shape.kind !== "pointer") return shape;
  const pointee = underlying(shape.elem);
  return pointee.kind === "array" ? pointee : shape;
}

/** The signature of a declared method as `owner` has it, unless its declaration is in error. */
export function methodSignature(owner: Named, method: FuncSymbol): Signature | undefined {
  if (method.type.kind !== "signature") pendingDeclarations.get(method)?.();
  const { type } = method;
  if (type.kind !== "signature") return undefined;
  if (type.receiverTypeParams.length !== owner.typeArgs.length) return type;
  return substituteInGeneric(type, bind(type.receiverTypeParams, owner.typeArgs));
}

/** The types that `type` is written in terms of. A defined type shows only its type arguments. */
export function components(type: Type): readonly Type[] {
  switch (type.kind) {
    case "pointer":
    case "slice":
    case "array":
    case "chan":
      return [type.elem];
    case "map":
      return [type.key, type.elem];
    case "struct":
      return typesOf(type.fields);
    case "signature":
      return [...typesOf(type.params), ...typesOf(type.results)];
    case "tuple":
      return type.types;
    case "interface":
      return [...typesOf(type.methods), ...type.embedded];
    case "union":
      return typesOf(type.terms);
    case "named":
      return type.typeArgs;
    case "alias":
      return [type.target];
    default:
      return [];
  }
}

export function typesOf(items: readonly { readonly type: Type }[]): Type[] {
  return items.map((item) => item.type);
}

/** `type` and its components at every depth, each once. */
export function allComponents(type: Type): Set<Type> {
  const found = new Set([type]);
  for (const outer of found) {
    for (const inner of components(outer)) found.add(inner);
  }
  return found;
}

/** An interface with its embedded interfaces merged in. */
export interface FlatInterface {
  /** By `memberKey`. */
  readonly methods: ReadonlyMap<string, FuncSymbol>;
  /** The unions and other types that narrow its type set. */
  readonly restrictions: readonly Type[];
  readonly embedsComparable: boolean;
}

const flatInterfaces = new WeakMap<Interface, FlatInterface>();

export function flatten(type: Interface): FlatInterface {
  const known = flatInterfaces.get(type);
  if (known) return known;
  const methods = new Map(type.methods.map((method) => [memberKey(method), method]));
  const flat = { methods, restrictions: [] as Type[], embedsComparable: false };
  // Recorded first, so that an interface that wrongly embeds itself ends the recursion.
  flatInterfaces.set(type, flat);
  const restrictions = new Set<Type>();
  for (const element of type.embedded) {
    const shape = underlying(element);
    if (isPredeclared(unalias(element), "comparable")) flat.embedsComparable = true;
    if (shape.kind === "interface") {
      const inner = flatten(shape);
      for (const [key, method] of inner.methods) if (!methods.has(key)) methods.set(key, method);
      for (const restriction of inner.restrictions) restrictions.add(restriction);
      flat.embedsComparable ||= inner.embedsComparable;
    } else if (isValid(shape) && !admitsEveryType(shape)) {
      restrictions.add(element);
    }
  }
  flat.restrictions = [...restrictions];
  return flat;
}

function admitsEveryType(element: Type): boolean {
  if (element.kind !== "union") return false;
  return element.terms.some((term) => {
    const shape = underlying(term.type);
    return shape.kind === "interface" && flatten(shape).restrictions.length === 0;
  });
}
