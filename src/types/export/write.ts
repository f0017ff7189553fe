/** Writes a checked package as export data; format.ts describes the result. */
import type { Position } from "../../support/position.js";
import type { FuncDecl } from "../../syntax/ast.js";
import type { CheckedPackage, FuncSymbol } from "../model.js";
import { type Header, isPackage, isStored, type Origin, Tag, universeObjects } from "./format.js";

export interface Exports {
  /** Bodies to carry besides the generic ones. */
  exportedBodies: ReadonlySet<FuncSymbol>;
  summaries: ReadonlyMap<string, unknown>;
}

type Plain = Record<string, unknown>;

/** Gives consecutive numbers to keys as they are first seen. */
class Numbering<Key> extends Map<Key, number> {
  numberOf(key: Key): number {
    let number = this.get(key);
    if (number === undefined) this.set(key, (number = this.size));
    return number;
  }
}

/** Variable-length numbers. */
class Naturals {
  private bytes = Buffer.allocUnsafe(1 << 16);
  length = 0;

  add(value: number): void {
    if (this.length + 5 > this.bytes.length)
      this.bytes = Buffer.concat([this.bytes], this.length * 2);
    let rest = value;
    for (; rest >= 0x80; rest >>>= 7) this.bytes[this.length++] = rest | 0x80;
    this.bytes[this.length++] = rest;
  }

  get written(): Buffer {
    return this.bytes.subarray(0, this.length);
  }
}

function words(values: number[]): Buffer {
  return Buffer.from(Uint32Array.from(values).buffer);
}

function isPosition(value: object): value is Position {
  return "offset" in value && "column" in value && "file" in value;
}

/** Symbols and the types that they declare are compared by identity, even from other packages. */
function hasIdentity(value: Plain): boolean {
  const { kind } = value;
  return "isPackageLevel" in value || kind === "named" || kind === "alias" || kind === "typeParam";
}

class Writer {
  readonly records = new Numbering<object>();
  readonly strings = new Numbering<string>();
  readonly packages = new Numbering<string>();
  readonly files = new Numbering<string>();
  readonly shapes = new Numbering<string>();
  readonly recordOffsets: number[] = [];
  private readonly universe = new Map(universeObjects().map((object, index) => [object, index]));
  private readonly shared = new Set<object>();
  private readonly body = new Naturals();
  private readonly places = new Naturals();
  private readonly placeOffsets: number[] = [];

  constructor(private readonly origins: ReadonlyMap<object, Origin>) {}

  /** Writes the numbered records and all that they reach. */
  writeRecords(): Buffer {
    this.findShared();
    for (const record of this.records.keys()) {
      this.recordOffsets.push(this.body.length);
      this.placeOffsets.push(this.places.length);
      this.properties(record as Plain);
    }
    return this.body.written;
  }

  writePlaces(): Buffer {
    const offsets = [...this.placeOffsets, this.places.length];
    const start = 4 * offsets.length;
    return Buffer.concat([words(offsets.map((offset) => start + offset)), this.places.written]);
  }

  private findShared(): void {
    const seen = new Set<object>(this.records.keys());
    const pending: object[] = [...seen];
    const visit = (value: unknown): void => {
      if (typeof value !== "object" || value === null) return;
      if (Array.isArray(value)) value.forEach(visit);
      else if (isPosition(value) || isPackage(value)) return;
      else if (seen.has(value)) this.shared.add(value);
      else if (!this.universe.has(value) && !this.origins.has(value)) {
        seen.add(value);
        pending.push(value);
      }
    };
    for (let next = pending.pop(); next; next = pending.pop()) {
      const object = next as Plain;
      for (const key in object) if (isStored(key, object[key])) visit(object[key]);
    }
    for (const root of this.records.keys()) this.shared.add(root);
  }

  private natural(value: number): void {
    this.body.add(value);
  }

  private tagged(tag: Tag, operand: number): void {
    this.natural(tag);
    this.natural(operand);
  }

  private properties(object: Plain): void {
    if (Object.getPrototypeOf(object) !== Object.prototype) {
      throw new Error(`export data cannot hold a ${object.constructor.name}`);
    }
    const keys = Object.keys(object).filter((key) => isStored(key, object[key]));
    this.natural(this.shapes.numberOf(keys.join()));
    for (const key of keys) this.value(object[key]);
  }

