/** The static data of one package, gathered as code comes to need it. */
import type { FuncRef } from "../ir/ir.js";
import type { DataItem, DataSymbol, Section } from "../ssa/data.js";
import type { ByteString } from "../support/bytes.js";
import { address, bytes, zeros } from "./items.js";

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

  anonymous(section: Section, align: number, items: readonly DataItem[]): string {
    const name = `go:data.${++this.anonymousCount}`;
    return this.define({ name, section, linkage: "local", align, items });
  }

  /** A zeroed word that the runtime may write. */
  cacheWord(): string {
    return this.anonymous("bss", 8, [zeros(8)]);
  }

  stringBytes(text: ByteString): string {
    let name = this.strings.get(text);
    if (!name) this.strings.set(text, (name = this.anonymous("rodata", 1, [bytes(text)])));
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
