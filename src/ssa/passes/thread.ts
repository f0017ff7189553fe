/**
 * Jump threading: where the way into a small block decides its branch, that way gets its own copy
 * of the block, without the branch. This is what dissolves the booleans and errors that inlined
 * functions return, and the values of `&&` and `||`.
 *
 * Sound because the copy runs the same instructions. Loop headers are never copied, which would
 * give a loop a second entry.
 */
import { keepOnlySuccessor, successorFor } from "../cfg.js";
import { Duplicator } from "../duplicate.js";
import { isNeverNil } from "../memory/pointers.js";
import { classOf } from "../ops.js";
import { fold } from "../rules/fold.js";
import type { Block, Value } from "../ssa.js";
import type { Unit } from "../unit.js";
import { isConstant, isLeaf } from "../values.js";

const mostInstructionsCopied = 8;
/** How many blocks above an edge are searched for a test that decides the branch. */
const mostBlocksSearched = 4;
const deepestCondition = 3;

interface Thread {
  readonly block: Block;
  readonly entrances: Block[];
  /** The index of the successor that they lead to. */
  readonly exit: number;
}

export function threadJumps(unit: Unit): boolean {
  const { func } = unit;
  const ranks = new Int32Array(func.blockCount);
  func.blocks.forEach((block, rank) => (ranks[block.id] = rank));
  const isHeader = (block: Block): boolean =>
    block.preds.some((from) => ranks[from.id] >= ranks[block.id]);
  const threads = func.blocks
    .filter((block) => isSmallJunction(block) && !isHeader(block))
    .flatMap((block) => findThreads(unit, block));
  if (threads.length === 0) return false;
  const duplicator = new Duplicator(unit);
  // Later blocks go first, so that each entrance is still there when its turn comes.
  for (const { block, entrances, exit } of threads.reverse()) {
    const { entry } = duplicator.copy([block], entrances);
    keepOnlySuccessor(entry, entry.succs[exit]);
  }
  duplicator.repair();
  return true;
}

function isSmallJunction(block: Block): boolean {
  if (block.preds.length < 2 || (block.kind !== "if" && block.kind !== "switch")) return false;
  let cost = 0;
  for (const { op } of block.values) {
    if (op === "Call" || op === "Alloc") return false;
    if (op !== "Phi" && op !== "OffPtr" && classOf(op) !== "marker") cost++;
  }
  return cost <= mostInstructionsCopied;
}

function findThreads(unit: Unit, block: Block): Thread[] {
  const threads = new Map<Block, Thread>();
  block.preds.forEach((from, edge) => {
    const outcome = new EdgeView(unit, block, edge).constantOf(block.controls[0], 0);
    if (outcome === undefined) return;
    const target = successorFor(block, outcome);
    const thread = threads.get(target);
    if (thread) thread.entrances.push(from);
    else threads.set(target, { block, entrances: [from], exit: block.succs.indexOf(target) });
  });
  return [...threads.values()];
}

/** Evaluates a block's values for one of its incoming edges. */
class EdgeView {
  constructor(
    private readonly unit: Unit,
    private readonly block: Block,
    private readonly edge: number,
  ) {}

  constantOf(value: Value, depth: number): bigint | undefined {
    const incoming = this.incoming(value);
    if (incoming?.op === "Const") return incoming.constant;
    if (incoming) {
      return incoming.type === "bool"
        ? this.testedAbove((test) => test === incoming || undefined)
        : undefined;
    }
    if (depth > deepestCondition || classOf(value.op) !== "pure" || value.args.length > 2) {
      return undefined;
    }
    const first = value.args[0];
    const last = value.args[value.args.length - 1];
    const x = this.constantOf(first, depth + 1);
    const y = x === undefined || last === first ? x : this.constantOf(last, depth + 1);
    if (x !== undefined && y !== undefined) return fold(value.op, value.type, first.type, x, y);
    return value.type === "bool" && value.args.length === 2 ? this.compare(value) : undefined;
  }

  /** What `value` is on the edge; undefined if the block has yet to compute it. */
  private incoming(value: Value): Value | undefined {
    if (value.block !== this.block) return value;
    return value.op === "Phi" ? value.args[this.edge] : undefined;
  }

  private compare({ op, args }: Value): bigint | undefined {
    const x = this.incoming(args[0]);
    const y = this.incoming(args[1]);
    if (!x || !y) return undefined;
    const isEquality = op === "Eq" || op === "Neq";
    if (isEquality) {
      const differs = (isLeaf(x) && isLeaf(y)) || (isConstant(y, 0n) && isNeverNil(this.unit, x));
      if (x === y || differs) return (x === y) === (op === "Eq") ? 1n : 0n;
    }
    return this.testedAbove((test) => {
      if (test.args[0] !== x || test.args[1] !== y) return undefined;
      if (test.op === op) return true;
      return isEquality && (test.op === "Eq" || test.op === "Neq") ? false : undefined;
    });
  }

  /** `agrees` tells whether a test is the wanted condition, its opposite, or neither. */
  private testedAbove(agrees: (test: Value) => boolean | undefined): bigint | undefined {
    let below = this.block;
    let above = below.preds[this.edge];
    for (let distance = 0; distance < mostBlocksSearched; distance++) {
      const agreement = above.kind === "if" ? agrees(above.controls[0]) : undefined;
      if (agreement !== undefined) return (above.succs[0] === below) === agreement ? 1n : 0n;
      if (above.preds.length !== 1) break;
      below = above;
      above = above.preds[0];
    }
    return undefined;
  }
}
