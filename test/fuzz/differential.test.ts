import { expect, test } from "vitest";
import { compare, gc, gominicWith } from "../../scripts/fuzz/compare.js";
import { generate } from "../../scripts/fuzz/generate.js";
import { flatten } from "../../scripts/fuzz/program.js";
import { shrink } from "../../scripts/fuzz/shrink.js";
import { hasGo } from "../support/gominic.js";

// The first dialect is type-safe, and the last has casts and reflection.
test.for([1, 501])(
  `programs from seed %i behave the same optimized, with -N -l${hasGo ? " and under gc" : ""}`,
  async (first) => {
    const compilers = [...(hasGo ? [gc] : []), gominicWith(["-N", "-l"]), gominicWith([])];
    if (first === 1) compilers.push(gominicWith(["-pgo=made-up.pprof"]));
    const seeds = Array.from({ length: 12 }, (_, index) => first + index);
    const programs = seeds.map((seed) => generate(seed));
    const findings = await compare(compilers, programs);
    expect(
      findings.map(({ program, detail }) => [seeds[programs.indexOf(program)], detail]),
    ).toEqual([]);
  },
);

test("a missing bounds check is found, and shrunk to the statements that show it", async () => {
  const body = [
    { line: "s := Window(&ArenaOfint, 1); _ = s", declares: ["s"] },
    { line: "n := Number[int](2); _ = n", declares: ["n"] },
    { line: "for i := range s { _ = i", body: [{ line: "Show(s[i] + n)" }] },
    { line: "Show(s[len(s)])" },
  ];
  const compilers = [gominicWith([]), gominicWith(["-B"])];
  const [finding] = await compare(compilers, [[{ line: "func @main() {", body }]]);
  const lines = flatten((await shrink(finding)).program).map(({ line }) => line);
  expect(lines).toEqual(["func @main() {", body[0].line, body[3].line]);
});
