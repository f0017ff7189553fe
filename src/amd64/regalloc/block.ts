/** Gives registers to the operands of one block's instructions, in one walk forwards. */
import type { Position } from "../../support/position.js";
import { sized } from "../instructions/table.js";
import {
  DEAD,
  inFrame,
  Mem,
  physical,
  Reg,
  type Instr,
  type MachineBlock,
  type Virtual,
} from "../machine.js";
import {
  allocatable,
  CALLEE_SAVED,
  firstOf,
  has,
  NO_REGISTER,
  type Register,
  type RegisterSet,
} from "../registers.js";
import { CALL_DISTANCE, lengthOf } from "./liveness.js";
import { emitParallelMoves, moveInstr, type Move, type Source } from "./moves.js";
import type { Spills } from "./spills.js";
import { narrowed, preferenceOf, RegisterState } from "./state.js";

/** A callee-saved register costs a push and a pop. It must spare this many spills per call. */
const WORTH_SAVING = 0.3;

/** What lasts from block to block. */
export interface Allocation {
  readonly spills: Spills;
  /** The caller-saved registers, and the callee-saved ones that some block uses. */
  paidFor: RegisterSet;
}

export interface Surroundings {
  /** The block will have a frame anyway, so a callee-saved register does not bring one about. */
  readonly hasFrame: boolean;
  /** Registers that values will soon want, which others should keep out of. */
  readonly wanted: RegisterSet;
}

export class BlockAllocator {
  /** While the block is being allocated, each value's `register` mirrors this. */
  readonly state = new RegisterState();
  private readonly out: Instr[] = [];
  private pos: Position;
  /** The distance from the block's start. */
  private distance = 0;
  /** Registers that the current instruction needs as they are. */
  private pinned: RegisterSet = 0;
  private pointerRegisters: RegisterSet = 0;

  constructor(
    private readonly allocation: Allocation,
    private readonly block: MachineBlock,
    private readonly surroundings: Surroundings,
  ) {
    this.pos = block.pos;
  }

  hold(value: Virtual, register: Register, isBackedUp: boolean): void {
    this.state.assign(register, value, isBackedUp);
    value.register = register;
    this.allocation.paidFor |= 1 << register;
    if (value.mayPoint) this.pointerRegisters |= 1 << register;
  }

  run(): void {
    for (const instr of this.block.instrs) {
      if (instr.form.kind !== "declare") this.allocate(instr);
      this.distance += lengthOf(instr);
    }
    this.block.instrs = this.out;
    this.block.pointerRegisters = this.pointerRegisters;
    this.state.forEach((value) => (value.register = NO_REGISTER));
  }

  private release(value: Virtual): void {
    if (value.register === NO_REGISTER) return;
    this.state.vacate(value.register);
    value.register = NO_REGISTER;
  }

  private sourceOf(value: Virtual): Source {
    return value.register === NO_REGISTER ? this.allocation.spills.backupOf(value) : value.register;
  }

  private backUp(value: Virtual, register: Register): void {
    this.out.push(this.allocation.spills.store(value, register, this.block.frequency, this.pos));
  }

  private allocate(instr: Instr): void {
    const { uses, results } = instr;
    this.pos = instr.pos;
    const reserved = this.satisfyFixed(instr);
    this.pinned = reserved;
    const tiedResult = results.length > 0 && results[0].tiedTo ? results[0] : undefined;
    if (tiedResult) prepareTie(instr, tiedResult);
    const tied = tiedResult?.tiedTo;
    for (const { virtual } of uses) {
      if (virtual.register !== NO_REGISTER) this.pinned |= 1 << virtual.register;
    }
    for (const use of uses) {
      if (use.fixed === NO_REGISTER && use !== tied) this.fetch(instr, use);
    }
    for (const use of uses) use.virtual.nextUse = use.next;

    const isAddition = tiedResult !== undefined && isRegisterAddition(instr, tiedResult);
    if (tiedResult && tied) {
      tied.register = tied.virtual.register;
      if (!isAddition) this.tie(tiedResult, tied.virtual);
    }
    for (const result of results) {
      if (!result.isEarly) continue;
      result.register = this.take(result.virtual);
      this.pinned |= 1 << result.register;
    }
    for (const { virtual, next } of uses) if (next === DEAD) this.release(virtual);

    if (instr.form.kind === "call") this.describeCall(instr);

    this.pinned = 0;
    for (const { register } of results) if (register !== NO_REGISTER) this.pinned |= 1 << register;
    for (const result of results) {
      if (result.register === NO_REGISTER) {
        if (reserved === 0 && results.length === 1) this.clearWayFor(result, registersOf(uses));
        result.register = this.take(result.virtual, isAddition ? registersOf(uses) : 0);
        this.pinned |= 1 << result.register;
      }
      this.define(result);
    }
    for (const { virtual, next } of results) if (next === DEAD) this.release(virtual);
    if (instr.slowPathCalls) instr.liveRegisters = this.state.occupied & ~registersOf(results);
    if (tiedResult && tied && isAddition) encodeAddition(instr, tiedResult, tied);
    this.out.push(instr);
  }

