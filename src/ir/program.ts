import type { Heat } from "../support/heat.js";
import type { CompileOptions } from "../support/options.js";
import type { Position } from "../support/position.js";
import type { Func, FuncRef } from "./ir.js";
import type { Member, Type } from "./types.js";

/** The package being compiled, and what it can see of others. */
export interface Program {
  readonly pkgPath: string;
  readonly options: CompileOptions;
  /** Under `-pgo`. */
  readonly heat: Heat | undefined;
  /** The functions and methods with a body that the package declares, other than generic ones. */
  ownFunctions(): readonly FuncRef[];
  /**
   * Lowers a function afresh, so the caller may change the result. There is no body for a foreign
   * function, nor for an imported one unless its package exported it.
   */
  lower(ref: FuncRef): Func | undefined;
  /** The method of a concrete type, as a function that takes a value of that very type first. */
  methodOf(type: Type, method: Member): FuncRef | undefined;
  /** What a profile calls `name`, if that is declared in this package or in one that it depends on. */
  functionNamed(name: string): { ref: FuncRef; isMethod: boolean } | undefined;
  implements(type: Type, iface: Type): boolean;
  /** Reports a decision that `-m` or `-d` asked for. */
  note(position: Position, message: string): void;
}
