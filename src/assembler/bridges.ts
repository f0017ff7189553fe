/**
 * The code between Go's calling convention, in runtime/abi.h, and that of assembly, which Go calls
 * ABI0: all arguments and then all results lie in order above the return address, each list starts
 * at a multiple of eight bytes, rsp is aligned to eight, and the callee saves no register.
 */
import { sized } from "../amd64/instructions/table.js";
import {
  FLOAT_ARGUMENTS,
  GO_ARGUMENTS,
  membersOf,
  R10,
  R14,
  has,
  registerName,
  RESULTS,
  type Register,
  type RegisterSet,
} from "../amd64/registers.js";
import { alignUp, type Type } from "../ir/types.js";
import { sizeOf } from "../ssa/integers.js";
import { fitInResultRegisters, isFlat, scalarsOf } from "../ssagen/scalars.js";
import { SMALL_FRAME } from "../support/abi.js";
import type { ArgumentAccess } from "./arguments.js";
import type { Listing } from "./listing.js";

/** One scalar of Go's convention, and where in ABI0's area it belongs. */
interface Part {
  readonly offset: number;
  readonly size: number;
  /** - copy, results: the address of `size` bytes, of an argument or of all the results. */
  readonly kind: "integer" | "pointer" | "float" | "copy" | "results";
  /** Undefined on the stack. */
  readonly register: Register | undefined;
}

interface Layout {
  readonly params: readonly Part[];
  readonly results: readonly Part[];
  readonly size: number;
}

type Unplaced = Omit<Part, "register">;

function partsOf(types: readonly Type[], start: number): { parts: Unplaced[]; end: number } {
  let end = start;
  const parts = types.flatMap((type): Unplaced[] => {
    const offset = alignUp(end, type.align);
    end = offset + type.size;
    if (!isFlat(type)) return [{ offset, size: type.size, kind: "copy" }];
    return scalarsOf(type).map((scalar) => ({
      offset: offset + scalar.offset,
      size: sizeOf(scalar.type),
      kind: scalar.type === "ptr" ? "pointer" : scalar.type.startsWith("f") ? "float" : "integer",
    }));
  });
  return { parts, end };
}

function inRegisters(parts: readonly Unplaced[], integers: readonly Register[]): Part[] {
  let [integerCount, floatCount] = [0, 0];
  return parts.map((part) => ({
    ...part,
    register:
      part.kind === "float" ? FLOAT_ARGUMENTS.at(floatCount++) : integers.at(integerCount++),
  }));
}

function layOut(signature: Type): Layout {
  const params = partsOf(signature.params, 0);
  const start = alignUp(params.end, 8);
  const results = partsOf(signature.results, start);
  const fit = fitInResultRegisters(signature.results);
  if (!fit) params.parts.push({ offset: start, size: results.end - start, kind: "results" });
  return {
    params: inRegisters(params.parts, GO_ARGUMENTS),
    results: fit ? inRegisters(results.parts, RESULTS) : [],
    size: alignUp(results.end, 8),
  };
}

export function argumentSizeOf(signature: Type): number {
  return layOut(signature).size;
}

function isByAddress({ kind }: Part): boolean {
  return kind === "copy" || kind === "results";
}

function store(listing: Listing, { kind, size }: Part, register: Register, to: string): void {
  const move = kind !== "float" ? sized("mov", size) : size === 4 ? "movss" : "movsd";
  listing.emit(move, registerName(register, size), to);
}

function load(listing: Listing, part: Part, from: string, register: Register): void {
  const { kind, size } = part;
  if (isByAddress(part)) listing.emit("leaq", from, registerName(register, 8));
  else if (kind === "float")
    listing.emit(size === 4 ? "movss" : "movsd", from, registerName(register, 8));
  else if (size >= 4) listing.emit(sized("mov", size), from, registerName(register, size));
  else listing.emit(size === 2 ? "movzwl" : "movzbl", from, registerName(register, 4));
}

/** No argument needs it, and neither side expects it to be kept. */
const SPARE = R10;

/**
 * The entry by which Go calls the assembly at `body`, which may change the registers in `changed`,
 * and makes only these `accesses` to its arguments, if they are given.
 *
 * gc never collects while assembly runs, but we may, and assembly is free to turn an argument into
 * a pointer to just outside its object. So the frame keeps a second copy of a pointer that may change.
 */
