/** Writes one function: its blocks, then its rarely run stubs, then its tables. */
import type { FuncHeader } from "../../ssa/ssa.js";
import { reportedPosition, type Position } from "../../support/position.js";
import type { FrameMap } from "../collector/live-words.js";
import { negate, type Condition } from "../conditions.js";
import type { Frame } from "../frame.js";
import {
  Reg,
  type BoundsTrap,
  type Dispatch,
  type Instr,
  type MachineBlock,
  type Operand,
} from "../machine.js";
import { RDI, registerName, RSI, type Register } from "../registers.js";
import { symbolText } from "../symbols.js";
import { CallSiteTable } from "./call-sites.js";
import { findVariables, type PlacedVariable, type Stretch } from "./dwarf.js";
import { InstructionTable } from "./instructions.js";
import type { ObjectFile } from "./object.js";
import { operandText, plainText, templateText } from "./operands.js";
import { writeSwitch } from "./switches.js";
import { TracebackTable } from "./traceback.js";

/** The linker keeps each kind together, so that the code that runs most fills few pages. */
function sectionKindOf({ isInitializer, heat, displayName }: FuncHeader): string {
  if (heat?.isBusy(displayName)) return "busy";
  return isInitializer || heat?.isCold(displayName) ? "seldom" : "compiled";
}

export class FunctionWriter {
  private readonly lines: string[];
  private readonly entry: string;
  private readonly traceback: TracebackTable;
  private readonly instructions: InstructionTable;
  private readonly callSites: CallSiteTable | undefined;
  /** Ends the stores of the last barrier. */
  private barrierEnd = "";
  private readonly labels = new Map<MachineBlock, string>();
  /** Each writes some code that belongs after the blocks. */
  private readonly stubs: (() => void)[] = [];
  /** The copies of one check share their stub. */
  private readonly trapLabels = new Map<Instr, string>();
  /** The label of each jump table, by its entries. */
  private readonly tables = new Map<string, string>();
  /** Only where a debugger has variables to find. */
  private readonly stretches: Stretch[] = [];
  private variables: readonly PlacedVariable[] = [];
  /** Debuggers can unwind a frame that is set up first thing, and need a table for any other. */
  private hasUnwindTable = false;
  private isFramed = false;
  private lastPosition: Position | undefined;

  constructor(
    private readonly object: ObjectFile,
    private readonly header: FuncHeader,
    private readonly frame: Frame,
    map: FrameMap | undefined,
  ) {
    this.callSites = map && new CallSiteTable(object, map);
    this.lines = object.lines;
    this.entry = object.newLabel();
    this.traceback = new TracebackTable(object, header, this.entry);
    this.instructions = new InstructionTable(object.instructionTables, header, this.entry, () => {
      const label = object.newLabel();
      this.lines.push(`${label}:`);
      return label;
    });
  }

  write(blocks: readonly MachineBlock[]): void {
    const { object, lines, header } = this;
    const symbol = symbolText(header.symbol);
    const group = header.linkage === "shared" ? symbol : undefined;
    const kind = sectionKindOf(header);
    object.startSection(`.text.${kind}`, "ax", group);
    lines.push("\t.p2align 4");
    object.defineSymbol(symbol, header.linkage, "function");
    lines.push(`${this.entry}:`);
    this.variables = this.frame.hasNamedVariables ? findVariables(blocks) : [];
    this.hasUnwindTable =
      this.frame.isLate &&
      blocks.some(({ instrs }) => instrs.some(({ form }) => form.kind === "prologue"));
    if (this.hasUnwindTable) lines.push("\t.cfi_startproc");
    this.locate(header.pos);
    blocks.forEach((block, index) => {
      const next = block.endsInSwitch ? undefined : blocks.at(index + 1);
      const isFloatTest = block.condition === "fe" || block.condition === "fne";
      for (const to of block.succs) if (to !== next || isFloatTest) this.labelOf(to);
    });
    blocks.forEach((block, index) => this.writeBlock(block, blocks.at(index + 1)));
    for (const stub of this.stubs) stub();
    const end = object.newLabel();
    if (this.hasUnwindTable) lines.push("\t.cfi_endproc");
    lines.push(`${end}:`, `\t.size ${symbol},${end}-${this.entry}`);
    this.instructions.finish(end);
    const { variables, stretches } = this;
    object.debugInfo.addFunction({
      name: header.symbol,
      start: this.entry,
      end,
      variables,
      stretches,
    });

    object.startSection(".rodata", "a", group);
    if (this.tables.size > 0) lines.push("\t.balign 8");
    for (const [entries, label] of this.tables) lines.push(`${label}:\t.quad ${entries}`);
    this.callSites?.writeLayout();
    this.traceback.write(end, group, kind);
    this.callSites?.writeSites(this.entry, group, kind);
  }

