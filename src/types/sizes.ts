/** Sizes, alignments and offsets on amd64, as gc lays values out. */
import type { BasicName, Struct, Type } from "./model.js";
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

const basicLayouts: Partial<Record<BasicName, Layout>> = {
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
};

const structLayouts = new WeakMap<Struct, Layout | undefined>();

/** `undefined` when the layout depends on a type parameter. The type must not contain itself. */
export function layoutOf(type: Type): Layout | undefined {
  const shape = underlying(type);
  switch (shape.kind) {
    case "typeParam":
      return undefined;
    case "basic":
      return basicLayouts[shape.name] ?? words(1n);
    case "slice":
      return words(3n);
    case "interface":
      return words(2n);
    case "array": {
      const elem = layoutOf(shape.elem);
      const length = shape.length < 0n ? 0n : shape.length;
      return elem && { size: elem.size * length, alignment: elem.alignment };
    }
    case "struct":
      if (!structLayouts.has(shape)) structLayouts.set(shape, layOutFields(shape));
      return structLayouts.get(shape);
    default:
      return words(1n);
  }
}

function layOutFields({ fields }: Struct): Layout | undefined {
  const offsets: bigint[] = [];
  let end = 0n;
  let alignment = 1n;
  for (const field of fields) {
    const layout = layoutOf(field.type);
    if (!layout) return undefined;
    const offset = roundUp(end, layout.alignment);
    offsets.push(offset);
    end = offset + layout.size;
    if (layout.alignment > alignment) alignment = layout.alignment;
  }
  // The address of an empty last field must not point past the struct.
  if (end > 0n && offsets.at(-1) === end) end++;
  return { size: roundUp(end, alignment), alignment, offsets };
}

function roundUp(offset: bigint, alignment: bigint): bigint {
  return ((offset + alignment - 1n) / alignment) * alignment;
}
