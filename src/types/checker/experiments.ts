/** The rules of the experiments. Where one is off, Go's rule runs and its error gets a hint. */
import { experimentHint, type Experiment } from "../../support/experiments.js";
import { whyNotAssignable, whyTypeNotAssignable } from "../assignability.js";
import { say } from "../message.js";
import type { Type } from "../model.js";
import type { Operand } from "../operand.js";
import { coreType } from "../typeset.js";
import type { Checker } from "./context.js";
import { assign } from "./values.js";

function isOn(checker: Checker, name: Experiment): boolean {
  return checker.options.experiments?.includes(name) ?? false;
}

/** `appendassign`: for a slice, `target += value` appends one element. */
export function checkAppendAssign(
  checker: Checker,
  target: Operand,
  value: Operand,
  asInGo: () => Operand,
): Operand {
  const slice = coreType(target.type);
  if (slice?.kind !== "slice") return asInGo();
  if (isOn(checker, "appendassign")) {
    return slice.isReadOnly
      ? refuseView(checker, target, "append to")
      : assign(checker, value, slice.elem, "append assignment");
  }
  return whyNotAssignable(value, slice.elem)
    ? asInGo()
    : checker.errors.withHint(experimentHint("appendassign"), asInGo);
}

/** `assigncopy`: `copy` and `append` take elements of another type if they are assignable. */
export function checkConvertedElements(
  checker: Checker,
  source: Type,
  target: Type,
  asInGo: () => void,
): void {
  if (whyTypeNotAssignable(source, target)) asInGo();
  else if (!isOn(checker, "assigncopy"))
    checker.errors.withHint(experimentHint("assigncopy"), asInGo);
}

/** `roslices`: the error for a built-in function that would write through a view. */
export function refuseView(checker: Checker, view: Operand, action: string): Operand {
  return checker.report(view, say`invalid argument: cannot ${action} read-only slice ${view}`);
}
