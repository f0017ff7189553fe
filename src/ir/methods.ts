/** Method sets of concrete types, with the methods that embedded fields promote. */
import type { FuncSymbol, Signature, TypeParam } from "../types/model.js";
import { qualifierOf, type TypeScope } from "./instantiate.js";
import { compareMethods, type Member, type Type } from "./types.js";

export interface Method extends Member {
  /** The embedded fields that lead to `owner`. */
  readonly path: readonly number[];
  /** The named type or interface that declares it. */
  readonly owner: Type;
  /** Absent when `owner` is an interface. */
  readonly symbol: FuncSymbol | undefined;
  readonly hasPointerReceiver: boolean;
  /** The method's own, if it is generic. Without them, such a method has no `type`. */
  readonly typeArgs: readonly Type[];
  /** It takes the address of the value itself, so only the pointer type's set has it. */
  readonly needsAddress: boolean;
}

/** A type reached by embedding. */
interface Embedded {
  readonly type: Type;
  readonly path: readonly number[];
  readonly isBehindPointer: boolean;
  /** Reached by several paths of this length, which makes all its members ambiguous. */
  isRepeated: boolean;
}

type Name = Pick<Member, "name" | "pkgPath">;

function keyOf({ name, pkgPath }: Name): string {
  return `${pkgPath} ${name}`;
}

export function signatureOf(func: FuncSymbol): Signature {
  if (func.type.kind !== "signature") throw new Error(`${func.name} has no signature`);
  return func.type;
}

/** Those of a method's receiver come first. */
export function typeParamsOf({ receiverTypeParams, typeParams }: Signature): TypeParam[] {
  return [...receiverTypeParams, ...typeParams];
}

/** In the order of `typeParamsOf`. */
export function allTypeArgs({ owner, typeArgs }: Method): Type[] {
  return [...(owner.definition?.typeArgs ?? []), ...typeArgs];
}

function isGenericMethod({ symbol }: Method): boolean {
  return !!symbol && signatureOf(symbol).typeParams.length > 0;
}

function hasPointerReceiver(method: FuncSymbol): boolean {
  let receiver = signatureOf(method).receiver?.type;
  while (receiver?.kind === "alias") receiver = receiver.target;
  return receiver?.kind === "pointer";
}

function isPointerLiteral(type: Type): boolean {
  return !type.definition && type.kind === "pointer";
}

export class MethodSets {
  private readonly reachable = new Map<Type, Map<string, Method>>();

  constructor(private readonly types: TypeScope) {}

  /** Finds what `x.name[typeArgs]` calls, taking `x` to be addressable. */
  find(type: Type, name: Name, typeArgs: readonly Type[] = []): Method | undefined {
    const method = this.reachableFrom(isPointerLiteral(type) ? type.elem : type).get(keyOf(name));
    if (!method?.symbol || typeArgs.length === 0) return method;
    return this.declaredMethod(
      method.symbol,
      method.owner,
      method.path,
      method.needsAddress,
      typeArgs,
    );
  }

  /** The method set, in the order of runtime/abi.h. Generic methods are not in it. */
  of(type: Type): Method[] {
    const isPointer = isPointerLiteral(type);
    if (isPointer && type.elem.kind === "interface") return [];
    const methods = [...this.reachableFrom(isPointer ? type.elem : type).values()];
    return methods
      .filter((method) => (isPointer || !method.needsAddress) && !isGenericMethod(method))
      .sort(compareMethods);
  }

  implements(type: Type, required: Type): boolean {
    if (required.methods.length === 0) return true;
    const available = new Map(this.of(type).map((method) => [keyOf(method), method]));
    return required.methods.every((method) => available.get(keyOf(method))?.type === method.type);
  }

  private reachableFrom(type: Type): Map<string, Method> {
    let methods = this.reachable.get(type);
    if (!methods) this.reachable.set(type, (methods = this.search(type)));
    return methods;
  }

  /** Breadth first: a name belongs to its shallowest member, if only one lies at that depth. */
  private search(root: Type): Map<string, Method> {
    const found = new Map<string, Method>();
    const takenNames = new Set<string>();
    const visited = new Set<Type>();
    let level: Embedded[] = [{ type: root, path: [], isBehindPointer: false, isRepeated: false }];
    while (level.length > 0) {
      const members = new Map<string, Method | undefined>();
      for (const embedded of level) {
        visited.add(embedded.type);
        for (const method of this.declaredBy(embedded)) {
          const isAmbiguous = embedded.isRepeated || members.has(keyOf(method));
          members.set(keyOf(method), isAmbiguous ? undefined : method);
        }
        if (embedded.type.kind !== "struct") continue;
        for (const field of embedded.type.fields) members.set(keyOf(field), undefined);
      }
      for (const [key, method] of members) {
        if (method && !takenNames.has(key)) found.set(key, method);
        takenNames.add(key);
      }
      level = nextLevel(level, visited);
    }
    return found;
  }

  private declaredBy({ type: owner, path, isBehindPointer }: Embedded): Method[] {
    if (owner.kind === "interface") {
      const shared = { path, owner, symbol: undefined, hasPointerReceiver: false, typeArgs: [] };
      return owner.methods.map((method) => ({ ...method, ...shared, needsAddress: false }));
    }
    if (!owner.definition) return [];
    return owner.definition.declared.methods
      .filter((symbol) => symbol.name !== "_")
      .map((symbol) => {
        const needsAddress = hasPointerReceiver(symbol) && !isBehindPointer;
        return this.declaredMethod(symbol, owner, path, needsAddress, []);
      });
  }

  private declaredMethod(
    symbol: FuncSymbol,
    owner: Type,
    path: readonly number[],
    needsAddress: boolean,
    typeArgs: readonly Type[],
  ): Method {
    const { types } = this;
    return {
      name: symbol.name,
      pkgPath: qualifierOf(symbol.name, symbol.pkg?.path),
      // Worked out on demand, since most methods of an imported type are never looked at.
      get type(): Type {
        const signature = signatureOf(symbol);
        return types.binding(typeParamsOf(signature), allTypeArgs(this)).convert(signature);
      },
      path,
      owner,
      symbol,
      hasPointerReceiver: hasPointerReceiver(symbol),
      typeArgs,
      needsAddress,
    };
  }
}

function nextLevel(level: readonly Embedded[], visited: ReadonlySet<Type>): Embedded[] {
  const next = new Map<Type, Embedded>();
  for (const outer of level) {
    if (outer.type.kind !== "struct") continue;
    outer.type.fields.forEach((field, index) => {
      if (!field.embedded) return;
      const isPointer = isPointerLiteral(field.type);
      const type = isPointer ? field.type.elem : field.type;
      const earlier = next.get(type);
      if (earlier) earlier.isRepeated = true;
      if (earlier || visited.has(type)) return;
      const isBehindPointer = outer.isBehindPointer || isPointer;
      const path = [...outer.path, index];
      next.set(type, { type, path, isBehindPointer, isRepeated: outer.isRepeated });
    });
  }
  return [...next.values()];
}
