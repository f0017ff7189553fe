/**
 * Fuses two tests of one integer into a single unsigned comparison: `lo <= x && x <= hi`, and a
 * branch on `i < len(s)` with the check of `s[i]` right behind it. In the second, the other way out
 * of the branch then tells a negative index, which panics as before, from one that is too large.
 */
import { keepOnlySuccessor, phisOf, splitEdge } from "../cfg.js";
import { Emitter } from "../emitter.js";
import { integerType, isInteger, larger, smaller, toUnsigned } from "../integers.js";
import { classOf } from "../ops.js";
import { emitBoundsPanic } from "../prove/claims.js";
import { orderOf } from "../prove/conditions.js";
import type { Block, Value } from "../ssa.js";
import type { Unit } from "../unit.js";
import { discard, isOrdering } from "../values.js";

export function fuseTests(unit: Unit): boolean {
  let lengths: Map<Value, Block> | undefined;
  const isLengthIn = (value: Value, block: Block): boolean => {
    if (value.op === "Const") return value.constant >= 0n;
    const marked = (lengths ??= findLengths(unit)).get(value);
    return marked !== undefined && unit.dominators.dominates(marked, block);
  };
  const edits = unit.func.blocks.flatMap((block) => {
    if (block.kind !== "if" || block.isCold || !isOrdering(block.controls[0].op)) return [];
    return block.succs
      .filter((next) => next.preds.length === 1)
      .map((next) => ({ block, next, check: checkRepeating(block, next) }))
      .filter(({ check }) => !check || isLengthIn(check.args[1], block));
  });
  const touched = new Set<Block>();
  for (const { block, next, check } of edits) {
    if (touched.has(block)) continue;
    if (check) fuseCheck(unit, block, next, check);
    else if (fuseRange(unit, block, next)) touched.add(next);
    else continue;
    touched.add(block);
  }
  return touched.size > 0;
}

/** The first block in which each value is known to be a length. */
function findLengths({ func }: Unit): Map<Value, Block> {
  const lengths = new Map<Value, Block>();
  for (const block of func.blocks) {
    for (const { op, args } of block.values) {
      if (op === "AssumeLength" && !lengths.has(args[0])) lengths.set(args[0], block);
    }
  }
  return lengths;
}

/** The check in `next` that the branch falls short of only by its sign, if nothing shows before it. */
function checkRepeating(block: Block, next: Block): Value | undefined {
  const { left, right, isStrict, unsigned } = orderOf(block.controls[0], block.succs[0] === next);
  const check = next.values.find(({ op }) => classOf(op) === "check" || classOf(op) === "effect");
  if (check?.op !== "IsInBounds" || !isStrict || unsigned) return undefined;
  return check.args[0] === left && check.args[1] === right ? check : undefined;
}

function fuseCheck(unit: Unit, block: Block, next: Block, check: Value): void {
  const [index, length] = check.args;
  const other = block.succs[block.succs[0] === next ? 1 : 0];
  const outside = splitEdge(unit.func, block, other);
  block.succs = [next, outside];
  const to = new Emitter(unit, block, block.pos);
  block.controls = [to.compare("LessU", index, length)];

  const panic = unit.func.newBlock(check.pos);
  panic.isCold = true;
  to.block = outside;
  outside.kind = "if";
  outside.controls = [to.compare("Leq", length, index)];
  outside.addSuccessor(panic);
  to.block = panic;
  emitBoundsPanic(to, check, check.args);
  discard(check);
}

interface Interval {
  readonly subject: Value;
  readonly unsigned: boolean;
  readonly low: bigint;
  readonly high: bigint;
}

/** Where a comparison with a constant puts its other operand, on the way to `next`. */
function intervalOn(block: Block, next: Block): Interval | undefined {
  if (block.kind !== "if" || !isOrdering(block.controls[0].op)) return undefined;
  const { left, right, isStrict, unsigned } = orderOf(block.controls[0], block.succs[0] === next);
  if (!isInteger(left.type)) return undefined;
  const { min, max, unsignedMax } = integerType(left.type);
  const gap = isStrict ? 1n : 0n;
  const read = ({ type, constant }: Value): bigint =>
    unsigned ? toUnsigned(type, constant) : constant;
  if (left.op === "Const")
    return { subject: right, unsigned, low: read(left) + gap, high: unsigned ? unsignedMax : max };
  if (right.op !== "Const") return undefined;
  return { subject: left, unsigned, low: unsigned ? 0n : min, high: read(right) - gap };
}

function fuseRange(unit: Unit, first: Block, second: Block): boolean {
  const outside = first.succs[first.succs[0] === second ? 1 : 0];
  const inside = second.succs[second.succs[0] === outside ? 1 : 0];
  if (second.values.length !== 1 || second.values[0] !== second.controls[0]) return false;
  if (!second.succs.includes(outside)) return false;
  const [one, other] = [intervalOn(first, second), intervalOn(second, inside)];
  if (!one || one.subject !== other?.subject || one.unsigned !== other.unsigned) return false;
  const [firstEdge, secondEdge] = [first, second].map((block) => outside.preds.indexOf(block));
  if (phisOf(outside).some(({ args }) => args[firstEdge] !== args[secondEdge])) return false;
  const low = larger(one.low, other.low);
  const high = smaller(one.high, other.high);
  if (low > high) return false;
  const to = new Emitter(unit, first, first.pos);
  first.controls = [to.compare("LeqU", to.binary("Add", one.subject, -low), high - low)];
  first.succs = [second, outside];
  keepOnlySuccessor(second, inside);
  return true;
}
