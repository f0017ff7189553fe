/** Gives each variable its home, and passes captured ones into closures. */
import { isMixed } from "../data/pointer-words.js";
import type * as ir from "../ir/ir.js";
import { isWrittenName } from "../ir/nodes.js";
import { alignUp, basic, structOf, type Type } from "../ir/types.js";
import type { NamedVariable, Value } from "../ssa/ssa.js";
import {
  allocateInAnnex,
  belongsInAnnex,
  objectSpace,
  allocateLasting,
  isInFrame,
  LARGEST_TEMPORARY,
} from "./allocation.js";
import { type Builder, type Home, type Memory, memoryAt, type Place } from "./builder.js";
import { newRegister, type Register } from "./registers.js";
import { accessOf, isFlat, scalarsOf, VARIABLE } from "./scalars.js";

/** What messages call each scalar of a value that the source calls `name`. */
export function scalarNames(name: string, type: Type): (string | undefined)[] {
  if (!isWrittenName(name) || type.size === 0) return [];
  switch (type.kind) {
    case "slice":
    case "string":
      return [name, `len(${name})`, `cap(${name})`];
    case "struct":
      return type.fields.flatMap((field) => {
        const names = scalarNames(`${name}.${field.name}`, field.type);
        return scalarsOf(field.type).map((_, index) => names[index]);
      });
    default:
      return [name];
  }
}

function registersFor({ name, type }: ir.Variable): Home {
  const names = scalarNames(name, type);
  const registers = scalarsOf(type).map((scalar, at) => newRegister(scalar.type, names[at]));
  return { kind: "registers", registers };
}

function isOnHeap({ storage, role, type }: ir.Variable): boolean {
  return storage === "heap" || (role === "temporary" && type.size > LARGEST_TEMPORARY);
}

/** Whether gc may have it on the heap, or in the frame of a function that it does not inline. */
function mayBeAbsentUnderGc({ role, storage, type, pos }: ir.Variable): boolean {
  return role === "local" && (storage === "frame" || (!!pos.inlined && !isFlat(type)));
}

/** Under `-N`, a named variable or its address stays in the frame, where a debugger can read it. */
function forDebugger(
  builder: Builder,
  variable: ir.Variable,
  isIndirect: boolean,
): NamedVariable | undefined {
  const { name, type, pos, role } = variable;
  if (builder.env.options.optimize || pos.inlined || name === "_" || !isWrittenName(name))
    return undefined;
  return { name, type, pos, isParameter: role === "param", isIndirect };
}

function setAddress(
  builder: Builder,
  variable: ir.Variable,
  pointer: Register,
  address: Value,
): void {
  builder.write(pointer, address);
  const named = forDebugger(builder, variable, true);
  if (!named) return;
  const slot = { kind: "slot", size: 8, align: 8, name: undefined, variable: named } as const;
  builder.store(builder.slotAddress(slot), address, referenceAccess);
}

function homeOf(builder: Builder, variable: ir.Variable): Home {
  let home = builder.homes.get(variable);
  if (home) return home;
  const { name, type, role, storage } = variable;
  // After a recovered panic, registers no longer hold the results.
  const survivesPanics = role === "result" && builder.func.header.recovers;
  const named = forDebugger(builder, variable, false);
  if (isOnHeap(variable)) {
    home = { kind: "indirect", pointer: newRegister("ptr") };
  } else if (mayBeAbsentUnderGc(variable) && belongsInAnnex(builder, type.size)) {
    home = { kind: "indirect", pointer: newRegister("ptr"), isInAnnex: true };
  } else if (storage === "value" && isFlat(type) && !survivesPanics && !named) {
    home = registersFor(variable);
  } else {
    const { size, align } = type;
    home = {
      kind: "slot",
      slot: { kind: "slot", size, align, name: name || undefined, variable: named },
      offset: 0,
    };
  }
  builder.homes.set(variable, home);
  return home;
}

export function placeOfVariable(builder: Builder, variable: ir.Variable): Place {
  const home = homeOf(builder, variable);
  if (home.kind === "registers") return home;
  if (home.kind === "indirect") return memoryAt(builder.read(home.pointer), VARIABLE);
  return memoryAt(builder.offset(builder.slotAddress(home.slot), home.offset), VARIABLE);
}

