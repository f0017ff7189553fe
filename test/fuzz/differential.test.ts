import { expect, test } from "vitest";
import { compare, gc, gominicWith } from "../../scripts/fuzz/compare.js";
import { generate } from "../../scripts/fuzz/generate.js";
import { flatten } from "../../scripts/fuzz/program.js";
import { shrink } from "../../scripts/fuzz/shrink.js";
import { hasGo } from "../support/gominic.js";

test(`generated programs behave the same optimized, with -N -l${hasGo ? " and under gc" : ""}`, async () => {
  const compilers = [...(hasGo ? [gc] : []), gominicWith(["-N", "-l"]), gominicWith([])];
  const programs = Array.from({ length: 25 }, (_, index) => generate(index + 1));
  const findings = await compare(compilers, programs);
  expect(findings.map(({ program, detail }) => [programs.indexOf(program) + 1, detail])).toEqual(
    [],
  );
});

test("a missing bounds check is found, and shrunk to the statements that show it", async () => {
  const body = [
    { line: "s := window(&arenaOfint, 1); _ = s", declares: ["s"] },
    { line: "n := number[int](2); _ = n", declares: ["n"] },
    { line: "for i := range s { _ = i", body: [{ line: "show(s[i] + n)" }] },
    { line: "show(s[len(s)])" },
  ];
  const compilers = [gominicWith([]), gominicWith(["-B"])];
  const [finding] = await compare(compilers, [[{ line: "func @main() {", body }]]);
  const lines = flatten((await shrink(finding)).program).map(({ line }) => line);
  expect(lines).toEqual(["func @main() {", body[0].line, body[3].line]);
});
