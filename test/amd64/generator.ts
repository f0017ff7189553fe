/** Random SSA functions that terminate: any control flow, every op, and more values than registers. */
import { phisOf } from "../../src/ssa/cfg.js";
import type { Op } from "../../src/ssa/ops.js";
import {
  byteSizes,
  Func,
  type Aux,
  type Block,
  type ScalarType,
  type Value,
  type ValueType,
} from "../../src/ssa/ssa.js";
import { BUFFER_SIZE, floatBits } from "./interpreter.js";

const INTEGERS: ScalarType[] = ["i8", "i16", "i32", "i32", "i64", "i64", "i64"];
const FLOATS: ScalarType[] = ["f32", "f64"];
const TYPES: ScalarType[] = [...INTEGERS, ...FLOATS, "bool"];
// prettier-ignore
const NUMBERS = [0n, 0n, 1n, 1n, -1n, 2n, 3n, 4n, 5n, 7n, 8n, 10n, 17n, 24n, 31n, 32n, 63n, 64n, 127n,
  128n, 255n, 65535n, 2n ** 31n, 2n ** 32n - 1n, 2n ** 40n, -(2n ** 31n), 2n ** 63n, ~(2n ** 40n), -77n];
const REALS = [0, -0, 1, -1.5, 3.25, 1e10, 1e19, -1e30, Infinity];

export class Random {
  constructor(private state: number) {}

  below(limit: number): number {
    this.state = (this.state + 0x9e3779b9) | 0;
    const mixed = Math.imul(this.state ^ (this.state >>> 16), 0x85ebca6b);
    return (Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35) >>> 8) % limit;
  }

  pick<Item>(items: readonly Item[]): Item {
    return items[this.below(items.length)];
  }

  integer(): bigint {
    if (this.below(4) > 0) return this.pick(NUMBERS);
    return BigInt(this.below(2 ** 24)) * 0x9e3779b97f4a7c15n;
  }
}

interface Size {
  blocks: number;
  variables: number;
}

const file = { name: "random.go", absolutePath: "/random.go" };
const pos = { file, line: 1, column: 1, offset: 0 };

/** A function for the C driver takes the buffer and two integers, and returns one. */
export function randomFunction(
  random: Random,
  symbol: string,
  callees: Func[],
  isRoot: boolean,
  size?: Size,
) {
  const types = (most: number) =>
    Array.from({ length: random.below(most) }, () => random.pick(TYPES));
  const params: ScalarType[] = isRoot ? ["ptr", "i64", "i64"] : ["ptr", ...types(22)];
  const results: ScalarType[] = isRoot ? ["i64"] : types(6);
  const flags = { isWrapper: false, recovers: false, trustsTypes: false, isReported: false };
  const header = { symbol, displayName: symbol, pos, params, results, ...flags };
  return new Generator(
    random,
    new Func({ ...header, linkage: "global" }),
    callees,
    isRoot,
    size ?? { blocks: random.below(isRoot ? 14 : 4), variables: random.pick([1, 4, 10, 40]) },
  ).run();
}

class Generator {
  private block: Block;
  /** The first is the fuel, which each backward branch uses up. */
  private variables: Value[] = [];
  private bases: Value[] = [];
  private readonly callOdds: number;

  constructor(
    private readonly random: Random,
    private readonly func: Func,
    private readonly callees: Func[],
    private readonly isRoot: boolean,
    private readonly size: Size,
  ) {
    this.block = func.newBlock(pos);
    this.callOdds = random.pick([0, 0, 1, 4]);
  }

