/** Type identity. */
import type { Interface, Named, Signature, Struct, Type } from "./model.js";
import { isSameMember } from "./names.js";
import { flatten, unalias } from "./structure.js";

/** Decides whether two corresponding parts of two types agree. */
export interface PartMatcher {
  readonly ignoresTags: boolean;
  matches(first: Type, second: Type): boolean;
}

export function identical(first: Type, second: Type): boolean {
  return first === second || new IdentityMatcher(false).matches(first, second);
}

export function identicalIgnoringTags(first: Type, second: Type): boolean {
  return new IdentityMatcher(true).matches(first, second);
}

/** Pairs of types. One that is met again while it is being compared is taken to match. */
export class PairSet {
  private readonly partners = new Map<Type, Set<Type>>();

  /** Returns false if the pair was already there. */
  add(first: Type, second: Type): boolean {
    const partners = this.partners.get(first) ?? new Set();
    if (partners.has(second)) return false;
    this.partners.set(first, partners.add(second));
    return true;
  }
}

class IdentityMatcher implements PartMatcher {
  private assumed?: PairSet;

  constructor(readonly ignoresTags: boolean) {}

  matches(firstType: Type, secondType: Type): boolean {
    const first = unalias(firstType);
    const second = unalias(secondType);
    if (first === second) return true;
    if (first.kind !== second.kind) return false;
    // Interfaces can lead back to themselves, and shared parts would be compared again and again.
    const mayRecur =
      first !== firstType ||
      first.kind === "interface" ||
      (first.kind === "named" && first.typeArgs.length > 1);
    if (mayRecur && !(this.assumed ??= new PairSet()).add(first, second)) return true;
    if (first.kind === "named" && this.ignoresTags) return identical(first, second);
    return haveSameShape(first, second, this);
  }
}

export function haveSameOrigin({ symbol: first }: Named, { symbol: second }: Named): boolean {
  if (first === second) return true;
  return (
    first.name === second.name &&
    first.pkg?.path === second.pkg?.path &&
    first.localIndex === second.localIndex
  );
}

/** Compares the outermost layer of two types that are not aliases, and leaves the rest to `parts`. */
export function haveSameShape(first: Type, other: Type, parts: PartMatcher): boolean {
  if (first.kind !== other.kind) return false;
  switch (first.kind) {
    case "basic":
      return first.name === (other as typeof first).name;
    case "pointer":
      return parts.matches(first.elem, (other as typeof first).elem);
    case "slice": {
      const second = other as typeof first;
      return first.isReadOnly === second.isReadOnly && parts.matches(first.elem, second.elem);
    }
    case "array": {
      const second = other as typeof first;
      // A negative length stands for one that was in error.
      const isUnknown = first.length < 0n || second.length < 0n;
      return (
        (isUnknown || first.length === second.length) && parts.matches(first.elem, second.elem)
      );
    }
    case "map": {
      const second = other as typeof first;
      return parts.matches(first.key, second.key) && parts.matches(first.elem, second.elem);
    }
    case "chan": {
      const second = other as typeof first;
      return first.direction === second.direction && parts.matches(first.elem, second.elem);
    }
    case "struct":
      return structsMatch(first, other as Struct, parts);
    case "signature":
      return signaturesMatch(first, other as Signature, parts);
    case "interface":
      return interfacesMatch(first, other as Interface, parts);
    case "tuple":
      return listsMatch(first.types, (other as typeof first).types, parts);
    case "union":
      return pairwise(
        first.terms,
        (other as typeof first).terms,
        (left, right) => left.tilde === right.tilde && parts.matches(left.type, right.type),
      );
    case "named": {
      const second = other as Named;
      // Arguments come first, so that inference learns from them even when the origins differ.
      return listsMatch(first.typeArgs, second.typeArgs, parts) && haveSameOrigin(first, second);
    }
    default:
      return first === other;
  }
}

function pairwise<Item>(
  first: readonly Item[],
  second: readonly Item[],
  agree: (left: Item, right: Item) => boolean,
): boolean {
  return first.length === second.length && first.every((item, index) => agree(item, second[index]));
}

function listsMatch(first: readonly Type[], second: readonly Type[], parts: PartMatcher): boolean {
  return pairwise(first, second, (left, right) => parts.matches(left, right));
}

function structsMatch(first: Struct, second: Struct, parts: PartMatcher): boolean {
  return pairwise(
    first.fields,
    second.fields,
    (left, right) =>
      left.embedded === right.embedded &&
      (parts.ignoresTags || left.tag === right.tag) &&
      isSameMember(left, right) &&
      parts.matches(left.type, right.type),
  );
}

function signaturesMatch(first: Signature, second: Signature, parts: PartMatcher): boolean {
  const agree = (left: { type: Type }, right: { type: Type }): boolean =>
    parts.matches(left.type, right.type);
  return (
    first.variadic === second.variadic &&
    pairwise(first.params, second.params, agree) &&
    pairwise(first.results, second.results, agree)
  );
}

function interfacesMatch(first: Interface, second: Interface, parts: PartMatcher): boolean {
  const [left, right] = [flatten(first), flatten(second)];
  if (left.methods.size !== right.methods.size) return false;
  if (left.embedsComparable !== right.embedsComparable) return false;
  for (const [key, method] of left.methods) {
    const counterpart = right.methods.get(key);
    if (!counterpart || !parts.matches(method.type, counterpart.type)) return false;
  }
  return listsMatch(left.restrictions, right.restrictions, parts);
}

/** Equal for identical types, and rarely for others. It lets long lists of types be searched. */
export function fingerprint(type: Type, depth = 4): string {
  const actual = unalias(type);
  if (depth === 0) return "";
  switch (actual.kind) {
    case "basic":
      return actual.name;
    case "typeParam":
      return actual.symbol.name;
    case "named":
      return `${actual.symbol.name}[${actual.typeArgs.map((arg) => fingerprint(arg, depth - 1)).join()}]`;
    case "array":
      return `[${actual.length}]${fingerprint(actual.elem, depth - 1)}`;
    case "struct":
      return `{${actual.fields.map((field) => field.name).join()}}`;
    default:
      return "elem" in actual
        ? `${actual.kind} ${fingerprint(actual.elem, depth - 1)}`
        : actual.kind;
  }
}
