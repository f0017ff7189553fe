/** Prints the intermediate form, for debugging and tests. */
import type { Block, Callee, Expr, Func, Site, Variable } from "./ir.js";
import { reflectName } from "./type-names.js";
import { type Step, withClosures } from "./walk.js";

/** A function, followed by its closures. */
export function printFunc(root: Func): string {
  const printer = new Printer();
  return withClosures(root)
    .map((func) => printer.func(func))
    .join("\n");
}

function placementOf(site: Site | undefined): string {
  return site ? `@${site.placement}` : "";
}

class Printer {
  private readonly numbers = new Map<Variable, number>();
  private labels = new Map<Block, string>();

  func(func: Func): string {
    this.labels = new Map(func.blocks.map((block, index) => [block, `b${index}`]));
    const list = (variables: Variable[]): string =>
      variables.map((variable) => this.declaration(variable)).join(", ");
    const lines = [`func ${func.symbol}(${list(func.params)}) (${list(func.results)})`];
    for (const { variable, byReference } of func.captures) {
      lines.push(`  captures ${byReference ? "&" : ""}${this.name(variable)}`);
    }
    for (const block of func.blocks) {
      lines.push(`${this.labels.get(block)}:${block.loopDepth ? ` depth ${block.loopDepth}` : ""}`);
      for (const step of [...block.statements, block.exit]) lines.push(`  ${this.step(step)}`);
    }
    return `${lines.join("\n")}\n`;
  }

  private name(variable: Variable): string {
    if (!this.numbers.has(variable)) this.numbers.set(variable, this.numbers.size);
    return `${variable.name}#${this.numbers.get(variable)}`;
  }

  private declaration(variable: Variable): string {
    const storage = variable.storage === "value" ? "" : `@${variable.storage}`;
    return `${this.name(variable)}${storage} ${reflectName(variable.type)}`;
  }

  private step(step: Step): string {
    switch (step.kind) {
      case "declare":
        return `var ${this.declaration(step.variable)}${step.value ? ` = ${this.expr(step.value)}` : ""}`;
      case "assign":
        return `${step.target ? this.expr(step.target) : "_"} = ${this.expr(step.value)}`;
      case "call":
      case "effect": {
        const results = step.results.map((result) => this.name(result)).join(", ");
        const action =
          step.kind === "call" ? calleeName(step.callee) : step.op + placementOf(step.site);
        return `${results && `${results} = `}${action}(${this.list(step.args)})`;
      }
      default: {
        const value = "value" in step ? [this.expr(step.value)] : [];
        const cases = step.kind === "switch" ? [`[${step.cases.join(" ")}]`] : [];
        const targets = step.targets.map((target) => this.labels.get(target));
        return [step.kind, ...value, ...cases, ...targets].join(" ");
      }
    }
  }

  private list(exprs: Expr[]): string {
    return exprs.map((expr) => this.expr(expr)).join(", ");
  }

  private expr(expr: Expr): string {
    const args = this.list(expr.args);
    switch (expr.kind) {
      case "constant":
        return typeof expr.value === "string" ? JSON.stringify(expr.value) : String(expr.value);
      case "zero":
        return "zero";
      case "variable":
        return this.name(expr.variable);
      case "global":
        return expr.symbol;
      case "function":
        return expr.target.symbol;
      case "closure":
        return `closure${placementOf(expr.site)} ${expr.func.symbol}`;
      case "field":
        return `${args}.${expr.args[0].type.fields[expr.index].name}`;
      case "unary":
      case "binary":
        return `${expr.operator}(${args})`;
      case "convert":
        return `(${reflectName(expr.type)})(${args})`;
      case "composite":
        return `${reflectName(expr.type)}{${args}}`;
      case "hasType":
        return `hasType(${args}, ${reflectName(expr.tested)})`;
      case "builtin":
        return `${expr.op}${placementOf(expr.site)}(${args})`;
      default:
        return `${expr.kind}(${args})`;
    }
  }
}

function calleeName(callee: Callee): string {
  if (callee.kind === "static") return `call ${callee.target.symbol}`;
  return callee.kind === "closure" ? "call" : `call method ${callee.method}`;
}
