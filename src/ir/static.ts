import type { Expr } from "./ir.js";

/**
 * Whether the linker could work out the value, given that the expression runs only once: each
 * `new` in it then becomes an object in the executable.
 */
export function isStatic(expr: Expr): boolean {
  const [operand] = expr.args;
  switch (expr.kind) {
    case "constant":
    case "zero":
    case "function":
      return true;
    case "composite":
      return expr.args.every(isStatic);
    case "convert":
      return operand.type.kind === expr.type.kind && !isNumber(expr) && isStatic(operand);
    case "addressOf":
      return staticAddress(operand) !== undefined;
    case "slice": {
      const [, low, high] = expr.args;
      const isWhole = !high && low.kind === "constant" && low.value === 0n;
      return isWhole && operand.kind === "builtin" && operand.op === "new" && isStatic(operand);
    }
    case "builtin":
      if (expr.op === "stringToBytes") return operand.kind === "constant";
      return (expr.op === "new" || expr.op === "toInterface") && expr.args.every(isStatic);
    default:
      return false;
  }
}

function isNumber({ type: { kind } }: Expr): boolean {
  return kind === "integer" || kind === "float" || kind === "complex";
}

/** Where a place is, if it is a package-level variable or a fixed part of one. */
export function staticAddress(place: Expr): { symbol: string; offset: number } | undefined {
  if (place.kind === "global") return { symbol: place.symbol, offset: 0 };
  const [outer, index] = place.args;
  let offset: number;
  if (place.kind === "field") {
    offset = outer.type.offsetOf(place.index);
  } else if (place.kind === "index" && outer.type.kind === "array" && index.kind === "constant") {
    if (Number(index.value) >= outer.type.length) return undefined;
    offset = Number(index.value) * place.type.size;
  } else {
    return undefined;
  }
  const base = staticAddress(outer);
  return base && { symbol: base.symbol, offset: base.offset + offset };
}

/** Whether the value is static however often the expression runs. */
export function isConstantData(expr: Expr): boolean {
  const allocates = (node: Expr): boolean =>
    (node.kind === "builtin" && node.op !== "toInterface") || node.args.some(allocates);
  return isStatic(expr) && !allocates(expr);
}