  run(): Func {
    const { random, func } = this;
    const [buffer, ...params] = func.header.params.map((type, index) =>
      this.add("Param", type, [], BigInt(index)),
    );
    this.bases = [buffer, this.add("Addr", "ptr", [], 0n, { kind: "symbol", name: "buffer" })];
    if (this.isRoot && random.below(3) === 0) {
      const slot = { kind: "slot", size: BUFFER_SIZE, align: 8, name: undefined } as const;
      this.bases.push(this.add("SlotAddr", "ptr", [], 0n, slot));
      this.add("Zero", "void", [this.bases[2], this.constant("i64", BigInt(BUFFER_SIZE))]);
    }
    this.variables = [this.constant("i64", this.isRoot ? 12n : 2n), ...params];
    for (let count = this.size.variables; count > 0; count--) {
      this.variables.push(this.expression(random.pick(TYPES), 1));
    }
    const blocks = [this.block];
    for (let count = this.size.blocks; count > 0; count--) {
      blocks.push(func.newBlock(pos));
    }
    const outgoing = new Map<Block, Value[]>();
    blocks.forEach((block, index) => {
      this.block = block;
      block.isCold = index > 0 && random.below(6) === 0;
      if (index > 0) this.variables = this.variables.map(({ type }) => this.add("Phi", type, []));
      for (let count = random.below(6); count > 0; count--) this.statement();
      this.end(blocks, index);
      outgoing.set(block, this.variables);
    });
    for (const block of blocks) {
      phisOf(block).forEach(
        (phi, at) => (phi.args = block.preds.map((from) => outgoing.get(from)![at])),
      );
    }
    removeTrivialPhis(func);
    return func;
  }

  private add(op: Op, type: ValueType, args: Value[], constant = 0n, aux?: Aux): Value {
    const value = this.func.newValue(this.block, op, type, args, pos);
    Object.assign(value, { constant, aux });
    this.block.values.push(value);
    return value;
  }

  private constant(type: ScalarType, value = this.random.integer()): Value {
    if (FLOATS.includes(type)) {
      return this.add("Const", type, [], floatBits(this.random.pick(REALS), type));
    }
    const bits = type === "bool" ? value & 1n : BigInt.asIntN(byteSizes[type] * 8, value);
    return this.add("Const", type, [], bits);
  }

  private end(blocks: Block[], index: number): void {
    const { random, block } = this;
    const later = blocks.slice(index + 2, index + 14);
    if (index === blocks.length - 1) {
      block.kind = "return";
      const { results } = this.func.header;
      block.controls = this.isRoot
        ? [this.digest()]
        : results.map((type) => this.expression(type, 1));
      return;
    }
    const targets = [blocks[index + 1]];
    const choice = random.below(8);
    block.kind = "if";
    if (choice < 3 && index > 0) {
      const [fuel, ...others] = this.variables;
      this.variables = [this.add("Add", "i64", [fuel, this.constant("i64", -1n)]), ...others];
      block.controls = [this.add("Less", "bool", [this.constant("i64", 0n), fuel])];
      targets.unshift(blocks[index - random.below(Math.min(index, 12))]);
    } else if (choice < 6 && later.length > 0) {
      block.controls = [this.expression("bool", 3)];
      targets.splice(random.below(2), 0, random.pick(later));
    } else if (choice === 6 && later.length > 0) {
      targets.push(...later.slice(0, 1 + random.below(5)));
      this.endInSwitch(targets.length);
    } else {
      block.kind = "plain";
    }
    for (const target of targets) block.addSuccessor(target);
  }

  private endInSwitch(successors: number): void {
    const { random, block } = this;
    const type = random.pick(INTEGERS);
    const first = random.pick([0n, 0n, -9n, 20n, random.integer()]);
    const offset = this.add("And", type, [this.expression(type, 1), this.constant(type, 15n)]);
    block.kind = "switch";
    block.controls = [this.add("Add", type, [offset, this.constant(type, first)])];
    const values = Array.from({ length: random.below(16) }, () =>
      random.below(6) === 0 ? random.integer() : first + BigInt(random.below(16)),
    );
    const distinct = new Set(values.map((value) => BigInt.asIntN(byteSizes[type] * 8, value)));
    block.cases = [...distinct].map((value) => ({ value, successor: random.below(successors) }));
  }

  private digest(): Value {
    return this.variables.reduce((sum, variable) => {
      let part = FLOATS.includes(variable.type as ScalarType) ? this.bitsOf(variable) : variable;
      if (part.type !== "i64") part = this.add("ZeroExt", "i64", [part]);
      return this.add("Add", "i64", [
        this.add("Mul", "i64", [sum, this.constant("i64", 33n)]),
        part,
      ]);
    });
  }

