/**
 * Checks, for `-d=ssa/check/on`, that lowering has left no conversion implicit. SSA knows only
 * machine types, so it would take the first word of an interface for a pointer or a condition.
 */
import type { Call, Effect, Expr, Func } from "./ir.js";
import { linkName } from "./type-names.js";
import { basic, type Type } from "./types.js";
import { forEachNodeOf, forEachStep, type Step, withClosures } from "./walk.js";

/** A value, and the type that its place calls for. */
type Use = [value: Pick<Expr, "type" | "pos">, wanted: Type];

const MAP_OPERATIONS = new Set(["mapSlot", "mapIndex", "mapLookup", "delete"]);

function hasRepresentationOf(type: Type, wanted: Type): boolean {
  if (type.underlying === wanted.underlying) return true;
  if (type.kind !== wanted.kind || type.kind === "interface") return false;
  return type.size === wanted.size && type.basicName === wanted.basicName;
}

function usesInCall({ callee, args, results }: Call): Use[] {
  const isStatic = callee.kind === "static";
  const signature = isStatic
    ? callee.target.type
    : callee.kind === "closure"
      ? args[0].type
      : args[0].type.methods[callee.method].type;
  return [
    ...args.slice(isStatic ? 0 : 1).map((arg, at): Use => [arg, signature.params[at]]),
    ...results.map((result, at): Use => [result, signature.results[at]]),
  ];
}

function usesInEffect({ op, args: [first, ...rest] }: Effect): Use[] {
  if (op === "append" || op === "send") return rest.map((value) => [value, first.type.elem]);
  return MAP_OPERATIONS.has(op) ? [[rest[0], first.type.key]] : [];
}

function usesInStep(step: Step): Use[] {
  if (step.kind === "branch") return [[step.value, basic.bool]];
  if (step.kind === "declare" && step.value) return [[step.value, step.variable.type]];
  if (step.kind === "assign" && step.target) return [[step.value, step.target.type]];
  if (step.kind === "call") return usesInCall(step);
  return step.kind === "effect" ? usesInEffect(step) : [];
}

function usesInExpression(expr: Expr): Use[] {
  const { type, args } = expr;
  if (expr.kind === "composite") {
    const partAt = (index: number): Type =>
      type.kind === "struct" ? type.fields[index].type : type.elem;
    return args.map((arg, at) => [arg, partAt(expr.indices[at])]);
  }
  if (expr.kind === "binary" && expr.operator !== "<<" && expr.operator !== ">>")
    return [[args[1], args[0].type]];
  if (expr.kind === "unary") return [[args[0], type]];
  if (expr.kind !== "builtin") return [];
  if (expr.op === "new") return args.map((arg) => [arg, type.elem]);
  if (expr.op === "min" || expr.op === "max") return args.map((arg) => [arg, type]);
  return MAP_OPERATIONS.has(expr.op) ? [[args[1], args[0].type.key]] : [];
}

function check(uses: readonly Use[]): void {
  for (const [{ type, pos }, wanted] of uses) {
    if (hasRepresentationOf(type, wanted)) continue;
    const place = `${pos.file.name}:${pos.line}:${pos.column}`;
    throw new Error(`${place}: ${linkName(type)} is used as ${linkName(wanted)}`);
  }
}

export function verifyTypes(root: Func): void {
  for (const func of withClosures(root)) {
    forEachStep(func, (step) => {
      check(usesInStep(step));
      forEachNodeOf(step, (node) => check(usesInExpression(node)));
    });
  }
}
