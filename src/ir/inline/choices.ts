/** Decides what to do about each call of a function, given what is known at the start of a round. */
import type { Block, Call, Expr, Func, FuncRef, Variable } from "../ir.js";
import { builtin, copyOf } from "../nodes.js";
import type { Program } from "../program.js";
import { reflectName } from "../type-names.js";
import { forEachStep, withClosures } from "../walk.js";
import { budgetAt, costOf, limits, type Warmth, workloadOf } from "./cost.js";
import { isPlainFunctionValue } from "./dead-closures.js";
import type { Guess } from "./guards.js";
import { KnownValues, type Path } from "./known-values.js";
import type { LikelyTargets } from "./likely-targets.js";
import { type Assumptions, type Binding, environmentOf, type Fact } from "./made-up.js";
import type { MadeUpFunctions } from "./made-up.js";
import { isFrequent, observedTargets } from "./observed.js";
import { type Callees, needsFrame, type Opening, type Profile } from "./profile.js";
import { typeOfResult } from "./result-types.js";

/** What the expansion of one function works with. */
export interface Setting {
  readonly program: Program;
  readonly callees: Callees;
  readonly madeUp: MadeUpFunctions;
  readonly likely: LikelyTargets | undefined;
  readonly root: Func;
  readonly assumptions: Assumptions;
  readonly lineage: readonly FuncRef[];
  note(call: Call, message: string): void;
  /** Takes from the function's allowance for growth, if there is any left. */
  affords(cost: number): boolean;
}

export type Choice =
  | { readonly kind: "inline"; readonly callee: Func }
  | { readonly kind: "guard"; readonly guesses: readonly Guess[] }
  /** The call has been redirected, and deserves another look. */
  | { readonly kind: "changed" };

const mostGuesses = 3;

type Known = Fact | { readonly kind: "closure"; readonly func: Func };

/** A function's name as `-m` prints it, without the package if that is the one being compiled. */
export function shortName(displayName: string, pkgPath: string): string {
  if (displayName.startsWith(`${pkgPath}.`)) return displayName.slice(pkgPath.length + 1);
  return displayName.slice(displayName.lastIndexOf("/") + 1);
}

export class Chooser {
  private readonly known: KnownValues;
  private readonly closureCosts = new Map<Func, number>();
  private closureCalls: Map<Func, number> | undefined;

  constructor(private readonly setting: Setting) {
    this.known = new KnownValues(setting.root);
  }

  /** Makes the call direct where it can. */
  choose(call: Call, block: Block, caller: Func): Choice | undefined {
    const { inline } = this.setting.program.options;
    if (call.callee.kind !== "static") {
      const known = this.knownAbout(call.args[0]);
      if (!known) return call.isGuarded ? undefined : this.guess(call, block, caller);
      if (known.kind === "closure")
        return inline ? this.inlineClosure(call, known.func, block, caller) : undefined;
      this.devirtualize(call, known);
    }
    if (call.callee.kind !== "static" || !inline) return undefined;
    return this.chooseForFunction(call, call.callee.target, block, caller);
  }

  private knownAbout(value: Expr, within: Path = []): Known | undefined {
    const source = this.known.resolve(value, within);
    const assumed = this.known.argumentPath(source);
    if (assumed) return this.setting.assumptions.get(assumed.join());
    const { expr, path } = source;
    if (path.length > 0) return undefined;
    switch (expr.kind) {
      case "variable":
        return this.knownAboutResult(expr.variable);
      case "closure":
        return { kind: "closure", func: expr.func };
      case "function":
        return { kind: "function", target: expr.target, environment: [] };
      case "constant":
        return typeof expr.value === "bigint" ? { kind: "integer", value: expr.value } : undefined;
      case "builtin":
        if (expr.op === "assert" || expr.op === "tryInterface") return this.knownAfterTest(expr);
        return expr.op === "toInterface" ? { kind: "type", type: expr.args[0].type } : undefined;
      default:
        return undefined;
    }
  }

