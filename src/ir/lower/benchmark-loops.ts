/** Package testing promises that the body of `for b.Loop()` is not optimized away. */
import type * as ast from "../../syntax/ast.js";
import type { Expr } from "../ir.js";
import { linkName } from "../type-names.js";
import type { Context } from "./context.js";

export function isBenchmarkLoop(context: Context, { condition }: ast.ForStmt): boolean {
  if (condition?.kind !== "call" || condition.callee.kind !== "selector") return false;
  const { operand, member, selection } = condition.callee;
  if (member.name !== "Loop" || !selection) return false;
  return linkName(context.typeOf(operand)) === "*testing.B";
}

export function keepResults({ control, out }: Context, values: readonly Expr[]): void {
  if (!control.keepsResults) return;
  for (const value of values) out.effect("keepAlive", [value], [], value.pos);
}

export function keepVariables(context: Context, targets: readonly ast.Expr[]): void {
  if (!context.control.keepsResults) return;
  const variables = targets.filter((target) => target.kind === "name" && target.name !== "_");
  keepResults(
    context,
    variables.map((variable) => context.expr(variable)),
  );
}
