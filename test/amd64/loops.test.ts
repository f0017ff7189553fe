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
    const printed = (await run(join(cwd, "loops"), [])).stderr;
    const withoutAvx2 = await run(join(cwd, "loops"), [], { env: { GODEBUG: "cpu.avx2=off" } });
    expect(withoutAvx2.stderr).toBe(printed);
    return { notes: built.stderr, printed };
  }
  const expected = await outcome("v1", "-N", "-l");
  expect(expected.printed).toContain("kernel79");
  for (const level of hasAvx ? ["v1", "v3"] : ["v1"]) {
    const { notes, printed } = await outcome(level, "-d=ssa/vectorize/debug=1,ssa/check/on");
    expect(printed).toBe(expected.printed);
    expect(notes.match(/loop vectorized/g)?.length).toBeGreaterThan(10);
  }
});

const repeatedMaximum = `package main

//go:noinline
func largest(rows [][]uint64) (sum uint64) {
	for _, row := range rows {
		most := uint64(0)
		for _, each := range row {
			most = max(most, each)
		}
		sum += most >> 8
	}
	return sum
}

func main() {
	rows, state := make([][]uint64, 20), uint64(1)
	for i := range rows {
		for range 32 {
			state = state*6364136223846793005 + 1442695040888963407
			rows[i] = append(rows[i], state>>(state>>40&1))
		}
	}
	println(largest(rows))
}
`;

test.skipIf(!hasAvx)("an AVX2 loop that runs again finds its constants intact", async () => {
  const cwd = project({ "largest.go": repeatedMaximum });
  const { stderr } = await gominic(["run", "largest.go"], { cwd, env: { GOAMD64: "v3" } });
  expect(stderr).toBe("1353407446491016971\n");
});
