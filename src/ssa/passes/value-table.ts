/** A hash table of the computations that dominate the point reached by a preorder walk. */
import type { DominatorTree } from "../dominators.js";
import type { Op } from "../ops.js";
import type { Value } from "../ssa.js";

// prettier-ignore
export const commutativeOps: ReadonlySet<Op> = new Set<Op>([
  "Add", "Mul", "And", "Or", "Xor", "HMul", "HMulU", "Eq", "Neq", "AddF", "MulF", "EqF", "NeqF",
]);

interface Entry {
  readonly value: Value;
  readonly next: Entry | undefined;
}

/** The order of operands makes no difference to it. */
function hashOf(value: Value): number {
  let hash = value.op === "OffPtr" ? Number(value.constant) | 0 : value.op.length;
  for (const { id } of value.args) hash = (hash + Math.imul(id + 1, id + 0x9e3779b1)) | 0;
  return Math.imul(hash, 0x85ebca6b) >>> 8;
}

function computeAlike(first: Value, second: Value): boolean {
  if (first.op !== second.op || first.type !== second.type) return false;
  if (first.constant !== second.constant || first.args.length !== second.args.length) return false;
  if (first.op === "Phi" && first.block !== second.block) return false;
  if (first.op === "FieldRead" && first.aux !== second.aux) return false;
  const { args } = second;
  let matches = 0;
  while (matches < args.length && first.args[matches] === args[matches]) matches++;
  if (matches === args.length) return true;
  return first.args[0] === args[1] && first.args[1] === args[0] && commutativeOps.has(first.op);
}

export class ValueTable {
  private readonly buckets = new Map<number, Entry>();

  constructor(private readonly dominators: DominatorTree) {}

  /** Returns an equal value that dominates `value`, or else enters `value`. */
  findOrAdd(value: Value): Value | undefined {
    const hash = hashOf(value);
    let first = this.buckets.get(hash);
    // What does not dominate this point dominates no later one, and what lies below it does.
    while (first && !this.dominators.dominates(first.value.block, value.block)) first = first.next;
    for (let entry = first; entry; entry = entry.next) {
      if (computeAlike(entry.value, value)) return entry.value;
    }
    this.buckets.set(hash, { value, next: first });
    return undefined;
  }
}
