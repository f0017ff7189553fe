/**
 * Infers what a function returns, relative to its parameters. A bound enters the summary only if
 * it is proved at every return, with nothing assumed about the arguments but that lengths are
 * lengths. A call that the function makes to itself has no summary yet, so nothing is circular.
 */
import { isInteger, larger, smaller } from "../integers.js";
import type { Block, Func, Value } from "../ssa.js";
import type { ResultBound, ResultRange } from "../../known/summary.js";
import type { Analysis } from "./analysis.js";
import { constantForm, type Form } from "./facts.js";
import { effort, fullRange } from "./terms.js";

const mostReturns = 32;
const mostParams = 6;

export function inferResultRanges(
  func: Func,
  analysis: Analysis,
): (ResultRange | null)[] | undefined {
  const { facts } = analysis.known;
  const returns = func.blocks.filter(
    (block) => block.kind === "return" && !facts.isImpossible(analysis.endOf(block)),
  );
  if (returns.length === 0 || returns.length > mostReturns) return undefined;
  const ranges = func.header.results.map((type, index) =>
    isInteger(type) ? new ResultInference(func, analysis, returns, index).infer() : null,
  );
  return ranges.some(Boolean) ? ranges : undefined;
}

class ResultInference {
  constructor(
    private readonly func: Func,
    private readonly analysis: Analysis,
    private readonly returns: readonly Block[],
    private readonly index: number,
  ) {}

  infer(): ResultRange | null {
    const { analysis, returns, index } = this;
    const ranges = returns.map((block) =>
      analysis.known.rangeOf(block.controls[index], false, analysis.endOf(block)),
    );
    let low = ranges.map((range) => range.low).reduce(smaller);
    const high = ranges.map((range) => range.high).reduce(larger);
    for (const floor of [0n, -1n]) {
      if (low < floor && this.holds(1, [], -floor, false)) low = floor;
    }
    const result = returns[0].controls[index];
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
    return this.returns.every((block) => {
      const time = this.analysis.endOf(block);
      const result = known.formOf(block.controls[this.index], false, time);
      if (unlessNegative && known.proves(result.negated().plus(-1n), time, 0)) return true;
      let goal: Form | undefined = constantForm(constant).combine(1, result, sign);
      for (const [param, factor] of parts)
        goal = goal?.combine(1, known.formOf(param, false, time), factor);
      return known.proves(goal, time, effort.high, unlessNegative ? result : undefined);
    });
  }
}
