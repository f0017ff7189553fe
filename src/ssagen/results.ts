/** How the results of a call reach its temporaries. */
import type * as ir from "../ir/ir.js";
import { structOf, type Type } from "../ir/types.js";
import type { Value } from "../ssa/ssa.js";
import { type Builder, type Memory, memoryAt } from "./builder.js";
import { ANYWHERE, scalarsOf } from "./scalars.js";
import * as variables from "./variables.js";

/** The struct in which results travel when they do not fit in registers. */
export function resultArea(results: readonly ir.Variable[]): Type {
  return structOf(
    results.map(({ type }, at) => ({
      name: `R${at}`,
      pkgPath: "",
      type,
      embedded: false,
      tag: "",
    })),
  );
}

export function resultIn(
  builder: Builder,
  area: Value,
  results: readonly ir.Variable[],
  at: number,
): Memory {
  return memoryAt(builder.offset(area, resultArea(results).offsetOf(at)), ANYWHERE);
}

/** Hands out the scalars of flat results to their temporaries. */
export function receive(builder: Builder, results: readonly ir.Variable[], values: Value[]): void {
  let next = 0;
  for (const result of results) {
    const count = scalarsOf(result.type).length;
    variables.createWith(builder, result, values.slice(next, (next += count)));
  }
}

export function receiveFromArea(
  builder: Builder,
  results: readonly ir.Variable[],
  area: Value,
): void {
  results.forEach((result, at) => {
    variables.takeOver(builder, result, resultIn(builder, area, results, at), area);
  });
}
