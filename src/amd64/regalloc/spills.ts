/**
 * Spill slots and the stores into them. The allocator stores a value where it leaves its register.
 * In the end, if those stores would run more often than the definition, one store there replaces
 * them: a value never changes, so its slot then holds it for all of its life.
 */
import type { Position } from "../../support/position.js";
import {
  FrameSlot,
  SILENT,
  type Instr,
  type MachineBlock,
  type MachineFunc,
  type Reg,
  type Virtual,
  type Web,
} from "../machine.js";
import { NO_REGISTER, type Register } from "../registers.js";
import { moveInstr, type Source } from "./moves.js";

interface Stores {
  readonly instrs: Instr[];
  frequency: number;
}

/** A slot, and the positions between which it is in use. */
interface Tenancy {
  readonly slot: FrameSlot;
  start: number;
  end: number;
}

export class Spills {
  private readonly stores = new Map<Virtual, Stores>();
  private readonly tenancies = new Map<Virtual | Web, Tenancy>();

  constructor(private readonly func: MachineFunc) {}

  slotOf(value: Virtual): FrameSlot {
    const owner = value.web ?? value;
    let tenancy = this.tenancies.get(owner);
    if (!tenancy) {
      const slot = new FrameSlot("spill", value.width, Math.min(value.width, 16));
      this.tenancies.set(owner, (tenancy = { slot, start: value.start, end: value.end }));
    }
    return tenancy.slot;
  }

  /** Where a value is to be had when it is in no register. */
  backupOf(value: Virtual): Source {
    return value.recipe ?? this.slotOf(value);
  }

  store(value: Virtual, register: Register, frequency: number, pos: Position): Instr {
    const instr = moveInstr(this.slotOf(value), register, value.width, pos);
    let stores = this.stores.get(value);
    if (!stores) this.stores.set(value, (stores = { instrs: [], frequency: 0 }));
    stores.instrs.push(instr);
    stores.frequency += frequency;
    return instr;
  }

  /** Moves stores up to their definitions where that is cheaper. */
  placeStores(): void {
    const hoisted = new Set<Virtual>();
    const blocks = new Set<MachineBlock>();
    for (const [value, { instrs, frequency }] of this.stores) {
      const block = value.definedIn;
      if (!block || frequency <= block.frequency * (instrs.length > 1 ? 0.99 : 1.01)) continue;
      for (const instr of instrs) {
        instr.form = SILENT;
        instr.operands = [];
      }
      hoisted.add(value);
      blocks.add(block);
    }
    for (const block of blocks) {
      const instrs: Instr[] = [];
      const storeResult = ({ virtual, register }: Reg, pos: Position): void => {
        if (!hoisted.has(virtual) || register === NO_REGISTER) return;
        instrs.push(moveInstr(this.slotOf(virtual), register, virtual.width, pos));
      };
      for (const { result } of block.phis) storeResult(result, block.instrs[0]?.pos ?? block.pos);
      for (const instr of block.instrs) {
        instrs.push(instr);
        for (const result of instr.results) storeResult(result, instr.pos);
      }
      block.instrs = instrs;
    }
  }

  /** Groups the slots. Those in one group are never in use together, and may share their memory. */
  shareSlots(): FrameSlot[][] {
    if (this.tenancies.size === 0) return [];
    for (const value of this.func.virtuals) {
      const tenancy = value.web && this.tenancies.get(value.web);
      if (!tenancy) continue;
      tenancy.start = Math.min(tenancy.start, value.start);
      tenancy.end = Math.max(tenancy.end, value.end);
    }
    const byStart = [...this.tenancies.values()].sort((a, b) => a.start - b.start);
    if (this.func.header.recovers) return byStart.map(({ slot }) => [slot]);
    const byEnd = byStart.toSorted((a, b) => b.end - a.end);
    const groups = new Map<FrameSlot, FrameSlot[]>();
    const vacant: FrameSlot[][] = [];
    for (const { slot, start } of byStart) {
      for (let ended = byEnd.at(-1); ended && ended.end < start; ended = byEnd.at(-1)) {
        const group = groups.get(ended.slot);
        if (group && ended.slot.size === 8) vacant.push(group);
        byEnd.pop();
      }
      const group = (slot.size === 8 && vacant.pop()) || [];
      group.push(slot);
      groups.set(slot, group);
    }
    return [...new Set(groups.values())];
  }
}
