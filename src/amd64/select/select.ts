/**
 * Instruction selection. It walks the function backwards, so that it meets every use before the
 * definition. A use either takes over an operand's work, as an addressing mode takes a sum, or asks
 * for its register; a value without effects that no use has asked for makes no code.
 */
import { DominatorTree } from "../../ssa/dominators.js";
import { LoopNest } from "../../ssa/loop-nest.js";
import type { Block, Func, Value } from "../../ssa/ssa.js";
import type { Position } from "../../support/position.js";
import { copyGraph } from "../frequency.js";
import { describe } from "../instructions/table.js";
import {
  MachineFunc,
  Mem,
  type CaseRange,
  type Instr,
  type MachineBlock,
  type Virtual,
} from "../machine.js";
import { NIL_PAGE } from "../../support/abi.js";
import { Builder, early, input, output, type Target } from "./builder.js";
import { selectParameters, selectReturn } from "./calls.js";
import { hasEffect, sizeOf } from "./facts.js";
import { setFlags } from "./flags.js";
import { zeroExtended } from "./operands.js";
import { splitScales } from "./scales.js";
import { selectValue } from "./values.js";

/** An access this near a nil pointer, of up to 32 bytes, faults within the nil page. */
const MAX_FAULTING_OFFSET = NIL_PAGE - 32;
const NIL_CHECK_WINDOW = 12;

export function selectInstructions(source: Func, target: Target): MachineFunc {
  splitScales(source);
  const dominators = new DominatorTree(source);
  const nest = new LoopNest(source, dominators);
  const func = new MachineFunc(source.header);
  const { order } = dominators;
  const copies = copyGraph(source, dominators, nest, func);
  const builder = new Builder(source, func, target, dominators, nest);
  // Phis come first, since an input along a back edge is defined before the walk meets its use.
  for (const block of order) {
    for (const phi of block.values) {
      if (phi.op !== "Phi") break;
      const inputs = phi.args.map((arg) => builder.sourceOf(arg));
      copies[block.id].phis.push({ result: output(builder.sourceOf(phi)), inputs });
    }
  }
  for (const block of order.toReversed()) selectBlock(builder, source, block, copies[block.id]);
  for (const block of func.blocks) resolveRegisters(block);
  return func;
}

function selectBlock(builder: Builder, func: Func, block: Block, copy: MachineBlock): void {
  const reversed: Instr[] = [];
  const flush = (isEffect: boolean): void => {
    for (let instr = builder.pending.pop(); instr; instr = builder.pending.pop()) {
      instr.hasEffect = isEffect;
      reversed.push(instr);
    }
  };
  builder.following = reversed;
  builder.block = block;
  builder.pos = block.pos;
  builder.epoch = builder.facts.finalEpochs[block.id];
  selectEnding(builder, block, copy);
  flush(false);
  for (let index = block.values.length - 1; index >= 0; index--) {
    const value = block.values[index];
    const isEffect = hasEffect(value);
    if (!isEffect && !isComputedHere(builder, value)) continue;
    builder.pos = value.pos;
    builder.epoch = builder.facts.epochs[value.id];
    if (value.op === "NilCheck") selectNilCheck(builder, value);
    else selectValue(builder, value);
    flush(value.op === "Alloc" || (isEffect && value.op !== "NilCheck"));
  }
  builder.pos = func.header.pos;
  if (block === func.entry) selectParameters(builder, func);
  for (const constant of builder.loopConstants.get(block)?.values() ?? []) {
    builder.emitForm({ kind: "declare" }, output(constant));
  }
  flush(false);
  copy.instrs = reversed.reverse();
}

function isComputedHere(builder: Builder, { id, op }: Value): boolean {
  const virtual = builder.registers[id];
  return !!virtual && !virtual.recipe && op !== "Phi" && op !== "Param" && op !== "ClosurePtr";
}

function selectEnding(builder: Builder, block: Block, copy: MachineBlock): void {
  if (block.kind === "return") {
    selectReturn(builder, block.controls);
  } else if (block.kind === "if") {
    copy.condition = setFlags(builder, block.controls[0]);
  } else if (block.kind === "switch" && block.succs.length > 1) {
    const value = input(zeroExtended(builder, block.controls[0]));
    const form = { kind: "switch", ranges: caseRanges(block) } as const;
    builder.emitForm(form, value, early(output(builder.temporary())));
  }
}

/** The cases as the register holds them, sorted, with neighbours of one successor merged. */
function caseRanges({ cases = [], controls }: Block): CaseRange[] {
  const bits = sizeOf(controls[0]) * 8;
  const sorted = cases
    .filter(({ successor }) => successor > 0)
    .map(({ value, successor }) => {
      const held = bits < 64 ? BigInt.asUintN(bits, value) : value;
      return { low: held, high: held, successor };
    })
    .sort((first, second) => (first.low < second.low ? -1 : 1));
  const ranges: CaseRange[] = [];
  for (const range of sorted) {
    const last = ranges.at(-1);
    if (last?.successor === range.successor && last.high + 1n === range.low) last.high = range.low;
    else ranges.push(range);
  }
  return ranges;
}

/**
 * Leaves the check to the first access through the pointer, when nothing that can be observed comes
 * between. Another nil check of the same line may: either one panics in the same words.
 */
function selectNilCheck(builder: Builder, check: Value): void {
  const pointer = builder.registerOf(check.args[0]);
  for (const instr of builder.following.slice(-NIL_CHECK_WINDOW).reverse()) {
    const isAddress = instr.mnemonic && describe(instr.mnemonic).role === "address";
    const access = isAddress ? undefined : instr.operands.find(isMemory);
    if (access?.base?.virtual === pointer && !access.index) {
      if (access.offset < 0 || access.offset > MAX_FAULTING_OFFSET) break;
      // A call's site has to name the line of the call.
      if (instr.form.kind === "call" && !isSameLine(instr.pos, check.pos)) break;
      instr.faultsAt = check.pos;
      return;
    }
    if (instr.hasEffect || instr.form.kind === "call") break;
    if (instr.faultsAt ? !isSameLine(instr.faultsAt, check.pos) : access?.base) break;
  }
  const probe = new Mem();
  probe.base = input(pointer);
  builder.emit("cmpb", "$0", probe).faultsAt = check.pos;
}

function isMemory(operand: unknown): operand is Mem {
  return operand instanceof Mem;
}

function isSameLine(first: Position, second: Position): boolean {
  return (
    first.line === second.line && first.file === second.file && first.inlined === second.inlined
  );
}

function resolve(virtual: Virtual): Virtual {
  let resolved = virtual;
  while (resolved.alias) resolved = resolved.alias;
  if (resolved !== virtual) virtual.alias = resolved;
  return resolved;
}

function resolveRegisters(block: MachineBlock): void {
  for (const { result, inputs } of block.phis) {
    result.virtual.definedIn = block;
    inputs.forEach((virtual, index) => (inputs[index] = resolve(virtual)));
  }
  for (const { uses, results } of block.instrs) {
    for (const use of uses) use.virtual = resolve(use.virtual);
    for (const result of results) result.virtual.definedIn = block;
  }
}
