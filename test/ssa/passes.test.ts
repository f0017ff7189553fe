/** Runs the cases in passes/, whose format pass-cases.ts describes. */
import { readdirSync } from "node:fs";
import { dirname } from "node:path";
import { describe, expect, test } from "vitest";
import { optionalPassNames } from "../../src/ssa/pipeline.js";
import { casesOf, pathOf } from "./pass-cases.js";

test("there is one file of cases for each optional pass", () => {
  const expected = optionalPassNames().map((name) => `${name}.ssa`);
  expect(readdirSync(dirname(pathOf(""))).sort()).toEqual(expected.sort());
});

describe.for(optionalPassNames())("%s", (pass) => {
  const cases = casesOf(pass);
  for (const each of cases) test(each.title, () => each.check());

  test("has a case where it fires and one where it must not", () => {
    expect(new Set(cases.map(({ fires }) => fires))).toEqual(new Set([true, false]));
  });

  test("makes the code that the file shows", async () => {
    await expect(cases.map((each) => each.currentText()).join("\n")).toMatchFileSnapshot(
      pathOf(pass),
    );
  });
});
