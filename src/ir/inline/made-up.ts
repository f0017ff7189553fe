/**
 * The functions that the inliner makes: copies specialized for what is known of their arguments,
 * and closures turned into plain functions so that those copies can call them.
 *
 * A specialized copy still takes all the original arguments, and only its calls through them
 * change. A lifted closure takes what it captured as further arguments: the value of a variable
 * that never changes, and the address of any other. One that is always a constant is declared anew.
 */
import { Copier, headerOf } from "../clone.js";
import type { Expr, Func, FuncRef, Stmt, Variable } from "../ir.js";
import * as nodes from "../nodes.js";
import { funcOf, pointerTo, type Type } from "../types.js";
import { forEachNodeOf, forEachStep, withClosures } from "../walk.js";
import { limits } from "./cost.js";
import type { KnownValues, Path } from "./known-values.js";
import type { Callees } from "./profile.js";

export type Fact =
  /** A function value. `target` takes `environment` after the function's own arguments. */
  | { readonly kind: "function"; readonly target: FuncRef; readonly environment: readonly Expr[] }
  /** What an interface holds. */
  | { readonly kind: "type"; readonly type: Type }
  | { readonly kind: "integer"; readonly value: bigint };

export interface Binding {
  /** The index of the parameter, and then of fields within it. */
  readonly path: Path;
  readonly fact: Fact;
}

/** What a function may assume, by the paths of its bindings. */
export type Assumptions = ReadonlyMap<string, Fact>;

export interface Definition {
  readonly body: Func | undefined;
  readonly assumptions: Assumptions;
  /** The functions whose specialization led to this one, its own original included. */
  readonly lineage: readonly FuncRef[];
}

const largestCopiedCapture = 32;

export function environmentOf(bindings: readonly Binding[]): Expr[] {
  return bindings.flatMap(({ fact }) => (fact.kind === "function" ? fact.environment : []));
}

export function freeVariablesOf(closure: Func): Variable[] {
  const inside = new Set(withClosures(closure));
  const free = new Set<Variable>();
  const visit = (node: Expr): void => {
    if (node.kind === "variable" && !inside.has(node.variable.owner)) free.add(node.variable);
  };
  for (const func of inside) forEachStep(func, (step) => forEachNodeOf(step, visit));
  return [...free];
}

function describe({ path, fact }: Binding): string {
  if (fact.kind === "function") return `${path.join()}=${fact.target.symbol}`;
  return `${path.join()}=${fact.kind === "type" ? `#${fact.type.id}` : fact.value}`;
}

function copyAs(
  original: Func,
  symbol: string,
  prepare?: (copier: Copier, copy: Func) => void,
): Func {
  let closures = 0;
  const copier = new Copier(() => `${symbol}.func${++closures}`);
  const copy = nodes.newFunc({ ...headerOf(original), symbol, parent: undefined });
  prepare?.(copier, copy);
  return copier.into(copy, original);
}

function addParameter(func: Func, type: Type, name = ""): Variable {
  const param = nodes.newVariable({ name, type, pos: func.pos, role: "param" }, func, 0);
  func.params.push(param);
  return param;
}

export class MadeUpFunctions {
  private readonly definitions = new Map<FuncRef, () => Definition>();
  private readonly specializations = new Map<string, FuncRef>();
  private readonly specialized = new Set<FuncRef>();
  private readonly lifted = new Map<Func, Fact>();
  /** It grows with the package, so that compile time stays proportional to that. */
  private budget: number = limits.specializedInPackage;

  constructor(private readonly callees: Callees) {}

  definitionOf(ref: FuncRef): Definition | undefined {
    return this.definitions.get(ref)?.();
  }

  earnBudget(cost: number): void {
    this.budget += cost / 4;
  }

