/** Which value each register holds. A live value is in one register, or else in its backup. */
import { table } from "../../support/arrays.js";
import type { Virtual } from "../machine.js";
import {
  firstOf,
  has,
  NO_REGISTER,
  REGISTER_COUNT,
  type Register,
  type RegisterSet,
} from "../registers.js";

export class RegisterState {
  readonly holders = table<Virtual>(REGISTER_COUNT);
  occupied: RegisterSet = 0;
  /** Those whose value is also in its spill slot, or has a recipe. */
  backedUp: RegisterSet = 0;

  assign(register: Register, value: Virtual, isBackedUp: boolean): void {
    this.holders[register] = value;
    this.occupied |= 1 << register;
    if (isBackedUp || value.recipe) this.backedUp |= 1 << register;
  }

  vacate(register: Register): void {
    this.holders[register] = undefined;
    this.occupied &= ~(1 << register);
    this.backedUp &= ~(1 << register);
  }

  /** The register that holds `value`, or NO_REGISTER. */
  find(value: Virtual): Register {
    return this.holders.indexOf(value);
  }

  isInBackup(value: Virtual): boolean {
    const register = this.find(value);
    return register === NO_REGISTER || has(this.backedUp, register);
  }

  forEach(visit: (value: Virtual, register: Register) => void, among: RegisterSet = -1): void {
    for (let rest = this.occupied & among; rest !== 0; rest &= rest - 1) {
      const register = firstOf(rest);
      const value = this.holders[register];
      if (value) visit(value, register);
    }
  }
}

const MAX_HINT_STEPS = 6;

/** The register that would save a move later, or NO_REGISTER. */
export function preferenceOf(value: Virtual): Register {
  if (value.home !== NO_REGISTER) return value.home;
  let heir: Virtual | undefined = value;
  for (let step = 0; heir && step < MAX_HINT_STEPS; step++, heir = heir.flowsInto) {
    if (heir.web && heir.web.register !== NO_REGISTER) return heir.web.register;
    if (heir.demanded !== NO_REGISTER) return heir.demanded;
  }
  return NO_REGISTER;
}

/** The members of `set` that are in `better`, or all of them if none is. */
export function narrowed(set: RegisterSet, better: RegisterSet): RegisterSet {
  return set & better || set;
}
