/** Coalescing: joins each phi with those of its inputs that are never live along with it. */
import type { MachineFunc, Virtual, Web } from "../machine.js";

interface Affinity {
  readonly phi: Virtual;
  readonly input: Virtual;
  readonly frequency: number;
}

export function buildWebs(func: MachineFunc): void {
  const affinities: Affinity[] = [];
  for (const { phis, preds } of func.blocks) {
    for (const { result, inputs } of phis) {
      inputs.forEach((input, edge) => {
        if (!input.web) return;
        affinities.push({ phi: result.virtual, input, frequency: preds[edge].frequency });
      });
    }
  }
  if (affinities.length === 0) return;
  affinities.sort((first, second) => second.frequency - first.frequency);
  for (const { phi, input } of affinities) {
    // After a recovered panic, a value is read from its slot although it had died.
    const isJoined = !func.header.recovers && phi.web && input.web && join(phi.web, input.web);
    if (!isJoined && !input.flowsInto) input.flowsInto = phi;
  }
  for (const value of func.virtuals) {
    if (!value.web) continue;
    value.web = rootOf(value.web);
    value.web.crossedCalls += value.crossedCalls;
  }
}

function rootOf(web: Web): Web {
  let root = web;
  while (root.mergedInto) root = root.mergedInto;
  if (root !== web) web.mergedInto = root;
  return root;
}

/** The index of the first segment that starts before `position`. */
function firstBefore(segments: readonly number[], position: number): number {
  let [low, high] = [0, segments.length / 2];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (segments[2 * middle] >= position) low = middle + 1;
    else high = middle;
  }
  return 2 * low;
}

function join(first: Web, second: Web): boolean {
  let [small, large] = [rootOf(first), rootOf(second)];
  if (small === large) return true;
  if (small.segments.length > large.segments.length) [small, large] = [large, small];
  const [added, segments] = [small.segments, large.segments];
  for (let at = 0; at < added.length; at += 2) {
    const before = firstBefore(segments, added[at + 1]);
    if (before < segments.length && segments[before + 1] > added[at]) return false;
  }
  for (let at = 0; at < added.length; at += 2) {
    const [start, end] = [added[at], added[at + 1]];
    const before = firstBefore(segments, end);
    if (before < segments.length && segments[before + 1] === start) segments[before + 1] = end;
    else if (before > 0 && segments[before - 2] === end) segments[before - 2] = start;
    else segments.splice(before, 0, start, end);
  }
  small.mergedInto = large;
  small.segments = [];
  return true;
}
