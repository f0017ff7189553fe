/**
 * Finds the memory that may be needed after its function has returned, or its site has run again.
 *
 * An object can outlast a call only by way of something that does: unknown memory, the results, or
 * what the arguments and captured variables reach. It can outlast an iteration only by way of those
 * or of a variable declared outside the loop.
 *
 * What a heap object holds may still be in a frame, provided that the object dies first. Stacks
 * never move, and the collector ignores pointers into them.
 */
import type { Func, Variable } from "../../ir/ir.js";
import { forEachStep, variableUnder } from "../../ir/walk.js";
import type { Flows } from "./flows.js";
import { Mark, type Node, type Region } from "./regions.js";

/** For each region that a search has found, the node that led to it. */
export type Reach = Map<Region, Node>;

export type Outliving =
  | { readonly kind: "escapes" }
  | { readonly kind: "returned"; readonly reach: Reach }
  /** `depth` is that of the outermost variable that reaches it. */
  | { readonly kind: "outlivesIteration"; readonly reach: Reach; readonly depth: number };

/** Adds to `reach` what the nodes point to, however indirectly, and returns what is new. */
export function extendReach(reach: Reach, start: readonly (Node | undefined)[]): Region[] {
  const found: Region[] = [];
  const follow = (node: Node | undefined): void => {
    for (const { region } of node?.addresses ?? []) {
      if (reach.has(region) || !region.owner || region.has(Mark.escapes)) continue;
      reach.set(region, node as Node);
      found.push(region);
    }
  };
  start.forEach(follow);
  for (const region of found) region.contents.forEach(follow);
  return found;
}

export function contentsOf(flows: Flows, variables: readonly Variable[]): Node[] {
  return variables.flatMap((variable) => flows.variables.get(variable)?.contents ?? []);
}

export function storedInInputs(flows: Flows): Node[] {
  return [...flows.graph.inputs.values()].flatMap((region) => region.contents);
}

/** Whether a region stands for memory that could be in a frame or on the heap. */
function isPlaced({ kind, variable }: Region): boolean {
  return variable ? variable.storage !== "value" : kind !== "deferred";
}

export class Lifetimes {
  private readonly returned = new Map<Region, Outliving>();
  private readonly carried = new Map<Region, Outliving>();
  private readonly stored: readonly Node[];

  constructor(private readonly flows: Flows) {
    this.stored = storedInInputs(flows);
    for (const [func, regions] of flows.regionsByFunc) {
      const placed = regions.filter((region) => isPlaced(region) && !region.has(Mark.escapes));
      if (placed.length > 0) this.findReturned(func);
      if (placed.some((region) => region.loopDepth > 0)) this.findCarried(func, regions);
    }
  }

  /** Undefined when the region can be in its function's frame. */
  outliving(region: Region): Outliving | undefined {
    if (region.has(Mark.escapes)) return { kind: "escapes" };
    return this.returned.get(region) ?? this.carried.get(region);
  }

  outlivesIteration(region: Region): boolean {
    return this.carried.has(region);
  }

  private findReturned(func: Func): void {
    const { flows } = this;
    const captured = func.captures.map(({ variable }) => variable);
    const passed = func.params.flatMap((param) => flows.incoming.get(param)?.contents ?? []);
    const reach: Reach = new Map();
    const outside = [
      ...contentsOf(flows, [...func.results, ...captured]),
      ...passed,
      ...this.stored,
    ];
    for (const region of extendReach(reach, outside)) {
      if (region.owner === func) this.returned.set(region, { kind: "returned", reach });
    }
  }

  private findCarried(func: Func, regions: readonly Region[]): void {
    const final = resultsSetOnReturning(func);
    const roots = regions
      .filter(({ kind, variable }) => (variable ? !final.has(variable) : kind === "deferred"))
      .sort((a, b) => a.loopDepth - b.loopDepth);
    const reach: Reach = new Map();
    for (const { contents, loopDepth: depth } of roots) {
      for (const region of extendReach(reach, contents)) {
        if (region.owner !== func || region.loopDepth <= depth) continue;
        this.carried.set(region, { kind: "outlivesIteration", reach, depth });
      }
    }
  }
}

/** The results that carry nothing from one iteration to another. */
function resultsSetOnReturning(func: Func): Set<Variable> {
  const results = new Set(func.results.filter(({ storage }) => storage === "value"));
  forEachStep(func, (step, block) => {
    const variable = step.kind === "assign" && step.target && variableUnder(step.target);
    if (variable && block.exit.kind !== "return") results.delete(variable);
  });
  return results;
}
