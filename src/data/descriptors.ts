/**
 * Type descriptors and itabs, as runtime/abi.h lays them out. The package that declares a type
 * emits its descriptor and that of a pointer to it. Any other is emitted wherever it is needed,
 * and the linker keeps one copy.
 */
import { isComparable, isPlainMemory } from "../ir/comparability.js";
import type { FunctionTable } from "../ir/functions.js";
import type { MethodSets } from "../ir/methods.js";
import { definedName, linkName, reflectName } from "../ir/type-names.js";
import { isDirectInInterface, type Member, pointerTo, type Type } from "../ir/types.js";
import { UNLINKED_METHOD, UNLINKED_NAME } from "../known/functions.js";
import type { DataItem, Fact, Implication } from "../ssa/data.js";
import { type ByteString, encodeUtf8 } from "../support/bytes.js";
import { TYPE_OPERATION_OFFSET, TYPE_SIZE, typeFlags } from "../support/abi.js";
import { isCalled, isDynamic, isLinked, isRequired, REFLECTS_ON_METHODS } from "./facts.js";
import { address, bytes, hashText, word } from "./items.js";
import { pointerWordsOf } from "./pointer-words.js";
import type { DataTable } from "./table.js";

// prettier-ignore
const reflectKinds = [
  "invalid", "bool", "int", "int8", "int16", "int32", "int64", "uint", "uint8", "uint16", "uint32",
  "uint64", "uintptr", "float32", "float64", "complex64", "complex128", "array", "chan", "func",
  "interface", "map", "pointer", "slice", "string", "struct", "unsafe.Pointer",
];

const chanDirections = { receive: 1, send: 2, both: 3 } as const;
const kindsWithElem = new Set(["pointer", "slice", "array", "map", "chan"]);

export function hashOf(type: Type): number {
  return hashText(linkName(type));
}

/** What a descriptor points to, in one symbol: its strings first, and then its tables. */
class Appendix {
  private text: ByteString = "";
  private readonly offsets = new Map<ByteString, number>();
  private readonly words: DataItem[] = [];

  constructor(private readonly name: string) {}

  string(text: ByteString): DataItem[] {
    if (text === "") return [word(0), word(0)];
    const offset = this.offsets.get(text) ?? this.text.length;
    if (offset === this.text.length) this.text += text;
    this.offsets.set(text, offset);
    return [address(this.name, offset), word(text.length)];
  }

  /** The address is known only once all the strings are in. */
  table(words: DataItem[]): () => DataItem {
    const index = this.words.length;
    for (const item of words) this.words.push(item);
    return () => address(words.length > 0 ? this.name : undefined, this.textSize + 8 * index);
  }

  private get textSize(): number {
    return Math.ceil(this.text.length / 8) * 8;
  }

  define(data: DataTable): void {
    const items = [bytes(this.text.padEnd(this.textSize, "\0")), ...this.words];
    data.define({ name: this.name, section: "rodata", linkage: "local", align: 8, items });
  }
}

export class Descriptors {
  private readonly seen = new Set<Type>();
  private readonly waiting: Type[] = [];

  constructor(
    private readonly pkgPath: string,
    private readonly data: DataTable,
    private readonly methods: MethodSets,
    private readonly functions: FunctionTable,
  ) {}

  typeSymbol(type: Type): string {
    if (!this.seen.has(type)) {
      this.seen.add(type);
      if ((ownerOf(type) ?? this.pkgPath) === this.pkgPath) this.waiting.push(type);
    }
    return `type:${linkName(type)}`;
  }

  /** What the first word of an `iface` is when it holds a `type`, which must implement it. */
  typeWord(iface: Type, type: Type): string {
    if (iface.methods.length === 0) return this.typeSymbol(type);
    // Interfaces with one underlying type convert for free, so they must share their itabs.
    const name = `go:itab.${linkName(type)},${linkName(iface.underlying)}`;
    if (this.data.symbols.has(name)) return name;
    const items = [
      address(this.typeSymbol(iface.underlying)),
      address(this.typeSymbol(type)),
      word(hashOf(type)),
      ...iface.methods.map((method) => this.methodCode(type, method)),
    ];
    const implications = [{ when: isDynamic(name), then: isDynamic(this.typeSymbol(type)) }];
    const section = "itabs";
    return this.data.define({ name, section, linkage: "shared", align: 8, items, implications });
  }

  /** Emits the descriptors asked for so far, and those that they refer to. */
  flush(): void {
    for (let type = this.waiting.pop(); type; type = this.waiting.pop()) this.define(type);
  }

