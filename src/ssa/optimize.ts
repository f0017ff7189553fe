/** Runs the optimizer over one package's functions. */
import { addTiming } from "../support/timing.js";
import { calleesFirst, symbolsMentionedBy } from "./call-order.js";
import type { PackageContext } from "./context.js";
import { isNamed, PassPage } from "./html.js";
import { withConstantVariables } from "./memory/constant-variables.js";
import { summarizeEffects } from "./memory/effects.js";
import { isEnabled, PassRunner, type PassObserver } from "./pass-table.js";
import { stages } from "./pipeline.js";
import { formatFunc } from "./print.js";
import { analyzePackage } from "./prove/package.js";
import type { Func } from "./ssa.js";
import { knownFunction } from "../known/functions.js";
import type { Summary } from "../known/summary.js";
import { Unit } from "./unit.js";
import { isBoundsCheck } from "./values.js";

export type { PackageContext } from "./context.js";

export interface Analyzed {
  /** By symbol. The late passes add nothing to them. */
  readonly summaries: Map<string, Summary>;
  /**
   * Runs the late passes, and lends `use` each function as it becomes ready for the back end. Then
   * that function is forgotten. Given `roots`, it finishes only the functions that they lead to.
   */
  finish(use: (func: Func) => void, roots?: readonly string[]): void;
  /** In place of `finish`: runs only the passes that decide the bounds checks of some functions. */
  decideChecks(isWanted: (func: Func) => boolean): void;
}

/** Runs the early passes in place, and the analyses of the whole package. */
export function optimizePackage(functions: readonly Func[], given: PackageContext): Analyzed {
  const keepsVariables = !given.options.optimize || "ssa/constvars/off" in given.options.debug;
  const context = keepsVariables ? given : withConstantVariables(functions, given);
  const summaries = new Map<string, Summary>();
  const imported = new Map<string, Summary | undefined>();
  function summaryOf(symbol: string): Summary | undefined {
    const own = summaries.get(symbol);
    if (!own && !imported.has(symbol))
      imported.set(symbol, knownFunction(symbol)?.summary ?? context.summaryOf(symbol));
    return own ?? imported.get(symbol);
  }
  const shownName = context.options.debug["ssa/html"];
  const shown = shownName ? functions.find((func) => isNamed(func, shownName)) : undefined;
  const page = shown && new PassPage(shown);
  const runners = calleesFirst(functions).map((func) => {
    const observer = observerFor(func, context, func === shown ? page : undefined);
    return new PassRunner(new Unit(func, context, summaryOf), observer);
  });
  for (const runner of runners) {
    const { unit } = runner;
    runner.run(stages.early);
    if (isEnabled(unit, "effects")) summaries.set(unit.func.header.symbol, summarizeEffects(unit));
  }
  const start = performance.now();
  analyzePackage(
    runners.map(({ unit }) => unit).filter((unit) => isEnabled(unit, "prove")),
    summaries,
  );
  if (context.options.debug["ssa/time"]) addTiming("ssa: analysis", performance.now() - start);
  const bySymbol = new Map(runners.map((runner) => [runner.unit.func.header.symbol, runner]));
  const symbols = functions.map(({ header }) => header.symbol);
  return {
    summaries,
    finish: finisher(symbols, bySymbol, context, page),
    decideChecks: decider(bySymbol),
  };
}

function decider(runners: ReadonlyMap<string, PassRunner>): Analyzed["decideChecks"] {
  return (isWanted) => {
    const passes = stages.late.slice(
      0,
      stages.late.findIndex(({ name }) => name === "check_bce") + 1,
    );
    for (const runner of runners.values()) {
      const { func } = runner.unit;
      const hasChecks = func.blocks.some(({ values }) => values.some(isBoundsCheck));
      if (hasChecks && isWanted(func)) runner.run(passes);
    }
  };
}

/** Apart from its caller, whose variables would keep every function in memory. */
function finisher(
  symbols: readonly string[],
  unfinished: Map<string, PassRunner>,
  context: PackageContext,
  page: PassPage | undefined,
): Analyzed["finish"] {
  return (use, roots) => {
    const wanted = new Set(roots ?? symbols);
    for (const symbol of wanted) {
      const runner = unfinished.get(symbol);
      if (!runner) continue;
      unfinished.delete(symbol);
      runner.run(stages.late);
      runner.run(stages.final);
      if (roots) for (const other of symbolsMentionedBy(runner.unit.func)) wanted.add(other);
      use(runner.unit.func);
    }
    if (page) context.deliverPage?.(page.render());
  };
}

/** Serves `-d=ssa/dump=NAME`, which prints a function after each change, `ssa/time` and the page. */
function observerFor(
  func: Func,
  context: PackageContext,
  page?: PassPage,
): PassObserver | undefined {
  const { debug } = context.options;
  const dumps = !!debug["ssa/dump"] && isNamed(func, debug["ssa/dump"]);
  if (!dumps && !page && !debug["ssa/time"]) return undefined;
  return (pass, hasChanged, time) => {
    if (debug["ssa/time"]) addTiming(`ssa: ${pass}`, time);
    if (!hasChanged && pass !== "place") return;
    page?.record(pass);
    if (dumps) context.note(func.header.pos, `after ${pass}: ${formatFunc(func)}`);
  };
}
