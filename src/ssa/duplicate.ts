/** Copies regions of a function, and mends the uses that a copy as well as the original can reach. */
import { table } from "../support/arrays.js";
import { phisOf, removeUnreachableBlocks } from "./cfg.js";
import type { Block, Value } from "./ssa.js";
import type { Unit } from "./unit.js";
import { resolve } from "./values.js";
import { Variable } from "./variable.js";

export interface RegionCopy {
  /** The copy of the region's first block. */
  readonly entry: Block;
  readonly blocks: readonly Block[];
}

/** Serves one batch of copies, of regions that are the same or disjoint. */
export class Duplicator {
  private readonly copiesOf = new Map<Value, Value[]>();
  /** Blocks of one region, or of one copy, share a number. */
  private readonly regions = new Map<Block, number>();

  constructor(private readonly unit: Unit) {}

  /**
   * Copies `region`, which can be entered only at its first block, and moves the edges from
   * `entrances` over to the copy. The copy leaves by the same exits.
   */
  copy(region: readonly Block[], entrances: readonly Block[]): RegionCopy {
    const { func } = this.unit;
    const blocks = new Map(region.map((block) => [block, func.newBlock(block.pos)]));
    const values = new Map<Value, Value>();
    const copyNumber = func.blockCount;
    for (const [block, copy] of blocks) {
      this.regions.set(block, -1 - region[0].id).set(copy, copyNumber);
      copy.values = block.values.map((value) => this.copyValue(value, copy, values));
    }
    const mapped = (value: Value): Value => values.get(resolve(value)) ?? resolve(value);
    for (const [block, copy] of blocks) {
      for (const value of copy.values) {
        value.args = value.op === "Phi" ? [] : value.args.map(mapped);
      }
      copy.kind = block.kind;
      copy.isCold = block.isCold;
      copy.controls = block.controls.map(mapped);
      copy.cases = block.cases?.map((each) => ({ ...each }));
    }
    for (const [block, copy] of blocks) {
      for (const successor of block.succs) {
        const edge = successor.preds.indexOf(block);
        const target = blocks.get(successor);
        copy.addSuccessor(target ?? successor);
        for (const phi of phisOf(successor)) {
          (target ? mapped(phi) : phi).args.push(mapped(phi.args[edge]));
        }
      }
    }
    const copies = [...blocks.values()];
    moveEntrances(region[0], copies[0], new Set(entrances), mapped);
    return { entry: copies[0], blocks: copies };
  }

  /** Ends the batch. Each use outside its operand's region gets the version that reaches it. */
  repair(): void {
    const { func } = this.unit;
    removeUnreachableBlocks(func);
    this.unit.invalidate();
    const variables = table<Variable>(func.valueCount);
    for (const [original, copies] of this.copiesOf) {
      const variable = new Variable(this.unit, original.type, original.name);
      for (const version of [original, ...copies]) {
        variable.assign(version.block, version);
        variables[version.id] = variable;
      }
    }
    const mend = (operands: Value[], index: number, user: Block): void => {
      const operand = resolve(operands[index]);
      const variable = operand.id < variables.length ? variables[operand.id] : undefined;
      if (variable && this.regions.get(user) !== this.regions.get(operand.block)) {
        operands[index] = variable.readAtEnd(user);
      }
    };
    for (const block of func.blocks) {
      for (const value of block.values.slice()) {
        if (value.id >= variables.length) continue;
        for (let index = 0; index < value.args.length; index++) {
          mend(value.args, index, value.op === "Phi" ? block.preds[index] : block);
        }
      }
      for (let index = 0; index < block.controls.length; index++) {
        mend(block.controls, index, block);
      }
    }
  }

  private copyValue(value: Value, block: Block, values: Map<Value, Value>): Value {
    const copy = this.unit.func.newValue(block, value.op, value.type, value.args, value.pos);
    copy.constant = value.constant;
    copy.aux = value.aux;
    copy.name = value.name;
    values.set(value, copy);
    if (value.type !== "void" && value.type !== "tuple") {
      const copies = this.copiesOf.get(value);
      if (copies) copies.push(copy);
      else this.copiesOf.set(value, [copy]);
    }
    return copy;
  }
}

function moveEntrances(
  from: Block,
  to: Block,
  entrances: ReadonlySet<Block>,
  copyOf: (phi: Value) => Value,
): void {
  const moves = (_: unknown, edge: number): boolean => entrances.has(from.preds[edge]);
  const stays = (_: unknown, edge: number): boolean => !entrances.has(from.preds[edge]);
  for (const phi of phisOf(from)) {
    copyOf(phi).args.push(...phi.args.filter(moves));
    phi.args = phi.args.filter(stays);
  }
  to.preds.push(...from.preds.filter(moves));
  from.preds = from.preds.filter(stays);
  for (const entrance of entrances) entrance.succs[entrance.succs.indexOf(from)] = to;
}
