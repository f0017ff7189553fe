/** Assignments, short variable declarations and returns: lists of values going to destinations. */
import { formatPosition, type Position } from "../../support/position.js";
import {
  unparen,
  type AssignStmt,
  type Expr,
  type Name,
  type ReturnStmt,
  type UpdateStmt,
} from "../../syntax/ast.js";
import { counted, say, type Message } from "../message.js";
import type { Type, VarSymbol } from "../model.js";
import { invalid, operand, type Operand } from "../operand.js";
import { category, isAlwaysIn } from "../predicates.js";
import { typesOf, underlying } from "../structure.js";
import { basic, invalidType } from "../universe.js";
import { readOnlyNote } from "../views.js";
import { applyBinary } from "./binary.js";
import type { Checker } from "./context.js";
import { checkAppendAssign } from "./experiments.js";
import { instantiateValue } from "./generic-functions.js";
import { assign, evaluateValue, haveAndWant, requireSingle, salvage, spread } from "./values.js";

export interface Destination {
  /** Absent for a blank, and for a new variable that takes the type of its value. */
  readonly type?: Type;
  readonly name: Expr | string;
  /** The variable that is being declared. */
  readonly variable?: VarSymbol;
}

export function store(
  checker: Checker,
  destination: Destination,
  written: Operand,
  context: string,
): void {
  const { type, name, variable } = destination;
  const value = instantiateValue(checker, written, type && { type, name });
  const isBlank = !type && !variable;
  const stored = assign(
    checker,
    value,
    type,
    isBlank && context === "assignment" ? "assignment to _ identifier" : context,
  );
  if (variable && !type) variable.type = stored.type;
  if (variable && stored === invalid) checker.unusedVariables.delete(variable);
}

/** The values of a right-hand side. A lone comma-ok expression gives two if two are wanted. */
function evaluateSources(checker: Checker, exprs: Expr[], wantsPair: boolean): Operand[] {
  if (exprs.length !== 1)
    return exprs.map((expr) => requireSingle(checker, checker.evaluate(expr)));
  const values = spread(checker, checker.evaluate(exprs[0]));
  const { mode } = values[0];
  if (!wantsPair || (mode !== "commaOk" && mode !== "mapElement")) return values;
  // A copy, so that the type which the second value takes is not recorded on the tree.
  return [values[0], operand("value", { ...exprs[0], type: undefined }, basic["untyped bool"])];
}

/** Checks `destinations = exprs`. */
export function assignAll(
  checker: Checker,
  destinations: Destination[],
  exprs: Expr[],
  context: string,
): void {
  const values = evaluateSources(checker, exprs, destinations.length === 2);
  if (values.length === destinations.length) {
    destinations.forEach((destination, index) =>
      store(checker, destination, values[index], context),
    );
    return;
  }
  for (const destination of destinations) store(checker, destination, invalid, context);
  if (values.includes(invalid)) return;
  const call = exprs.length === 1 ? unparen(exprs[0]) : undefined;
  const supply = counted(values.length, "value");
  const source = call?.kind === "call" ? say`${call.callee} returns ${supply}` : supply;
  checker.report(
    exprs[0],
    say`assignment mismatch: ${counted(destinations.length, "variable")} but ${source}`,
  );
}

export function isBlank(expr: Expr): boolean {
  const inner = unparen(expr);
  return inner.kind === "name" && inner.name === "_";
}

/** Evaluates the left-hand side of an assignment, which does not count as a use of a variable. */
export function destinationOf(checker: Checker, expr: Expr): Destination {
  if (isBlank(expr)) return { name: expr };
  const inner = unparen(expr);
  const symbol = inner.kind === "name" ? checker.lookup(inner.name) : undefined;
  const wasUnused = symbol?.kind === "var" && checker.unusedVariables.has(symbol);
  const target = evaluateValue(checker, expr);
  if (wasUnused) checker.unusedVariables.add(symbol);
  return { type: requireAssignable(checker, target), name: expr };
}

function requireAssignable(checker: Checker, target: Operand): Type {
  if (target === invalid || target.mode === "variable" || target.mode === "mapElement")
    return target.type;
  const { expr } = target;
  const base = expr.kind === "selector" ? unparen(expr.operand) : undefined;
  if (base?.kind === "index" && base.operand.type && underlying(base.operand.type).kind === "map") {
    checker.report(target, say`cannot assign to struct field ${expr} in map`);
  } else {
    checker.report(
      target,
      say`cannot assign to ${expr}${readOnlyNote(expr) || " (neither addressable nor a map index expression)"}`,
    );
  }
  return invalidType;
}

