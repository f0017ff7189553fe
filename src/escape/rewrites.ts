/** Changes to the code that prepare for a placement, or that one needs. */
import { KnownValues } from "../ir/inline/known-values.js";
import type { Assign, Block, Effect, Expr, ExprOf, Func, Stmt, Variable } from "../ir/ir.js";
import * as nodes from "../ir/nodes.js";
import { basic, type Type } from "../ir/types.js";
import { forEachNodeOf, forEachStep, variableUnder } from "../ir/walk.js";
import type { Allocation } from "./flows.js";
import { largestFrameAllocation, STRING_SPACE } from "./sizes.js";

function isStringToBytes(expr: Expr): expr is ExprOf<"builtin"> {
  return expr.kind === "builtin" && expr.op === "stringToBytes";
}

function isAppend(step: { kind: string; op?: string }): step is Effect {
  return step.kind === "effect" && (step.op === "append" || step.op === "appendSlice");
}

/** Brings operands next to the allocations that depend on them. */
export function prepare(funcs: readonly Func[]): void {
  const makes: Expr[] = [];
  const appends: Effect[] = [];
  const conversions = new Map<Variable, Assign>();
  const mentions = new Map<Variable, number>();
  const visit = (node: Expr): void => {
    if (node.kind === "builtin" && node.op === "makeSlice") makes.push(node);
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
  substituteSizes(
    makes.filter(({ args }) => args.at(-1)?.kind === "variable"),
    funcs,
  );
}

/** A string never changes, so it can wait in the slice's stead until the append. */
function delayConversion(definition: Assign, slice: Variable, append: Effect): void {
  const conversion = definition.value;
  const text = nodes.newTemporary(conversion.args[0].type, slice.pos, slice.owner, slice.loopDepth);
  Object.assign(definition, nodes.assignment(text, conversion.args[0]));
  append.args[0] = { ...conversion, args: [nodes.read(text, conversion.pos)] };
}

function substituteSizes(makes: readonly Expr[], funcs: readonly Func[]): void {
  const known = new KnownValues(funcs[0]);
  for (const { args, pos } of makes) {
    const size = known.sourceOf(args[args.length - 1]);
    if (size.kind !== "constant" || typeof size.value !== "bigint") continue;
    if (size.value < 0n || size.value > largestFrameAllocation) continue;
    args[args.length - 1] = nodes.integer(size.value, pos);
  }
}

/**
 * Makes `append([]byte(s), more...)` allocate once. A slice that shares the string has no spare
 * capacity, so appending to it copies it and writes nothing in place. The conversion still makes
 * its own copy when nothing is appended, or when everything fits in its buffer in the frame.
 */
export function growFromString({ func, block, step, expr, site }: Allocation): void {
  if (!isAppend(step) || !expr || step.args[0] !== expr || !isStringToBytes(expr)) return;
  const { pos } = step;
  const temporary = (type: Type): Variable => nodes.newTemporary(type, pos, func, block.loopDepth);
  const [, ...rest] = block.statements.splice(block.statements.indexOf(step));
  const [text, ...added] = [expr.args[0], ...step.args.slice(1)].map((value) => {
    const variable = temporary(value.type);
    block.statements.push(nodes.assignment(variable, value));
    return (): Expr => nodes.read(variable, pos);
  });
  const slice = temporary(expr.type);
  step.args = [nodes.read(slice, pos), ...added.map((value) => value())];

  const newBlock = (statements: Stmt[], exit: Block["exit"]): Block => ({
    ...block,
    statements,
    exit,
  });
  const after = newBlock([step, ...rest], block.exit);
  const converting = (via: typeof site): Block =>
    newBlock([nodes.assignment(slice, { ...expr, args: [text()], site: via })], {
      kind: "jump",
      pos,
      targets: [after],
    });
  const copying = converting(site);
  const sharing = converting({ pos, source: undefined, placement: "shared" });
  const count = (): Expr =>
    step.op === "append" ? nodes.integer(added.length, pos) : nodes.lengthOf(added[0](), pos);
  const branch = (value: Expr, otherwise: Block): Block["exit"] => ({
    kind: "branch",
    pos,
    value,
    targets: [copying, otherwise],
  });
  const total = nodes.arithmetic("+", nodes.lengthOf(text(), pos), count(), pos);
  const fits = nodes.compare("<=", total, nodes.integer(STRING_SPACE, pos), pos);
  const tests = site.placement === "frame" ? [newBlock([], branch(fits, sharing))] : [];
  block.exit = branch(
    nodes.compare("==", count(), nodes.integer(0, pos), pos),
    tests[0] ?? sharing,
  );
  func.blocks.splice(func.blocks.indexOf(block) + 1, 0, ...tests, copying, sharing, after);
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
