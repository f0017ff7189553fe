/**
 * Translates one TEXT, instruction for instruction, and gives it the frame that Go's assembler does:
 * unless it is NOFRAME, or a leaf without variables, the caller's rbp and then its variables lie
 * below the return address. The offsets from FP and SP follow its pushes and pops in the order of
 * the text, whatever jumps there are.
 */
import { MAX_FRAME_SIZE } from "../amd64/frame.js";
import { RSP } from "../amd64/registers.js";
import { withOffset } from "../amd64/symbols.js";
import { SMALL_FRAME } from "../support/abi.js";
import type { Diagnostic } from "../support/diagnostic.js";
import type { Listing } from "./listing.js";
import { match, type Matched } from "./match.js";
import { reporting } from "./parse.js";
import { isGeneral } from "./registers.js";
import { spell, type Places } from "./spell.js";
import {
  Flag,
  LineError,
  RAW_SIZES,
  type Operand,
  type Statement,
  type SymbolName,
  type Text,
} from "./syntax.js";

/** What lies outside the function. Names are given as GNU as spells them. */
export interface Outside {
  /** A function's address is that of code that takes its arguments on the stack. */
  addressOf(symbol: SymbolName, isCalled: boolean): string;
  constant(bits: bigint): string;
  /** Writes a call or jump to the address that `operand` holds. */
  transfer(listing: Listing, kind: "call" | "jmp", operand: string): void;
}

/** These only describe the code to gc's runtime or to `go vet`. */
const SILENT = new Set(["NOP", "PCDATA", "FUNCDATA", "END"]);
/** GNU as wants operands for these, and Go has none. */
// prettier-ignore
const ENCODINGS: Readonly<Partial<Record<string, string>>> = {
  UD1: "0x0f,0xb9", SYSENTER64: "0x48,0x0f,0x34", LEAVEW: "0x66,0xc9",
  INB: "0xec", INW: "0x66,0xed", INL: "0xed", OUTB: "0xee", OUTW: "0x66,0xef", OUTL: "0xef",
};
const MAX_ALIGNMENT = 2048n;
/** A longer chain of jumps may be a circle. */
const MAX_JUMPS_FOLLOWED = 20;

export function isInstruction({ name }: Statement): boolean {
  const isDirective = name === "PCALIGN" || name === "PCALIGNMAX" || name === "ADJSP";
  return !SILENT.has(name) && !RAW_SIZES[name] && !ENCODINGS[name] && !isDirective;
}

function integerOperand({ name, operands }: Statement, at = 0, count = 1): bigint {
  const operand = operands[at];
  if (operands.length !== count || operand.kind !== "integer")
    throw new LineError(`invalid operands for ${name}`);
  return operand.value;
}

/** An access relative to rsp cannot fault, and one without operands may access anything. */
function mayFault({ mnemonic, operands, instruction }: Matched): boolean {
  if (instruction.role === "address") return false;
  if (operands.length === 0 || /^i?div[bwlq]$|^int$|maskmov/.test(mnemonic)) return true;
  return operands.some(
    (each) =>
      each.kind === "memory" && typeof each.origin !== "string" && !isGeneral(each.base, RSP),
  );
}

class FunctionTranslator implements Places {
  private readonly calls: boolean;
  private readonly savesFramePointer: boolean;
  /** The statements that a jump leads to. */
  private readonly targets = new Set<number>();
  private index = 0;

  constructor(
    private readonly text: Text,
    private readonly listing: Listing,
    private readonly outside: Outside,
  ) {
    this.calls = text.statements.some(({ name }) => name === "CALL");
    this.savesFramePointer = !(text.flags & Flag.NOFRAME) && (text.frameSize > 0 || this.calls);
    text.statements.forEach(({ operands }, index) => {
      for (const operand of operands) this.targets.add(this.indexOf(operand, index) ?? -1);
    });
  }

