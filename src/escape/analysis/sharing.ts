/**
 * Decides when `string(b)` needs no copy.
 *
 * The string may *share* the bytes if it stays within the iteration that makes it, and no step may
 * write them while a variable that reaches it is live. An unknown call and any synchronization
 * count as writes to all memory that other code can reach, so another goroutine could write only in
 * a data race. So could another process, to a mapping: memory that an integer or foreign code points
 * to is among what other code can reach. Only in a type-safe program does a write of a type without
 * bytes leave a []byte alone, and then not through a pointer that the library has cast.
 *
 * The buffer may be *handed over* to a string that lives longer, if this function or a callee made
 * it, nothing outside the function reaches it, and no variable that reaches it is read again.
 *
 * Gives up on a string that a closure holds, and on one that lives through very many steps.
 */
import type { Block, Expr, Func, Variable } from "../../ir/ir.js";
import { forEachNode, forEachNodeOf, type Step } from "../../ir/walk.js";
import type { Allocation, Flows, Write } from "./flows.js";
import { ANYWHERE } from "./layout.js";
import type { Lifetimes } from "./lifetimes.js";
import { Liveness } from "./liveness.js";
import { Mark, Region } from "./regions.js";

const mostSteps = 3000;
const mostHolders = 200;

/** Why a conversion copies. */
export type Obstacle =
  | { readonly kind: "write"; readonly step: Step }
  | { readonly kind: "outlives" | "untracked" | "joined" | "capacity" };

export class Sharing {
  private readonly liveness = new Map<Func, Liveness>();
  private readonly isPrivateCache = new Map<Region, boolean>();
  private readonly allocationsByRegion: Map<Region, Allocation>;

  constructor(
    private readonly flows: Flows,
    private readonly lifetimes: Lifetimes,
  ) {
    this.allocationsByRegion = new Map(flows.allocations.map((each) => [each.region, each]));
  }

  /** Undefined when the string can share the bytes. Every `[]byte(s)` must be decided already. */
  obstacleTo(conversion: Allocation): Obstacle | undefined {
    const { region, func } = conversion;
    if (this.lifetimes.outliving(region)) return { kind: "outlives" };
    if (region.has(Mark.joinedByCallee)) return { kind: "joined" };
    const holders = this.variablesReaching([region], func, true);
    // Code that takes a string apart with `unsafe` may care that it is a copy.
    const isCast = (variable: Variable): boolean =>
      !!this.flows.variables.get(variable)?.addresses.some(({ offset }) => offset === ANYWHERE);
    if (!holders || [...holders].some(isCast)) return { kind: "untracked" };
    return this.findWrite(conversion, holders);
  }

  canHandOver({ func, block, step, expr, operands }: Allocation): boolean {
    const sources = operands[0]?.addresses.map(({ region }) => region) ?? [];
    const isOwned = (source: Region): boolean => {
      const outliving = this.lifetimes.outliving(source)?.kind;
      const isShared = this.allocationsByRegion.get(source)?.site.placement === "shared";
      return (
        source.owner === func && !isShared && outliving !== "escapes" && outliving !== "returned"
      );
    };
    if (!sources.every(isOwned) || sources.every((source) => source.variable)) return false;
    const holders = this.variablesReaching(sources, func, false);
    if (!holders || !expr) return false;
    let otherMentions = 0;
    const target = step.kind === "assign" ? step.target : undefined;
    const mentions = (node: Expr): number =>
      Number(node !== target && node.kind === "variable" && holders.has(node.variable));
    forEachNodeOf(step, (node) => (otherMentions += mentions(node)));
    forEachNode(expr, (node) => (otherMentions -= mentions(node)));
    const liveness = this.livenessOf(func);
    // A variable that the step redefines is counted as well, which is merely cautious.
    const isLive = (holder: Variable): boolean => liveness.isLiveAfter(holder, step, block);
    return otherMentions === 0 && ![...holders].some(isLive);
  }

