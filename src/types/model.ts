/**
 * Types, symbols and packages as the checker sees them: with aliases, type parameters and untyped
 * constants. Everything but `Package` is plain data, so that export data can carry it.
 */
import type { Position } from "../support/position.js";
import type { ChanDirection, Directive, Expr, File, FuncDecl } from "../syntax/ast.js";
import type { Constant } from "./constant.js";

// prettier-ignore
export type BasicName =
  | "bool" | "int" | "int8" | "int16" | "int32" | "int64"
  | "uint" | "uint8" | "uint16" | "uint32" | "uint64" | "uintptr"
  | "float32" | "float64" | "complex64" | "complex128" | "string" | "unsafe.Pointer"
  | "untyped bool" | "untyped int" | "untyped rune" | "untyped float" | "untyped complex"
  | "untyped string" | "untyped nil" | "invalid";

export interface Basic {
  kind: "basic";
  name: BasicName;
  /** Only messages tell these from `uint8` and `int32`. */
  spelling?: "byte" | "rune";
}

export interface Pointer {
  kind: "pointer";
  elem: Type;
}

export interface Slice {
  kind: "slice";
  elem: Type;
  /** `[].T`, of the `roslices` experiment. */
  isReadOnly?: boolean;
}

export interface ArrayType {
  kind: "array";
  length: bigint;
  elem: Type;
}

export interface MapType {
  kind: "map";
  key: Type;
  elem: Type;
}

export interface Chan {
  kind: "chan";
  direction: ChanDirection;
  elem: Type;
}

export interface Struct {
  kind: "struct";
  fields: StructField[];
}

export interface StructField {
  name: string;
  /** The package that wrote the name, which matters when it is not exported. */
  pkg: Package;
  pos: Position;
  type: Type;
  embedded: boolean;
  /** Bytes; empty when there is none. */
  tag: string;
}

export interface Signature {
  kind: "signature";
  receiver?: VarSymbol;
  /** What a method of a generic type calls its receiver's type parameters. */
  receiverTypeParams: TypeParam[];
  typeParams: TypeParam[];
  /** Unnamed ones have the name "". A variadic parameter has a slice type. */
  params: VarSymbol[];
  results: VarSymbol[];
  variadic: boolean;
}

/** The type of a call with no result or several. */
export interface Tuple {
  kind: "tuple";
  types: Type[];
  /** The results' names, which only messages use. */
  names?: string[];
}

export interface Interface {
  kind: "interface";
  /** As declared: those of `embedded` are not repeated here. */
  methods: FuncSymbol[];
  embedded: Type[];
}

export interface Term {
  tilde: boolean;
  type: Type;
}

export interface Union {
  kind: "union";
  terms: Term[];
}

export interface Named {
  kind: "named";
  symbol: TypeSymbol;
  /** For an instance, the generic type. `underlying` and `methods` are complete only there. */
  origin?: Named;
  typeArgs: Type[];
  typeParams: TypeParam[];
  /** Never a named type or an alias. */
  underlying?: Type;
  methods: FuncSymbol[];
  /** An instance's underlying type, once something has asked for it. */
  cachedUnderlying?: Type;
}

export interface Alias {
  kind: "alias";
  symbol: TypeSymbol;
  typeParams: TypeParam[];
  typeArgs: Type[];
  /** With `typeArgs` already substituted. */
  target: Type;
}

export interface TypeParam {
  kind: "typeParam";
  symbol: TypeSymbol;
  index: number;
  /** As written, so not always an interface. */
  constraint: Type;
}

// prettier-ignore
export type Type =
  | Basic | Pointer | Slice | ArrayType | MapType | Chan | Struct | Signature | Tuple
  | Interface | Union | Named | Alias | TypeParam;

interface SymbolBase {
  name: string;
  /** Absent for the predeclared names. */
  pkg?: Package;
  pos: Position;
  type: Type;
  /** Declared at the top level, so `pkg.lookup(name)` finds it. False for methods. */
  isPackageLevel: boolean;
}

export interface ConstSymbol extends SymbolBase {
  kind: "const";
  value: Constant;
}

export interface VarSymbol extends SymbolBase {
  kind: "var";
  /** From `//go:linkname`. */
  linkName?: string;
}

export interface TypeSymbol extends SymbolBase {
  kind: "type";
  /** For a type declared in a function: a number from 1 that is unique in its package. */
  localIndex?: number;
  /** For a type declared in a generic function or method: that function's type parameters. */
  enclosingTypeParams?: TypeParam[];
}

/** A function or method. Its `type` is a signature. */
export interface FuncSymbol extends SymbolBase {
  kind: "func";
  /** False for a foreign function, and for a method of an interface. */
  hasBody: boolean;
  directives: Directive[];
  /** From `//go:linkname`. */
  linkName?: string;
}

export interface PackageSymbol extends SymbolBase {
  kind: "package";
  imported: Package;
}

/** `len`, `append` and the like, and the functions of `unsafe` under their bare names. */
export interface BuiltinSymbol extends SymbolBase {
  kind: "builtin";
}

export interface NilSymbol extends SymbolBase {
  kind: "nil";
}

// prettier-ignore
export type Symbol =
  | ConstSymbol | VarSymbol | TypeSymbol | FuncSymbol | PackageSymbol | BuiltinSymbol | NilSymbol;

/** A package checked from source, or one that export data fills in as names are asked for. */
export interface Package {
  readonly path: string;
  readonly name: string;
  /** True for the packages in lib/, whose foreign functions are the runtime's. */
  readonly isEmbedded: boolean;
  /** Any top-level name, exported or not. */
  lookup(name: string): Symbol | undefined;
  names(): string[];
  /** The checked declaration. Export data has it for generic and inlinable functions only. */
  declarationOf(func: FuncSymbol): FuncDecl | undefined;
  /** What later stages recorded about a compiled function, as JSON. */
  summaryOf(linkName: string): unknown;
}

/** `targets = value` at the top level. Blank targets have symbols too. */
export interface Initializer {
  targets: VarSymbol[];
  value: Expr;
}

export interface CheckedPackage {
  pkg: Package;
  /** Annotated as annotations.ts describes. */
  files: File[];
  /** In the order that the specification requires. */
  initializers: Initializer[];
}
