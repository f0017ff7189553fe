/** Turns the checker's types into concrete ones, with type arguments put in for parameters. */
import { CompileError } from "../support/diagnostic.js";
import type * as model from "../types/model.js";
import { isExported } from "../types/names.js";
import { comparableType } from "../types/universe.js";
import { checkInstanceCount } from "./limits.js";
import type { Member } from "./types.js";
import { arrayOf, basic, chanOf, funcOf, idsOf, interfaceOf, mapOf } from "./types.js";
import { pointerTo, sliceOf, structOf, Type } from "./types.js";

const basicTypes: Partial<Record<model.BasicName, Type>> = {
  ...basic,
  "unsafe.Pointer": basic.unsafePointer,
  "untyped bool": basic.bool,
  "untyped int": basic.int,
  "untyped rune": basic.int32,
  "untyped float": basic.float64,
  "untyped complex": basic.complex128,
  "untyped string": basic.string,
};

/** The package that qualifies a member's name: none when it is exported. */
export function qualifierOf(name: string, pkgPath = ""): string {
  return isExported(name) ? "" : pkgPath;
}

/** The meaning of types at one place in one instance of a generic declaration. */
export class TypeScope {
  private readonly converted = new Map<model.Type, Type>();

  constructor(
    /** All the named types of a compilation, shared by its scopes. */
    private readonly namedTypes = new Map<string, Type>(),
    private readonly bindings: ReadonlyMap<model.TypeParam, Type> = new Map(),
  ) {}

  /** A scope in which `params` stand for `args`, and no other parameter is bound. */
  binding(params: readonly model.TypeParam[], args: readonly Type[]): TypeScope {
    if (params.length === 0 && this.bindings.size === 0) return this;
    return new TypeScope(this.namedTypes, new Map(params.map((param, at) => [param, args[at]])));
  }

  get isInstance(): boolean {
    return this.bindings.size > 0;
  }

  convert(type: model.Type): Type {
    let concrete = this.converted.get(type);
    if (!concrete) this.converted.set(type, (concrete = this.build(type)));
    return concrete;
  }

  private build(type: model.Type): Type {
    switch (type.kind) {
      case "basic":
        return basicTypes[type.name] ?? unconvertible(type.name);
      case "pointer":
        return pointerTo(this.convert(type.elem));
      case "slice":
        return sliceOf(this.convert(type.elem), type.isReadOnly);
      case "array":
        return arrayOf(this.convert(type.elem), type.length);
      case "map":
        return mapOf(this.convert(type.key), this.convert(type.elem));
      case "chan":
        return chanOf(type.direction, this.convert(type.elem));
      case "struct":
        return this.buildStruct(type);
      case "signature":
        return funcOf(this.typesOf(type.params), this.typesOf(type.results), type.variadic);
      case "interface":
        return this.buildInterface(type);
      case "named":
        return this.buildNamed(type);
      case "alias":
        return this.convert(type.target);
      case "typeParam":
        return this.bindings.get(type) ?? unconvertible(`unbound ${type.symbol.name}`);
      case "tuple":
      case "union":
        return unconvertible(type.kind);
    }
  }

  private typesOf(variables: readonly model.VarSymbol[]): Type[] {
    return variables.map((variable) => this.convert(variable.type));
  }

  private buildStruct({ fields }: model.Struct): Type {
    return structOf(
      fields.map(({ name, pkg, type, embedded, tag }) => {
        return {
          name,
          pkgPath: qualifierOf(name, pkg?.path),
          type: this.convert(type),
          embedded,
          tag,
        };
      }),
    );
  }

  private buildInterface({ methods, embedded }: model.Interface): Type {
    const all: Member[] = methods.map(({ name, pkg, type }) => {
      return { name, pkgPath: qualifierOf(name, pkg?.path), type: this.convert(type) };
    });
    for (const element of embedded) {
      if (element.kind === "union" || element === comparableType) continue;
      const inner = this.convert(element);
      if (inner.kind === "interface") all.push(...inner.methods);
    }
    const distinct = new Map(all.map((method) => [`${method.pkgPath} ${method.name}`, method]));
    return interfaceOf([...distinct.values()]);
  }

  private buildNamed(type: model.Named): Type {
    const declared = type.origin ?? type;
    // Only an error asks for the position: the package is compiled again if one that it saw moves.
    const { symbol } = declared;
    const { pkg, name, localIndex, enclosingTypeParams = [] } = symbol;
    const convertAll = (types: model.Type[]): Type[] => types.map((arg) => this.convert(arg));
    const typeArgs = convertAll(type.origin ? type.typeArgs : type.typeParams);
    const enclosingArgs = convertAll(enclosingTypeParams);
    const args = [...enclosingArgs, ...typeArgs];
    const identity = `${pkg?.path} ${name} ${localIndex} ${idsOf(args)}`;
    const known = this.namedTypes.get(identity);
    if (known) return known;

    if (args.length > 0) checkInstanceCount("types", this.namedTypes.size, symbol);
    let isResolving = false;
    const resolveUnderlying = (): Type => {
      if (isResolving) throw new CompileError(symbol.pos, `invalid recursive type: ${name}`);
      isResolving = true;
      const scope = this.binding([...enclosingTypeParams, ...declared.typeParams], args);
      return scope.convert(declared.underlying ?? unconvertible(`incomplete ${name}`)).underlying;
    };
    const named = new Type(undefined, { declared, typeArgs, enclosingArgs, resolveUnderlying });
    this.namedTypes.set(identity, named);
    return named;
  }
}

function unconvertible(what: string): never {
  throw new Error(`${what} is not a concrete type`);
}
