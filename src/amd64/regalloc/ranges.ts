/** What each value meets during its life, which register it would like, and how full blocks get. */
import { DEAD, Web, type MachineBlock, type MachineFunc, type Virtual } from "../machine.js";
import { firstOf, NO_REGISTER, RAX, RCX, RDX, setOf } from "../registers.js";
import type { Liveness } from "./liveness.js";

export interface Pressure {
  /** The most values of each bank that are live at once. */
  integer: number;
  float: number;
  /** The most integers that are live across one call, or -1 without a call. */
  acrossCalls: number;
}

/** Those that multiplication, division and shifts insist on. */
const SPECIAL_REGISTERS = setOf(RAX, RCX, RDX);

/** Fills in the values' liveness fields and their webs' segments. Returns pressures by block id. */
export function measureRanges(func: MachineFunc, liveness: Liveness): Pressure[] {
  for (const { phis } of func.blocks) {
    for (const { result, inputs } of phis) {
      result.virtual.web ??= new Web();
      for (const value of inputs) if (!value.recipe) value.web ??= new Web();
    }
  }
  const walker = new RangeWalker(func, liveness);
  const pressures = func.blocks.toReversed().map((block) => walker.walk(block));
  return pressures.reverse();
}

/** Walks the blocks from last to first. A value lives from its definition up to its last use. */
class RangeWalker {
  private readonly starts: number[] = [];
  /** By value id: where its current segment ends, or 0 when it is not live. */
  private readonly ends: Int32Array;
  /** By value id: `callCount` at that end. */
  private readonly callsAtEnd: Int32Array;
  private callCount = 0;
  /** By register: the position of the next instruction that takes it. */
  private readonly takenAt = [Infinity, Infinity, Infinity];
  private readonly counts = { integer: 0, float: 0 };

  constructor(
    func: MachineFunc,
    private readonly liveness: Liveness,
  ) {
    this.ends = new Int32Array(func.virtuals.length);
    this.callsAtEnd = new Int32Array(func.virtuals.length);
    let position = 0;
    for (const { instrs } of func.blocks) {
      this.starts.push(position);
      position += instrs.length + 2;
    }
    this.starts.push(position);
  }

  walk(block: MachineBlock): Pressure {
    const start = this.starts[block.id];
    const { counts } = this;
    this.liveness.forEachLiveOut(block, (value) => this.open(value, this.starts[block.id + 1]));
    const pressure = { integer: counts.integer, float: counts.float, acrossCalls: -1 };
    for (let index = block.instrs.length - 1; index >= 0; index--) {
      const { uses, results, form, clobbers } = block.instrs[index];
      const position = start + index + 1;
      let taken = clobbers;
      for (const { virtual, tiedTo, fixed } of results) {
        this.close(virtual, position, block);
        if (fixed !== NO_REGISTER) taken |= 1 << fixed;
        if (tiedTo?.next === DEAD) tiedTo.virtual.flowsInto = virtual;
      }
      if (form.kind === "call") {
        pressure.acrossCalls = Math.max(pressure.acrossCalls, counts.integer);
        this.callCount++;
      }
      for (const { virtual, fixed } of uses) {
        this.open(virtual, position);
        if (fixed === NO_REGISTER) continue;
        taken |= 1 << fixed;
        if (!block.isCold || virtual.definedIn === block) virtual.demanded = fixed;
      }
      if (form.kind !== "call" && !block.isCold) {
        for (let rest = taken & SPECIAL_REGISTERS; rest !== 0; rest &= rest - 1) {
          this.takenAt[firstOf(rest)] = position;
        }
      }
      pressure.integer = Math.max(pressure.integer, counts.integer);
      pressure.float = Math.max(pressure.float, counts.float);
    }
    for (const { result } of block.phis) this.closePhi(result.virtual, block);
    for (const value of this.liveness.liveIn[block.id]) this.close(value, start, block);
    return pressure;
  }

  private open(value: Virtual, position: number): void {
    if (this.ends[value.id] !== 0 || !value.definedIn) return;
    this.ends[value.id] = position;
    this.callsAtEnd[value.id] = this.callCount;
    this.counts[value.bank]++;
  }

  private close(value: Virtual, start: number, block: MachineBlock): void {
    const end = this.ends[value.id];
    if (end === 0) return;
    this.ends[value.id] = 0;
    this.counts[value.bank]--;
    value.start = Math.min(value.start, start);
    value.end = Math.max(value.end, end);
    value.crossedCalls += (this.callCount - this.callsAtEnd[value.id]) * block.frequency;
    for (let register = RAX; register <= RDX; register++) {
      if (this.takenAt[register] < end) value.avoids |= 1 << register;
    }
    const segments = value.web?.segments;
    if (segments?.at(-2) === end) segments[segments.length - 2] = start;
    else segments?.push(start, end);
  }

  /** A phi in memory is written at the ends of its predecessors, so its slot is taken there too. */
  private closePhi(value: Virtual, block: MachineBlock): void {
    this.close(value, this.starts[block.id], block);
    for (const { id } of block.preds) {
      value.start = Math.min(value.start, this.starts[id + 1] - 1);
      value.end = Math.max(value.end, this.starts[id + 1]);
    }
  }
}
