/** What the Go code around a package's assembly declares under the names that the assembly uses. */
import { FunctionTable, globalSymbol } from "../ir/functions.js";
import { TypeScope } from "../ir/instantiate.js";
import type { FuncRef } from "../ir/ir.js";
import { MethodSets, signatureOf } from "../ir/methods.js";
import { symbolPrefix } from "../ir/type-names.js";
import type { Type } from "../ir/types.js";
import { encodeUtf8 } from "../support/bytes.js";
import type { CheckedPackage, FuncSymbol, Package, Symbol, VarSymbol } from "../types/model.js";
import { defining } from "./headers.js";
import { LineError } from "./syntax.js";

/** How the driver lets assembly see other packages. */
export interface Imports {
  /** The package that provides `path.name` to this one, which need not be the one at `path`. */
  providerOf(path: string, name: string): string;
  /** Undefined unless it is a direct or indirect dependency. */
  packageAt(path: string): Package | undefined;
}

export interface Resolved {
  /** The linker's name for the variable, or for the function in Go's convention. */
  readonly name: string;
  readonly declared: FuncSymbol | VarSymbol | undefined;
}

function isLinkable(symbol: Symbol | undefined): symbol is FuncSymbol | VarSymbol {
  return symbol?.kind === "func" || symbol?.kind === "var";
}

/** A name as assembly spells it, split after its package's path. */
export function splitName(name: string): [path: string, name: string] | undefined {
  const dot = name.indexOf(".", name.lastIndexOf("/") + 1);
  return dot < 0 ? undefined : [name.slice(0, dot), name.slice(dot + 1)];
}

export class Declarations {
  private readonly types = new TypeScope();
  private readonly functions: FunctionTable;
  /** The package's functions, methods and variables, by the names that they are linked under. */
  private readonly own = new Map<string, FuncSymbol | VarSymbol>();

  constructor(
    readonly checked: CheckedPackage,
    private readonly imports: Imports,
  ) {
    const { pkg, files } = checked;
    this.functions = new FunctionTable(pkg, this.types, new MethodSets(this.types));
    for (const symbol of pkg.names().map((name) => pkg.lookup(name))) {
      if (isLinkable(symbol)) this.own.set(symbol.linkName ?? this.qualified(symbol.name), symbol);
    }
    for (const decl of files.flatMap((file) => file.decls)) {
      const symbol = decl.kind === "func" && decl.receiver ? decl.name.symbol : undefined;
      const receiver = symbol?.kind === "func" && signatureOf(symbol).receiver?.type;
      if (receiver && receiver.kind === "named")
        this.own.set(this.qualified(`${receiver.symbol.name}.${symbol.name}`), symbol);
    }
  }

  qualified(name: string, path = this.checked.pkg.path): string {
    return `${symbolPrefix(path)}.${name}`;
  }

  /** Unless `isDefinition`, a name that Go links to another stands for that other. */
  resolve(written: string, isDefinition = false): Resolved {
    const { pkg } = this.checked;
    const [path, local] = splitName(written) ?? [];
    if (path === undefined || local === undefined)
      return { name: written, declared: this.own.get(written) };
    const isOwn = path === "" || path === pkg.path;
    const provider = isOwn ? pkg.path : isDefinition ? path : this.imports.providerOf(path, local);
    const name = this.qualified(local, provider);
    const own = this.own.get(name);
    if (own || isDefinition) return { name, declared: own };
    const declared = (isOwn ? pkg : this.imports.packageAt(provider))?.lookup(local);
    if (!isLinkable(declared)) return { name, declared: undefined };
    return {
      name: declared.kind === "var" ? globalSymbol(declared) : (declared.linkName ?? name),
      declared,
    };
  }

  typeOf(variable: VarSymbol): Type {
    return this.types.convert(variable.type);
  }

  /** Call `defineInAssembly` first, on every function that it applies to. */
  referenceTo(func: FuncSymbol): FuncRef {
    const { typeParams, receiverTypeParams } = signatureOf(func);
    if (typeParams.length + receiverTypeParams.length > 0)
      throw new LineError(`${func.name} is generic, so assembly cannot use it`);
    const ref = this.functions.declared(func);
    if (ref.origin === "foreign" || ref.known?.intrinsic)
      throw new LineError(`${func.name} has no Go code that assembly could call`);
    return ref;
  }

  /** Makes calls of `func`, in any package, go to the symbol `name` by Go's convention. */
  defineInAssembly(func: FuncSymbol, name: string): void {
    func.linkName = name;
  }

  /** The text of go_asm.h: the package's constants, and the sizes and offsets of its structs. */
  header(): string {
    const { pkg } = this.checked;
    const values = new Map<string, string | number | bigint>();
    for (const name of pkg.names()) {
      const symbol = pkg.lookup(name);
      if (symbol?.kind === "const" && symbol.value.kind === "int") {
        values.set(`const_${name}`, symbol.value.value);
      } else if (symbol?.kind === "const" && symbol.value.kind === "bool") {
        values.set(`const_${name}`, String(symbol.value.value));
      } else if (symbol?.kind === "const" && symbol.value.kind === "string") {
        const digits = Buffer.from(symbol.value.value, "latin1").toString("hex");
        values.set(`const_${name}`, `"${digits.replace(/../g, "\\x$&")}"`);
      } else if (
        symbol?.kind === "type" &&
        !("typeParams" in symbol.type && symbol.type.typeParams.length > 0)
      ) {
        const type = this.types.convert(symbol.type);
        if (type.kind !== "struct") continue;
        values.set(`${name}__size`, type.size);
        type.fields.forEach((field, index) => {
          if (field.name !== "_") values.set(`${name}_${field.name}`, type.offsetOf(index));
        });
      }
    }
    return encodeUtf8(defining(values));
  }
}
