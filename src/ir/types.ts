/**
 * Concrete types: no aliases, type parameters or untyped constants. Identical types are the same
 * object. A named type answers for its underlying type, which is worked out when first needed, so
 * recursive types need no special care and imports load no more than they use.
 */
import type { ChanDirection } from "../syntax/ast.js";
import type { BasicName, Named } from "../types/model.js";
import { arrayLayout, fixedLayout, structLayout, type Layout as Exact } from "../types/sizes.js";

// prettier-ignore
export type Kind =
  | "bool" | "integer" | "float" | "complex" | "string" | "unsafePointer"
  | "pointer" | "slice" | "array" | "map" | "chan" | "struct" | "func" | "interface";

/** A field, or a method of an interface. */
export interface Member {
  readonly name: string;
  /** Empty when the name is exported. */
  readonly pkgPath: string;
  readonly type: Type;
}

export interface Field extends Member {
  readonly embedded: boolean;
  readonly tag: string;
}

/** What a type is made of. Each kind sets only the parts that it has. */
interface Shape {
  readonly kind: Kind;
  readonly basicName?: string;
  readonly elem?: Type;
  readonly key?: Type;
  readonly length?: bigint;
  readonly direction?: ChanDirection;
  readonly isReadOnly?: boolean;
  readonly fields?: readonly Field[];
  readonly params?: readonly Type[];
  readonly results?: readonly Type[];
  readonly variadic?: boolean;
  readonly methods?: readonly Member[];
}

export interface Definition {
  /** The declaration, which is generic when there are `typeArgs`. */
  readonly declared: Named;
  readonly typeArgs: readonly Type[];
  /** Those of the generic function in which it was declared. */
  readonly enclosingArgs: readonly Type[];
  resolveUnderlying(): Type;
}

interface Layout {
  size: number;
  align: number;
  hasPointers: boolean;
  offsets: number[];
}

let nextTypeId = 0;

export class Type {
  readonly id = nextTypeId++;
  private resolved: Type | undefined;
  private cachedLayout: Layout | undefined;

  constructor(
    private readonly ownShape: Shape | undefined,
    /** Set for a named type. */
    readonly definition?: Definition,
  ) {}

  get underlying(): Type {
    return (this.resolved ??= this.definition ? this.definition.resolveUnderlying() : this);
  }

  private get shape(): Shape {
    return this.ownShape ?? this.underlying.shape;
  }

  get kind(): Kind {
    return this.shape.kind;
  }

  /** Such as "uint8"; empty unless the underlying type is predeclared. */
  get basicName(): string {
    return this.shape.basicName ?? "";
  }

  get isSigned(): boolean {
    return this.basicName.startsWith("int");
  }

  get elem(): Type {
    return this.part(this.shape.elem);
  }

  get key(): Type {
    return this.part(this.shape.key);
  }

  get length(): bigint {
    return this.part(this.shape.length);
  }

  get direction(): ChanDirection {
    return this.part(this.shape.direction);
  }

  /** `[].T`, of the `roslices` experiment. */
  get isReadOnly(): boolean {
    return this.shape.isReadOnly ?? false;
  }

  get fields(): readonly Field[] {
    return this.part(this.shape.fields);
  }

  get params(): readonly Type[] {
    return this.part(this.shape.params);
  }

  get results(): readonly Type[] {
    return this.part(this.shape.results);
  }

  get variadic(): boolean {
    return this.part(this.shape.variadic);
  }

  /** An interface's methods, in the order of its itabs. */
  get methods(): readonly Member[] {
    return this.part(this.shape.methods);
  }

  get size(): number {
    return this.layout.size;
  }

  get align(): number {
    return this.layout.align;
  }

  get hasPointers(): boolean {
    return this.layout.hasPointers;
  }

  offsetOf(fieldIndex: number): number {
    return this.layout.offsets[fieldIndex];
  }

  private get layout(): Layout {
    return (this.cachedLayout ??= this.ownShape ? layOut(this.ownShape) : this.underlying.layout);
  }

  private part<Part>(part: Part | undefined): Part {
    if (part === undefined) throw new Error(`a type of kind ${this.kind} has no such part`);
    return part;
  }
}

export function alignUp(offset: number, align: number): number {
  return Math.ceil(offset / align) * align;
}

const numericKinds: readonly Kind[] = ["bool", "integer", "float", "complex"];

function layOut({ kind, basicName, elem, length, fields }: Shape): Layout {
  if (fields) {
    const types = fields.map(({ type }) => type);
    return inNumbers(
      structLayout(types.map(exactly)),
      types.some((type) => type.hasPointers),
    );
  }
  if (elem && length !== undefined) {
    return inNumbers(arrayLayout(exactly(elem), length), length > 0n && elem.hasPointers);
  }
  return inNumbers(fixedLayout(basicName ?? kind), !numericKinds.includes(kind));
}

