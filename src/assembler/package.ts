/**
 * Translates a package's files of Go's assembly, and connects them with its Go code.
 *
 * The code of `TEXT ·f` gets the symbol `pkg.f.abi0`, as under gc. If Go declares f, then `pkg.f` is
 * a bridge to it in Go's convention, so the rest of the compiler sees a function without a body like
 * any other, and assumes of it only what its directives promise. Each Go function that assembly
 * names gets a bridge the other way.
 */
import type { TranslatedFunction } from "../amd64/output/translated.js";
import { CALLEE_SAVED } from "../amd64/registers.js";
import { symbolText } from "../amd64/symbols.js";
import { generatedPosition } from "../ir/lower/program.js";
import type { Type } from "../ir/types.js";
import type { DataSymbol } from "../ssa/data.js";
import type { Linkage } from "../ssa/data.js";
import type { Diagnostic } from "../support/diagnostic.js";
import type { CheckedPackage, FuncSymbol } from "../types/model.js";
import { argumentAccessesOf } from "./arguments.js";
import * as bridges from "./bridges.js";
import { alignmentFor, itemsOf, sectionFor } from "./data.js";
import { Declarations, type Imports } from "./declarations.js";
import { translateText, type Outside } from "./function.js";
import { Listing } from "./listing.js";
import { parseAssembly, reporting } from "./parse.js";
import type { SourceText } from "./preprocess.js";
import { findPrivateState } from "./private-state.js";
import {
  Flag,
  LineError,
  symbolIn,
  type AssemblyFile,
  type Datum,
  type Global,
  type SymbolName,
  type Text,
} from "./syntax.js";
import { usageOf, type Usage } from "./usage.js";

export interface AssemblySources {
  readonly files: readonly SourceText[];
  /** The package's own headers, by the names that they are included under. */
  readonly headers: ReadonlyMap<string, SourceText>;
}

export interface TranslatedPackage {
  readonly functions: TranslatedFunction[];
  /** Each takes the place of the Go variable of its name, if there is one. */
  readonly data: DataSymbol[];
  /** By symbol, the alignment that assembly may expect of a Go variable that it names. */
  readonly alignments: Map<string, number>;
}

interface Defined {
  readonly text: Text;
  readonly file: number;
  readonly usage: Usage;
  readonly declared: FuncSymbol | undefined;
}

function linkageOf({ symbol, flags }: Text | Global): Linkage {
  return symbol.isLocal ? "local" : flags & Flag.DUPOK ? "shared" : "global";
}

/** The functions that a value of this type is, holds or points to directly. */
function functionsIn(type: Type, followsPointers = true): Type[] {
  if (type.kind === "func") return [type];
  if (type.kind === "array") return functionsIn(type.elem, followsPointers);
  if (type.kind === "struct")
    return type.fields.flatMap((field) => functionsIn(field.type, followsPointers));
  const isPointer = type.kind === "pointer" || type.kind === "slice";
  return isPointer && followsPointers ? functionsIn(type.elem, false) : [];
}

class PackageTranslator implements TranslatedPackage {
  readonly functions: TranslatedFunction[] = [];
  readonly data: DataSymbol[] = [];
  readonly alignments = new Map<string, number>();
  private readonly texts = new Map<string, Defined>();
  private readonly globals = new Map<string, Global>();
  /** The symbols of the bridges and constants so far. */
  private readonly made = new Set<string>();
  private listingCount = 0;

  constructor(
    private readonly declarations: Declarations,
    private readonly errors: Diagnostic[],
  ) {}

  translate(files: readonly AssemblyFile[]): void {
    const { errors } = this;
    files.forEach(({ texts, globals }, file) => {
      for (const text of texts) reporting(errors, text.pos, () => this.declareText(text, file));
      for (const global of globals)
        reporting(errors, global.pos, () => this.declareGlobal(global, file));
    });
    const indivisible = this.findIndivisible();
    for (const [name, defined] of this.texts)
      reporting(errors, defined.text.pos, () =>
        this.addText(name, defined, indivisible.has(defined)),
      );
    this.addData(files);
  }

  private localName({ name }: SymbolName, file: number): string {
    return this.declarations.qualified(`${name.replace(/^\./, "")}<${file + 1}>`);
  }

  private definedName(symbol: SymbolName, file: number): string {
    return symbol.isLocal
      ? this.localName(symbol, file)
      : this.declarations.resolve(symbol.name, true).name;
  }

  private declareText(text: Text, file: number): void {
    const { symbol } = text;
    const name = this.definedName(symbol, file);
    const declared = symbol.isLocal
      ? undefined
      : this.declarations.resolve(symbol.name, true).declared;
    if (this.texts.has(name) && text.flags & Flag.DUPOK) return;
    if (this.texts.has(name) || this.globals.has(name))
      throw new LineError(`${name} is defined twice`);
    if (declared && (declared.kind === "var" || declared.hasBody))
      throw new LineError(`${name} is also defined in Go`);
    if (declared) this.declarations.defineInAssembly(declared, name);
    this.texts.set(name, { text, file, usage: usageOf(text), declared });
  }

