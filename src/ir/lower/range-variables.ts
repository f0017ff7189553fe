/** The key and value of a `range` clause. */
import * as ast from "../../syntax/ast.js";
import type { Expr } from "../ir.js";
import { assignAll, lowerDestination } from "./assignments.js";
import type { Context } from "./context.js";

function isBlank(target: ast.Expr): boolean {
  const expr = ast.unparen(target);
  return expr.kind === "name" && expr.name === "_";
}

export function usesValue({ targets }: ast.RangeStmt): boolean {
  return targets.length > 1 && !isBlank(targets[1]);
}

/** Before Go 1.22 the variables are declared once, and each iteration assigns them. */
export function declareSharedVariables(context: Context, range: ast.RangeStmt): void {
  if (!range.defines || !context.control.sharesLoopVariables) return;
  for (const target of range.targets) {
    const destination = lowerDestination(context, target, true);
    if (destination.kind === "new") context.out.declare(destination.variable, undefined, range.pos);
  }
}

export function bindIteration(context: Context, range: ast.RangeStmt, values: Expr[]): void {
  const used = range.targets.flatMap((target, index) =>
    isBlank(target) ? [] : { target, value: values[index], source: undefined },
  );
  const destinations = used.map(({ target }) => lowerDestination(context, target, range.defines));
  assignAll(context, destinations, used, range.pos);
}
