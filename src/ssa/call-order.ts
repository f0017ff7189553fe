/** Orders a package's functions so that callees come first, as far as recursion allows. */
import type { Func } from "./ssa.js";
import { symbolOf } from "./values.js";

/** A mention of a function may yet become a direct call. */
export function symbolsMentionedBy(func: Func): string[] {
  const mentioned: string[] = [];
  for (const block of func.blocks) {
    for (const value of block.values) {
      const symbol = symbolOf(value);
      if (symbol !== undefined) mentioned.push(symbol);
    }
  }
  return mentioned;
}

/** For functions as the builder left them. */
export function calleesFirst(functions: readonly Func[]): Func[] {
  const unvisited = new Map(functions.map((func) => [func.header.symbol, func]));
  const order: Func[] = [];
  const path: { readonly func: Func; readonly callees: Func[] }[] = [];
  function visit(func: Func): void {
    if (unvisited.delete(func.header.symbol))
      path.push({
        func,
        callees: symbolsMentionedBy(func).flatMap((name) => unvisited.get(name) ?? []),
      });
  }
  for (const root of functions) {
    visit(root);
    for (let top = path.at(-1); top; top = path.at(-1)) {
      const callee = top.callees.pop();
      if (callee) {
        visit(callee);
      } else {
        order.push(top.func);
        path.pop();
      }
    }
  }
  return order;
}