  private methodCode(type: Type, method: Member): DataItem {
    const receiver = isDirectInInterface(type) ? type : pointerTo(type);
    const ref = this.functions.methodOf(receiver, method);
    if (!ref) throw new Error(`${linkName(type)} has no method ${method.name}`);
    // The package that declares a type has a wrapper for each method in its descriptors.
    const isElsewhere =
      (ownerOf(type) ?? this.pkgPath) !== this.pkgPath &&
      this.functions.sourceOf(ref)?.kind === "promotion";
    const code = isElsewhere ? ref.symbol : this.data.code(ref);
    return this.methodPart(type, code, isCalled(method), UNLINKED_METHOD);
  }

  /** The plan of the link can leave it out, if `type` has one home for its methods. */
  private methodPart(type: Type, symbol: string, use: Fact, otherwise?: string): DataItem {
    if (ownerOf(type) === undefined) return address(symbol);
    const facts = [use, isDynamic(this.typeSymbol(type))] as const;
    return { kind: "address", symbol, offset: 0, need: { facts, otherwise } };
  }

  private define(type: Type): void {
    const name = this.typeSymbol(type);
    const appendix = new Appendix(this.data.anonymousName());
    const { kind } = type;
    const spelling = appendix.string(encodeUtf8(reflectName(type)));
    const typeName = appendix.table(nameOf(type).flatMap((part) => appendix.string(part)));
    const [itemCount, itemWords] = this.itemsOf(type, appendix);
    const itemTable = appendix.table(itemWords);
    const methods = kind === "interface" ? type.methods : this.methods.of(type);
    const methodTable = this.methodTable(type, methods, appendix);
    const pointer = pointerTo(type);
    const mayHaveMethods = type.definition !== undefined || kind === "struct";
    const pointerHasMethods = mayHaveMethods && this.methods.of(pointer).length > 0;
    const elem = this.reference(kindsWithElem.has(kind) ? type.elem : undefined);
    const operation = address(name, TYPE_OPERATION_OFFSET);
    const items = [
      word(type.size),
      word(pointerBytesOf(type)),
      word(hashOf(type), 4),
      word(flagsOf(type), 1),
      word(type.align, 1),
      word(type.align, 1),
      word(reflectKinds.indexOf(type.basicName || kind), 1),
      isComparable(type) ? operation : word(0),
      word(0),
      address(kind === "map" ? "runtime.hashByKeyType" : "runtime.equalByType"),
      kind === "map" ? this.reference(type.key) : elem,
      elem,
      word(lengthOf(type)),
      kind === "map" ? operation : itemTable(),
      word(itemCount),
      ...spelling,
      typeName(),
      this.reference(pointerHasMethods ? pointer : undefined),
      methodTable(),
      word(methods.length),
      word(pointerWordsOf(type)),
    ];
    const size = items.reduce((sum, item) => sum + (item.kind === "integer" ? item.size : 8), 0);
    if (size !== TYPE_SIZE) throw new Error("a descriptor differs from Type of runtime/abi.h");
    appendix.define(this.data);
    const linkage = ownerOf(type) === undefined ? "shared" : "global";
    const implications = this.implicationsOf(type, methods, pointerHasMethods);
    this.data.define({ name, section: "types", linkage, align: 8, items, implications });
  }

  private implicationsOf(
    type: Type,
    methods: readonly Member[],
    pointerHasMethods: boolean,
  ): Implication[] {
    const name = this.typeSymbol(type);
    const when = isDynamic(name);
    const exposes = (part: Type, given?: Fact): Implication => ({
      when,
      given,
      then: isDynamic(this.typeSymbol(part)),
    });
    const implications = partsOf(type).map((part) => exposes(part));
    if (pointerHasMethods) implications.push(exposes(pointerTo(type)));
    for (const method of methods) {
      implications.push(exposes(method.type, REFLECTS_ON_METHODS));
      if (type.kind === "interface") {
        // The optimizer may read a dynamic type's descriptor, and leave no mention of it.
        for (const use of [isLinked(name), when])
          implications.push({ when: use, then: isRequired(method) });
      } else if (method.pkgPath === "") {
        for (const then of [isRequired(method), isCalled(method)])
          implications.push({ when: REFLECTS_ON_METHODS, then });
      }
    }
    return implications;
  }

  private reference(type: Type | undefined): DataItem {
    return address(type && this.typeSymbol(type));
  }

