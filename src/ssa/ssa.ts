/**
 * SSA form: blocks of instructions in running order, over scalars. Strings, slices, interfaces and
 * small structs have been split up, and calls follow the flattened convention of runtime/abi.h.
 */
import type { Type } from "../ir/types.js";
import type { ScalarClass } from "../known/scalar-classes.js";
import type { Heat } from "../support/heat.js";
import type { Position } from "../support/position.js";
import type { Expr } from "../syntax/ast.js";
import type { Fact, Layout, Linkage } from "./data.js";
import type { Op } from "./ops.js";
import type { VectorOperation } from "./vector-operations.js";

export type ScalarType = "bool" | "i8" | "i16" | "i32" | "i64" | "ptr" | "f32" | "f64";
export type ValueType = ScalarType | "v128" | "v256" | "tuple" | "void";

// prettier-ignore
export const byteSizes: Readonly<Record<ScalarType, number>> =
  { bool: 1, i8: 1, i16: 2, i32: 4, i64: 8, ptr: 8, f32: 4, f64: 8 };

/** A symbol under its plain name, such as `main.(*T).String` or `runtime.growslice`. */
export interface SymbolRef {
  readonly kind: "symbol";
  readonly name: string;
}

/** Memory in the frame, for the whole call. It starts with arbitrary contents. */
export interface Slot {
  readonly kind: "slot";
  readonly size: number;
  readonly align: number;
  /** The variable that lives here, if any. */
  readonly name: string | undefined;
  /** For an annex: the sizes of the objects in it, in order. */
  readonly parts?: readonly number[];
  /** Set under `-N`, for debuggers. */
  readonly variable?: NamedVariable;
}

export interface NamedVariable {
  readonly name: string;
  readonly type: Type;
  readonly pos: Position;
  readonly isParameter: boolean;
  /** The slot holds its address. */
  readonly isIndirect: boolean;
}

/**
 * What Go's types say about a load or store. In a function with `trustsTypes`, two accesses can
 * overlap only if their `scalar`s match and their `container`s match, where "" matches anything.
 */
export interface Access {
  readonly kind: "access";
  /** The underlying type, or the part of one, such as "int32" or "slice.len". */
  readonly scalar: ScalarClass;
  /** The struct field, or "element" for one of an array, slice or string. */
  readonly container: string;
  /** Nothing ever writes here: type descriptors and itabs. */
  readonly isConstant: boolean;
}

export interface Allocation {
  readonly kind: "allocation";
  readonly hasPointers: boolean;
  readonly needsZero: boolean;
  /** Without one, the collector takes any word for a pointer. */
  readonly layout?: Layout;
  /** Its size is constant, and it may lie in the frame while the stack is shallow. */
  readonly prefersFrame?: boolean;
}

export interface CallInfo {
  readonly kind: "call";
  /** "c" is pure System V, with narrow integers already extended. */
  readonly convention: "go" | "c";
  /** The second operand goes in the closure register. */
  readonly hasClosure: boolean;
  /** As `runtime.deferenter` does. In a function that recovers, no register survives that. */
  readonly returnsTwice?: boolean;
  readonly results: readonly ScalarType[];
}

export interface BoundsCheck {
  readonly kind: "bounds";
  /** The BoundsKind of runtime/abi.h. A failed check passes its operands and this to panicbounds. */
  readonly code: number;
  /** The index or slice expression; absent when the compiler made the check up. */
  readonly source: Expr | undefined;
}

/**
 * An unexported signed integer field that only this package's FieldWrite markers give a value,
 * other than zero or static data that is not negative. There is one record for each such field.
 */
export interface PrivateField {
  readonly kind: "field";
  readonly name: string;
  /** The greatest value that static data gives it. */
  greatestStatic: bigint;
}

/** What a Vector does. */
export interface VectorInstruction {
  readonly kind: "vector";
  readonly operation: VectorOperation;
  /** In bytes, of the operands' lanes. */
  readonly laneSize: number;
}

export type Aux =
  | VectorInstruction
  | SymbolRef
  | Slot
  | Access
  | Allocation
  | CallInfo
  | BoundsCheck
  | PrivateField;

export class Value {
  constant = 0n;
  aux: Aux | undefined = undefined;
  /** What the source calls it, such as "i", "len(row)" or "l.pos". */
  name: string | undefined = undefined;

  constructor(
    readonly id: number,
    public op: Op,
    public type: ValueType,
    public args: Value[],
    public block: Block,
    public pos: Position,
  ) {}
}

/**
 * How a block ends:
 * - plain: goes to its one successor.
 * - if: to the first successor when its one control is true, or else to the second.
 * - switch: by `cases` on its one integer control, or else to the first successor.
 * - return: returns its controls.
 * - exit: never gets to its end, since its last call does not return.
 */
export type BlockKind = "plain" | "if" | "switch" | "return" | "exit";

export interface SwitchCase {
  /** In its signed form, like a Const. */
  value: bigint;
  /** An index into `succs`. */
  successor: number;
}

export class Block {
  kind: BlockKind = "exit";
  values: Value[] = [];
  controls: Value[] = [];
  /** No block is listed twice, here or in `preds`. */
  succs: Block[] = [];
  preds: Block[] = [];
  cases: SwitchCase[] | undefined = undefined;
  /** Rarely runs: it leads to a panic, a slow path or a fallback. */
  isCold = false;

  /** `pos` is that of the jump, branch or return. */
  constructor(
    readonly id: number,
    public pos: Position,
  ) {}

  addSuccessor(successor: Block): void {
    this.succs.push(successor);
    successor.preds.push(this);
  }
}

export interface FuncHeader {
  readonly symbol: string;
  /** The name in tracebacks. */
  readonly displayName: string;
  readonly pos: Position;
  readonly linkage: Linkage;
  readonly isWrapper: boolean;
  /** It runs once, as the program starts. */
  readonly isInitializer?: boolean;
  /** Under `-pgo`. */
  readonly heat?: Heat;
  readonly params: readonly ScalarType[];
  readonly results: readonly ScalarType[];
  /** It calls `runtime.deferenter`, whose second return leads to what a panic needs of the frame. */
  readonly defers?: boolean;
  /**
   * It defers, and `runtime.deferenter` may really return again, after a recovered panic. That path
   * needs the values that were live at the call, and the slots, as the panic left them: every slot
   * counts as visible to calls and checks, and spill slots are not reused.
   */
  readonly recovers: boolean;
  /** False where `unsafe` may have given one piece of memory two types. */
  readonly trustsTypes: boolean;
  /** It has an `unsafe.Add`, so an AddPtr or OffPtr may start from nil, or go backwards. */
  readonly addsToPointers?: boolean;
  /** What holds of a program that links it. */
  readonly implies?: Iterable<Fact>;
  /** False for code from another package, which `-d` messages leave out. */
  readonly isReported: boolean;
}

export class Func {
  /** The first is the entry, which has no predecessors. */
  blocks: Block[] = [];
  /** Ids are below these counts, so that arrays can be indexed by them. */
  valueCount = 0;
  blockCount = 0;

  constructor(public header: FuncHeader) {}

  get entry(): Block {
    return this.blocks[0];
  }

  newBlock(pos: Position): Block {
    const block = new Block(this.blockCount++, pos);
    this.blocks.push(block);
    return block;
  }

  /** Makes a value for `block`. The caller puts it in the block's list. */
  newValue(block: Block, op: Op, type: ValueType, args: Value[], pos: Position): Value {
    return new Value(this.valueCount++, op, type, args, block, pos);
  }
}
