/**
 * Reduces a function's graph to what its callers need.
 *
 * Memory that the function makes and hands out is merged into a few regions, by how the caller
 * reaches it. Merging only adds possibilities, and it lets the summaries of recursive functions
 * settle.
 */
import type { Variable } from "../../ir/ir.js";
import { onlyCallsArguments } from "./callbacks.js";
import type { Flows } from "./flows.js";
import { writeMarks } from "./graph.js";
import { ANYWHERE, pointerOffsets } from "./layout.js";
import { contentsOf, extendReach, type Reach, storedInInputs } from "./lifetimes.js";
import { type Address, Mark, type Node, type Region } from "./regions.js";
import { type Pointer, type RegionSummary, type Summary, UNKNOWN_REGION } from "./summary.js";

const mostStoredPointers = 100;

export interface Summarized {
  readonly summary: Summary;
  /** The summary's region for each of the function's own that only its results reach. */
  readonly returned: ReadonlyMap<Region, number>;
}

export function summarize(flows: Flows): Summarized {
  const results = flows.root.results.map((result) => {
    const value = flows.valueOf(result);
    return pointerOffsets(result.type).map((_, index) => value[index]);
  });
  do flows.graph.solve();
  while (allowForCaller(flows));
  return new Summarizer(flows).summarize(results);
}

/** Adds what callers may do with the memory that they get. Says whether anything was new. */
function allowForCaller(flows: Flows): boolean {
  const { graph, root } = flows;
  let hasChanged = false;
  const mark = (region: Region, marks: number): void => {
    hasChanged ||= !region.has(marks);
    graph.markRegion(region, marks);
  };
  const stored = storedInInputs(flows);
  for (const region of extendReach(new Map(), [...contentsOf(flows, root.results), ...stored])) {
    if (region.closure) mark(region, Mark.called);
    if (region.has(Mark.exposed)) mark(region, Mark.escapes);
  }
  const inputs = [...graph.inputs.values()];
  const isTooBig =
    stored.reduce((sum, node) => sum + node.addresses.length, 0) > mostStoredPointers;
  for (const region of inputs) {
    if (isTooBig || isImplied(region)) mark(region, Mark.escapes);
  }
  return hasChanged;
}

/** Whether an input escapes because the one that it is loaded from does. */
function isImplied({ parent }: Region): boolean {
  return !!parent?.has(Mark.escapes);
}

/** An order that does not depend on how the graph was solved. Other regions come first. */
function compareInputs({ input: a }: Region, { input: b }: Region): number {
  if (!a || !b) return Number(!!a) - Number(!!b);
  const order =
    a.pointer - b.pointer || a.path.length - b.path.length || Number(a.isDeep) - Number(b.isDeep);
  return a.path.reduce((earlier, field, at) => earlier || field - b.path[at], order);
}

/** The results of type error are rare and often kept, so callers supply no space for them. */
function isError({ type }: Variable): boolean {
  return type.kind === "interface" && type.methods.some((method) => method.name === "Error");
}

class Summarizer {
  /** The members of each region of the summary. */
  private readonly groups: Region[][] = [];
  private readonly indices = new Map<Region, number>();
  private readonly returned = new Map<Region, number>();

  constructor(private readonly flows: Flows) {}

  summarize(results: readonly (Node | undefined)[][]): Summarized {
    const { flows, groups } = this;
    this.groupNewMemory(results);
    for (const region of [...flows.graph.inputs.values()].sort(compareInputs)) {
      const isRelevant =
        region.marks !== 0 || region.contents.some((cell) => this.stored(cell).length > 0);
      if (isRelevant && !isImplied(region)) this.group([region]);
    }
    const resultPointers = results.flat().map((node) => this.pointers(node?.addresses ?? []));
    const regions: RegionSummary[] = [];
    // Describing a region may add inputs that it points to.
    for (const members of groups) regions.push(this.describe(members));
    const unknownWrites = flows.graph.unknown.marks & writeMarks;
    const summary = {
      regions,
      results: resultPointers,
      unknownWrites,
      callsOut: flows.callsOut,
      spaces: [],
    };
    return { summary, returned: this.returned };
  }

  private groupNewMemory(results: readonly (Node | undefined)[][]): void {
    const { flows } = this;
    const reach: Reach = new Map();
    this.group(extendReach(reach, storedInInputs(flows)));
    results.forEach((nodes, index) => {
      const found = new Set(extendReach(reach, nodes));
      const directly = nodes.map((node) =>
        (node?.addresses ?? [])
          .map(({ region }) => region)
          .filter((region) => found.delete(region)),
      );
      for (const members of [...directly, [...found]]) {
        const group = this.group(members);
        if (isError(flows.root.results[index])) continue;
        for (const member of members) this.returned.set(member, group);
      }
    });
  }

  private group(members: Region[]): number {
    const index = this.groups.length;
    if (members.length > 0) this.groups.push(members);
    for (const member of members) this.indices.set(member, index);
    return index;
  }

  private describe(members: readonly Region[]): RegionSummary {
    const [first] = members;
    const { input } = first;
    if (first.has(Mark.escapes)) return { input, marks: Mark.escapes, stores: [] };
    const byOffset = new Map<number, Address[]>();
    for (const cell of members.flatMap((member) => member.contents)) {
      const addresses = this.stored(cell);
      if (addresses.length === 0) continue;
      if (!byOffset.has(cell.offset)) byOffset.set(cell.offset, []);
      byOffset.get(cell.offset)?.push(...addresses);
    }
    const stores = [...byOffset]
      .sort(([a], [b]) => a - b)
      .map(([offset, addresses]) => [offset, this.pointers(addresses)] as const);
    const hasMethods = members.some((member) => member.has(Mark.hasMethods));
    if (!input) {
      const made = { marks: hasMethods ? Mark.hasMethods : 0, stores };
      return members.every(onlyCallsArguments) ? { ...made, onlyCallsArguments: true } : made;
    }
    const joined = first.has(Mark.joined) ? Mark.joinedByCallee : 0;
    return { input, marks: (first.marks & ~Mark.joined) | joined, stores };
  }

  /** Leaves out a field's own value, stored back, and what is stored in every field anyway. */
  private stored({ region: holder, offset, addresses }: Node): Address[] {
    const everywhere = offset === ANYWHERE ? undefined : holder?.everyCell?.addresses;
    return addresses.filter((address) => {
      const { input, parent } = address.region;
      const isOwnValue =
        parent === holder &&
        input?.path.length === 1 &&
        input.path[0] === offset &&
        address.offset === 0 &&
        !address.region.has(Mark.escapes);
      return !isOwnValue && !everywhere?.includes(address);
    });
  }

  private pointers(addresses: readonly Address[]): Pointer[] {
    const pointers = addresses
      .toSorted((a, b) => compareInputs(a.region, b.region))
      .map(({ region, offset }): Pointer => {
        if (region.kind !== "unknown" && !region.has(Mark.escapes)) {
          return [this.indices.get(region) ?? this.group([region]), offset];
        }
        return [UNKNOWN_REGION, offset === ANYWHERE ? ANYWHERE : 0];
      })
      .sort((a, b) => a[0] - b[0] || a[1] - b[1]);
    return pointers.filter(
      ([region, offset], at) =>
        at === 0 || region !== pointers[at - 1][0] || offset !== pointers[at - 1][1],
    );
  }
}
