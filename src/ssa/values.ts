/**
 * Small operations on values. There are no use lists: a replaced value turns into a Copy, which
 * readers look through with `resolve` until the next cleanup removes it.
 */
import { classOf, type Op } from "./ops.js";
import type { Block, Func, Value } from "./ssa.js";

export function resolve(value: Value): Value {
  let source = value;
  while (source.op === "Copy") source = source.args[0];
  if (source !== value) value.args[0] = source;
  return source;
}

export function resolveAll(values: Value[]): void {
  for (let index = 0; index < values.length; index++) {
    if (values[index].op === "Copy") values[index] = resolve(values[index]);
  }
}

export function replace(value: Value, replacement: Value): void {
  if (!isLeaf(replacement)) replacement.name ??= value.name;
  value.op = "Copy";
  value.args = [replacement];
  value.aux = undefined;
  value.constant = 0n;
}

/** Cancels an instruction that has no result. */
export function discard(value: Value): void {
  value.op = "Copy";
  value.args = [];
  value.aux = undefined;
}

/** Constants and addresses. While the optimizer runs they are shared, and listed in no block. */
export function isLeaf(value: Value): boolean {
  const { op } = value;
  return op === "Const" || op === "Addr" || op === "SlotAddr";
}

export function isConstant(value: Value, constant: bigint): boolean {
  return value.op === "Const" && value.constant === constant;
}

/** Whether `value` is `op` with a constant second operand. */
export function hasConstantOperand(value: Value, op: Op): boolean {
  return value.op === op && value.args[1].op === "Const";
}

/** Of an instruction with two operands, the one beside `operand`, if that is among them. */
export function otherOperand({ args: [first, second] }: Value, operand: Value): Value | undefined {
  if (first === operand) return second;
  return second === operand ? first : undefined;
}

/** `x` for `x + c`, and any other value itself. */
export function withoutAddend(value: Value): Value {
  return hasConstantOperand(value, "Add") ? value.args[0] : value;
}

/** `c` for `x + c`, and 0 for any other value. */
export function addendOf(value: Value): bigint {
  return hasConstantOperand(value, "Add") ? value.args[1].constant : 0n;
}

export function isComparison(op: Op): boolean {
  return op === "Eq" || op === "Neq" || isOrdering(op);
}

export function isOrdering(op: Op): boolean {
  return op === "Less" || op === "Leq" || op === "LessU" || op === "LeqU";
}

export function isBoundsCheck(value: Value): boolean {
  return value.op === "IsInBounds" || value.op === "IsSliceInBounds";
}

/** Whether it may run anywhere below its operands. Tuples stay with their Selects. */
export function isMovable(value: Value): boolean {
  return classOf(value.op) === "pure" && value.type !== "tuple";
}

export function symbolOf(value: Value): string | undefined {
  return value.op === "Addr" && value.aux?.kind === "symbol" ? value.aux.name : undefined;
}

/** The one value other than itself that a phi takes, if there is only one. */
export function soleInput(phi: Value): Value | undefined {
  let sole: Value | undefined;
  for (const arg of phi.args) {
    const input = resolve(arg);
    if (input === phi || input === sole) continue;
    if (sole) return undefined;
    sole = input;
  }
  return sole;
}

/** The operand that `phi` takes from `predecessor`. */
export function inputFrom(phi: Value, predecessor: Block): Value {
  return phi.args[phi.block.preds.indexOf(predecessor)];
}

/** By value id. Markers are no uses. */
export function countUses(func: Func): Int32Array {
  const counts = new Int32Array(func.valueCount);
  for (const block of func.blocks) {
    for (const value of block.values) {
      if (value.type === "void" && classOf(value.op) === "marker") continue;
      for (const arg of value.args) counts[arg.id]++;
    }
    for (const control of block.controls) counts[control.id]++;
  }
  return counts;
}
