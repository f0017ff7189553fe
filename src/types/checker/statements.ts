/** Function bodies and their statements. */
import {
  unparen,
  type Block,
  type Call,
  type CallStmt,
  type Expr,
  type ForStmt,
  type IfStmt,
  type SendStmt,
  type Stmt,
} from "../../syntax/ast.js";
import { say } from "../message.js";
import type { Signature } from "../model.js";
import { invalid } from "../operand.js";
import { category, isAlwaysIn } from "../predicates.js";
import { checkAssignment, checkReturn, checkUpdate } from "./assignments.js";
import { builtinOf } from "./builtin.js";
import { mayBeStatement } from "./builtins.js";
import { channelElement } from "./channels.js";
import type { Checker } from "./context.js";
import { checkLocalDeclarations } from "./declarations.js";
import { instantiateValue } from "./generic-functions.js";
import { checkRangeClause } from "./range.js";
import { Scope } from "./scope.js";
import { checkSelect, checkSwitch, checkTypeSwitch, isReceive } from "./switches.js";
import { terminates } from "./terminating.js";
import { withDefaultType } from "./untyped.js";
import { assign, evaluateValue, evaluateValueFor, requireSingle } from "./values.js";

export function checkBody(checker: Checker, signature: Signature, body: Block): void {
  const typeParams = [
    ...checker.env.typeParams,
    ...signature.receiverTypeParams,
    ...signature.typeParams,
  ];
  const env = { ...checker.env, signature, typeParams, errorPosition: undefined };
  checker.within(checker.scope, env, () => {
    checkStatements(checker, body.statements);

    if (signature.results.length > 0 && !terminates(body.statements))
      checker.report(body.end, say`missing return`);
  });
}

function checkStatements(checker: Checker, statements: Stmt[]): void {
  for (const statement of statements) checkStatement(checker, statement);
}

function checkStatement(checker: Checker, outer: Stmt | undefined): void {
  let statement = outer;
  while (statement?.kind === "labeled") statement = statement.statement;
  switch (statement?.kind) {
    case "expression":
      return checkExpressionStatement(checker, statement.expr);
    case "assign":
      return checkAssignment(checker, statement);
    case "update":
      return checkUpdate(checker, statement);
    case "return":
      return checkReturn(checker, statement);
    case "declaration":
      return checkLocalDeclarations(checker, statement);
    case "send":
      return checkSend(checker, statement);
    case "go":
    case "defer":
      return checkCallStatement(checker, statement);
    case "select":
      return checkSelect(checker, statement, checkStatements);
    case "block":
    case "if":
    case "for":
    case "range":
    case "switch":
    case "typeSwitch": {
      const { scope } = checker;
      checker.scope = new Scope(scope);
      checkScopedStatement(checker, statement);
      checker.scope = scope;
    }
  }
}

/** The statement has a scope of its own, and may leave further ones open. */
function checkScopedStatement(checker: Checker, statement: Stmt): void {
  if ("init" in statement) checkStatement(checker, statement.init);
  switch (statement.kind) {
    case "block":
      return checkStatements(checker, statement.statements);
    case "if":
      return checkIf(checker, statement);
    case "for":
      return checkFor(checker, statement);
    case "range":
      checkRangeClause(checker, statement);
      return checkStatement(checker, statement.body);
    case "switch":
      return checkSwitch(checker, statement, checkStatements);
    case "typeSwitch":
      return checkTypeSwitch(checker, statement, checkStatements);
  }
}

function checkIf(checker: Checker, first: IfStmt): void {
  let next: IfStmt | Block | undefined = first;
  for (; next?.kind === "if"; next = next.otherwise) {
    if (next.init && next !== first) {
      checker.scope = new Scope(checker.scope);
      checkStatement(checker, next.init);
    }
    checkCondition(checker, next.condition, "if");
    checkStatement(checker, next.body);
  }
  checkStatement(checker, next);
}

function checkFor(checker: Checker, { condition, post, body }: ForStmt): void {
  if (condition) checkCondition(checker, condition, "for");
  checkStatement(checker, post);
  checkStatement(checker, body);
}

function checkCondition(checker: Checker, expr: Expr, keyword: string): void {
  const condition = evaluateValue(checker, expr);
  if (isAlwaysIn(condition.type, category.boolean)) withDefaultType(checker, condition);
  else if (condition !== invalid)
    checker.report(expr, say`non-boolean condition in ${keyword} statement`);
}

function checkSend(checker: Checker, statement: SendStmt): void {
  const channel = evaluateValue(checker, statement.channel);
  const elem =
    channel === invalid ? undefined : channelElement(checker, channel, channel, "send to");
  const value = evaluateValueFor(checker, statement.value, elem);
  if (elem) assign(checker, value, elem, "send");
}

/** Whether a checked call may have its results dropped. */
function isForEffect({ callee }: Call): boolean {
  const builtin = builtinOf(callee);
  return builtin ? mayBeStatement(builtin) : !callee.denotesType;
}

function checkExpressionStatement(checker: Checker, expr: Expr): void {
  const result = instantiateValue(checker, checker.evaluate(expr));
  const inner = unparen(expr);
  if (result === invalid || isReceive(inner) || (inner.kind === "call" && isForEffect(inner)))
    return;
  if (requireSingle(checker, result) !== invalid)
    checker.report(result, say`${result} is not used`);
}

function checkCallStatement(checker: Checker, { kind, call: expr }: CallStmt): void {
  const result = checker.evaluate(expr);
  const call = unparen(expr);
  if (call.kind !== "call") {
    checker.report(call, say`expression in ${kind} must be function call`);
  } else if (result !== invalid && !isForEffect(call)) {
    const problem = call.callee.denotesType
      ? "requires function call, not conversion"
      : "discards result of";
    checker.report(result, say`${kind} ${problem} ${result}`);
  }
}
