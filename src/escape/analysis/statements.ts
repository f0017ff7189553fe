/** Builds and solves the graph of a function and its closures. */
import type { Assign, Effect, Func } from "../../ir/ir.js";
import { forEachStep, type Step } from "../../ir/walk.js";
import { addCall, callClosure } from "./calls.js";
import {
  evaluate,
  evaluateAll,
  isAddressTemporary,
  isHeaderData,
  placeOf,
  pointerInArithmetic,
} from "./expressions.js";
import { type Context, Flows } from "./flows.js";
import { ANYWHERE, containsBytes, MAP_ELEMENTS, pointerOffsets } from "./layout.js";
import { Mark, type Node, Region, type Value } from "./regions.js";

export function buildFlows(funcs: readonly Func[], context: Context): Flows {
  const flows = new Flows(funcs, context);
  addParameters(flows);
  for (const func of funcs) {
    forEachStep(func, (step, block) => {
      flows.at = { func, block, step };
      flows.graph.step = step;
      addStep(flows, step);
    });
  }
  flows.graph.solve();
  return flows;
}

function addParameters(flows: Flows): void {
  const { graph, root } = flows;
  let pointer = 0;
  for (const func of flows.funcs) {
    for (const param of func.params) {
      if (param.storage !== "value") flows.regionOf(param);
      if (!param.type.hasPointers) continue;
      if (func === root) {
        const inputs = pointerOffsets(param.type).map(() =>
          graph.pointerTo(graph.inputRegion({ pointer: pointer++, path: [], isDeep: false })),
        );
        flows.setValue(param, inputs);
      } else {
        const base = new Region("scratch", func);
        flows.incoming.set(param, base);
        flows.setValue(param, graph.load({ base, offset: 0 }, param.type));
      }
    }
  }
}

function addStep(flows: Flows, step: Step): void {
  switch (step.kind) {
    case "declare":
      if (step.value) flows.setValue(step.variable, evaluate(flows, step.value));
      return;
    case "assign":
      return addAssignment(flows, step);
    case "call":
      return addCall(flows, step);
    case "effect": {
      const results = addEffect(flows, step, evaluateAll(flows, step.args));
      step.results.forEach((result, index) => {
        flows.setValue(
          result,
          results ? (results[index] ?? []) : flows.graph.unknownValue(result.type),
        );
      });
      return;
    }
    case "branch":
    case "switch":
      evaluate(flows, step.value);
      return;
    default:
      return;
  }
}

function addAssignment(flows: Flows, { target, value }: Assign): void {
  const { graph } = flows;
  if (target && isHeaderData(target)) {
    graph.escape([pointerInArithmetic(flows, value)]);
    graph.storePointer(placeOf(flows, target).base, ANYWHERE, graph.unknownPointer);
    return;
  }
  if (target && isAddressTemporary(target)) {
    const pointer = pointerInArithmetic(flows, value);
    graph.mark(pointer, Mark.exposed);
    graph.storePointer(flows.regionOf(target.variable), 0, pointer);
    return;
  }
  const pointers = evaluate(flows, value);
  if (!target) return;
  const place = placeOf(flows, target);
  graph.store(place, target.type, pointers);
  const isAddressless = place.base instanceof Region && place.base.variable?.storage === "value";
  if (!isAddressless) flows.write(place.base, containsBytes(target.type));
}

/** Returns the values of the results, or undefined when they are unknown. */
function addEffect(flows: Flows, effect: Effect, args: Value[]): Value[] | undefined {
  const { graph } = flows;
  const first = args[0]?.[0];
  switch (effect.op) {
    case "append":
    case "appendSlice":
    case "appendZeros":
      return [[addAppend(flows, effect, args)]];
    case "copy": {
      const { elem } = effect.args[0].type;
      graph.store(
        { base: first, offset: 0 },
        elem,
        graph.load({ base: args[1][0], offset: 0 }, elem),
      );
      flows.write(first, containsBytes(elem));
      return [];
    }
    case "clear":
      flows.write(first, containsBytes(effect.args[0].type.elem));
      return [];
    case "mapSlot":
      graph.store({ base: first, offset: 0 }, effect.args[1].type, args[1]);
      return [[graph.shifted(first, MAP_ELEMENTS)]];
    case "mapIterate":
      return [[first]];
    case "send":
    case "select":
      effect.args.forEach((_, index) => {
        if (isSentValue(effect, index)) graph.escape(args[index]);
      });
      flows.synchronize();
      return undefined;
    case "receive":
    case "close":
      flows.synchronize();
      return undefined;
    case "go":
      flows.synchronize();
      graph.escape(args[0]);
      return [];
    case "panic":
      graph.escape(args[0]);
      return [];
    case "defer":
      addDefer(flows, effect, args[1][0]);
      return [];
    case "recover":
    case "enterDefers":
      return undefined;
    case "fail":
    case "print":
    case "delete":
    case "mapAdvance":
    case "decodeRune":
    case "dropDefer":
    case "keepAlive":
      return [];
  }
}

function isSentValue({ cases }: Effect, index: number): boolean {
  const directions = cases?.directions ?? ["send"];
  return directions.flatMap((direction) => (direction === "send" ? [false, true] : false))[index];
}

/** The new elements go in the old array or in a new one, which also gets the old elements. */
function addAppend(flows: Flows, effect: Effect, [[slice], ...added]: Value[]): Node | undefined {
  const { graph } = flows;
  const { elem } = effect.args[0].type;
  const grown = flows.allocate(effect.site, undefined);
  const result = graph.merged(slice, graph.pointerTo(grown));
  flows.write(slice, containsBytes(elem));
  const elementsOf = (base: Node | undefined): Value => graph.load({ base, offset: 0 }, elem);
  graph.store({ base: grown, offset: 0 }, elem, elementsOf(slice));
  for (const value of effect.op === "appendZeros" ? [] : added) {
    const elements = effect.op === "append" ? value : elementsOf(value[0]);
    graph.store({ base: result, offset: 0 }, elem, elements);
  }
  return result;
}

function addDefer(flows: Flows, effect: Effect, closure: Node | undefined): void {
  const { func, block } = flows.at;
  // The body of a range over a function defers into a frame other than its own.
  const isOwnFrame = func.defers && func.role !== "rangeBody";
  if (effect.site) effect.site.placement = isOwnFrame && block.loopDepth === 0 ? "frame" : "heap";
  if (isOwnFrame) flows.graph.storePointer(flows.newRegion("deferred", func, 0), 0, closure);
  else flows.graph.escape([closure]);
  callClosure(flows, closure, effect.args[1].type, [], []);
}
