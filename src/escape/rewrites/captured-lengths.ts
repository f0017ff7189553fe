/**
 * Tells a closure the length of a slice that it captures, where `make` took that from a constant or
 * from something else that the closure captures: `out := make([]T, len(in))`.
 *
 * Sound because the closure holds copies of variables that are each given one value, and the `make`
 * lies between the definition of its length and the closure on every path (known-values.ts).
 */
import type { KnownValues } from "../../ir/inline/known-values.js";
import type { Expr, Func } from "../../ir/ir.js";
import { lengthOf, read } from "../../ir/nodes.js";
import { basic } from "../../ir/types.js";

export function findCapturedLengths(closure: Func, known: KnownValues): void {
  const copies = closure.captures.filter(({ byReference }) => !byReference);
  if (!copies.some(({ variable }) => variable.type.kind === "slice")) return;
  const { pos } = closure;
  const values = copies.map(({ variable }) => read(variable, pos));
  const sources = values.map((value) => known.sourceOf(value));
  const capturedAs = (expr: Expr): Expr | undefined => {
    const source = known.sourceOf(expr);
    const isSame = (other: Expr): boolean =>
      source.kind === "variable" && other.kind === "variable"
        ? source.variable === other.variable && known.isUnchanging(source.variable)
        : source === other;
    return values[sources.findIndex(isSame)];
  };
  const inClosure = (length: Expr): Expr | undefined => {
    const source = known.sourceOf(length);
    if (source.kind === "constant") return source;
    const isLength = source.kind === "builtin" && source.op === "len";
    // The length of a map or a channel changes.
    const isFixed = isLength && ["slice", "string"].includes(source.args[0].type.kind);
    const sequence = isFixed ? capturedAs(source.args[0]) : undefined;
    return sequence ? lengthOf(sequence, pos) : capturedAs(length);
  };
  copies.forEach((capture, at) => {
    const source = sources[at];
    if (source.kind !== "builtin" || source.op !== "makeSlice") return;
    if (source.args[0].type.underlying === basic.int) capture.length = inClosure(source.args[0]);
  });
}
