/**
 * `-d=escape/verify` checks at run time that shared memory never changes. (The same flag makes the
 * builder poison a frame's objects when its function returns.)
 *
 * A function remembers the memory of its latest conversion that made no copy, and a real copy to
 * compare it with: one pair for strings and one for slices. Around each statement, every variable
 * read there that may hold such a result, and does point into that memory, is checked.
 */
import type { Call, Expr, Func, FuncRef, Site, Stmt, Variable } from "../../ir/ir.js";
import * as nodes from "../../ir/nodes.js";
import { basic, funcOf, type Kind, pointerTo } from "../../ir/types.js";
import { forEachNodeOf, type Step } from "../../ir/walk.js";
import type { Flows } from "../analysis/flows.js";

type Witness = NonNullable<Site["witness"]>;

const bytePointer = pointerTo(basic.uint8);

const checkShared: FuncRef = {
  symbol: "runtime.checkshared",
  displayName: "runtime.checkshared",
  type: funcOf([bytePointer, basic.string, basic.string], []),
  origin: "runtime",
  pkgPath: "runtime",
  directives: new Set(),
  readOnlyParams: new Set(),
};

export function addSharingChecks({ allocations }: Flows): void {
  const holders = new Set<Variable | undefined>();
  const witnessesByFunc = new Map<Func, Map<Kind, Witness>>();
  for (const { func, site, expr, region } of allocations) {
    if (!expr || (site.placement !== "shared" && site.placement !== "handedOver")) continue;
    for (const holder of region.holders) holders.add(holder.region?.variable);
    const witnesses = witnessesByFunc.get(func) ?? new Map<Kind, Witness>();
    witnessesByFunc.set(func, witnesses);
    const [memory, copy] = [0, 1].map(() => nodes.newTemporary(basic.string, func.pos, func, 0));
    site.witness = witnesses.get(expr.type.kind) ?? { memory, copy };
    witnesses.set(expr.type.kind, site.witness);
  }
  for (const [func, witnesses] of witnessesByFunc) {
    for (const block of func.blocks) {
      const checked = block.statements.flatMap((step): Stmt[] => [
        ...checksAround(step, witnesses, holders, "before"),
        step,
        ...checksAround(step, witnesses, holders, "after"),
      ]);
      block.statements = [...checked, ...checksAround(block.exit, witnesses, holders, "before")];
    }
    const empty = (): Expr => nodes.zero(basic.string, func.pos);
    for (const { memory, copy } of witnesses.values()) {
      func.blocks[0].statements.unshift(
        nodes.assignment(memory, empty()),
        nodes.assignment(copy, empty()),
      );
    }
  }
}

function checksAround(
  step: Step,
  witnesses: ReadonlyMap<Kind, Witness>,
  holders: ReadonlySet<Variable | undefined>,
  when: "before" | "after",
): Call[] {
  const checks: Call[] = [];
  const { pos } = step;
  const target = step.kind === "assign" ? step.target : undefined;
  forEachNodeOf(step, (node) => {
    const witness = witnesses.get(node.type.kind);
    if (!witness || node === target || (node.type.kind === "slice" && node.type.elem.size !== 1))
      return;
    // An assignment may change a string's bytes once it has read them for the last time.
    if (when === "after" && step.kind !== "call" && node.type.kind === "string") return;
    const isConversion = when === "after" && node.kind === "builtin" && node.site?.witness;
    if (node.kind === "variable" ? !holders.has(node.variable) : !isConversion) return;
    const used = nodes.read(node.kind === "variable" ? node.variable : witness.memory, pos);
    const args = [
      nodes.builtin("data", bytePointer, [used], pos),
      nodes.read(witness.memory, pos),
      nodes.read(witness.copy, pos),
    ];
    checks.push({
      kind: "call",
      pos,
      callee: { kind: "static", target: checkShared },
      args,
      results: [],
    });
  });
  return checks;
}
