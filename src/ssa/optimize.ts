/** Runs the optimizer over one package's functions. */
import { addTiming } from "../support/timing.js";
import { calleesFirst } from "./call-order.js";
import type { PackageContext } from "./context.js";
import { withConstantVariables } from "./memory/constant-variables.js";
import { summarizeEffects } from "./memory/effects.js";
import { isEnabled, PassRunner, type PassObserver } from "./pass-table.js";
import { stages } from "./pipeline.js";
import { formatFunc } from "./print.js";
import { analyzePackage } from "./prove/package.js";
import { runtimeSummaries } from "./runtime-summaries.js";
import type { Func } from "./ssa.js";
import type { Summary } from "./summary.js";
import { Unit } from "./unit.js";

export type { PackageContext } from "./context.js";

/** Optimizes in place, and returns a JSON summary for each symbol that has one. */
export function optimizePackage(functions: Func[], given: PackageContext): Map<string, unknown> {
  const keepsVariables = !given.options.optimize || "ssa/constvars/off" in given.options.debug;
  const context = keepsVariables ? given : withConstantVariables(functions, given);
  const summaries = new Map<string, Summary>();
  const imported = new Map<string, Summary | undefined>(runtimeSummaries);
  function summaryOf(symbol: string): Summary | undefined {
    const own = summaries.get(symbol);
    if (!own && !imported.has(symbol))
      imported.set(symbol, context.summaryOf(symbol) as Summary | undefined);
    return own ?? imported.get(symbol);
  }
  const observer = observerFor(context);
  const runners = calleesFirst(functions).map(
    (func) => new PassRunner(new Unit(func, context, summaryOf), observer),
  );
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
  for (const runner of runners) {
    runner.run(stages.late);
    runner.run(stages.final);
  }
  return summaries;
}

/** `-d=ssa/dump=NAME` prints a function after each change, and `-d=ssa/time` adds to `-d=timings`. */
function observerFor(context: PackageContext): PassObserver | undefined {
  const { debug } = context.options;
  if (!debug["ssa/dump"] && !debug["ssa/time"]) return undefined;
  return ({ func }, pass, hasChanged, time) => {
    if (debug["ssa/time"]) addTiming(`ssa: ${pass}`, time);
    if (
      (hasChanged || pass === "place") &&
      func.header.displayName.endsWith(`.${debug["ssa/dump"]}`)
    ) {
      context.note(func.header.pos, `after ${pass}: ${formatFunc(func)}`);
    }
  };
}
