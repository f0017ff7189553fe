/** Appends instructions and blocks to a function. It knows nothing of Go's types. */
import type { Position } from "../support/position.js";
import { OVER_POINTERS } from "../ssa/memory/barriers.js";
import type { Op } from "../ssa/ops.js";
import type { Access, Aux, Block, CallInfo, Func, ScalarType, Slot } from "../ssa/ssa.js";
import { byteSizes, type Value, type ValueType } from "../ssa/ssa.js";
import { type Register, Registers } from "./registers.js";

interface Extent {
  readonly size: number;
  readonly hasPointers: boolean;
}

export class Writer {
  block: Block;
  /** The position that new instructions get. */
  pos: Position;
  readonly registers: Registers;
  private readonly constants = new Map<ScalarType, Map<bigint, Value>>();

  constructor(readonly func: Func) {
    this.pos = func.header.pos;
    this.block = func.newBlock(this.pos);
    this.registers = new Registers(func, (type) => this.constant(type, 0n));
  }

  op(op: Op, type: ValueType, ...args: Value[]): Value {
    const value = this.func.newValue(this.block, op, type, args, this.pos);
    this.block.values.push(value);
    return value;
  }

  opWith(op: Op, type: ValueType, aux: Aux | undefined, constant: bigint, args: Value[]): Value {
    const value = this.op(op, type);
    value.args = args;
    value.aux = aux;
    value.constant = constant;
    return value;
  }

  /** Constants are shared, and lie in the entry block. */
  constant(type: ScalarType, bits: bigint): Value {
    let known = this.constants.get(type);
    if (!known) this.constants.set(type, (known = new Map<bigint, Value>()));
    let value = known.get(bits);
    if (value) return value;
    const { entry, header } = this.func;
    value = this.func.newValue(entry, "Const", type, [], header.pos);
    value.constant = BigInt.asIntN(8 * byteSizes[type], bits);
    entry.values.push(value);
    known.set(bits, value);
    return value;
  }

  int(value: number | bigint): Value {
    return this.constant("i64", BigInt(value));
  }

  bool(value: boolean): Value {
    return this.constant("bool", BigInt(value));
  }

  nil(): Value {
    return this.constant("ptr", 0n);
  }

  symbol(name: string, offset = 0): Value {
    return this.opWith("Addr", "ptr", { kind: "symbol", name }, BigInt(offset), []);
  }

  slotAddress(slot: Slot): Value {
    return this.opWith("SlotAddr", "ptr", slot, 0n, []);
  }

  /** The address of new memory in the frame. */
  frameSpace(size: number, align = 8): Value {
    return this.slotAddress({ kind: "slot", size, align, name: undefined });
  }

  offset(pointer: Value, bytes: number): Value {
    return bytes === 0
      ? pointer
      : this.opWith("OffPtr", "ptr", undefined, BigInt(bytes), [pointer]);
  }

  scale(count: Value, size: number): Value {
    if (count.op === "Const") return this.int(count.constant * BigInt(size));
    return size === 1 ? count : this.op("Mul", "i64", count, this.int(size));
  }

  /** The address of element `index` in a row of elements of `size` bytes. */
  elementAddress(base: Value, index: Value, size: number): Value {
    if (size === 0) return base;
    const isNear = index.op === "Const" && BigInt.asUintN(64, index.constant) < 2 ** 31 / size;
    if (isNear) return this.offset(base, Number(index.constant) * size);
    return this.op("AddPtr", "ptr", base, this.scale(index, size));
  }

  load(type: ScalarType, address: Value, access: Access): Value {
    return this.opWith("Load", type, access, 0n, [address]);
  }

  store(address: Value, value: Value, access: Access): void {
    // The headers of package reflect keep a pointer in a uintptr, and `unsafe` allows writing that.
    const isHeaderData = access.scalar === "uintptr" && access.container.startsWith("Data@");
    this.opWith("Store", "void", access, isHeaderData ? OVER_POINTERS : 0n, [address, value]);
  }

  move(to: Value, from: Value, { size, hasPointers }: Extent): void {
    const constant = hasPointers ? OVER_POINTERS : 0n;
    if (size > 0) this.opWith("Move", "void", undefined, constant, [to, from, this.int(size)]);
  }

  clear(address: Value, { size, hasPointers }: Extent): void {
    const constant = hasPointers ? OVER_POINTERS : 0n;
    if (size > 0) this.opWith("Zero", "void", undefined, constant, [address, this.int(size)]);
  }

  isNil(pointer: Value): Value {
    return this.op("Eq", "bool", pointer, this.nil());
  }

  isNotNil(pointer: Value): Value {
    return this.op("Neq", "bool", pointer, this.nil());
  }

  nilCheck(pointer: Value, targetSize = 0): Value {
    const isKnown = pointer.op === "Addr" || pointer.op === "SlotAddr" || pointer.op === "Alloc";
    if (!isKnown) this.opWith("NilCheck", "void", undefined, BigInt(targetSize), [pointer]);
    return pointer;
  }

  /** Panics through a function of the runtime unless `condition` holds. */
  check(condition: Value, runtimeName: string): void {
    const panic: Aux = { kind: "symbol", name: `runtime.${runtimeName}` };
    this.opWith("Check", "void", panic, 0n, [condition]);
  }

  parts(tuple: Value, types: readonly ScalarType[]): Value[] {
    return types.map((type, index) =>
      this.opWith("Select", type, undefined, BigInt(index), [tuple]),
    );
  }

  call(info: Omit<CallInfo, "kind">, operands: Value[]): Value[] {
    const call = this.opWith("Call", "tuple", { kind: "call", ...info }, 0n, operands);
    return this.parts(call, info.results);
  }

  runtime(name: string, args: Value[], ...results: ScalarType[]): Value[] {
    const operands = [this.symbol(`runtime.${name}`), ...args];
    return this.call({ convention: "go", hasClosure: false, results }, operands);
  }

  read(register: Register): Value {
    return this.registers.read(this.block, register);
  }

  write(register: Register, value: Value): void {
    this.registers.write(this.block, register, value);
  }

  newBlock(isCold = this.block.isCold): Block {
    const block = this.func.newBlock(this.pos);
    block.isCold = isCold;
    return block;
  }

  end(kind: Block["kind"], controls: Value[], successors: readonly Block[]): void {
    const { block } = this;
    block.kind = kind;
    block.pos = this.pos;
    block.controls = controls;
    for (const successor of successors) block.addSuccessor(successor);
  }

  /** Runs one of two arms, and gives the values of the one that ran. */
  choose(
    condition: Value,
    ifTrue: () => Value[],
    ifFalse: () => Value[],
    expectation: "either" | "rarely" = "either",
  ): Value[] {
    const { pos } = this;
    const arms = [this.newBlock(expectation === "rarely" || undefined), this.newBlock()];
    const join = this.newBlock();
    this.end("if", [condition], arms);
    const [first, second] = [ifTrue, ifFalse].map((arm, index) => {
      this.block = arms[index];
      const values = arm();
      this.pos = pos;
      this.end("plain", [], [join]);
      return values;
    });
    this.block = join;
    return first.map((value, index) => this.op("Phi", value.type, value, second[index]));
  }

  /** Goes on if `condition` holds, and otherwise runs `fail`, which must not return. */
  require(condition: Value, fail: () => void): void {
    const [next, failure] = [this.newBlock(), this.newBlock(true)];
    this.end("if", [condition], [next, failure]);
    this.block = failure;
    fail();
    this.end("exit", [], []);
    this.block = next;
  }
}
