/** What code motion needs to know about one loop: what it writes, and what it is certain to run. */
import type { Loop } from "../loop-nest.js";
import { writesMemory, type Aliases } from "../memory/aliases.js";
import type { Location } from "../memory/location.js";
import { classOf } from "../ops.js";
import type { Block, Value } from "../ssa.js";
import type { Unit } from "../unit.js";

const mostWritersCompared = 200;

/** Follows the first iteration through the loop's blocks, which it must be shown in order. */
export class LoopScan {
  readonly size: number;
  /** Whether the first iteration gets here, given that all that was taken out of it passed. */
  isCertain = true;
  /** Whether it has also done nothing that can be seen. */
  isQuiet = true;
  private hasPassedExit = false;
  private readonly entered = new Set<Block>();
  private readonly writers: Value[] = [];
  private readonly lastCommonBlock: Block;

  constructor(
    private readonly unit: Unit,
    readonly loop: Loop,
    private readonly aliases: Aliases,
  ) {
    let size = 0;
    for (const { values } of loop.blocks) {
      size += values.length;
      for (const value of values) if (writesMemory(value)) this.writers.push(value);
    }
    this.size = size;
    this.lastCommonBlock = loop.latches.reduce((a, b) => unit.dominators.commonDominator(a, b));
  }

  contains(block: Block): boolean {
    return this.unit.loops.contains(this.loop, block);
  }

  /** Whether each iteration that goes round again runs `block`. */
  alwaysRuns(block: Block): boolean {
    return this.unit.dominators.dominates(block, this.lastCommonBlock);
  }

  /** The instructions that may change `location`; undefined if there are too many to ask. */
  clobbersOf(location: Location): Value[] | undefined {
    if (location.access.isConstant) return [];
    if (this.writers.length > mostWritersCompared) return undefined;
    return this.writers.filter((writer) => this.aliases.mayWrite(writer, location));
  }

  /** Whether nothing in the loop can change what `load` reads. */
  isStable(load: Value): boolean {
    return this.clobbersOf(this.aliases.locationOf(load))?.length === 0;
  }

  enter(block: Block): void {
    // An inner cycle may never end, and its later blocks may run before the ones that follow it. It
    // is no natural loop if `goto` enters it twice, so it is known by an edge from a later block.
    const startsCycle = block.preds.some((from) => !this.entered.has(from));
    if (startsCycle && block !== this.loop.header) this.hasPassedExit = true;
    this.entered.add(block);
    this.isCertain = !this.hasPassedExit && this.alwaysRuns(block);
  }

  /** Steps over an instruction that stays in the loop. */
  pass(value: Value): void {
    const opClass = classOf(value.op);
    if (opClass === "effect") this.isQuiet = false;
    if (opClass !== "check" && value.op !== "Call") return;
    this.hasPassedExit = true;
    this.isCertain = false;
  }

  /** Steps over the end of `block`, unless its test is known to let the first iteration go on. */
  leave(block: Block): void {
    if (block.succs.some((successor) => !this.contains(successor))) this.hasPassedExit = true;
  }
}
