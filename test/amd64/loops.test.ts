import { join } from "node:path";
import { expect, test } from "vitest";
import { gominic, project, run } from "../support/gominic.js";
import { Random } from "./generator.js";
import { randomLoopProgram } from "./loop-programs.js";
import { hasAvx, seeds } from "./settings.js";

test.for(seeds(1))("faster loops compute what unoptimized ones do, seed %i", async (seed) => {
  const cwd = project({ "loops.go": randomLoopProgram(new Random(seed), 80) });
  async function outcome(level: string, ...flags: string[]) {
    const env = { GOAMD64: level };
    const built = await gominic(["build", ...flags, "-o", "loops", "loops.go"], { cwd, env });
    expect(built.exitCode, built.stderr).toBe(0);
    return { notes: built.stderr, printed: (await run(join(cwd, "loops"), [])).stderr };
  }
  const expected = await outcome("v1", "-N", "-l");
  expect(expected.printed).toContain("kernel79");
  for (const level of hasAvx ? ["v1", "v3"] : ["v1"]) {
    const { notes, printed } = await outcome(level, "-d=ssa/vectorize/debug=1,ssa/check/on");
    expect(printed).toBe(expected.printed);
    expect(notes.match(/loop vectorized/g)?.length).toBeGreaterThan(10);
  }
});
