/** The calling convention of runtime/abi.h: parameters, calls and returns. */
import type { CallInfo, Func, ScalarType, Value } from "../../ssa/ssa.js";
import {
  CALL,
  FrameSlot,
  inFrame,
  Mem,
  Recipe,
  SILENT,
  type Line,
  type Instr,
  type Operand,
  type Reg,
  type Virtual,
} from "../machine.js";
import {
  C_ARGUMENTS,
  CALLEE_SAVED,
  CALLER_SAVED,
  CLOSURE,
  FLOAT_ARGUMENTS,
  GO_ARGUMENTS,
  R10,
  R11,
  RAX,
  RBX,
  RESULTS,
  type Register,
} from "../registers.js";
import { bankOf, fixed, input, output, symbolOf, type Builder } from "./builder.js";
import { isFloat } from "./facts.js";
import { storeAt } from "./memory.js";

/** The saved rbp and the return address lie between rbp and the arguments. */
const INCOMING_OFFSET = 16;

const DIRECT_CALL: readonly Line[] = [["call", "{0}"]];
const INDIRECT_CALL: readonly Line[] = [["call", "*{0}"]];

type Typed = Pick<Value, "type">;

/** The register of each scalar, or undefined for one that goes on the stack. */
function assignRegisters(
  scalars: readonly Typed[],
  integers: readonly Register[],
): (Register | undefined)[] {
  let [integerCount, floatCount] = [0, 0];
  return scalars.map((scalar) =>
    isFloat(scalar) ? FLOAT_ARGUMENTS.at(floatCount++) : integers.at(integerCount++),
  );
}

function resultRegisters(results: readonly Typed[]): Register[] {
  return assignRegisters(results, RESULTS).map((register) => {
    if (register === undefined) throw new Error("the results do not fit in registers");
    return register;
  });
}

function typed(types: readonly ScalarType[]): Typed[] {
  return types.map((type) => ({ type }));
}

/** Defines the parameters that have been asked for. It comes first in the entry block. */
export function selectParameters(builder: Builder, { entry, header }: Func): void {
  const registers = assignRegisters(typed(header.params), GO_ARGUMENTS);
  let offset = INCOMING_OFFSET - 8;
  const offsets = registers.map((register) => (register === undefined ? (offset += 8) : 0));
  const received = new Map<Register, Reg>();
  for (const value of entry.values) {
    const virtual = builder.registers[value.id];
    if (!virtual || (value.op !== "Param" && value.op !== "ClosurePtr")) continue;
    const index = Number(value.constant);
    const register = value.op === "Param" ? registers[index] : CLOSURE;
    if (register === undefined) {
      const home = inFrame(new FrameSlot("incoming", 8, 8, offsets[index]));
      virtual.recipe = new Recipe(isFloat(value) ? "movsd" : "movq", home, 8);
      builder.emitForm({ kind: "declare" }, output(virtual));
    } else if (received.has(register)) {
      virtual.alias = received.get(register)?.virtual;
    } else {
      received.set(register, fixed(output(virtual), register));
    }
  }
  builder.emitForm(SILENT, ...received.values());
}

export function selectReturn(builder: Builder, results: readonly Value[]): void {
  const operands = resultRegisters(results).map((register, index) =>
    fixed(input(builder.sourceOf(results[index])), register),
  );
  builder.emitForm({ kind: "return" }, ...operands);
}

function emitCall(builder: Builder, target: Operand, operands: readonly Reg[]): Instr {
  const call = builder.emitForm(CALL, target, ...operands);
  call.template = typeof target === "string" ? DIRECT_CALL : INDIRECT_CALL;
  call.clobbers = CALLER_SAVED;
  return call;
}

export function selectCall(builder: Builder, call: Value): void {
  const { aux: info, args } = call;
  if (info?.kind !== "call") throw new Error("Call has no call information");
  const operands = passArguments(builder, args.slice(info.hasClosure ? 2 : 1), info);
  if (info.hasClosure) operands.push(fixed(input(builder.sourceOf(args[1])), CLOSURE));
  const target = callTarget(builder, args[0], operands);
  const results = typed(info.results);
  resultRegisters(results).forEach((register, index) => {
    if (!builder.usesPart(call, index)) return;
    operands.push(fixed(output(builder.partOf(call, index, bankOf(results[index]))), register));
  });
  const instr = emitCall(builder, target, operands);
  if (!info.returnsTwice) return;
  instr.returnsTwice = true;
  if (builder.func.header.recovers) instr.clobbers |= CALLEE_SAVED;
}

function passArguments(builder: Builder, args: readonly Value[], info: CallInfo): Reg[] {
  const operands: Reg[] = [];
  let stackSize = 0;
  const integers = info.convention === "c" ? C_ARGUMENTS : GO_ARGUMENTS;
  assignRegisters(args, integers).forEach((register, index) => {
    if (register !== undefined) {
      operands.push(fixed(input(builder.sourceOf(args[index])), register));
      return;
    }
    storeAt(builder, inFrame(new FrameSlot("outgoing", 8, 8, stackSize)), args[index]);
    stackSize += 8;
  });
  builder.func.outgoingSize = Math.max(builder.func.outgoingSize, stackSize);
  return operands;
}

/** The callee's name, or where its address is: in a register that no argument needs, or at one. */
function callTarget(builder: Builder, code: Value, args: readonly Reg[]): Operand {
  if (code.op === "Addr" && code.constant === 0n) return symbolOf(code);
  const inRegister = (value: Value): Reg => {
    const virtual = builder.sourceOf(value);
    const spare = [RAX, R11, R10].find((register) => args.every((arg) => arg.fixed !== register));
    const passed = args.find((arg) => arg.virtual === virtual);
    return fixed(input(virtual), passed?.fixed ?? spare ?? RBX);
  };
  if (!builder.absorbsLoad(code)) return inRegister(code);
  const [pointer] = code.args;
  const isField =
    pointer.op === "OffPtr" && BigInt.asUintN(24, pointer.constant) === pointer.constant;
  const address = new Mem();
  address.offset = isField ? Number(pointer.constant) : 0;
  address.base = inRegister(isField ? pointer.args[0] : pointer);
  return address;
}

/** Calls a function of the runtime that takes integers, and returns the register of its result. */
export function callRuntime(builder: Builder, name: string, args: readonly Virtual[]): Virtual {
  const result = builder.temporary();
  const operands = args.map((arg, index) => fixed(input(arg), GO_ARGUMENTS[index]));
  emitCall(builder, `runtime.${name}`, [...operands, fixed(output(result), RAX)]);
  return result;
}
