import { constantKey } from "../fold.js";
import { identical } from "../identity.js";
import type { Operand } from "../operand.js";

/** Finds constants that are repeated among the keys of a map literal or the cases of a switch. */
export class ConstantSet {
  private readonly byValue = new Map<string | bigint | boolean, Operand[]>();

  /** Returns the earlier constant with the same value and type, if there is one. */
  add(value: Operand): Operand | undefined {
    if (!value.constant) return undefined;
    const key = constantKey(value.constant);
    const equals = this.byValue.get(key);
    const earlier = equals?.find(({ type }) => identical(type, value.type));
    if (!equals) this.byValue.set(key, [value]);
    else if (!earlier) equals.push(value);
    return earlier;
  }
}
