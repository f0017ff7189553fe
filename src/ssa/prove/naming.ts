/** Names the values around a bounds check as its source does. */
import { unparen, type Binary, type Expr } from "../../syntax/ast.js";
import { formatExpr } from "../../syntax/format.js";
import { BOUNDS_UNSIGNED, boundsKinds } from "../../support/abi.js";
import type { Op } from "../ops.js";
import type { Value } from "../ssa.js";

const deepestExpression = 4;

// prettier-ignore
const operators: Partial<Record<Op, string>> = {
  Add: "+", Sub: "-", Mul: "*", Div: "/", DivU: "/", Mod: "%", ModU: "%", And: "&", Or: "|", Xor: "^",
  Lsh: "<<", LshMasked: "<<", Rsh: ">>", RshU: ">>", RshMasked: ">>", RshUMasked: ">>",
};

function changesWidth({ op }: Value): boolean {
  return op === "ZeroExt" || op === "SignExt" || op === "Trunc";
}

/** The values that `value` is computed from, and itself. */
export function ingredientsOf(value: Value, found = new Set<Value>(), depth = 0): Set<Value> {
  if (value.op === "Const") return found;
  found.add(value);
  const isArithmetic = value.op in operators || changesWidth(value);
  if (isArithmetic && depth < deepestExpression) {
    for (const arg of value.args) ingredientsOf(arg, found, depth + 1);
  }
  return found;
}

/** The checked value and its limit, as far as the source writes them. */
function writtenOperands({ aux }: Value): [index?: Expr, limit?: Expr | string] {
  const source = aux?.kind === "bounds" ? aux.source : undefined;
  if (aux?.kind !== "bounds" || (source?.kind !== "index" && source?.kind !== "slice")) return [];
  const container = formatExpr(source.operand);
  if (source.kind === "index") return [source.indices[0], `len(${container})`];
  const { low, high, max } = source;
  switch (aux.code & ~BOUNDS_UNSIGNED) {
    case boundsKinds.sliceLow:
    case boundsKinds.slice3Low:
      return [low, high ?? `len(${container})`];
    case boundsKinds.slice3High:
      return [high, max];
    case boundsKinds.sliceCapacity:
    case boundsKinds.slice3Capacity:
      return [max ?? high, `cap(${container})`];
    default:
      return [max ?? high, `len(${container})`];
  }
}

/**
 * A value has the name of the first variable that held it, which the check may not mention, and
 * one variable holds many values. So the check's own words come first, and another value of the
 * same name is called "earlier".
 */
export class Names {
  readonly index: string;
  readonly limit: string;
  private readonly names = new Map<Value, string>();
  private readonly taken = new Set<string>();

  constructor(check: Value) {
    const written = writtenOperands(check);
    [this.index, this.limit] = check.args.map((value, at) => this.adopt(value, written[at]));
  }

  private adopt(value: Value, written: Expr | string | undefined): string {
    if (written === undefined || value.op === "Const") return this.of(value);
    if (changesWidth(value)) return this.adopt(value.args[0], written);
    const expr = typeof written === "string" ? undefined : unparen(written);
    const text = expr ? formatExpr(expr) : (written as string);
    if (expr?.kind === "binary" && isSameOperation(expr, value))
      this.adopt(value.args[0], expr.left);
    if (!this.names.has(value)) this.names.set(value, text);
    this.taken.add(text);
    return text;
  }

  of(value: Value, depth = 0): string {
    if (value.op === "Const") return String(value.constant);
    if (changesWidth(value) && (value.name ?? value.args[0].name) === value.args[0].name)
      return this.of(value.args[0], depth);
    let name = this.names.get(value);
    if (name === undefined && value.name !== undefined) {
      name = this.taken.has(value.name) ? `earlier ${value.name}` : value.name;
      this.names.set(value, name);
      this.taken.add(name);
    }
    if (name === undefined) return this.spelledOut(value, depth);
    return depth > 0 && / [-+*/%&|^<>]/.test(name) ? `(${name})` : name;
  }

  /** The operation that computes the value, even if a variable holds it. */
  spelledOut({ op, args }: Value, depth = 0): string {
    const operator = operators[op];
    if (!operator || depth === deepestExpression) return "...";
    const [left, right] = args.map((arg) => this.of(arg, depth + 1));
    const text =
      op === "Add" && right.startsWith("-")
        ? `${left} - ${right.slice(1)}`
        : `${left} ${operator} ${right}`;
    return depth === 0 ? text : `(${text})`;
  }

  hasEarlier(name: string): boolean {
    return this.taken.has(`earlier ${name}`);
  }
}

/** True for `x + 1` and the like, unless the optimizer has regrouped the constants. */
function isSameOperation({ operator, right: { constant } }: Binary, { op, args }: Value): boolean {
  if (constant?.kind !== "int" || args.at(1)?.op !== "Const") return false;
  if (operator === "-" && op === "Add") return args[1].constant === -constant.value;
  return operator === operators[op] && args[1].constant === constant.value;
}
