import type { Position } from "../../support/position.js";
import type { Expr } from "../ir.js";
import { builtin, compare, hasType, zero } from "../nodes.js";
import type { Type } from "../types.js";
import type { Context } from "./context.js";
import type { Saved } from "./emitter.js";

export interface TypeTest {
  readonly matches: Expr;
  /** The operand as the tested type. Where `matches` fails, an interface is nil and others mean nothing. */
  readonly value: Saved;
}

/** Asks whether an interface holds a concrete type, or implements another interface. */
export function testType({ out }: Context, operand: Saved, type: Type, pos: Position): TypeTest {
  if (type.kind !== "interface") {
    const value = (): Expr => builtin("payload", type, [operand()], pos);
    return { matches: hasType(operand(), type, pos), value };
  }
  const value = out.save(builtin("tryInterface", type, [operand()], pos));
  return { matches: compare("!=", value(), zero(type, pos), pos), value };
}
