/** The shapes of DWARF 4's entries that are used here, and the entries that describe Go's types. */
import { reflectName } from "../../ir/type-names.js";
import { basic, floatPartOf, pointerTo, type Type } from "../../ir/types.js";
import { quoteText } from "../symbols.js";

// Attributes, each with its form.
const NAME = [0x03, 0x08];
const BYTE_SIZE = [0x0b, 0x0f];
const TYPE = [0x49, 0x13];
const LOCATION = [0x02, 0x18];

/** Each one's tag, whether it has children, and its attributes. */
const shapes = {
  unit: [0x11, 1, NAME, [0x25, 0x08], [0x13, 0x0b], [0x10, 0x17], [0x11, 0x01]],
  function: [0x2e, 0, NAME, [0x11, 0x01], [0x12, 0x06], [0x3f, 0x19]],
  functionWithVariables: [0x2e, 1, NAME, [0x11, 0x01], [0x12, 0x06], [0x3f, 0x19]],
  scope: [0x0b, 1, [0x55, 0x17]],
  parameter: [0x05, 0, NAME, TYPE, LOCATION],
  variable: [0x34, 0, NAME, TYPE, LOCATION],
  base: [0x24, 0, NAME, BYTE_SIZE, [0x3e, 0x0b]],
  opaquePointer: [0x0f, 0, NAME],
  pointer: [0x0f, 0, NAME, TYPE],
  struct: [0x13, 1, NAME, BYTE_SIZE],
  member: [0x0d, 0, NAME, TYPE, [0x38, 0x0f]],
  array: [0x01, 1, TYPE],
  range: [0x21, 0, [0x37, 0x0f]],
} as const;

export type Shape = keyof typeof shapes;

const shapeNames = Object.keys(shapes);

export const END_OF_CHILDREN = "\t.byte 0";

export function abbreviations(): string[] {
  const lines = Object.values(shapes).map(
    (shape, index) => `\t.byte ${index + 1},${shape.flat().join(",")},0,0`,
  );
  return [...lines, END_OF_CHILDREN];
}

/** Starts an entry. Its other attributes must follow. */
export function entry(shape: Shape, name?: string): string {
  const start = `\t.byte ${shapeNames.indexOf(shape) + 1}`;
  return name === undefined ? start : `${start}\n\t.string ${quoteText(name)}`;
}

const encodings = { bool: 0x02, float: 0x04, signed: 0x05, unsigned: 0x07 } as const;

export class TypeEntries {
  private readonly labels = new Map<Type, string>();

  /** `unit` is the label at the start of the compilation unit. */
  constructor(private readonly unit: string) {}

  /** The attribute that refers to `type`. */
  reference(type: Type): string {
    let label = this.labels.get(type);
    if (label === undefined) this.labels.set(type, (label = `.LT${this.labels.size}`));
    return `\t.long ${label}-${this.unit}`;
  }

  /** Describes the types referred to so far, and those that they lead to. */
  write(lines: string[]): void {
    for (const [type, label] of this.labels)
      lines.push(`${label}:`, this.describe(type).join("\n"));
  }

  private describe(type: Type): string[] {
    const [name, size] = [reflectName(type), `\t.uleb128 ${type.size}`];
    switch (type.kind) {
      case "bool":
      case "float":
        return [entry("base", name), size, `\t.byte ${encodings[type.kind]}`];
      case "integer":
        return [
          entry("base", name),
          size,
          `\t.byte ${encodings[type.isSigned ? "signed" : "unsigned"]}`,
        ];
      case "pointer":
        return [entry("pointer", name), this.reference(type.elem)];
      case "array": {
        const range = [entry("range"), `\t.uleb128 ${type.length}`];
        return [entry("array"), this.reference(type.elem), ...range, END_OF_CHILDREN];
      }
      case "map":
      case "chan":
      case "func":
      case "unsafePointer":
        return [entry("opaquePointer", name)];
      default: {
        const members = membersOf(type).flatMap(([field, fieldType, offset]) => [
          entry("member", field),
          this.reference(fieldType),
          `\t.uleb128 ${offset}`,
        ]);
        // gdb prints a struct as text only under this very name.
        return [
          entry("struct", type.kind === "string" ? "string" : name),
          size,
          ...members,
          END_OF_CHILDREN,
        ];
      }
    }
  }
}

/** The parts of strings, slices and interfaces have the names that gc gives them. */
function membersOf(type: Type): (readonly [name: string, type: Type, offset: number])[] {
  const inSequence = (parts: Record<string, Type>): [string, Type, number][] =>
    Object.entries(parts).map(([name, part], index) => [name, part, index * part.size]);
  switch (type.kind) {
    case "string":
      return inSequence({ str: pointerTo(basic.uint8), len: basic.int });
    case "slice":
      return inSequence({ array: pointerTo(type.elem), len: basic.int, cap: basic.int });
    case "interface": {
      const word = type.methods.length > 0 ? "tab" : "_type";
      return inSequence({ [word]: basic.unsafePointer, data: basic.unsafePointer });
    }
    case "complex":
      return inSequence({ real: floatPartOf(type), imag: floatPartOf(type) });
    default:
      return type.fields.map((field, index) => [field.name, field.type, type.offsetOf(index)]);
  }
}
