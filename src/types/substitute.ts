/** Replaces type parameters by types. Parts that mention none are shared, not copied. */
import type { Alias, Named, Signature, Type, TypeParam } from "./model.js";

export type Substitution = ReadonlyMap<TypeParam, Type>;

/** Parameters beyond the last argument stay as they are. */
export function bind(params: readonly TypeParam[], args: readonly Type[]): Substitution {
  return new Map(args.map((arg, index) => [params[index], arg]));
}

interface InstanceTable {
  instance?: Named;
  readonly byNextArgument: WeakMap<Type, InstanceTable>;
}

const instances: InstanceTable = { byNextArgument: new WeakMap() };

/** The same argument objects give the same instance, so a recursive type is expanded only once. */
export function instantiateNamed(origin: Named, typeArgs: Type[]): Named {
  let table = instances;
  for (const key of [origin, ...typeArgs]) {
    let next = table.byNextArgument.get(key);
    if (!next) table.byNextArgument.set(key, (next = { byNextArgument: new WeakMap() }));
    table = next;
  }
  const { symbol } = origin;
  table.instance ??= { kind: "named", symbol, origin, typeArgs, typeParams: [], methods: [] };
  return table.instance;
}

export function instantiateAlias(generic: Alias, typeArgs: Type[]): Alias {
  const target = substitute(generic.target, bind(generic.typeParams, typeArgs));
  return { kind: "alias", symbol: generic.symbol, typeParams: [], typeArgs, target };
}

export function instantiateSignature(generic: Signature, typeArgs: Type[]): Signature {
  const substituted = substitute(generic, bind(generic.typeParams, typeArgs)) as Signature;
  return { ...substituted, typeParams: [] };
}

/** Also copies the signature's own type parameters, whose constraints may mention the others. */
export function substituteInGeneric(generic: Signature, outer: Substitution): Signature {
  if (outer.size === 0 || generic.typeParams.length === 0)
    return substitute(generic, outer) as Signature;
  const typeParams = generic.typeParams.map((param) => ({ ...param }));
  const substitution = new Map([...outer, ...bind(generic.typeParams, typeParams)]);
  for (const param of typeParams) param.constraint = substitute(param.constraint, substitution);
  return { ...(substitute(generic, substitution) as Signature), typeParams };
}

export function substitute(type: Type, substitution: Substitution): Type {
  return substitution.size === 0 ? type : new Substituter(substitution).apply(type);
}

class Substituter {
  /** Aliases and type arguments share parts, and visiting each use could take exponential time. */
  private readonly done = new Map<Type, Type>();

  constructor(private readonly substitution: Substitution) {}

  apply(type: Type): Type {
    if (type.kind === "basic") return type;
    if (type.kind === "typeParam") return this.substitution.get(type) ?? type;
    let result = this.done.get(type);
    if (!result) this.done.set(type, (result = this.rebuild(type)));
    return result;
  }

  private rebuild(type: Type): Type {
    switch (type.kind) {
      case "pointer":
      case "slice":
      case "array":
      case "chan":
        return changed(type, { elem: this.apply(type.elem) });
      case "map":
        return changed(type, { key: this.apply(type.key), elem: this.apply(type.elem) });
      case "struct":
        return changed(type, { fields: this.retype(type.fields) });
      case "signature":
        return changed(type, {
          params: this.retype(type.params),
          results: this.retype(type.results),
        });
      case "tuple":
        return changed(type, { types: this.applyAll(type.types) });
      case "interface":
        return changed(type, {
          methods: this.retype(type.methods),
          embedded: this.applyAll(type.embedded),
        });
      case "union":
        return changed(type, { terms: this.retype(type.terms) });
      case "alias":
        return changed(type, {
          typeArgs: this.applyAll(type.typeArgs),
          target: this.apply(type.target),
        });
      case "named": {
        const typeArgs = this.applyAll(type.typeArgs);
        return typeArgs === type.typeArgs ? type : instantiateNamed(type.origin ?? type, typeArgs);
      }
      default:
        return type;
    }
  }

  private applyAll(types: Type[]): Type[] {
    return mapSharing(types, (type) => this.apply(type));
  }

  private retype<Item extends { type: Type }>(items: Item[]): Item[] {
    return mapSharing(items, (item) => {
      const type = this.apply(item.type);
      return type === item.type ? item : { ...item, type };
    });
  }
}

function mapSharing<Item>(items: Item[], transform: (item: Item) => Item): Item[] {
  const results = items.map(transform);
  return results.every((result, index) => result === items[index]) ? items : results;
}

function changed<Original extends Type>(original: Original, parts: Partial<Original>): Original {
  for (const key in parts) {
    if (parts[key] !== original[key]) return { ...original, ...parts };
  }
  return original;
}
