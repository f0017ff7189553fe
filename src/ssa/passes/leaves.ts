/** Takes constants and addresses out of the blocks for the optimizer, and puts them back after it. */
import { Emitter } from "../emitter.js";
import type { Value } from "../ssa.js";
import type { Unit } from "../unit.js";
import { isLeaf, replace } from "../values.js";

/** Replaces each leaf by the shared one, so that equal leaves are the same value. */
export function shareLeaves(unit: Unit): boolean {
  for (const block of unit.func.blocks) {
    const { values } = block;
    block.values = [];
    for (const value of values) {
      if (isLeaf(value)) replace(value, sharedLeaf(unit, value));
      else block.values.push(value);
    }
  }
  return true;
}

function sharedLeaf(unit: Unit, leaf: Value): Value {
  const { aux } = leaf;
  if (aux?.kind !== "symbol" && aux?.kind !== "slot") {
    return unit.constant(leaf.type, leaf.constant);
  }
  const address = unit.address(aux.kind === "slot" ? aux : aux.name);
  if (leaf.constant === 0n) return address;
  return new Emitter(unit, leaf.block, leaf.pos).offset(address, Number(leaf.constant));
}

/** Lists the leaves that are in use in the entry block, after the parameters. */
export function placeLeaves({ func }: Unit): boolean {
  const isPlaced = new Uint8Array(func.valueCount);
  const leaves: Value[] = [];
  function place(operands: Value[]): void {
    for (const operand of operands) {
      if (operand.args.length > 0 || isPlaced[operand.id] || !isLeaf(operand)) continue;
      isPlaced[operand.id] = 1;
      leaves.push(operand);
    }
  }
  for (const block of func.blocks) {
    for (const value of block.values) place(value.args);
    place(block.controls);
  }
  const isInput = ({ op }: Value): boolean => op === "Param" || op === "ClosurePtr";
  const { values } = func.entry;
  func.entry.values = values.filter(isInput).concat(
    leaves,
    values.filter((value) => !isInput(value)),
  );
  return false;
}
