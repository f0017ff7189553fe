/**
 * The order in which package-level variables are initialized: always the first one declared among
 * those that depend on no uninitialized variable, directly or through functions.
 */
import { stronglyConnectedComponents } from "../../support/components.js";
import { say } from "../message.js";
import type { Initializer } from "../model.js";
import type { Checker, Declaration } from "./context.js";
import { describeCycle } from "./resolve.js";

/** One variable declaration, or else one constant or some functions that call each other. */
interface Group {
  /** The variable's place in the source. -1 for the others, which take no turn. */
  readonly rank: number;
  readonly initializer?: Initializer;
  readonly dependents: Group[];
  waitingFor: number;
}

/** Also reports initialization cycles. `declarations` are in source order. */
export function orderInitializers(checker: Checker, declarations: Declaration[]): Initializer[] {
  const ranks = new Map(declarations.map((declaration, index) => [declaration, index]));
  const rankOf = (declaration: Declaration): number => ranks.get(declaration) ?? 0;
  const groups = new Map<Declaration, Group>();
  const ready = new GroupQueue();
  for (const members of stronglyConnectedComponents(
    declarations,
    ({ dependencies }) => dependencies,
  )) {
    const [first] = members;
    if (members.length > 1 || first.dependencies.has(first)) {
      reportInitCycles(
        checker,
        members.sort((left, right) => rankOf(left) - rankOf(right)),
      );
    }
    const rank = first.symbols[0].kind === "var" ? rankOf(first) : -1;
    const group: Group = { rank, initializer: first.initializer, dependents: [], waitingFor: 0 };
    for (const dependency of members.flatMap(({ dependencies }) => [...dependencies])) {
      // Members of this group are not in the map yet, and so are skipped.
      if (groups.get(dependency)?.dependents.push(group)) group.waitingFor++;
    }
    for (const member of members) groups.set(member, group);
    if (group.waitingFor === 0) ready.add(group);
  }
  const order: Initializer[] = [];
  for (let group = ready.take(); group; group = ready.take()) {
    if (group.initializer) order.push(group.initializer);
    for (const dependent of group.dependents)
      if (--dependent.waitingFor === 0) ready.add(dependent);
  }
  return order;
}

function isValue({ symbols: [{ kind }] }: Declaration): boolean {
  return kind === "var" || kind === "const";
}

const maxCyclesPerGroup = 10;

/** Reports each value that is on a cycle which avoids those reported before it. */
function reportInitCycles(checker: Checker, members: Declaration[]): void {
  const remaining = new Set(members);
  for (const value of members.filter(isValue).slice(0, maxCyclesPerGroup)) {
    const cycle = shortestCycle(value, remaining)?.map(({ symbols }) => symbols[0]);
    if (!cycle) continue;
    remaining.delete(value);
    const { name, pos } = cycle[0];
    checker.report(
      pos,
      cycle.length === 1
        ? say`initialization cycle: ${name} refers to itself`
        : say`initialization cycle for ${name}${describeCycle(cycle)}`,
    );
  }
}

function shortestCycle(start: Declaration, allowed: Set<Declaration>): Declaration[] | undefined {
  const reachedFrom = new Map<Declaration, Declaration | undefined>([[start, undefined]]);
  for (const reached of reachedFrom.keys()) {
    if (reached.dependencies.has(start)) {
      const backwards: Declaration[] = [];
      for (let step: Declaration | undefined = reached; step; step = reachedFrom.get(step))
        backwards.push(step);
      return backwards.reverse();
    }
    for (const dependency of reached.dependencies) {
      if (allowed.has(dependency) && !reachedFrom.has(dependency))
        reachedFrom.set(dependency, reached);
    }
  }
  return undefined;
}

/** A binary heap that gives up the group of lowest rank first. */
class GroupQueue {
  private readonly heap: Group[] = [];

  add(group: Group): void {
    const { heap } = this;
    let hole = heap.length;
    for (; hole > 0 && heap[(hole - 1) >> 1].rank > group.rank; hole = (hole - 1) >> 1) {
      heap[hole] = heap[(hole - 1) >> 1];
    }
    heap[hole] = group;
  }

  take(): Group | undefined {
    const { heap } = this;
    const lowest = heap.at(0);
    const last = heap.pop();
    if (!last || heap.length === 0) return lowest;
    let hole = 0;
    for (let child = 1; child < heap.length; child = 2 * hole + 1) {
      if (child + 1 < heap.length && heap[child + 1].rank < heap[child].rank) child++;
      if (heap[child].rank >= last.rank) break;
      heap[hole] = heap[child];
      hole = child;
    }
    heap[hole] = last;
    return lowest;
  }
}