export function writeEntryFromGo(
  listing: Listing,
  signature: Type,
  body: string,
  changed: RegisterSet,
  accesses: readonly ArgumentAccess[] | undefined,
): void {
  const { params, results, size } = layOut(signature);
  const saved = membersOf(changed);
  const isAccessed = ({ offset, size }: Part, onlyWrites: boolean): boolean =>
    accesses?.some(
      ({ start, end, writes }) => start < offset + size && offset < end && (writes || !onlyWrites),
    ) ?? true;
  const kept = params.filter(
    (part) => isByAddress(part) || (part.kind === "pointer" && isAccessed(part, true)),
  );
  const keptAt = (part: Part): string => `${size + 8 * kept.indexOf(part)}(%rsp)`;
  const frameSize = alignUp(size + 8 * (kept.length + saved.length), 16) - 8 * saved.length;
  const copy = (part: Part, address: "%rsi" | "%rdi", area: "%rsi" | "%rdi"): void => {
    listing.emit("movq", keptAt(part), address);
    listing.emit("leaq", `${part.offset}(%rsp)`, area);
    listing.emit("movl", `$${part.size}`, "%edx");
    listing.emit("call", "runtime.memmove");
  };

  listing.add(`${listing.label("start")}:`);
  listing.pushFramePointer();
  for (const register of saved) listing.emit("pushq", registerName(register, 8));
  listing.reserve(frameSize);
  if (frameSize > SMALL_FRAME) listing.checkStack();
  let stackBytes = 0;
  for (const part of params) {
    const register = part.register ?? SPARE;
    if (part.register === undefined) stackBytes += 8;
    if ((part.kind === "integer" || part.kind === "float") && !isAccessed(part, false)) continue;
    if (part.register === undefined)
      listing.emit("movq", `${8 + stackBytes}(%rbp)`, registerName(SPARE, 8));
    const isInSpare = part.kind === "float" && register === SPARE;
    if (!isByAddress(part))
      store(
        listing,
        isInSpare ? { ...part, kind: "integer" } : part,
        register,
        `${part.offset}(%rsp)`,
      );
    if (kept.includes(part)) listing.emit("movq", registerName(register, 8), keptAt(part));
  }
  for (const part of params) if (part.kind === "copy") copy(part, "%rsi", "%rdi");
  // Under gc xmm15 happens to be zero here, and r14 to hold the goroutine. Using that must fault.
  listing.emit("xorps", "%xmm15", "%xmm15");
  if (has(changed, R14)) listing.emit("xorl", "%r14d", "%r14d");
  listing.emit("call", body);
  for (const part of params) if (part.kind === "results") copy(part, "%rdi", "%rsi");
  for (const part of results) load(listing, part, `${part.offset}(%rsp)`, part.register ?? SPARE);
  listing.reserve(-frameSize);
  for (const register of saved.toReversed()) listing.emit("popq", registerName(register, 8));
  listing.emit("popq", "%rbp");
  listing.emit("ret");
  if (frameSize > SMALL_FRAME) listing.writeOverflow(true, stackBytes, listing.label("start"));
}

function enterAligned(listing: Listing): void {
  listing.pushFramePointer();
  listing.hasFramePointer = true;
  listing.emit("andq", "$-16", "%rsp");
}

function leaveAligned(listing: Listing): void {
  listing.emit("leave");
  [listing.hasFramePointer, listing.frameSize] = [false, 0];
  listing.emit("ret");
}

/** The entry by which assembly calls the Go function `callee`. What goes by address stays in place. */
export function writeEntryFromAssembly(listing: Listing, signature: Type, callee: string): void {
  const { params, results } = layOut(signature);
  const placeOf = ({ offset }: Part): string => `${16 + offset}(%rbp)`;
  const onStack = params.filter(({ register }) => register === undefined);
  enterAligned(listing);
  listing.reserve(alignUp(8 * onStack.length, 16));
  onStack.forEach((part, index) => {
    load(
      listing,
      part.kind === "float" ? { ...part, kind: "integer" } : part,
      placeOf(part),
      SPARE,
    );
    listing.emit("movq", registerName(SPARE, 8), `${8 * index}(%rsp)`);
  });
  for (const part of params) {
    if (part.register !== undefined) load(listing, part, placeOf(part), part.register);
  }
  listing.emit("call", callee);
  for (const part of results) store(listing, part, part.register ?? SPARE, placeOf(part));
  listing.emit("xorps", "%xmm15", "%xmm15");
  leaveAligned(listing);
}

/** Where gc passes the first integer arguments, and also the results. The closure is in rdx. */
const GC_REGISTERS = ["%rax", "%rbx", "%rcx", "%rdi", "%rsi", "%r8", "%r9", "%r10"];

/** Whether a call through the dispatcher finds all of a function's values in the registers it moves. */
export function canDispatch(signature: Type): boolean {
  const { params } = layOut(signature);
  const hasArray = (type: Type): boolean =>
    type.kind === "array"
      ? type.length > 1n || hasArray(type.elem)
      : type.kind === "struct" && type.fields.some((field) => hasArray(field.type));
  return (
    params.every((part) => part.register !== undefined && !isByAddress(part)) &&
    ![...signature.params, ...signature.results].some(hasArray)
  );
}

function moveAll(listing: Listing, from: readonly string[], to: readonly string[]): void {
  for (const register of from) listing.emit("pushq", register);
  for (const register of to.toReversed()) listing.emit("popq", register);
}

/**
 * Takes an indirect call to its target, which lies just below the return address. The code of a Go
 * function value expects gc's registers under gc, so they are moved to ours. Other code is assembly.
 */
export function writeDispatcher(listing: Listing): void {
  const names = (registers: readonly Register[]): string[] =>
    registers.map((each) => registerName(each, 8));
  listing.emit("cmpq", "$runtime.goTextEnd", "-8(%rsp)");
  listing.emit("jae", listing.label("assembly"));
  listing.emit("cmpq", "$runtime.goTextStart", "-8(%rsp)");
  listing.emit("jae", listing.label("go"));
  listing.add(`${listing.label("assembly")}:`);
  listing.emit("jmp", "*-8(%rsp)");
  listing.add(`${listing.label("go")}:`);
  listing.emit("movq", "-8(%rsp)", "%r12");
  enterAligned(listing);
  moveAll(listing, [...GC_REGISTERS, "%rdx"], [...names(GO_ARGUMENTS), "%r10"]);
  listing.emit("call", "*%r12");
  moveAll(listing, names(RESULTS), GC_REGISTERS);
  leaveAligned(listing);
}

export function transferThrough(
  listing: Listing,
  kind: "call" | "jmp",
  operand: string,
  dispatcher: string,
): void {
  const words = kind === "call" ? 2 : 1;
  listing.add(`pushq\t${operand}`, true);
  listing.frameSize += 8;
  if (kind === "call") listing.emit("pushq", "(%rsp)");
  listing.reserve(-8 * words);
  listing.emit(kind, dispatcher);
}
