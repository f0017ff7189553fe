/** What must be known about a function's control flow before its statements are lowered. */
import type * as ast from "../../syntax/ast.js";

export interface Jumps {
  /** The labels that a later goto jumps back to. Every cycle that is not a `for` passes one. */
  readonly loopingLabels: ReadonlySet<string>;
  /** Whether each `defer` has run exactly once wherever the source has passed it. */
  readonly hasFixedDefers: boolean;
}

export function surveyJumps(body: ast.Block): Jumps {
  const labels = new Set<string>();
  const loopingLabels = new Set<string>();
  const outermost = new Set(body.statements);
  let hasFixedDefers = true;
  let hasJumped = false;
  const labelsBeforeDefers = new Set<string>();
  const visit = (statement: ast.Stmt | undefined): void => {
    switch (statement?.kind) {
      case "labeled":
        labels.add(statement.label.name);
        return visit(statement.statement);
      case "goto":
        hasJumped = true;
        if (statement.label && labelsBeforeDefers.has(statement.label.name)) hasFixedDefers = false;
        if (statement.label && labels.has(statement.label.name))
          loopingLabels.add(statement.label.name);
        return;
      case "defer":
        hasFixedDefers &&= outermost.has(statement) && !hasJumped;
        for (const label of labels) labelsBeforeDefers.add(label);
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
  return { loopingLabels, hasFixedDefers };
}
