/**
 * The source position of every instruction, for the CPU profile. Traceback tables leave that out, to
 * keep executables small. These tables have a section of their own, which the linker keeps only if
 * the profiler's reference to `__start_gominic_instructions` is reachable. They hold no addresses,
 * since those would keep unused functions, so the reader finds a function by its name and size.
 *
 * lib/runtime/pprof/instructions.go reads them. Numbers are ULEB128, and each object file adds:
 *
 *     nameCount {NUL-terminated name} functionCount {function}
 *     function: name size scopeCount rowCount {scope} {row}
 *     scope:    name file caller callerLine isWrapper
 *     row:      bytesSinceTheLastRow line (2 * scope + isFrameless)
 *
 * Names count from 0, and scopes from 1; a caller of 0 is none.
 */
import type { FuncHeader } from "../../ssa/ssa.js";
import type { InlinedCall, Position, SourceFile } from "../../support/position.js";
import { quoteText } from "../symbols.js";

export class InstructionTables {
  private readonly names = new Map<string, number>();
  private readonly functions: string[] = [];

  nameNumber(name: string): number {
    let number = this.names.get(name);
    if (number === undefined) this.names.set(name, (number = this.names.size));
    return number;
  }

  add(numbers: string): void {
    this.functions.push(`\t.uleb128 ${numbers}`);
  }

  write(lines: string[]): void {
    const { names, functions } = this;
    if (functions.length === 0) return;
    lines.push('\t.section gominic_instructions,"a",@progbits', `\t.uleb128 ${names.size}`);
    for (const name of names.keys()) lines.push(`\t.string ${quoteText(name)}`);
    lines.push(`\t.uleb128 ${functions.length}`, functions.join("\n"));
  }
}

/** One function's table. */
export class InstructionTable {
  private readonly scopeNumbers = new Map<InlinedCall | undefined, Map<SourceFile, number>>();
  private readonly scopes: string[] = [];
  private readonly rows: string[] = [];
  private lastLabel: string;
  private lastPosition: Position;
  private wasFrameless = true;

  /** `entry` is a label at the function's start, and `placeLabel` puts one after the code so far. */
  constructor(
    private readonly tables: InstructionTables,
    private readonly header: FuncHeader,
    private readonly entry: string,
    private readonly placeLabel: () => string,
  ) {
    this.lastLabel = entry;
    this.lastPosition = header.pos;
    this.addRow("0");
  }

  /** Says that the code from here on belongs to `pos`. */
  mark(pos: Position, isFrameless = this.wasFrameless): void {
    const last = this.lastPosition;
    const isSame = pos.line === last.line && pos.file === last.file && pos.inlined === last.inlined;
    if (isSame && isFrameless === this.wasFrameless) return;
    const [previous, label] = [this.lastLabel, this.placeLabel()];
    this.lastLabel = label;
    this.lastPosition = pos;
    this.wasFrameless = isFrameless;
    this.addRow(`${label}-${previous}`);
  }

  markFrame(isFrameless: boolean): void {
    this.mark(this.lastPosition, isFrameless);
  }

  finish(end: string): void {
    const { tables, scopes, rows } = this;
    const name = tables.nameNumber(this.header.displayName);
    const counts = `${scopes.length},${rows.length}`;
    tables.add(`${name},${end}-${this.entry},${counts},${scopes.join(",")},${rows.join(",")}`);
  }

  private addRow(distance: string): void {
    const state = 2 * this.scopeOf(this.lastPosition) + Number(this.wasFrameless);
    this.rows.push(`${distance},${this.lastPosition.line},${state}`);
  }

  private scopeOf({ file, inlined }: Position): number {
    let byFile = this.scopeNumbers.get(inlined);
    if (!byFile) this.scopeNumbers.set(inlined, (byFile = new Map<SourceFile, number>()));
    const known = byFile.get(file);
    if (known !== undefined) return known;
    const fields = [
      this.tables.nameNumber(inlined?.callee ?? this.header.displayName),
      this.tables.nameNumber(file.absolutePath),
      inlined ? this.scopeOf(inlined.callSite) : 0,
      inlined?.callSite.line ?? 0,
      Number((inlined ?? this.header).isWrapper),
    ];
    const number = this.scopes.push(fields.join(","));
    byFile.set(file, number);
    return number;
  }
}
