/** Chooses which values are in which registers at the start of a block that is no loop header. */
import { DEAD, type MachineBlock, type Phi, type Virtual } from "../machine.js";
import {
  allocatable,
  CALLEE_SAVED,
  firstOf,
  has,
  NO_REGISTER,
  REGISTER_COUNT,
  type Register,
  type RegisterSet,
} from "../registers.js";
import { CALL_DISTANCE, type Liveness } from "./liveness.js";
import { narrowed, preferenceOf, RegisterState } from "./state.js";

/** An edge from a block that has been allocated already. */
export interface Arrival {
  readonly state: RegisterState;
  readonly frequency: number;
  /** Its place among the block's predecessors. */
  readonly edge: number;
}

export function busiest(arrivals: readonly Arrival[]): Arrival {
  return arrivals.reduce((best, next) => (next.frequency > best.frequency ? next : best));
}

/** The part of the traffic on `arrivals` for which `holds`. */
function shareOf(arrivals: readonly Arrival[], holds: (arrival: Arrival) => boolean): number {
  let [share, total] = [0, 0];
  for (const arrival of arrivals) {
    total += arrival.frequency;
    if (holds(arrival)) share += arrival.frequency;
  }
  return share / total;
}

/** Follows the busiest edge, but drops a value that other edges would have to load in vain. */
export function stateAtJoin(
  block: MachineBlock,
  arrivals: readonly Arrival[],
  liveness: Liveness,
  paidFor: RegisterSet,
): RegisterState {
  const entry = new RegisterState();
  const main = busiest(arrivals).state;
  main.forEach((value, register) => {
    const distance = liveness.distanceAt(block, value);
    if (distance === DEAD) return;
    if (arrivals.length === 1) {
      entry.assign(register, value, has(main.backedUp, register));
      return;
    }
    const share = shareOf(arrivals, ({ state }) => state.find(value) !== NO_REGISTER);
    const isWantedSoon = distance < CALL_DISTANCE || has(CALLEE_SAVED, register);
    if (share < (isWantedSoon ? 0.5 : 0.9)) return;
    const isBackedUp = arrivals.every(({ state }) => state.isInBackup(value));
    entry.assign(register, value, isBackedUp);
  });

  const homeless = block.phis.filter(
    (phi) => phi.result.next !== DEAD && !followInputs(phi, arrivals, entry),
  );
  homeless.sort((first, second) => first.result.next - second.result.next);
  for (const { result } of homeless) {
    const bank = allocatable[result.virtual.bank];
    const free = bank & ~entry.occupied;
    const register =
      free === 0
        ? vacateFarthest(entry, bank, result.next, (value) => liveness.distanceAt(block, value))
        : chooseFree(result.virtual, narrowed(free, paidFor));
    if (register !== NO_REGISTER) entry.assign(register, result.virtual, false);
  }
  return entry;
}

export function chooseFree(value: Virtual, free: RegisterSet): Register {
  const preferred = preferenceOf(value);
  if (has(free, preferred)) return preferred;
  return firstOf(narrowed(narrowed(free, ~CALLEE_SAVED), ~value.avoids));
}

/** Leaves the phi where most of its inputs are, if that place is free. */
function followInputs(
  { result, inputs }: Phi,
  arrivals: readonly Arrival[],
  entry: RegisterState,
): boolean {
  const phi = result.virtual;
  const votes = new Array<number>(REGISTER_COUNT).fill(0);
  let [inSlot, total] = [0, 0];
  let isBackedUp = true;
  for (const { state, frequency, edge } of arrivals) {
    const register = state.find(inputs[edge]);
    const sharesSlot = inputs[edge].web === phi.web;
    total += frequency;
    if (register !== NO_REGISTER) votes[register] += frequency;
    else if (sharesSlot) inSlot += frequency;
    isBackedUp &&= sharesSlot && state.isInBackup(inputs[edge]);
  }
  if (inSlot > total * (result.next < CALL_DISTANCE ? 0.99 : 0.5)) return true;
  const preferred = preferenceOf(phi);
  if (preferred !== NO_REGISTER) votes[preferred] += total * 0.6;
  let best = NO_REGISTER;
  votes.forEach((count, register) => {
    if (count > (votes[best] ?? 0) && !has(entry.occupied, register)) best = register;
  });
  if (best !== NO_REGISTER) entry.assign(best, phi, isBackedUp);
  return best !== NO_REGISTER;
}

/** Frees the register whose value is wanted last, if that is later than `limit`. */
function vacateFarthest(
  entry: RegisterState,
  among: RegisterSet,
  limit: number,
  distanceOf: (value: Virtual) => number,
): Register {
  let [victim, farthest] = [NO_REGISTER, limit];
  entry.forEach((value, register) => {
    const distance = distanceOf(value);
    if (distance > farthest) [victim, farthest] = [register, distance];
  }, among);
  if (victim !== NO_REGISTER) entry.vacate(victim);
  return victim;
}
