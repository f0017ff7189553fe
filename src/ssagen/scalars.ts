/** How Go's types come apart into scalars, and what each access says about aliasing. */
import { hashText } from "../data/items.js";
import type { Type } from "../ir/types.js";
import { isScalarClass, type ScalarClass } from "../known/scalar-classes.js";
import type { Access, ScalarType } from "../ssa/ssa.js";
import { MOST_FLAT_SCALARS, REGISTERS_OF_EACH_KIND } from "../support/abi.js";

export interface Scalar {
  readonly type: ScalarType;
  readonly offset: number;
  readonly tag: ScalarClass;
  /** The innermost field or array element around it, unless it is the whole value's. */
  readonly container: string | undefined;
}

const flattened = new WeakMap<Type, readonly Scalar[] | undefined>();

export function isFlat(type: Type): boolean {
  return tryScalars(type) !== undefined;
}

export function scalarsOf(type: Type): readonly Scalar[] {
  const scalars = tryScalars(type);
  if (!scalars) throw new Error(`a ${type.kind} of ${type.size} bytes is not flat`);
  return scalars;
}

export function scalarTypeOf(type: Type): ScalarType {
  return scalarsOf(type)[0].type;
}

function tryScalars(type: Type): readonly Scalar[] | undefined {
  if (!flattened.has(type)) flattened.set(type, type.size === 0 ? [] : flatten(type));
  return flattened.get(type);
}

function flatten(type: Type): Scalar[] | undefined {
  const parts = (size: number, ...list: [ScalarType, string][]): Scalar[] =>
    list.map(([type, tag], index) => ({
      type,
      offset: index * size,
      tag: classNamed(tag),
      container: undefined,
    }));
  const { kind, size, basicName } = type;
  switch (kind) {
    case "bool":
      return parts(1, ["bool", basicName]);
    case "integer":
      return parts(size, [integerType(size), basicName]);
    case "float":
      return parts(size, [size === 4 ? "f32" : "f64", basicName]);
    case "complex": {
      const part = size === 8 ? "f32" : "f64";
      return parts(size / 2, [part, `${basicName}.real`], [part, `${basicName}.imag`]);
    }
    case "string":
      return parts(8, ["ptr", "string.ptr"], ["i64", "string.len"]);
    case "slice":
      return parts(8, ["ptr", "slice.ptr"], ["i64", "slice.len"], ["i64", "slice.cap"]);
    case "interface":
      return parts(8, ["ptr", "interface.type"], ["ptr", "interface.data"]);
    case "array":
      return type.length === 1n ? nested(type.elem, 0, ELEMENT) : undefined;
    case "struct":
      return flattenStruct(type);
    default:
      return parts(8, ["ptr", kind === "unsafePointer" ? "pointer" : kind]);
  }
}

function classNamed(name: string): ScalarClass {
  if (!isScalarClass(name)) throw new Error(`${name} is not a class of scalars`);
  return name;
}

function flattenStruct(type: Type): Scalar[] | undefined {
  const scalars: Scalar[] = [];
  for (const [index, field] of type.fields.entries()) {
    const inner = nested(field.type, type.offsetOf(index), fieldContainer(type, index));
    if (!inner || scalars.push(...inner) > MOST_FLAT_SCALARS) return undefined;
  }
  return scalars;
}

function nested(type: Type, offset: number, container: string): Scalar[] | undefined {
  return tryScalars(type)?.map((scalar) => ({
    ...scalar,
    offset: offset + scalar.offset,
    container: scalar.container ?? container,
  }));
}

export function integerType(size: number): ScalarType {
  return size === 8 ? "i64" : size === 4 ? "i32" : size === 2 ? "i16" : "i8";
}

/** The part of a flat struct's or array's scalars, or of anything parallel to them, for one member. */
export function partOf<Item>(items: readonly Item[], type: Type, index: number): Item[] {
  if (type.kind === "array") return [...items];
  const start = firstScalarOf(type, index);
  return items.slice(start, start + scalarsOf(type.fields[index].type).length);
}

export function firstScalarOf(type: Type, index: number): number {
  if (type.kind === "array") return 0;
  return type.fields.slice(0, index).reduce((sum, field) => sum + scalarsOf(field.type).length, 0);
}

export function fitInResultRegisters(results: readonly Type[]): boolean {
  if (!results.every(isFlat)) return false;
  const scalars = results.flatMap(scalarsOf);
  const floats = scalars.filter(({ type }) => type === "f32" || type === "f64").length;
  return floats <= REGISTERS_OF_EACH_KIND && scalars.length - floats <= REGISTERS_OF_EACH_KIND;
}

/** The containers of an `Access`, other than fields. */
export const ELEMENT = "element";
export const VARIABLE = "variable";
export const ANYWHERE = "";

const structHashes = new WeakMap<Type, string>();

/** Depends on field names alone, so that it survives every conversion between struct types. */
export function fieldContainer({ underlying }: Type, index: number): string {
  let hash = structHashes.get(underlying);
  if (!hash) {
    hash = hashText(underlying.fields.map((field) => field.name).join()).toString(36);
    structHashes.set(underlying, hash);
  }
  return `${underlying.fields[index].name}@${hash}`;
}

export function accessOf(scalar: ScalarClass, container: string): Access {
  return { kind: "access", scalar, container, isConstant: false };
}

export const itabAccess: Access = {
  kind: "access",
  scalar: "itab",
  container: "",
  isConstant: true,
};
