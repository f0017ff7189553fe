/** The specification's terminating statements. */
import { unparen, type Block, type IfStmt, type Stmt } from "../../syntax/ast.js";
import { builtinOf } from "./builtin.js";

/** The statements have been checked. `exited` holds those that a `break` leaves. */
export function terminates(statements: Stmt[], exited: Set<Stmt>): boolean {
  let last = statements.findLast(({ kind }) => kind !== "empty");
  while (last?.kind === "labeled") last = last.statement;
  if (!last || exited.has(last)) return false;
  switch (last.kind) {
    case "return":
    case "goto":
    case "fallthrough":
      return true;
    case "expression": {
      const call = unparen(last.expr);
      return call.kind === "call" && builtinOf(call.callee)?.name === "panic";
    }
    case "block":
      return terminates(last.statements, exited);
    case "if": {
      let next: IfStmt | Block | undefined = last;
      while (next?.kind === "if" && terminates(next.body.statements, exited)) next = next.otherwise;
      return next?.kind === "block" && terminates(next.statements, exited);
    }
    case "for":
      return !last.condition;
    case "switch":
    case "typeSwitch":
      return (
        last.clauses.some(({ values }) => !values) &&
        last.clauses.every(({ body }) => terminates(body, exited))
      );
    case "select":
      return last.clauses.every(({ body }) => terminates(body, exited));
    default:
      return false;
  }
}
