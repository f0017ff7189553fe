/** The words of `-d=ssa/prove/debug=1`, which are gc's. */
import { isInteger, widthOf } from "../integers.js";
import type { Block, Value } from "../ssa.js";
import type { Unit } from "../unit.js";
import { isOrdering } from "../values.js";
import type { Analysis } from "./analysis.js";
import { orderOf } from "./conditions.js";
import { effort } from "./terms.js";

/** Such as `Less64U` and `Rsh32Ux64`. */
export function gcNameOf({ op, args }: Value): string {
  if (op === "Param") return "Arg";
  if (args.length === 0 || op === "Phi" || !isInteger(args[0].type)) return op;
  const width = widthOf(args[0].type);
  const name = op.replace("Masked", "");
  const unsigned = name.endsWith("U") ? "U" : "";
  const stem = unsigned ? name.slice(0, -1) : name;
  if (stem === "Lsh" || stem === "Rsh") return `${stem}${width}${unsigned}x64`;
  return `${stem}${width}${unsigned}`;
}

function show(value: Value): string {
  return value.op === "Const" ? String(value.constant) : "?";
}

/** For a header that tests a counter with a fixed step, which is proved never to wrap. */
export function describeInduction(
  unit: Unit,
  analysis: Analysis,
  header: Block,
): string | undefined {
  const loop = unit.loops.loopOf(header);
  const test = header.controls[0];
  if (loop?.header !== header || header.kind !== "if" || !isOrdering(test.op)) return undefined;
  const { left, right, isStrict, unsigned } = orderOf(
    test,
    unit.loops.contains(loop, header.succs[0]),
  );
  for (const { phi, start, step } of analysis.invariants.get(header)?.counters ?? []) {
    if (!start || !step || step.low !== step.high || phi !== (step.low > 0n ? left : right))
      continue;
    const rises = step.low > 0n;
    const [lower, upper] = rises ? [start, phi] : [phi, start];
    const staysInside = { left: lower, right: upper, isStrict: false, unsigned };
    if (!analysis.known.provesOrder(staysInside, analysis.endOf(header), effort.low)) continue;
    const size = rises ? step.low : -step.low;
    const limit = rises ? right : left;
    let end = rises
      ? `${show(limit)}${isStrict ? ")" : "]"}`
      : `${isStrict ? "(" : "["}${show(limit)}`;
    if (size > 1n && start.op === "Const" && limit.op === "Const") {
      const distance =
        (rises ? 1n : -1n) * (limit.constant - start.constant) - (isStrict ? 1n : 0n);
      const last = start.constant + (distance / size) * step.low;
      end = rises ? `${last}]` : `[${last}`;
    }
    const limits = rises ? `[${show(start)},${end}` : `${end},${show(start)}]`;
    return `Induction variable: limits ${limits}, increment ${size}`;
  }
  return undefined;
}
