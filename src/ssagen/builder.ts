/** What the parts of SSA construction share while they work on one function. */
import type { Descriptors } from "../data/descriptors.js";
import type { DataTable } from "../data/table.js";
import type { StaticValues } from "../data/values.js";
import type * as ir from "../ir/ir.js";
import type { MethodSets } from "../ir/methods.js";
import type { Type } from "../ir/types.js";
import type { Heat } from "../support/heat.js";
import type { CompileOptions } from "../support/options.js";
import type { Fact } from "../ssa/data.js";
import type { Func, Slot, Value } from "../ssa/ssa.js";
import type { PrivateFields } from "./private-fields.js";
import type { Register } from "./registers.js";
import { accessOf, isFlat, scalarsOf } from "./scalars.js";
import { Writer } from "./writer.js";

/** Common to all the functions of a package. */
export interface BuildEnvironment {
  readonly heat: Heat | undefined;
  readonly options: CompileOptions;
  readonly data: DataTable;
  readonly descriptors: Descriptors;
  readonly statics: StaticValues;
  readonly methods: MethodSets;
  readonly privateFields: PrivateFields;
}

export interface Memory {
  readonly kind: "memory";
  readonly address: Value;
  /** As in an `Access`. */
  readonly container: string;
}

export type Place =
  Memory | { readonly kind: "registers"; readonly registers: readonly Register[] };

/** Where a variable lives. An indirect one has its address in a register. */
export type Home =
  | { readonly kind: "registers"; readonly registers: readonly Register[] }
  | { readonly kind: "slot"; readonly slot: Slot; readonly offset: number }
  | { readonly kind: "indirect"; readonly pointer: Register; readonly isInAnnex?: boolean };

/** The mutually recursive entry points, passed as data so that imports form no circle. */
export interface Evaluators {
  value(builder: Builder, expr: ir.Expr): Value[];
  place(builder: Builder, expr: ir.Expr): Place;
}

export function memoryAt(address: Value, container: string): Memory {
  return { kind: "memory", address, container };
}

export class Builder extends Writer {
  readonly homes = new Map<ir.Variable, Home>();
  /** The closures that this function makes, which need building too. */
  readonly closures = new Set<ir.Func>();
  /** It has turned an unsafe pointer into a typed one. */
  reinterpretsMemory = false;
  /** The bytes of objects that are in the frame for certain, and count against its allowance. */
  objectBytes = 0;
  /** It has an `unsafe.Add`. */
  addsToPointers = false;
  /** What holds of a program that links it. */
  readonly implies = new Set<Fact>();

  constructor(
    func: Func,
    readonly source: ir.Func,
    readonly env: BuildEnvironment,
    private readonly evaluators: Evaluators,
  ) {
    super(func);
  }

  /** The scalars of a flat value. */
  value(expr: ir.Expr): Value[] {
    const { pos } = this;
    this.pos = expr.pos;
    const values = this.evaluators.value(this, expr);
    this.pos = pos;
    return values;
  }

  scalar(expr: ir.Expr): Value {
    return this.value(expr)[0];
  }

  /** Where a place is, or where a value of any type can be read until the next write. */
  place(expr: ir.Expr): Place {
    const { pos } = this;
    this.pos = expr.pos;
    const place = this.evaluators.place(this, expr);
    this.pos = pos;
    return place;
  }

  /** The address at which a value can be read until the next write. */
  addressOf(expr: ir.Expr): Value {
    if (isFlat(expr.type)) return this.spill(expr.type, this.value(expr));
    return this.inMemory(expr).address;
  }

  inMemory(expr: ir.Expr): Memory {
    const place = this.place(expr);
    if (place.kind !== "memory") throw new Error("a variable in registers has no address");
    return place;
  }

  spill(type: Type, values: Value[]): Value {
    const address = this.frameSpace(type.size, type.align);
    this.put(memoryAt(address, ""), type, values);
    return address;
  }

  get(place: Place, type: Type): Value[] {
    if (place.kind === "registers") return place.registers.map((register) => this.read(register));
    return scalarsOf(type).map(({ type, offset, tag, container = place.container }) =>
      this.load(type, this.offset(place.address, offset), accessOf(tag, container)),
    );
  }

  put(place: Place, type: Type, values: readonly Value[]): void {
    scalarsOf(type).forEach(({ offset, tag, container }, index) => {
      if (place.kind === "registers") return this.write(place.registers[index], values[index]);
      const access = accessOf(tag, container ?? place.container);
      this.store(this.offset(place.address, offset), values[index], access);
    });
  }

  /** Copies a value of any type from memory. */
  copy(to: Place, from: Memory, type: Type): void {
    if (to.kind === "memory" && !isFlat(type)) this.move(to.address, from.address, type);
    else this.put(to, type, this.get(from, type));
  }

  zeroOf(type: Type): Value[] {
    return scalarsOf(type).map((scalar) => this.constant(scalar.type, 0n));
  }

  descriptor(type: Type): Value {
    return this.symbol(this.env.descriptors.typeSymbol(type));
  }
}
