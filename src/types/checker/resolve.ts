/**
 * Resolves declarations on demand, and reports those that need themselves.
 *
 * One type declaration that mentions another does not resolve it: that waits until something looks
 * at the underlying type. So recursive types need no special care, and to look into a type that is
 * being resolved is always an error.
 */
import { CompileError } from "../../support/diagnostic.js";
import { formatPosition } from "../../support/position.js";
import { limits } from "../limits.js";
import { say } from "../message.js";
import type { Symbol, Type } from "../model.js";
import { pendingDeclarations } from "../structure.js";
import type { Checker, Declaration } from "./context.js";

/** Registers `work`, to run in the current scope when one of `symbols` is first needed. */
export function declareLazily(checker: Checker, symbols: Symbol[], work: () => void): Declaration {
  const { scope, env } = checker;
  const isLocal = scope !== env.file.scope;
  const declaration: Declaration = {
    symbols,
    state: "waiting",
    dependencies: new Set(),
    work: () => checker.within(scope, isLocal ? env : { ...env, owner: declaration }, work),
  };
  for (const symbol of symbols) {
    checker.declarations.set(symbol, declaration);
    if (symbol.kind === "type" || (symbol.kind === "func" && !symbol.isPackageLevel))
      pendingDeclarations.set(symbol, () => resolve(checker, declaration));
  }
  return declaration;
}

export function resolve(checker: Checker, declaration: Declaration): void {
  const { resolving } = checker;
  if (declaration.state === "resolving") reportCycle(checker, cycleThrough(checker, declaration));
  if (declaration.state !== "waiting") return;
  if (resolving.length >= limits.declarationChain) {
    const message = `chain of declarations that each need a later one is too long (limit is ${limits.declarationChain})`;
    throw new CompileError(resolving[0].symbols[0].pos, message);
  }
  declaration.state = "resolving";
  resolving.push(declaration);
  declaration.work();
  resolving.pop();
  declaration.state = "resolved";
}

/** Notes a mention of `symbol`, and resolves as much of it as a mention needs. */
export function mention(checker: Checker, symbol: Symbol): void {
  const declaration = checker.declarations.get(symbol);
  if (!declaration) return;
  if (symbol.kind !== "type") checker.env.owner?.dependencies.add(declaration);
  if (declaration.state === "resolved") return;
  if (isDefinedType(symbol) && checker.resolving.at(-1)?.symbols[0].kind === "type") return;
  if (declaration.state === "waiting") return resolve(checker, declaration);
  if (checker.unfinishedSignatures.has(symbol.type)) return;
  const cycle = cycleThrough(checker, declaration);
  const valueCount = cycle.filter(({ kind }) => kind === "const" || kind === "var").length;
  // A cycle of values alone is reported when the order of initialization is worked out.
  const isHarmless = isDefinedType(symbol) ? valueCount === 0 : valueCount === cycle.length;
  if (!isHarmless) reportCycle(checker, cycle);
}

/** Reports, and returns true, if `type` is the signature of a function that needs it to be declared. */
export function isUnfinished(checker: Checker, type: Type): boolean {
  const symbol = checker.unfinishedSignatures.get(type);
  const declaration = symbol && checker.declarations.get(symbol);
  if (declaration) reportCycle(checker, cycleThrough(checker, declaration));
  return declaration !== undefined;
}

function isDefinedType(symbol: Symbol): boolean {
  return symbol.kind === "type" && symbol.type.kind === "named";
}

function cycleThrough({ resolving }: Checker, declaration: Declaration): Symbol[] {
  return resolving.slice(resolving.indexOf(declaration)).map(({ symbols }) => symbols[0]);
}

/** Each symbol of `cycle` refers to the next, and the last to the first. */
export function reportCycle(checker: Checker, cycle: Symbol[]): void {
  const earliest = cycle.reduce(
    (best, { pos }, index) =>
      pos.file === cycle[best].pos.file && pos.offset < cycle[best].pos.offset ? index : best,
    0,
  );
  const ordered = [...cycle.slice(earliest), ...cycle.slice(0, earliest)];
  const { kind, name, pos } = ordered[0];
  const problem = kind === "type" ? "invalid recursive type" : "invalid cycle in declaration";
  const subject = kind === "type" ? name : `of ${name}`;
  checker.errors.add(
    pos,
    cycle.length === 1
      ? say`${problem}: ${name} refers to itself`
      : say`${problem} ${subject}${describeCycle(ordered)}`,
  );
}

export function describeCycle(cycle: Symbol[]): string {
  const steps = cycle.map(
    ({ name, pos }, index) =>
      `\n\t${formatPosition(pos)}: ${name} refers to ${cycle[(index + 1) % cycle.length].name}`,
  );
  return steps.join("");
}
