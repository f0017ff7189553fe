/** The header of a `for` statement with a range clause. */
import type { RangeStmt } from "../../syntax/ast.js";
import { identical } from "../identity.js";
import { because, say, unexplained, type Message } from "../message.js";
import type { Signature, Type } from "../model.js";
import { invalid, operand, type Operand } from "../operand.js";
import { category, isIn, isUntyped } from "../predicates.js";
import { throughArrayPointer, typesOf } from "../structure.js";
import { coreType, findCoreType } from "../typeset.js";
import { basic, invalidType, runeType } from "../universe.js";
import {
  declareVariable,
  destinationOf,
  newLocal,
  store,
  type Destination,
} from "./assignments.js";
import type { Checker } from "./context.js";
import { withDefaultType } from "./untyped.js";
import { assign, evaluateValue } from "./values.js";

/** Declares any new variables in the current scope. */
export function checkRangeClause(
  checker: Checker,
  { operand: expr, targets, defines, pos }: RangeStmt,
): void {
  const source = evaluateValue(checker, expr);
  const destinations = targets.slice(0, 2).map((target): Destination => {
    if (!defines) return destinationOf(checker, target);
    if (target.kind === "name")
      return { name: target, variable: newLocal(checker, target, invalidType) };
    checker.report(target, say`non-name ${target} on left side of :=`);
    return { name: target };
  });
  const types =
    source === invalid ? undefined : iterationTypes(checker, source, destinations.at(0)?.type);
  if (types && targets.length > types.length) {
    const limit = ["no iteration variables", "only one iteration variable"].at(types.length);
    checker.report(
      targets[types.length],
      limit
        ? say`range over ${source} permits ${limit}`
        : say`range clause permits at most two iteration variables`,
    );
  }
  destinations.forEach((destination, index) => {
    const type = types?.at(index);
    const isCounter = isIn(source.type, category.integer);
    const value =
      isCounter && type === source.type ? source : type && operand("value", targets[index], type);
    store(checker, destination, value ?? invalid, isCounter ? "range clause" : "assignment");
  });
  if (!defines) return;
  for (const { name, variable } of destinations) {
    if (variable && variable.name !== "_" && typeof name !== "string" && name.kind === "name")
      declareVariable(checker, name, variable);
  }
  if (destinations.every(({ variable }) => variable?.name === "_") && targets.length > 0) {
    checker.report(pos, say`no new variables on left side of :=`);
  }
}

/** The types of the values that each iteration yields. `counterType` can type a constant limit. */
function iterationTypes(
  checker: Checker,
  source: Operand,
  counterType: Type | undefined,
): Type[] | undefined {
  if (isIn(source.type, category.integer) && isUntyped(source.type)) {
    checker.requireVersion(source, 22, say`cannot range over ${source}:`);
    const { type } = assign(checker, source, counterType, "range clause");
    if (isIn(coreType(type) ?? type, category.integer)) return [type];
    checker.report(source, say`cannot use iteration variable of type ${type}`);
    return undefined;
  }
  const core = findCoreType(source.type, (specific, shape) =>
    shape.kind === "chan" && shape.direction === "send"
      ? say`receive from send-only channel ${specific}`
      : undefined,
  );
  const types = "kind" in core ? yieldedBy(checker, source, core) : core;
  if (Array.isArray(types)) return types;
  checker.report(source, because(say`cannot range over ${source}`, types));
  return undefined;
}

function yieldedBy(checker: Checker, source: Operand, core: Type): Type[] | Message {
  const shape = throughArrayPointer(core);
  switch (shape.kind) {
    case "array":
    case "slice":
      return [basic.int, shape.elem];
    case "map":
      return [shape.key, shape.elem];
    case "chan":
      return [shape.elem];
    case "signature":
      checker.requireVersion(source, 23, say`cannot range over ${source}:`);
      return yieldedByFunction(checker, shape);
    default:
      if (isIn(shape, category.string)) {
        withDefaultType(checker, source);
        return [basic.int, runeType];
      }
      if (!isIn(shape, category.integer)) return unexplained;
      checker.requireVersion(source, 22, say`cannot range over ${source}:`);
      return [source.type];
  }
}

function yieldedByFunction(checker: Checker, { params, results }: Signature): Type[] | Message {
  const refusal = (reason: string): Message =>
    say`func must be func(yield func(...) bool): ${reason}`;
  if (params.length !== 1) return refusal("wrong argument count");
  if (results.length !== 0) return refusal("unexpected results");
  const callback = coreType(params[0].type);
  if (callback?.kind !== "signature") return refusal("argument is not func");
  if (callback.params.length > 2) return refusal("yield func has too many parameters");
  if (callback.variadic && checker.follows(27))
    return say`yield func of type ${callback} cannot be variadic`;
  const verdict = callback.results.length === 1 ? callback.results[0].type : invalidType;
  if (identical(verdict, basic.bool)) return typesOf(callback.params);
  return refusal(
    isIn(verdict, category.boolean)
      ? "yield func returns user-defined boolean, not bool"
      : "yield func does not return bool",
  );
}
