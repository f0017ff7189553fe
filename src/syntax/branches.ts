/** Checks the labels and branch statements of one function body, and marks what a `break` leaves. */
import { formatPosition, type Position } from "../support/position.js";
import type { Block, BranchStmt, Breakable, IfStmt, LabeledStmt, Name, Stmt } from "./ast.js";

type Report = (position: Position, message: string) => void;

/** A list of statements, as far as it has been walked. */
interface Region {
  readonly pos: Position;
  /** The number of statements in the function that come before it, and before its end. */
  readonly start: number;
  end: number;
  lastVariable?: { name: Name; order: number };
}

interface Label {
  readonly statement: LabeledStmt;
  readonly region: Region;
  /** The last variable declared before it in its region. */
  readonly lastVariable: Region["lastVariable"];
  isUsed: boolean;
}

/** What the branch statements at some place can refer to. */
interface Targets {
  readonly breakable?: Breakable;
  readonly isInLoop: boolean;
}

export function checkBranches(body: Block, report: Report): void {
  const walker = new BranchWalker(report);
  walker.walkList(body.pos, body.statements, { isInLoop: false });
  walker.finish();
}

class BranchWalker {
  private readonly labels = new Map<string, Label>();
  private readonly enclosingLabels = new Set<string>();
  private readonly gotos: { label: Name; order: number }[] = [];
  private order = 0;

  constructor(private readonly report: Report) {}

  /** A final `fallthrough` is refused with `fallthroughError`, unless that is empty. */
  walkList(
    pos: Position,
    statements: Stmt[],
    targets: Targets,
    fallthroughError = outOfPlace,
  ): void {
    const region: Region = { pos, start: this.order, end: Infinity };
    const last = statements.findLast(({ kind }) => kind !== "empty");
    for (const statement of statements) {
      this.walk(statement, region, targets, statement === last ? fallthroughError : outOfPlace);
    }
    region.end = this.order;
  }

  private walk(outer: Stmt, region: Region, targets: Targets, fallthroughError: string): void {
    const order = this.order++;
    const entered: string[] = [];
    let statement = outer;
    for (; statement.kind === "labeled"; statement = statement.statement) {
      if (this.define(statement, region)) entered.push(statement.label.name);
    }
    const name = declaredVariable(statement);
    if (name) region.lastVariable = { name, order };
    if (statement.kind === "fallthrough" && fallthroughError)
      this.report(statement.pos, fallthroughError);
    if (statement.kind === "goto" && statement.label)
      this.gotos.push({ label: statement.label, order });
    if (statement.kind === "break" || statement.kind === "continue")
      this.resolveExit(statement, targets);
    this.walkChildren(statement, targets);
    for (const label of entered) this.enclosingLabels.delete(label);
  }

  private walkChildren(statement: Stmt, targets: Targets): void {
    switch (statement.kind) {
      case "block":
        return this.walkList(statement.pos, statement.statements, targets);
      case "if": {
        let next: IfStmt | Block | undefined = statement;
        for (; next?.kind === "if"; next = next.otherwise) this.walkChildren(next.body, targets);
        return next && this.walkChildren(next, targets);
      }
      case "for":
      case "range":
        return this.walkChildren(statement.body, { breakable: statement, isInLoop: true });
      case "switch":
      case "typeSwitch":
      case "select":
        for (const clause of statement.clauses) {
          const error = fallthroughErrorIn(statement.kind, clause === statement.clauses.at(-1));
          this.walkList(
            clause.pos,
            clause.body,
            { breakable: statement, isInLoop: targets.isInLoop },
            error,
          );
        }
    }
  }

  private define(statement: LabeledStmt, region: Region): boolean {
    const { label } = statement;
    if (label.name === "_") return false;
    const other = this.labels.get(label.name);
    if (other) {
      this.report(
        label.pos,
        `label ${label.name} already defined at ${formatPosition(other.statement.label.pos)}`,
      );
      return false;
    }
    this.labels.set(label.name, {
      statement,
      region,
      lastVariable: region.lastVariable,
      isUsed: false,
    });
    this.enclosingLabels.add(label.name);
    return true;
  }

  private resolveExit(
    { kind, label: name, pos }: BranchStmt,
    { breakable, isInLoop }: Targets,
  ): void {
    if (!name) {
      if (kind === "continue" && !isInLoop) this.report(pos, `continue is not in a loop`);
      if (kind === "break" && !breakable)
        this.report(pos, `break is not in a loop, switch, or select`);
      if (kind === "break" && breakable) breakable.hasBreak = true;
      return;
    }
    const label = this.labels.get(name.name);
    if (!label) {
      this.report(name.pos, `${kind} label not defined: ${name.name}`);
      return;
    }
    label.isUsed = true;
    const target = label.statement.statement;
    const fits =
      target.kind === "for" || target.kind === "range" || (kind === "break" && "clauses" in target);
    if (!fits || !this.enclosingLabels.has(name.name))
      this.report(name.pos, `invalid ${kind} label ${name.name}`);
    else if (kind === "break") (target as Breakable).hasBreak = true;
  }

  finish(): void {
    for (const { label, order } of this.gotos) this.resolveGoto(label, order);
    for (const { statement, isUsed } of this.labels.values()) {
      if (!isUsed)
        this.report(statement.label.pos, `label ${statement.label.name} defined and not used`);
    }
  }

  private resolveGoto(name: Name, order: number): void {
    const label = this.labels.get(name.name);
    if (!label) {
      this.report(name.pos, `label ${name.name} not defined`);
      return;
    }
    label.isUsed = true;
    const { region, lastVariable } = label;
    if (order < region.start || order >= region.end) {
      this.report(
        name.pos,
        `goto ${name.name} jumps into block starting at ${formatPosition(region.pos)}`,
      );
    } else if (lastVariable && lastVariable.order > order) {
      this.report(
        name.pos,
        `goto ${name.name} jumps over declaration of ${lastVariable.name.name} at ${formatPosition(lastVariable.name.pos)}`,
      );
    }
  }
}

const outOfPlace = "fallthrough statement out of place";

function fallthroughErrorIn(
  kind: "switch" | "typeSwitch" | "select",
  isLastClause: boolean,
): string {
  if (kind === "switch") return isLastClause ? "cannot fallthrough final case in switch" : "";
  return kind === "select" ? outOfPlace : "cannot fallthrough in type switch";
}

function declaredVariable(statement: Stmt): Name | undefined {
  if (statement.kind === "declaration")
    return statement.decls.find((decl) => decl.kind === "var")?.names[0];
  const first = statement.kind === "assign" && statement.defines ? statement.targets[0] : undefined;
  return first?.kind === "name" ? { ...first, pos: statement.pos } : undefined;
}
