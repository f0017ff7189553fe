/** Gives every function, instance and wrapper its one `FuncRef`, and remembers where it came from. */
import { knownFunction } from "../known/functions.js";
import { isExported } from "../types/names.js";
import type { FuncSymbol, Initializer, Package, VarSymbol } from "../types/model.js";
import type { TypeScope } from "./instantiate.js";
import type { FuncRef } from "./ir.js";
import { checkInstanceCount } from "./limits.js";
import { allTypeArgs, type Method, type MethodSets, signatureOf, typeParamsOf } from "./methods.js";
import { definedName, linkName, symbolPrefix } from "./type-names.js";
import { funcOf, idsOf, type Member, pointerTo, type Type } from "./types.js";

/** What a function's body is made from. */
export type FuncSource =
  | { kind: "declaration"; symbol: FuncSymbol; types: TypeScope }
  /** Finds the receiver of `method` in its first parameter, and calls it. */
  | { kind: "promotion"; method: Method }
  /** Calls `target`, which has no code that Go's convention could call. */
  | { kind: "forward"; target: FuncRef }
  /** Initializes one variable, or else the package. */
  | { kind: "initializer"; variable: Initializer | undefined };

/** With the type arguments of a generic method. */
export type MethodName = Pick<Member, "name" | "pkgPath"> & { typeArgs?: readonly Type[] };

interface Names {
  symbol: string;
  displayName: string;
}

export function globalSymbol({ pkg, name, linkName }: VarSymbol): string {
  return linkName ?? `${symbolPrefix(pkg?.path ?? "")}.${name}`;
}

export class FunctionTable {
  private readonly declarations = new Map<FuncSymbol, Map<string, FuncRef>>();
  private readonly madeUp = new Map<string, FuncRef>();
  private readonly sources = new Map<FuncRef, FuncSource>();
  private unnamedCount = 0;
  private initCount = 0;
  private instanceCount = 0;

  constructor(
    private readonly pkg: Package,
    private readonly types: TypeScope,
    private readonly methods: MethodSets,
  ) {}

  sourceOf(ref: FuncRef): FuncSource | undefined {
    return this.sources.get(ref);
  }

  /** A function or method. For a method, `typeArgs` start with those of its receiver. */
  declared(symbol: FuncSymbol, typeArgs: readonly Type[] = []): FuncRef {
    let instances = this.declarations.get(symbol);
    if (!instances) this.declarations.set(symbol, (instances = new Map<string, FuncRef>()));
    let ref = instances.get(idsOf(typeArgs));
    if (!ref) instances.set(idsOf(typeArgs), (ref = this.declare(symbol, typeArgs)));
    return ref;
  }

  /** The declaration behind a method that is not an interface's. */
  declaredMethod(method: Method): FuncRef {
    if (!method.symbol) throw new Error(`method ${method.name} is abstract`);
    return this.declared(method.symbol, allTypeArgs(method));
  }

  methodOf(receiver: Type, member: MethodName): FuncRef | undefined {
    const method = this.methods.find(receiver, member, member.typeArgs);
    if (!method) return undefined;
    const declaredReceiver = method.hasPointerReceiver ? pointerTo(method.owner) : method.owner;
    if (method.symbol && declaredReceiver === receiver) {
      return this.asValue(this.declaredMethod(method));
    }
    const { params, results, variadic } = method.type;
    const type = funcOf([receiver, ...params], results, variadic);
    return this.makeUp(methodNames(receiver, method), type, { kind: "promotion", method });
  }

  /** A function that does what `target` does, and whose address can be called. */
  asValue(target: FuncRef): FuncRef {
    const needsCode = target.origin === "foreign" || target.known?.intrinsic;
    if (!needsCode) return target;
    const names = { symbol: `${target.symbol}·value`, displayName: target.displayName };
    return this.makeUp(names, target.type, { kind: "forward", target });
  }

  /** The function that initializes the variable with the symbol `of`, or else the package. */
  initializer(of?: string, variable?: Initializer): FuncRef {
    const displayName = `${symbolPrefix(this.pkg.path)}.init`;
    const names = { symbol: of ? `${of}·init` : displayName, displayName };
    return this.makeUp(names, funcOf([], []), { kind: "initializer", variable });
  }

  private makeUp(names: Names, type: Type, source: FuncSource): FuncRef {
    const known = this.madeUp.get(names.symbol);
    if (known) return known;
    const ref: FuncRef = {
      ...names,
      type,
      origin: source.kind === "initializer" ? "own" : "instance",
      pkgPath: this.pkg.path,
      directives: new Set(),
      readOnlyParams: new Set(),
      isInitializer: source.kind === "initializer",
    };
    this.madeUp.set(names.symbol, ref);
    this.sources.set(ref, source);
    return ref;
  }