  private labelOf(block: MachineBlock): string {
    let label = this.labels.get(block);
    if (label === undefined) this.labels.set(block, (label = this.object.newLabel()));
    return label;
  }

  private locate(pos: Position): void {
    this.instructions.mark(pos);
    const reported = reportedPosition(pos);
    const { file, line } = reported;
    if (line === this.lastPosition?.line && file === this.lastPosition.file) return;
    this.lastPosition = reported;
    const number = this.object.fileNumber(file);
    this.lines.push(`\t.loc ${number} ${line}`);
    if (this.variables.length === 0) return;
    const label = this.object.newLabel();
    this.lines.push(`${label}:`);
    this.stretches.push({ label, line });
  }

  private describeFrame(isFramed: boolean): void {
    this.instructions.markFrame(!isFramed);
    if (!this.hasUnwindTable || isFramed === this.isFramed) return;
    this.isFramed = isFramed;
    if (isFramed) this.lines.push("\t.cfi_def_cfa %rbp,16", "\t.cfi_offset %rbp,-16");
    else this.lines.push("\t.cfi_def_cfa %rsp,8", "\t.cfi_restore %rbp");
  }

  private writeBlock(block: MachineBlock, next: MachineBlock | undefined): void {
    const { lines } = this;
    if (block.isAligned) lines.push("\t.p2align 5");
    const label = this.labels.get(block);
    if (label !== undefined) lines.push(`${label}:`);
    for (const instr of block.instrs) {
      if (instr.form.kind === "switch") return this.writeDispatch(instr, instr.form, block, next);
      this.writeInstr(instr);
    }
    if (block.succs.length === 0) {
      if (block.instrs.at(-1)?.form.kind !== "return") lines.push("\tint3");
      return;
    }
    let { condition } = block;
    let [taken, otherwise] = condition ? block.succs : [block.succs[0], block.succs[0]];
    if (condition && taken !== otherwise) {
      const [first, second] = block.edgeFrequencies;
      if (taken === next || (otherwise !== next && second > first)) {
        [taken, otherwise, condition] = [otherwise, taken, negate(condition)];
      }
      this.locate(block.pos);
      this.writeBranch(condition, this.labelOf(taken));
    }
    if (otherwise !== next) lines.push(`\tjmp\t${this.labelOf(otherwise)}`);
  }

  private writeBranch(condition: Condition, target: string): void {
    if (condition === "fne") this.lines.push(`\tjne\t${target}`, `\tjp\t${target}`);
    else if (condition === "fe") this.lines.push("\tjne\t1f", `\tjnp\t${target}`, "1:");
    else this.lines.push(`\tj${condition}\t${target}`);
  }

  private writeInstr(instr: Instr): void {
    const { lines } = this;
    const { form } = instr;
    this.locate(instr.pos);
    this.describeFrame(!instr.isFrameless);
    if (instr.faultsAt) this.traceback.mark(instr.faultsAt, instr.isFrameless);
    switch (form.kind) {
      case "plain":
        lines.push(plainText(instr));
        return;
      case "call":
        this.traceback.mark(instr.pos, false);
        this.writeTemplate(instr);
        return this.callSites?.mark(instr);
      case "barrier":
        return this.writeBarrier(instr);
      case "barrierEnd":
        lines.push(`${this.barrierEnd}:`);
        return;
      case "template":
        return this.writeTemplate(instr);
      case "bounds":
        lines.push(plainText(instr));
        return this.writeTrap(instr, form.condition, () => this.passBounds(instr, form));
      case "trap":
        return this.writeTrap(instr, form.condition, () => form.symbol);
      case "prologue":
        return this.writePrologue();
      case "epilogue":
        return this.writeEpilogue();
      case "return":
        if (!instr.isFrameless) this.writeEpilogue();
        lines.push("\tret");
        return;
      case "switch":
      case "silent":
      case "declare":
        return;
    }
  }

  private writeTemplate(instr: Instr): void {
    const { template, operands, slowPath, slowPathCalls, pos } = instr;
    const { lines, object } = this;
    if (slowPath === undefined) {
      lines.push(templateText(template, operands));
      return;
    }
    const [slow, back] = [object.newLabel(), object.newLabel()];
    lines.push(templateText(template, operands, slow), `${back}:`);
    this.stubs.push(() => {
      this.locate(pos);
      if (slowPathCalls) {
        this.describeFrame(true);
        this.traceback.mark(pos, false);
      }
      const afterCall = slowPathCalls ? slowPath.findIndex(([name]) => name === "call") + 1 : 0;
      lines.push(`${slow}:`);
      if (slowPathCalls) lines.push(templateText(slowPath.slice(0, afterCall), operands));
      this.callSites?.mark(instr);
      lines.push(templateText(slowPath.slice(afterCall), operands), `\tjmp\t${back}`);
    });
  }