  private declareGlobal(global: Global, file: number): void {
    const name = this.definedName(global.symbol, file);
    if (this.globals.has(name) && global.flags & Flag.DUPOK) return;
    if (this.texts.has(name) || this.globals.has(name))
      throw new LineError(`${name} is defined twice`);
    this.globals.set(name, global);
  }

  private calleesOf({ usage, file }: Defined): (Defined | undefined)[] {
    return usage.callees.map((callee) => this.texts.get(this.definedName(callee, file)));
  }

  /** What such a function calls runs in the state that it has set up. */
  private findIndivisible(): Set<Defined> {
    const found = new Set([...this.texts.values()].filter(({ usage }) => usage.isIndivisible));
    for (const caller of found)
      for (const callee of this.calleesOf(caller)) if (callee) found.add(callee);
    return found;
  }

  private newListing(pos = generatedPosition): Listing {
    return new Listing(pos, `.LA${this.listingCount++}_`);
  }

  private addText(name: string, defined: Defined, isIndivisible: boolean): void {
    const { text, file, usage, declared } = defined;
    const signature = declared && this.declarations.referenceTo(declared).type;
    const argumentSize = Math.max(
      text.argumentSize ?? 0,
      signature ? bridges.argumentSizeOf(signature) : 0,
    );
    const listing = this.newListing(text.pos);
    translateText(text, argumentSize, listing, this.outsideOf(defined), this.errors);
    const [symbol, linkage] = [`${name}.abi0`, linkageOf(text)];
    this.functions.push({
      symbol,
      displayName: text.symbol.isLocal
        ? text.symbol.name.replace(/^\./, this.declarations.qualified(""))
        : name,
      pos: text.pos,
      isWrapper: (text.flags & Flag.WRAPPER) !== 0,
      linkage,
      kind: isIndivisible ? "indivisible" : "abi0",
      lines: listing.lines,
    });
    if (!signature) return;
    // Go's functions keep the callee-saved registers, but other assembly need not.
    const callsOnlyGo = usage.callees.every((callee) => this.goFunctionAt(callee, file));
    const isLarge = text.flags & Flag.NOFRAME && text.frameSize > 0;
    const changed = callsOnlyGo && !isLarge ? usage.changed : CALLEE_SAVED;
    this.addBridge(name, "go", linkage, (bridge) =>
      bridges.writeEntryFromGo(
        bridge,
        signature,
        symbolText(symbol),
        changed,
        argumentAccessesOf(text),
      ),
    );
  }

  private addBridge(
    symbol: string,
    kind: "go" | "abi0",
    linkage: Linkage,
    write: (listing: Listing) => void,
  ): string {
    if (this.made.has(symbol)) return symbol;
    this.made.add(symbol);
    const listing = this.newListing();
    write(listing);
    const { pos, lines } = listing;
    this.functions.push({
      symbol,
      displayName: symbol,
      pos,
      isWrapper: true,
      linkage,
      kind,
      lines,
    });
    return symbol;
  }

  private goFunctionAt(symbol: SymbolName, file: number): FuncSymbol | undefined {
    if (symbol.isLocal || this.texts.has(this.definedName(symbol, file))) return undefined;
    const { declared } = this.declarations.resolve(symbol.name);
    return declared?.kind === "func" ? declared : undefined;
  }

  /** The linker's name for what assembly means by `symbol`. */
  private reference(symbol: SymbolName, file: number, isCalled: boolean): string {
    const own = this.definedName(symbol, file);
    if (this.texts.has(own)) return `${own}.abi0`;
    if (symbol.isLocal) {
      if (!this.globals.has(own))
        throw new LineError(`${symbol.name}<> is not defined in this file`);
      return own;
    }
    const { name, declared } = this.declarations.resolve(symbol.name);
    if (declared?.kind === "func") {
      const callee = this.declarations.referenceTo(declared);
      return this.addBridge(`${callee.symbol}.abi0`, "abi0", "local", (bridge) =>
        bridges.writeEntryFromAssembly(bridge, callee.type, symbolText(callee.symbol)),
      );
    }
    if (declared) this.alignments.set(name, alignmentFor(this.declarations.typeOf(declared).size));
    if (this.globals.has(own)) return own;
    // What Go does not declare can only be some other package's assembly.
    return isCalled && !declared ? `${name}.abi0` : name;
  }

  /** The types of a function's parameters, and of the Go variables that it names. */
  private typesSeenBy({ text, declared }: Defined): Type[] {
    const { declarations } = this;
    const variables = text.statements
      .flatMap(({ operands }) => operands.flatMap((operand) => symbolIn(operand) ?? []))
      .map((symbol) => (symbol.isLocal ? undefined : declarations.resolve(symbol.name).declared))
      .flatMap((named) => (named?.kind === "var" ? declarations.typeOf(named) : []));
    return [...(declared ? declarations.referenceTo(declared).type.params : []), ...variables];
  }

