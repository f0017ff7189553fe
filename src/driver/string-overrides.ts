/** `-ldflags=-X`, applied when the variable's package is compiled. */
import { encodeUtf8 } from "../support/bytes.js";
import { CompileError } from "../support/diagnostic.js";
import type { Literal } from "../syntax/ast.js";
import type { CheckedPackage } from "../types/model.js";
import { isBasic } from "../types/predicates.js";

/** As under gc, unknown names and variables with a computed value are left alone. */
export function overrideStrings(checked: CheckedPackage, strings: Map<string, string>): void {
  for (const [name, text] of strings) {
    const symbol = checked.pkg.lookup(name);
    if (symbol?.kind !== "var") continue;
    const { pos, type } = symbol;
    if (!isBasic(type, "string"))
      throw new CompileError(pos, `cannot set ${name} with -X: it is not a string`);
    const decoded = encodeUtf8(text);
    const value: Literal = {
      kind: "literal",
      pos,
      literalKind: "string",
      text: JSON.stringify(text),
      decoded,
      type,
      constant: { kind: "string", value: decoded },
    };
    const initializer = checked.initializers.find(({ targets }) => targets.includes(symbol));
    if (!initializer) checked.initializers.unshift({ targets: [symbol], value });
    else if (initializer.value.constant) initializer.value = value;
  }
}
