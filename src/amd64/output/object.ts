/** The text of one object file, and what its functions share. */
import type { Linkage } from "../../ssa/data.js";
import type { SourceFile } from "../../support/position.js";
import { ConstantPool } from "../pool.js";
import { RDI, registerName, RSI, type Register } from "../registers.js";
import { quoteText } from "../symbols.js";
import { DebugInfo } from "./dwarf.js";
import { InstructionTables } from "./instructions.js";

/** Few enough that the strings are still young when they become garbage. */
const LINES_PER_PIECE = 2000;

export class ObjectFile {
  readonly lines = ["\t.cfi_sections .debug_frame"];
  readonly debugInfo = new DebugInfo();
  readonly instructionTables = new InstructionTables();
  readonly pool = new ConstantPool();
  private labelCount = 0;
  private sectionCount = 0;
  private readonly fileNumbers = new Map<string, number>();
  /** A section for each source file, so that those of dropped files are dropped too. */
  private readonly names = new Map<SourceFile, Map<string, string>>();
  private readonly boundsThunks = new Map<string, string[]>();

  constructor(private readonly write: (text: string) => void) {}

  newLabel(): string {
    return `.L${this.labelCount++}`;
  }

  /**
   * Starts a section of its own, which the linker can drop. `group` is the symbol under which it
   * merges the copies from several objects, and `linkedTo` a label that it lives and dies with.
   */
  startSection(name: string, flags: string, group: string | undefined, linkedTo?: string): void {
    const type = name.startsWith(".bss") ? "@nobits" : "@progbits";
    const allFlags = flags + (linkedTo ? "o" : "") + (group ? "G" : "");
    const details = (linkedTo ? `,${linkedTo}` : "") + (group ? `,${group},comdat` : "");
    this.lines.push(`\t.section ${name}.${this.sectionCount++},"${allFlags}",${type}${details}`);
  }

  defineSymbol(symbol: string, linkage: Linkage, type: "function" | "object"): void {
    // A shared symbol is weak as well as in a group, since a prelinked object has no groups.
    if (linkage !== "local")
      this.lines.push(`\t.${linkage === "shared" ? "weak" : "globl"} ${symbol}`);
    this.lines.push(`\t.type ${symbol},@${type}`, `${symbol}:`);
  }

  /** The number by which `.loc` names the file. */
  fileNumber({ absolutePath }: SourceFile): number {
    let number = this.fileNumbers.get(absolutePath);
    if (number === undefined) {
      this.fileNumbers.set(absolutePath, (number = this.fileNumbers.size + 1));
      this.lines.push(`\t.file ${number} ${quoteText(absolutePath || "?")}`);
    }
    return number;
  }

  /** The label of a NUL-terminated string that the linker merges with its equals. */
  nameLabel(text: string, user: SourceFile): string {
    let names = this.names.get(user);
    if (!names) this.names.set(user, (names = new Map<string, string>()));
    let label = names.get(text);
    if (label === undefined) names.set(text, (label = this.newLabel()));
    return label;
  }

  /** A function that passes two registers and `code` on to panicbounds, so a check needs one call. */
  boundsThunk(index: Register, limit: Register, code: number): string {
    const [x, y] = [registerName(index, 8), registerName(limit, 8)];
    const name = `runtime.panicbounds.${code}.${x.slice(1)}.${y.slice(1)}`;
    if (!this.boundsThunks.has(name)) {
      const setIndex = index === RDI ? [] : [`movq\t${x}, %rdi`];
      const setLimit = limit === RSI ? [] : [`movq\t${y}, %rsi`];
      let moves = limit === RDI ? [...setLimit, ...setIndex] : [...setIndex, ...setLimit];
      if (index === RSI && limit === RDI) moves = ["xchgq\t%rsi, %rdi"];
      this.boundsThunks.set(name, [...moves, `movl\t$${code}, %edx`, "jmp\truntime.panicbounds"]);
    }
    return name;
  }

  flushIfLong(): void {
    if (this.lines.length >= LINES_PER_PIECE) this.flush();
  }

  private flush(): void {
    this.lines.push("");
    this.write(this.lines.join("\n"));
    this.lines.length = 0;
  }

  finish(): void {
    const { lines } = this;
    if (this.boundsThunks.size > 0) this.startSection(".text.thunks", "ax", undefined);
    for (const [name, instrs] of this.boundsThunks) {
      lines.push(`${name}:`, ...instrs.map((instr) => `\t${instr}`));
    }
    this.pool.write(lines);
    this.instructionTables.write(lines);
    for (const names of this.names.values()) {
      lines.push(`\t.section .rodata.str1.${this.sectionCount++},"aMS",@progbits,1`);
      for (const [text, label] of names) lines.push(`${label}:\t.string ${quoteText(text)}`);
    }
    const [path] = this.fileNumbers.keys();
    if (this.fileNumbers.size > 0) this.debugInfo.write(lines, path);
    lines.push('\t.section .note.GNU-stack,"",@progbits');
    this.flush();
  }
}
