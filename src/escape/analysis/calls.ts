/** Adds calls to the graph. */
import type { Call, Expr, FuncRef, Variable } from "../../ir/ir.js";
import type { Type } from "../../ir/types.js";
import { evaluateAll, pointerInArithmetic } from "./expressions.js";
import type { Flows } from "./flows.js";
import { writeMarks } from "./graph.js";
import { ANYWHERE, pointerOffsets } from "./layout.js";
import { type Input, Mark, type Node, type Region, type Value } from "./regions.js";
import { type Pointer, type Summary, UNKNOWN_REGION } from "./summary.js";

export function addCall(flows: Flows, call: Call): void {
  const { callee } = call;
  if (callee.kind === "static") return addStaticCall(flows, call, callee.target);
  const [[first], ...args] = evaluateAll(flows, call.args);
  if (callee.kind === "closure") {
    return callClosure(flows, first, call.args[0].type, args, call.results);
  }
  flows.callsOut = true;
  flows.graph.mark(first, Mark.invoked);
  flows.synchronize();
  callUnknown(flows, args, call.results);
}

function callUnknown(flows: Flows, args: readonly Value[], results: readonly Variable[]): void {
  const { graph } = flows;
  graph.markRegion(graph.unknown, writeMarks);
  for (const arg of args) graph.escape(arg);
  for (const result of results) flows.setValue(result, graph.unknownValue(result.type));
}

/** The closures of this function are bound to the call as the graph finds that they reach it. */
export function callClosure(
  flows: Flows,
  callee: Node | undefined,
  type: Type,
  args: readonly Value[],
  results: readonly Variable[],
): void {
  const { graph } = flows;
  flows.callsOut = true;
  flows.noteWrite({ target: graph.unknown, isBytes: true });
  let isCallingUnknown = false;
  graph.watch(callee, (region) => {
    const { closure } = region;
    if (
      closure &&
      areOfTypes(closure.params, type.params) &&
      areOfTypes(closure.results, type.results)
    ) {
      closure.params.forEach((param, index) => flows.passArgument(param, args[index]));
      results.forEach((result, at) => flows.setValue(result, flows.valueOf(closure.results[at])));
      return;
    }
    graph.markRegion(region, Mark.called);
    if (region.onlyCallsArguments) {
      type.params.forEach(({ kind }, at) => {
        if (kind === "func") graph.mark(args[at][0], Mark.called);
        else graph.escape(args[at]);
      });
      return callUnknown(flows, [], results);
    }
    if (!isCallingUnknown) callUnknown(flows, args, results);
    isCallingUnknown = true;
  });
}

function areOfTypes(variables: readonly Variable[], types: readonly Type[]): boolean {
  return variables.length === types.length && variables.every(({ type }, at) => type === types[at]);
}

function addStaticCall(flows: Flows, call: Call, target: FuncRef): void {
  const pointers = call.args.flatMap((arg) => argumentPointers(flows, arg, target));
  const summary = flows.context.summaryOf(target);
  const replay = new Replay(flows, summary, pointers);
  replay.effects();
  let next = 0;
  for (const result of call.results) {
    const value = pointerOffsets(result.type).map(() => replay.node(summary.results[next++] ?? []));
    flows.setValue(result, value);
  }
  if (summary.spaces.length === 0) return;
  const spaces = summary.spaces.map(({ region, words }) => ({
    region: replay.returnedRegion(region),
    words,
  }));
  flows.callsWithSpaces.push({ ...flows.at, step: call, target, spaces });
}

function argumentPointers(flows: Flows, arg: Expr, target: FuncRef): Value {
  if (arg.type.basicName === "uintptr" && target.directives.has("uintptrescapes")) {
    flows.graph.escape([pointerInArithmetic(flows, arg)]);
    return [];
  }
  const [value] = evaluateAll(flows, [arg]);
  return pointerOffsets(arg.type).map((_, index) => value[index]);
}

/**
 * Repeats a summary's loads, stores and marks on the arguments of one call. The callee took its
 * inputs to be distinct; here a load sees every store, so any aliasing among them comes to light.
 */
class Replay {
  private readonly nodes = new Map<number, Node | undefined>();
  private readonly returned = new Map<number, Region>();

  constructor(
    private readonly flows: Flows,
    private readonly summary: Summary,
    private readonly pointers: Value,
  ) {}

  effects(): void {
    const { flows, summary } = this;
    const { graph } = flows;
    flows.callsOut ||= summary.callsOut;
    if (summary.unknownWrites) {
      flows.write(graph.unknown, (summary.unknownWrites & Mark.bytesWritten) !== 0);
    }
    summary.regions.forEach(({ input, marks, stores }, index) => {
      if (marks === 0 && stores.length === 0) return;
      const base = this.regionNode(index);
      if (!base) return;
      if (marks & ~writeMarks) graph.mark(base, marks & ~writeMarks);
      if (input && marks & Mark.written) flows.write(base, (marks & Mark.bytesWritten) !== 0);
      for (const [offset, values] of stores) graph.storePointer(base, offset, this.node(values));
    });
  }

  node(values: readonly Pointer[]): Node | undefined {
    const { graph } = this.flows;
    let all: Node | undefined;
    for (const [region, offset] of values) {
      all = graph.merged(all, graph.shifted(this.regionNode(region), offset));
    }
    return all;
  }

  returnedRegion(index: number): Region {
    let region = this.returned.get(index);
    if (!region) {
      this.returned.set(index, (region = this.flows.newRegion("returned")));
      region.onlyCallsArguments = this.summary.regions[index].onlyCallsArguments ?? false;
    }
    return region;
  }

  private regionNode(index: number): Node | undefined {
    const { graph } = this.flows;
    if (index === UNKNOWN_REGION) return graph.unknownPointer;
    if (!this.nodes.has(index)) {
      const { input } = this.summary.regions[index];
      const node = input ? this.inputNode(input) : graph.pointerTo(this.returnedRegion(index));
      this.nodes.set(index, node);
    }
    return this.nodes.get(index);
  }

  private inputNode({ pointer, path, isDeep }: Input): Node | undefined {
    const { graph } = this.flows;
    const node = path.reduce(
      (outer, field) => graph.loadPointer(outer, field),
      this.pointers[pointer],
    );
    return isDeep ? graph.reachableFrom(graph.loadPointer(node, ANYWHERE)) : node;
  }
}
