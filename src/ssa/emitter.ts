/** Appends new instructions to a block. */
import type { Position } from "../support/position.js";
import type { Op } from "./ops.js";
import type { Access, Aux, Block, CallInfo, Value, ValueType } from "./ssa.js";
import type { Unit } from "./unit.js";

/** May overlap any other access. */
export const untypedAccess: Access = {
  kind: "access",
  scalar: "",
  container: "",
  isConstant: false,
};

const callWithoutResults: CallInfo = {
  kind: "call",
  convention: "go",
  hasClosure: false,
  results: [],
};

export class Emitter {
  constructor(
    readonly unit: Unit,
    public block: Block,
    public pos: Position,
  ) {}

  emit(op: Op, type: ValueType, args: Value[], constant = 0n, aux?: Aux): Value {
    const value = this.unit.func.newValue(this.block, op, type, args, this.pos);
    value.constant = constant;
    value.aux = aux;
    return this.append(value);
  }

  /** Returns what stands for `value`, which a subclass may have simplified. */
  protected append(value: Value): Value {
    this.block.values.push(value);
    return value;
  }

  constant(type: ValueType, value: bigint): Value {
    return this.unit.constant(type, value);
  }

  unary(op: Op, operand: Value): Value {
    return this.emit(op, operand.type, [operand]);
  }

  /** A bigint is a constant of the first operand's type. */
  binary(op: Op, left: Value, right: Value | bigint): Value {
    return this.emit(op, left.type, [left, this.operand(left, right)]);
  }

  compare(op: Op, left: Value, right: Value | bigint): Value {
    return this.emit(op, "bool", [left, this.operand(left, right)]);
  }

  /** A shift or rotation by a constant below the width. */
  shift(op: Op, operand: Value, count: number): Value {
    if (count === 0) return operand;
    return this.emit(op, operand.type, [operand, this.constant("i64", BigInt(count))]);
  }

  convert(op: Op, type: ValueType, operand: Value): Value {
    return operand.type === type ? operand : this.emit(op, type, [operand]);
  }

  offset(pointer: Value, bytes: number): Value {
    return bytes === 0 ? pointer : this.emit("OffPtr", "ptr", [pointer], BigInt(bytes));
  }

  load(type: ValueType, address: Value, access: Aux | undefined): Value {
    return this.emit("Load", type, [address], 0n, access);
  }

  store(address: Value, stored: Value, access: Aux | undefined): Value {
    return this.emit("Store", "void", [address, stored], 0n, access);
  }

  /** Calls a function of the runtime that has no results. */
  callRuntime(name: string, args: Value[]): Value {
    const callee = this.unit.address(`runtime.${name}`);
    return this.emit("Call", "tuple", [callee, ...args], 0n, callWithoutResults);
  }

  /** Appends a copy of `original` with other operands. */
  copy(original: Value, args: Value[]): Value {
    this.pos = original.pos;
    const copy = this.emit(original.op, original.type, args, original.constant, original.aux);
    copy.name ??= original.name;
    return copy;
  }

  /** Ends the block with a branch. Targets with phis need their operands from the caller. */
  branch(condition: Value, ifTrue: Block, ifFalse: Block): void {
    const { block } = this;
    block.kind = "if";
    block.pos = this.pos;
    block.controls = [condition];
    block.addSuccessor(ifTrue);
    block.addSuccessor(ifFalse);
  }

  private operand(left: Value, right: Value | bigint): Value {
    return typeof right === "bigint" ? this.constant(left.type, right) : right;
  }
}
