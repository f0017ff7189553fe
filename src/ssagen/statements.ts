/** Declarations and assignments, and the dispatch of other statements. */
import type * as ir from "../ir/ir.js";
import { zero } from "../ir/nodes.js";
import type { Builder } from "./builder.js";
import { buildCall } from "./calls.js";
import { buildEffect } from "./effects.js";
import { buildPair } from "./pairs.js";
import { isFlat } from "./scalars.js";
import { initialize, prepare } from "./stores.js";
import { createVariable, createWith } from "./variables.js";

/** Builds `statement`, and returns true if that took care of `next` as well. */
export function buildStatement(builder: Builder, statement: ir.Stmt, next?: ir.Stmt): boolean {
  builder.pos = statement.pos;
  if (next && builder.env.options.optimize && buildPair(builder, statement, next)) return true;
  if (statement.kind === "declare") {
    const { variable, value, pos } = statement;
    declare(builder, variable, value ?? zero(variable.type, pos));
  } else if (statement.kind === "assign") {
    buildAssign(builder, statement);
  } else if (statement.kind === "call") {
    buildCall(builder, statement);
  } else {
    buildEffect(builder, statement);
  }
  return false;
}

function declare(builder: Builder, variable: ir.Variable, value: ir.Expr): void {
  if (isFlat(variable.type) && value.kind !== "zero") {
    return createWith(builder, variable, builder.value(value));
  }
  const { place, isCleared } = createVariable(builder, variable);
  initialize(builder, place, value, isCleared);
}

function buildAssign(builder: Builder, { target, value }: ir.Assign): void {
  if (target?.kind === "variable" && target.variable.role === "temporary") {
    return declare(builder, target.variable, value);
  }
  if (target?.kind === "field" && value.type.kind === "integer") {
    const values = builder.value(value);
    const place = builder.place(target);
    builder.env.privateFields.mark(
      builder,
      "FieldWrite",
      target.args[0].type,
      target.index,
      values,
    );
    return builder.put(place, value.type, values);
  }
  const write = prepare(builder, value);
  if (target) write(builder.place(target));
}
