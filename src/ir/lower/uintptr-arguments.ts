/** `f(uintptr(unsafe.Pointer(p)))` keeps `p` alive during the call, if `f` asks for that. */
import type { Expr } from "../ir.js";
import { copyOf } from "../nodes.js";
import { forEachNode } from "../walk.js";
import type { Context } from "./context.js";
import type { Operation } from "./operations.js";

/** The pointers become further arguments, so that `go` and `defer` hold them too. */
export function holdingPointers({ out }: Context, operation: Operation): Operation {
  const { callee, args } = operation;
  const directives = callee?.kind === "static" ? callee.target.directives : undefined;
  if (!directives?.has("uintptrescapes") && !directives?.has("uintptrkeepalive")) return operation;
  const conversions: Expr[] = [];
  const collect = (node: Expr): void => {
    const isToInteger = node.kind === "convert" && node.type.kind === "integer";
    if (isToInteger && node.args[0].type.kind === "unsafePointer") conversions.push(node);
  };
  for (const arg of args) forEachNode(arg, collect);
  const pointers = conversions.map((node) => copyOf((node.args[0] = out.save(node.args[0])())));
  return {
    args: [...args, ...pointers],
    callee,
    run(context, actual): Expr[] {
      const results = operation.run(context, actual.slice(0, args.length));
      for (const pointer of actual.slice(args.length)) {
        context.out.effect("keepAlive", [pointer], [], pointer.pos);
      }
      return results;
    },
  };
}