function exactly({ size, align }: Type): Exact {
  return { size: BigInt(size), alignment: BigInt(align) };
}

function inNumbers({ size, alignment, offsets = [] }: Exact, hasPointers: boolean): Layout {
  return {
    size: Number(size),
    align: Number(alignment),
    hasPointers,
    offsets: offsets.map(Number),
  };
}

function numeric(kind: Kind, basicName: BasicName): Type {
  return new Type({ kind, basicName });
}

export const basic = {
  bool: numeric("bool", "bool"),
  int: numeric("integer", "int"),
  int8: numeric("integer", "int8"),
  int16: numeric("integer", "int16"),
  int32: numeric("integer", "int32"),
  int64: numeric("integer", "int64"),
  uint: numeric("integer", "uint"),
  uint8: numeric("integer", "uint8"),
  uint16: numeric("integer", "uint16"),
  uint32: numeric("integer", "uint32"),
  uint64: numeric("integer", "uint64"),
  uintptr: numeric("integer", "uintptr"),
  float32: numeric("float", "float32"),
  float64: numeric("float", "float64"),
  complex64: numeric("complex", "complex64"),
  complex128: numeric("complex", "complex128"),
  string: new Type({ kind: "string", basicName: "string" }),
  unsafePointer: new Type({ kind: "unsafePointer", basicName: "unsafe.Pointer" }),
} as const;

/** The types that modules make as they load, and during a compilation its own as well. */
let interned = new Map<string, Type>();

/** Runs one package's compilation, and then forgets every type that it made. */
export function withOwnTypes<Result>(compile: () => Result): Result {
  const [lasting, firstId] = [interned, nextTypeId];
  interned = new Map(lasting);
  try {
    return compile();
  } finally {
    [interned, nextTypeId] = [lasting, firstId];
  }
}

function intern(identity: string, shape: Shape): Type {
  let type = interned.get(identity);
  if (!type) interned.set(identity, (type = new Type(shape)));
  return type;
}

export function pointerTo(elem: Type): Type {
  return intern(`*${elem.id}`, { kind: "pointer", elem });
}

export function sliceOf(elem: Type, isReadOnly = false): Type {
  return intern(`[]${isReadOnly ? "." : ""}${elem.id}`, { kind: "slice", elem, isReadOnly });
}

export function arrayOf(elem: Type, length: bigint): Type {
  return intern(`[${length}]${elem.id}`, { kind: "array", elem, length });
}

export function mapOf(key: Type, elem: Type): Type {
  return intern(`map ${key.id} ${elem.id}`, { kind: "map", key, elem });
}

export function chanOf(direction: ChanDirection, elem: Type): Type {
  return intern(`chan ${direction} ${elem.id}`, { kind: "chan", direction, elem });
}

export function structOf(fields: readonly Field[]): Type {
  const parts = fields.map((field) => [identify(field), field.embedded, field.tag]);
  return intern(`struct ${JSON.stringify(parts)}`, { kind: "struct", fields });
}

export function funcOf(params: readonly Type[], results: readonly Type[], variadic = false): Type {
  const identity = `func ${idsOf(params)} ${idsOf(results)} ${variadic}`;
  return intern(identity, { kind: "func", params, results, variadic });
}

export function interfaceOf(unsorted: readonly Member[]): Type {
  const methods = unsorted.toSorted(compareMethods);
  return intern(`interface ${methods.map(identify).join()}`, { kind: "interface", methods });
}

export const emptyInterface: Type = interfaceOf([]);

export function idsOf(types: readonly Type[]): string {
  return types.map((type) => type.id).join();
}

function identify({ name, pkgPath, type }: Member): string {
  return `${pkgPath} ${name} ${type.id}`;
}

/** The order of runtime/abi.h: exported names first, then by the bytes of name and package. */
export function compareMethods(a: Member, b: Member): number {
  return (
    Number(a.pkgPath !== "") - Number(b.pkgPath !== "") ||
    Buffer.compare(Buffer.from(a.name), Buffer.from(b.name)) ||
    Buffer.compare(Buffer.from(a.pkgPath), Buffer.from(b.pkgPath))
  );
}

/** Whether an interface holds the value in its data word, rather than a pointer to a copy. */
export function isDirectInInterface(type: Type): boolean {
  return type.size === 8 && type.hasPointers;
}

/** The type of `real(x)` for a complex type. */
export function floatPartOf(complex: Type): Type {
  return complex.size === 8 ? basic.float32 : basic.float64;
}
