/** Sums up what a package's code and data refer to, for the plan of the link. */
import type { TranslatedFunction } from "../amd64/output/translated.js";
import { symbolsIn, symbolText, withOffset } from "../amd64/symbols.js";
import { isLinked } from "../data/facts.js";
import { isLinkRoot } from "../known/functions.js";
import { ALWAYS, type DataSymbol, type Fact, isAnonymous, type Layout } from "../ssa/data.js";
import type { Func } from "../ssa/ssa.js";
import { HEADER_WORDS, type Table, type TableWord } from "./format.js";

interface Rule {
  readonly plain: Set<Fact>;
  /** In threes, as in the format. */
  readonly conditional: Fact[];
}

export class LinkSummary {
  private readonly rules = new Map<Fact, Rule>();
  private readonly tables = new Map<Fact, Table>();

  constructor(
    private readonly pkgPath: string,
    private readonly dataOf: (symbol: string) => DataSymbol | undefined,
  ) {}

  /** For a function that is ready for the back end, which itself only adds calls of the runtime. */
  addFunction({ header, blocks }: Func): void {
    const self = this.define(header.symbol);
    for (const fact of header.implies ?? []) this.imply(self, fact);
    for (const { values } of blocks) {
      for (const { aux } of values) {
        if (aux?.kind === "symbol") this.mention(self, aux.name);
        else if (aux?.kind === "allocation") this.mentionLayout(self, aux.layout);
      }
    }
  }

  addTranslated({ symbol, lines }: TranslatedFunction): void {
    const self = this.define(symbol);
    for (const { text } of lines) for (const name of symbolsIn(text)) this.mention(self, name);
  }

  addData(data: DataSymbol): void {
    if (isLeaf(data)) return;
    const self = this.define(data.name);
    if (data.section === "inits") this.imply(ALWAYS, self);
    this.mentionLayout(self, data.layout);
    for (const { when, then, given } of data.implications ?? []) {
      if (given === undefined) this.imply(when, then);
      else this.ruleFor(when).conditional.push(then, given, ALWAYS);
    }
    for (const item of data.items) {
      if (item.kind !== "address") continue;
      if (item.implies !== undefined) this.imply(ALWAYS, item.implies);
      if (!item.need) this.mention(self, item.symbol);
      else this.ruleFor(self).conditional.push(isLinked(item.symbol), ...item.need.facts);
    }
    if (data.items.some((item) => item.kind === "address" && item.need))
      this.tables.set(self, tableOf(data));
  }

  encode(): Uint8Array {
    const words = new Array<number>(HEADER_WORDS).fill(0);
    for (const [fact, { plain, conditional }] of this.rules) {
      words.push(fact, plain.size, conditional.length / 3);
      for (const word of plain) words.push(word);
      for (const word of conditional) words.push(word);
    }
    words[0] = words.length - HEADER_WORDS;
    words[1] = 3 * this.tables.size;
    const texts: Buffer[] = [];
    let end = 0;
    for (const [fact, table] of this.tables) {
      const text = Buffer.from(JSON.stringify(table));
      texts.push(text);
      words.push(fact, end, (end += text.length));
    }
    return Buffer.concat([new Uint8Array(Int32Array.from(words).buffer), ...texts]);
  }

  /** The copies that packages have of an instance count as one, but not their anonymous data. */
  private factOf(symbol: string): Fact {
    return isLinked(isAnonymous(symbol) ? `${this.pkgPath} ${symbol}` : symbol);
  }

  private define(symbol: string): Fact {
    const self = this.factOf(symbol);
    if (isLinkRoot(symbol)) this.imply(ALWAYS, self);
    return self;
  }

  private mention(user: Fact, symbol: string): void {
    const data = this.dataOf(symbol);
    if (!data || data.linkage === "global" || !isLeaf(data)) this.imply(user, this.factOf(symbol));
  }

  private mentionLayout(user: Fact, layout: Layout | undefined): void {
    if (typeof layout?.pointers === "string") this.mention(user, layout.pointers);
  }

  private imply(when: Fact, then: Fact): void {
    this.ruleFor(when).plain.add(then);
  }

  private ruleFor(fact: Fact): Rule {
    let rule = this.rules.get(fact);
    if (!rule) this.rules.set(fact, (rule = { plain: new Set(), conditional: [] }));
    return rule;
  }
}

/** It leads to nothing else. Leaving it out keeps a summary the same when a string is edited. */
function isLeaf({ name, items, layout }: DataSymbol): boolean {
  return (
    layout?.words !== 0 && items.every((item) => item.kind !== "address" || item.symbol === name)
  );
}

function tableOf({ name, section, items }: DataSymbol): Table {
  const words = items.map((item): TableWord => {
    if (item.kind === "integer" && item.size === 8) return String(item.value);
    if (item.kind !== "address") throw new Error(`${name} is not a table of words`);
    const word = withOffset(symbolText(item.symbol), item.offset);
    return item.need ? [word, item.need.otherwise ?? "0", ...item.need.facts] : word;
  });
  return [name, section, words];
}