  private itemsOf(type: Type, appendix: Appendix): [count: number, words: DataItem[]] {
    if (type.kind === "func") {
      const types = [...type.params, ...type.results];
      return [types.length, types.map((item) => this.reference(item))];
    }
    if (type.kind !== "struct") return [0, []];
    const words = type.fields.flatMap((field, index) => [
      ...appendix.string(encodeUtf8(field.name)),
      ...appendix.string(encodeUtf8(field.pkgPath)),
      ...appendix.string(field.tag),
      this.reference(field.type),
      word(type.offsetOf(index)),
      word(Number(field.embedded)),
    ]);
    return [type.fields.length, words];
  }

  /** One that the plan of the link may replace is a symbol of its own. */
  private methodTable(type: Type, methods: readonly Member[], appendix: Appendix): () => DataItem {
    const items = methods.flatMap((method) => this.methodWords(type, method));
    if (items.length === 0 || type.kind === "interface" || ownerOf(type) === undefined)
      return appendix.table(items);
    const name = `go:methods.${linkName(type)}`;
    this.data.define({ name, section: "rodata", linkage: "shared", align: 8, items });
    return () => address(name);
  }

  private methodWords(type: Type, method: Member): DataItem[] {
    const name = this.methodName(method);
    const signature = this.typeSymbol(method.type);
    if (type.kind === "interface") return [address(name), address(signature), word(0)];
    const use = isRequired(method);
    return [
      method.pkgPath ? this.methodPart(type, name, use, UNLINKED_NAME) : address(name),
      this.methodPart(type, signature, use),
      this.methodCode(type, method),
    ];
  }

  private methodName(method: Member): string {
    const name = `go:method.${method.pkgPath}.${method.name}`;
    const [text, path] = [method.name, method.pkgPath].map(encodeUtf8);
    const headerSize = 32;
    const items = [
      address(name, headerSize),
      word(text.length),
      address(name, headerSize + text.length),
      word(path.length),
      bytes(text + path),
    ];
    return this.data.define({ name, section: "rodata", linkage: "shared", align: 8, items });
  }
}

/** The types that reflect can reach in one step, but for those of methods and the pointer type. */
function partsOf(type: Type): Type[] {
  if (type.kind === "struct") return type.fields.map((field) => field.type);
  if (type.kind === "func") return [...type.params, ...type.results];
  if (type.kind === "map") return [type.key, type.elem];
  return kindsWithElem.has(type.kind) ? [type.elem] : [];
}

/** The path of the one package that emits the descriptor, if there is one. */
export function ownerOf(type: Type): string | undefined {
  const { definition } = !type.definition && type.kind === "pointer" ? type.elem : type;
  if (!definition || definition.typeArgs.length > 0) return undefined;
  const { pkg, isPackageLevel } = definition.declared.symbol;
  return isPackageLevel ? pkg?.path : undefined;
}

function nameOf({ definition, basicName }: Type): ByteString[] {
  if (definition) {
    return [definedName(definition), definition.declared.symbol.pkg?.path ?? ""].map(encodeUtf8);
  }
  if (basicName === "unsafe.Pointer") return ["Pointer", "unsafe"];
  return basicName ? [basicName, ""] : [];
}

function flagsOf(type: Type): number {
  return (
    (nameOf(type).length > 0 ? typeFlags.isNamed : 0) |
    (isPlainMemory(type) ? typeFlags.isPlainMemory : 0) |
    (type.kind === "func" && type.variadic ? typeFlags.isVariadic : 0) |
    (isDirectInInterface(type) ? typeFlags.isDirect : 0) |
    (type.hasPointers ? typeFlags.hasPointers : 0) |
    (isComparable(type) ? typeFlags.isComparable : 0)
  );
}

function pointerBytesOf(type: Type): number {
  if (!type.hasPointers) return 0;
  if (type.kind === "array") return type.size - type.elem.size + pointerBytesOf(type.elem);
  if (type.kind !== "struct") return type.kind === "interface" ? 16 : 8;
  const last = type.fields.findLastIndex((field) => field.type.hasPointers);
  return type.offsetOf(last) + pointerBytesOf(type.fields[last].type);
}

function lengthOf(type: Type): number | bigint {
  if (type.kind === "array") return type.length;
  if (type.kind === "slice") return Number(type.isReadOnly);
  if (type.kind === "chan") return chanDirections[type.direction];
  return type.kind === "func" ? type.params.length : 0;
}
