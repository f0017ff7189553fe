/** What sending to and receiving from a channel require of it. */
import { say } from "../message.js";
import type { Type } from "../model.js";
import type { Operand } from "../operand.js";
import { isTypeParam, underlying } from "../structure.js";
import { findCoreType, specificTypes } from "../typeset.js";
import type { Checker, Culprit } from "./context.js";

/** The element type, or `undefined` after reporting why the operation is not allowed. */
export function channelElement(
  checker: Checker,
  culprit: Culprit,
  channel: Operand,
  operation: "send to" | "receive from",
): Type | undefined {
  const forbidden = operation === "send to" ? "receive" : "send";
  const flaw = (shape: Type): string | undefined =>
    shape.kind !== "chan"
      ? "non-channel"
      : shape.direction === forbidden
        ? `${forbidden}-only channel`
        : undefined;
  const core = findCoreType(channel.type, (specific, shape) => {
    const found = flaw(shape);
    return found === undefined ? undefined : say`${found} ${specific}`;
  });
  if ("kind" in core) return core.kind === "chan" ? core.elem : undefined;
  const reason = specificTypes(channel.type).length === 0 ? "no specific channel type" : core;
  const problem = isTypeParam(channel.type)
    ? say`${channel}: ${reason}`
    : say`${flaw(underlying(channel.type)) ?? ""} ${channel.type} ${channel}`;
  checker.report(culprit, say`invalid operation: cannot ${operation} ${problem}`);
  return undefined;
}