  private requireDispatchable(defined: Defined): void {
    const callable = this.typesSeenBy(defined).flatMap((type) => functionsIn(type));
    if (callable.every(bridges.canDispatch)) return;
    throw new LineError(
      "this may call a function value with more than eight integer or floating-point arguments or results, or with an array, which gominic does not support",
    );
  }

  private outsideOf(defined: Defined): Outside {
    const { file } = defined;
    const dispatcher = (): string =>
      this.addBridge(
        this.declarations.qualified("·dispatch"),
        "abi0",
        "local",
        bridges.writeDispatcher,
      );
    return {
      addressOf: (symbol, isCalled) => symbolText(this.reference(symbol, file, isCalled)),
      constant: (bits) => symbolText(this.addConstant(bits)),
      transfer: (listing, kind, operand) => {
        this.requireDispatchable(defined);
        bridges.transferThrough(listing, kind, operand, symbolText(dispatcher()));
      },
    };
  }

  private addConstant(value: bigint): string {
    const name = `go:float.${value.toString(16)}`;
    const items = [{ kind: "integer", size: 8, value } as const];
    if (!this.made.has(name))
      this.data.push({ name, section: "rodata", linkage: "local", align: 8, items });
    this.made.add(name);
    return name;
  }

  private addData(files: readonly AssemblyFile[]): void {
    const contents = new Map<string, Datum[]>();
    const fileOf = new Map<Datum, number>();
    files.forEach(({ data }, file) => {
      for (const datum of data) {
        const name = this.definedName(datum.symbol, file);
        if (!contents.get(name)?.push(datum)) contents.set(name, [datum]);
        fileOf.set(datum, file);
      }
    });
    const nameOf = (symbol: SymbolName, datum: Datum): string =>
      this.reference(symbol, fileOf.get(datum) ?? 0, false);
    for (const [name, global] of this.globals) {
      reporting(this.errors, global.pos, () =>
        this.addGlobal(name, global, contents.get(name) ?? [], nameOf),
      );
    }
  }

  private addGlobal(
    name: string,
    global: Global,
    data: Datum[],
    nameOf: (symbol: SymbolName, datum: Datum) => string,
  ): void {
    const { declarations } = this;
    const declared = global.symbol.isLocal
      ? undefined
      : declarations.resolve(global.symbol.name, true).declared;
    const isInitialized = declarations.checked.initializers.some(({ targets }) =>
      targets.some((target) => target === declared),
    );
    if (declared?.kind === "func" || (isInitialized && data.length > 0))
      throw new LineError(`${name} is also defined in Go`);
    if (isInitialized) return;
    const type = declared && declarations.typeOf(declared);
    const size = Math.max(global.size, type?.size ?? 0);
    const hasPointers = type?.hasPointers || !(global.flags & Flag.NOPTR);
    this.data.push({
      name,
      section: sectionFor(global.flags, hasPointers, data.length === 0),
      linkage: linkageOf(global),
      align: alignmentFor(size),
      items: itemsOf(data, size, nameOf, this.errors),
    });
  }
}

/** Marks the functions of `checked` that the assembly defines. Adds to `errors` what is wrong. */
export function translatePackage(
  sources: AssemblySources,
  checked: CheckedPackage,
  imports: Imports,
  amd64Level: number,
  errors: Diagnostic[],
): TranslatedPackage {
  const declarations = new Declarations(checked, imports);
  let generated: SourceText | undefined;
  function include(name: string): SourceText | undefined {
    const own = sources.headers.get(name);
    if (own || name !== "go_asm.h") return own;
    return (generated ??= { file: { name, absolutePath: name }, text: declarations.header() });
  }
  const files = sources.files.map((source) =>
    parseAssembly(source, { amd64Level, include }, errors),
  );
  const translator = new PackageTranslator(declarations, errors);
  const obstacle = findPrivateState(files);
  if (obstacle) {
    const message = `this assembly uses ${obstacle.message}, which gominic does not have, and the package has no Go version of it`;
    errors.push({ position: obstacle.position, message });
  }
  if (errors.length === 0) translator.translate(files);
  const { functions, data, alignments } = translator;
  return { functions, data, alignments };
}

/** The data of a package's Go code together with that of its assembly. */
export function mergeData(
  goData: readonly DataSymbol[],
  { data, alignments }: TranslatedPackage,
): DataSymbol[] {
  const replaced = new Set(data.map(({ name }) => name));
  const aligned = (symbol: DataSymbol): DataSymbol => {
    const align = alignments.get(symbol.name) ?? 0;
    return align > symbol.align ? { ...symbol, align } : symbol;
  };
  return [...goData.filter(({ name }) => !replaced.has(name)).map(aligned), ...data];
}
