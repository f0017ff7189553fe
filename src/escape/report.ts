/** What `-m` says about escape analysis, in gc's words where gc makes the same kind of decision. */
import { formatPosition, type Position, reportedPosition } from "../support/position.js";
import type { Func, Reason, Site, Variable } from "../ir/ir.js";
import type { Program } from "../ir/program.js";
import { forEachStep, needsBox } from "../ir/walk.js";
import { formatExpr } from "../syntax/format.js";
import type { Allocation, Flows } from "./analysis/flows.js";
import { pointerOffsets } from "./analysis/layout.js";
import { contentsOf, extendReach, storedInInputs } from "./analysis/lifetimes.js";
import { operationOf } from "./rewrites/placement.js";
import { Mark, type Node, type Region } from "./analysis/regions.js";

/** A site's expression as gc's back end spells it, which differs a little from its checker. */
export function describeSource(source: NonNullable<Site["source"]>): string {
  if (typeof source === "string") return source;
  return formatExpr(source)
    .replaceAll("{…}", "{...}")
    .replace(/^\[\](byte|rune)(?=\()/, "($&)");
}

export class Report {
  private readonly given = new Set<string>();

  constructor(private readonly program: Program) {}

  describe(flows: Flows): void {
    // A closure that came with an inlined body from elsewhere is none of this package's business.
    const isShown = (func: Func): boolean => func.pos.file === flows.root.pos.file;
    this.describeParameters(flows);
    for (const func of flows.funcs.filter(isShown)) {
      for (const param of func.params) this.describeVariable(param);
      forEachStep(func, (step) => {
        if (step.kind === "declare") this.describeVariable(step.variable);
      });
    }
    for (const allocation of flows.allocations) {
      if (isShown(allocation.func)) this.describeAllocation(allocation);
    }
  }

  note(pos: Position, message: string): void {
    const key = `${formatPosition(reportedPosition(pos))} ${message}`;
    if (!this.given.has(key)) this.program.note(pos, message);
    this.given.add(key);
  }

  private describeVariable({ storage, name, pos, reason }: Variable): void {
    if (storage !== "heap" || name === "") return;
    this.explain(pos, `${name} escapes to heap`, reason);
    this.note(pos, `moved to heap: ${name}`);
  }

  private describeAllocation(allocation: Allocation): void {
    const { site, expr } = allocation;
    const { pos, source, placement, reason } = site;
    const operation = operationOf(allocation);
    if (source === undefined || operation === "makeChan") return;
    if (expr && operation === "toInterface" && !needsBox(expr.args[0])) return;
    const subject = describeSource(source);
    if (placement === "handedOver") return this.note(pos, `${subject} takes over its buffer`);
    if (placement === "heap") this.explain(pos, `${subject} escapes to heap`, reason);
    this.note(pos, `${subject} ${placement === "heap" ? "escapes to heap" : "does not escape"}`);
    if (placement === "shared") {
      const direction = operation === "stringToBytes" ? "string->[]byte" : "[]byte->string";
      this.note(pos, `zero-copy ${direction} conversion`);
    } else if (reason?.obstacle && this.program.options.decisionLevel > 1) {
      const { text, pos: at } = reason.obstacle;
      this.note(pos, `${subject} copies: ${text} at ${formatPosition(reportedPosition(at))}`);
    }
  }

  private explain(pos: Position, decision: string, reason: Reason | undefined): void {
    if (!reason || this.program.options.decisionLevel < 2) return;
    const flow = reason.path.map(
      ({ text, pos: at }) => `\n\tflow: ${text} at ${formatPosition(reportedPosition(at))}`,
    );
    this.note(pos, `${decision}: ${reason.text}${flow.join("")}`);
  }

  private describeParameters(flows: Flows): void {
    let first = 0;
    for (const param of flows.root.params) {
      const end = first + pointerOffsets(param.type).length;
      const range = [first, end];
      const isOwn = ({ input }: Region): boolean =>
        !!input && input.pointer >= range[0] && input.pointer < range[1];
      if (end > first && param.name !== "" && param.name !== "_" && param.storage !== "heap") {
        for (const message of leaksOf(flows, param.name, isOwn)) this.note(param.pos, message);
      }
      first = end;
    }
  }
}

/** The parameter's regions that the nodes point to, or that new memory which they reach does. */
function inputsBehind(nodes: readonly Node[], isOwn: (region: Region) => boolean): Region[] {
  const inner = extendReach(new Map(), nodes).flatMap((region) => region.contents);
  return [...nodes, ...inner].flatMap((node) =>
    node.addresses.map(({ region }) => region).filter(isOwn),
  );
}

function leaksOf(flows: Flows, name: string, isOwn: (region: Region) => boolean): string[] {
  const lowestLevel = (regions: readonly Region[]): number =>
    Math.min(...regions.map(({ input }) => (input ? input.path.length + Number(input.isDeep) : 0)));
  const elsewhere = storedInInputs(flows).filter(({ region }) => region && !isOwn(region));
  const leakLevel = lowestLevel([
    ...[...flows.graph.inputs.values()].filter(
      (region) => isOwn(region) && region.has(Mark.escapes | Mark.invoked),
    ),
    ...inputsBehind(elsewhere, isOwn),
  ]);
  if (leakLevel === 0) return [`leaking param: ${name}`];
  const messages = leakLevel < Infinity ? [`leaking param content: ${name}`] : [];
  for (const result of flows.root.results) {
    const level = lowestLevel(inputsBehind(contentsOf(flows, [result]), isOwn));
    if (level < leakLevel) {
      messages.push(`leaking param: ${name} to result ${result.name} level=${level}`);
    }
  }
  return messages.length > 0 ? messages : [`${name} does not escape`];
}
