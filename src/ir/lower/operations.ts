/** An operation is a call whose operands have been lowered, and which may run now or later. */
import type { Position } from "../../support/position.js";
import type * as ast from "../../syntax/ast.js";
import type { Callee, Expr } from "../ir.js";
import { read } from "../nodes.js";
import type { Type } from "../types.js";
import type { Context } from "./context.js";
import { lowerFor } from "./conversions.js";

export interface Operation {
  readonly args: Expr[];
  /** How the first argument is called, unless the operation is a builtin. */
  readonly callee?: Callee;
  /** `go` and `defer` run it in a closure, on saved copies of the arguments. */
  run(context: Context, args: Expr[]): Expr[];
}

export interface Argument {
  readonly value: Expr;
  readonly source: ast.Expr | undefined;
}

/** One value for each expression, or all the values of a single call. `typeAt` says where each goes. */
export function lowerList(
  context: Context,
  sources: readonly ast.Expr[],
  typeAt?: (index: number) => Type | undefined,
): Argument[] {
  const [first] = sources;
  if (sources.length === 1 && first.type?.kind === "tuple") {
    return context.values(first).map((value) => ({ value, source: undefined }));
  }
  return sources.map((source, at) => ({ value: lowerFor(context, source, typeAt?.(at)), source }));
}

export function callOperation(
  callee: Callee,
  args: Expr[],
  resultTypes: readonly Type[],
  pos: Position,
): Operation {
  return {
    args,
    callee,
    run({ out }, actual): Expr[] {
      const results = resultTypes.map((type) => out.temporary(type, pos));
      out.emit({ kind: "call", pos, callee, args: actual, results });
      return results.map((result) => read(result, pos));
    },
  };
}