  /** Go leaves the bits of a NaN open, so none may be seen. */
  private withoutNaN(value: Value): Value {
    const type = value.type as ScalarType;
    if (!FLOATS.includes(type)) return value;
    return this.add("CondSelect", type, [
      this.add("EqF", "bool", [value, value]),
      value,
      this.constant(type),
    ]);
  }

  private bitsOf(float: Value): Value {
    return this.add("Bitcast", float.type === "f32" ? "i32" : "i64", [this.withoutNaN(float)]);
  }

  private assign(value: Value): void {
    const fitting = this.variables.flatMap(({ type }, at) =>
      at > 0 && type === value.type ? [at] : [],
    );
    if (fitting.length > 0) this.variables = this.variables.with(this.random.pick(fitting), value);
  }

  /** Leaves at least 400 bytes after it. */
  private address(isAligned = false): Value {
    const { random } = this;
    let pointer = random.pick(this.bases);
    if (random.below(4) === 0) this.add("NilCheck", "void", [pointer]);
    if (!isAligned && random.below(2) === 0) {
      let index = this.add("And", "i64", [this.expression("i64", 0), this.constant("i64", 15n)]);
      if (random.below(3) === 0) index = this.add("Add", "i64", [index, this.constant("i64", 2n)]);
      const [op, by] = random.pick([
        ["Mul", 1n],
        ["Mul", 24n],
        ["Lsh", 2n],
        ["LshMasked", 3n],
      ] as const);
      const bytes = this.add(op, "i64", [index, this.constant("i64", by)]);
      pointer = this.add("AddPtr", "ptr", [pointer, bytes]);
    }
    return random.below(2) === 0
      ? pointer
      : this.add("OffPtr", "ptr", [pointer], BigInt(8 * random.below(20)));
  }

  private byteCount(): Value {
    return this.constant("i64", BigInt(this.random.below(this.random.pick([9, 40, 300]))));
  }

  private statement(): void {
    const { random } = this;
    const type = random.pick(INTEGERS);
    const choice = random.below(20 + this.callOdds * 2);
    if (choice >= 20) return this.call();
    if (choice === 0) {
      const stored = this.withoutNaN(this.expression(random.pick([...INTEGERS, ...FLOATS]), 1));
      this.add("Store", "void", [this.address(), stored]);
    } else if (choice === 1) {
      const [pointer, change] = [this.address(), this.expression(type, 0)];
      const args = [this.add("Load", type, [pointer]), change];
      if (random.below(3) === 0) args.reverse();
      const changed = this.add(random.pick(["Add", "Sub", "And", "Or", "Xor"]), type, args);
      this.add("Store", "void", [pointer, changed]);
    } else if (choice === 2) {
      if (random.below(2) === 0) this.add("Zero", "void", [this.address(), this.byteCount()]);
      else this.add("Move", "void", [this.address(), this.address(), this.byteCount()]);
    } else if (choice === 3) {
      const wide = random.pick(["i32", "i64"] as const);
      const op = random.pick(["AtomicSwap", "AtomicAdd", "AtomicAnd", "AtomicOr"] as const);
      const args = [this.address(true), this.expression(wide, 1)];
      if (random.below(4) > 0) this.assign(this.add(op, wide, args));
      else
        this.assign(this.add("AtomicCompareAndSwap", "bool", [...args, this.expression(wide, 0)]));
    } else if (choice === 4 && random.below(3) === 0) {
      this.check();
    } else if (choice === 5) {
      this.add("KeepAlive", "void", [this.expression("i64", 0)]);
    } else {
      this.assign(this.expression(random.pick(this.variables).type as ScalarType, random.below(4)));
    }
  }

