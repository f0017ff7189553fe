/** The registers, by Go's names and by those of GNU as. */
import { registerName } from "../amd64/registers.js";
import type { Register } from "./syntax.js";

let byName: Map<string, Register> | undefined;

function allRegisters(): Map<string, Register> {
  const registers = new Map<string, Register>();
  const add = (bank: Register["bank"], names: string[], first = 0): void =>
    names.forEach((name, at) =>
      registers.set(name, { kind: "register", name, bank, number: first + at }),
    );
  const series = (prefix: string, count: number): string[] =>
    Array.from({ length: count }, (_, number) => prefix + number);
  const numbered = series("R", 16).slice(8);
  add("r", [..."AX CX DX BX SP BP SI DI".split(" "), ...numbered]);
  add("r", [..."AL CL DL BL SPB BPB SIB DIB".split(" "), ...numbered.map((name) => `${name}B`)]);
  add("r", ["g"], 14);
  add("h", ["AH", "CH", "DH", "BH"]);
  for (const bank of ["x", "y", "z"] as const) add(bank, series(bank.toUpperCase(), 32));
  add("k", series("K", 8));
  add("p", series("M", 8));
  add("f", series("F", 8));
  add("s", ["ES", "CS", "SS", "DS", "FS", "GS"]);
  add("t", series("CR", 16));
  add("t", series("DR", 8));
  add("?", ["TLS", "GDTR", "IDTR", "LDTR", "MSW", "TASK"]);
  return registers;
}

export function registerNamed(name: string | undefined): Register | undefined {
  return (byName ??= allRegisters()).get(name ?? "");
}

export function isGeneral(register: Register | undefined, number: number): boolean {
  return register?.bank === "r" && register.number === number;
}

/** `width` matters to a general register alone. */
export function registerText({ name, bank, number }: Register, width: number): string {
  switch (bank) {
    case "r":
      return registerName(number, width);
    case "x":
    case "y":
    case "z":
      return `%${bank}mm${number}`;
    case "p":
      return `%mm${number}`;
    case "f":
      return number === 0 ? "%st" : `%st(${number})`;
    default:
      return `%${name.toLowerCase()}`;
  }
}
