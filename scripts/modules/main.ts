/** Usage: main.ts [COUNT [FIRST_SEED]]. The projects on which gominic and `go` differ are kept. */
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { compareGraph } from "./compare.js";

const [count = 500, firstSeed = 1] = process.argv.slice(2).map(Number);
const scratch = mkdtempSync(join(tmpdir(), "gominic-modules-"));
const tally = { built: 0, refused: 0, different: 0 };
for (let seed = firstSeed; seed < firstSeed + count; seed++) {
  const { isRefused, difference } = compareGraph(seed, scratch);
  tally[difference ? "different" : isRefused ? "refused" : "built"]++;
  if (difference) console.log(`seed ${seed}: ${difference}\n`);
  else rmSync(join(scratch, String(seed)), { recursive: true });
}
console.log(
  `${count} graphs: the same files in ${tally.built}, both refuse ${tally.refused}, ${tally.different} differ`,
);
if (tally.different === 0) rmSync(scratch, { recursive: true });
process.exitCode = tally.different === 0 ? 0 : 1;
