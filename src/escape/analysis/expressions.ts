/** Adds expressions to the graph. */
import type { Expr, ExprOf } from "../../ir/ir.js";
import { isDirectInInterface, type Type } from "../../ir/types.js";
import { isPartOfOperand, needsBox } from "../../ir/walk.js";
import type { Flows } from "./flows.js";
import {
  addOffsets,
  ANYWHERE,
  containsAddress,
  INTERFACE_DATA,
  keepsPointers,
  leadsToPointers,
  isSafeToPrint,
  MAP_ELEMENTS,
} from "./layout.js";
import { Mark, Node, type Place, Region, type Value } from "./regions.js";

const nothing: Value = [];

export function evaluate(flows: Flows, expr: Expr): Value {
  const { graph } = flows;
  switch (expr.kind) {
    case "constant":
    case "zero":
      return nothing;
    case "variable":
      return flows.valueOf(expr.variable);
    case "global":
    case "function":
      return graph.unknownValue(expr.type);
    case "closure":
      return [closure(flows, expr)];
    case "field":
    case "index":
    case "deref":
      return graph.load(placeOf(flows, expr), expr.type);
    case "addressOf":
      return [graph.addressOf(placeOf(flows, expr.args[0]))];
    case "slice":
      return evaluateAll(flows, expr.args)[0];
    case "convert":
      return convert(flows, expr);
    case "composite":
      return composite(flows, expr);
    case "builtin":
      return builtin(flows, expr);
    default:
      for (const arg of expr.args) evaluate(flows, arg);
      return nothing;
  }
}

export function evaluateAll(flows: Flows, exprs: readonly Expr[]): Value[] {
  return exprs.map((expr) => evaluate(flows, expr));
}

/** The memory that an expression names. For any other, a scratch region that holds its value. */
export function placeOf(flows: Flows, expr: Expr): Place {
  const [operand] = expr.args;
  switch (expr.kind) {
    case "variable": {
      const isTracked = expr.type.hasPointers || expr.variable.storage !== "value";
      return { base: isTracked ? flows.regionOf(expr.variable) : undefined, offset: 0 };
    }
    case "global":
      return { base: flows.graph.unknownPointer, offset: 0 };
    case "deref":
      return { base: evaluate(flows, operand)[0], offset: 0 };
    case "field": {
      const { base, offset } = placeOf(flows, operand);
      return { base, offset: addOffsets(offset, operand.type.offsetOf(expr.index)) };
    }
    case "index":
      evaluate(flows, expr.args[1]);
      if (isPartOfOperand(expr)) return placeOf(flows, operand);
      return { base: evaluate(flows, operand)[0], offset: 0 };
    default: {
      const value = evaluate(flows, expr);
      const place = { base: value.length > 0 ? new Region("scratch") : undefined, offset: 0 };
      flows.graph.store(place, expr.type, value);
      return place;
    }
  }
}

function closure(flows: Flows, expr: ExprOf<"closure">): Node {
  const { graph } = flows;
  const region = flows.allocate(expr.site, expr);
  region.closure = expr.func;
  for (const { variable, byReference } of expr.func.captures) {
    const held = byReference
      ? [graph.pointerTo(flows.regionOf(variable))]
      : flows.valueOf(variable);
    for (const node of held) graph.storePointer(region, 0, node);
  }
  return graph.pointerTo(region);
}

function composite(flows: Flows, { type, args, indices }: ExprOf<"composite">): Value {
  const base = type.hasPointers ? new Region("scratch") : undefined;
  args.forEach((arg, at) => {
    const offset = type.kind === "struct" ? type.offsetOf(indices[at]) : 0;
    const value = evaluate(flows, arg);
    if (value.length > 0) flows.graph.store({ base, offset }, arg.type, value);
  });
  return flows.graph.load({ base, offset: 0 }, type);
}

function convert(flows: Flows, { type, args: [operand] }: Expr): Value {
  const { graph } = flows;
  if (type.hasPointers && !operand.type.hasPointers) {
    return [offsetFrom(flows, pointerInArithmetic(flows, operand))];
  }
  if (opensInterface(type, operand)) {
    const [pointer] = evaluate(flows, operand.args[0]);
    // The first word, which the graph otherwise ignores, points to a type descriptor.
    graph.escape([graph.loadPointer(pointer, 0)]);
    graph.storePointer(pointer, 0, graph.unknownPointer);
    // The type may be changed, so that the data has methods after all.
    graph.mark(graph.loadPointer(pointer, INTERFACE_DATA), Mark.hasMethods);
    return [pointer];
  }
  const value = evaluate(flows, operand);
  if (!type.hasPointers) {
    graph.mark(value[0], Mark.exposed);
    return nothing;
  }
  if (type.kind === operand.type.kind) return value;
  if (operand.type.kind === "unsafePointer") allowForCast(flows, value[0], type.elem, operand);
  return [graph.shifted(value[0], ANYWHERE)];
}

/** Arithmetic stays within an object, unless it starts from nil or a number and may lead anywhere. */
function offsetFrom({ graph }: Flows, start: Node | undefined): Node | undefined {
  return graph.shifted(graph.merged(start, graph.unknownPointer), ANYWHERE);
}

/** Seen as `target`, memory may have numbers where it had pointers, or the other way round. */
function allowForCast({ graph }: Flows, pointer: Node | undefined, target: Type, cast: Expr): void {
  const from = cast.kind === "convert" ? cast.args[0].type : undefined;
  const source = from?.kind === "pointer" ? from.elem : undefined;
  if (source && keepsPointers(source, target)) return;
  if (containsAddress(target)) graph.mark(graph.loadPointer(pointer, ANYWHERE), Mark.exposed);
  const viewed = leadsToPointers(target) ? graph.reachableFrom(pointer) : pointer;
  graph.storePointer(viewed, ANYWHERE, graph.unknownPointer);
}

