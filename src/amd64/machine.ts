/**
 * Machine code as the back end's stages pass it on. Selection makes it in SSA form over virtual
 * registers; the allocator then fills in each operand's real register and replaces phis by moves.
 */
import type { FuncHeader, NamedVariable } from "../ssa/ssa.js";
import type { Position } from "../support/position.js";
import type { Condition } from "./conditions.js";
import type { Mnemonic } from "./instructions/table.js";
import { NO_REGISTER, type Bank, type Register, type RegisterSet } from "./registers.js";

/** Memory in the frame. Outgoing arguments are addressed from rsp, and all else from rbp. */
export class FrameSlot {
  variable: NamedVariable | undefined = undefined;

  constructor(
    readonly area: "local" | "annex" | "spill" | "incoming" | "outgoing",
    readonly size: number,
    readonly align: number,
    public offset = 0,
  ) {}
}

/** One instruction that makes a value from no register. Without a source it clears an xmm. */
export class Recipe {
  constructor(
    readonly mnemonic: Mnemonic,
    readonly source: string | Mem | undefined,
    readonly size: number,
  ) {}
}

/** Values that phis join and that are never live together. They share a spill slot. */
export class Web {
  mergedInto: Web | undefined = undefined;
  /** Pairs of start and end positions, the latest first. */
  segments: number[] = [];
  /** Where its members should go, so that their phis need no moves. */
  register = NO_REGISTER;
  crossedCalls = 0;
  slot: FrameSlot | undefined = undefined;
}

/** The distance to the next use of a value that has none. */
export const DEAD = -1;

export class Virtual {
  /** Selection learns only after a value's uses which register it shares. */
  alias: Virtual | undefined = undefined;
  /** Makes the value again, which is cheaper than spilling it. */
  recipe: Recipe | undefined = undefined;
  /** Absent for a constant that is made afresh at each use. */
  definedIn: MachineBlock | undefined = undefined;

  /** It may hold an address that the collector cares about. */
  mayPoint = false;

  // What liveness analysis found.
  web: Web | undefined = undefined;
  /** The positions between which it may be live. */
  start = Infinity;
  end = -Infinity;
  /** How often it is live across a call, for each call of the function. */
  crossedCalls = 0;
  /** Registers that other instructions overwrite during its life. */
  avoids: RegisterSet = 0;
  /** Where a use demands it. */
  demanded = NO_REGISTER;
  /** A value that would like to inherit its register. */
  flowsInto: Virtual | undefined = undefined;

  // The allocator's state at the current instruction.
  register = NO_REGISTER;
  nextUse = DEAD;
  /** The register that the last loop header gave it. */
  home = NO_REGISTER;

  /** `width` is the size of its spill slot. */
  constructor(
    readonly id: number,
    readonly bank: Bank,
    readonly width: number,
  ) {}
}

/** Stands in operands that were made after allocation. */
const NO_VIRTUAL = new Virtual(-1, "integer", 8);

/** A register that an instruction reads or writes. */
export class Reg {
  register = NO_REGISTER;
  /** The instruction works only with this register. */
  fixed = NO_REGISTER;
  /** A result that overwrites this input. */
  tiedTo: Reg | undefined = undefined;
  /** A result that is written before all inputs have been read. */
  isEarly = false;
  /** An input that may be read straight from its spill slot. */
  allowsMemory = false;
  /** The distance from the block's start to the value's following use. */
  next = DEAD;

  constructor(
    public virtual: Virtual,
    readonly size: number,
    readonly isResult: boolean,
  ) {}
}

/** symbol + slot + offset + base + index * scale, of which any may be absent. */
export class Mem {
  /** As the assembler spells it. */
  symbol: string | undefined = undefined;
  slot: FrameSlot | undefined = undefined;
  offset = 0;
  base: Reg | undefined = undefined;
  index: Reg | undefined = undefined;
  scale = 1;
}

/** A string is assembler text, such as an immediate. */
export type Operand = Reg | Mem | string;

/** A jump to a call that does not return. */
export interface Trap {
  readonly kind: "trap";
  readonly condition: Condition;
  readonly symbol: string;
}

/** A comparison and a trap that reports both operands. */
export interface BoundsTrap {
  readonly kind: "bounds";
  readonly condition: Condition;
  readonly code: number;
  /** Which operand is the index; the other is the limit. */
  readonly indexAt: 0 | 1;
}

export interface CaseRange {
  readonly low: bigint;
  high: bigint;
  readonly successor: number;
}

/** Ends a switch block. Its operands are the value and a temporary. */
export interface Dispatch {
  readonly kind: "switch";
  /** In rising order. */
  readonly ranges: readonly CaseRange[];
}

/**
 * A line of a template: the one local label, or an instruction with the text of its operands. There
 * `{0}` is the template's first operand, `{0:4}` is 4 bytes of it, and `{slow}` is the slow path.
 */
export type Line = "1:" | readonly [mnemonic: Mnemonic, operands?: string];

export interface SimpleForm {
  readonly kind:
    /** One instruction: the mnemonic and then the operands. */
    | "plain"
    /** The lines of its `template`. */
    | "template"
    /** A template that calls. */
    | "call"
    /** Makes no code, but its operands are allocated. */
    | "silent"
    /** Starts the life of a value with a recipe, which runs only once the value is wanted. */
    | "declare"
    /** A write barrier, with the first word and the mask, and the end of the stores that it covers. */
    | "barrier"
    | "barrierEnd"
    | "prologue"
    | "epilogue"
    | "return";
}

export type Form = SimpleForm | Trap | BoundsTrap | Dispatch;

