/**
 * Builds SSA form for something that is assigned in several blocks, by searching back from each
 * read (Braun and others, 2013). It needs no dominators. Redundant phis are left for cleanup.
 *
 * This is for the passes, which want one variable at a time, in a small part of a graph that they
 * are changing. The method of ssagen/registers.ts would need a true dominator tree, and a walk of
 * the whole function, for each load that is forwarded.
 */
import type { Block, Value, ValueType } from "./ssa.js";
import type { Unit } from "./unit.js";

/** All assignments must be made before the first read. */
export class Variable {
  private readonly atEnds = new Map<Block, Value>();
  private readonly atStarts = new Map<Block, Value>();
  private readonly unfilled: Value[] = [];

  constructor(
    private readonly unit: Unit,
    readonly type: ValueType,
    private readonly name: string | undefined,
  ) {}

  /** `block` leaves `value` in the variable. */
  assign(block: Block, value: Value): void {
    this.atEnds.set(block, value);
  }

  assignedIn(block: Block): Value | undefined {
    return this.atEnds.get(block);
  }

  readAtEnd(block: Block): Value {
    return this.atEnds.get(block) ?? this.readAtStart(block);
  }

  readAtStart(block: Block): Value {
    const value = this.search(block);
    for (let phi = this.unfilled.pop(); phi; phi = this.unfilled.pop()) {
      phi.args = phi.block.preds.map((from) => this.atEnds.get(from) ?? this.search(from));
    }
    return value;
  }

  private search(start: Block): Value {
    const passed: Block[] = [];
    let block = start;
    let value = this.atStarts.get(block);
    while (!value) {
      passed.push(block);
      if (block.preds.length > 1) {
        value = this.newPhi(block);
      } else if (block.preds.length === 0 || passed.length > this.unit.func.blockCount) {
        // Never assigned, or in an unreachable cycle: any value will do.
        value = this.unit.constant(this.type, 0n);
      } else {
        block = block.preds[0];
        value = this.atEnds.get(block) ?? this.atStarts.get(block);
      }
    }
    for (const each of passed) this.atStarts.set(each, value);
    return value;
  }

  private newPhi(block: Block): Value {
    const phi = this.unit.func.newValue(block, "Phi", this.type, [], block.pos);
    phi.name = this.name;
    block.values.unshift(phi);
    this.unfilled.push(phi);
    return phi;
  }
}
