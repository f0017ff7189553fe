import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { gominicWith } from "../../scripts/fuzz/compare.js";
import { outcomes, recordedCases, recordedPath } from "../../scripts/order/compare.js";

test.for([[[]], [["-N", "-l"]]])(
  "operands and panics come in gc's order, with %j",
  async ([flags]) => {
    const wanted = readFileSync(recordedPath, "utf8").trimEnd().split("\n");
    const got = await outcomes(gominicWith(flags), recordedCases);
    expect(got).toHaveLength(wanted.length);
    const different = recordedCases.filter((_, at) => got[at] !== wanted[at]);
    expect(different.map(({ statement }) => statement)).toEqual([]);
  },
);