export const PLAIN: Form = { kind: "plain" };
export const TEMPLATE: Form = { kind: "template" };
export const CALL: Form = { kind: "call" };
export const SILENT: Form = { kind: "silent" };

const NO_REGS: readonly Reg[] = [];
const NO_LINES: readonly Line[] = [];

/** The flags are not allocated: whatever is put between their writer and reader leaves them be. */
export class Instr {
  form = PLAIN;
  prefix: "" | "lock " | "rep " = "";
  template = NO_LINES;
  uses = NO_REGS;
  results = NO_REGS;
  clobbers: RegisterSet = 0;
  /** What the mnemonic becomes when the first operand trades places with the tied input. */
  swapped: Mnemonic | undefined = undefined;
  /** It writes memory or may panic. */
  hasEffect = false;
  /** Where the nil check stands that this access makes by faulting. */
  faultsAt: Position | undefined = undefined;
  /** Rarely run lines, placed after the function. They go back to the end of the template. */
  slowPath: readonly Line[] | undefined = undefined;
  /** The slow path calls a function that keeps every register, and needs only a frame. */
  slowPathCalls = false;
  isFrameless = false;
  /** How many words it stores, if it needs a write barrier. */
  overwrittenWords = 0;
  returnsTwice = false;
  /** For whatever calls: those whose values are needed during or after it. */
  liveRegisters: RegisterSet = 0;
  /** For a call: those that have held a pointer since the last one in the block, or its start. */
  pointerRegisters: RegisterSet = 0;

  /** Operands are in AT&T order, with the destination last. `mnemonic` is for one instruction. */
  constructor(
    public mnemonic: Mnemonic | undefined,
    public operands: Operand[],
    readonly pos: Position,
  ) {}
}

export interface Phi {
  readonly result: Reg;
  /** One for each predecessor. */
  readonly inputs: Virtual[];
}

export class MachineLoop {
  /** With those of inner loops; the header is first. */
  readonly blocks: MachineBlock[] = [];
  hasInnerLoop = false;
  readonly depth: number;

  constructor(readonly parent: MachineLoop | undefined) {
    this.depth = (parent?.depth ?? 0) + 1;
  }

  contains(block: MachineBlock): boolean {
    let loop = block.loop;
    while (loop && loop.depth > this.depth) loop = loop.parent;
    return loop === this;
  }
}

export class MachineBlock {
  phis: Phi[] = [];
  instrs: Instr[] = [];
  preds: MachineBlock[] = [];
  succs: MachineBlock[] = [];
  /** When set, the block ends by going to the first of its two successors if this holds. */
  condition: Condition | undefined = undefined;
  loop: MachineLoop | undefined = undefined;
  /** Estimated runs for each call of the function, of the block and of the edge to each successor. */
  frequency = 0;
  edgeFrequencies: number[] = [];
  isCold = false;
  isAligned = false;
  /** As for a call at its end. */
  pointerRegisters: RegisterSet = 0;

  /** `pos` is that of the final jump. */
  constructor(
    readonly id: number,
    public pos: Position,
  ) {}

  get isLoopHeader(): boolean {
    return this.loop?.blocks[0] === this;
  }

  get endsInSwitch(): boolean {
    return this.instrs.at(-1)?.form.kind === "switch";
  }
}

export interface Annex {
  readonly objects: FrameSlot;
  readonly sizes: readonly number[];
  readonly bottom: FrameSlot;
}

export class MachineFunc {
  /** Indexed by id. The first is the entry. */
  readonly blocks: MachineBlock[] = [];
  readonly virtuals: Virtual[] = [];
  readonly locals: FrameSlot[] = [];
  /** What the function may add to its frame, and where rsp then points. */
  annex: Annex | undefined = undefined;
  /** Bytes of arguments that its calls pass on the stack. */
  outgoingSize = 0;

  constructor(readonly header: FuncHeader) {}

  newBlock(pos: Position): MachineBlock {
    const block = new MachineBlock(this.blocks.length, pos);
    this.blocks.push(block);
    return block;
  }

  newVirtual(bank: Bank, width = 8): Virtual {
    const virtual = new Virtual(this.virtuals.length, bank, width);
    this.virtuals.push(virtual);
    return virtual;
  }

  /** Puts `instrs` in a new block on the edge from `from` to its successor number `index`. */
  splitEdge(from: MachineBlock, index: number, instrs: Instr[]): MachineBlock {
    const to = from.succs[index];
    const middle = this.newBlock(from.pos);
    middle.instrs = instrs;
    middle.frequency = from.edgeFrequencies[index];
    middle.edgeFrequencies = [middle.frequency];
    middle.isCold = from.isCold || to.isCold;
    middle.loop = from.loop;
    while (middle.loop && !middle.loop.contains(to)) middle.loop = middle.loop.parent;
    middle.preds = [from];
    middle.succs = [to];
    from.succs[index] = middle;
    to.preds[to.preds.indexOf(from)] = middle;
    return middle;
  }
}

/** An operand for code that is made after allocation. */
export function physical(register: Register, size = 8): Reg {
  const operand = new Reg(NO_VIRTUAL, size, false);
  operand.register = register;
  return operand;
}

export function inFrame(slot: FrameSlot, offset = 0): Mem {
  const address = new Mem();
  address.slot = slot;
  address.offset = offset;
  return address;
}

export function atSymbol(symbol: string): Mem {
  const address = new Mem();
  address.symbol = symbol;
  return address;
}

export function fitsInt32(value: bigint): boolean {
  return value >= -0x8000_0000n && value <= 0x7fff_ffffn;
}
