/**
 * Sizes, alignments and offsets on amd64, as gc lays values out. The rules are here alone, and
 * serve the checker's types and the concrete ones of ir/types.ts.
 */
import type { Struct, Type } from "./model.js";
import { underlying } from "./structure.js";

export interface Layout {
  readonly size: bigint;
  readonly alignment: bigint;
  /** For a struct, the offset of each field. */
  readonly offsets?: readonly bigint[];
}

function words(count: bigint): Layout {
  return { size: 8n * count, alignment: 8n };
}

function scalar(size: bigint): Layout {
  return { size, alignment: size };
}

/** By the name of a basic type, or the kind of another. All the rest take one word. */
const fixedLayouts: Partial<Record<string, Layout>> = {
  bool: scalar(1n),
  int8: scalar(1n),
  uint8: scalar(1n),
  int16: scalar(2n),
  uint16: scalar(2n),
  int32: scalar(4n),
  uint32: scalar(4n),
  float32: scalar(4n),
  complex64: { size: 8n, alignment: 4n },
  complex128: words(2n),
  string: words(2n),
  interface: words(2n),
  slice: words(3n),
};

/** Of any type but an array or a struct, by its name if it is basic and otherwise by its kind. */
export function fixedLayout(name: string): Layout {
  return fixedLayouts[name] ?? words(1n);
}

export function arrayLayout(elem: Layout, length: bigint): Layout {
  return { size: elem.size * length, alignment: elem.alignment };
}

export function structLayout(fields: readonly Layout[]): Layout {
  const offsets: bigint[] = [];
  let end = 0n;
  let alignment = 1n;
  for (const field of fields) {
    const offset = roundUp(end, field.alignment);
    offsets.push(offset);
    end = offset + field.size;
    if (field.alignment > alignment) alignment = field.alignment;
  }
  // The address of an empty last field must not point past the struct.
  if (end > 0n && offsets.at(-1) === end) end++;
  return { size: roundUp(end, alignment), alignment, offsets };
}

const structLayouts = new WeakMap<Struct, Layout | undefined>();

/** `undefined` when the layout depends on a type parameter. The type must not contain itself. */
export function layoutOf(type: Type): Layout | undefined {
  const shape = underlying(type);
  switch (shape.kind) {
    case "typeParam":
      return undefined;
    case "basic":
      return fixedLayout(shape.name);
    case "array": {
      const elem = layoutOf(shape.elem);
      return elem && arrayLayout(elem, shape.length < 0n ? 0n : shape.length);
    }
    case "struct":
      if (!structLayouts.has(shape)) structLayouts.set(shape, layOutFields(shape));
      return structLayouts.get(shape);
    default:
      return fixedLayout(shape.kind);
  }
}

function layOutFields({ fields }: Struct): Layout | undefined {
  const layouts = fields.map(({ type }) => layoutOf(type));
  return layouts.every((layout) => layout !== undefined) ? structLayout(layouts) : undefined;
}

function roundUp(offset: bigint, alignment: bigint): bigint {
  return ((offset + alignment - 1n) / alignment) * alignment;
}
