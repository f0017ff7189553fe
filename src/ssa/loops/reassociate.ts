/**
 * Shortens the chains of operations that one iteration of a loop passes to the next. In a sum, or a
 * run of one bitwise op, the terms that are ready first are combined first, so that the term that
 * has to wait for the previous iteration goes through as few operations as possible.
 *
 * Sound because these ops are associative and commutative on wrapping integers. Floats are left alone.
 */
import { evenStepOf } from "../counters.js";
import { isInteger } from "../integers.js";
import type { Loop } from "../loop-nest.js";
import type { Op } from "../ops.js";
import type { Block, Value } from "../ssa.js";
import type { Unit } from "../unit.js";
import { countUses, isLeaf } from "../values.js";

const ASSOCIATIVE = new Set<Op>(["Add", "Xor", "Or", "And"]);
const MAX_TERMS = 16;
/** When a value from the previous iteration is ready. All else can be computed well ahead. */
const CARRIED = 1000;

// prettier-ignore
const latencies: Partial<Record<Op, number>> =
  { Load: 5, Mul: 3, HMul: 4, HMulU: 4, Trunc: 0, AddPtr: 0, OffPtr: 0 };

export function reassociateLoops(unit: Unit): boolean {
  const loops = unit.loops.loops.filter(({ children, header }) => !children[0] && !header.isCold);
  if (loops.length === 0) return false;
  const reassociator = new Reassociator(unit);
  for (const loop of loops) reassociator.run(loop);
  return reassociator.hasChanged;
}

class Reassociator {
  hasChanged = false;
  private readonly useCounts: Int32Array;
  /** The cycle in which each value of the current loop is ready. */
  private readonly times = new Map<Value, number>();

  constructor(private readonly unit: Unit) {
    this.useCounts = countUses(unit.func);
  }

  run({ header, latches, blocks }: Loop): void {
    this.times.clear();
    const edge = header.preds.indexOf(latches[0]);
    for (const phi of header.values) {
      if (phi.op !== "Phi") break;
      const next = phi.args[edge];
      if (phi.type === "ptr" || evenStepOf(this.unit.loops, phi) !== undefined) continue;
      // A mere copy of another phi was ready an iteration earlier.
      this.times.set(phi, next.op === "Phi" && next.block === header ? CARRIED - 20 : CARRIED);
    }
    if (this.times.size > 0) for (const block of blocks) this.visitBlock(block);
  }

  private timeOf(value: Value): number {
    return this.times.get(value) ?? 0;
  }

  private isPartOf(whole: Value, part: Value): boolean {
    return part.op === whole.op && part.block === whole.block && this.useCounts[part.id] === 1;
  }

  private visitBlock(block: Block): void {
    const inner = new Set<Value>();
    for (const value of block.values) {
      if (!ASSOCIATIVE.has(value.op)) continue;
      for (const arg of value.args) if (this.isPartOf(value, arg)) inner.add(arg);
    }
    const places = new Map(block.values.map((value, place) => [value, place]));
    for (const value of block.values) {
      if (this.times.has(value)) continue;
      const start = value.args.reduce((latest, arg) => Math.max(latest, this.timeOf(arg)), 0);
      this.times.set(value, start + (value.op === "Phi" ? 0 : (latencies[value.op] ?? 1)));
      const isRoot = ASSOCIATIVE.has(value.op) && isInteger(value.type) && !inner.has(value);
      if (isRoot && start > CARRIED / 2) this.regroup(value, places);
    }
    if (places.size === block.values.length) return;
    block.values = [...places.keys()].sort((a, b) => (places.get(a) ?? 0) - (places.get(b) ?? 0));
  }

  /** `places` orders the block's values, and gains the new ones. */
  private regroup(root: Value, places: Map<Value, number>): void {
    const terms: Value[] = [];
    const pending = root.args.slice();
    for (let term = pending.pop(); term && terms.length <= MAX_TERMS; term = pending.pop()) {
      if (this.isPartOf(root, term)) pending.push(...term.args);
      else terms.push(term);
    }
    if (terms.length < 3 || terms.length > MAX_TERMS) return;
    if (terms.filter(isLeaf).length > 1) return;
    // A partial sum may lie outside its object, and be all that is left of the pointer.
    if (terms.some(({ op, args }) => op === "Bitcast" && args[0].type === "ptr")) return;
    const partials: Value[] = [];
    while (terms.length > 1) {
      terms.sort((first, second) => this.timeOf(second) - this.timeOf(first));
      const args = terms.splice(-2).sort((a, b) => Number(isLeaf(a)) - Number(isLeaf(b)));
      const partial = this.unit.func.newValue(root.block, root.op, root.type, args, root.pos);
      this.times.set(partial, Math.max(this.timeOf(args[0]), this.timeOf(args[1])) + 1);
      partials.push(partial);
      terms.push(partial);
    }
    if (this.timeOf(terms[0]) >= this.timeOf(root)) return;
    root.args = terms[0].args;
    this.times.set(root, this.timeOf(terms[0]));
    // Each goes right after its operands, which frees their registers, but among no phis or Selects.
    const { values } = root.block;
    for (const partial of partials.slice(0, -1)) {
      let place = Math.max(...partial.args.map((arg) => places.get(arg) ?? -1));
      while (/^(Phi|Select)$/.test(values[Math.floor(place) + 1].op)) place = Math.floor(place) + 1;
      places.set(partial, place + 1e-3);
    }
    this.hasChanged = true;
  }
}
