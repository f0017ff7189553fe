/** The code that initializes a package's variables and calls its `init` functions. */
import type * as ast from "../../syntax/ast.js";
import type { CheckedPackage, Initializer } from "../../types/model.js";
import { globalSymbol } from "../functions.js";
import type { FuncRef } from "../ir.js";
import type { StaticEvaluator } from "../static-eval.js";
import { assignAll, type Destination, lowerRightSide } from "./assignments.js";
import { returnValues } from "./bodies.js";
import { Context } from "./context.js";
import { lowerPiecewise } from "./literals.js";
import { callOperation } from "./operations.js";
import { lowerGlobal } from "./selectors.js";

export interface InitializerPlan {
  readonly evaluator: StaticEvaluator;
  /**
   * By symbol, the maps of static data. Each has a function of its own, which runs before any
   * package's initializer, and only if the program uses the variable.
   */
  readonly mapInitializers: Map<string, FuncRef>;
}

export function lowerPackageInitializer(
  context: Context,
  { files, initializers }: CheckedPackage,
  plan: InitializerPlan,
): void {
  for (const initializer of initializers) initialize(context, initializer, plan);
  for (const decl of files.flatMap((file) => file.decls)) {
    if (decl.kind !== "func" || decl.receiver || decl.name.name !== "init") continue;
    if (decl.name.symbol?.kind !== "func") continue;
    const target = context.unit.functions.declared(decl.name.symbol);
    callOperation({ kind: "static", target }, [], [], decl.pos).run(context, []);
  }
  returnValues(context, [], context.func.pos);
}

function initialize(context: Context, initializer: Initializer, plan: InitializerPlan): void {
  const { out, func } = context;
  const { targets, value: source } = initializer;
  const [target] = targets;
  const block = out.newBlock();
  out.start(block, target.pos);
  const firstBlock = func.blocks.length - 1;
  if (targets.length > 1 || target.name === "_") {
    lowerInitializer(context, initializer);
  } else if (isStaticMap(context, source, plan)) {
    const symbol = globalSymbol(target);
    plan.mapInitializers.set(symbol, context.unit.functions.initializer(symbol, initializer));
  } else {
    const value = lowerPiecewise(context, source, context.typeOf(target));
    const known = func.blocks.at(-1) === block && plan.evaluator.evaluate(block.statements, value);
    if (known) {
      plan.evaluator.values.set(globalSymbol(target), known);
      block.statements = [];
      out.forgetOrder();
    } else {
      out.assign(lowerGlobal(context, target, target.pos), value, target.pos);
    }
  }
  plan.evaluator.keep(func.blocks.slice(firstBlock));
}

export function lowerInitializer(context: Context, { targets, value }: Initializer): void {
  const destinations = targets.map((target): Destination =>
    target.name === "_"
      ? { kind: "blank" }
      : { kind: "place", place: lowerGlobal(context, target, target.pos) },
  );
  const operands = lowerRightSide(context, [value], destinations);
  assignAll(context, destinations, operands, targets[0].pos);
}

function isStaticMap(context: Context, source: ast.Expr, { evaluator }: InitializerPlan): boolean {
  if (source.kind !== "composite") return false;
  const type = context.typeOf(source);
  // A key in an interface might not be hashable, and that panic has its place in the order.
  if (type.kind !== "map" || (type.key.hasPointers && type.key.kind !== "string")) return false;
  const parts = source.elements.flatMap(({ key, value }) => (key ? [key, value] : [value]));
  const scratch = new Context(
    { ...context.unit, variables: new Map() },
    { ...context.func, blocks: [] },
  );
  const { blocks } = scratch.func;
  return parts.every((part) => {
    const value = scratch.expr(part);
    const isPlain = blocks.length === 1 && blocks[0].statements.length === 0;
    return isPlain && evaluator.evaluate([], value) !== undefined;
  });
}
