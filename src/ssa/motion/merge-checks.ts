/**
 * Merges a run of bounds checks on one length, whose indexes differ by constants, into a guard on
 * the extreme indexes. The guard fails exactly when one of the checks would. Its fallback is a cold
 * copy of the code from the first check to the last, which therefore always ends in the original
 * panic, after the original writes.
 */
import { moveEnding } from "../cfg.js";
import { Emitter } from "../emitter.js";
import { larger, smaller } from "../integers.js";
import { classOf } from "../ops.js";
import { emitBoundsPanic, removeCheck } from "../prove/claims.js";
import { reportCheck } from "../prove/report.js";
import type { Block, Value } from "../ssa.js";
import type { Unit } from "../unit.js";
import { addendOf, withoutAddend } from "../values.js";

const longestRun = 96;
const widestSpread = 1n << 30n;
const mostOpenRuns = 4;

interface Run {
  readonly checks: Value[];
  /** The part of the indexes that is not constant. */
  readonly base: Value | undefined;
  readonly start: number;
  end: number;
}

function offsetOf({ args }: Value): bigint {
  return args[0].op === "Const" ? args[0].constant : addendOf(args[0]);
}

export function mergeChecks(unit: Unit): boolean {
  const merged: Value[] = [];
  const work = unit.func.blocks
    .filter((block) => !block.isCold)
    .map((block) => ({ block, runs: findRuns(block) }))
    .filter(({ runs }) => runs.length > 0);
  for (const { runs } of work) for (const run of runs) merged.push(...run.checks);
  for (const check of merged) reportCheck(unit, check, "merged");
  for (const { block, runs } of work) guardRuns(unit, block, runs);
  for (const check of merged) removeCheck(unit, check, "merged");
  return merged.length > 0;
}

function findRuns({ values }: Block): Run[] {
  const runs: Run[] = [];
  let open: Run[] = [];
  values.forEach((value, index) => {
    const isCopyable =
      value.op === "Store" || (classOf(value.op) !== "effect" && value.op !== "Alloc");
    if (!isCopyable && open.length > 0) open = [];
    if (value.op !== "IsInBounds") return;
    const offset = offsetOf(value);
    const base = value.args[0].op === "Const" ? undefined : withoutAddend(value.args[0]);
    if (offset > widestSpread || offset < (base ? -widestSpread : 0n)) return;
    open = open.filter((run) => index - run.start <= longestRun);
    const run = open.find((each) => each.base === base && each.checks[0].args[1] === value.args[1]);
    if (run) {
      run.checks.push(value);
      run.end = index;
    } else {
      runs.push({ checks: [value], base, start: index, end: index });
      open = [...open.slice(1 - mostOpenRuns), runs[runs.length - 1]];
    }
  });
  // With a variable index the guard has two tests.
  return runs.filter(({ checks, base }) => checks.length > (base ? 2 : 1));
}

function guardRuns(unit: Unit, block: Block, runs: readonly Run[]): void {
  const { values } = block;
  const to = new Emitter(unit, block, block.pos);
  const ending = unit.func.newBlock(block.pos);
  moveEnding(block, ending);
  block.values = [];
  let next = 0;
  values.forEach((value, index) => {
    if (runs[next]?.start === index) emitGuard(to, runs[next++], values);
    value.block = to.block;
    to.block.values.push(value);
  });
  to.block.kind = "plain";
  to.block.addSuccessor(ending);
}

function emitGuard(to: Emitter, { checks, base, start, end }: Run, values: Value[]): void {
  const { func } = to.unit;
  const fallback = copyRun(to.unit, values.slice(start, end), values[end]);
  const offsets = checks.map(offsetOf);
  const extremes = base
    ? [offsets.reduce(smaller), offsets.reduce(larger)]
    : [offsets.reduce(larger)];
  to.pos = checks[0].pos;
  for (const offset of extremes) {
    const index = base ? to.binary("Add", base, offset) : to.constant("i64", offset);
    const rest = func.newBlock(to.pos);
    to.branch(to.compare("LessU", index, checks[0].args[1]), rest, fallback);
    to.block = rest;
  }
}

/** If nothing before it has panicked, the last check must. */
function copyRun(unit: Unit, values: readonly Value[], lastCheck: Value): Block {
  const block = unit.func.newBlock(lastCheck.pos);
  block.isCold = true;
  const to = new Emitter(unit, block, lastCheck.pos);
  const copies = new Map<Value, Value>();
  const operandsOf = ({ args }: Value): Value[] => args.map((arg) => copies.get(arg) ?? arg);
  for (const value of values) copies.set(value, to.copy(value, operandsOf(value)));
  emitBoundsPanic(to, lastCheck, operandsOf(lastCheck));
  return block;
}
