/** The code on an edge that turns the state at its start into the state at its end. */
import { DEAD, type Instr, type MachineBlock, type Virtual } from "../machine.js";
import { has, NO_REGISTER } from "../registers.js";
import type { Liveness } from "./liveness.js";
import { emitParallelMoves, type Move, type Source } from "./moves.js";
import type { Spills } from "./spills.js";
import type { RegisterState } from "./state.js";

export interface Edge {
  readonly from: MachineBlock;
  /** Its place among the successors of `from`. */
  readonly index: number;
  readonly before: RegisterState;
  readonly after: RegisterState;
}

export function reconcile(
  { from, index, before, after }: Edge,
  liveness: Liveness,
  spills: Spills,
): Instr[] {
  const to = from.succs[index];
  const instrs: Instr[] = [];
  const moves: Move[] = [];
  const sourceOf = (value: Virtual): Source => {
    const register = before.find(value);
    return register === NO_REGISTER ? spills.backupOf(value) : register;
  };
  const backUp = (value: Virtual): void => {
    if (before.isInBackup(value)) return;
    instrs.push(spills.store(value, before.find(value), from.edgeFrequencies[index], from.pos));
  };

  before.forEach((value) => {
    if (after.isInBackup(value) && liveness.distanceAt(to, value) !== DEAD) backUp(value);
  }, ~before.backedUp);
  after.forEach((value, register) => {
    if (value.definedIn === to) return;
    moves.push({ to: register, from: sourceOf(value), width: value.width });
  });
  for (const { result, inputs } of to.phis) {
    if (result.next === DEAD) continue;
    const { virtual: phi, register } = result;
    const input = inputs[liveness.edgeNumber(from, index)];
    if (register !== NO_REGISTER) {
      moves.push({ to: register, from: sourceOf(input), width: phi.width });
      if (!has(after.backedUp, register)) continue;
    }
    if (input.web === phi.web) backUp(input);
    else moves.push({ to: spills.slotOf(phi), from: sourceOf(input), width: phi.width });
  }
  emitParallelMoves(moves, from.pos, instrs);
  return instrs;
}
