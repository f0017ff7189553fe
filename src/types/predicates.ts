/** Questions about basic types. */
import type { BasicName, Type } from "./model.js";
import { unalias, underlying } from "./structure.js";
import { everyUnderlying } from "./typeset.js";
import { basic, runeType } from "./universe.js";

const [boolean, signed, unsigned, float, complex, string] = [1, 2, 4, 8, 16, 32];
const integer = signed | unsigned;
const numeric = integer | float | complex;

/** Sets of basic types, as bit masks. */
export const category = {
  boolean,
  unsigned,
  integer,
  float,
  complex,
  string,
  numeric,
  real: integer | float,
  ordered: integer | float | string,
  constant: boolean | numeric | string,
};

// prettier-ignore
const categories: Record<BasicName, number> = {
  bool: boolean, string,
  int: signed, int8: signed, int16: signed, int32: signed, int64: signed,
  uint: unsigned, uint8: unsigned, uint16: unsigned, uint32: unsigned, uint64: unsigned,
  uintptr: unsigned,
  float32: float, float64: float, complex64: complex, complex128: complex,
  "untyped bool": boolean, "untyped int": signed, "untyped rune": signed, "untyped float": float,
  "untyped complex": complex, "untyped string": string,
  "untyped nil": 0, "unsafe.Pointer": 0, invalid: 0,
};

/** False for a type parameter. */
export function isIn(type: Type, mask: number): boolean {
  const shape = underlying(type);
  return shape.kind === "basic" && (categories[shape.name] & mask) !== 0;
}

/** For a type parameter, true if every type it can be is in `mask`. */
export function isAlwaysIn(type: Type, mask: number): boolean {
  return isIn(type, mask) || everyUnderlying(type, (shape) => isIn(shape, mask));
}

export function isBasic(type: Type, name: BasicName): boolean {
  const shape = underlying(type);
  return shape.kind === "basic" && shape.name === name;
}

const defaultTypes = new Map<BasicName, Type>([
  ["untyped bool", basic.bool],
  ["untyped int", basic.int],
  ["untyped rune", runeType],
  ["untyped float", basic.float64],
  ["untyped complex", basic.complex128],
  ["untyped string", basic.string],
  ["untyped nil", basic["untyped nil"]],
]);

export function isUntyped(type: Type): boolean {
  return type.kind === "basic" && defaultTypes.has(type.name);
}

export function defaultType(type: Type): Type {
  return (type.kind === "basic" && defaultTypes.get(type.name)) || type;
}

const numericRanks: BasicName[] = [
  "untyped int",
  "untyped rune",
  "untyped float",
  "untyped complex",
];

/** The untyped type of an operation on two untyped operands, if they go together. */
export function widerUntyped(first: Type, second: Type): Type | undefined {
  if (first.kind !== "basic" || second.kind !== "basic") return undefined;
  if (first.name === second.name) return first;
  const [firstRank, secondRank] = [
    numericRanks.indexOf(first.name),
    numericRanks.indexOf(second.name),
  ];
  if (firstRank < 0 || secondRank < 0) return undefined;
  return firstRank > secondRank ? first : second;
}

export function hasName(type: Type): boolean {
  const { kind } = unalias(type);
  return kind === "basic" || kind === "named" || kind === "typeParam";
}

const kindsWithNil = new Set(["pointer", "slice", "map", "chan", "signature", "interface"]);

export function hasNil(type: Type): boolean {
  return everyUnderlying(
    type,
    (shape) => kindsWithNil.has(shape.kind) || isBasic(shape, "unsafe.Pointer"),
  );
}

export function isSliceOf(type: Type, elem: BasicName): boolean {
  const shape = underlying(type);
  return shape.kind === "slice" && isBasic(shape.elem, elem);
}
