/**
 * Finds the closure, function, concrete type or constant that an expression always has.
 *
 * A variable is followed when one statement alone gives it a value, and its address is never taken.
 * Scopes make that statement dominate every use. The variables that a closure captures are declared
 * before it is made, so none can be declared anew between that and a use, and the closure's body
 * means the same at the use as where it was written.
 */
import type { Expr, Func, Variable } from "../ir.js";
import { forEachNodeOf, forEachStep, type Step, variableUnder } from "../walk.js";

export class KnownValues {
  /** Null for a variable that has several values, or one that no expression gives. */
  private readonly definitions = new Map<Variable, Expr | null>();

  /** `funcs` is a function with all its closures. */
  constructor(funcs: readonly Func[]) {
    const noteAddress = (node: Expr): void => {
      if (node.kind === "addressOf") this.forget(variableUnder(node.args[0]));
    };
    for (const func of funcs) {
      for (const param of func.params) this.forget(param);
      forEachStep(func, (step) => {
        this.noteDefinitions(step);
        forEachNodeOf(step, noteAddress);
      });
    }
  }

  /** The expression that first computed the value of `expr`, as far back as is certain. */
  sourceOf(expr: Expr): Expr {
    let source = expr;
    for (let steps = 0; steps < 64; steps++) {
      const earlier = this.stepBack(source);
      if (!earlier) break;
      source = earlier;
    }
    return source;
  }

  private stepBack(expr: Expr): Expr | null | undefined {
    switch (expr.kind) {
      case "variable":
        return this.definitions.get(expr.variable);
      case "convert": {
        const { kind } = expr.type;
        const keepsValue = kind === "func" || kind === "interface";
        return keepsValue && expr.args[0].type.kind === kind ? expr.args[0] : undefined;
      }
      case "builtin":
        return expr.op === "changeInterface" ? expr.args[0] : undefined;
      case "field": {
        const struct = this.sourceOf(expr.args[0]);
        return struct.kind === "composite" ? struct.args[struct.indices.indexOf(expr.index)] : null;
      }
      default:
        return undefined;
    }
  }

  private noteDefinitions(step: Step): void {
    if (step.kind === "declare") {
      this.define(step.variable, step.value ?? null);
    } else if (step.kind === "assign" && step.target) {
      if (step.target.kind === "variable") this.define(step.target.variable, step.value);
      else this.forget(variableUnder(step.target));
    } else if (step.kind === "call" || step.kind === "effect") {
      for (const result of step.results) this.forget(result);
    }
  }

  private define(variable: Variable, value: Expr | null): void {
    this.definitions.set(variable, this.definitions.has(variable) ? null : value);
  }

  private forget(variable: Variable | undefined): void {
    if (variable) this.definitions.set(variable, null);
  }
}