/** Makes a new instance of the variable. One on the heap is already zero. */
export function createVariable(
  builder: Builder,
  variable: ir.Variable,
): { place: Place; isCleared: boolean } {
  const home = homeOf(builder, variable);
  const isCleared = home.kind === "indirect" && isOnHeap(variable);
  if (isCleared) {
    const { type } = variable;
    const address = allocateLasting(builder, builder.int(type.size), type, variable.space);
    setAddress(builder, variable, home.pointer, address);
  } else if (home.kind === "indirect" && home.isInAnnex) {
    const { size, hasPointers } = variable.type;
    setAddress(builder, variable, home.pointer, allocateInAnnex(builder, size, hasPointers, false));
  }
  return { place: placeOfVariable(builder, variable), isCleared };
}

export function createWith(builder: Builder, variable: ir.Variable, values: Value[]): void {
  builder.put(createVariable(builder, variable).place, variable.type, values);
}

/** Gives a temporary the value in `from`, a part of `area` that nothing else will use. */
export function takeOver(builder: Builder, variable: ir.Variable, from: Memory, area: Value): void {
  const { address } = from;
  if (area.aux?.kind === "slot" && !isFlat(variable.type) && !builder.homes.has(variable)) {
    const offset = address === area ? 0 : Number(address.constant);
    builder.homes.set(variable, { kind: "slot", slot: area.aux, offset });
  } else {
    builder.copy(createVariable(builder, variable).place, from, variable.type);
  }
}

/** Lets the variable live in memory that already exists, unless it must be on the heap. */
export function adoptMemory(builder: Builder, variable: ir.Variable, address: Value): boolean {
  if (isOnHeap(variable)) return false;
  liveAt(builder, variable, address);
  return true;
}

function liveAt(builder: Builder, variable: ir.Variable, address: Value): void {
  const pointer: Register = newRegister("ptr");
  builder.homes.set(variable, { kind: "indirect", pointer });
  setAddress(builder, variable, pointer, address);
}

const CLOSURE = "closure";
export const codeAccess = accessOf("code", CLOSURE);
const referenceAccess = accessOf("pointer", CLOSURE);

/** The offset of each capture in a closure, and then the closure's size. */
function layOutClosure({ captures }: ir.Func): number[] {
  let end = 8;
  const offsets = captures.map(({ variable: { type }, byReference }) => {
    const offset = alignUp(end, byReference ? 8 : type.align);
    end = offset + (byReference ? 8 : type.size);
    return offset;
  });
  return [...offsets, alignUp(end, 8)];
}

/** A type that tells the collector enough about the words of a closure. */
function closureContents(func: ir.Func, hasPointers: boolean): Type {
  const types = func.captures.map(({ variable, byReference }) =>
    byReference ? basic.unsafePointer : variable.type,
  );
  if (!hasPointers) return basic.int;
  if (!types.some((type) => !type.hasPointers || isMixed(type))) return basic.unsafePointer;
  const fields = [basic.unsafePointer, ...types];
  return structOf(
    fields.map((type, at) => ({ name: `F${at}`, pkgPath: "", type, embedded: false, tag: "" })),
  );
}

export function makeClosure(builder: Builder, { func, site }: ir.ExprOf<"closure">): Value {
  builder.closures.add(func);
  const { captures } = func;
  if (captures.length === 0) return builder.symbol(builder.env.data.closureOf(func.symbol));
  const offsets = layOutClosure(func);
  const size = offsets[captures.length];
  const hasPointers = captures.some((item) => item.byReference || item.variable.type.hasPointers);
  const closure = isInFrame(site)
    ? objectSpace(builder, size, 8, hasPointers)
    : allocateLasting(builder, builder.int(size), closureContents(func, hasPointers), site.space);
  builder.store(closure, builder.symbol(func.symbol), codeAccess);
  captures.forEach(({ variable, byReference }, index) => {
    const from = placeOfVariable(builder, variable);
    const to = memoryAt(builder.offset(closure, offsets[index]), CLOSURE);
    if (from.kind === "registers") {
      if (byReference) throw new Error(`${variable.name} is captured but has no address`);
      builder.put(to, variable.type, builder.get(from, variable.type));
    } else if (byReference) {
      builder.store(to.address, from.address, referenceAccess);
    } else {
      builder.copy(to, from, variable.type);
    }
  });
  return closure;
}

export function receiveCaptures(builder: Builder, closure: Value): void {
  const offsets = layOutClosure(builder.source);
  builder.source.captures.forEach(({ variable, byReference }, index) => {
    const held: Memory = memoryAt(builder.offset(closure, offsets[index]), CLOSURE);
    if (byReference) {
      liveAt(builder, variable, builder.load("ptr", held.address, referenceAccess));
    } else if (isFlat(variable.type) && !forDebugger(builder, variable, true)) {
      builder.homes.set(variable, registersFor(variable));
      builder.copy(placeOfVariable(builder, variable), held, variable.type);
    } else {
      liveAt(builder, variable, held.address);
    }
  });
}
