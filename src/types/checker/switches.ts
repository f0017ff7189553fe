/** The tags and cases of switch and select statements. */
import { formatPosition, type Position } from "../../support/position.js";
import {
  startOf,
  unparen,
  type CaseClause,
  type Expr,
  type SelectStmt,
  type Stmt,
  type SwitchStmt,
  type TypeSwitchStmt,
} from "../../syntax/ast.js";
import { fingerprint, identical } from "../identity.js";
import { whyAssertionImpossible } from "../implements.js";
import { say } from "../message.js";
import type { Type, VarSymbol } from "../model.js";
import { invalid, operand, type Operand } from "../operand.js";
import { hasNil } from "../predicates.js";
import { isInterface, isValid } from "../structure.js";
import { whyIncomparable } from "../typeset.js";
import { basic } from "../universe.js";
import { whyNotComparable } from "./comparisons.js";
import type { Checker } from "./context.js";
import { ConstantSet } from "./duplicates.js";
import { evaluateInterfaceValue } from "./selectors.js";
import { valueType } from "./type-uses.js";
import { convertUntyped, withDefaultType } from "./untyped.js";
import { assign, evaluateValue } from "./values.js";

/** Checks statements in the current scope. */
export type StatementsChecker = (checker: Checker, statements: Stmt[]) => void;

function checkDefaults(checker: Checker, defaults: { pos: Position }[]): void {
  for (const { pos } of defaults.slice(1)) {
    checker.report(pos, say`multiple defaults (first at ${formatPosition(defaults[0].pos)})`);
  }
}

function previousCase(position: Position): string {
  return `\n\t${formatPosition(position)}: previous case`;
}

export function checkSwitch(
  checker: Checker,
  statement: SwitchStmt,
  checkStatements: StatementsChecker,
): void {
  const tag = evaluateTag(checker, statement);
  checkDefaults(
    checker,
    statement.clauses.filter(({ values }) => !values),
  );
  const seen = new ConstantSet();
  for (const { values, body } of statement.clauses) {
    for (const expr of values ?? []) {
      const value = evaluateCase(checker, expr, tag, statement.tag !== undefined);
      // As in gc, only repeated integers, floats and strings are refused.
      const kind = value.constant?.kind;
      const earlier = kind !== "bool" && kind !== "complex" && seen.add(value);
      if (earlier)
        checker.report(
          value,
          say`duplicate case ${value} in expression switch${previousCase(earlier.expr.pos)}`,
        );
    }
    checker.inNewScope(() => checkStatements(checker, body));
  }
}

function evaluateTag(checker: Checker, { tag: expr, pos }: SwitchStmt): Operand {
  if (!expr) return operand("value", { kind: "name", name: "true", pos }, basic.bool);
  const tag = assign(checker, evaluateValue(checker, expr), undefined, "switch expression");
  return whyIncomparable(tag.type) && !hasNil(tag.type)
    ? checker.report(tag, say`cannot switch on ${tag} (${tag.type} is not comparable)`)
    : tag;
}

function evaluateCase(checker: Checker, expr: Expr, tag: Operand, isTagWritten: boolean): Operand {
  const written = evaluateValue(checker, expr);
  if (written === invalid || tag === invalid) return invalid;
  const value = isInterface(tag.type)
    ? withDefaultType(checker, written)
    : convertUntyped(checker, written, tag.type);
  const refusal = value !== invalid && whyNotComparable("==", value, tag);
  if (!refusal) return value;
  return checker.report(
    value,
    say`invalid case ${expr} in switch${isTagWritten ? say` on ${tag.expr}` : ""} (${refusal.reason})`,
  );
}

export function checkTypeSwitch(
  checker: Checker,
  statement: TypeSwitchStmt,
  checkStatements: StatementsChecker,
): void {
  let { binding } = statement;
  if (binding?.name === "_") {
    checker.report(binding, say`no new variable on left side of :=`);
    binding = undefined;
  }
  const subject = evaluateInterfaceValue(checker, statement.operand, "switch");
  checkDefaults(
    checker,
    statement.clauses.filter(({ values }) => !values),
  );
  const seen: SeenTypes = new Map();
  const variables: VarSymbol[] = [];
  for (const clause of statement.clauses) {
    const type = clauseType(checker, clause, subject, seen);
    checker.inNewScope(() => {
      if (binding) {
        clause.symbol = checker.newVariable(binding, type);
        checker.scope.add(binding.name, clause.symbol);
        checker.unusedVariables.add(clause.symbol);
        variables.push(clause.symbol);
      }
      checkStatements(checker, clause.body);
    });
  }
  const unused = variables.filter((variable) => checker.unusedVariables.delete(variable));
  if (binding && unused.length === variables.length)
    checker.report(binding, say`${binding} declared and not used`);
}

/** The cases so far, by the fingerprint of their types. */
type SeenTypes = Map<string, { type: Type; expr: Expr }[]>;

/** Checks a clause's cases, and returns the type that its variable has. */
function clauseType(
  checker: Checker,
  { values = [] }: CaseClause,
  subject: Operand,
  seen: SeenTypes,
): Type {
  let result = subject.type;
  for (const expr of values) {
    const inner = unparen(expr);
    const isNil = inner.kind === "name" && checker.lookup(inner.name)?.kind === "nil";
    const type = isNil ? checker.evaluate(expr).type : valueType(checker, expr);
    if (values.length === 1 && !isNil) result = type;
    if (!isValid(type)) continue;
    const similar = seen.get(fingerprint(type)) ?? [];
    const earlier = similar.find((other) => identical(other.type, type));
    if (earlier) {
      checker.report(
        expr,
        say`duplicate case ${isNil ? "nil" : type} in type switch${previousCase(startOf(earlier.expr))}`,
      );
      continue;
    }
    similar.push({ type, expr });
    seen.set(fingerprint(type), similar);
    const objection = !isNil && subject !== invalid && whyAssertionImpossible(subject.type, type);
    if (objection) {
      checker.report(
        expr,
        say`impossible type switch case: ${expr}\n\t${subject} cannot have dynamic type ${type} ${objection}`,
      );
    }
  }
  return result;
}

export function checkSelect(
  checker: Checker,
  { clauses }: SelectStmt,
  checkStatements: StatementsChecker,
): void {
  checkDefaults(
    checker,
    clauses.filter(({ communication }) => !communication),
  );
  for (const { communication, body } of clauses) {
    if (communication && !isCommunication(communication)) {
      checker.report(
        communication.pos,
        say`select case must be send or receive (possibly with assignment)`,
      );
    } else {
      checker.inNewScope(() =>
        checkStatements(checker, communication ? [communication, ...body] : body),
      );
    }
  }
}

export function isReceive(expr: Expr): boolean {
  const inner = unparen(expr);
  return inner.kind === "unary" && inner.operator === "<-";
}

function isCommunication(statement: Stmt): boolean {
  if (statement.kind === "assign")
    return statement.values.length === 1 && isReceive(statement.values[0]);
  return (
    statement.kind === "send" || (statement.kind === "expression" && isReceive(statement.expr))
  );
}
