/** Changes to the code before the analysis, which let it find better placements. */
import { KnownValues } from "../../ir/inline/known-values.js";
import type { Assign, Effect, Expr, Func, Variable } from "../../ir/ir.js";
import * as nodes from "../../ir/nodes.js";
import { forEachNodeOf, forEachStep } from "../../ir/walk.js";
import { isAppend, isStringToBytes } from "./appends.js";
import { findCapturedLengths } from "./captured-lengths.js";
import { isUpdate, lookUpFirst } from "./map-updates.js";
import { largestFrameAllocation } from "../sizes.js";

/** Brings operands next to the allocations that depend on them. */
export function prepare(funcs: readonly Func[]): void {
  const makes: Expr[] = [];
  const boxings: Expr[] = [];
  const appends: Effect[] = [];
  const conversions = new Map<Variable, Assign>();
  const mentions = new Map<Variable, number>();
  const visit = (node: Expr): void => {
    if (node.kind === "builtin" && node.op === "makeSlice") makes.push(node);
    if (node.kind === "builtin" && node.op === "toInterface") boxings.push(node);
    if (node.kind !== "variable" || node.type.kind !== "slice") return;
    mentions.set(node.variable, (mentions.get(node.variable) ?? 0) + 1);
  };
  for (const func of funcs) {
    forEachStep(func, (step) => {
      forEachNodeOf(step, visit);
      if (isAppend(step)) appends.push(step);
      if (step.kind !== "assign" || step.target?.kind !== "variable") return;
      if (isStringToBytes(step.value)) conversions.set(step.target.variable, step);
    });
  }
  for (const append of appends) {
    const [slice] = append.args;
    if (slice.kind !== "variable" || slice.variable.role !== "temporary") continue;
    const conversion = conversions.get(slice.variable);
    if (conversion && mentions.get(slice.variable) === 2)
      delayConversion(conversion, slice.variable, append);
  }
  const known = new KnownValues(funcs[0]);
  for (const make of makes) substituteSize(make, known);
  for (const boxing of boxings) substituteConstant(boxing, known);
  for (const func of funcs) {
    findCapturedLengths(func, known);
    for (const block of [...func.blocks]) {
      const updates = block.statements.filter((each, at, all) => isUpdate(each, all[at + 1]));
      for (const update of updates.reverse()) lookUpFirst(func, block, update, known);
    }
  }
}

/** A string never changes, so it can wait in the slice's stead until the append. */
function delayConversion(definition: Assign, slice: Variable, append: Effect): void {
  const conversion = definition.value;
  const text = nodes.newTemporary(conversion.args[0].type, slice.pos, slice.owner, slice.loopDepth);
  Object.assign(definition, nodes.assignment(text, conversion.args[0]));
  append.args[0] = { ...conversion, args: [nodes.read(text, conversion.pos)] };
}

/** A constant in an interface is static data. */
function substituteConstant({ args }: Expr, known: KnownValues): void {
  const { kind, type, pos } = args[0];
  const source = kind === "variable" ? known.sourceOf(args[0]) : undefined;
  if (source?.kind === "constant") args[0] = { ...source, type, pos };
}

function substituteSize({ args, pos }: Expr, known: KnownValues): void {
  const last = args.length - 1;
  const size = args[last].kind === "variable" ? known.sourceOf(args[last]) : undefined;
  if (size?.kind !== "constant" || typeof size.value !== "bigint") return;
  if (size.value >= 0n && size.value <= largestFrameAllocation)
    args[last] = nodes.integer(size.value, pos);
}
