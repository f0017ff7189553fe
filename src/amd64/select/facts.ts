/** What instruction selection needs to know about each value before it starts. */
import { classOf } from "../../ssa/ops.js";
import { byteSizes, type Block, type Func, type Value } from "../../ssa/ssa.js";

const ACCESSES = new Set(["Load", "Store", "VectorLoad", "VectorStore"]);

export function sizeOf({ type }: Value): number {
  if (type === "v128" || type === "v256") return type === "v128" ? 16 : 32;
  return type === "tuple" || type === "void" ? 0 : byteSizes[type];
}

export function isFloat({ type }: { readonly type: Value["type"] }): boolean {
  return type === "f32" || type === "f64";
}

export function constantOf(value: Value): bigint | undefined {
  return value.op === "Const" ? value.constant : undefined;
}

/** Whether it must run even when nothing uses it. */
export function hasEffect({ op }: Value): boolean {
  const opClass = classOf(op);
  return opClass === "effect" || opClass === "check";
}

/** The arrays are indexed by value id. */
export class Facts {
  readonly useCounts: Int32Array;
  /** Two places have the same epoch when a load may move from one to the other. */
  readonly epochs: Int32Array;
  /** By block id. */
  readonly finalEpochs: Int32Array;
  /** The value is wanted in a register, and not only as part of an address. */
  readonly isComputed: Uint8Array;
  /** The bits of its register above the value's own are zero. */
  readonly isZeroExtended: Uint8Array;

  /** `order` is a reverse postorder. */
  constructor(func: Func, order: readonly Block[]) {
    this.useCounts = new Int32Array(func.valueCount);
    this.epochs = new Int32Array(func.valueCount);
    this.finalEpochs = new Int32Array(func.blockCount);
    this.isComputed = new Uint8Array(func.valueCount);
    this.isZeroExtended = new Uint8Array(func.valueCount).fill(1);
    this.numberEpochs(order);
    for (let index = order.length - 1; index >= 0; index--) this.countUses(order[index]);
    this.findZeroExtended(order);
  }

  private numberEpochs(order: readonly Block[]): void {
    let epoch = 0;
    for (const block of order) {
      for (const value of block.values) {
        this.epochs[value.id] = epoch;
        // A load stays above other checks too, so that it can still make its own nil check.
        if (value.op === "Alloc" || (value.op !== "NilCheck" && hasEffect(value))) epoch++;
      }
      this.finalEpochs[block.id] = epoch++;
    }
  }

  private countUses({ controls, values }: Block): void {
    for (const control of controls) {
      this.useCounts[control.id]++;
      this.isComputed[control.id] = 1;
    }
    for (let index = values.length - 1; index >= 0; index--) {
      const { id, op, args } = values[index];
      if (classOf(op) === "marker") continue;
      let inAddress = ACCESSES.has(op) ? 1 : 0;
      if (!this.isComputed[id] && isAddressStep(values[index])) inAddress = 2;
      for (let at = 0; at < args.length; at++) {
        this.useCounts[args[at].id]++;
        if (at >= inAddress) this.isComputed[args[at].id] = 1;
      }
    }
  }

  /** Starts from "all are", so that a loop keeps what holds on entry and around it. */
  private findZeroExtended(order: readonly Block[]): void {
    let candidates: Value[] = [];
    for (const { values } of order) {
      for (const value of values) if (sizeOf(value) < 8) candidates.push(value);
    }
    for (let before = Infinity; candidates.length < before;) {
      before = candidates.length;
      candidates = candidates.filter((value) => {
        if (!this.leavesUpperBitsZero(value)) this.isZeroExtended[value.id] = 0;
        return this.isZeroExtended[value.id];
      });
    }
  }

  /** This must agree with the instructions chosen. Any write of 32 bits clears the upper 32. */
  private leavesUpperBitsZero(value: Value): boolean {
    const { args } = value;
    const isClear = ({ id }: Value): boolean => this.isZeroExtended[id] === 1;
    // prettier-ignore
    switch (value.op) {
      case "Const": case "Load": case "ZeroExt": case "RshU": case "RshUMasked":
      case "DivU": case "ModU": case "Eq": case "Neq": case "Less": case "Leq":
      case "LessU": case "LeqU": case "EqF": case "NeqF": case "LessF": case "LeqF":
        return true;
      case "Phi": case "Copy":
        return args.every(isClear);
      case "Or": case "Xor":
        return value.type === "i32" || args.every(isClear);
      case "And":
        return value.type === "i32" || args.some(isClear);
      case "CondSelect":
        return value.type === "i32" || (isClear(args[1]) && isClear(args[2]));
      case "Trunc":
        return significantBits(args[0]) <= sizeOf(value) * 8;
      case "Add": case "Sub": case "Mul": case "Neg": case "Com": case "Lsh": case "Rsh":
      case "LshMasked": case "RshMasked": case "RotateLeft": case "Bswap": case "SignExt":
      case "HMul": case "HMulU":
        return value.type === "i32";
      default:
        return false;
    }
  }
}

function isAddressStep({ op, args }: Value): boolean {
  if (op === "LshMasked") return args[1].op === "Const" && args[1].constant <= 3n;
  return op === "OffPtr" || op === "AddPtr";
}

/** A limit on how many bits of the value's whole register can be set. */
function significantBits(value: Value): number {
  const bits = sizeOf(value) * 8;
  const operand = value.args.length === 2 ? constantOf(value.args[1]) : undefined;
  if (operand === undefined || operand < 0n) return 64;
  if (value.op === "RshUMasked" && operand < bits) return bits - Number(operand);
  return value.op === "And" ? operand.toString(2).length : 64;
}
