/** The pass that gives each innermost loop a vector or an unrolled prefix, where it can. */
import type { Loop } from "../loop-nest.js";
import { Aliases } from "../memory/aliases.js";
import { isEnabled } from "../pass-table.js";
import type { Unit } from "../unit.js";
import { Obstacle, StraightLoop } from "./straight.js";
import { unroll } from "./unroll.js";
import { AVX2_LEVEL, vectorize } from "./vectorize.js";

export function accelerateLoops(unit: Unit): boolean {
  const loops = unit.loops.loops.filter(({ children, header }) => !children[0] && !header.isCold);
  if (loops.length === 0) return false;
  const aliases = new Aliases(unit);
  aliases.findEscapes();
  return loops.filter((loop) => accelerate(unit, loop, aliases)).length > 0;
}

function accelerate(unit: Unit, natural: Loop, aliases: Aliases): boolean {
  const loop = StraightLoop.of(natural);
  if (loop instanceof StraightLoop) loop.analyze(unit.loops, aliases);
  const attempt = (pass: string, done: string, run: (loop: StraightLoop) => number): boolean => {
    if (!isEnabled(unit, pass)) return false;
    const outcome = loop instanceof Obstacle ? loop : withRollback(unit, () => run(loop));
    if (unit.reports(pass)) {
      const message =
        outcome instanceof Obstacle
          ? `loop not ${done}: ${outcome.reason}`
          : `loop ${done}: ${outcome} iterations at a time`;
      unit.context.note(natural.header.pos, message);
    }
    return !(outcome instanceof Obstacle);
  };
  return (
    attempt("vectorize", "vectorized", (straight) => addVectorLoops(unit, straight, aliases)) ||
    attempt("unroll", "unrolled", (straight) => unroll(unit, straight, aliases))
  );
}

/** Returns the lanes of the loop for the target, or else of the one for AVX2 that precedes it. */
function addVectorLoops(unit: Unit, loop: StraightLoop, aliases: Aliases): number {
  const { amd64Level } = unit.context.options;
  const mayWiden = amd64Level < AVX2_LEVEL && isEnabled(unit, "avx2");
  const build = (level: number): number | Obstacle =>
    withRollback(unit, () => vectorize(unit, loop, aliases, level));
  const wide = mayWiden ? build(AVX2_LEVEL) : undefined;
  const own = build(amd64Level);
  if (!(own instanceof Obstacle)) return own;
  if (typeof wide === "number") return wide;
  throw own;
}

/** A prefix is attached last of all, so until then dropping its blocks undoes it. */
function withRollback(unit: Unit, build: () => number): number | Obstacle {
  const { length } = unit.func.blocks;
  try {
    return build();
  } catch (error) {
    if (!(error instanceof Obstacle)) throw error;
    unit.func.blocks.length = length;
    return error;
  }
}
