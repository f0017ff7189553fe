/**
 * What a profile suggests about a branch around short arms. Samples do not count mispredictions, but
 * the time that one loses is charged to the instructions after it.
 */
import type { Tally } from "../../support/heat.js";
import type { Block, Func } from "../ssa.js";

export type Predictability = "unknown" | "predictable" | "erratic";

/** Fewer samples, found or expected, are chance. */
const leastEvidence = 3;

/** `arms` are the blocks that only `head` leads to. */
export function predictabilityOf(
  { header: { heat, displayName } }: Func,
  head: Block,
  arms: readonly Block[],
): Predictability {
  if (!heat?.wasSeen(displayName)) return "unknown";
  const counted = new Set<Tally>();
  const measure = ({ values }: Block): { count: number; size: number } => {
    const tallies = new Set(values.flatMap(({ pos }) => heat.tallyAt(displayName, pos) ?? []));
    // An arm on the line of its test cannot be told from it.
    if ([...tallies].some((tally) => counted.has(tally))) return { count: 0, size: 0 };
    for (const tally of tallies) counted.add(tally);
    return { count: [...tallies].reduce((sum, { own }) => sum + own, 0), size: values.length };
  };
  const before = measure(head);
  const rate = before.count / (before.size + 1);
  const measured = arms.map(measure).filter(({ size }) => size > 0);
  if (measured.some(({ count, size }) => count === 0 && rate * size >= leastEvidence))
    return "predictable";
  const stalls = measured.every(({ count, size }) => count >= Math.max(leastEvidence, rate * size));
  return stalls && measured.length > 0 ? "erratic" : "unknown";
}