  private describeCall(call: Instr): void {
    call.liveRegisters = this.state.occupied | registersOf(call.uses);
    call.pointerRegisters = this.pointerRegisters;
    this.pointerRegisters &= call.liveRegisters & CALLEE_SAVED;
  }

  /** If a call wants the result where a value is that must leave for that call, it leaves now. */
  private clearWayFor(
    { virtual: { demanded, crossedCalls }, next }: Reg,
    inputs: RegisterSet,
  ): void {
    const occupant = demanded === NO_REGISTER ? undefined : this.state.holders[demanded];
    if (!occupant || occupant.demanded === demanded || crossedCalls > 0) return;
    const isUsedAfterCall = occupant.nextUse >= next + CALL_DISTANCE;
    if (!isUsedAfterCall || occupant.crossedCalls === 0 || !this.surroundings.hasFrame) return;
    const refuges = this.refugesFor(occupant, true) & CALLEE_SAVED & ~inputs;
    if (refuges === 0) return;
    const refuge = this.choose(occupant, refuges, 0);
    this.out.push(moveInstr(refuge, demanded, occupant.width, this.pos));
    this.relocate(occupant, refuge);
  }

  private relocate(value: Virtual, register: Register): void {
    const isBackedUp = has(this.state.backedUp, value.register);
    this.release(value);
    this.hold(value, register, isBackedUp);
  }

  private define({ virtual, register, next }: Reg): void {
    this.hold(virtual, register, false);
    virtual.nextUse = next;
    if (virtual.web?.register === NO_REGISTER && !this.block.isCold)
      virtual.web.register = register;
  }

  /** Brings an input into a register, or points the instruction at its spill slot. */
  private fetch(instr: Instr, use: Reg): void {
    const value = use.virtual;
    if (value.register === NO_REGISTER) {
      if (use.allowsMemory && this.readsFromMemory(instr, use)) return;
      const register = this.take(value);
      this.out.push(moveInstr(register, this.sourceOf(value), value.width, this.pos));
      this.hold(value, register, true);
      this.pinned |= 1 << register;
    }
    use.register = value.register;
  }

  private readsFromMemory(instr: Instr, use: Reg): boolean {
    const { virtual: value, next } = use;
    const { recipe } = value;
    const stored = recipe?.source instanceof Mem && recipe.mnemonic !== "leaq" && recipe.source;
    if ((recipe && !stored) || instr.operands.some((operand) => operand instanceof Mem))
      return false;
    const isWantedSoon = next !== DEAD && next - this.distance < CALL_DISTANCE / 10;
    const spare = allocatable[value.bank] & this.allocation.paidFor & ~this.state.occupied;
    // One spare register is likely to be needed for a result.
    if (isWantedSoon && (spare & (spare - 1)) !== 0) return false;
    instr.operands[instr.operands.indexOf(use)] =
      stored || inFrame(this.allocation.spills.slotOf(value));
    return true;
  }

  /** Finds the register for a result that overwrites `input`, and puts the input there. */
  private tie(result: Reg, input: Virtual): void {
    const { register } = input;
    if (register !== NO_REGISTER && input.nextUse === DEAD) {
      result.register = register;
      return;
    }
    const source = this.sourceOf(input);
    const free = allocatable[input.bank] & ~this.state.occupied & ~this.pinned;
    const isSacrificed =
      free === 0 &&
      register !== NO_REGISTER &&
      this.evictionGain(input) > this.evictionGain(this.victim(allocatable[input.bank]));
    if (isSacrificed) {
      this.evict(input);
      result.register = register;
      return;
    }
    result.register = this.take(result.virtual);
    this.pinned |= 1 << result.register;
    this.out.push(moveInstr(result.register, source, input.width, this.pos));
  }

  /** Finds or frees a register for `value`. Failing a better reason it picks one of `handy`. */
  private take(value: Virtual, handy: RegisterSet = 0): Register {
    const bank = allocatable[value.bank];
    let free = bank & ~this.state.occupied & ~this.pinned;
    // A rare path should not make every call of the function save a register.
    if (this.block.isCold && (bank & this.allocation.paidFor & ~this.pinned) !== 0) {
      free &= this.allocation.paidFor;
    }
    if (free !== 0) return this.choose(value, free, handy);
    const victim = this.victim(bank);
    const { register } = victim;
    this.evict(victim);
    return register;
  }

  private choose(value: Virtual, free: RegisterSet, handy: RegisterSet): Register {
    const { hasFrame, wanted } = this.surroundings;
    const preferred = preferenceOf(value);
    const outlivesCall =
      hasFrame &&
      !value.recipe &&
      value.crossedCalls >= Math.max(this.block.frequency / 2, WORTH_SAVING);
    const safe = outlivesCall ? free & CALLEE_SAVED : 0;
    if (has(safe || free, preferred) && !has(value.avoids & ~wanted, preferred)) return preferred;
    const fitting = safe || narrowed(free, handy | ~CALLEE_SAVED | this.allocation.paidFor);
    const unwanted = narrowed(narrowed(fitting, ~value.avoids), ~wanted);
    const cheap = narrowed(narrowed(unwanted, handy), ~CALLEE_SAVED);
    return firstOf(narrowed(cheap, this.allocation.paidFor));
  }

