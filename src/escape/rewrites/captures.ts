/**
 * Decides what each closure captures, and which variables need an address.
 *
 * A closure holds a copy of a small variable that has no address and cannot change once captured.
 * An assignment cannot follow a capture when both are in the variable's own function, the
 * assignment comes first in reverse postorder, and the capture is in no loop within the variable's
 * scope: only a back edge leads to an earlier block, and that passes the declaration again.
 */
import type { Block, Expr, Func, Variable } from "../../ir/ir.js";
import { forEachNodeOf, reversePostorder, type Step, variableUnder } from "../../ir/walk.js";

const largestCopiedCapture = 128;

/** Sets `captures` throughout, and "frame" storage where needed. Lists outer functions first. */
export function decideCaptures(root: Func): Func[] {
  const scan = new CaptureScan();
  scan.func(root);
  for (const [func, variables] of scan.outerVariables) {
    func.captures = [...variables].map((variable) => {
      const byReference =
        variable.storage !== "value" ||
        scan.changedAfterCapture.has(variable) ||
        variable.type.size > largestCopiedCapture;
      if (byReference) variable.storage = "frame";
      return { variable, byReference };
    });
  }
  return [...scan.outerVariables.keys()];
}

class CaptureScan {
  readonly outerVariables = new Map<Func, Set<Variable>>();
  readonly changedAfterCapture = new Set<Variable>();
  private readonly assigned = new Set<Variable>();
  private readonly declared = new Set<Variable>();
  private readonly captured = new Set<Variable>();

  func(func: Func): Set<Variable> {
    const outer = new Set<Variable>();
    this.outerVariables.set(func, outer);
    let block: Block;
    const visit = (node: Expr): void => {
      if (node.kind === "variable") {
        if (node.variable.owner !== func) outer.add(node.variable);
      } else if (node.kind === "addressOf") {
        const variable = variableUnder(node.args[0]);
        if (variable) variable.storage = "frame";
      } else if (node.kind === "closure") {
        for (const variable of this.func(node.func)) {
          if (variable.owner === func) this.capture(variable, block);
          else outer.add(variable);
        }
      }
    };
    for (block of reversePostorder(func)) {
      for (const statement of block.statements) {
        forEachNodeOf(statement, visit);
        this.noteAssignment(statement, func);
      }
      forEachNodeOf(block.exit, visit);
    }
    return outer;
  }

  private capture(variable: Variable, block: Block): void {
    this.captured.add(variable);
    if (this.assigned.has(variable) && block.loopDepth !== variable.loopDepth) {
      this.changedAfterCapture.add(variable);
    }
  }

  private noteAssignment(step: Step, func: Func): void {
    if (step.kind === "declare") {
      // A loop's variable is renewed before its post statement, so the body follows that.
      const isRenewal = this.declared.has(step.variable) && this.assigned.has(step.variable);
      (isRenewal ? this.changedAfterCapture : this.declared).add(step.variable);
    }
    const variable = step.kind === "assign" && step.target && variableUnder(step.target);
    if (!variable || variable.role === "temporary") return;
    this.assigned.add(variable);
    if (variable.owner !== func || this.captured.has(variable)) {
      this.changedAfterCapture.add(variable);
    }
  }
}
