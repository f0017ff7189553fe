/**
 * Cleanup: restores the form that every pass expects. Blocks are reachable and in reverse
 * postorder; there are no copies, trivial phis, unused values or constant branches; and no block
 * is empty, or could be joined to its only predecessor.
 *
 * Sound because only pure and pinned values are dropped, and those only when no effect, check or
 * control depends on them. Loops stay even when they do nothing, since they may never end.
 */
import {
  keepOnlySuccessor,
  moveEnding,
  phisOf,
  removePredecessor,
  removeUnreachableBlocks,
  successorFor,
} from "../cfg.js";
import { classOf } from "../ops.js";
import type { Block, Func, Value } from "../ssa.js";
import type { Unit } from "../unit.js";
import { replace, resolve, resolveAll, soleInput } from "../values.js";

export function cleanUp(unit: Unit): void {
  const { func } = unit;
  const blockCount = func.blocks.length;
  let changesShape = false;
  for (let goesOn = true; goesOn;) {
    changesShape = foldConstantBranches(func) || changesShape;
    removeUnreachableBlocks(func);
    removeTrivialPhis(func);
    removeDeadValues(func);
    const shortener = new PathShortener(func);
    shortener.run();
    changesShape ||= shortener.hasChanged;
    goesOn = shortener.needsAnotherRound;
  }
  if (changesShape || func.blocks.length !== blockCount) unit.invalidate();
}

function foldConstantBranches(func: Func): boolean {
  let hasChanged = false;
  for (const block of func.blocks) {
    if (block.kind !== "if" && block.kind !== "switch") continue;
    const control = resolve(block.controls[0]);
    if (control.op !== "Const") continue;
    keepOnlySuccessor(block, successorFor(block, control.constant));
    hasChanged = true;
  }
  return hasChanged;
}

function removeTrivialPhis(func: Func): void {
  let phis: Value[] = [];
  for (const block of func.blocks) {
    for (const value of block.values) {
      if (value.op === "Phi") phis.push(value);
      else if (value.op !== "Copy") break;
    }
  }
  for (let count = -1; count !== phis.length;) {
    count = phis.length;
    phis = phis.filter((phi) => {
      const input = soleInput(phi);
      if (input) replace(phi, input);
      return !input;
    });
  }
}

/** FieldWrite keeps its operand until the fields have been judged. */
function isRoot(value: Value): boolean {
  const opClass = classOf(value.op);
  return opClass === "effect" || opClass === "check" || value.op === "FieldWrite";
}

function findLiveValues(func: Func): Uint8Array {
  const isLive = new Uint8Array(func.valueCount);
  const pending: Value[] = [];
  const headers: Value[][] = [];
  function markAll(operands: Value[]): void {
    for (let index = 0; index < operands.length; index++) {
      let operand = operands[index];
      if (operand.op === "Copy") operands[index] = operand = resolve(operand);
      if (isLive[operand.id]) continue;
      isLive[operand.id] = 1;
      if (operand.args.length > 0) pending.push(operand);
    }
  }
  for (const block of func.blocks) {
    for (const value of block.values) {
      if (value.op === "AssumeLength" && value.args.length > 1) headers.push(value.args);
      if (!isRoot(value)) continue;
      isLive[value.id] = 1;
      markAll(value.args);
    }
    markAll(block.controls);
  }
  const drain = (): void => {
    for (let value = pending.pop(); value; value = pending.pop()) markAll(value.args);
  };
  drain();
  // An unused length may yet prove to be one that was loaded earlier, which the capacity then bounds.
  for (const [length, capacity] of headers) {
    if (length.op === "Load" && isLive[resolve(capacity).id]) markAll([length]);
  }
  drain();
  return isLive;
}

/** Narrows a marker to its live operands, and tells whether it still says anything. */
function keepsMarker(marker: Value, isLive: Uint8Array): boolean {
  resolveAll(marker.args);
  if (!marker.args.some((arg) => isLive[arg.id] && arg.op !== "Const")) return false;
  if (marker.args.length > 1) {
    marker.args = marker.args.filter((arg) => isLive[arg.id] || arg.op === "Const");
  }
  return true;
}

function removeDeadValues(func: Func): void {
  const isLive = findLiveValues(func);
  for (const { values } of func.blocks) {
    let kept = 0;
    for (const value of values) {
      const isMarker = value.op === "AssumeLength" || value.op === "FieldRead";
      if (isLive[value.id] || (isMarker && keepsMarker(value, isLive))) values[kept++] = value;
    }
    if (kept < values.length) values.length = kept;
  }
}

/** Joins blocks and routes edges around empty ones. The blocks that remain keep their order. */
class PathShortener {
  hasChanged = false;
  /** A branch has gone, so its condition may be dead; or a phi has been left with one operand. */
  needsAnotherRound = false;

  constructor(private readonly func: Func) {}

  run(): void {
    const { func } = this;
    for (const block of func.blocks) {
      if (block.preds.length === 0 && block !== func.entry) continue;
      while (this.absorbSuccessor(block)) this.hasChanged = true;
      const control = block.kind === "if" ? block.controls[0] : undefined;
      if (control?.op === "Const") this.needsAnotherRound = true;
      if (block.kind === "plain" && block.values.length === 0) this.bypass(block);
    }
    if (!this.hasChanged) return;
    func.blocks = func.blocks.filter((block) => block.preds.length > 0 || block === func.entry);
  }

  private absorbSuccessor(block: Block): boolean {
    if (block.kind !== "plain") return false;
    const next = block.succs[0];
    if (next.preds.length > 1 || next.values[0]?.op === "Phi") return false;
    for (const value of next.values) {
      value.block = block;
      block.values.push(value);
    }
    block.isCold ||= next.isCold;
    next.preds = [];
    moveEnding(next, block);
    return true;
  }

  private bypass(empty: Block): void {
    const target = empty.succs[0];
    // An empty cold block is the only record that its edge is rare.
    if (target === empty || empty.preds.length === 0 || (empty.isCold && !target.isCold)) return;
    const phis = phisOf(target);
    const edge = target.preds.indexOf(empty);
    empty.preds = empty.preds.filter((from) => {
      if (from.succs.includes(target)) {
        const other = target.preds.indexOf(from);
        if (phis.some((phi) => phi.args[other] !== phi.args[edge])) return true;
        mergeEdges(from, empty, target);
        this.needsAnotherRound = true;
      } else {
        from.succs[from.succs.indexOf(empty)] = target;
        target.preds.push(from);
        for (const phi of phis) phi.args.push(phi.args[edge]);
      }
      this.hasChanged = true;
      return false;
    });
    if (empty.preds.length === 0) removePredecessor(target, empty);
  }
}

/** Sends what went from `block` to `first` along its edge to `second`. */
function mergeEdges(block: Block, first: Block, second: Block): void {
  if (block.succs.length === 2) {
    block.kind = "plain";
    block.succs = [second];
    block.controls = [];
    block.cases = undefined;
    return;
  }
  const positions = [block.succs.indexOf(first), block.succs.indexOf(second)];
  const kept = Math.min(...positions);
  const dropped = Math.max(...positions);
  block.succs[kept] = second;
  block.succs.splice(dropped, 1);
  for (const each of block.cases ?? []) {
    if (each.successor === dropped) each.successor = kept;
    else if (each.successor > dropped) each.successor--;
  }
}
