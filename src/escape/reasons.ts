/** Turns the analysis's own records into the reason for a decision, in the words of the source. */
import { isWrittenName } from "../ir/nodes.js";
import { shortName } from "../ir/inline/choices.js";
import type { EffectOp, Evidence, Expr, Reason, Variable } from "../ir/ir.js";
import { isPartOfOperand, type Step } from "../ir/walk.js";
import type { Outliving, Reach } from "./analysis/lifetimes.js";
import type { Node, Region } from "./analysis/regions.js";
import type { Obstacle } from "./analysis/sharing.js";

const effectVerbs: Partial<Record<EffectOp, string>> = {
  panic: "passed to panic",
  append: "passed to append",
  appendSlice: "passed to append",
  appendZeros: "passed to append",
  copy: "copied by copy",
  mapSlot: "used to store in a map",
  send: "sent on a channel",
  select: "sent on a channel",
  go: "given to a new goroutine",
  defer: "deferred",
};

const obstacleTexts = {
  outlives: "the result lives too long to share memory",
  untracked: "the result is held where the compiler cannot follow its uses",
  joined: "a callee's concatenation may return the string itself",
  capacity: "the capacity of the result is observed",
} as const;

function isNamed({ name }: Variable): boolean {
  return isWrittenName(name);
}

export class Reasons {
  constructor(private readonly pkgPath: string) {}

  forOutliving(region: Region, outliving: Outliving): Reason {
    if (outliving.kind === "escapes") {
      const path = this.describeAll(stepsToEscape(region));
      const last = path.at(-1)?.text;
      const text = last ? `its address is ${last}` : "its address is kept among too many to track";
      return { kind: "escapes", text, path };
    }
    const { steps, root } = stepsToRoot(region, outliving.reach);
    const path = this.describeAll(steps);
    const variable = root?.variable;
    const name = variable && isNamed(variable) ? variable.name : "a variable";
    if (outliving.kind === "outlivesIteration") {
      const holder = variable ? `${name}, declared outside the loop,` : "a deferred call";
      return { kind: "outlivesIteration", text: `${holder} keeps it past its iteration`, path };
    }
    let text = "it is stored in memory that an argument reaches";
    if (variable) {
      const isResult = variable.role === "result" && variable.owner === region.owner;
      text = isResult ? "it is returned" : `${name}, outside the closure, keeps it`;
    }
    return { kind: "returned", text, path };
  }

  forObstacle(obstacle: Obstacle, pos: Evidence["pos"]): Evidence {
    if (obstacle.kind !== "write") return { pos, text: obstacleTexts[obstacle.kind] };
    const { step } = obstacle;
    return { pos: step.pos, text: `${this.describeWrite(step)} may change the bytes` };
  }

  private describeWrite(step: Step): string {
    if (step.kind === "call") return `the call to ${this.calleeName(step)}`;
    if (step.kind !== "effect") return step.kind === "assign" ? "this assignment" : "a channel";
    if (step.op.startsWith("append")) return "append";
    if (step.op === "copy" || step.op === "clear") return step.op;
    return step.op === "defer" ? "the deferred call" : "another goroutine";
  }

  private calleeName({ callee, args }: Extract<Step, { kind: "call" }>): string {
    if (callee.kind === "static") return shortName(callee.target.displayName, this.pkgPath);
    const [first] = args;
    if (callee.kind === "interface") {
      return `the interface method ${first.type.methods[callee.method].name}`;
    }
    const hasName = first.kind === "variable" && isNamed(first.variable);
    return hasName ? `the function value ${first.variable.name}` : "a function value";
  }

  private describeAll(steps: readonly Step[]): Evidence[] {
    return steps.flatMap((step, index) => {
      const text = step === steps[index - 1] ? undefined : this.describe(step);
      return text ? { pos: step.pos, text } : [];
    });
  }

  private describe(step: Step): string | undefined {
    switch (step.kind) {
      case "declare":
        return describeAssignment(step.variable);
      case "assign":
        return step.target && describeStore(step.target);
      case "call":
        return `passed to ${this.calleeName(step)}`;
      case "effect":
        return effectVerbs[step.op];
      default:
        return "converted to uintptr";
    }
  }
}

function describeAssignment(variable: Variable): string | undefined {
  if (isNamed(variable)) return `assigned to ${variable.name}`;
  return variable.role === "result" ? "returned" : undefined;
}

function describeStore(target: Expr): string | undefined {
  let base = target;
  if (target.kind === "variable") return describeAssignment(target.variable);
  let isIndirect = false;
  for (; ["field", "index", "deref"].includes(base.kind); base = base.args[0]) {
    isIndirect ||= !isPartOfOperand(base);
  }
  const verb = isIndirect ? "stored through" : "stored in";
  if (base.kind === "global") return `${verb} the global ${base.symbol.replace(/^.*\./, "")}`;
  const hasName = base.kind === "variable" && isNamed(base.variable);
  return base.kind === "variable" && hasName ? `${verb} ${base.variable.name}` : "stored in memory";
}

/** The steps that bring a region's address to a node, and the last cell on the way. */
function trace(region: Region, end: Node): { steps: Step[]; cell: Node | undefined } {
  const steps: Step[] = [];
  let cell: Node | undefined;
  const seen = new Set<Node>();
  for (let node: Node | undefined = end; node && !seen.has(node);) {
    seen.add(node);
    if (node.region && steps.length === 0) cell ??= node;
    const index: number = node.addresses.findIndex((address) => address.region === region);
    const arrival: Node["arrivals"][number] = node.arrivals[index];
    if (arrival?.step) steps.push(arrival.step);
    node = arrival?.from;
  }
  return { steps: steps.reverse(), cell };
}

function stepsToEscape(first: Region): Step[] {
  const all: Step[] = [];
  const seen = new Set<Region>();
  for (let region = first; region.escape && !seen.has(region);) {
    seen.add(region);
    const { node, step } = region.escape;
    const { steps, cell } = trace(region, node);
    all.push(...steps);
    // It escaped as part of what another region holds, so the path goes on with that one.
    const container = node === cell?.region?.allCells ? cell.region : undefined;
    if (container?.escape) region = container;
    else if (step) all.push(step);
  }
  return all;
}

function stepsToRoot(first: Region, reach: Reach): { steps: Step[]; root: Region | undefined } {
  const steps: Step[] = [];
  const seen = new Set<Region>();
  let region: Region | undefined = first;
  while (region && !seen.has(region)) {
    seen.add(region);
    const node: Node | undefined = reach.get(region);
    if (!node) break;
    steps.push(...trace(region, node).steps);
    region = node.region;
  }
  return { steps, root: region };
}
