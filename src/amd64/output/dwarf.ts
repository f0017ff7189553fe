/**
 * Debugging information: one DWARF unit with the object's functions and, under -N, their variables.
 * The assembler makes the line table from the `.loc` directives.
 */
import type { NamedVariable } from "../../ssa/ssa.js";
import { reportedPosition } from "../../support/position.js";
import { Mem, type FrameSlot, type MachineBlock } from "../machine.js";
import { quoteText } from "../symbols.js";
import { abbreviations, END_OF_CHILDREN, entry, TypeEntries } from "./dwarf-types.js";

const LANGUAGE_GO = 0x16;
const OP_RBP_PLUS = 0x76;
const OP_DEREFERENCE = 0x06;

export interface PlacedVariable {
  readonly variable: NamedVariable;
  readonly slot: FrameSlot;
  /** The last line that uses it. */
  lastLine: number;
}

/** The code from `label` up to the next stretch belongs to `line`. */
export interface Stretch {
  readonly label: string;
  readonly line: number;
}

export interface DebuggedFunction {
  readonly name: string;
  /** The labels around its code. */
  readonly start: string;
  readonly end: string;
  readonly variables: readonly PlacedVariable[];
  readonly stretches: readonly Stretch[];
}

export function findVariables(blocks: readonly MachineBlock[]): PlacedVariable[] {
  const found = new Map<NamedVariable, PlacedVariable>();
  for (const { operands, pos } of blocks.flatMap(({ instrs }) => instrs)) {
    for (const operand of operands) {
      const slot = operand instanceof Mem ? operand.slot : undefined;
      if (!slot?.variable) continue;
      const { variable } = slot;
      const lastLine = Math.max(found.get(variable)?.lastLine ?? 0, reportedPosition(pos).line);
      found.set(variable, { variable, slot, lastLine });
    }
  }
  return [...found.values()];
}

export class DebugInfo {
  private readonly entries: string[] = [];
  private readonly ranges: string[] = [];
  private readonly types = new TypeEntries(".Lunit");

  addFunction(func: DebuggedFunction): void {
    const { entries } = this;
    const { name, start, end, variables } = func;
    entries.push(entry(variables.length > 0 ? "functionWithVariables" : "function", name));
    entries.push(`\t.quad ${start}\n\t.long ${end}-${start}`);
    if (variables.length === 0) return;
    const names = new Set<string>();
    const shadowing: PlacedVariable[] = [];
    for (const placed of variables.toSorted(
      ({ variable: { pos: a } }, { variable: { pos: b } }) =>
        a.line - b.line || a.column - b.column,
    )) {
      if (names.has(placed.variable.name)) shadowing.push(placed);
      else this.addVariable(placed);
      names.add(placed.variable.name);
    }
    this.addScopes(func, shadowing);
    entries.push(END_OF_CHILDREN);
  }

  /** A variable that reuses a name hides the other from its declaration to its last use. */
  private addScopes(func: DebuggedFunction, variables: readonly PlacedVariable[]): void {
    // Scopes must nest, so each reaches to the end of those that start inside it.
    const ends: number[] = [];
    const startOf = (index: number): number => variables[index].variable.pos.line;
    for (let index = variables.length - 1; index >= 0; index--) {
      ends[index] = variables[index].lastLine;
      for (let inner = index + 1; inner < ends.length && startOf(inner) <= ends[index]; inner++) {
        ends[index] = Math.max(ends[index], ends[inner]);
      }
    }
    const open: number[] = [];
    const closeBefore = (line: number): void => {
      for (; open.length > 0 && open[open.length - 1] < line; open.pop())
        this.entries.push(END_OF_CHILDREN);
    };
    variables.forEach((placed, index) => {
      closeBefore(startOf(index));
      open.push(ends[index]);
      this.entries.push(
        entry("scope"),
        `\t.long ${this.addRanges(func, startOf(index), ends[index])}`,
      );
      this.addVariable(placed);
    });
    closeBefore(Infinity);
  }

  private addRanges({ stretches, end }: DebuggedFunction, first: number, last: number): string {
    const label = `.LR${this.ranges.length}`;
    this.ranges.push(`${label}:`);
    stretches.forEach(({ label: start, line }, index) => {
      if (line < first || line > last) return;
      this.ranges.push(`\t.quad ${start},${stretches.at(index + 1)?.label ?? end}`);
    });
    this.ranges.push("\t.quad 0,0");
    return label;
  }

  private addVariable({ variable, slot }: PlacedVariable): void {
    const { name, type, isParameter, isIndirect } = variable;
    const location = [
      OP_RBP_PLUS,
      ...signedLeb128(slot.offset),
      ...(isIndirect ? [OP_DEREFERENCE] : []),
    ];
    this.entries.push(
      entry(isParameter ? "parameter" : "variable", name),
      this.types.reference(type),
      `\t.byte ${location.length},${location.join(",")}`,
    );
  }

  /** `path` names the unit. */
  write(lines: string[], path: string): void {
    const section = (name: string): string => `\t.section .debug_${name},"",@progbits`;
    lines.push(section("abbrev"), ".Labbreviations:", ...abbreviations());
    lines.push(section("line"), ".Llines:", section("info"), ".Lunit:");
    lines.push("\t.long .Lunit_end-.Lunit-4", "\t.short 4", "\t.long .Labbreviations", "\t.byte 8");
    lines.push(entry("unit", path), `\t.string ${quoteText("gominic")}`);
    lines.push(`\t.byte ${LANGUAGE_GO}`, "\t.long .Llines", "\t.quad 0", this.entries.join("\n"));
    this.types.write(lines);
    lines.push(END_OF_CHILDREN, ".Lunit_end:");
    if (this.ranges.length > 0) lines.push(section("ranges"), this.ranges.join("\n"));
  }
}

function signedLeb128(value: number): number[] {
  const bytes: number[] = [];
  let rest = value;
  for (; rest < -64 || rest > 63; rest >>= 7) bytes.push((rest & 0x7f) | 0x80);
  return [...bytes, rest & 0x7f];
}
