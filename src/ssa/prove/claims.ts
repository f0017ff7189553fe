/** Removes checks. Under `-d=ssa/prove/verify`, what the optimizer claims stays as a trap. */
import { Emitter } from "../emitter.js";
import type { Value } from "../ssa.js";
import type { ResultRange } from "../../known/summary.js";
import type { Unit } from "../unit.js";
import { discard } from "../values.js";
import type { CheckFinding } from "./findings.js";

export function isVerifying(unit: Unit): boolean {
  return unit.isSet("ssa/prove/verify");
}

/** Asserts what `build` emits, at index `place` of `near`'s block or right before `near`. */
export function claim(
  unit: Unit,
  near: Pick<Value, "block" | "pos">,
  place: number,
  description: string,
  build: (to: Emitter) => Value,
): void {
  const { block, pos } = near;
  const rest = block.values.splice(place);
  const to = new Emitter(unit, block, pos);
  to.emit("Assert", "void", [build(to)]).name = description;
  block.values = block.values.concat(rest);
}

export function placeOf(value: Value): number {
  return value.block.values.indexOf(value);
}

/** The bool that a bounds check or Check requires. */
export function conditionOf(to: Emitter, { op, args }: Value): Value {
  if (op === "IsInBounds" || op === "IsSliceInBounds") {
    return to.compare(op === "IsInBounds" ? "LessU" : "LeqU", args[0], args[1]);
  }
  return op === "NilCheck" ? to.compare("Neq", args[0], 0n) : args[0];
}

export function removeCheck(unit: Unit, check: Value, outcome: CheckFinding["outcome"]): void {
  if (isVerifying(unit)) {
    claim(unit, check, placeOf(check), `${outcome} ${check.op}`, (to) => conditionOf(to, check));
  }
  discard(check);
}

/** The call that `check` makes when it fails on `operands`. */
export function emitBoundsPanic(to: Emitter, check: Value, operands: readonly Value[]): void {
  const code = check.aux?.kind === "bounds" ? check.aux.code : 0;
  to.pos = check.pos;
  to.callRuntime("panicbounds", [...operands, to.constant("i64", BigInt(code))]);
}

export function withinRange(to: Emitter, value: Value, low: bigint, high: bigint): Value {
  return to.compare("LeqU", to.binary("Add", value, -low), high - low);
}

/** Whether `result`, a Select of a call, is as its summary says. */
export function meetsSummary(to: Emitter, result: Value, range: ResultRange): Value {
  const { args } = result.args[0];
  let holds = withinRange(to, result, BigInt(range.low), BigInt(range.high));
  for (const { sign, params, constant, unlessNegative } of range.bounds) {
    // Each side is kept a sum of the positive parts, which cannot overflow for real lengths.
    const parts = [
      [result, sign] as const,
      ...params.map(([at, factor]) => [args[at + 1], factor] as const),
    ];
    const sum = (direction: number, start: bigint): Value =>
      parts
        .filter(([, factor]) => factor === direction)
        .reduce((total, [value]) => to.binary("Add", value, total), to.constant("i64", start));
    let bound = to.compare("Leq", sum(-1, -BigInt(constant)), sum(1, 0n));
    if (unlessNegative) bound = to.binary("Or", bound, to.compare("Less", result, 0n));
    holds = to.binary("And", holds, bound);
  }
  return holds;
}
