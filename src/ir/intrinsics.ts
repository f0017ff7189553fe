/** The library functions whose calls become instructions. */
import type { CompileOptions } from "../support/options.js";

const always = new RegExp(
  "^(math\\.(Sqrt|Abs|Copysign|Float(32|64)(from)?bits)" +
    "|math/bits\\.((TrailingZeros|LeadingZeros|Len|RotateLeft|ReverseBytes)\\d*|(Mul|Add|Sub)(64)?)" +
    "|sync/atomic\\.(Load|Store|Add|Swap|CompareAndSwap|And|Or)(Int\\d+|Uint\\d+|Uintptr|Pointer)" +
    "|runtime\\.KeepAlive)$",
);

const fromLevel2 = /^(math\.(Floor|Ceil|Trunc|RoundToEven)|math\/bits\.OnesCount\d*)$/;

export function isIntrinsic(symbol: string, options: CompileOptions): boolean {
  return always.test(symbol) || (options.amd64Level >= 2 && fromLevel2.test(symbol));
}
