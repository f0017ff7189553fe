/** The specification's terminating statements. */
import { unparen, type Block, type IfStmt, type Stmt } from "../../syntax/ast.js";
import { builtinOf } from "./builtin.js";

/** The statements have been checked. */
export function terminates(statements: Stmt[]): boolean {
  let last = statements.findLast(({ kind }) => kind !== "empty");
  while (last?.kind === "labeled") last = last.statement;
  if (!last || ("hasBreak" in last && last.hasBreak)) return false;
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
      return terminates(last.statements);
    case "if": {
      let next: IfStmt | Block | undefined = last;
      while (next?.kind === "if" && terminates(next.body.statements)) next = next.otherwise;
      return next?.kind === "block" && terminates(next.statements);
    }
    case "for":
      return !last.condition;
    case "switch":
    case "typeSwitch":
      return (
        last.clauses.some(({ values }) => !values) &&
        last.clauses.every(({ body }) => terminates(body))
      );
    case "select":
      return last.clauses.every(({ body }) => terminates(body));
    default:
      return false;
  }
}
