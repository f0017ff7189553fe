/**
 * Finds the closure, function, concrete type or constant that an expression always has.
 *
 * A variable is followed when one statement alone gives it a value, and its address is never taken.
 * Scopes make that statement dominate every use. The variables that a closure captures are declared
 * before it is made, so none can be declared anew between that and a use, and the closure's body
 * means the same at the use as where it was written.
 */
import type { Call, Expr, Func, Variable } from "../ir.js";
import { forEachNodeOf, forEachStep, type Step, variableUnder, withClosures } from "../walk.js";

/** The indices of nested fields, outermost first. */
export type Path = readonly number[];

/** The part at `path` of the value of `expr`. */
export interface Source {
  readonly expr: Expr;
  readonly path: Path;
}

const longestChain = 100;

export class KnownValues {
  private definitions: Map<Variable, Expr | "argument" | "changing"> | undefined;

  /** By the temporaries that one call alone gives a value. */
  private readonly calls = new Map<Variable, Call>();

  /** The function and its closures are read when first needed. */
  constructor(private readonly root: Func) {}

  /** Where a value, or a part of it, was first computed, as far back as is certain. */
  resolve(start: Expr, startPath: Path = []): Source {
    let [expr, path] = [start, startPath];
    for (let steps = 0; steps < longestChain; steps++) {
      if (expr.kind === "field") {
        [expr, path] = [expr.args[0], [expr.index, ...path]];
      } else if (expr.kind === "composite" && expr.indices.includes(path[0])) {
        [expr, path] = [expr.args[expr.indices.indexOf(path[0])], path.slice(1)];
      } else {
        const earlier = this.stepBack(expr);
        if (!earlier) break;
        expr = earlier;
      }
    }
    return { expr, path };
  }

  sourceOf(start: Expr): Expr {
    const { expr, path } = this.resolve(start);
    return path.length === 0 ? expr : start;
  }

  callGiving(variable: Variable): Call | undefined {
    return this.definitionOf(variable) && this.calls.get(variable);
  }

  /** Whether a variable keeps the value with which it began. */
  isUnchanging(variable: Variable): boolean {
    return (this.definitionOf(variable) ?? "changing") !== "changing";
  }

  /** For a source that is part of an argument of the root: its index, and then the path in it. */
  argumentPath({ expr, path }: Source): Path | undefined {
    if (expr.kind !== "variable" || expr.variable.owner !== this.root) return undefined;
    if (this.definitionOf(expr.variable) !== "argument") return undefined;
    return [this.root.params.indexOf(expr.variable), ...path];
  }

  private stepBack(expr: Expr): Expr | undefined {
    const [operand] = expr.args;
    switch (expr.kind) {
      case "variable": {
        const definition = this.definitionOf(expr.variable);
        return typeof definition === "object" ? definition : undefined;
      }
      case "convert":
        return expr.type.underlying === operand.type.underlying ? operand : undefined;
      case "builtin":
        return expr.op === "changeInterface" ? operand : undefined;
      default:
        return undefined;
    }
  }

  private definitionOf(variable: Variable): Expr | "argument" | "changing" | undefined {
    if (!this.definitions) {
      this.definitions = new Map();
      const noteAddress = (node: Expr): void => {
        if (node.kind === "addressOf") this.define(variableUnder(node.args[0]), "changing");
      };
      for (const func of withClosures(this.root)) {
        for (const param of func.params) this.define(param, "argument");
        forEachStep(func, (step) => {
          this.noteDefinitions(step);
          forEachNodeOf(step, noteAddress);
        });
      }
    }
    return this.definitions.get(variable);
  }

  private noteDefinitions(step: Step): void {
    if (step.kind === "declare") {
      this.define(step.variable, step.value ?? "changing");
    } else if (step.kind === "assign" && step.target) {
      const isWhole = step.target.kind === "variable";
      this.define(variableUnder(step.target), isWhole ? step.value : "changing");
    } else if (step.kind === "call" || step.kind === "effect") {
      for (const result of step.results) {
        const isFirst = !this.definitions?.has(result);
        this.define(result, "changing");
        if (isFirst && step.kind === "call") this.calls.set(result, step);
      }
    }
  }

  private define(variable: Variable | undefined, value: Expr | "argument" | "changing"): void {
    if (variable && this.calls.size > 0) this.calls.delete(variable);
    if (variable)
      this.definitions?.set(variable, this.definitions.has(variable) ? "changing" : value);
  }
}
