/** The beginning and end of a function: parameters, results and returns. */
import type { Position } from "../../support/position.js";
import type * as ast from "../../syntax/ast.js";
import type { Signature } from "../../types/model.js";
import type { Expr, Site } from "../ir.js";
import { newSite, read } from "../nodes.js";
import type { Type } from "../types.js";
import type { Context } from "./context.js";
import { surveyJumps } from "./jumps.js";

export function lowerBody(
  context: Context,
  { receiver, params, results }: Signature,
  source: ast.FuncDecl | ast.FuncLiteral,
): void {
  const { func, out, control } = context;
  if (!source.body) throw new Error("the function has no body");
  const inputs = receiver ? [receiver, ...params] : params;
  func.params = inputs.map((symbol) => context.define(symbol, "param"));
  func.results = results.map((symbol, index) =>
    context.define(symbol, "result", symbol.name || `~r${index}`),
  );
  for (const result of func.results) out.declare(result, undefined, func.pos);
  control.sharesLoopVariables = source.sharesLoopVariables ?? false;
  const jumps = surveyJumps(source.body);
  control.loopingLabels = jumps.loopingLabels;
  control.defers.areFixed = jumps.hasFixedDefers;

  // The entry block is kept apart, for the code that a function with a defer starts with.
  out.start(out.newBlock(), func.pos);
  context.statements(source.body.statements);
  context.jumpTo(control.returnTo, source.body.end);
  control.defers.finish();
}

/** Starts a function that the compiler makes up, and gives its parameters. */
export function defineUnnamedSignature({ func, out }: Context, type: Type): Expr[] {
  const { pos } = func;
  func.params = type.params.map((param) => out.variable("param", "", param, pos));
  func.results = type.results.map((result, at) => out.variable("result", `~r${at}`, result, pos));
  for (const result of func.results) out.declare(result, undefined, pos);
  return func.params.map((param) => read(param, pos));
}

/** Returns from this very function. No value may depend on a result. */
export function returnValues({ func, out }: Context, values: Expr[], pos: Position): void {
  values.forEach((value, index) => out.set(func.results[index], value, pos));
  out.exit({ kind: "return", pos, targets: [] });
}

export function closureOver({ func }: Context, type: Type, source: Site["source"]): Expr {
  const { pos } = func;
  return { kind: "closure", type, pos, args: [], func, site: newSite(pos, source) };
}

export function lowerFuncLiteral(context: Context, literal: ast.FuncLiteral): Expr {
  if (literal.type?.kind !== "signature") throw new Error("a function literal has no signature");
  const infix = context.control.root.func.role === "literal" ? "." : ".func";
  const inner = context.nested("literal", infix, literal.pos);
  lowerBody(inner, literal.type, literal);
  return closureOver(inner, context.typeOf(literal), "func literal");
}
