/** Moves between registers, spill slots and recipes. None of them changes the flags. */
import type { Position } from "../../support/position.js";
import type { Mnemonic } from "../instructions/table.js";
import { FrameSlot, inFrame, Instr, Mem, physical, Recipe, type Operand } from "../machine.js";
import { RAX, SCRATCH, XMM0, type Register } from "../registers.js";

export type Place = Register | FrameSlot;
export type Source = Place | Recipe;

export interface Move {
  readonly to: Place;
  from: Source;
  /** In bytes: 8, or that of a vector. */
  readonly width: number;
}

function operandAt(place: Place, width: number): Operand {
  return place instanceof FrameSlot ? inFrame(place) : physical(place, width);
}

function isXmm(place: Source): boolean {
  return typeof place === "number" && place >= XMM0;
}

/** A move that has a register at one end at least. */
export function moveInstr(to: Place, from: Source, width: number, pos: Position): Instr {
  if (from instanceof Recipe) {
    const destination = operandAt(to, from.size);
    return new Instr(from.mnemonic, [from.source ?? destination, destination], pos);
  }
  let mnemonic: "movq" | "movaps" | "movups" = "movq";
  if (isXmm(to) && isXmm(from)) mnemonic = "movaps";
  else if (width > 8) mnemonic = "movups";
  const operands = [operandAt(from, width), operandAt(to, width)];
  return new Instr(width === 32 ? `v${mnemonic}` : mnemonic, operands, pos);
}

function emitMove({ to, from, width }: Move, pos: Position, out: Instr[]): void {
  const emit = (mnemonic: Mnemonic, ...operands: Operand[]): void => {
    out.push(new Instr(mnemonic, operands, pos));
  };
  if (typeof to === "number" || typeof from === "number") {
    out.push(moveInstr(to, from, width, pos));
  } else if (from instanceof FrameSlot) {
    for (let offset = 0; offset < width; offset += 8) {
      emit("pushq", inFrame(from, offset));
      emit("popq", inFrame(to, offset));
    }
  } else if (from.source === undefined || (from.source instanceof Mem && from.size >= 16)) {
    out.push(moveInstr(SCRATCH, from, width, pos), moveInstr(to, SCRATCH, width, pos));
  } else if (from.mnemonic === "movq" && typeof from.source === "string") {
    emit("movq", from.source, inFrame(to));
  } else if (from.mnemonic === "movl" && !(Number(String(from.source).slice(1)) >= 2 ** 31)) {
    emit("movq", from.source, inFrame(to));
  } else {
    emit("pushq", physical(RAX));
    out.push(moveInstr(RAX, from, 8, pos), moveInstr(to, RAX, 8, pos));
    emit("popq", physical(RAX));
  }
}

/** Emits moves that act as if all happened at once. No two have the same destination. */
export function emitParallelMoves(moves: readonly Move[], pos: Position, out: Instr[]): void {
  const copies = moves.filter(({ to, from }) => to !== from && !(from instanceof Recipe));
  if (copies.length === 1) emitMove(copies[0], pos, out);
  else if (copies.length > 1) emitCopies(copies, pos, out);
  for (const move of moves) if (move.from instanceof Recipe) emitMove(move, pos, out);
}

function emitCopies(copies: readonly Move[], pos: Position, out: Instr[]): void {
  const readers = new Map<Source, number>();
  const pending = new Map<Source, Move>();
  for (const move of copies) {
    readers.set(move.from, (readers.get(move.from) ?? 0) + 1);
    pending.set(move.to, move);
  }
  for (const first of copies) {
    let move: Move | undefined = first;
    while (move && pending.has(move.to) && !readers.get(move.to)) {
      emitMove(move, pos, out);
      pending.delete(move.to);
      readers.set(move.from, (readers.get(move.from) ?? 0) - 1);
      move = pending.get(move.from);
    }
  }
  for (const first of pending.values()) {
    const cycle: Move[] = [];
    for (let move = pending.get(first.to); move; move = pending.get(move.from)) {
      cycle.push(move);
      pending.delete(move.to);
    }
    emitCycle(cycle, pos, out);
  }
}

/** Each move reads the place that the next one writes, and the last reads the first's. */
function emitCycle(cycle: Move[], pos: Position, out: Instr[]): void {
  const last = cycle[cycle.length - 1];
  if (cycle.every(({ to }) => typeof to === "number" && to < XMM0)) {
    for (let at = 0; at + 1 < cycle.length; at++) {
      const operands = [operandAt(cycle[at].to, 8), operandAt(cycle[at + 1].to, 8)];
      out.push(new Instr("xchgq", operands, pos));
    }
    return;
  }
  out.push(moveInstr(SCRATCH, last.from, last.width, pos));
  last.from = SCRATCH;
  for (const move of cycle) emitMove(move, pos, out);
}
