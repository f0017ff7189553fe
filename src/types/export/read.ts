/** Loads packages from export data, decoding only what is asked for. */
import type { Position, SourceFile } from "../../support/position.js";
import type { FuncDecl } from "../../syntax/ast.js";
import type { FuncSymbol, Package, Symbol } from "../model.js";
import { unsafePackage } from "../universe.js";
import {
  type Header,
  type Origin,
  type PlacesUsed,
  splitAtPlaces,
  Tag,
  universeObjects,
} from "./format.js";

type Plain = Record<string, unknown>;

/** What the packages of one importer share. */
interface Session {
  readonly origins: Map<object, Origin>;
  /** Records that exist but are still empty. A queue keeps cycles and long chains harmless. */
  readonly unfilled: (() => void)[];
  packageAt(path: string): Package;
  fileAt(absolutePath: string): SourceFile;
}

/** A position that counts as used only once something asks for it. */
interface Watched {
  readonly pos: Position;
  readonly record: number;
  readonly used: Set<number>;
}

const watchedPosition: PropertyDescriptor = {
  enumerable: true,
  get(this: { cachedPosition: Watched }): Position {
    const { pos, record, used } = this.cachedPosition;
    used.add(record);
    return pos;
  },
};

class Decoder {
  readonly header: Header;
  private readonly offsetsStart: number;
  private readonly bodyStart: number;
  private readonly records = new Map<number, Plain>();
  private readonly strings: (string | undefined)[];
  private readonly files: (SourceFile | undefined)[] = [];
  /** The records whose places have been handed out. */
  readonly placesUsed = new Set<number>();
  private readonly placesStart: number;
  private readonly declarations: Set<number>;
  private current = 0;
  private at = 0;
  private placeAt = 0;

  constructor(
    private readonly path: string,
    private readonly bytes: Buffer,
    private readonly session: Session,
  ) {
    this.offsetsStart = 4 + bytes.readUInt32LE(0);
    this.header = JSON.parse(bytes.toString("utf8", 4, this.offsetsStart)) as Header;
    const { recordCount, stringCount } = this.header;
    this.bodyStart = this.offsetsStart + 4 * (recordCount + stringCount + 1);
    this.strings = new Array<undefined>(stringCount);
    this.placesStart = splitAtPlaces(bytes)[0].length;
    this.declarations = new Set(this.header.declarations.map(([, record]) => record));
  }

  /** The record, with everything that it reaches filled in. */
  load(number: number): unknown {
    const record = this.record(number);
    const { unfilled } = this.session;
    for (let fill = unfilled.pop(); fill; fill = unfilled.pop()) fill();
    return record;
  }

  string(number: number): string {
    const slot = this.header.recordCount + number;
    return (this.strings[number] ??= this.bytes.toString(
      "utf8",
      this.offset(slot),
      this.offset(slot + 1),
    ));
  }

  private offset(slot: number): number {
    return this.bodyStart + this.bytes.readUInt32LE(this.offsetsStart + 4 * slot);
  }

  private record(number: number): Plain {
    const known = this.records.get(number);
    if (known) return known;
    const record: Plain = {};
    this.records.set(number, record);
    this.session.origins.set(record, { path: this.path, record: number });
    this.session.unfilled.push(() => {
      this.current = number;
      this.at = this.offset(number);
      this.placeAt = this.placesStart + this.bytes.readUInt32LE(this.placesStart + 4 * number);
      this.fill(record);
    });
    return record;
  }

  private natural(): number {
    let value = 0;
    for (let shift = 0; ; shift += 7) {
      const byte = this.bytes[this.at++];
      value |= (byte & 0x7f) << shift;
      if (!(byte & 0x80)) return value;
    }
  }

  private fill(object: Plain): Plain {
    const keys = this.header.shapes[this.natural()];
    for (let index = 0; index < keys.length; index++) {
      if (keys[index] === "pos" && this.isWatching()) this.watch(object);
      else object[keys[index]] = this.value();
    }
    return object;
  }

  /** A body is loaded to be compiled, whereas the position of a symbol is seldom needed. */
  private isWatching(): boolean {
    return (
      !this.header.isEmbedded &&
      (this.bytes[this.at] as Tag) === Tag.Position &&
      !this.declarations.has(this.current)
    );
  }

  private watch(object: Plain): void {
    this.at++;
    const watched: Watched = { pos: this.position(), record: this.current, used: this.placesUsed };
    object.cachedPosition = watched;
    Object.defineProperty(object, "pos", watchedPosition);
  }

  private position(): Position {
    const number = this.natural();
    const file = (this.files[number] ??= this.session.fileAt(this.header.files[number]));
    const { at } = this;
    this.at = this.placeAt;
    const position = { file, line: this.natural(), column: this.natural(), offset: 0 };
    this.placeAt = this.at;
    this.at = at;
    return position;
  }