  private livenessOf(func: Func): Liveness {
    let liveness = this.liveness.get(func);
    if (!liveness) this.liveness.set(func, (liveness = new Liveness(func)));
    return liveness;
  }

  /**
   * The variables of `func` through which the regions can be reached, or undefined if there may be
   * another way. With `throughConversions`, a conversion that may share memory counts as holding it.
   */
  private variablesReaching(
    regions: readonly Region[],
    func: Func,
    throughConversions: boolean,
  ): Set<Variable> | undefined {
    const variables = new Set<Variable>();
    const found = new Set(regions);
    for (const region of found) {
      if (found.size > mostHolders || region.has(Mark.escapes | Mark.exposed)) return undefined;
      if (region.closure || region.kind === "deferred") return undefined;
      if (region.kind === "scratch" ? region.owner : region.owner !== func) return undefined;
      if (region.variable) variables.add(region.variable);
      for (const { region: holder, isOperand } of region.holders) {
        if (!holder || (isOperand && !(throughConversions && this.mayShare(holder)))) continue;
        // What a callee returns may be a closure.
        if (holder.kind === "returned" && holder.has(Mark.called)) return undefined;
        found.add(holder);
      }
    }
    return variables;
  }

  private mayShare(conversion: Region): boolean {
    const { expr, site } = this.allocationsByRegion.get(conversion) ?? {};
    const isToBytes = expr?.kind === "builtin" && expr.op === "stringToBytes";
    return isToBytes ? site?.placement === "shared" : !this.lifetimes.outliving(conversion);
  }

  /** Follows every path from the conversion for as long as the string may be live. */
  private findWrite(conversion: Allocation, holders: ReadonlySet<Variable>): Obstacle | undefined {
    const { func, step: first, operands } = conversion;
    const liveness = this.livenessOf(func);
    const sources = operands[0]?.addresses.map(({ region }) => region) ?? [];
    const variables = [...holders];
    const { statements, exit } = conversion.block;
    const start = liveness.orderOf(first) - liveness.orderOf(statements[0] ?? exit);
    const pending: [Block, number][] = [[conversion.block, start]];
    const entered = new Set<Block>();
    let budget = mostSteps;
    for (const [block, from] of pending) {
      let isLive = true;
      for (let index = from; isLive && index <= block.statements.length; index++) {
        if (--budget === 0) return { kind: "untracked" };
        const step: Step = block.statements.at(index) ?? block.exit;
        isLive = variables.some((variable) => liveness.isLiveAfter(variable, step, block));
        // An assignment writes only after it has read everything.
        const isReading = (): boolean =>
          step.kind !== "assign" &&
          (step === first || variables.some((variable) => liveness.isReadBy(variable, step)));
        const mayChange = (write: Write): boolean => this.mayChange(write, sources, func);
        if (this.flows.writes.get(step)?.some(mayChange) && (isLive || isReading())) {
          return { kind: "write", step };
        }
      }
      for (const target of isLive ? block.exit.targets : []) {
        if (!entered.has(target)) pending.push([target, 0]);
        entered.add(target);
      }
    }
    return undefined;
  }

  private mayChange({ target, isBytes }: Write, sources: readonly Region[], func: Func): boolean {
    const written = target instanceof Region ? [{ region: target, offset: 0 }] : target.addresses;
    return written.some(({ region, offset }) =>
      sources.some((source) => {
        if (source === region && source.owner && !source.has(Mark.escapes)) return true;
        const mayAlias = !this.isPrivate(region, func) && !this.isPrivate(source, func);
        return mayAlias && (isBytes || offset === ANYWHERE);
      }),
    );
  }

  /** Whether a region can be written only by the steps of `func` that the graph says write it. */
  private isPrivate(region: Region, func: Func): boolean {
    if (region.owner !== func) return false;
    let isPrivate = this.isPrivateCache.get(region);
    if (isPrivate === undefined) {
      isPrivate = this.variablesReaching([region], func, false) !== undefined;
      this.isPrivateCache.set(region, isPrivate);
    }
    return isPrivate;
  }
}
