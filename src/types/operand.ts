import type { Expr } from "../syntax/ast.js";
import "./annotations.js";
import type { Constant } from "./constant.js";
import type { Type } from "./model.js";
import { invalidType, noPosition } from "./universe.js";

export type Mode =
  /** An error has been reported, so nothing more is said about it. */
  | "invalid"
  /** A call without results. */
  | "none"
  | "builtin"
  | "type"
  | "constant"
  | "nil"
  /** Addressable. */
  | "variable"
  | "mapElement"
  /** A receive or a type assertion, which can give a second value. */
  | "commaOk"
  | "value";

/** What the checker knows about one expression. */
export interface Operand {
  readonly mode: Mode;
  readonly expr: Expr;
  readonly type: Type;
  readonly constant?: Constant;
  /** The type arguments written after a generic function that needs more. */
  readonly writtenTypeArgs?: Type[];
}

export function operand(mode: Mode, expr: Expr, type: Type, constant?: Constant): Operand {
  return { mode, expr, type, constant };
}

export const invalid = operand("invalid", { kind: "bad", pos: noPosition }, invalidType);

/** Writes onto the tree what is known about the operand's expression. */
export function annotate(value: Operand): Operand {
  const { expr } = value;
  if (value === invalid) return value;
  expr.type = value.type;
  if (value.constant) expr.constant = value.constant;
  if (value.mode === "type") expr.denotesType = true;
  return value;
}
