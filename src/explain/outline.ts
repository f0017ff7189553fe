/** Where each expression of a package stands, which the tree alone does not say. */
import type { Position } from "../support/position.js";
import { startOf, type Call, type File, type Stmt } from "../syntax/ast.js";

export interface Surroundings {
  readonly file: File;
  readonly parent: object;
  /** The innermost statement before which another could be put. */
  readonly statement?: Stmt;
}

/** The properties that lead out of the tree. */
const annotations = new Set([
  "pos",
  "end",
  "source",
  "type",
  "symbol",
  "constant",
  "typeArgs",
  "selection",
]);

export class Outline {
  readonly surroundings = new Map<object, Surroundings>();
  readonly calls = new Map<Position, Call>();

  constructor(files: readonly File[]) {
    for (const file of files) this.surroundings.set(file, { file, parent: file });
    // The loop also visits the entries that it adds.
    for (const [node, { file, statement }] of this.surroundings) {
      if ("callee" in node) this.calls.set((node as Call).pos, node as Call);
      for (const [key, value] of Object.entries(node) as [string, unknown][]) {
        if (!(value instanceof Object) || annotations.has(key)) continue;
        const isStatementList = Array.isArray(value) && (key === "statements" || key === "body");
        for (const child of Array.isArray(value) ? (value as object[]) : [value]) {
          this.surroundings.set(child, {
            file,
            parent: node,
            statement: isStatementList ? (child as Stmt) : statement,
          });
        }
      }
    }
  }
}

export function startOfStatement(statement: Stmt): Position {
  switch (statement.kind) {
    case "expression":
      return startOf(statement.expr);
    case "assign":
      return startOf(statement.targets[0]);
    case "update":
      return startOf(statement.target);
    case "send":
      return startOf(statement.channel);
    default:
      return statement.pos;
  }
}
