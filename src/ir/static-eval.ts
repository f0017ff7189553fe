/**
 * Runs the initializers of package-level variables at compile time, so that their values become
 * data in the executable, and the linker can drop the unused ones.
 *
 * Only straight-line code that assigns whole local variables is run, also inside calls, so there
 * is no effect to lose and no panic to miss. Another variable's value is used only while no
 * initializer that could have changed it has been left to run time.
 */
import type { Block, Expr, Func, FuncRef, Stmt, Variable } from "./ir.js";
import { zero } from "./nodes.js";
import { isStatic } from "./static.js";

/** Calls and jumps allowed for each call that the initializer itself makes. */
const STEPS = 32;

type Locals = Map<Variable, Expr>;

export class StaticEvaluator {
  /** By symbol. A `new` stands for one object, however many values mention its site. */
  readonly values = new Map<string, Expr>();
  private mayHaveChanged = false;
  private stepsLeft = 0;

  constructor(private readonly bodyOf: (ref: FuncRef) => Func | undefined) {}

  /** The value of `result` after `statements`, if it is static. */
  evaluate(statements: readonly Stmt[], result: Expr): Expr | undefined {
    const locals: Locals = new Map();
    const ran = statements.every((statement) => {
      this.stepsLeft = STEPS;
      return this.run(statement, locals);
    });
    return ran ? this.valueOf(result, locals) : undefined;
  }

  /** Records code that is left to run time. */
  keep(blocks: readonly Block[]): void {
    this.mayHaveChanged ||= blocks.some(({ statements }) =>
      statements.some((s) => s.kind === "call" || (s.kind === "effect" && s.op !== "mapSlot")),
    );
  }

  private valueOf(expr: Expr, locals: Locals): Expr | undefined {
    const value = this.substitute(expr, locals);
    return isStatic(value) ? value : undefined;
  }

  private substitute(expr: Expr, locals: Locals): Expr {
    if (expr.kind === "variable") return locals.get(expr.variable) ?? expr;
    if (expr.kind === "global")
      return (!this.mayHaveChanged && this.values.get(expr.symbol)) || expr;
    if (expr.kind === "addressOf" || expr.args.length === 0) return expr;
    return { ...expr, args: expr.args.map((arg) => this.substitute(arg, locals)) };
  }

  private run(statement: Stmt, locals: Locals): boolean {
    const bind = (variable: Variable, value: Expr | undefined): boolean =>
      value !== undefined && !!locals.set(variable, value);
    switch (statement.kind) {
      case "declare": {
        const { variable, value, pos } = statement;
        return bind(variable, this.valueOf(value ?? zero(variable.type, pos), locals));
      }
      case "assign": {
        const { target, value } = statement;
        return target?.kind === "variable" && bind(target.variable, this.valueOf(value, locals));
      }
      case "call": {
        const args = statement.args.flatMap((arg) => this.valueOf(arg, locals) ?? []);
        if (statement.callee.kind !== "static" || args.length < statement.args.length) return false;
        const results = this.call(statement.callee.target, args);
        return !!results && statement.results.every((result, at) => bind(result, results[at]));
      }
      case "effect":
        return false;
    }
  }

  private call(ref: FuncRef, args: Expr[]): (Expr | undefined)[] | undefined {
    const func = this.stepsLeft-- > 0 && !ref.directives.has("noinline") && this.bodyOf(ref);
    if (!func) return undefined;
    const locals: Locals = new Map(func.params.map((param, index) => [param, args[index]]));
    for (let block = func.blocks[0]; this.stepsLeft-- > 0;) {
      const { statements, exit } = block;
      if (!statements.every((statement) => this.run(statement, locals))) break;
      if (exit.kind === "return") return func.results.map((result) => locals.get(result));
      if (exit.kind !== "jump") break;
      [block] = exit.targets;
    }
    return undefined;
  }
}