  private check(): void {
    const { random } = this;
    const args = [this.expression("i64", 1), this.expression("i64", 1)];
    if (random.below(4) === 0) {
      this.add("Check", "void", [this.add("Neq", "bool", args)], 0n, {
        kind: "symbol",
        name: "failed",
      });
      return;
    }
    if (random.below(4) > 0) args[0] = this.add("And", "i64", [args[0], this.constant("i64", 1n)]);
    const aux = { kind: "bounds", code: random.below(8), source: undefined } as const;
    this.add(random.pick(["IsInBounds", "IsSliceInBounds"]), "void", args, 0n, aux);
  }

  private call(): void {
    const header = this.random.pick([undefined, ...this.callees])?.header;
    const name = header?.symbol ?? "clobber";
    const results = header?.results ?? [];
    const args = (header?.params ?? []).map((type) =>
      type === "ptr" ? this.bases[0] : this.expression(type, this.random.below(2)),
    );
    const code = this.add("Addr", "ptr", [], 0n, { kind: "symbol", name });
    const info = { kind: "call", convention: "go", hasClosure: false, results } as const;
    const call = this.add("Call", "tuple", [code, ...args], 0n, info);
    const parts = results.map((type, index) => this.add("Select", type, [call], BigInt(index)));
    for (const part of parts) this.assign(part);
  }

  private expression(type: ScalarType, depth: number): Value {
    const { random } = this;
    if (depth <= 0 || random.below(8) === 0) {
      const fitting = this.variables.filter((variable) => variable.type === type);
      const recent = this.block.values.slice(-6).filter((value) => value.type === type);
      const choice = random.below(10);
      if (choice < 5 && fitting.length > 0) return random.pick(fitting);
      if (choice < 6 && recent.length > 0) return random.pick(recent);
      const loads = choice < 8 && type !== "bool" && depth >= 0 && random.below(3) > 0;
      return loads ? this.add("Load", type, [this.address()]) : this.constant(type);
    }
    const operand = (of: ScalarType) => this.expression(of, random.below(depth));
    const make = (ops: Op[], ...of: ScalarType[]) =>
      this.add(random.pick(ops), type, of.map(operand));
    if (random.below(12) === 0) return make(["CondSelect"], "bool", type, type);
    if (random.below(30) === 0) return make(["Copy"], type);
    if (type === "bool") return this.condition(make, operand);
    if (!FLOATS.includes(type)) return this.integer(type, make, operand);
    return random.pick([
      () => make(["AddF", "SubF", "MulF", "DivF", "MinF", "MaxF"], type, type),
      () => make(["AddF", "MulF"], type, type),
      () => make(["NegF", "AbsF", "SqrtF"], type),
      () => this.add("RoundF", type, [operand(type)], BigInt(random.below(4))),
      () => make(["FloatToFloat"], type === "f32" ? "f64" : "f32"),
      () => make(["IntToFloat"], random.pick(["i32", "i64"])),
      () => make(["UintToFloat"], "i64"),
      () => make(["Bitcast"], type === "f32" ? "i32" : "i64"),
    ])();
  }

  private condition(make: Make, operand: (of: ScalarType) => Value): Value {
    const { random } = this;
    const [integer, float] = [random.pick(INTEGERS), random.pick(FLOATS)];
    const masked = () => this.add("And", integer, [operand(integer), this.mask(integer, operand)]);
    return random.pick([
      () => make(["Eq", "Neq", "Less", "Leq", "LessU", "LeqU"], integer, integer),
      () => make(["Less", "LessU"], integer, integer),
      () => make(["EqF", "NeqF", "LessF", "LeqF"], float, float),
      () => make(["And", "Or", "Xor", "Eq", "Neq"], "bool", "bool"),
      () => make(["Not"], "bool"),
      () => this.add(random.pick(["Eq", "Neq"]), "bool", [masked(), this.constant(integer, 0n)]),
      () => {
        const [bit, count] = [this.constant(integer), this.constant("i64")];
        const word = this.add("RshUMasked", integer, [operand(integer), count]);
        const selected = this.add("And", integer, [word, bit]);
        return this.add(random.pick(["Eq", "Neq"]), "bool", [
          selected,
          random.pick([bit, this.constant(integer, 0n)]),
        ]);
      },
      () => this.add("MemEqual", "bool", [this.address(), this.address(), this.byteCount()]),
    ])();
  }

