/** The state of instruction selection in one function, and the ways to add instructions. */
import type { DominatorTree } from "../../ssa/dominators.js";
import type { LoopNest } from "../../ssa/loop-nest.js";
import { findBarriers } from "../../ssa/memory/barriers.js";
import type { Block, Func, Slot, Value } from "../../ssa/ssa.js";
import { table } from "../../support/arrays.js";
import type { Position } from "../../support/position.js";
import { sized, type Mnemonic, type Stem } from "../instructions/table.js";
import {
  fitsInt32,
  FrameSlot,
  inFrame,
  Instr,
  Mem,
  Recipe,
  Reg,
  TEMPLATE,
  type Form,
  type Line,
  type MachineFunc,
  type Operand,
  type Virtual,
} from "../machine.js";
import type { ConstantPool } from "../pool.js";
import { type Bank, type Register } from "../registers.js";
import { symbolText, withOffset } from "../symbols.js";
import { Facts, isFloat, sizeOf } from "./facts.js";

export interface Target {
  /** From `GOAMD64`. */
  readonly level: number;
  readonly pool: ConstantPool;
}

export function input(virtual: Virtual, size = 8): Reg {
  return new Reg(virtual, size, false);
}

/** An input that may also be in memory. */
export function anywhere(virtual: Virtual, size = 8): Reg {
  const operand = input(virtual, size);
  operand.allowsMemory = true;
  return operand;
}

export function output(virtual: Virtual, size = 8): Reg {
  return new Reg(virtual, size, true);
}

/** An output in the register that holds `previous` when the instruction starts. */
export function overwriting(previous: Virtual, virtual: Virtual, size = 8): Reg {
  const operand = output(virtual, size);
  operand.tiedTo = input(previous, size);
  return operand;
}

export function early(operand: Reg): Reg {
  operand.isEarly = true;
  return operand;
}

export function fixed(operand: Reg, register: Register): Reg {
  operand.fixed = register;
  return operand;
}

export function bankOf(value: { readonly type: Value["type"] }): Bank {
  return isFloat(value) || value.type === "v128" || value.type === "v256" ? "float" : "integer";
}

function usesWideVector({ type, args }: Value): boolean {
  return type === "v256" || args.some((arg) => arg.type === "v256");
}

export function symbolOf({ aux, op }: Value): string {
  if (aux?.kind !== "symbol") throw new Error(`${op} has no symbol`);
  return symbolText(aux.name);
}

/** The executable lies between 4 MB and 2 GB, so a symbol plus such an offset fits 31 bits. */
export function isSymbolOffset(offset: bigint | number): boolean {
  return offset > -0x10_0000 && offset < 0x1000_0000;
}

export class Builder {
  readonly facts: Facts;
  /** By value id. */
  readonly needsBarrier: Uint8Array;
  /** The instructions so far for the value being selected. */
  pending: Instr[] = [];
  /** The rest of the block, which has been selected already, from last to first. */
  following: Instr[] = [];
  block: Block;
  pos: Position;
  epoch = 0;
  /** False while selecting something that has several copies, which would each read memory. */
  foldsLoads = true;
  /** By value id. A value is selected only if a use has asked for its register. */
  readonly registers: (Virtual | undefined)[];
  /** Constants kept in registers through loops, by the block above the loop and the recipe. */
  readonly loopConstants = new Map<Block, Map<Value | string, Virtual>>();
  /** The instruction that puts a tuple's carry back in the flags, for its only use. */
  readonly carryTests = new Map<Value, Instr>();
  private readonly parts = new Map<Value, Virtual[]>();
  private wideBlock: readonly [Block, boolean] | undefined;
  private readonly slots = new Map<Slot, FrameSlot>();

  constructor(
    source: Func,
    readonly func: MachineFunc,
    readonly target: Target,
    private readonly dominators: DominatorTree,
    private readonly nest: LoopNest,
  ) {
    this.facts = new Facts(source, dominators.order);
    this.needsBarrier = findBarriers(source, dominators.order);
    this.block = source.entry;
    this.pos = source.header.pos;
    this.registers = table<Virtual>(source.valueCount);
  }

