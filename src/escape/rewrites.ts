/** Changes to the code that prepare for a placement, or that one needs. */
import { KnownValues } from "../ir/inline/known-values.js";
import type {
  Assign,
  Block,
  Effect,
  Exit,
  Expr,
  ExprOf,
  Func,
  Site,
  Stmt,
  Variable,
} from "../ir/ir.js";
import * as nodes from "../ir/nodes.js";
import { basic } from "../ir/types.js";
import { forEachNodeOf, forEachStep, variableUnder } from "../ir/walk.js";
import { STRING_SPACE } from "../support/abi.js";
import { jumpTo, splitAround } from "./blocks.js";
import type { Allocation } from "./flows.js";
import { isUpdate, lookUpFirst } from "./map-updates.js";
import { largestFrameAllocation } from "./sizes.js";

function isStringToBytes(expr: Expr): expr is ExprOf<"builtin"> {
  return expr.kind === "builtin" && expr.op === "stringToBytes";
}

function isAppend(step: { kind: string; op?: string }): step is Effect {
  return step.kind === "effect" && (step.op === "append" || step.op === "appendSlice");
}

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

/**
 * Makes `append([]byte(s), more...)` allocate once. A slice that shares the string has no spare
 * capacity, so appending to it copies it and writes nothing in place. The conversion still makes
 * its own copy when nothing is appended, or when everything fits in its buffer in the frame.
 */
export function growFromString({ func, block, step, expr, site }: Allocation): void {
  if (!isAppend(step) || !expr || step.args[0] !== expr || !isStringToBytes(expr)) return;
  const { pos } = step;
  const { after, operands, insert } = splitAround(func, block, step, [
    expr.args[0],
    ...step.args.slice(1),
  ]);
  const [text, ...added] = operands;
  const slice = nodes.newTemporary(expr.type, pos, func, block.loopDepth);
  step.args = [nodes.read(slice, pos), ...added.map((value) => value())];
  after.statements.unshift(step);

  const converting = (via: Site): Block =>
    insert([nodes.assignment(slice, { ...expr, args: [text()], site: via })], jumpTo(after, pos));
  const copying = converting(site);
  const copyIfAtMost = (size: Expr, limit: number, otherwise: Block): Exit => {
    const value = nodes.compare("<=", size, nodes.integer(limit, pos), pos);
    return { kind: "branch", pos, value, targets: [copying, otherwise] };
  };
  const count = (): Expr =>
    step.op === "append" ? nodes.integer(added.length, pos) : nodes.lengthOf(added[0](), pos);
  let otherwise = converting({ pos, source: undefined, placement: "shared" });
  if (site.placement === "frame") {
    const total = nodes.arithmetic("+", nodes.lengthOf(text(), pos), count(), pos);
    otherwise = insert([], copyIfAtMost(total, STRING_SPACE, otherwise));
  }
  block.exit = copyIfAtMost(count(), 0, otherwise);
}

/**
 * Lets an append in a loop use its buffer once. The flag starts afresh with the slice's variable,
 * if no variable further out than that can hold the buffer; `depth` is that of the outermost.
 */
export function guardAppendBuffer({ func, step, site }: Allocation, depth: number): void {
  const slice = step.kind === "effect" ? variableUnder(step.args[0]) : undefined;
  const isInLoop = slice?.owner === func && slice.loopDepth > 0 && slice.loopDepth <= depth;
  const declares = (each: Stmt): boolean => each.kind === "declare" && each.variable === slice;
  const home = isInLoop && func.blocks.find(({ statements }) => statements.some(declares));
  const { statements, loopDepth } = home || func.blocks[0];
  const { pos } = site;
  const variable = nodes.newVariable(
    { name: "", type: basic.bool, pos, role: "local" },
    func,
    loopDepth,
  );
  const index = home ? statements.findIndex(declares) : 0;
  statements.splice(index, 0, { kind: "declare", pos, variable, value: undefined });
  site.isTaken = variable;
}