  private writeBarrier({ operands }: Instr): void {
    const { lines, object } = this;
    const [slow, back] = [object.newLabel(), object.newLabel()];
    const [address, mask] = operands.map(operandText);
    this.barrierEnd = object.newLabel();
    lines.push(
      `\ttestb\t$${this.barrierEnd}-., runtime.isMarking(%rip)`,
      `\tjne\t${slow}`,
      `${back}:`,
    );
    this.stubs.push(() => {
      this.locate(this.header.pos);
      lines.push(`${slow}:`, "\tpushq\t%rax", `\tleaq\t${address}, %rax`, `\tpushq\t${mask}`);
      lines.push("\tcall\truntime.writebarrier", `\tjmp\t${back}`);
    });
  }

  /** `prepare` writes what the stub does before its call, and returns whom it calls. */
  private writeTrap(instr: Instr, condition: Condition, prepare: () => string): void {
    let label = this.trapLabels.get(instr);
    if (label === undefined) {
      this.trapLabels.set(instr, (label = this.object.newLabel()));
      this.stubs.push(() => {
        this.locate(instr.pos);
        this.lines.push(`${label}:`);
        const callee = prepare();
        if (instr.isFrameless) this.lines.push("\tpushq\t%rbp", "\tmovq\t%rsp, %rbp");
        this.describeFrame(true);
        this.traceback.mark(instr.pos, false);
        this.lines.push(`\tcall\t${callee}`);
      });
    }
    this.writeBranch(condition, label);
  }

  private passBounds({ operands }: Instr, { indexAt, code }: BoundsTrap): string {
    const inRegister = (operand: Operand, other: Register | undefined): Register => {
      if (operand instanceof Reg) return operand.register;
      const register = other === RSI ? RDI : RSI;
      this.lines.push(`\tmovq\t${operandText(operand)}, ${registerName(register, 8)}`);
      return register;
    };
    // An immediate comes last, since it could overwrite a register of the other's address.
    const [source, destination] = operands;
    const second = inRegister(destination, source instanceof Reg ? source.register : undefined);
    const first = inRegister(source, second);
    const [index, limit] = indexAt === 0 ? [first, second] : [second, first];
    return this.object.boundsThunk(index, limit, code);
  }

  private writeDispatch(
    { operands, pos, isFrameless }: Instr,
    { ranges }: Dispatch,
    block: MachineBlock,
    next: MachineBlock | undefined,
  ): void {
    const { lines, object, tables } = this;
    this.locate(pos);
    this.describeFrame(!isFrameless);
    const writer = {
      value: operandText(operands[0]),
      temporary: operandText(operands[1]),
      targets: block.succs.map((to) => this.labelOf(to)),
      next: next && this.labels.get(next),
      write: (instruction: string): void => void lines.push(`\t${instruction}`),
      newLabel: (): string => object.newLabel(),
      placeLabel: (label: string): void => void lines.push(`${label}:`),
      table(entries: readonly string[]): string {
        const text = entries.join(",");
        const label = tables.get(text) ?? object.newLabel();
        tables.set(text, label);
        return label;
      },
    };
    writeSwitch(writer, ranges);
  }

  private writePrologue(): void {
    const { lines, object } = this;
    const { saved, size, isOnlyPadded, checksStack, incomingSize } = this.frame;
    const start = checksStack ? object.newLabel() : undefined;
    if (start !== undefined) lines.push(`${start}:`);
    lines.push("\tpushq\t%rbp", "\tmovq\t%rsp, %rbp");
    this.describeFrame(true);
    for (const register of saved) lines.push(`\tpushq\t${registerName(register, 8)}`);
    // A gap would show the collector whatever was there before.
    if (isOnlyPadded && checksStack) lines.push("\tpushq\t$0");
    else if (size > 0) lines.push(`\tsubq\t$${size}, %rsp`);
    if (start === undefined) return;
    const overflow = object.newLabel();
    lines.push("\tcmpq\t%fs:0, %rsp", `\tjb\t${overflow}`);
    this.stubs.push(() => {
      this.locate(this.header.pos);
      this.describeFrame(true);
      lines.push(`${overflow}:`, "\tmovq\t%rbp, %rsp");
      lines.push(`\tpushq\t$${incomingSize}`, `\tpushq\t$${start}`);
      this.traceback.mark(this.header.pos, false);
      lines.push("\tcall\truntime.morestack");
    });
  }

  private writeEpilogue(): void {
    const { lines } = this;
    const { saved, size, hasAnnex } = this.frame;
    if (hasAnnex) lines.push(`\tleaq\t${-8 * saved.length}(%rbp), %rsp`);
    else if (size > 0) lines.push(`\taddq\t$${size}, %rsp`);
    for (const register of saved.toReversed()) lines.push(`\tpopq\t${registerName(register, 8)}`);
    lines.push("\tpopq\t%rbp");
    this.describeFrame(false);
  }
}
