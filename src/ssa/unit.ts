/** A function while it is being optimized: its shared constants and its cached analyses. */
import type { PackageContext } from "./context.js";
import { DominatorTree } from "./dominators.js";
import { isInteger, toSigned } from "./integers.js";
import { LoopNest } from "./loop-nest.js";
import type { Op } from "./ops.js";
import type { CheckReasons } from "./prove/findings.js";
import type { Aux, Func, PrivateField, Slot, Value, ValueType } from "./ssa.js";
import type { Summary } from "../known/summary.js";
import { resolve, symbolOf } from "./values.js";

export class Unit {
  /** By the check's `aux`, which its copies share. Filled only when explanations are wanted. */
  readonly checkReasons = new Map<Aux | undefined, CheckReasons>();
  /** The `aux` of each check that has been reported as other than proved. */
  readonly coveredChecks = new Set<Aux | undefined>();
  /** From the analysis of the package: the greatest value of a field that is never negative. */
  limitOfField: (field: PrivateField) => bigint | undefined = () => undefined;
  /** Left by that analysis for the first run of prove. It tells whether anything changed. */
  applyProofs: (() => boolean) | undefined = undefined;
  /** Whether there is any `-d` setting. */
  readonly hasSettings: boolean;
  private readonly constants = new Map<ValueType, Map<bigint, Value>>();
  private readonly addresses = new Map<string | Slot, Value>();
  private cachedDominators: DominatorTree | undefined = undefined;
  private cachedLoops: LoopNest | undefined = undefined;

  constructor(
    readonly func: Func,
    readonly context: PackageContext,
    private readonly summaryOf: (symbol: string) => Summary | undefined,
  ) {
    this.hasSettings = Object.keys(context.options.debug).length > 0;
  }

  get dominators(): DominatorTree {
    return (this.cachedDominators ??= new DominatorTree(this.func));
  }

  get loops(): LoopNest {
    return (this.cachedLoops ??= new LoopNest(this.func, this.dominators));
  }

  /** Forgets the analyses of the control-flow graph. */
  invalidate(): void {
    this.cachedDominators = undefined;
    this.cachedLoops = undefined;
  }

  /** Whether the `-d` setting is present. */
  isSet(setting: string): boolean {
    if (!this.hasSettings) return false;
    const level = this.context.options.debug[setting] as string | undefined;
    return level !== undefined && level !== "0";
  }

  /** Whether `-d=ssa/PASS/debug` asks for messages about this function. */
  reports(pass: string): boolean {
    return this.func.header.isReported && this.isSet(`ssa/${pass}/debug`);
  }

  calleeSummary(call: Value): Summary | undefined {
    const symbol = symbolOf(resolve(call.args[0]));
    return symbol === undefined ? undefined : this.summaryOf(symbol);
  }

  /** The one Const of this type and value. An integer wraps. */
  constant(type: ValueType, value: bigint): Value {
    const wrapped = isInteger(type) ? toSigned(type, value) : value;
    let pool = this.constants.get(type);
    if (!pool) this.constants.set(type, (pool = new Map<bigint, Value>()));
    let leaf = pool.get(wrapped);
    if (!leaf) {
      leaf = this.newLeaf("Const", type, undefined);
      leaf.constant = wrapped;
      pool.set(wrapped, leaf);
    }
    return leaf;
  }

  boolean(truth: boolean): Value {
    return this.constant("bool", truth ? 1n : 0n);
  }

  /** The one Addr of a symbol, or SlotAddr of a slot. */
  address(target: string | Slot): Value {
    let leaf = this.addresses.get(target);
    if (!leaf) {
      leaf =
        typeof target === "string"
          ? this.newLeaf("Addr", "ptr", { kind: "symbol", name: target })
          : this.newLeaf("SlotAddr", "ptr", target);
      this.addresses.set(target, leaf);
    }
    return leaf;
  }

  private newLeaf(op: Op, type: ValueType, aux: Aux | undefined): Value {
    const { func } = this;
    const leaf = func.newValue(func.entry, op, type, [], func.header.pos);
    leaf.aux = aux;
    return leaf;
  }
}
