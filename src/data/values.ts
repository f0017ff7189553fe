/** Lays out the values for which `isStatic` holds. */
import type { Expr, ExprOf, Site } from "../ir/ir.js";
import { staticAddress } from "../ir/static.js";
import { alignUp, isDirectInInterface, type Type } from "../ir/types.js";
import type { DataItem, DataSymbol } from "../ssa/data.js";
import type { Descriptors } from "./descriptors.js";
import { isDynamic } from "./facts.js";
import { address, bytes, floatBits, word, zeros } from "./items.js";
import { layoutOf } from "./pointer-words.js";
import type { DataTable } from "./table.js";

type Storage = Pick<DataSymbol, "section" | "layout">;

export class StaticValues {
  /** The object that each allocation has become. */
  private readonly objects = new Map<Site | undefined, string>();

  constructor(
    private readonly data: DataTable,
    private readonly descriptors: Descriptors,
  ) {}

  itemsOf(value: Expr): DataItem[] {
    const items: DataItem[] = [];
    this.append(items, value);
    return items;
  }

  /** Where a variable lies, so that the collector finds its pointers. */
  storageOf(type: Type, isZero: boolean): Storage {
    const section = isZero ? "bss" : "data";
    const layout = layoutOf(type, this.descriptors);
    return type.hasPointers && !layout ? { section: `${section}.scan` } : { section, layout };
  }

  /** A copy of the value that nothing will write. */
  readOnly(value: Expr): string {
    return this.data.anonymous("rodata", value.type.align, this.itemsOf(value));
  }

  private append(items: DataItem[], value: Expr): void {
    const { type } = value;
    if (value.kind === "zero") items.push(zeros(type.size));
    else if (value.kind === "composite") this.appendComposite(items, value);
    else if (value.kind === "convert") this.append(items, value.args[0]);
    else for (const item of this.wordsOf(value)) items.push(item);
  }

  private appendComposite(items: DataItem[], { type, args, indices }: ExprOf<"composite">): void {
    const offsetOf = (at: number): number =>
      type.kind === "struct" ? type.offsetOf(indices[at]) : indices[at] * type.elem.size;
    let end = 0;
    const order = indices.map((_, at) => at);
    if (indices.some((index, at) => at > 0 && index < indices[at - 1]))
      order.sort((a, b) => indices[a] - indices[b]);
    for (const at of order) {
      if (offsetOf(at) > end) items.push(zeros(offsetOf(at) - end));
      this.append(items, args[at]);
      end = offsetOf(at) + args[at].type.size;
    }
    if (type.size > end) items.push(zeros(type.size - end));
  }

  private wordsOf(value: Expr): DataItem[] {
    const [operand] = value.args;
    switch (value.kind) {
      case "constant":
        return this.constantWords(value);
      case "function":
        return [address(this.data.closureOf(this.data.code(value.target)))];
      case "addressOf": {
        const place = staticAddress(operand);
        return [address(place?.symbol, place?.offset)];
      }
      case "slice": {
        const length = word(operand.type.elem.length);
        return [...this.itemsOf(operand), length, length];
      }
      case "builtin":
        return this.builtinWords(value);
      default:
        throw new Error(`a ${value.kind} is not static`);
    }
  }

  private constantWords({ value, type }: ExprOf<"constant">): DataItem[] {
    switch (typeof value) {
      case "boolean":
        return [word(Number(value), 1)];
      case "bigint":
        return [word(value, type.size)];
      case "number":
        return [word(floatBits(value, type.size), type.size)];
      case "string":
        return [address(value ? this.data.stringBytes(value) : undefined), word(value.length)];
      default:
        return value.map((part) => word(floatBits(part, type.size / 2), type.size / 2));
    }
  }

  private builtinWords({ op, type, args, site }: ExprOf<"builtin">): DataItem[] {
    const operand = args.at(0);
    if (op === "toInterface" && operand) {
      const symbol = this.descriptors.typeWord(type, operand.type);
      const typeWord: DataItem = { kind: "address", symbol, offset: 0, implies: isDynamic(symbol) };
      if (isDirectInInterface(operand.type)) return [typeWord, ...this.itemsOf(operand)];
      return [typeWord, address(operand.type.size ? this.readOnly(operand) : "runtime.zerobase")];
    }
    if (op === "stringToBytes" && operand?.kind === "constant") {
      const text = operand.value.toString();
      const object = this.object(site, text.length, { section: "data" }, () => [bytes(text)]);
      return [object, word(text.length), word(text.length)];
    }
    const { size } = type.elem;
    const isZero = operand === undefined || operand.kind === "zero";
    const contents = (): DataItem[] => (isZero ? [zeros(size)] : this.itemsOf(operand));
    return [this.object(site, size, this.storageOf(type.elem, isZero), contents)];
  }

  private object(
    site: Site | undefined,
    size: number,
    { section, layout }: Storage,
    contents: () => DataItem[],
  ): DataItem {
    if (size === 0) return address("runtime.zerobase");
    let symbol = this.objects.get(site);
    if (!symbol) {
      symbol = this.data.anonymous(
        section,
        8,
        [...contents(), zeros(alignUp(size, 8) - size)],
        layout,
      );
      this.objects.set(site, symbol);
    }
    return address(symbol);
  }
}