  /** Undefined when no more copies can be afforded, or when copying might never end. */
  specialize(
    original: FuncRef,
    cost: number,
    bindings: readonly Binding[],
    lineage: readonly FuncRef[],
  ): FuncRef | undefined {
    const key = `${original.symbol} ${bindings.map(describe).join(" ")}`;
    let ref = this.specializations.get(key);
    if (ref || this.specialized.has(original) || lineage.includes(original)) return ref;
    // A copy that has been begun is of little use without those of its helpers.
    if (this.budget < (lineage.length > 0 ? -limits.specializedInPackage : cost)) return undefined;
    const body = this.callees.expanded(original);
    if (!body) return undefined;
    this.budget -= cost;
    const { params, results } = original.type;
    const added = environmentOf(bindings).map(({ type }) => type);
    const symbol = `${original.symbol}·for${this.definitions.size}`;
    ref = this.define(
      symbol,
      original.displayName,
      funcOf([...params, ...added], results),
      () => ({
        ...assume(copyAs(body, symbol), bindings),
        lineage: [...lineage, original],
      }),
      "",
      original.directives,
    );
    this.specializations.set(key, ref);
    this.specialized.add(ref);
    return ref;
  }

  /** A plain function that does what the closure does. Its environment is valid where that is. */
  lift(closure: Func, known: KnownValues, lineage: readonly FuncRef[]): Fact {
    let fact = this.lifted.get(closure);
    if (fact) return fact;
    const { pos } = closure;
    const environment: Expr[] = [];
    const constants: Stmt[] = [];
    const symbol = `${closure.symbol}·lifted`;
    const body = copyAs(closure, symbol, (copier, copy) => {
      for (const variable of freeVariablesOf(closure)) {
        const { type, name } = variable;
        const value = nodes.read(variable, pos);
        const source = known.sourceOf(value);
        if (source.kind === "constant") {
          const local = nodes.newVariable({ name, type, pos, role: "local" }, copy, 0);
          copier.substitute(variable, local);
          constants.push({ kind: "declare", pos, variable: local, value: { ...source, type } });
        } else if (known.isUnchanging(variable) && type.size <= largestCopiedCapture) {
          copier.substitute(variable, addParameter(copy, type, name));
          environment.push(value);
        } else {
          copier.substituteAddress(variable, addParameter(copy, pointerTo(type)));
          environment.push(nodes.addressOf(value, pos));
        }
      }
    });
    body.blocks[0].statements.unshift(...constants);
    fact = { kind: "function", target: this.adopt(body, "", lineage), environment };
    this.lifted.set(closure, fact);
    return fact;
  }

  /** Takes over a closure that captures nothing, whose literal the caller then replaces. */
  promote(closure: Func, pkgPath: string): FuncRef {
    return this.adopt(copyAs(closure, closure.symbol), pkgPath, []);
  }

  private adopt(body: Func, pkgPath: string, lineage: readonly FuncRef[]): FuncRef {
    const typesOf = (variables: Variable[]): Type[] => variables.map(({ type }) => type);
    const type = funcOf(typesOf(body.params), typesOf(body.results));
    const definition = { body, assumptions: new Map(), lineage };
    return this.define(body.symbol, body.displayName, type, () => definition, pkgPath);
  }

  /** A copy belongs to no package, so that diagnostics mention only its original. */
  private define(
    symbol: string,
    displayName: string,
    type: Type,
    definition: () => Definition,
    pkgPath = "",
    directives: FuncRef["directives"] = new Set(),
  ): FuncRef {
    const ref: FuncRef = {
      symbol,
      displayName,
      type,
      origin: "instance",
      pkgPath,
      directives,
      readOnlyParams: new Set(),
    };
    this.definitions.set(ref, definition);
    return ref;
  }
}

/** Restates the bindings in terms of the copy's own parameters. */
function assume(body: Func, bindings: readonly Binding[]): Omit<Definition, "lineage"> {
  const { pos } = body;
  const assumptions = new Map<string, Fact>();
  for (const { path, fact } of bindings) {
    if (fact.kind === "function") {
      const environment = fact.environment.map(({ type }) =>
        nodes.read(addParameter(body, type), pos),
      );
      assumptions.set(path.join(), { ...fact, environment });
    } else if (fact.kind === "type") {
      assumptions.set(path.join(), fact);
    } else {
      // The parameter becomes a local that starts out as the constant.
      const variable = Object.assign(body.params[path[0]], { role: "local" });
      body.params[path[0]] = { ...variable, name: "", role: "param" };
      const value = nodes.integer(fact.value, pos, variable.type);
      body.blocks[0].statements.unshift({ kind: "declare", pos, variable, value });
    }
  }
  return { body, assumptions };
}