  /** Often a single bit or its complement, which have instructions of their own. */
  private mask(type: ScalarType, operand: (of: ScalarType) => Value): Value {
    const choice = this.random.below(3);
    if (choice === 0) return operand(type);
    const bit = this.add("LshMasked", type, [this.constant(type, 1n), operand("i64")]);
    return choice === 1 ? bit : this.add("Com", type, [bit]);
  }

  private integer(type: ScalarType, make: Make, operand: (of: ScalarType) => Value): Value {
    const { random } = this;
    const other = random.pick(INTEGERS);
    const growth = byteSizes[type] - byteSizes[other];
    const divisor = () => this.add("Or", type, [operand(type), this.constant(type, 1n)]);
    const wide = (op: Op, ...more: Value[]) => {
      const tuple = this.add(op, "tuple", [operand("i64"), operand("i64"), ...more]);
      return random.pick([0n, 1n].map((part) => this.add("Select", "i64", [tuple], part)));
    };
    const carry = (): Value => {
      if (random.below(2) === 0)
        return this.add("And", "i64", [operand("i64"), this.constant("i64", 1n)]);
      const tuple = this.add("AddCarry", "tuple", [
        operand("i64"),
        operand("i64"),
        this.constant("i64", 0n),
      ]);
      return this.add("Select", "i64", [tuple], 1n);
    };
    const makers = [
      () => make(["Add"], type, type),
      () => make(["Add", "Sub", "Mul", "And", "Or", "Xor"], type, type),
      () =>
        this.add(random.pick(["Add", "Mul", "And"]), type, [operand(type), this.constant(type)]),
      () =>
        this.add(random.pick(["And", "Or", "Xor"]), type, [
          operand(type),
          this.mask(type, operand),
        ]),
      () => make(["Neg", "Com", "Bswap"], type),
      () =>
        make(
          ["Lsh", "Rsh", "RshU", "LshMasked", "RshMasked", "RshUMasked", "RotateLeft"],
          type,
          "i64",
        ),
      () => this.add(random.pick(["Div", "Mod", "DivU", "ModU"]), type, [operand(type), divisor()]),
      () => make(growth > 0 ? ["SignExt", "ZeroExt"] : growth < 0 ? ["Trunc"] : ["Copy"], other),
      () => make(["ZeroExt"], "bool"),
    ];
    if (byteSizes[type] >= 4) {
      makers.push(
        () => make(["HMul", "HMulU"], type, type),
        () => make(["FloatToInt"], random.pick(FLOATS)),
      );
    }
    if (type === "i64") {
      makers.push(
        () => make(["Ctz", "BitLen", "PopCount"], other),
        () => make(["FloatToUint"], random.pick(FLOATS)),
        () => this.add("Slicemask", type, [carry()]),
        () => wide("MulWide"),
        () => wide(random.pick(["AddCarry", "SubBorrow"]), carry()),
      );
    }
    return random.pick(makers)();
  }
}

type Make = (ops: Op[], ...operandTypes: ScalarType[]) => Value;

/** The generator gives each block a phi for each variable. Most have only one real input. */
function removeTrivialPhis(func: Func): void {
  for (let isChanged = true; isChanged;) {
    const replacements = new Map<Value, Value>();
    const resolve = (value: Value): Value => {
      const replacement = replacements.get(value);
      return replacement ? resolve(replacement) : value;
    };
    for (const phi of func.blocks.flatMap(phisOf)) {
      const [only, ...more] = new Set(phi.args.map(resolve).filter((arg) => arg !== phi));
      if (more.length === 0) replacements.set(phi, only);
    }
    for (const block of func.blocks) {
      block.values = block.values.filter((value) => !replacements.has(value));
      for (const value of block.values) value.args = value.args.map(resolve);
      block.controls = block.controls.map(resolve);
    }
    isChanged = replacements.size > 0;
  }
}
