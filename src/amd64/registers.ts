/**
 * The machine's registers and their roles in runtime/abi.h. Numbers 0 to 15 are the integer
 * registers in encoding order, and 16 to 31 are xmm0 to xmm15. A set of registers is a bit mask.
 */
export type Register = number;
export type RegisterSet = number;
export type Bank = "integer" | "float";

// prettier-ignore
export const [RAX, RCX, RDX, RBX, RSP, RBP, RSI, RDI, R8, R9, R10, R11, R12, R13, R14, R15, XMM0] =
  Array.from({ length: 17 }, (_, number) => number);
/** Never allocated: it breaks cycles of moves. */
export const SCRATCH = XMM0 + 15;
export const NO_REGISTER = -1;
export const REGISTER_COUNT = 32;

export function setOf(...registers: Register[]): RegisterSet {
  return registers.reduce((set, register) => set | (1 << register), 0);
}

export function has(set: RegisterSet, register: Register): boolean {
  return register !== NO_REGISTER && (set & (1 << register)) !== 0;
}

/** The lowest member of a set that is not empty. */
export function firstOf(set: RegisterSet): Register {
  return 31 - Math.clz32(set & -set);
}

export function membersOf(set: RegisterSet): Register[] {
  const members: Register[] = [];
  for (let rest = set; rest !== 0; rest &= rest - 1) members.push(firstOf(rest));
  return members;
}

export const CALLEE_SAVED = setOf(RBX, R12, R13, R14, R15);
export const allocatable: Readonly<Record<Bank, RegisterSet>> = {
  integer: 0xffff & ~setOf(RSP, RBP),
  float: 0x7fff << XMM0,
};
export const CALLER_SAVED = (allocatable.integer | allocatable.float) & ~CALLEE_SAVED;

export const GO_ARGUMENTS: readonly Register[] = [RDI, RSI, RDX, RCX, R8, R9, RAX, R11];
export const C_ARGUMENTS: readonly Register[] = GO_ARGUMENTS.slice(0, 6);
export const RESULTS: readonly Register[] = [RAX, RDX, RCX, RSI, RDI, R8, R9, R11];
export const FLOAT_ARGUMENTS: readonly Register[] = membersOf(0xff << XMM0);
export const CLOSURE = R10;

function spellings(legacy: string, suffix: string): string[] {
  const numbered = Array.from({ length: 8 }, (_, number) => `r${number + 8}${suffix}`);
  const floats = Array.from({ length: 16 }, (_, number) => `xmm${number}`);
  return [...legacy.split(" "), ...numbered, ...floats].map((name) => `%${name}`);
}

const fullNames = spellings("rax rcx rdx rbx rsp rbp rsi rdi", "");
const namesBySize: Readonly<Record<number, readonly string[]>> = {
  1: spellings("al cl dl bl spl bpl sil dil", "b"),
  2: spellings("ax cx dx bx sp bp si di", "w"),
  4: spellings("eax ecx edx ebx esp ebp esi edi", "d"),
  8: fullNames,
  16: fullNames,
  32: fullNames.map((name) => name.replace("xmm", "ymm")),
};

export function registerName(register: Register, size: number): string {
  return namesBySize[size][register];
}