/** Whether a cast views an interface as its two words, which keeps them at their offsets. */
function opensInterface(type: Type, operand: Expr): boolean {
  if (type.kind !== "pointer" || operand.kind !== "convert") return false;
  const from = operand.args[0].type;
  if (from.kind !== "pointer" || from.elem.kind !== "interface") return false;
  const words = type.elem.kind === "struct" ? type.elem.fields.map((field) => field.type) : [];
  return words.length === 2 && words[0].size === 8 && words[1].kind === "unsafePointer";
}

/** Whether an expression is the Data field of reflect's SliceHeader or StringHeader. */
export function isHeaderData(expr: Expr): boolean {
  if (expr.kind !== "field" || expr.index !== 0) return false;
  const symbol = expr.args[0].type.definition?.declared.symbol;
  return symbol?.pkg?.path === "reflect" && /^(Slice|String)Header$/.test(symbol.name);
}

/** A temporary holds part of one expression, so the rules for that expression reach through it. */
export function isAddressTemporary(expr: Expr): expr is ExprOf<"variable"> {
  if (expr.kind !== "variable" || expr.variable.role !== "temporary") return false;
  return expr.type.basicName === "uintptr";
}

/** Evaluates a uintptr, and finds the pointer that package unsafe's rules let it stand for. */
export function pointerInArithmetic(flows: Flows, expr: Expr): Node | undefined {
  const [first, second] = expr.args;
  if (expr.kind === "convert") {
    return first.type.hasPointers ? evaluate(flows, first)[0] : pointerInArithmetic(flows, first);
  }
  if (expr.kind === "unary") return pointerInArithmetic(flows, first);
  if (expr.kind === "binary") {
    const { graph } = flows;
    return graph.merged(pointerInArithmetic(flows, first), pointerInArithmetic(flows, second));
  }
  if (isAddressTemporary(expr)) {
    const { graph } = flows;
    return graph.merged(graph.loadPointer(flows.regionOf(expr.variable), 0), graph.unknownPointer);
  }
  if (isHeaderData(expr)) {
    const held = flows.graph.loadPointer(placeOf(flows, expr).base, ANYWHERE);
    return flows.graph.merged(held, flows.graph.unknownPointer);
  }
  evaluate(flows, expr);
  return undefined;
}

function builtin(flows: Flows, expr: ExprOf<"builtin">): Value {
  const { graph } = flows;
  const { type, site } = expr;
  const args = evaluateAll(flows, expr.args);
  const first = args[0]?.[0];
  switch (expr.op) {
    case "len":
    case "cap":
      if (expr.args[0].type.kind === "chan") flows.synchronize();
      else if (expr.op === "cap") graph.mark(first, Mark.measured);
      return nothing;
    case "min":
    case "max":
      return [args.reduce<Node | undefined>((all, [node]) => graph.merged(all, node), undefined)];
    case "complex":
    case "real":
    case "imag":
    case "countRunes":
      return nothing;
    case "mapIndex":
      return graph.load({ base: first, offset: MAP_ELEMENTS }, type);
    case "mapLookup":
    case "mapElem":
      return [graph.shifted(first, MAP_ELEMENTS)];
    case "mapKey":
    case "changeInterface":
    case "tryInterface":
    case "arrayPointer":
    case "data":
      return [first];
    case "assert":
    case "payload":
      return isInDataWord(type) ? [first] : graph.load({ base: first, offset: 0 }, type);
    case "unsafeAdd":
      return [offsetFrom(flows, first)];
    case "unsafeSlice":
      return [graph.shifted(first, ANYWHERE)];
    case "toInterface": {
      const data = needsBox(expr.args[0]) ? allocateCopy(flows, expr, args[0]) : first;
      if (data && !isSafeToPrint(expr.args[0].type)) graph.mark(data, Mark.hasMethods);
      return [data];
    }
    case "new":
      return [allocateCopy(flows, expr, args[0])];
    case "makeChan":
      graph.markRegion(flows.allocate(site, expr), Mark.escapes);
      return [graph.unknownPointer];
    case "concat": {
      const parts = args.map(([part]) => part);
      // The runtime returns a part itself when the others are empty.
      const hasText = expr.args.some((arg) => arg.kind === "constant" && arg.value !== "");
      if (!hasText) for (const part of parts) graph.mark(part, Mark.joined);
      return [graph.pointerTo(flows.allocate(site, expr, hasText ? [] : parts))];
    }
    case "bytesToString":
    case "stringToBytes": {
      const region = flows.allocate(site, expr, [first]);
      const operand = new Node(region);
      operand.isOperand = true;
      graph.copy(first, operand);
      return [graph.pointerTo(region)];
    }
    case "makeSlice":
    case "makeMap":
    case "runesToString":
    case "stringToRunes":
    case "runeToString":
      return [graph.pointerTo(flows.allocate(site, expr))];
  }
}

function isInDataWord(type: Type): boolean {
  return type.kind === "interface" || isDirectInInterface(type);
}

function allocateCopy(flows: Flows, expr: ExprOf<"builtin">, value: Value | undefined): Node {
  const region = flows.allocate(expr.site, expr);
  if (value) flows.graph.store({ base: region, offset: 0 }, expr.args[0].type, value);
  if (expr.op === "toInterface") region.boxed = expr.args[0].type;
  return flows.graph.pointerTo(region);
}
