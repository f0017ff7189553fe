/**
 * Register allocation, on SSA form and in time linear in the size of the live sets.
 *
 * Blocks are allocated one by one, hot ones first. Within a block, a value gets a register when it
 * is defined or needed, and the one whose next use is farthest gives way (Belady's rule, as Braun
 * and Hack extended it to whole functions). So a value may live in different places over its life.
 * Each block starts from a state chosen in joins.ts or loops.ts, and edges.ts mends the differences.
 * Cold blocks have no say in those states: what their calls overwrite, they save and load themselves.
 */
import {
  Reg,
  type FrameSlot,
  type Instr,
  type MachineBlock,
  type MachineFunc,
  type MachineLoop,
  type Operand,
} from "../machine.js";
import { orderBlocks } from "../order.js";
import { CALLER_SAVED, NO_REGISTER, type RegisterSet } from "../registers.js";
import { BlockAllocator, type Allocation } from "./block.js";
import { demoteLongLived } from "./demote.js";
import { reconcile } from "./edges.js";
import { stateAtJoin, type Arrival } from "./joins.js";
import { Liveness } from "./liveness.js";
import { profileLoop, stateAtLoopHeader } from "./loops.js";
import { measureRanges, type Pressure } from "./ranges.js";
import { Spills } from "./spills.js";
import { RegisterState } from "./state.js";
import { buildWebs } from "./webs.js";

/** Returns the spill slots, in groups that may share their memory. */
export function allocateRegisters(func: MachineFunc): FrameSlot[][] {
  demoteLongLived(func);
  return new Allocator(func).run();
}

class Allocator implements Allocation {
  readonly spills: Spills;
  paidFor = CALLER_SAVED;
  private readonly liveness: Liveness;
  private readonly pressures: readonly Pressure[];
  // These are by block id.
  private readonly entries: RegisterState[] = [];
  private readonly arrivals: Arrival[][];
  private readonly exits: RegisterState[] = [];
  private readonly hasFrame: Uint8Array;
  private readonly edgeBlocks = new Map<string, MachineBlock>();
  private readonly wantedInLoop = new Map<MachineLoop | undefined, RegisterSet>();

  constructor(private readonly func: MachineFunc) {
    this.spills = new Spills(func);
    this.liveness = new Liveness(func);
    this.pressures = measureRanges(func, this.liveness);
    buildWebs(func);
    this.arrivals = func.blocks.map(() => []);
    this.hasFrame = new Uint8Array(func.blocks.length);
  }

  run(): FrameSlot[][] {
    const order = orderBlocks(this.func);
    for (const block of order) this.allocateBlock(block);
    for (const block of order) this.mendEdges(block);
    this.spills.placeStores();
    return this.spills.shareSlots();
  }

  private entryState(block: MachineBlock): RegisterState {
    const arrivals = this.arrivals[block.id];
    if (arrivals.length === 0) return new RegisterState();
    if (!block.loop || !block.isLoopHeader) {
      return stateAtJoin(block, arrivals, this.liveness, this.paidFor);
    }
    const profile = profileLoop(block.loop, this.pressures);
    const state = stateAtLoopHeader(block.loop, profile, arrivals, this.liveness);
    if (profile.calls > 0) this.hasFrame[block.id] = 1;
    this.wantedInLoop.set(block.loop, state.occupied);
    return state;
  }

  private allocateBlock(block: MachineBlock): void {
    const entry = (this.entries[block.id] = this.entryState(block));
    if (this.pressures[block.id].acrossCalls >= 0) this.hasFrame[block.id] = 1;
    const allocator = new BlockAllocator(this, block, {
      hasFrame: this.hasFrame[block.id] === 1,
      wanted: (this.wantedInLoop.get(block.loop) ?? 0) | demandedIn(block),
    });
    entry.forEach((value, register) => {
      allocator.hold(value, register, entry.isInBackup(value));
      value.nextUse = this.liveness.distanceAt(block, value);
    });
    for (const { result } of block.phis) {
      const { virtual: phi } = result;
      result.register = phi.register;
      phi.nextUse = result.next;
      const setsExample = block.isLoopHeader || phi.web?.register === NO_REGISTER;
      if (phi.web && setsExample && !block.isCold) phi.web.register = phi.register;
    }
    allocator.run();
    const state = (this.exits[block.id] = allocator.state);
    block.succs.forEach(({ id }, index) => {
      const edge = this.liveness.edgeNumber(block, index);
      this.arrivals[id].push({ state, frequency: block.edgeFrequencies[index], edge });
      if (!block.isCold) this.hasFrame[id] |= this.hasFrame[block.id];
    });
  }

  private mendEdges(from: MachineBlock): void {
    from.succs.forEach((to, index) => {
      if (this.arrivals[to.id].length === 1 && to.phis.length === 0) return;
      const edge = { from, index, before: this.exits[from.id], after: this.entries[to.id] };
      const instrs = reconcile(edge, this.liveness, this.spills);
      if (instrs.length === 0) return;
      if (from.succs.length === 1) from.instrs = from.instrs.concat(instrs);
      else this.addEdgeBlock(from, index, instrs);
    });
  }

  /** Edges that need the same moves on their way to one block share them. */
  private addEdgeBlock(from: MachineBlock, index: number, instrs: Instr[]): void {
    const to = from.succs[index];
    const moves = instrs.map(
      ({ mnemonic, operands }) => `${mnemonic} ${operands.map(identify).join()}`,
    );
    const key = `${to.id} ${from.isCold} ${from.loop?.blocks[0].id} ${moves.join()}`;
    const shared = this.edgeBlocks.get(key);
    if (!shared) {
      const block = this.func.splitEdge(from, index, instrs);
      if (!key.includes(UNSHARED)) this.edgeBlocks.set(key, block);
      return;
    }
    to.preds.splice(to.preds.indexOf(from), 1);
    from.succs[index] = shared;
    shared.preds.push(from);
    shared.edgeFrequencies[0] = shared.frequency += from.edgeFrequencies[index];
  }
}

/** Stands for memory: a store may yet be moved, and would then be missed by the other edges. */
const UNSHARED = "?";

function identify(operand: Operand): string {
  if (typeof operand === "string") return operand;
  return operand instanceof Reg ? String(operand.register) : UNSHARED;
}

/** The registers in which the block's instructions insist on getting their inputs. */
function demandedIn({ instrs }: MachineBlock): RegisterSet {
  let demanded = 0;
  for (const { uses } of instrs) {
    for (const { fixed } of uses) if (fixed !== NO_REGISTER) demanded |= 1 << fixed;
  }
  return demanded;
}
