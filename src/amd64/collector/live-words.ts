/**
 * Tells the collector which words of the frame matter during each call: the CallSites and the
 * FrameLayout of runtime/abi.h.
 *
 * A word is live if some path from the call names it before overwriting all of it. Taking an
 * object's address, or indexing it, names every word. That leaves out only the accesses through
 * pointers that exist during the call, and the collector scans every object that such a pointer
 * points into (runtime/sched/frames.c). A word that no path to the call has mentioned holds nothing
 * of this function's. What a recovery from a panic needs is live everywhere.
 */
import { AREA_IN_ANNEX, AREA_OF_SPILLS, MOST_WORDS_APART } from "../../support/abi.js";
import type { Frame } from "../frame.js";
import { describe, type Mnemonic } from "../instructions/table.js";
import {
  Mem,
  Reg,
  type FrameSlot,
  type Instr,
  type MachineBlock,
  type MachineFunc,
} from "../machine.js";

export interface FrameMap {
  /** The words of a FrameLayout. */
  readonly layout: readonly number[];
  /** For each call, 32 of the areas' bits to an element. */
  readonly live: ReadonlyMap<Instr, Int32Array>;
  readonly recovery: { readonly call: Instr; readonly live: Int32Array } | undefined;
}

/** A slot's bits: one for each word, unless it `isWhole`. */
interface Bits {
  readonly first: number;
  readonly count: number;
  readonly isWhole: boolean;
}

/** What an instruction does to a range of bits. A "write" is one of too little to end a life. */
interface Step {
  readonly instr: Instr;
  readonly action: "call" | "read" | "overwrite" | "write";
  readonly first: number;
  readonly end: number;
}

/** The bytes that each of these moves. */
// prettier-ignore
const moveSizes: Readonly<Partial<Record<Mnemonic, number>>> =
  { movq: 8, movsd: 8, popq: 8, movups: 16, movaps: 16 };

function assignBits(
  func: MachineFunc,
  spills: readonly FrameSlot[],
  { saved, size }: Frame,
): { layout: number[]; bits: Map<FrameSlot, Bits>; bitCount: number } {
  const areas: number[] = [];
  const bits = new Map<FrameSlot, Bits>();
  let bitCount = 0;
  const { annex } = func;
  let start = annex?.objects.offset ?? 0;
  for (const bytes of annex?.sizes ?? []) {
    areas.push(-start / 8, bytes / 8 + AREA_IN_ANNEX);
    start += bytes;
  }
  const objects = func.locals.filter(({ size, align }) => size >= 8 && align >= 8);
  for (const slot of objects.sort((first, second) => first.offset - second.offset)) {
    const words = slot.size >> 3;
    const isWhole = words > MOST_WORDS_APART;
    bits.set(slot, { first: bitCount, count: isWhole ? 1 : words, isWhole });
    areas.push(-slot.offset / 8, words);
    bitCount += isWhole ? 1 : words;
  }
  if (spills.length > 0) {
    const lowest = spills.reduce((least, { offset }) => Math.min(least, offset), 0);
    for (const slot of spills) {
      const first = bitCount + (slot.offset - lowest) / 8;
      bits.set(slot, { first, count: slot.size / 8, isWhole: false });
    }
    const words = -lowest / 8 - saved.length;
    areas.push(-lowest / 8, words + AREA_OF_SPILLS);
    bitCount += words;
  }
  const wordsToArguments = saved.length + (size - func.outgoingSize) / 8;
  const wordsToAnnexBottom = annex ? -annex.bottom.offset / 8 : 0;
  const header = [saved.length, wordsToArguments, wordsToAnnexBottom, areas.length / 2];
  return { layout: [...header, ...areas], bits, bitCount };
}

function stepFor(instr: Instr, address: Mem, { first, count, isWhole }: Bits): Step {
  const { mnemonic, operands } = instr;
  const words = (action: Step["action"], from = 0, to = count): Step => ({
    instr,
    action,
    first: first + from,
    end: first + Math.min(to, count),
  });
  if (!mnemonic) return words("read");
  const { role, size } = describe(mnemonic);
  const isStore = operands.at(-1) === address && (role === "move" || mnemonic === "popq");
  const { offset, base, index } = address;
  if (role === "address" || isWhole || base || index || offset < 0 || offset >= 8 * count)
    return words(isStore ? "write" : "read");
  if (isStore) {
    const bytes = offset % 8 === 0 ? moveSizes[mnemonic] : undefined;
    return bytes ? words("overwrite", offset / 8, (offset + bytes) / 8) : words("write");
  }
  // Part of a word is no pointer.
  if (size > 0 && size < 8) return words("read", 0, 0);
  const widths = operands.map((operand) => (operand instanceof Reg ? operand.size : 8));
  const bytes = moveSizes[mnemonic] ?? Math.max(...widths);
  return words("read", offset >> 3, Math.ceil((offset + bytes) / 8));
}