  get hasAvx(): boolean {
    return this.target.level >= 3;
  }

  /** A block with a vector of 32 bytes runs only with AVX2, whatever the target. */
  get hasAvxVectors(): boolean {
    if (this.wideBlock?.[0] !== this.block)
      this.wideBlock = [this.block, this.hasAvx || this.block.values.some(usesWideVector)];
    return this.wideBlock[1];
  }

  temporary(bank: Bank = "integer", width = 8): Virtual {
    return this.func.newVirtual(bank, width);
  }

  /** The register of `value`, for a use that could as well take a constant's recipe. */
  sourceOf(value: Value): Virtual {
    let virtual = this.registers[value.id];
    if (!virtual) {
      virtual = this.registers[value.id] = this.temporary(
        bankOf(value),
        Math.max(sizeOf(value), 8),
      );
      virtual.recipe = this.recipeOf(value);
      virtual.mayPoint = value.type === "ptr" && value.op !== "Const" && value.op !== "Addr";
    }
    return virtual;
  }

  /** The register of `value`, for a use that only reads it. */
  registerOf(value: Value): Virtual {
    const virtual = this.sourceOf(value);
    return virtual.recipe ? this.keptThroughLoop(virtual, value) : virtual;
  }

  /** Gives a constant a life that spans the current loop, so that it can stay in a register. */
  keptThroughLoop(constant: Virtual, key: Value | string): Virtual {
    const loop = this.nest.loopOf(this.block);
    const above = loop && this.dominators.parentOf(loop.header);
    // The vzeroupper after an inner loop would spoil a vector.
    if (!above || (constant.width > 8 && loop.children.length > 0)) return constant;
    let constants = this.loopConstants.get(above);
    if (!constants) this.loopConstants.set(above, (constants = new Map()));
    let kept = constants.get(key);
    if (!kept) {
      constants.set(key, (kept = this.temporary(constant.bank, constant.width)));
      kept.recipe = constant.recipe;
      kept.mayPoint = constant.mayPoint;
    }
    return kept;
  }

  /** The register of one part of a tuple. */
  partOf(tuple: Value, index: number, bank: Bank = "integer"): Virtual {
    let parts = this.parts.get(tuple);
    if (!parts) this.parts.set(tuple, (parts = []));
    this.registers[tuple.id] ??= this.temporary();
    return (parts[index] ??= this.temporary(bank));
  }

  usesPart(tuple: Value, index: number): boolean {
    return this.parts.get(tuple)?.[index] !== undefined;
  }

  slotOf({ aux }: Value): FrameSlot {
    if (aux?.kind !== "slot") throw new Error("SlotAddr has no slot");
    let slot = this.slots.get(aux);
    if (!slot) {
      this.slots.set(aux, (slot = new FrameSlot("local", aux.size, aux.align)));
      slot.variable = aux.variable;
      this.func.locals.push(slot);
    }
    return slot;
  }

  fromRecipe(recipe: Recipe, bank: Bank, width = 8): Virtual {
    const virtual = this.temporary(bank, width);
    virtual.recipe = recipe;
    return virtual;
  }

  integer(value: bigint): Virtual {
    return this.fromRecipe(integerRecipe(value), "integer");
  }

  floatZero(): Virtual {
    return this.fromRecipe(new Recipe("xorps", undefined, 16), "float");
  }

  floatAddress({ constant, type }: Value): Mem {
    return this.target.pool.addressOf(BigInt.asUintN(type === "f32" ? 32 : 64, constant), 8);
  }

