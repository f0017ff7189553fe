/** Finds the field or method that a selector means, through embedded fields. */
import { identical } from "./identity.js";
import type { FuncSymbol, Signature, Struct, StructField, Type, TypeSymbol } from "./model.js";
import { isSameMember, memberKey, type MemberName } from "./names.js";
import { isValid, methodSignature, unalias, underlying, withoutPointer } from "./structure.js";
import { typeSetOf } from "./typeset.js";

interface Route {
  /** The indices of the embedded fields passed through. */
  readonly path: number[];
  /** A pointer is followed on the way. */
  readonly isIndirect: boolean;
}

export interface FieldMember extends Route {
  readonly kind: "field";
  readonly symbol: StructField;
  readonly index: number;
}

export interface MethodMember extends Route {
  readonly kind: "method";
  readonly symbol: FuncSymbol;
  /** Absent when the declaration is in error. */
  readonly signature?: Signature;
}

export type Member = FieldMember | MethodMember;
export type Lookup = Member | "ambiguous" | "missing";

/** One of the types embedded at some depth. */
interface Candidate extends Route {
  readonly type: Type;
  /** More than one route of this length leads here. */
  isRepeated: boolean;
}

/** `ignoresCase` finds what a misspelt name was probably meant to be. */
export function findMember(type: Type, name: MemberName, ignoresCase = false): Lookup {
  const shape = underlying(type);
  const isIndirect = shape.kind === "pointer";
  const start = isIndirect ? unalias(shape.elem) : unalias(type);
  const startKind = underlying(start).kind;
  if (
    name.name === "_" ||
    (isIndirect && (startKind === "interface" || startKind === "typeParam"))
  ) {
    return "missing";
  }
  const found = search({ type: start, path: [], isIndirect, isRepeated: false }, name, ignoresCase);
  // A defined pointer type gives access to fields, but not to methods.
  const isDefinedPointer = isIndirect && unalias(type).kind === "named";
  return isDefinedPointer && (typeof found === "string" || found.kind === "method")
    ? "missing"
    : found;
}

function search(start: Candidate, name: MemberName, ignoresCase: boolean): Lookup {
  const own = ownMember(start, name, ignoresCase);
  if (own) return own;
  const visited = new Map<string, Candidate[]>();
  for (
    let level = nextLevel([start], visited);
    level.length > 0;
    level = nextLevel(level, visited)
  ) {
    let found: Member | undefined;
    for (const candidate of level) {
      const member = ownMember(candidate, name, ignoresCase);
      if (member && (found || candidate.isRepeated)) return "ambiguous";
      found ??= member;
    }
    if (found) return found;
  }
  return "missing";
}

/** `visited` holds the candidates so far, by the name of their type. */
function nextLevel(level: Candidate[], visited: Map<string, Candidate[]>): Candidate[] {
  const next: Candidate[] = [];
  for (const outer of level) {
    const shape = underlying(outer.type);
    if (shape.kind !== "struct") continue;
    for (const index of embeddedIndexes(shape)) {
      const field = shape.fields[index];
      const type = withoutPointer(field.type);
      const path = [...outer.path, index];
      const typeName = type.kind === "named" ? type.symbol.name : "";
      const namesakes = visited.get(typeName) ?? [];
      const earlier = namesakes.find((other) => identical(other.type, type));
      if (earlier) {
        earlier.isRepeated ||= earlier.path.length === path.length;
      } else if (namesakes.length < maxInstancesEmbedded) {
        const isIndirect = outer.isIndirect || unalias(field.type).kind === "pointer";
        const candidate = { type, path, isIndirect, isRepeated: outer.isRepeated };
        visited.set(typeName, [...namesakes, candidate]);
        next.push(candidate);
      }
    }
  }
  return next;
}

function embeddedIndexes(struct: Struct): number[] {
  let indexes = embeddedIndexesByStruct.get(struct);
  if (!indexes) {
    indexes = struct.fields.flatMap(({ embedded }, index) => (embedded ? [index] : []));
    embeddedIndexesByStruct.set(struct, indexes);
  }
  return indexes;
}

const embeddedIndexesByStruct = new WeakMap<Struct, number[]>();

/** Ends the search in a type that embeds ever larger instances of itself, which is an error. */
const maxInstancesEmbedded = 100;

function ownMember(
  { type, path, isIndirect }: Candidate,
  name: MemberName,
  ignoresCase: boolean,
): Member | undefined {
  if (type.kind === "named") {
    const { methods } = type.origin ?? type;
    const symbol = methods[indexOfMember(methods, name, ignoresCase)] as FuncSymbol | undefined;
    if (symbol)
      return { kind: "method", symbol, signature: methodSignature(type, symbol), path, isIndirect };
  }
  const shape = underlying(type);
  if (shape.kind === "struct") {
    const index = indexOfMember(shape.fields, name, ignoresCase);
    return index < 0
      ? undefined
      : { kind: "field", symbol: shape.fields[index], index, path, isIndirect };
  }
  if (shape.kind !== "interface" && shape.kind !== "typeParam") return undefined;
  const { methods } = typeSetOf(shape);
  const symbol = ignoresCase
    ? [...methods.values()].find((method) => isSpeltAlike(method, name))
    : methods.get(memberKey(name));
  return (
    symbol && { kind: "method", symbol, signature: symbol.type as Signature, path, isIndirect }
  );
}

function isSpeltAlike(first: MemberName, second: MemberName): boolean {
  return first.name.toLowerCase() === second.name.toLowerCase();
}

const shortListLength = 16;
const memberIndexes = new WeakMap<readonly MemberName[], Map<string, number>>();

/** The list must no longer change. Returns -1 when the name is not in it. */
export function indexOfMember(
  members: readonly MemberName[],
  name: MemberName,
  ignoresCase = false,
): number {
  if (ignoresCase) return members.findIndex((member) => isSpeltAlike(member, name));
  if (members.length <= shortListLength)
    return members.findIndex((member) => isSameMember(member, name));
  let indexes = memberIndexes.get(members);
  if (!indexes) {
    indexes = new Map(members.map((member, index) => [memberKey(member), index]));
    memberIndexes.set(members, indexes);
  }
  return indexes.get(memberKey(name)) ?? -1;
}

/** True for a method with a pointer receiver that was reached without following a pointer. */
export function needsAddress({ signature, isIndirect }: MethodMember): boolean {
  return (
    !isIndirect && !!signature?.receiver && unalias(signature.receiver.type).kind === "pointer"
  );
}

/** If so, a member that seems to be missing may only be hidden by an earlier error. */
export function embedsInvalidType(type: Type): boolean {
  const seen = new Set<TypeSymbol | Type>();
  const pending = [type];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const actual = withoutPointer(next);
    const shape = underlying(actual);
    if (!isValid(shape)) return true;
    const key = actual.kind === "named" ? actual.symbol : actual;
    if (shape.kind !== "struct" || seen.has(key)) continue;
    seen.add(key);
    for (const field of shape.fields) if (field.embedded) pending.push(field.type);
  }
  return false;
}
