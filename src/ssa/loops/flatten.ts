/**
 * Flattening: a short straight loop with a small constant number of iterations becomes that many
 * copies of its body, in which the counter is a constant. Arrays that it indexes can then live in
 * registers. Sound because the copies are the iterations themselves, in order.
 */
import { keepOnlySuccessor, splitEdge } from "../cfg.js";
import type { Loop } from "../loop-nest.js";
import { cleanUp } from "../passes/cleanup.js";
import { fold } from "../rules/fold.js";
import type { Value } from "../ssa.js";
import type { Unit } from "../unit.js";
import { isMovable } from "../values.js";
import { FoldingEmitter } from "./prefix.js";
import { isExit, Obstacle, StraightLoop } from "./straight.js";

const MAX_ITERATIONS = 8;
const MAX_VALUES = 160;
const MAX_NESTING = 3;

export function flattenLoops(unit: Unit): boolean {
  let hasChanged = false;
  for (let round = 0; round < MAX_NESTING; round++) {
    const innermost = unit.loops.loops.filter(({ children }) => children.length === 0);
    const flattened = innermost.filter((loop) => flatten(unit, loop));
    hasChanged ||= flattened.length > 0;
    if (!flattened.some(({ parent }) => parent)) break;
    unit.invalidate();
    cleanUp(unit);
  }
  return hasChanged;
}

function flatten(unit: Unit, natural: Loop): boolean {
  if (natural.header.isCold || natural.blocks.length > 2) return false;
  const loop = StraightLoop.of(natural);
  if (loop instanceof Obstacle) return false;
  const values = loop.steps.filter((step): step is Value => !isExit(step));
  const [exit, ...otherExits] = loop.steps.filter(isExit);
  if (values.length === loop.steps.length || otherExits.length > 0) return false;
  if (values.some(({ op }) => op === "Call" || op === "Alloc")) return false;
  const iterations = countIterations(loop, Math.min(MAX_ITERATIONS, MAX_VALUES / values.length));
  if (iterations === undefined) return false;

  let state = loop.phis.map((phi) => loop.initialOf(phi));
  const block = splitEdge(unit.func, loop.entrance, loop.header);
  const to = new FoldingEmitter(unit, block, block.pos);
  for (let iteration = 0; iteration < iterations; iteration++) {
    const copies = new Map(loop.phis.map((phi, index) => [phi, state[index]]));
    const copyOf = (value: Value): Value => copies.get(value) ?? value;
    for (const value of values) copies.set(value, to.copy(value, value.args.map(copyOf)));
    state = loop.phis.map((phi) => copyOf(loop.successorOf(phi)));
  }
  // The original runs once more, as far as its exit.
  loop.phis.forEach((phi, index) => (phi.args[loop.header.preds.indexOf(block)] = state[index]));
  keepOnlySuccessor(exit.block, exit.block.succs[exit.staysIf ? 1 : 0]);
  return true;
}

/** Runs the loop on constants, and counts the iterations that reach its end. */
function countIterations(loop: StraightLoop, most: number): number | undefined {
  const known = new Map<Value, bigint | undefined>();
  const read = (value: Value): bigint | undefined =>
    value.op === "Const" ? value.constant : known.get(value);
  let state = loop.phis.map((phi) => read(loop.initialOf(phi)));
  for (let iterations = 0; iterations <= most; iterations++) {
    loop.phis.forEach((phi, index) => known.set(phi, state[index]));
    for (const step of loop.steps) {
      if (isExit(step)) {
        const holds = read(step.condition);
        if (holds === undefined) return undefined;
        if ((holds !== 0n) !== step.staysIf) return iterations;
      } else if (isMovable(step) && step.args.length > 0 && step.args.length <= 2) {
        const [first, last] = [read(step.args[0]), read(step.args[step.args.length - 1])];
        const isConstant = first !== undefined && last !== undefined;
        known.set(
          step,
          isConstant ? fold(step.op, step.type, step.args[0].type, first, last) : undefined,
        );
      }
    }
    state = loop.phis.map((phi) => read(loop.successorOf(phi)));
  }
  return undefined;
}