  private recipeOf(value: Value): Recipe | undefined {
    switch (value.op) {
      case "Const":
        if (!isFloat(value)) {
          return integerRecipe(BigInt.asUintN(sizeOf(value) * 8, value.constant));
        }
        return value.constant === 0n
          ? new Recipe("xorps", undefined, 16)
          : new Recipe("movsd", this.floatAddress(value), 16);
      case "Addr": {
        const address = `$${withOffset(symbolOf(value), Number(value.constant))}`;
        const isNear = isSymbolOffset(value.constant);
        return isNear ? new Recipe("movl", address, 4) : new Recipe("movabsq", address, 8);
      }
      case "SlotAddr":
        return new Recipe("leaq", inFrame(this.slotOf(value)), 8);
      case "Vector":
        return value.args.length === 0 ? this.vectorRecipe(value) : undefined;
      default:
        return undefined;
    }
  }

  private vectorRecipe(value: Value): Recipe {
    const size = sizeOf(value);
    const hasAvx = this.hasAvx || size === 32;
    if (value.constant === 0n && !hasAvx) return new Recipe("xorps", undefined, size);
    return new Recipe(
      hasAvx ? "vmovups" : "movups",
      this.target.pool.addressOf(value.constant, size),
      size,
    );
  }

  /** Whether the current instruction is the only use of `value`, and may take over its work. */
  absorbs(value: Value): boolean {
    return this.facts.useCounts[value.id] === 1 && this.runsAsOften(value);
  }

  /** Whether computing `value` here again would not move work into a loop. */
  runsAsOften({ block }: Value): boolean {
    if (block === this.block) return true;
    const loop = this.nest.loopOf(this.block);
    return !loop || this.nest.contains(loop, block);
  }

  /** Whether the current instruction may read memory in place of `value`, which does. */
  absorbsRead({ id }: Value): boolean {
    const { useCounts, epochs } = this.facts;
    return (
      this.foldsLoads && useCounts[id] === 1 && epochs[id] === this.epoch && !this.registers[id]
    );
  }

  absorbsLoad(value: Value): boolean {
    return value.op === "Load" && this.absorbsRead(value);
  }

  emit(mnemonic: Mnemonic | undefined, ...operands: Operand[]): Instr {
    const instr = new Instr(mnemonic, operands, this.pos);
    const uses: Reg[] = [];
    const results: Reg[] = [];
    for (const operand of operands) {
      if (typeof operand === "string") continue;
      if (operand instanceof Mem) {
        if (operand.base) uses.push(operand.base);
        if (operand.index) uses.push(operand.index);
      } else if (!operand.isResult) {
        uses.push(operand);
      } else if (!results.includes(operand)) {
        results.push(operand);
        if (operand.tiedTo) uses.push(operand.tiedTo);
      }
    }
    instr.uses = uses;
    instr.results = results;
    this.pending.push(instr);
    return instr;
  }

  emitForm(form: Form, ...operands: Operand[]): Instr {
    const instr = this.emit(undefined, ...operands);
    instr.form = form;
    return instr;
  }

  template(lines: readonly Line[], ...operands: Operand[]): Instr {
    const instr = this.emitForm(TEMPLATE, ...operands);
    instr.template = lines;
    return instr;
  }

  /** Emits an instruction that writes a new integer register of `size` bytes. */
  compute(mnemonic: Mnemonic, size: number, ...sources: Operand[]): Virtual {
    const result = this.temporary();
    this.emit(mnemonic, ...sources, output(result, size));
    return result;
  }

  /** Emits a two-address integer instruction. */
  modify(stem: Stem, size: number, previous: Virtual, ...sources: Operand[]): Virtual {
    const result = this.temporary();
    this.emit(sized(stem, size), ...sources, overwriting(previous, result, size));
    return result;
  }

  /** Says what the last instruction becomes if its two inputs trade places. */
  allowSwap(mnemonic?: Mnemonic): void {
    const instr = this.pending[this.pending.length - 1];
    if (instr.operands[0] instanceof Reg) instr.swapped = mnemonic ?? instr.mnemonic;
  }
}

function integerRecipe(value: bigint): Recipe {
  const signed = BigInt.asIntN(64, value);
  if (signed >= 0n && signed <= 0xffff_ffffn) return new Recipe("movl", `$${signed}`, 4);
  return new Recipe(fitsInt32(signed) ? "movq" : "movabsq", `$${signed}`, 8);
}