export function checkAssignment(checker: Checker, statement: AssignStmt): void {
  if (statement.defines) return checkShortDeclaration(checker, statement);
  const destinations = statement.targets.map((target) => destinationOf(checker, target));
  assignAll(checker, destinations, statement.values, "assignment");
}

/** Makes a variable that must be used. It enters the scope later, with `declareVariable`. */
export function newLocal(checker: Checker, name: Name, type: Type): VarSymbol {
  const variable = checker.newVariable(name, type);
  if (name.name !== "_") checker.unusedVariables.add(variable);
  return variable;
}

export function declareVariable(checker: Checker, name: Name, variable: VarSymbol): void {
  name.type = variable.type;
  if (!checker.declare(name, variable)) checker.unusedVariables.delete(variable);
}

function checkShortDeclaration(checker: Checker, { targets, values, pos }: AssignStmt): void {
  const fresh: [Name, VarSymbol][] = [];
  const seen = new Set<string>();
  let isWellFormed = true;
  const refuse = (target: Expr, message: Message): Destination => {
    checker.report(target, message);
    isWellFormed = false;
    return { name: target };
  };
  const destinations = targets.map((target): Destination => {
    if (target.kind !== "name") {
      salvage(checker, [target]);
      return refuse(target, say`non-name ${target} on left side of :=`);
    }
    if (target.name === "_")
      return { name: target, variable: checker.newVariable(target, invalidType) };
    if (seen.has(target.name)) return refuse(target, say`${target} repeated on left side of :=`);
    seen.add(target.name);
    const existing = checker.scope.own(target.name);
    if (existing)
      return existing.kind === "var"
        ? destinationOf(checker, target)
        : refuse(target, say`cannot assign to ${target}`);
    const variable = newLocal(checker, target, invalidType);
    fresh.push([target, variable]);
    return { name: target, variable };
  });
  assignAll(checker, destinations, values, "assignment");
  if (fresh.length === 0 && isWellFormed)
    checker.report(pos, say`no new variables on left side of :=`);
  for (const [name, variable] of fresh) declareVariable(checker, name, variable);
}

export function checkUpdate(checker: Checker, { operator, target, value }: UpdateStmt): void {
  const left = evaluateValue(checker, target);
  if (value) {
    const right = evaluateValue(checker, value);
    const asInGo = (): Operand => applyBinary(checker, operator, left, right);
    const result = operator === "+" ? checkAppendAssign(checker, left, right, asInGo) : asInGo();
    if (result === invalid) return;
  } else if (left !== invalid && !isAlwaysIn(left.type, category.numeric)) {
    checker.report(
      target,
      say`invalid operation: ${target}${operator}${operator} (non-numeric type ${left.type})`,
    );
    return;
  }
  requireAssignable(checker, left);
}

export function checkReturn(checker: Checker, { values: exprs, pos }: ReturnStmt): void {
  const results = checker.env.signature?.results ?? [];
  if (exprs.length === 0 && results.every(({ name }) => name !== ""))
    return checkResultsInScope(checker, results, pos);
  const values = evaluateSources(checker, exprs, false);
  if (values.length === results.length) {
    results.forEach(({ type, name }, index) =>
      store(checker, { type, name: name || "result variable" }, values[index], "return statement"),
    );
  } else if (!values.includes(invalid)) {
    const isTooMany = values.length > results.length;
    const culprit = isTooMany ? values[results.length] : (values.at(-1) ?? pos);
    checker.report(
      culprit,
      say`${isTooMany ? "too many" : "not enough"} return values${haveAndWant(values, typesOf(results))}`,
    );
  }
}

function checkResultsInScope(checker: Checker, results: VarSymbol[], pos: Position): void {
  for (const result of results) {
    const visible = checker.lookup(result.name);
    if (!visible || visible === result) continue;
    checker.report(
      pos,
      say`result parameter ${result.name} not in scope at return\n\t${formatPosition(visible.pos)}: inner declaration of ${visible.kind} ${visible.name} ${visible.type}`,
    );
  }
}
