/** Switches each optional pass off in turn, and fails if the tests of test/ssa/passes still pass. */
import { optionalPassNames } from "../src/ssa/pipeline.js";
import { casesOf, type PassCase } from "../test/ssa/pass-cases.js";

function failsWithout(pass: string, each: PassCase): boolean {
  try {
    each.check(pass);
    return false;
  } catch {
    return true;
  }
}

const passes = optionalPassNames();
// A case that fails anyway would seem to notice every pass.
for (const each of passes.flatMap(casesOf)) each.check();

const unnoticed = passes.filter((pass) => {
  const witness = casesOf(pass).find((each) => failsWithout(pass, each));
  console.log(`${pass.padEnd(12)} ${witness ? `missed by "${witness.title}"` : "UNNOTICED"}`);
  return !witness;
});
console.log(`${passes.length - unnoticed.length} of ${passes.length} optional passes are noticed`);
process.exitCode = unnoticed.length > 0 ? 1 : 0;
