/**
 * Slicing masks its offset so that an empty result does not point past its object, where it would
 * keep the next one alive. This drops the mask when the pointer is only ever read or written
 * through: then it is never stored, compared or returned, and an empty slice is never accessed.
 */
import { traitsOf } from "../../known/scalar-classes.js";
import { onlyAccesses } from "../memory/aliases.js";
import type { Value } from "../ssa.js";
import type { Unit } from "../unit.js";

function maskedOffset({ op, args }: Value): Value | undefined {
  if (op !== "AddPtr" || args[1].op !== "And") return undefined;
  const [first, second] = args[1].args;
  if (first.op === "Slicemask") return second;
  return second.op === "Slicemask" ? first : undefined;
}

function passesPointerOn({ op }: Value): boolean {
  return op === "OffPtr" || op === "AddPtr" || op === "Phi" || op === "CondSelect";
}

/** A callee that writes only numbers and returns no pointer cannot keep its arguments. */
function keepsNoArgument(unit: Unit, call: Value): boolean {
  const effects = call.op === "Call" ? unit.calleeSummary(call) : undefined;
  if (!effects?.writes?.every(([scalar]) => traitsOf(scalar).isNumber) || effects.writesThrough)
    return false;
  return call.aux?.kind === "call" && !call.aux.results.includes("ptr");
}

export function dropSliceMasks(unit: Unit): boolean {
  const { func } = unit;
  const masked = func.blocks.flatMap((block) => block.values.filter(maskedOffset));
  if (masked.length === 0) return false;
  const isExposed = new Uint8Array(func.valueCount);
  const pending: Value[] = [];
  function expose(value: Value): void {
    if (value.type !== "ptr" || isExposed[value.id]) return;
    isExposed[value.id] = 1;
    if (passesPointerOn(value)) pending.push(value);
  }
  for (const block of func.blocks) {
    block.controls.forEach(expose);
    for (const user of block.values) {
      if (passesPointerOn(user) || keepsNoArgument(unit, user)) continue;
      user.args.forEach((arg, index) => onlyAccesses(user, index) || expose(arg));
    }
  }
  for (let value = pending.pop(); value; value = pending.pop()) value.args.forEach(expose);
  const unexposed = masked.filter((pointer) => !isExposed[pointer.id]);
  for (const pointer of unexposed) pointer.args[1] = maskedOffset(pointer) ?? pointer.args[1];
  return unexposed.length > 0;
}