  translate(argumentSize: number, errors: Diagnostic[]): void {
    const { text, listing } = this;
    const checksStack =
      text.frameSize > SMALL_FRAME || (this.calls && !(text.flags & Flag.NOSPLIT));
    listing.add(`${listing.label("start")}:`);
    if (checksStack && !this.savesFramePointer) this.checkWithoutFrame();
    if (this.savesFramePointer) listing.pushFramePointer();
    listing.reserve(text.frameSize);
    if (checksStack && this.savesFramePointer) listing.checkStack();
    for (const statement of text.statements) {
      listing.pos = statement.pos;
      this.placeLabel();
      reporting(errors, statement.pos, () => this.statement(statement));
      this.index++;
    }
    this.placeLabel();
    listing.emit("int3");
    listing.pos = text.pos;
    if (checksStack) this.writeRelay(argumentSize);
  }

  private checkWithoutFrame(): void {
    const { listing, text } = this;
    if (text.frameSize <= SMALL_FRAME) return listing.checkStack();
    // Under gc too, the check of a large frame overwrites r12.
    listing.emit("leaq", `${-text.frameSize}(%rsp)`, "%r12");
    listing.emit("cmpq", "%fs:0", "%r12");
    listing.emit("jb", listing.label("overflow"));
  }

  /**
   * Results go back through the arguments' place, which `morestack` knows nothing about. So it runs
   * this, with rbp still at the old frame, to copy that place to the new stack and back.
   */
  private writeRelay(argumentSize: number): void {
    const { listing } = this;
    const bytes = Math.ceil(argumentSize / 8) * 8;
    const copy = (from: string, to: string): void => {
      if (bytes === 0) return;
      for (const register of ["%rcx", "%rsi", "%rdi"]) listing.emit("pushq", register);
      listing.emit("leaq", from, "%rsi");
      listing.emit("leaq", to, "%rdi");
      listing.emit("movl", `$${bytes / 8}`, "%ecx");
      listing.add("rep movsq");
      for (const register of ["%rdi", "%rsi", "%rcx"]) listing.emit("popq", register);
    };
    listing.writeOverflow(this.savesFramePointer, 0, listing.label("relay"));
    listing.frameSize = 0;
    listing.add(`${listing.label("relay")}:`);
    listing.emit("pushq", "%rbp");
    listing.reserve(bytes);
    copy("16(%rbp)", "24(%rsp)");
    listing.emit("call", listing.label("start"));
    listing.emit("movq", `${bytes}(%rsp)`, "%rbp");
    copy("24(%rsp)", "16(%rbp)");
    listing.reserve(-bytes);
    listing.emit("popq", "%rbp");
    listing.emit("ret");
  }

  private placeLabel(): void {
    if (this.targets.has(this.index)) this.listing.add(`${this.listing.label(this.index)}:`);
  }

  /** The statement that `operand` of statement `from` leads to, past any that only jump on. */
  private indexOf(operand: Operand, from: number, followed = 0): number | undefined {
    const { labels, statements } = this.text;
    if (operand.kind !== "label" && operand.kind !== "relative") return undefined;
    const index = operand.kind === "label" ? labels.get(operand.name) : from + operand.distance;
    if (index === undefined || followed === MAX_JUMPS_FOLLOWED) return index;
    const next: Statement | undefined = statements[index];
    const jumpsOn = next?.name === "JMP" && next.operands.length === 1;
    return (jumpsOn ? this.indexOf(next.operands[0], index, followed + 1) : undefined) ?? index;
  }

  target(operand: Operand): string {
    const index = this.indexOf(operand, this.index);
    if (index === undefined)
      throw new LineError(`undefined label ${operand.kind === "label" ? operand.name : ""}`);
    if (index < 0 || index > this.text.statements.length)
      throw new LineError("the jump leaves its function");
    return this.listing.label(index);
  }

  distanceTo(origin: "arguments" | "locals"): number {
    const { frameSize } = this.listing;
    return origin === "arguments" ? frameSize + 8 : frameSize - (this.savesFramePointer ? 8 : 0);
  }

  addressOf(symbol: SymbolName): string {
    return this.outside.addressOf(symbol, false);
  }

  constant(bits: bigint): string {
    return this.outside.constant(bits);
  }