  /** It is best to evict what is needed last, and what needs no store. */
  private evictionGain(value: Virtual): number {
    const isBackedUp = has(this.state.backedUp, value.register);
    return value.nextUse + (value.recipe ? 40 : isBackedUp ? 20 : 0);
  }

  private victim(bank: RegisterSet): Virtual {
    let best: Virtual | undefined;
    this.state.forEach((value) => {
      if (!best || this.evictionGain(value) > this.evictionGain(best)) best = value;
    }, bank & ~this.pinned);
    if (!best) throw new Error("an instruction needs more registers than there are");
    return best;
  }

  private evict(value: Virtual): void {
    if (!has(this.state.backedUp, value.register)) this.backUp(value, value.register);
    this.release(value);
  }

  /**
   * Puts inputs in the registers that the instruction insists on, and gets all else out of those
   * and of the ones it overwrites. Returns all these registers.
   */
  private satisfyFixed({ uses, results, clobbers, form }: Instr): RegisterSet {
    let overwritten = clobbers;
    for (const result of results) {
      result.register = result.fixed;
      if (result.fixed !== NO_REGISTER) overwritten |= 1 << result.fixed;
    }
    if (overwritten === 0 && uses.every(({ fixed }) => fixed === NO_REGISTER)) return 0;

    const moves: Move[] = [];
    let filled = 0;
    let staying = 0;
    const isReadElsewhere = (value: Virtual): boolean =>
      uses.some(({ virtual, fixed }) => virtual === value && fixed === NO_REGISTER);
    for (const use of uses) {
      const { virtual: value, fixed } = use;
      use.register = fixed;
      if (fixed === NO_REGISTER || has(filled, fixed)) continue;
      filled |= 1 << fixed;
      if (value.register === fixed) staying |= (1 << fixed) & ~overwritten;
      moves.push({ to: fixed, from: this.sourceOf(value), width: value.width });
      if (!isReadElsewhere(value)) value.nextUse = use.next;
    }
    for (const { virtual } of uses) if (virtual.nextUse === DEAD) this.release(virtual);

    const reserved = overwritten | filled;
    const displaced: Virtual[] = [];
    this.state.forEach((value) => displaced.push(value), reserved & ~staying);
    displaced.sort((first, second) => first.nextUse - second.nextUse);
    for (const value of displaced) {
      const refuges = this.refugesFor(value, form.kind === "call") & ~reserved;
      if (refuges === 0) {
        this.evict(value);
        continue;
      }
      const refuge = this.choose(value, refuges, 0);
      moves.push({ to: refuge, from: value.register, width: value.width });
      this.relocate(value, refuge);
    }
    emitParallelMoves(moves, this.pos, this.out);
    return reserved;
  }

  private refugesFor(value: Virtual, isCall: boolean): RegisterSet {
    if (value.recipe && isCall) return 0;
    const free = allocatable[value.bank] & ~this.state.occupied;
    const { isCold, frequency } = this.block;
    const gain = isCall ? value.crossedCalls : frequency;
    return !isCold && gain >= WORTH_SAVING ? free : free & this.allocation.paidFor;
  }
}

function registersOf(operands: readonly Reg[]): RegisterSet {
  return operands.reduce((set, { register }) => set | (1 << register), 0);
}

/** Of two inputs that may trade places, overwrites the one whose register is no longer needed. */
function prepareTie(instr: Instr, { virtual: result, tiedTo: tied }: Reg): void {
  const [other] = instr.operands;
  if (instr.swapped === undefined || !tied || !(other instanceof Reg)) return;
  const preferred = preferenceOf(result);
  const merit = ({ virtual: { register, recipe }, next }: Reg): number => {
    if (register === NO_REGISTER) return recipe ? 2 : 1;
    return next !== DEAD ? 0 : register === preferred ? 4 : 3;
  };
  if (merit(other) <= merit(tied)) return;
  [other.virtual, tied.virtual] = [tied.virtual, other.virtual];
  [other.next, tied.next] = [tied.next, other.next];
  [instr.mnemonic, instr.swapped] = [instr.swapped, instr.mnemonic];
}

/** Whether lea could do it, which frees the result from its tie. */
function isRegisterAddition({ mnemonic, operands: [source] }: Instr, { tiedTo }: Reg): boolean {
  if (mnemonic !== "addq" && mnemonic !== "addl") return false;
  return !(source instanceof Mem) && tiedTo?.virtual.register !== NO_REGISTER;
}

function encodeAddition(instr: Instr, result: Reg, tied: Reg): void {
  const [source] = instr.operands;
  if (result.register === tied.register) return;
  if (source instanceof Reg && source.register === result.register) {
    instr.operands = [tied, result];
    return;
  }
  const address = new Mem();
  address.base = physical(tied.register);
  if (source instanceof Reg) address.index = physical(source.register);
  else if (typeof source === "string") address.symbol = source.slice(1);
  instr.mnemonic = sized("lea", result.size);
  instr.operands = [address, result];
}
