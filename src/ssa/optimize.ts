/** Runs the optimizer over one package's functions. */
import type { CompileOptions } from "../support/options.js";
import type { Position } from "../support/position.js";
import { removeUnreachableBlocks } from "./cfg.js";
import type { DataSymbol } from "./data.js";
import type { Func } from "./ssa.js";
import { classOf } from "./ops.js";

export interface PackageContext {
  readonly options: CompileOptions;
  /** What `optimizePackage` returned for a function of an imported package. */
  summaryOf(symbol: string): unknown;
  /** This package's static data. */
  dataOf(symbol: string): DataSymbol | undefined;
  note(position: Position, message: string): void;
}

/** Optimizes in place, and returns a JSON summary for each symbol that has one. */
export function optimizePackage(functions: Func[], context: PackageContext): Map<string, unknown> {
  void context;
  for (const func of functions) {
    removeUnreachableBlocks(func);
    for (const block of func.blocks) {
      block.values = block.values.filter((value) => classOf(value.op) !== "marker");
    }
  }
  return new Map();
}
