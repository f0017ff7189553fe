/**
 * `fmt.Print` and `Println` of nothing but strings and ints call a function that knows only those,
 * so a program that prints nothing else does not link the code for every type and verb.
 *
 * Sound because the operands are boxed in the call itself, so their types are certain, predeclared
 * types have no methods, and lib/fmt gives both functions one signature and one output.
 */
import type * as ir from "../ir/ir.js";

/** The symbol to call in place of `target`, if there is one. */
export function plainPrinterFor(target: ir.FuncRef, args: readonly ir.Expr[]): string | undefined {
  const printer = target.known?.ofPlainOperands;
  return printer && holdsPlainOperands(args[0]) ? printer : undefined;
}

function holdsPlainOperands(slice: ir.Expr): boolean {
  if (slice.kind === "zero") return true;
  const array = slice.kind === "slice" ? slice.args[0] : undefined;
  const operands = array?.kind === "builtin" && array.op === "new" ? array.args.at(0) : undefined;
  if (operands?.kind !== "composite") return false;
  return operands.args.length === Number(operands.type.length) && operands.args.every(isPlain);
}

function isPlain(operand: ir.Expr): boolean {
  if (operand.kind !== "builtin" || operand.op !== "toInterface") return false;
  const { definition, basicName } = operand.args[0].type;
  return !definition && (basicName === "string" || basicName === "int");
}