function stepsOf({ instrs }: MachineBlock, bits: ReadonlyMap<FrameSlot, Bits>): Step[] {
  const steps: Step[] = [];
  for (const instr of instrs) {
    for (const operand of instr.operands) {
      const own = operand instanceof Mem && operand.slot && bits.get(operand.slot);
      if (own) steps.push(stepFor(instr, operand, own));
    }
    if (instr.form.kind === "call" || instr.slowPathCalls)
      steps.push({ instr, action: "call", first: 0, end: 0 });
  }
  return steps;
}

function setBits(set: Int32Array, { first, end }: Step): void {
  for (let bit = first; bit < end; bit++) set[bit >> 5] |= 1 << bit;
}

/** Turns what is live after the steps into what is live before them, or at a call that `stopsAt`. */
function stepBack(
  live: Int32Array,
  steps: readonly Step[],
  stopsAt?: (call: Instr) => boolean,
): void {
  for (let at = steps.length - 1; at >= 0; at--) {
    const step = steps[at];
    if (step.action === "read") setBits(live, step);
    else if (step.action === "call" && stopsAt?.(step.instr)) return;
    else if (step.action === "overwrite")
      for (let bit = step.first; bit < step.end; bit++) live[bit >> 5] &= ~(1 << bit);
  }
}

/** Returns whether `into` has changed. */
function unite(into: Int32Array, from: Int32Array): boolean {
  let added = 0;
  for (let at = 0; at < into.length; at++) {
    added |= from[at] & ~into[at];
    into[at] |= from[at];
  }
  return added !== 0;
}

/** By block id, the union of what `pass` makes of the set of each neighbour that leads to it. */
function solve(
  blocks: readonly MachineBlock[],
  direction: "succs" | "preds",
  length: number,
  pass: (set: Int32Array, block: MachineBlock) => void,
): Int32Array[] {
  const sets = blocks.map(() => new Int32Array(length));
  const pending = direction === "preds" ? blocks.toReversed() : blocks.slice();
  const isPending = new Uint8Array(blocks.length).fill(1);
  const passed = new Int32Array(length);
  for (let at = 0; at < pending.length; at++) {
    const block = pending[at];
    isPending[block.id] = 0;
    passed.set(sets[block.id]);
    pass(passed, block);
    for (const next of block[direction]) {
      if (!unite(sets[next.id], passed) || isPending[next.id]) continue;
      isPending[next.id] = 1;
      pending.push(next);
    }
  }
  return sets;
}

/** Where `call` may lead when it returns the second time, with true. */
function recoveriesOf({ instrs, succs, condition }: MachineBlock, call: Instr): MachineBlock[] {
  const [zero, tested] = instrs.at(-1)?.operands ?? [];
  const testsResult =
    zero === "$0" && tested instanceof Reg && tested.virtual === call.results[0]?.virtual;
  if (testsResult && condition === "ne") return [succs[0]];
  return testsResult && condition === "e" ? [succs[1]] : succs;
}

function findRecovery(
  blocks: readonly MachineBlock[],
  steps: readonly Step[][],
  liveOut: readonly Int32Array[],
): FrameMap["recovery"] {
  const calls = blocks.flatMap((block) =>
    block.instrs.filter(({ returnsTwice }) => returnsTwice).map((call) => ({ block, call })),
  );
  if (calls.length !== 1) throw new Error("a function that defers must enter its defers once");
  const [{ block, call }] = calls;
  const live = new Int32Array(liveOut[0].length);
  for (const { id } of recoveriesOf(block, call)) {
    const needed = liveOut[id].slice();
    stepBack(needed, steps[id]);
    unite(live, needed);
  }
  stepBack(live, steps[block.id], (instr) => instr === call);
  return { call, live };
}

/** There is none for a frame that holds nothing but saved registers and arguments. */
export function mapFrame(
  func: MachineFunc,
  spills: readonly FrameSlot[],
  frame: Frame,
): FrameMap | undefined {
  const isBare = !func.annex && (frame.isOnlyPadded || frame.size === func.outgoingSize);
  if (!frame.checksStack || isBare) return undefined;
  const { blocks } = func;
  const { layout, bits, bitCount } = assignBits(func, spills, frame);
  const length = Math.max(Math.ceil(bitCount / 32), 1);
  const steps = blocks.map((block) => stepsOf(block, bits));
  const liveOut = solve(blocks, "preds", length, (set, { id }) => stepBack(set, steps[id]));
  const mentioned = solve(blocks, "succs", length, (set, { id }) => {
    for (const step of steps[id]) setBits(set, step);
  });
  const recovery = func.header.defers ? findRecovery(blocks, steps, liveOut) : undefined;

  const live = new Map<Instr, Int32Array>();
  for (const { id } of blocks) {
    const [after, before] = [liveOut[id], mentioned[id]];
    stepBack(after, steps[id], (call) => {
      live.set(call, after.slice());
      return false;
    });
    for (const step of steps[id]) {
      setBits(before, step);
      const set = step.action === "call" && live.get(step.instr);
      if (!set) continue;
      if (recovery) unite(set, recovery.live);
      for (let at = 0; at < length; at++) set[at] &= before[at];
    }
  }
  return { layout, live, recovery };
}
