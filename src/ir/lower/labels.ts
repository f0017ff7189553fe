import type * as ast from "../../syntax/ast.js";

/** The labels that a later goto jumps back to. Every cycle that is not a `for` passes one. */
export function findLoopingLabels(body: ast.Block): Set<string> {
  const seen = new Set<string>();
  const looping = new Set<string>();
  const visit = (statement: ast.Stmt | undefined): void => {
    switch (statement?.kind) {
      case "labeled":
        seen.add(statement.label.name);
        return visit(statement.statement);
      case "goto":
        if (statement.label && seen.has(statement.label.name)) looping.add(statement.label.name);
        return;
      case "block":
        return statement.statements.forEach(visit);
      case "if":
        visit(statement.body);
        return visit(statement.otherwise);
      case "for":
      case "range":
        return visit(statement.body);
      case "switch":
      case "typeSwitch":
      case "select":
        return statement.clauses.forEach((clause) => clause.body.forEach(visit));
    }
  };
  visit(body);
  return looping;
}
