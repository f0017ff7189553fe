/** Writes values of any type, large composite ones included. */
import type * as ir from "../ir/ir.js";
import { composite } from "../ir/nodes.js";
import { isConstantData } from "../ir/static.js";
import type { Type } from "../ir/types.js";
import type { Value } from "../ssa/ssa.js";
import { scratch } from "./allocation.js";
import { type Builder, type Memory, memoryAt, type Place } from "./builder.js";
import { ANYWHERE, ELEMENT, fieldContainer, isFlat } from "./scalars.js";

/** A composite with up to this many members is held in registers rather than in a copy. */
const FEW_MEMBERS = 12;

export function memberOf(builder: Builder, base: Value, type: Type, index: number): Memory {
  return type.kind === "struct"
    ? memoryAt(builder.offset(base, type.offsetOf(index)), fieldContainer(type, index))
    : memoryAt(builder.offset(base, index * type.elem.size), ELEMENT);
}

/** Evaluates a member of a composite. */
export function memberValue(builder: Builder, expr: ir.ExprOf<"composite">, at: number): Value[] {
  const values = builder.value(expr.args[at]);
  builder.env.privateFields.mark(builder, "FieldWrite", expr.type, expr.indices[at], values);
  return values;
}

/** Evaluates `expr` straight into a place that nothing in it can read. */
export function initialize(
  builder: Builder,
  place: Place,
  expr: ir.Expr,
  isCleared: boolean,
): void {
  if (expr.kind === "zero" && isCleared) return;
  if (expr.kind !== "composite" || place.kind !== "memory" || (isFlat(expr.type) && !isCleared)) {
    return prepare(builder, expr)(place);
  }
  const { type, args, indices } = expr;
  const isConstant = args.map(isConstantData);
  const constants = [...args.keys()].filter((at) => isConstant[at]);
  const usesTemplate = constants.length > FEW_MEMBERS && type.size <= 64 * constants.length + 4096;
  if (usesTemplate) {
    const members = constants.map((at) => args[at]);
    const template = composite(
      type,
      members,
      expr.pos,
      constants.map((at) => indices[at]),
    );
    builder.env.privateFields.noteStatic(template);
    builder.move(place.address, builder.symbol(builder.env.statics.readOnly(template)), type);
  } else if (!isCleared && !isComplete(expr)) {
    builder.clear(place.address, type);
    isCleared = true;
  }
  args.forEach((arg, at) => {
    if (usesTemplate && isConstant[at]) return;
    const member = memberOf(builder, place.address, type, indices[at]);
    if (arg.type.kind === "integer") builder.put(member, arg.type, memberValue(builder, expr, at));
    else initialize(builder, member, arg, isCleared || usesTemplate);
  });
}

function isComplete({ type, args }: ir.Expr): boolean {
  return args.length === (type.kind === "struct" ? type.fields.length : Number(type.length));
}

/**
 * Evaluates `expr`, and gives a function that writes it. That cannot panic, and is right even when
 * the expression read the place. Nothing else may be written in between.
 */
export function prepare(builder: Builder, expr: ir.Expr): (place: Place) => void {
  const { type } = expr;
  if (isFlat(type)) {
    const values = builder.value(expr);
    return (place) => builder.put(place, type, values);
  }
  if (expr.kind === "zero") return (place) => builder.clear(addressIn(place), type);
  const isSmall = expr.args.length <= FEW_MEMBERS && expr.args.every((arg) => isFlat(arg.type));
  if (expr.kind !== "composite" || !isSmall) {
    const from = builder.inMemory(expr);
    return (place) => builder.copy(place, from, type);
  }
  const members = expr.args.map((_, at) => memberValue(builder, expr, at));
  return (place) => {
    if (!isComplete(expr)) builder.clear(addressIn(place), type);
    members.forEach((values, at) => {
      const member = memberOf(builder, addressIn(place), type, expr.indices[at]);
      builder.put(member, expr.args[at].type, values);
    });
  };
}

function addressIn(place: Place): Value {
  if (place.kind !== "memory") throw new Error("a large value is never in registers");
  return place.address;
}

/** The value in memory of its own, which later writes leave alone. */
export function snapshot(builder: Builder, expr: ir.Expr): Memory {
  const copy = memoryAt(scratch(builder, expr.type), ANYWHERE);
  initialize(builder, copy, expr, false);
  return copy;
}
