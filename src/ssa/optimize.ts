/** Runs the optimizer over one package's functions. */
import { addTiming } from "../support/timing.js";
import { calleesFirst } from "./call-order.js";
import type { PackageContext } from "./context.js";
import { isNamed, PassPage } from "./html.js";
import { withConstantVariables } from "./memory/constant-variables.js";
import { summarizeEffects } from "./memory/effects.js";
import { isEnabled, PassRunner, type PassObserver } from "./pass-table.js";
import { stages } from "./pipeline.js";
import { formatFunc } from "./print.js";
import { analyzePackage } from "./prove/package.js";
import { finishReachable } from "./reachable.js";
import type { Func } from "./ssa.js";
import { knownFunction } from "../known/functions.js";
import type { Summary } from "../known/summary.js";
import { Unit } from "./unit.js";

export type { PackageContext } from "./context.js";

export interface Optimized {
  /** Those that are ready for the back end. */
  readonly functions: Func[];
  /** By symbol. */
  readonly summaries: Map<string, Summary>;
}

/** Optimizes in place. Given `roots`, it finishes only the functions that they lead to. */
export function optimizePackage(
  functions: Func[],
  given: PackageContext,
  roots?: readonly string[],
): Optimized {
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
  const runnersByFunc = new Map(runners.map((runner) => [runner.unit.func, runner]));
  function finish(func: Func): void {
    runnersByFunc.get(func)?.run(stages.late);
    runnersByFunc.get(func)?.run(stages.final);
  }
  if (roots) return { functions: finishReachable(functions, roots, finish), summaries };
  for (const { unit } of runners) finish(unit.func);
  if (page) context.deliverPage?.(page.render());
  return { functions, summaries };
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