  /** The type in an interface that a function of this package gives at each of its returns. */
  private knownAboutResult(variable: Variable): Known | undefined {
    const call = variable.type.kind === "interface" ? this.known.callGiving(variable) : undefined;
    if (call?.callee.kind !== "static" || call.callee.target.origin === "imported")
      return undefined;
    const callee = this.setting.callees.finished(call.callee.target);
    const type = callee && typeOfResult(callee, call.results.indexOf(variable));
    return type && { kind: "type", type };
  }

  /** An assertion to an interface that is sure to hold keeps the type. */
  private knownAfterTest({ type, args }: Expr): Known | undefined {
    const known = type.kind === "interface" ? this.knownAbout(args[0]) : undefined;
    const holds = known?.kind === "type" && this.setting.program.implements(known.type, type);
    return holds ? known : undefined;
  }

  private devirtualize(call: Call, fact: Fact): void {
    const [first, ...rest] = call.args;
    if (fact.kind === "function" && isPlainFunctionValue(first)) {
      call.callee = { kind: "static", target: fact.target };
      call.args = [...rest, ...fact.environment.map(copyOf)];
    }
    if (fact.kind !== "type" || call.callee.kind !== "interface") return;
    const method = first.type.methods[call.callee.method];
    const target = this.setting.program.methodOf(fact.type, method);
    if (!target) return;
    const name = first.kind === "variable" ? first.variable.name : "";
    const typeName = reflectName(fact.type).replaceAll(/\bmain\./g, "");
    this.setting.note(call, `devirtualizing ${name && `${name}.`}${method.name} to ${typeName}`);
    call.callee = { kind: "static", target };
    call.args[0] = builtin("payload", fact.type, [first], call.pos);
  }

  private warmthOf(call: Call, caller: Func): Warmth {
    const { heat } = this.setting.program;
    if (!heat) return "unknown";
    if (isFrequent(heat, call, caller)) return "frequent";
    if (caller.role !== "wrapper" && heat.isCold(caller.displayName)) return "cold";
    return heat.isBusy(caller.displayName) ? "busy" : "unknown";
  }

  /** Tests for the likely targets that are small enough to inline. */
  private guess(call: Call, block: Block, caller: Func): Choice | undefined {
    const { likely, program, callees } = this.setting;
    const warmth = this.warmthOf(call, caller);
    if (!likely || block.exit.kind === "unreachable" || warmth === "cold") return undefined;
    const observed = observedTargets(program, call, caller, ({ target }) => {
      const profile = callees.profile(target);
      return !!profile?.isInlinable && profile.cost <= limits.frequent;
    });
    const guesses =
      observed.length > 0
        ? observed.slice(0, mostGuesses)
        : this.likelyTargets(likely, call, block, warmth === "unknown" ? warmth : "busy");
    if (guesses.length > mostGuesses || !this.setting.affords(guesses.length * limits.trivial))
      return undefined;
    for (const { target } of guesses) {
      this.setting.note(
        call,
        `testing for a call to ${shortName(target.displayName, program.pkgPath)}`,
      );
    }
    return guesses.length > 0 ? { kind: "guard", guesses } : undefined;
  }

  private likelyTargets(likely: LikelyTargets, call: Call, block: Block, warmth: Warmth): Guess[] {
    const { program, callees } = this.setting;
    const { callee } = call;
    const [first] = call.args;
    let guesses: Guess[] = [];
    if (callee.kind === "interface") {
      guesses = likely.typesIn(first.type).flatMap((type) => {
        const target = program.methodOf(type, first.type.methods[callee.method]);
        return target ? { target, type } : [];
      });
    } else if (!this.known.argumentPath(this.known.resolve(first))) {
      // Callers are likely to know an argument for certain.
      guesses = likely.functionsOf(first.type).map((target) => ({ target }));
    }
    // Among many types, tiny methods stand out as the leaves of a tree, and half its nodes are leaves.
    const areFew = guesses.length <= mostGuesses;
    return guesses.filter(({ target }) => {
      const profile = callees.profile(target);
      if (!profile?.isInlinable) return false;
      return profile.cost <= (areFew ? budgetAt(block, profile, warmth) : limits.leaf);
    });
  }

