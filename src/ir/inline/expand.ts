/**
 * Inlines and devirtualizes the calls in one function and its closures.
 *
 * It works in rounds, since inlining one call can reveal the target of another: first an iterator,
 * then the loop body that it calls. Each round is linear, and there are few.
 */
import { Copier } from "../clone.js";
import type { Block, Call, Expr, Func, FuncRef } from "../ir.js";
import { builtin } from "../nodes.js";
import type { Program } from "../program.js";
import { reflectName } from "../type-names.js";
import { forEachStep, removeUnreachableBlocks, withClosures } from "../walk.js";
import { budgetAt, limits, type Profile, profileOf } from "./cost.js";
import { isPlainFunctionValue, removeDeadClosures } from "./dead-closures.js";
import { KnownValues } from "./known-values.js";
import { splice } from "./splice.js";

/** The functions that may be inlined. */
export interface Callees {
  profile(ref: FuncRef): Profile | undefined;
  expanded(ref: FuncRef): Func | undefined;
}

const mostRounds = 12;

/** A function's name as `-m` prints it, without the package if that is the one being compiled. */
export function shortName(displayName: string, pkgPath: string): string {
  if (displayName.startsWith(`${pkgPath}.`)) return displayName.slice(pkgPath.length + 1);
  return displayName.slice(displayName.lastIndexOf("/") + 1);
}

export class Expansion {
  private funcs: Func[] = [];
  private knownValues: KnownValues | undefined;
  private closureCalls: Map<Func, number> | undefined;
  private growth = 0;
  private copiedClosures = 0;
  private hasChanged = false;
  private hasInlinedClosure = false;

  constructor(
    private readonly program: Program,
    private readonly callees: Callees,
    private readonly root: Func,
    private readonly isReported: boolean,
  ) {}

  run(): void {
    for (let round = 0; round < mostRounds; round++) {
      // Innermost first, so that a closure is measured with its own calls inlined.
      this.funcs = withClosures(this.root).reverse();
      this.knownValues = this.closureCalls = undefined;
      this.hasChanged = this.hasInlinedClosure = false;
      for (const func of this.funcs) this.expandCallsIn(func);
      if (this.hasInlinedClosure) removeDeadClosures(this.root);
      if (!this.hasChanged) break;
    }
  }

  private get known(): KnownValues {
    return (this.knownValues ??= new KnownValues(withClosures(this.root)));
  }

  private expandCallsIn(caller: Func): void {
    // Every choice comes before any change, so that each is made about a whole function.
    const chosen = new Map<Call, Func>();
    const touched = new Set<Block>();
    forEachStep(caller, (step, block) => {
      if (step.kind !== "call") return;
      const callee = this.choose(step, block, caller);
      if (!callee) return;
      chosen.set(step, callee);
      touched.add(block);
    });
    if (chosen.size === 0) return;
    const blocks: Block[] = [];
    for (let block of caller.blocks) {
      blocks.push(block);
      if (!touched.has(block)) continue;
      for (const statement of block.statements.splice(0)) {
        const callee = statement.kind === "call" && chosen.get(statement);
        if (!callee) block.statements.push(statement);
        else for (block of this.inline(caller, block, statement, callee)) blocks.push(block);
      }
    }
    caller.blocks = blocks;
    removeUnreachableBlocks(caller);
    this.hasChanged = true;
  }

  private inline(caller: Func, block: Block, call: Call, callee: Func): Block[] {
    if (callee.role !== "wrapper") {
      this.note(call, `inlining call to ${shortName(callee.displayName, this.program.pkgPath)}`);
    }
    const copier = new Copier(() => `${this.root.symbol}·copy${++this.copiedClosures}`);
    return splice({ caller, block, call, callee, copier });
  }

  /** Makes the call direct where it can, and returns the body to inline, if any. */
  private choose(call: Call, block: Block, caller: Func): Func | undefined {
    if (call.callee.kind === "interface") this.devirtualize(call, call.callee.method);
    if (call.callee.kind === "closure" && isPlainFunctionValue(call.args[0])) {
      const source = this.known.sourceOf(call.args[0]);
      if (source.kind === "closure") return this.chooseClosure(source.func, block);
      if (source.kind === "function") {
        call.callee = { kind: "static", target: source.target };
        call.args.shift();
      }
    }
    if (call.callee.kind !== "static" || !this.program.options.inline) return undefined;
    const profile = this.callees.profile(call.callee.target);
    if (!profile) return undefined;
    const runsOnce = caller.role === "declared" && /\.init(\.\d+)?$/.test(caller.symbol);
    const isWorthIt =
      profile.cost <= budgetAt(block, profile, runsOnce) ||
      profile.calledParams.some((index) => this.isKnownCallback(call.args[index]));
    if (!isWorthIt || !this.affords(profile)) return undefined;
    return this.callees.expanded(call.callee.target);
  }

  private chooseClosure(closure: Func, block: Block): Func | undefined {
    const profile = this.program.options.inline && profileOf(closure);
    if (!profile) return undefined;
    const isOnlyCall = this.callsOf(closure) === 1;
    const budget = isOnlyCall ? limits.onlyCall : budgetAt(block, profile, false);
    if (profile.cost > budget || !this.affords(profile)) return undefined;
    this.hasInlinedClosure = true;
    return closure;
  }

  private callsOf(closure: Func): number {
    if (!this.closureCalls) {
      const counts = (this.closureCalls = new Map<Func, number>());
      for (const func of this.funcs) {
        forEachStep(func, (step) => {
          if (step.kind !== "call" || step.callee.kind !== "closure") return;
          const source = this.known.sourceOf(step.args[0]);
          if (source.kind === "closure")
            counts.set(source.func, (counts.get(source.func) ?? 0) + 1);
        });
      }
    }
    return this.closureCalls.get(closure) ?? 0;
  }

  private affords({ cost }: Profile): boolean {
    if (cost <= limits.trivial) return true;
    if (this.growth > limits.growth) return false;
    this.growth += cost;
    return true;
  }

  private isKnownCallback(arg: Expr): boolean {
    const source = this.known.sourceOf(arg);
    if (source.kind === "builtin") return source.op === "toInterface";
    return source.kind === "closure" || source.kind === "function";
  }

  private devirtualize(call: Call, methodIndex: number): void {
    const [receiver] = call.args;
    const source = this.known.sourceOf(receiver);
    if (source.kind !== "builtin" || source.op !== "toInterface") return;
    const { type } = source.args[0];
    const method = receiver.type.methods[methodIndex];
    const target = this.program.methodOf(type, method);
    if (!target) return;
    const name = receiver.kind === "variable" ? receiver.variable.name : "";
    const typeName = reflectName(type).replace(/\bmain\./g, "");
    this.note(call, `devirtualizing ${name && `${name}.`}${method.name} to ${typeName}`);
    call.callee = { kind: "static", target };
    call.args[0] = builtin("payload", type, [receiver], call.pos);
  }

  private note(call: Call, message: string): void {
    if (this.isReported) this.program.note(call.pos, message);
  }
}