  private value(value: unknown): void {
    switch (typeof value) {
      case "string":
        return this.tagged(Tag.String, this.strings.numberOf(value));
      case "object":
        return value === null ? this.natural(Tag.Null) : this.object(value);
      case "boolean":
        return this.natural(value ? Tag.True : Tag.False);
      case "number":
        if (Object.is(value & 0x7fffffff, value)) return this.tagged(Tag.Natural, value);
        return this.tagged(
          Tag.Number,
          this.strings.numberOf(Object.is(value, -0) ? "-0" : `${value}`),
        );
      case "bigint":
        return this.tagged(Tag.BigInt, this.strings.numberOf(value.toString()));
      case "undefined":
        return this.natural(Tag.Undefined);
      default:
        throw new Error(`export data cannot hold a ${typeof value}`);
    }
  }

  private object(value: object): void {
    if (Array.isArray(value)) {
      this.tagged(Tag.Array, value.length);
      for (const element of value) this.value(element);
      return;
    }
    if (isPosition(value)) {
      // Without its offset, which any edit above it would change.
      this.tagged(Tag.Position, this.files.numberOf(value.file.absolutePath));
      this.places.add(value.line);
      this.places.add(value.column);
      return;
    }
    if (isPackage(value)) return this.tagged(Tag.Package, this.packages.numberOf(value.path));
    const universal = this.universe.get(value);
    if (universal !== undefined) return this.tagged(Tag.Universe, universal);
    const origin = this.origins.get(value);
    if (origin) {
      this.tagged(Tag.Imported, this.packages.numberOf(origin.path));
      this.natural(origin.record);
    } else if (this.shared.has(value) || hasIdentity(value as Plain)) {
      this.tagged(Tag.Record, this.records.numberOf(value));
    } else {
      this.natural(Tag.Inline);
      this.properties(value as Plain);
    }
  }
}

function bodiesToExport(checked: CheckedPackage, exports: Exports): [FuncSymbol, FuncDecl][] {
  const bodies: [FuncSymbol, FuncDecl][] = [];
  for (const decl of checked.files.flatMap((file) => file.decls)) {
    if (decl.kind !== "func") continue;
    const { symbol } = decl.name;
    if (symbol?.kind !== "func" || symbol.type.kind !== "signature") continue;
    const isGeneric = symbol.type.typeParams.length + symbol.type.receiverTypeParams.length > 0;
    if (isGeneric || exports.exportedBodies.has(symbol)) bodies.push([symbol, decl]);
  }
  return bodies;
}

/** `origins` comes from the importer that the package was checked with. */
export function writeExportData(
  checked: CheckedPackage,
  exports: Exports,
  origins: ReadonlyMap<object, Origin>,
): Buffer {
  const { pkg } = checked;
  const writer = new Writer(origins);
  const { records, strings } = writer;
  const names = pkg.names();
  for (const name of names) records.numberOf(pkg.lookup(name) as object);
  const declarations = bodiesToExport(checked, exports).map(([symbol, decl]): [number, number] => [
    records.numberOf(symbol),
    records.numberOf(decl),
  ]);
  const recordBytes = writer.writeRecords();
  const summaryIndex = [...exports.summaries].map(([linkName, summary]) => [
    linkName,
    strings.numberOf(JSON.stringify(summary ?? null)),
  ]);
  const header: Header = {
    name: pkg.name,
    isEmbedded: pkg.isEmbedded,
    packages: [...writer.packages.keys()],
    files: [...writer.files.keys()],
    shapes: [...writer.shapes.keys()].map((shape) => (shape === "" ? [] : shape.split(","))),
    names,
    declarations,
    summaries: strings.numberOf(JSON.stringify(summaryIndex)),
    recordCount: records.size,
    stringCount: strings.size,
  };

  const offsets = [...writer.recordOffsets, recordBytes.length];
  let end = recordBytes.length;
  for (const text of strings.keys()) offsets.push((end += Buffer.byteLength(text)));
  const headerBytes = Buffer.from(JSON.stringify(header));
  const places = writer.writePlaces();
  return Buffer.concat([
    words([headerBytes.length]),
    headerBytes,
    words(offsets),
    recordBytes,
    Buffer.from([...strings.keys()].join("")),
    places,
    words([places.length]),
  ]);
}
