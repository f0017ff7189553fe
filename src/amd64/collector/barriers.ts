/**
 * Puts write barriers before the stores that selection has marked, as runtime/abi.h lays down. Nearby
 * stores through one address share a barrier. It runs after register allocation, so that nothing
 * comes between a barrier and its stores but the moves that it can see.
 */
import { BARRIER_WORDS } from "../../support/abi.js";
import { describe } from "../instructions/table.js";
import { Instr, Mem, Reg, type MachineFunc } from "../machine.js";

/** A barrier gives the length of what it covers in one byte, and a move takes up to 12. */
const MOST_INSTRUCTIONS = 18;

function targetOf({ operands }: Instr): Mem {
  return operands.findLast((operand) => operand instanceof Mem) as Mem;
}

function haveSameBase(first: Mem, second: Mem): boolean {
  return (
    first.symbol === second.symbol &&
    first.base?.register === second.base?.register &&
    first.index?.register === second.index?.register &&
    first.scale === second.scale &&
    (first.offset - second.offset) % 8 === 0
  );
}

function isMoveThatKeeps({ base, index }: Mem, { mnemonic, operands }: Instr): boolean {
  const role = mnemonic && describe(mnemonic).role;
  if (role !== "move" && role !== "address") return false;
  const written = operands.at(-1);
  const register = written instanceof Reg ? written.register : undefined;
  return register === undefined || (register !== base?.register && register !== index?.register);
}

function offsetsOf(store: Instr): number[] {
  const { offset } = targetOf(store);
  return store.overwrittenWords === 1 ? [offset] : [offset, offset + 8];
}

/** The index after the last store that can share the barrier of the first, and all their words. */
function findGroup(instrs: readonly Instr[], start: number): [end: number, offsets: number[]] {
  const address = targetOf(instrs[start]);
  let [end, offsets] = [start + 1, offsetsOf(instrs[start])];
  const limit = Math.min(instrs.length, start + MOST_INSTRUCTIONS);
  for (let at = start; at < limit && isMoveThatKeeps(address, instrs[at]); at++) {
    if (at === start || instrs[at].overwrittenWords === 0) continue;
    const joined = [...offsets, ...offsetsOf(instrs[at])];
    const isNear = Math.max(...joined) - Math.min(...joined) < 8 * BARRIER_WORDS;
    if (!isNear || !haveSameBase(address, targetOf(instrs[at]))) break;
    [end, offsets] = [at + 1, joined];
  }
  return [end, offsets];
}

export function placeBarriers(func: MachineFunc): void {
  for (const block of func.blocks) {
    const { instrs } = block;
    if (!instrs.some(({ overwrittenWords }) => overwrittenWords > 0)) continue;
    block.instrs = [];
    for (let at = 0; at < instrs.length;) {
      const first = instrs[at];
      if (first.overwrittenWords === 0) {
        block.instrs.push(instrs[at++]);
        continue;
      }
      const [end, offsets] = findGroup(instrs, at);
      const lowest = Math.min(...offsets);
      const mask = offsets.reduce((bits, offset) => bits | (1 << ((offset - lowest) / 8)), 0);
      const address = Object.assign(new Mem(), targetOf(first), { offset: lowest });
      const barrier = new Instr(undefined, [address, `$${mask}`], first.pos);
      const barrierEnd = new Instr(undefined, [], instrs[end - 1].pos);
      barrier.form = { kind: "barrier" };
      barrierEnd.form = { kind: "barrierEnd" };
      block.instrs.push(barrier, ...instrs.slice(at, end), barrierEnd);
      at = end;
    }
  }
}
