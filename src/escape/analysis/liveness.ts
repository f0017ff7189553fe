/** Whether a variable's value may still be read after a step. Each variable is solved on demand. */
import type { Block, Func, Variable } from "../../ir/ir.js";
import { forEachNodeOf, forEachStep, type Step } from "../../ir/walk.js";

/** A step that reads a variable, or one that replaces its whole value without reading it. */
interface Mention {
  readonly block: Block;
  readonly order: number;
  readonly isRead: boolean;
}

export class Liveness {
  private readonly order = new Map<Step, number>();
  private readonly mentions = new Map<Variable, Mention[]>();
  private readonly predecessors = new Map<Block, Block[]>();
  private readonly liveAtEnd = new Map<Variable, Set<Block>>();

  constructor(func: Func) {
    for (const block of func.blocks) this.predecessors.set(block, []);
    for (const block of func.blocks) {
      for (const target of block.exit.targets) this.predecessors.get(target)?.push(block);
    }
    forEachStep(func, (step, block) => this.addStep(step, block));
  }

  /** Counts the steps of a block in order, though not from zero. */
  orderOf(step: Step): number {
    return this.order.get(step) ?? 0;
  }

  isReadBy(variable: Variable, step: Step): boolean {
    const order = this.orderOf(step);
    const mention = this.nextMention(variable, order);
    return mention?.order === order && mention.isRead;
  }

  isLiveAfter(variable: Variable, step: Step, block: Block): boolean {
    const next = this.nextMention(variable, this.orderOf(step) + 1);
    return next?.block === block ? next.isRead : this.blocksEndingLive(variable).has(block);
  }

  private addStep(step: Step, block: Block): void {
    const order = this.order.size;
    this.order.set(step, order);
    const add = (variable: Variable, isRead: boolean): void => {
      let mentions = this.mentions.get(variable);
      if (!mentions) this.mentions.set(variable, (mentions = []));
      if (mentions.at(-1)?.order !== order) mentions.push({ block, order, isRead });
    };
    const target = step.kind === "assign" ? step.target : undefined;
    forEachNodeOf(step, (node) => {
      if (node.kind === "variable" && node.type.hasPointers) add(node.variable, node !== target);
      if (node.kind === "closure") for (const each of node.func.captures) add(each.variable, true);
    });
    if (step.kind === "declare") add(step.variable, false);
    if ("results" in step) for (const result of step.results) add(result, false);
  }

  private nextMention(variable: Variable, order: number): Mention | undefined {
    const mentions = this.mentions.get(variable) ?? [];
    let [low, high] = [0, mentions.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (mentions[middle].order < order) low = middle + 1;
      else high = middle;
    }
    return mentions.at(low);
  }

  private blocksEndingLive(variable: Variable): Set<Block> {
    let live = this.liveAtEnd.get(variable);
    if (live) return live;
    this.liveAtEnd.set(variable, (live = new Set()));
    const mentioning = new Set<Block>();
    const startingLive: Block[] = [];
    for (const { block, isRead } of this.mentions.get(variable) ?? []) {
      if (isRead && !mentioning.has(block)) startingLive.push(block);
      mentioning.add(block);
    }
    for (const block of startingLive) {
      for (const predecessor of this.predecessors.get(block) ?? []) {
        if (!live.has(predecessor) && !mentioning.has(predecessor)) startingLive.push(predecessor);
        live.add(predecessor);
      }
    }
    return live;
  }
}
