/**
 * Chooses which values are in which registers at a loop's header. This is where live ranges are
 * split around loops: what the loop uses most is loaded before it, what it could not keep anyway
 * is spilled before it, and what must outlive its calls moves to callee-saved registers.
 */
import { DEAD, type MachineLoop, type Virtual } from "../machine.js";
import {
  allocatable,
  CALLEE_SAVED,
  has,
  membersOf,
  NO_REGISTER,
  type Bank,
  type Register,
  type RegisterSet,
} from "../registers.js";
import { busiest, chooseFree, type Arrival } from "./joins.js";
import type { Liveness } from "./liveness.js";
import type { Pressure } from "./ranges.js";
import { narrowed, RegisterState } from "./state.js";

/** Blocks that run less often than these parts of the header's frequency do not count, or less. */
const WARM = 1 / 100;
const BUSY = 1 / 4;
/** Making a constant again costs less than a load. */
const RECIPE_DISCOUNT = 0.4;

export interface LoopProfile {
  /** How often each value is used. */
  readonly weights: Map<Virtual, number>;
  /** How often a block with a call runs. */
  calls: number;
  /** The highest in the blocks that are at least warm, and in the busy ones. */
  readonly warm: Pressure;
  readonly busy: Pressure;
}

export function profileLoop({ blocks }: MachineLoop, pressures: readonly Pressure[]): LoopProfile {
  const none = (): Pressure => ({ integer: 0, float: 0, acrossCalls: -1 });
  const profile: LoopProfile = { weights: new Map(), calls: 0, warm: none(), busy: none() };
  const { weights } = profile;
  const [header] = blocks;
  const count = (value: Virtual, frequency: number): void => {
    weights.set(value, (weights.get(value) ?? 0) + frequency);
  };
  for (const { id, frequency, instrs, phis, preds } of blocks) {
    if (frequency < header.frequency * WARM) continue;
    for (const { uses } of instrs) for (const { virtual } of uses) count(virtual, frequency);
    for (const { result, inputs } of phis) {
      // An input in the phi's own web costs nothing where both are in memory.
      inputs.forEach((value, edge) => {
        if (id === header.id && preds[edge].id < id) return;
        const isFree = value.web === result.virtual.web;
        count(value, Math.min(preds[edge].frequency, frequency) * (isFree ? 0.5 : 1));
      });
    }
    if (pressures[id].acrossCalls >= 0) profile.calls += frequency;
    raise(profile.warm, pressures[id]);
    if (frequency >= header.frequency * BUSY) raise(profile.busy, pressures[id]);
  }
  return profile;
}

function raise(peak: Pressure, { integer, float, acrossCalls }: Pressure): void {
  peak.integer = Math.max(peak.integer, integer);
  peak.float = Math.max(peak.float, float);
  peak.acrossCalls = Math.max(peak.acrossCalls, acrossCalls);
}

interface Candidate {
  readonly value: Virtual;
  /** What it would cost to keep it in memory. */
  readonly weight: number;
  /** Where the busiest edge into the loop has it. */
  readonly arrivesIn: Register;
  readonly isPhi: boolean;
  readonly crossesCalls: boolean;
  /** The registers that it may get. */
  allowed: RegisterSet;
}

export function stateAtLoopHeader(
  loop: MachineLoop,
  profile: LoopProfile,
  arrivals: readonly Arrival[],
  liveness: Liveness,
): RegisterState {
  const entry = new RegisterState();
  const candidates = findCandidates(loop, profile, busiest(arrivals), liveness);
  const place = ({ value, isPhi, crossesCalls }: Candidate, register: Register): void => {
    // One store before the loop spares one at each call in it.
    const isBackedUp =
      (crossesCalls && !has(CALLEE_SAVED, register)) ||
      arrivals.every(({ state }) => state.isInBackup(value));
    entry.assign(register, value, !isPhi && isBackedUp);
    if (!isPhi) value.home = register;
  };
  for (const bank of ["integer", "float"] as const) {
    const inBank = candidates.filter(({ value }) => value.bank === bank);
    const moving = chooseResidents(inBank, bank, profile).filter((candidate) => {
      const { value, arrivesIn, allowed, weight } = candidate;
      const acceptable = allowed & ~entry.occupied & (weight > 0 ? ~value.avoids : -1);
      if (has(acceptable, arrivesIn)) place(candidate, arrivesIn);
      return !has(acceptable, arrivesIn);
    });
    for (const candidate of moving) {
      const { value, allowed } = candidate;
      const free = allowed & ~entry.occupied;
      if (free !== 0) place(candidate, chooseFree(value, narrowed(free, ~value.avoids)));
    }
  }
  return entry;
}

/** The values that are live at the header, the heaviest first. */
function findCandidates(
  { blocks: [header] }: MachineLoop,
  { weights, calls }: LoopProfile,
  { state, edge }: Arrival,
  liveness: Liveness,
): Candidate[] {
  const candidates: Candidate[] = [];
  const add = (value: Virtual, weight: number, arriving: Virtual): void => {
    const isPhi = value !== arriving;
    const crossed = isPhi ? (value.web ?? value).crossedCalls : calls;
    candidates.push({
      value,
      weight,
      arrivesIn: state.find(arriving),
      isPhi,
      crossesCalls: calls > 0 && crossed >= header.frequency * WARM,
      allowed: allocatable[value.bank],
    });
  };
  for (const value of liveness.liveIn[header.id]) {
    add(value, (weights.get(value) ?? 0) * (value.recipe ? RECIPE_DISCOUNT : 1), value);
  }
  for (const { result, inputs } of header.phis) {
    if (result.next === DEAD) continue;
    add(result.virtual, (weights.get(result.virtual) ?? 0) + header.frequency, inputs[edge]);
  }
  return candidates.sort((first, second) => second.weight - first.weight);
}

/** Picks those that start each iteration in a register, and narrows what they are allowed. */
function chooseResidents(candidates: Candidate[], bank: Bank, profile: LoopProfile): Candidate[] {
  const { warm, busy, calls } = profile;
  const capacity = membersOf(allocatable[bank]).length;
  let safeRegisters = membersOf(allocatable[bank] & CALLEE_SAVED).length;
  const hasSafeForAll = warm.acrossCalls <= safeRegisters;
  return candidates.filter((candidate, rank) => {
    const { value, weight, arrivesIn, isPhi, crossesCalls } = candidate;
    const lighter = candidates.length - 1 - rank;
    if (weight === 0 && arrivesIn === NO_REGISTER) return false;
    if ((weight === 0 ? warm : busy)[bank] - lighter > capacity) return false;
    if (!crossesCalls) {
      if (calls > 0) candidate.allowed &= ~CALLEE_SAVED;
      return true;
    }
    const deservesSafety = weight === 0 ? hasSafeForAll && has(CALLEE_SAVED, arrivesIn) : true;
    if (safeRegisters > 0 && deservesSafety && !value.recipe) {
      safeRegisters--;
      candidate.allowed &= CALLEE_SAVED;
      return true;
    }
    candidate.allowed &= ~CALLEE_SAVED;
    return weight > calls * (isPhi ? 2 : 1);
  });
}
