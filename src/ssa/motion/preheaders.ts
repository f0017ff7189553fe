/** A loop's preheader is the one block outside it that leads to its header, and nowhere else. */
import { phisOf } from "../cfg.js";
import type { Loop } from "../loop-nest.js";
import type { Block } from "../ssa.js";
import type { Unit } from "../unit.js";

function entrancesOf(loop: Loop): Block[] {
  const latches = new Set(loop.latches);
  return loop.header.preds.filter((block) => !latches.has(block));
}

/** After `addPreheaders`. */
export function preheaderOf(loop: Loop): Block {
  return entrancesOf(loop)[0];
}

/** Tells whether it added any. Cleanup removes those that stay empty. */
export function addPreheaders(unit: Unit): boolean {
  const lacking = unit.loops.loops.filter((loop) => {
    const entrances = entrancesOf(loop);
    return entrances.length > 1 || entrances[0].succs.length > 1;
  });
  for (const loop of lacking) addPreheader(unit, loop);
  if (lacking.length > 0) unit.invalidate();
  return lacking.length > 0;
}

function addPreheader({ func }: Unit, loop: Loop): void {
  const { header } = loop;
  const latches = new Set(loop.latches);
  const isInside = (_: unknown, edge: number): boolean => latches.has(header.preds[edge]);
  const preheader = func.newBlock(header.pos);
  preheader.kind = "plain";
  preheader.isCold = header.isCold;
  preheader.preds = entrancesOf(loop);
  for (const phi of phisOf(header)) {
    const starts = phi.args.filter((_, edge) => !isInside(_, edge));
    let [start] = starts;
    if (starts.some((other) => other !== start)) {
      start = func.newValue(preheader, "Phi", phi.type, starts, phi.pos);
      start.name = phi.name;
      preheader.values.push(start);
    }
    phi.args = [start, ...phi.args.filter(isInside)];
  }
  header.preds = [preheader, ...header.preds.filter(isInside)];
  preheader.succs = [header];
  for (const entrance of preheader.preds)
    entrance.succs[entrance.succs.indexOf(header)] = preheader;
}
