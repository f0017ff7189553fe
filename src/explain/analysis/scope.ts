/**
 * How much of a package it takes to explain some of its functions as a build would compile them.
 *
 * A function's findings depend on its callees, and in four ways on the rest of the package. The
 * likely targets of an indirect call come from all the source, and so does the order in which
 * functions that call each other are inlined. Which fields are never negative, and
 * which variables of a program are constant, come from analysing all the functions. And generic
 * code is compiled for the callers that instantiate it.
 */
import type { Expr, Func, FuncRef } from "../../ir/ir.js";
import { PackageProgram } from "../../ir/lower/program.js";
import { forEachNodeOf, forEachStep, withClosures, type Step } from "../../ir/walk.js";
import { plainName, splitName } from "../names.js";

/** Thrown where a slice of the source turns out to be too little. */
export class NeedsWholeSource extends Error {}

/** The program of a slice. It lowers nothing ahead, so it sees just what the analysis needs. */
export class SlicedProgram extends PackageProgram {
  /** As in a Slice. */
  stubs: ReadonlySet<string> = new Set();

  override ownFunctions(): readonly FuncRef[] {
    return [];
  }

  declaredFunctions(): readonly FuncRef[] {
    return super.ownFunctions();
  }

  override lower(ref: FuncRef): Func | undefined {
    const [, local] = splitName(ref.displayName);
    if (ref.pkgPath === this.pkgPath && this.stubs.has(plainName(local)))
      throw new NeedsWholeSource();
    const body = super.lower(ref);
    if (body && someStep([body], (step) => this.hasLikelyTargets(step)))
      throw new NeedsWholeSource();
    return body;
  }

  private hasLikelyTargets(step: Step): boolean {
    const { inline, optimize } = this.options;
    if (step.kind !== "call" || step.callee.kind === "static" || !inline || !optimize) return false;
    const { type } = step.args[0];
    return step.callee.kind === "closure"
      ? type.underlying.params.length > 0
      : type.definition?.declared.symbol.pkg?.path === this.pkgPath;
  }
}

function someStep(roots: readonly Func[], test: (step: Step) => boolean): boolean {
  let isFound = false;
  for (const func of roots.flatMap(withClosures))
    forEachStep(func, (step) => void (isFound ||= test(step)));
  return isFound;
}

function someNode(roots: readonly Func[], test: (node: Expr) => boolean): boolean {
  return someStep(roots, (step) => {
    let isFound = false;
    forEachNodeOf(step, (node) => void (isFound ||= test(node)));
    return isFound;
  });
}

export function hasChecks(bodies: readonly Func[]): boolean {
  return someNode(
    bodies,
    (node) =>
      node.kind === "index" ||
      node.kind === "slice" ||
      (node.kind === "builtin" && node.op === "arrayPointer"),
  );
}

/** Whether what prove finds in `bodies` may rest on all the other functions of the package. */
export function restsOnPackage(
  bodies: readonly Func[],
  { pkgPath, options }: PackageProgram,
): boolean {
  return someNode(bodies, (node) => {
    if (node.kind === "global") return pkgPath === "main" && node.symbol.startsWith("main.");
    const field = node.kind === "field" ? node.args[0].type.fields[node.index] : undefined;
    return !!options.trustsTypes && field?.pkgPath === pkgPath && field.type.isSigned;
  });
}

export function calleesOf(bodies: readonly Func[]): FuncRef[] {
  const callees: FuncRef[] = [];
  someStep(bodies, (step) => {
    if (step.kind === "call" && step.callee.kind === "static") callees.push(step.callee.target);
    return false;
  });
  return callees.filter(({ origin }) => origin === "own" || origin === "instance");
}

export function reachesCycle(
  roots: readonly FuncRef[],
  bodiesOf: (ref: FuncRef) => Func[],
): boolean {
  const reached = new Set(roots);
  for (const ref of reached) for (const callee of calleesOf(bodiesOf(ref))) reached.add(callee);
  return [...reached].flatMap(bodiesOf).some(({ recursion }) => recursion === "visible");
}
