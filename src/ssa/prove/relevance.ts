/** Finds the integers that prove may be asked about, and whether they are used as signed. */
import { isInteger } from "../integers.js";
import type { Func, Value } from "../ssa.js";

const asSigned = 1;
const asUnsigned = 2;
const asEither = 4;

/** How an instruction that prove learns from or improves reads its operands; 0 for the others. */
function useByQuestion(value: Value): number {
  switch (value.op) {
    case "Less":
    case "Leq":
    case "IsInBounds":
    case "IsSliceInBounds":
    case "Slicemask":
    case "Div":
    case "Mod":
    case "SignExt":
    case "FieldWrite":
      return asSigned;
    case "LessU":
    case "LeqU":
    case "DivU":
    case "ModU":
      return asUnsigned;
    case "Eq":
    case "Neq":
    case "Ctz":
    case "BitLen":
      return asEither;
    case "RshMasked":
      return value.args[1].op === "Const" ? asSigned : 0;
    default:
      return 0;
  }
}

function useOfOperands(value: Value, use: number): number {
  switch (value.op) {
    case "ZeroExt":
    case "RshU":
    case "RshUMasked":
      return asUnsigned;
    case "Rsh":
    case "RshMasked":
      return asSigned;
    case "Trunc":
    case "And":
    case "Or":
    case "Xor":
      return asEither;
    default:
      return useByQuestion(value) || use;
  }
}

export class Relevance {
  private readonly uses: Uint8Array;
  /** How many questions and relevant values each value goes into, up to 2. */
  private readonly useCounts: Uint8Array;
  private readonly pending: Value[] = [];
  /** Whether the function has anything to prove. */
  hasQuestions = false;

  constructor(func: Func) {
    this.uses = new Uint8Array(func.valueCount);
    this.useCounts = new Uint8Array(func.valueCount);
    for (const block of func.blocks) {
      for (const value of block.values) {
        const use = useByQuestion(value);
        if (use !== 0) this.markAll(value.args, use);
        const isShift = value.op === "Lsh" || value.op === "Rsh" || value.op === "RshU";
        if (isShift) this.markAll([value.args[1]], asEither);
      }
      this.markAll(block.controls, asEither);
    }
    for (let value = this.pending.pop(); value; value = this.pending.pop()) {
      if (value.op === "Select") this.markAll(value.args[0].args, asEither);
      else this.markAll(value.args, useOfOperands(value, this.uses[value.id]));
    }
  }

  matters(value: Value): boolean {
    return this.uses[value.id] !== 0;
  }

  /** Whether it tests a loaded value, which nothing else asks about, against a constant. */
  isIsolated({ args }: Value): boolean {
    const subject = args[0].op === "Const" ? args[1] : args[0];
    const hasConstant = args[0].op === "Const" || args[1].op === "Const";
    return (
      hasConstant &&
      subject.op === "Load" &&
      subject.type !== "i64" &&
      this.useCounts[subject.id] === 1
    );
  }

  /** Facts about a value are kept on one reading of its bits, wherever the two agree. */
  prefersUnsigned(value: Value): boolean {
    const use = this.uses[value.id];
    if (use & asSigned) return false;
    return (use & asUnsigned) !== 0 || value.type === "i8" || value.type === "i16";
  }

  private markAll(values: Value[], use: number): void {
    for (const value of values) {
      if (this.useCounts[value.id] < 2) this.useCounts[value.id]++;
      if (!isInteger(value.type) || (this.uses[value.id] & use) === use) continue;
      this.uses[value.id] |= use;
      this.hasQuestions = true;
      if (value.op !== "Load") this.pending.push(value);
    }
  }
}
