/**
 * Decides where each variable and allocation lives.
 *
 * `[]byte(s)` shares the string's memory when nothing writes the slice, and it stays within the
 * iteration that makes it, as the string's own memory then does too.
 */
import type { Reason, Site, Variable } from "../../ir/ir.js";
import { forEachStep } from "../../ir/walk.js";
import type { Allocation, Flows } from "../analysis/flows.js";
import type { Lifetimes } from "../analysis/lifetimes.js";
import type { Reasons } from "../reasons.js";
import { Mark, type Region } from "../analysis/regions.js";
import { guardAppendBuffer, growFromString } from "./appends.js";
import { type Obstacle, Sharing } from "../analysis/sharing.js";
import { fixedSizeOf, largestFrameAllocation, largestFrameVariable } from "../sizes.js";

export function operationOf({ expr }: Allocation): string {
  if (!expr) return "append";
  return expr.kind === "builtin" ? expr.op : expr.kind;
}

export class Placement {
  /** `reasons` is absent when nobody will read them. */
  constructor(
    private readonly flows: Flows,
    private readonly lifetimes: Lifetimes,
    private readonly reasons: Reasons | undefined,
  ) {}

  decide(): void {
    const { flows } = this;
    for (const func of flows.funcs) {
      for (const param of func.params) this.placeVariable(param);
      forEachStep(func, (step) => {
        if (step.kind === "declare") this.placeVariable(step.variable);
      });
    }
    const performing = (operation: string): Allocation[] =>
      flows.allocations.filter((allocation) => operationOf(allocation) === operation);
    for (const allocation of flows.allocations) this.placeAllocation(allocation);
    for (const conversion of performing("stringToBytes")) this.shareString(conversion);
    const conversions = performing("bytesToString");
    if (conversions.length > 0) this.shareBytes(conversions, performing("concat"));
    for (const append of performing("append")) {
      const outliving = this.lifetimes.outliving(append.region);
      if (append.site.placement === "frame" && outliving?.kind === "outlivesIteration") {
        guardAppendBuffer(append, outliving.depth);
      }
    }
  }

  /** Comes last, since it moves the steps that the graph refers to. */
  fuseAppends(): void {
    // Backwards, so that splitting a block leaves the earlier conversions where they were.
    for (const allocation of this.flows.allocations.toReversed()) {
      const isCopied =
        operationOf(allocation) === "stringToBytes" && allocation.site.placement !== "shared";
      if (isCopied && !allocation.region.has(Mark.measured)) growFromString(allocation);
    }
  }

  private placeVariable(variable: Variable): void {
    const region = variable.storage === "value" ? undefined : this.flows.variables.get(variable);
    const outliving = region && this.lifetimes.outliving(region);
    if (outliving) {
      variable.storage = "heap";
      variable.reason = this.reasons?.forOutliving(region, outliving);
    } else if (variable.role === "local" && variable.type.size > largestFrameVariable) {
      variable.storage = "heap";
      variable.reason = tooLarge(variable.type.size, largestFrameVariable);
    }
  }

  private placeAllocation(allocation: Allocation): void {
    const { site, region, expr, step } = allocation;
    const operation = operationOf(allocation);
    const outliving = this.lifetimes.outliving(region);
    const size = (expr && fixedSizeOf(expr)) ?? 0;
    if (operation === "makeChan") {
      site.reason = { kind: "alwaysHeap", text: "a channel is always on the heap", path: [] };
    } else if (outliving && !(operation === "append" && outliving.kind === "outlivesIteration")) {
      site.reason = this.reasons?.forOutliving(region, outliving);
    } else if (size > largestFrameAllocation) {
      site.reason = tooLarge(size, largestFrameAllocation);
    } else if (
      (operation === "stringToBytes" || operation === "stringToRunes") &&
      region.has(Mark.measured) &&
      isHeldInMemory(region)
    ) {
      const text = "a buffer in the frame would give it a capacity other than gc's";
      site.reason = { kind: "visibleCapacity", text, path: [] };
    } else {
      site.placement = "frame";
      if (step.kind === "effect" && !expr)
        site.hasHeapCapacity = step.op !== "append" || isHeldInMemory(region);
    }
  }

  private shareString({ site, region }: Allocation): void {
    if (region.firstWrite) this.keepCopy(site, { kind: "write", step: region.firstWrite });
    else if (this.lifetimes.outliving(region)) this.keepCopy(site, { kind: "outlives" });
    else if (site.placement === "heap") this.keepCopy(site, { kind: "capacity" });
    else if (region.has(Mark.written | Mark.exposed)) this.keepCopy(site, { kind: "untracked" });
    else site.placement = "shared";
  }

  private shareBytes(conversions: readonly Allocation[], concats: readonly Allocation[]): void {
    const sharing = new Sharing(this.flows, this.lifetimes);
    const shared = new Set<Region>();
    for (const conversion of conversions) {
      const { site, region } = conversion;
      const obstacle = sharing.obstacleTo(conversion);
      if (!obstacle) {
        site.placement = "shared";
        shared.add(region);
      } else if (site.placement === "heap" && sharing.canHandOver(conversion)) {
        site.placement = "handedOver";
      } else {
        this.keepCopy(site, obstacle);
      }
    }
    for (const { site, operands } of concats) {
      site.mustCopy = operands.some((part) =>
        part?.addresses.some(({ region }) => shared.has(region)),
      );
    }
  }

  private keepCopy(site: Site, obstacle: Obstacle): void {
    if (!this.reasons) return;
    const evidence = this.reasons.forObstacle(obstacle, site.pos);
    const reason = site.reason ?? { kind: "copied", text: evidence.text, path: [] };
    site.reason = { ...reason, obstacle: evidence };
  }
}

function tooLarge(size: number, limit: number): Reason {
  const text = `its ${size} bytes are more than the ${limit} allowed in a frame`;
  return { kind: "tooLarge", text, path: [] };
}

/**
 * A buffer in the frame has more capacity than the first one from the heap, which shows in `cap`
 * and in whether two appends collide. gc uses the heap for a slice that is printed or is stored in
 * other memory, so such a slice must not show the difference.
 */
function isHeldInMemory(region: Region): boolean {
  return region.holders.some(
    ({ region: holder, isOperand }) =>
      !isOperand && holder?.kind === "allocation" && !holder.closure,
  );
}
