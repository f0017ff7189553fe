/** Analyses all of a package's functions, until its private fields and result ranges agree. */
import { withContext } from "../../support/diagnostic.js";
import type { PrivateField } from "../ssa.js";
import type { Summary } from "../../known/summary.js";
import type { Unit } from "../unit.js";
import { symbolOf } from "../values.js";
import { analyze } from "./analysis.js";
import { FieldJudge } from "./fields.js";
import { applyAnalysis } from "./prove.js";
import { inferResultRanges, type Results } from "./results.js";

/** The limits of fields that an analysis relied on, itself or through the result of a callee. */
type Reliance = Map<PrivateField, bigint | undefined>;

/** `units` lists callees first. Adds the result ranges to `summaries`. */
export function analyzePackage(units: readonly Unit[], summaries: Map<string, Summary>): void {
  const judge = new FieldJudge();
  for (const { func } of units) judge.dismissUntested(func);
  const reliances = new Map<string, Reliance>();
  const isStale = ({ func }: Unit): boolean => {
    const reliance = reliances.get(func.header.symbol);
    return !reliance || [...reliance].some(([field, limit]) => judge.limitOf(field) !== limit);
  };
  for (let stale = units; stale.length > 0; stale = units.filter(isStale)) {
    // A recursive call must not see a range that rested on what has since been disproved.
    for (const { func } of stale) {
      summaries.set(func.header.symbol, {
        ...summaries.get(func.header.symbol),
        results: undefined,
        resultsOnSuccess: undefined,
      });
    }
    for (const unit of stale) {
      const { symbol, displayName } = unit.func.header;
      const reliance = inheritedReliance(unit, reliances, summaries);
      const results = withContext(`${displayName}, in pass prove`, () =>
        analyzeUnit(unit, judge, reliance),
      );
      reliances.set(symbol, reliance);
      summaries.set(symbol, { ...summaries.get(symbol), ...results });
    }
  }
}

function inheritedReliance(
  { func }: Unit,
  reliances: ReadonlyMap<string, Reliance>,
  summaries: ReadonlyMap<string, Summary>,
): Reliance {
  const reliance: Reliance = new Map();
  for (const block of func.blocks) {
    for (const { op, args } of block.values) {
      const callee = op === "Call" ? symbolOf(args[0]) : undefined;
      const summary = callee === undefined ? undefined : summaries.get(callee);
      if (callee === undefined || !(summary?.results ?? summary?.resultsOnSuccess)) continue;
      for (const [field, limit] of reliances.get(callee) ?? []) rely(reliance, field, limit);
    }
  }
  return reliance;
}

/** Keeps the strongest limit, which is the first to go stale. */
function rely(reliance: Reliance, field: PrivateField, limit: bigint | undefined): void {
  const other = reliance.get(field);
  if (limit !== undefined && (other === undefined || limit < other)) reliance.set(field, limit);
}

function analyzeUnit(unit: Unit, judge: FieldJudge, reliance: Reliance): Results {
  const analysis = analyze(unit, (field) => {
    rely(reliance, field, judge.limitOf(field));
    return judge.limitOf(field);
  });
  unit.limitOfField = (field) => judge.limitOf(field);
  if (!analysis) return {};
  unit.applyProofs = () => applyAnalysis(unit, analysis);
  judge.judgeWrites(unit.func, analysis);
  return inferResultRanges(unit.func, analysis);
}
