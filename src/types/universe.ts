/** The predeclared names, and package unsafe. */
import type { Position } from "../support/position.js";
import { intConstant, type Constant } from "./constant.js";
import type {
  Alias,
  Basic,
  BasicName,
  ConstSymbol,
  FuncSymbol,
  Interface,
  Named,
  Package,
  Signature,
  Symbol,
  Type,
  TypeSymbol,
  VarSymbol,
} from "./model.js";

/** The position of what no file declares. */
export const noPosition: Position = {
  file: { name: "", absolutePath: "" },
  line: 0,
  column: 0,
  offset: 0,
};

// prettier-ignore
const declaredBasicNames = [
  "bool", "int", "int8", "int16", "int32", "int64", "uint", "uint8", "uint16", "uint32", "uint64",
  "uintptr", "float32", "float64", "complex64", "complex128", "string",
] as const;

// prettier-ignore
const otherBasicNames = [
  "unsafe.Pointer", "untyped bool", "untyped int", "untyped rune", "untyped float",
  "untyped complex", "untyped string", "untyped nil", "invalid",
] as const;

export const basic = Object.fromEntries(
  [...declaredBasicNames, ...otherBasicNames].map((name) => [name, { kind: "basic", name }]),
) as Readonly<Record<BasicName, Basic>>;

export const invalidType = basic.invalid;
export const byteType: Basic = { kind: "basic", name: "uint8", spelling: "byte" };
export const runeType: Basic = { kind: "basic", name: "int32", spelling: "rune" };
export const emptyInterface: Interface = { kind: "interface", methods: [], embedded: [] };

export function newSignature(
  params: VarSymbol[],
  results: VarSymbol[],
  variadic = false,
): Signature {
  return { kind: "signature", receiverTypeParams: [], typeParams: [], params, results, variadic };
}

export function unnamedVariable(type: Type): VarSymbol {
  return { kind: "var", name: "", pos: noPosition, type, isPackageLevel: false };
}

function typeSymbol(name: string, type: Type): TypeSymbol {
  return { kind: "type", name, pos: noPosition, type, isPackageLevel: false };
}

function namedInterface(name: string, methods: FuncSymbol[]): Named {
  const symbol = typeSymbol(name, invalidType);
  const underlying: Interface = { kind: "interface", methods, embedded: [] };
  const named: Named = {
    kind: "named",
    symbol,
    typeArgs: [],
    typeParams: [],
    underlying,
    methods: [],
  };
  symbol.type = named;
  return named;
}

export const errorType = namedInterface("error", [
  {
    kind: "func",
    name: "Error",
    pos: noPosition,
    type: newSignature([], [unnamedVariable(basic.string)]),
    isPackageLevel: false,
    hasBody: false,
    directives: [],
  },
]);

/** Its underlying interface embeds the type itself, which is how `flatten` recognizes it. */
export const comparableType = namedInterface("comparable", []);
(comparableType.underlying as Interface).embedded.push(comparableType);

export const anyType: Alias = {
  kind: "alias",
  symbol: typeSymbol("any", invalidType),
  typeParams: [],
  typeArgs: [],
  target: emptyInterface,
};
anyType.symbol.type = anyType;

function constSymbol(name: string, type: Type, value: Constant): ConstSymbol {
  return { kind: "const", name, pos: noPosition, type, isPackageLevel: false, value };
}

export const iotaSymbol = constSymbol("iota", basic["untyped int"], intConstant(0n));

function builtinSymbol(name: string): Symbol {
  return { kind: "builtin", name, pos: noPosition, type: invalidType, isPackageLevel: false };
}

function byName(symbols: Symbol[]): Map<string, Symbol> {
  return new Map(symbols.map((symbol) => [symbol.name, symbol]));
}

// prettier-ignore
const builtinNames = [
  "append", "cap", "clear", "close", "complex", "copy", "delete", "imag", "len", "make", "max",
  "min", "new", "panic", "print", "println", "real", "recover",
];

export const predeclared: ReadonlyMap<string, Symbol> = byName([
  ...declaredBasicNames.map((name) => typeSymbol(name, basic[name])),
  typeSymbol("byte", byteType),
  typeSymbol("rune", runeType),
  errorType.symbol,
  comparableType.symbol,
  anyType.symbol,
  constSymbol("true", basic["untyped bool"], { kind: "bool", value: true }),
  constSymbol("false", basic["untyped bool"], { kind: "bool", value: false }),
  iotaSymbol,
  { kind: "nil", name: "nil", pos: noPosition, type: basic["untyped nil"], isPackageLevel: false },
  ...builtinNames.map(builtinSymbol),
]);

// prettier-ignore
const unsafeFunctionNames = [
  "Add", "Alignof", "Offsetof", "Sizeof", "Slice", "SliceData", "String", "StringData",
];

const unsafeSymbols = byName([
  typeSymbol("Pointer", basic["unsafe.Pointer"]),
  ...unsafeFunctionNames.map(builtinSymbol),
]);

export const unsafePackage: Package = {
  path: "unsafe",
  name: "unsafe",
  isEmbedded: false,
  lookup: (name) => unsafeSymbols.get(name),
  names: () => [...unsafeSymbols.keys()],
  declarationOf: () => undefined,
  summaryOf: () => undefined,
};

for (const symbol of unsafeSymbols.values()) {
  symbol.pkg = unsafePackage;
  symbol.isPackageLevel = true;
}
