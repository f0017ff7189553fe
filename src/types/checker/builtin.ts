/** What the rules of the built-in functions have in common. */
import { unparen, type Call, type Expr } from "../../syntax/ast.js";
import type { BuiltinSymbol } from "../model.js";
import { operand, type Operand } from "../operand.js";
import type { Checker } from "./context.js";

/** One call of a built-in function, with the right number of arguments. */
export interface BuiltinCall {
  readonly checker: Checker;
  readonly call: Call;
  /** With `unsafe.` in front where it belongs. */
  readonly name: string;
  /** All valid. Empty if the rule evaluates them itself. */
  readonly args: Operand[];
  /** The arguments contain a call or a receive. */
  readonly hasEffects: boolean;
}

export interface BuiltinRule {
  readonly argumentCount: number;
  readonly isVariadic?: boolean;
  /** Its first argument is not an ordinary value. */
  readonly evaluatesArguments?: boolean;
  /** A call of it may be a statement. */
  readonly isStatement?: boolean;
  /** The N of the go1.N that introduced it. */
  readonly since?: number;
  check(use: BuiltinCall): Operand;
}

export function noResult(call: Call): Operand {
  return operand("none", call, { kind: "tuple", types: [] });
}

/** The built-in function that a checked expression names. */
export function builtinOf(expr: Expr): BuiltinSymbol | undefined {
  const inner = unparen(expr);
  const name = inner.kind === "selector" ? inner.member : inner;
  return name.kind === "name" && name.symbol?.kind === "builtin" ? name.symbol : undefined;
}
