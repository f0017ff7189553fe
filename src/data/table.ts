/** The static data of one package, gathered as code comes to need it. */
import { createHash } from "node:crypto";
import type { FuncRef } from "../ir/ir.js";
import {
  ANONYMOUS_PREFIX,
  type DataItem,
  type DataSymbol,
  type Layout,
  type Section,
} from "../ssa/data.js";
import type { ByteString } from "../support/bytes.js";
import { address, bytes, zeros } from "./items.js";

/** From this length on a string is named by its contents, so the linker keeps one copy. */
const SHARED_STRING = 128;

export class DataTable {
  readonly symbols = new Map<string, DataSymbol>();
  readonly referencedFunctions = new Map<string, FuncRef>();
  private readonly strings = new Map<ByteString, string>();
  private anonymousCount = 0;

  /** `needsCode` hears of each function that code or data refers to. */
  constructor(private readonly needsCode: (ref: FuncRef) => void) {}

  define(symbol: DataSymbol): string {
    this.symbols.set(symbol.name, symbol);
    return symbol.name;
  }

  anonymousName(): string {
    return `${ANONYMOUS_PREFIX}${++this.anonymousCount}`;
  }

  anonymous(section: Section, align: number, items: readonly DataItem[], layout?: Layout): string {
    return this.define({
      name: this.anonymousName(),
      section,
      linkage: "local",
      align,
      items,
      layout,
    });
  }

  /** A zeroed word that the runtime may write. */
  cacheWord(): string {
    return this.anonymous("bss", 8, [zeros(8)]);
  }

  stringBytes(text: ByteString): string {
    let name = this.strings.get(text);
    if (name) return name;
    const items = [bytes(text)];
    if (text.length < SHARED_STRING) {
      name = this.anonymous("rodata", 1, items);
    } else {
      name = `go:string.${createHash("sha256").update(text, "latin1").digest("hex").slice(0, 32)}`;
      this.define({ name, section: "rodata", linkage: "shared", align: 1, items });
    }
    this.strings.set(text, name);
    return name;
  }

  code(ref: FuncRef): string {
    this.referencedFunctions.set(ref.symbol, ref);
    this.needsCode(ref);
    return ref.symbol;
  }

  /** A closure that captures nothing. */
  closureOf(code: string): string {
    const items = [address(code)];
    return this.define({ name: `${code}·f`, section: "rodata", linkage: "local", align: 8, items });
  }
}
