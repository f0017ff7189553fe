/**
 * Infers what a function returns, relative to its parameters. A bound enters the summary only if
 * it is proved at every return, with nothing assumed about the arguments but that lengths are
 * lengths. A call that the function makes to itself has no summary yet, so nothing is circular.
 */
import { isInteger, larger, smaller } from "../integers.js";
import type { Block, Func, Value } from "../ssa.js";
import type { ResultBound, ResultRange, Summary } from "../../known/summary.js";
import { isConstant } from "../values.js";
import type { Analysis } from "./analysis.js";
import { constantForm, type Form, type Time } from "./facts.js";
import { effort, fullRange } from "./terms.js";

const mostReturns = 32;
const mostParams = 6;

export type Results = Pick<Summary, "results" | "resultsOnSuccess">;

/** One way to return: the results, and the moment whose facts hold of them. */
interface Way {
  readonly results: readonly Value[];
  readonly time: Time;
}

export function inferResultRanges(func: Func, analysis: Analysis): Results {
  const rangesOver = (allWays: Way[]): Summary["results"] => {
    const ways = allWays.filter(({ time }) => !analysis.known.facts.isImpossible(time));
    if (ways.length === 0 || ways.length > mostReturns) return undefined;
    const ranges = func.header.results.map((type, index) =>
      isInteger(type) ? new ResultInference(func, analysis, ways, index).infer() : null,
    );
    return ranges.some(Boolean) ? ranges : undefined;
  };
  const returns = func.blocks.filter(({ kind }) => kind === "return");
  const wayOf = (block: Block): Way => ({ results: block.controls, time: analysis.endOf(block) });
  const results = rangesOver(returns.map(wayOf));
  const [first, last] = [func.header.results[0], func.header.results.at(-1)];
  if (first !== "i64" || last !== "bool") return { results };
  const successes = returns
    .flatMap((block) => waysInto(block, analysis) ?? wayOf(block))
    .filter((way) => !isConstant(way.results[way.results.length - 1], 0n));
  return { results, resultsOnSuccess: rangesOver(successes) };
}

/** For a block that only chooses its results and returns them. */
function waysInto(block: Block, analysis: Analysis): Way[] | undefined {
  if (block.values.length === 0 || block.values.some(({ op }) => op !== "Phi")) return undefined;
  return block.preds.map((from, edge) => ({
    results: block.controls.map((each) =>
      each.op === "Phi" && each.block === block ? each.args[edge] : each,
    ),
    time: analysis.endOf(from),
  }));
}

class ResultInference {
  constructor(
    private readonly func: Func,
    private readonly analysis: Analysis,
    private readonly returns: readonly Way[],
    private readonly index: number,
  ) {}

  infer(): ResultRange | null {
    const { analysis, returns, index } = this;
    const ranges = returns.map(({ results, time }) =>
      analysis.known.rangeOf(results[index], false, time),
    );
    let low = ranges.map((range) => range.low).reduce(smaller);
    const high = ranges.map((range) => range.high).reduce(larger);
    for (const floor of [0n, -1n]) {
      if (low < floor && this.holds(1, [], -floor, false)) low = floor;
    }
    const result = returns[0].results[index];
    const bounds = result.type === "i64" && low >= -1n ? this.inferBounds(low < 0n) : [];
    const full = fullRange(result, false);
    return low === full.low && high === full.high
      ? null
      : { low: String(low), high: String(high), bounds };
  }

  private inferBounds(mayBeNegative: boolean): ResultBound[] {
    const bounds: ResultBound[] = [];
    const attempt = (
      sign: 1 | -1,
      parts: [Value, number][],
      constant: bigint,
      unlessNegative = false,
    ): boolean => {
      if (!this.holds(sign, parts, constant, unlessNegative)) return false;
      const params = parts.map(([param, factor]) => [Number(param.constant), factor] as const);
      bounds.push({ sign, params, constant: String(constant), unlessNegative });
      return true;
    };
    const params = this.params();
    for (const param of params) {
      const upper: [Value, number][] = [[param, 1]];
      const isBelow =
        attempt(-1, upper, -1n) ||
        attempt(-1, upper, 0n) ||
        (mayBeNegative && attempt(-1, upper, -1n, true));
      if (!attempt(1, [[param, -1]], 0n) && mayBeNegative) attempt(1, [[param, -1]], 0n, true);
      for (const other of isBelow ? params : []) {
        if (other !== param) attempt(-1, [...upper, [other, -1]], 0n, mayBeNegative);
      }
    }
    return bounds;
  }

  /** Capacities are left out: a bound by the length implies theirs. */
  private params(): Value[] {
    const { values } = this.func.entry;
    const capacities = values.filter(({ op }) => op === "AssumeLength").map(({ args }) => args[1]);
    return values
      .filter(
        (value) => value.op === "Param" && value.type === "i64" && !capacities.includes(value),
      )
      .slice(0, mostParams);
  }

  private holds(
    sign: number,
    parts: [Value, number][],
    constant: bigint,
    unlessNegative: boolean,
  ): boolean {
    const { known } = this.analysis;
    return this.returns.every(({ results, time }) => {
      const result = known.formOf(results[this.index], false, time);
      if (unlessNegative && known.proves(result.negated().plus(-1n), time, 0)) return true;
      let goal: Form | undefined = constantForm(constant).combine(1, result, sign);
      for (const [param, factor] of parts)
        goal = goal?.combine(1, known.formOf(param, false, time), factor);
      return known.proves(goal, time, effort.high, unlessNegative ? result : undefined);
    });
  }
}
