/**
 * The layout of export data, which holds the checker's objects as they are.
 *
 *   file   = u32 header length, JSON header, u32 record offsets, u32 string offsets, body,
 *            places, u32 length of the places
 *   places = u32 offsets, then for each record the line and column of each position in it
 *   record = shape, then one value for each property of that shape
 *   value  = tag, then what the tag calls for; all numbers are variable-length
 *
 * An object has a record of its own when its identity matters or it is reached twice. Records are
 * decoded only when something asked for reaches them. An object of another package is written as
 * that package and its record number there, so it loads as the very same object. The numbers are
 * stable because a package's cache key covers its dependencies' export data.
 *
 * The places lie apart because nearly every edit moves some, while few importers look at any one.
 */
import { basic, predeclared, unsafePackage } from "../universe.js";

export enum Tag {
  Undefined,
  Null,
  False,
  True,
  Natural,
  Number,
  BigInt,
  String,
  Array,
  Position,
  Package,
  Inline,
  Record,
  Imported,
  Universe,
}

export interface Header {
  name: string;
  isEmbedded: boolean;
  /** Paths of the packages referred to. */
  packages: string[];
  /** Absolute paths. */
  files: string[];
  /** Lists of property names. */
  shapes: string[][];
  /** The top-level names, whose symbols are the first records, in this order. */
  names: string[];
  /** A function's record, and that of its declaration. */
  declarations: [number, number][];
  /** The string that holds, as JSON, pairs of a link name and the string of its summary. */
  summaries: number;
  recordCount: number;
  stringCount: number;
}

/** Where an imported object came from. */
export interface Origin {
  path: string;
  record: number;
}

/** The records of a package whose places a compilation has looked at. */
export type PlacesUsed = [path: string, records: number[]][];

/** It takes any bytes: a program's export data is empty, and that in the cache may be damaged. */
export function splitAtPlaces(data: Uint8Array): [rest: Buffer, places: Buffer] {
  const bytes = Buffer.from(data.buffer, data.byteOffset, data.length);
  const start = bytes.length < 4 ? 0 : bytes.length - 4 - bytes.readUInt32LE(bytes.length - 4);
  return [bytes.subarray(0, start), bytes.subarray(start)];
}

export function placesOf(places: Buffer, record: number): Buffer {
  return places.subarray(places.readUInt32LE(4 * record), places.readUInt32LE(4 * record + 4));
}

export function isStored(key: string, value: unknown): boolean {
  return value !== undefined && !key.startsWith("cached");
}

export function isPackage(value: object): value is { path: string } {
  return "declarationOf" in value;
}

let universe: object[] | undefined;

/** Every object of the universe and of package unsafe, in an order that never changes. */
export function universeObjects(): object[] {
  if (universe) return universe;
  const found = new Set<object>([...Object.values(basic), ...predeclared.values()]);
  for (const name of unsafePackage.names()) found.add(unsafePackage.lookup(name) as object);
  for (const object of found) {
    for (const [key, value] of Object.entries(object) as [string, unknown][]) {
      if (typeof value === "object" && value && isStored(key, value) && !isPackage(value)) {
        found.add(value);
      }
    }
  }
  return (universe = [...found]);
}
