/** How Go's assembler spells the instructions. Where nothing is said here, it is in capitals. */
import { describe, isMnemonic, mnemonicNamed, type Mnemonic } from "./table.js";

// prettier-ignore
const CONDITIONS = {
  EQ: "e", NE: "ne", LT: "l", LE: "le", GT: "g", GE: "ge", CS: "b", CC: "ae", LS: "be", HI: "a",
  MI: "s", PL: "ns", PS: "p", PC: "np", OS: "o", OC: "no",
};

const SIZES: Readonly<Partial<Record<string, number>>> = { B: 1, W: 2, L: 4, Q: 8 };

// prettier-ignore
const OWN_NAMES: Readonly<Record<string, Mnemonic>> = {
  CBW: "cbtw", CWDE: "cwtl", CDQE: "cltq", CWD: "cwtd", CDQ: "cltd", CQO: "cqto",
  JCXZL: "jecxz", JCXZQ: "jrcxz", LOOPEQ: "loope", REPN: "repne", LEAVEQ: "leave", ICEBP: "int1",
  RETFW: "lretw", RETFL: "lretl", RETFQ: "lretq", SYSEXIT: "sysexitl", SYSEXIT64: "sysexitq",
  SYSRET: "sysretl", WAIT: "fwait", FCLEX: "fnclex", FINIT: "fninit", FSAVE: "fnsave",
  FSTCW: "fnstcw", FSTENV: "fnstenv", FSTSW: "fnstsw",
  MOVO: "movdqa", MOVOU: "movdqu", MOVNTO: "movntdq", MASKMOVOU: "maskmovdqu",
  CVTSL2SD: "cvtsi2sdl", CVTSQ2SD: "cvtsi2sdq", CVTSL2SS: "cvtsi2ssl", CVTSQ2SS: "cvtsi2ssq",
  CVTSD2SL: "cvtsd2sil", CVTSD2SQ: "cvtsd2siq", CVTSS2SL: "cvtss2sil", CVTSS2SQ: "cvtss2siq",
  CVTTSD2SL: "cvttsd2sil", CVTTSD2SQ: "cvttsd2siq", CVTTSS2SL: "cvttss2sil", CVTTSS2SQ: "cvttss2siq",
  VCVTSD2SI: "vcvtsd2sil", VCVTSS2SI: "vcvtss2sil", VCVTTSD2SI: "vcvttsd2sil", VCVTTSS2SI: "vcvttss2sil",
  CVTPL2PS: "cvtdq2ps", CVTPL2PD: "cvtdq2pd", CVTPS2PL: "cvtps2dq", CVTPD2PL: "cvtpd2dq",
  CVTTPS2PL: "cvttps2dq", CVTTPD2PL: "cvttpd2dq",
  PADDL: "paddd", PSUBL: "psubd", PCMPEQL: "pcmpeqd", PCMPGTL: "pcmpgtd", PMULULQ: "pmuludq",
  PMADDWL: "pmaddwd", PSLLL: "pslld", PSRLL: "psrld", PSRAL: "psrad", PSLLO: "pslldq", PSRLO: "psrldq",
  PACKSSLW: "packssdw", PUNPCKLWL: "punpcklwd", PUNPCKHWL: "punpckhwd", PUNPCKLLQ: "punpckldq",
  PUNPCKHLQ: "punpckhdq",
};

/** Further names, which a listing does not use. */
// prettier-ignore
const ALIASES: Readonly<Record<string, Mnemonic>> = {
  JC: "jb", JLO: "jb", JNAE: "jb", JHS: "jae", JNB: "jae", JNC: "jae", JZ: "je", JNZ: "jne",
  JNA: "jbe", JNBE: "ja", JNG: "jle", JNGE: "jl", JNL: "jge", JNLE: "jg", JPE: "jp", JPO: "jnp",
  MOVD: "movq", MOVDQ2Q: "movq", MOVQOZX: "movq", MOVLQZX: "movl", MOVQL: "movl", MOVOA: "movdqa",
  IMUL3W: "imulw", IMUL3L: "imull", IMUL3Q: "imulq", PSHUFL: "pshufd", UNDEF: "ud2",
  FCMOVCS: "fcmovb", FCMOVCC: "fcmovnb", FCMOVEQ: "fcmove", FCMOVLS: "fcmovbe", FCMOVHI: "fcmovnbe",
  FCMOVUN: "fcmovu",
};

function regularNames(): [string, Mnemonic][] {
  const names: [string, string][] = [];
  for (const [name, condition] of Object.entries(CONDITIONS)) {
    names.push([`J${name}`, `j${condition}`], [`SET${name}`, `set${condition}`]);
    for (const size of ["w", "l", "q"])
      names.push([`CMOV${size}${name}`, `cmov${condition}${size}`]);
  }
  for (const sizes of ["bw", "bl", "bq", "wl", "wq"]) {
    names.push([`MOV${sizes}SX`, `movs${sizes}`], [`MOV${sizes}ZX`, `movz${sizes}`]);
  }
  names.push(["MOVLQSX", "movslq"]);
  return names.map(([name, mnemonic]) => [name.toUpperCase(), mnemonicNamed(mnemonic)]);
}

let tables: { byGoName: Map<string, Mnemonic>; byMnemonic: Map<string, string> } | undefined;

function nameTables(): NonNullable<typeof tables> {
  if (tables) return tables;
  const names = [...regularNames(), ...Object.entries(OWN_NAMES)];
  const byMnemonic = new Map(names.map(([name, mnemonic]): [string, string] => [mnemonic, name]));
  byMnemonic.set("movabsq", "MOVQ").set("movd", "MOVL");
  return (tables = { byGoName: new Map([...names, ...Object.entries(ALIASES)]), byMnemonic });
}

export function goNameOf(mnemonic: string): string {
  return nameTables().byMnemonic.get(mnemonic) ?? mnemonic.toUpperCase();
}

export interface Spelled {
  readonly mnemonic: Mnemonic;
  readonly size: number;
}

export function instructionNamed(goName: string): Spelled | undefined {
  const lower = goName.toLowerCase();
  const isInCapitals = lower.toUpperCase() === goName;
  const mnemonic = nameTables().byGoName.get(goName) ?? (isInCapitals ? lower : "");
  if (isMnemonic(mnemonic)) return { mnemonic, size: describe(mnemonic).size };
  // Go ends a name with its size also where GNU as takes that from the register alone.
  const [stem, size] = [mnemonic.slice(0, -1), SIZES[goName.slice(-1)]];
  if (!size || !isMnemonic(stem)) return undefined;
  const { size: ownSize, forms } = describe(stem);
  return ownSize === 0 && forms.includes("r") ? { mnemonic: stem, size } : undefined;
}
