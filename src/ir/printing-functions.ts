import type { FuncRef } from "./ir.js";

const printingFunction = /^fmt\.((Print|Sprint|Fprint|Append)(f|ln)?|Errorf)$/;

/**
 * Whether package fmt promises that the function neither writes nor keeps its operands, except
 * through their own methods. Escape analysis needs to see the call, so it is never inlined.
 */
export function isPrintingFunction(ref: FuncRef): boolean {
  return ref.pkgPath === "fmt" && printingFunction.test(ref.symbol);
}
