/** Escape analysis: everything that has an address goes on the heap. */
import { cloneFunc } from "../ir/clone.js";
import type { Func, FuncRef } from "../ir/ir.js";
import type { Program } from "../ir/program.js";
import { forEachStep } from "../ir/walk.js";
import { decideCaptures } from "./captures.js";

export interface EscapeAnalysis {
  /** What to emit for a function, with every storage, placement and capture decided. */
  analyze(ref: FuncRef): Func[];
  summaryOf(ref: FuncRef): unknown;
}

export function createEscapeAnalysis(
  _program: Program,
  bodyOf: (ref: FuncRef) => Func | undefined,
): EscapeAnalysis {
  return {
    analyze(ref) {
      const body = bodyOf(ref);
      if (!body) return [];
      const funcs = decideCaptures(cloneFunc(body));
      for (const func of funcs) {
        const variables = [...func.params];
        forEachStep(func, (step) => {
          if (step.kind === "declare") variables.push(step.variable);
        });
        for (const variable of variables) {
          if (variable.storage === "frame") variable.storage = "heap";
        }
      }
      return [funcs[0]];
    },
    summaryOf: () => undefined,
  };
}
