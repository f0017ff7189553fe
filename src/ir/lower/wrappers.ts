/** The bodies of the functions that adapt one way of calling to another. */
import { encodeUtf8 } from "../../support/bytes.js";
import type { FuncRef } from "../ir.js";
import type { Method } from "../methods.js";
import { constant, copyOf, isNil, zero } from "../nodes.js";
import { basic, type Type } from "../types.js";
import { defineUnnamedSignature, returnValues } from "./bodies.js";
import type { Context } from "./context.js";
import { callOperation } from "./operations.js";
import { bindMethod } from "./selectors.js";

export function lowerPromotion(context: Context, type: Type, method: Method): void {
  const { out } = context;
  const { pos } = context.func;
  const [operand, ...rest] = defineUnnamedSignature(context, type);
  if (method.path.length === 0 && operand.type !== method.owner && !method.hasPointerReceiver) {
    const name = constant(encodeUtf8(method.name), basic.string, pos);
    out.when(isNil(copyOf(operand), pos), () =>
      out.fail("panicwrap", [zero(operand.type, pos), name], pos),
    );
  }
  const { callee, receiver } = bindMethod(context, operand, method, pos);
  const call = callOperation(callee, [receiver, ...rest], type.results, pos);
  returnValues(context, call.run(context, call.args), pos);
}

export function lowerForward(context: Context, target: FuncRef): void {
  const { pos } = context.func;
  const args = defineUnnamedSignature(context, target.type);
  const call = callOperation({ kind: "static", target }, args, target.type.results, pos);
  returnValues(context, call.run(context, args), pos);
}
