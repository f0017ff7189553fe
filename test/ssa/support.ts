import type { DataSymbol } from "../../src/ssa/data.js";
import { Emitter } from "../../src/ssa/emitter.js";
import { Func, type ScalarType } from "../../src/ssa/ssa.js";
import { Unit } from "../../src/ssa/unit.js";
import { defaultOptions } from "../../src/support/options.js";

export const pos = { file: { name: "p.go", absolutePath: "/p.go" }, line: 1, column: 1, offset: 0 };

/** A function whose entry holds its parameters, and an emitter that appends there. */
export function newFunction(
  paramTypes: ScalarType[],
  results: ScalarType[] = [],
  data?: DataSymbol,
) {
  const func = new Func({
    symbol: "p.f",
    displayName: "p.f",
    pos,
    linkage: "global",
    isWrapper: false,
    params: paramTypes,
    results,
    recovers: false,
    trustsTypes: true,
    isReported: true,
  });
  const nothing = () => undefined;
  const context = {
    options: defaultOptions,
    summaryOf: nothing,
    dataOf: (symbol: string) => (symbol === data?.name ? data : undefined),
    defineData: nothing,
    note: nothing,
  };
  const unit = new Unit(func, context, nothing);
  const to = new Emitter(unit, func.newBlock(pos), pos);
  const params = paramTypes.map((type, index) => to.emit("Param", type, [], BigInt(index)));
  return { func, unit, to, params };
}