  private declare(symbol: FuncSymbol, typeArgs: readonly Type[]): FuncRef {
    const signature = signatureOf(symbol);
    const { receiver, receiverTypeParams, params, results, variadic } = signature;
    if (typeArgs.length > 0) checkInstanceCount("functions", ++this.instanceCount, symbol);
    const types = this.types.binding(typeParamsOf(signature), typeArgs);
    const inputs = receiver ? [receiver, ...params] : params;
    const typeOf = (variable: VarSymbol): Type => types.convert(variable.type);
    const pkgPath = symbol.pkg?.path ?? "";
    const name = symbol.name === "_" ? `_.${this.unnamedCount++}` : symbol.name;
    const ownArgs = typeArgs.slice(receiverTypeParams.length);
    const names = receiver
      ? methodNames(typeOf(receiver), { name, pkgPath: "", typeArgs: ownArgs })
      : this.functionNames(pkgPath, name, typeArgs);
    const origin = this.originOf(symbol, typeArgs);
    const foreignSymbol = origin === "foreign" ? symbol.name : `runtime.${symbol.name}`;
    const hasOwnName = symbol.hasBody || knownFunction(names.symbol)?.intrinsic;
    const linkedAs = symbol.linkName ?? (hasOwnName ? names.symbol : foreignSymbol);
    const readOnly = symbol.directives
      .filter((directive) => directive.name === "readonly")
      .flatMap((directive) => directive.arguments.split(/[\s,]+/));
    const ref: FuncRef = {
      symbol: linkedAs,
      displayName: names.displayName,
      type: funcOf(inputs.map(typeOf), results.map(typeOf), variadic),
      origin,
      pkgPath,
      directives: new Set(symbol.directives.map((directive) => directive.name)),
      readOnlyParams: new Set(
        inputs.flatMap(({ name }, at) => (readOnly.includes(name) ? at : [])),
      ),
      // A link name may stand for a known function under another signature.
      known:
        origin === "foreign" || (symbol.linkName && !symbol.pkg?.isEmbedded)
          ? undefined
          : knownFunction(linkedAs),
      isExported: isExported(symbol.name),
      isInitializer: !receiver && symbol.name === "init",
    };
    if (symbol.hasBody) this.sources.set(ref, { kind: "declaration", symbol, types });
    return ref;
  }

  private originOf(symbol: FuncSymbol, typeArgs: readonly Type[]): FuncRef["origin"] {
    // A link name stands for another Go function, so the call follows Go's convention.
    if (!symbol.hasBody) return symbol.pkg?.isEmbedded || symbol.linkName ? "runtime" : "foreign";
    if (typeArgs.length > 0) return "instance";
    return symbol.pkg?.path === this.pkg.path ? "own" : "imported";
  }

  private functionNames(pkgPath: string, name: string, typeArgs: readonly Type[]): Names {
    const numbered = name === "init" ? `init.${this.initCount++}` : name;
    const base = `${symbolPrefix(pkgPath)}.${numbered}`;
    return withTypeArgs({ symbol: base, displayName: base }, typeArgs);
  }
}

function withTypeArgs(names: Names, typeArgs: readonly Type[] = []): Names {
  if (typeArgs.length === 0) return names;
  const symbol = `${names.symbol}[${typeArgs.map(linkName).join(",")}]`;
  return { symbol, displayName: `${names.displayName}[...]` };
}

/** `pkg.T.m` or `pkg.(*T).m`. A promoted method's name may come from another package. */
export function methodNames(receiver: Type, method: MethodName): Names {
  const isPointer = !receiver.definition && receiver.kind === "pointer";
  const { definition } = isPointer ? receiver.elem : receiver;
  const { pkg, name: typeName = "", localIndex } = definition?.declared.symbol ?? {};
  const isQualified = method.pkgPath !== "" && method.pkgPath !== pkg?.path;
  const name = isQualified ? `${symbolPrefix(method.pkgPath)}.${method.name}` : method.name;
  if (!definition || !pkg) {
    const symbol = `go:(${linkName(receiver)}).${name}`;
    return withTypeArgs({ symbol, displayName: symbol }, method.typeArgs);
  }
  const spell = (type: string): string =>
    `${symbolPrefix(pkg.path)}.${isPointer ? `(*${type})` : type}.${name}`;
  const fullName = definedName(definition);
  const names = {
    symbol: spell(localIndex ? `${fullName}·${localIndex}` : fullName),
    displayName: spell(fullName === typeName ? typeName : `${typeName}[...]`),
  };
  return withTypeArgs(names, method.typeArgs);
}