  private statement(statement: Statement): void {
    const { name, operands, suffixes } = statement;
    if (!isInstruction(statement)) return this.directive(statement);
    if (name === "RET" && suffixes.length === 0) return this.leave(operands);
    const matched = match(statement);
    const { mnemonic } = matched;
    if ((mnemonic === "call" || mnemonic === "jmp") && suffixes.length === 0)
      return this.transfer(mnemonic, matched);
    this.listing.add(spell(matched, suffixes, this), mayFault(matched));
    const [, direction, size] = /^(push|pop)f?([wq])$/.exec(mnemonic) ?? [];
    if (direction)
      this.listing.frameSize += (direction === "push" ? 1 : -1) * (size === "q" ? 8 : 2);
  }

  private directive(statement: Statement): void {
    const { listing } = this;
    const { name } = statement;
    const rawSize = RAW_SIZES[name];
    if (rawSize) {
      const value = BigInt.asUintN(8 * rawSize, integerOperand(statement));
      listing.add(`.${rawSize === 1 ? "" : rawSize}byte ${value}`, true);
    } else if (ENCODINGS[name]) {
      if (statement.operands.length > 0) throw new LineError(`invalid operands for ${name}`);
      listing.add(`.byte ${ENCODINGS[name]}`, true);
    } else if (name === "ADJSP") {
      const bytes = Number(integerOperand(statement));
      if (Math.abs(bytes) > MAX_FRAME_SIZE) throw new LineError("ADJSP is out of range");
      listing.reserve(bytes);
    } else if (name.startsWith("PCALIGN")) {
      const count = name === "PCALIGN" ? 1 : 2;
      const [alignment, most] = [0, count - 1].map((at) => integerOperand(statement, at, count));
      if (alignment < 8n || alignment > MAX_ALIGNMENT || alignment & (alignment - 1n) || most < 0n)
        throw new LineError(`an alignment is a power of two from 8 to ${MAX_ALIGNMENT}`);
      if (most > 0n) listing.add(`.balign ${alignment},,${most < alignment ? most : alignment}`);
    }
  }

  /** `RET name(SB)` takes the frame down, and then jumps. */
  private leave(operands: readonly Operand[]): void {
    const { listing, text } = this;
    const { frameSize } = listing;
    if (frameSize !== text.frameSize + (this.savesFramePointer ? 8 : 0))
      throw new LineError("unbalanced PUSH and POP before RET");
    const target = operands.length === 1 ? this.directTarget(operands[0], "jmp") : undefined;
    if (operands.length > 0 && !target) throw new LineError("invalid operands for RET");
    listing.reserve(-text.frameSize);
    if (this.savesFramePointer) listing.emit("popq", "%rbp");
    if (target) listing.emit("jmp", target);
    else listing.emit("ret");
    listing.frameSize = frameSize;
  }

  private directTarget(operand: Operand, kind: "call" | "jmp"): string | undefined {
    if (operand.kind === "label" || operand.kind === "relative") return this.target(operand);
    if (operand.kind !== "memory" || typeof operand.origin !== "object") return undefined;
    if (operand.isIndirect) return undefined;
    // Go's assembler ignores an index here, and for a jump the offset too.
    if (kind === "jmp") return this.outside.addressOf(operand.origin, true);
    if (BigInt.asIntN(31, operand.offset) !== operand.offset)
      throw new LineError("the offset is too large");
    return withOffset(this.outside.addressOf(operand.origin, true), Number(operand.offset));
  }

  private transfer(kind: "call" | "jmp", matched: Matched): void {
    const target = this.directTarget(matched.operands[0], kind);
    if (target) return this.listing.emit(kind, target);
    this.outside.transfer(this.listing, kind, spell(matched, [], this).split("\t")[1]);
  }
}

/** `argumentSize` covers the results too. */
export function translateText(
  text: Text,
  argumentSize: number,
  listing: Listing,
  outside: Outside,
  errors: Diagnostic[],
): void {
  new FunctionTranslator(text, listing, outside).translate(argumentSize, errors);
}