  private package(): Package {
    return this.session.packageAt(this.header.packages[this.natural()]);
  }

  private value(): unknown {
    switch (this.bytes[this.at++] as Tag) {
      case Tag.Undefined:
        return undefined;
      case Tag.Null:
        return null;
      case Tag.False:
        return false;
      case Tag.True:
        return true;
      case Tag.Natural:
        return this.natural();
      case Tag.Number:
        return Number(this.string(this.natural()));
      case Tag.BigInt:
        return BigInt(this.string(this.natural()));
      case Tag.String:
        return this.string(this.natural());
      case Tag.Array: {
        const elements = [];
        for (let count = this.natural(); count > 0; count--) elements.push(this.value());
        return elements;
      }
      case Tag.Position:
        this.placesUsed.add(this.current);
        return this.position();
      case Tag.Package:
        return this.package();
      case Tag.Inline:
        return this.fill({});
      case Tag.Record:
        return this.record(this.natural());
      case Tag.Imported:
        return (this.package() as ImportedPackage).decoder.record(this.natural());
      case Tag.Universe:
        return universeObjects()[this.natural()];
    }
  }
}

class ImportedPackage implements Package {
  private opened?: Decoder;
  private recordByName?: Map<string, number>;
  private declarations?: Map<number, number>;
  private summaryStrings?: Map<string, number>;
  private readonly summaries = new Map<string, unknown>();

  constructor(
    readonly path: string,
    private readonly read: (path: string) => Buffer,
    private readonly session: Session,
  ) {}

  get decoder(): Decoder {
    return (this.opened ??= new Decoder(this.path, this.read(this.path), this.session));
  }

  /** Those of a built-in package are not followed: they move too seldom to repay that. */
  get placesUsed(): number[] {
    const { opened } = this;
    return !opened || opened.header.isEmbedded ? [] : [...opened.placesUsed].sort((a, b) => a - b);
  }

  get name(): string {
    return this.decoder.header.name;
  }

  get isEmbedded(): boolean {
    return this.decoder.header.isEmbedded;
  }

  names(): string[] {
    return [...this.decoder.header.names];
  }

  lookup(name: string): Symbol | undefined {
    this.recordByName ??= new Map(this.decoder.header.names.map((each, record) => [each, record]));
    const record = this.recordByName.get(name);
    return record === undefined ? undefined : (this.decoder.load(record) as Symbol);
  }

  declarationOf(func: FuncSymbol): FuncDecl | undefined {
    const origin = this.session.origins.get(func);
    if (origin?.path !== this.path) return undefined;
    this.declarations ??= new Map(this.decoder.header.declarations);
    const record = this.declarations.get(origin.record);
    return record === undefined ? undefined : (this.decoder.load(record) as FuncDecl);
  }

  summaryOf(linkName: string): unknown {
    const { decoder, summaries } = this;
    this.summaryStrings ??= new Map(
      JSON.parse(decoder.string(decoder.header.summaries)) as [string, number][],
    );
    const string = this.summaryStrings.get(linkName);
    if (string === undefined) return undefined;
    if (!summaries.has(linkName)) summaries.set(linkName, JSON.parse(decoder.string(string)));
    return summaries.get(linkName);
  }
}

/** The packages that one compilation sees. */
export class Importer implements Session {
  readonly origins = new Map<object, Origin>();
  readonly unfilled: (() => void)[] = [];
  private readonly packages = new Map<string, Package>([["unsafe", unsafePackage]]);
  private readonly files = new Map<string, SourceFile>();

  /** `read` gives the export data of any direct or indirect dependency. */
  constructor(
    private readonly read: (path: string) => Buffer,
    private readonly displayName: (absolutePath: string) => string = (path) => path,
  ) {}

  packageAt(path: string): Package {
    let pkg = this.packages.get(path);
    if (!pkg) this.packages.set(path, (pkg = new ImportedPackage(path, this.read, this)));
    return pkg;
  }

  /** So far. Nothing else that the compilation has made depends on the places in export data. */
  placesUsed(): PlacesUsed {
    const used: PlacesUsed = [];
    for (const [path, pkg] of this.packages) {
      const records = pkg instanceof ImportedPackage ? pkg.placesUsed : [];
      if (records.length > 0) used.push([path, records]);
    }
    return used;
  }

  fileAt(absolutePath: string): SourceFile {
    let file = this.files.get(absolutePath);
    if (!file)
      this.files.set(absolutePath, (file = { name: this.displayName(absolutePath), absolutePath }));
    return file;
  }
}