  private inlineClosure(call: Call, callee: Func, block: Block, caller: Func): Choice | undefined {
    if (!isPlainFunctionValue(call.args[0])) return undefined;
    const cost = this.costOfClosure(callee);
    const budget =
      this.callsOf(callee) === 1
        ? limits.onlyCall
        : budgetAt(block, workloadOf(callee), this.warmthOf(call, caller));
    return cost <= budget && this.setting.affords(cost) ? { kind: "inline", callee } : undefined;
  }

  /** Infinite for one that cannot be inlined. */
  private costOfClosure(closure: Func): number {
    let cost = this.closureCosts.get(closure);
    if (cost === undefined) {
      this.closureCosts.set(closure, (cost = needsFrame(closure) ? Infinity : costOf(closure)));
    }
    return cost;
  }

  private callsOf(closure: Func): number {
    if (!this.closureCalls) {
      const counts = (this.closureCalls = new Map<Func, number>());
      for (const func of withClosures(this.setting.root)) {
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

  private chooseForFunction(
    call: Call,
    target: FuncRef,
    block: Block,
    caller: Func,
  ): Choice | undefined {
    const { callees, program } = this.setting;
    const profile = callees.profile(target);
    if (!profile) return undefined;
    const isCold =
      block.exit.kind === "unreachable" || (block.loopDepth === 0 && caller.isInitializer);
    const warmth = this.warmthOf(call, caller);
    const budget = isCold ? limits.trivial : budgetAt(block, profile, warmth);
    const filled = (isCold ? [] : profile.openings).flatMap((opening) => {
      const known = this.knownAbout(call.args[opening.path[0]], opening.path.slice(1));
      return known ? { opening, known } : [];
    });
    const isWorthIt =
      profile.cost <= budget ||
      (profile.makesIterator && !isCold) ||
      filled.some(({ known }) => known.kind === "closure");
    if (profile.isInlinable && isWorthIt && this.setting.affords(profile.cost)) {
      const callee = callees.expanded(target);
      return callee && { kind: "inline", callee };
    }
    if (filled.length === 0 || !program.options.optimize || warmth === "cold") return undefined;
    const isRepeated = block.loopDepth > 0 || warmth === "frequent";
    return this.specialize(call, target, profile, filled, isRepeated);
  }

  private specialize(
    call: Call,
    original: FuncRef,
    { cost }: Profile,
    filled: readonly { opening: Opening; known: Known }[],
    isRepeated: boolean,
  ): Choice | undefined {
    const { madeUp, lineage, program } = this.setting;
    const useful = filled.filter(({ opening, known }) => {
      if (known.kind === "closure" && this.costOfClosure(known.func) > limits.inLoop) return false;
      if (opening.isRepeated || opening.lends || isRepeated) return true;
      return opening.use === "callback" && lineage.length > 0;
    });
    if (useful.length === 0) return undefined;
    const bindings = useful.map(({ opening, known }): Binding => {
      const fact = known.kind === "closure" ? madeUp.lift(known.func, this.known, lineage) : known;
      return { path: opening.path, fact };
    });
    const target = madeUp.specialize(original, cost, bindings, lineage);
    if (!target) return undefined;
    this.setting.note(
      call,
      `specializing ${shortName(original.displayName, program.pkgPath)} for its arguments`,
    );
    call.callee = { kind: "static", target };
    call.args.push(...environmentOf(bindings).map(copyOf));
    return { kind: "changed" };
  }
}
