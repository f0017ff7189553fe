/** The optimizer's passes, in order. Cleanup follows each one that changes something. */
import { accelerateLoops } from "./loops/accelerate.js";
import { flattenLoops } from "./loops/flatten.js";
import { reassociateLoops } from "./loops/reassociate.js";
import { reduceStrength } from "./loops/strength.js";
import { hoistChecks } from "./motion/hoist-checks.js";
import { moveInvariants } from "./motion/invariants.js";
import { mergeChecks } from "./motion/merge-checks.js";
import { sinkValues } from "./motion/sink.js";
import { definePasses, type Pass } from "./pass-table.js";
import { placeInAnnex } from "./passes/annex.js";
import { joinClearings } from "./passes/clearing.js";
import { markColdBlocks } from "./passes/cold.js";
import { combineAccesses } from "./passes/combine.js";
import { elideCopies } from "./passes/copies.js";
import { removeDeadStores } from "./passes/dead-stores.js";
import { expandDivisions } from "./passes/division.js";
import { fuseTests } from "./passes/fuse.js";
import { convertBranches } from "./passes/if-convert.js";
import { placeLeaves, shareLeaves } from "./passes/leaves.js";
import { shareLookups } from "./passes/lookups.js";
import { dropMarkers } from "./passes/markers.js";
import { fuseMemberships } from "./passes/membership.js";
import { promoteSlots } from "./passes/promote.js";
import { regroup } from "./passes/regroup.js";
import { countChecks, expandAssertions } from "./passes/self-checks.js";
import { simplify, simplifyBeforeProve } from "./passes/simplify.js";
import { dropSliceMasks } from "./passes/slice-masks.js";
import { shareStringOrders } from "./passes/string-order.js";
import { threadJumps } from "./passes/thread.js";
import { proveAgain, proveAsWritten } from "./prove/prove.js";
import { reportKeptChecks } from "./prove/report.js";

function simplifyAfter(run: Pass["run"], ...passes: string[]): Pass {
  return { name: "simplify", run, keepsAnalyses: true, onlyAfterChangeBy: passes };
}

/** Between the stages, the whole package is analysed for private fields and result ranges. */
// prettier-ignore
export const stages = definePasses({
  early: [
    { name: "share", run: shareLeaves, required: true },
    { name: "simplify", run: simplifyBeforeProve, keepsAnalyses: true,
      after: { share: "equal constants must be the same value" } },
    { name: "promote", run: promoteSlots, keepsAnalyses: true,
      after: { simplify: "constant indexes must have become offsets" } },
    simplifyAfter(simplifyBeforeProve, "promote"),
    { name: "thread", run: threadJumps,
      after: { promote: "the results of inlined calls must be phis" } },
    { name: "thread", run: threadJumps, onlyAfterChangeBy: ["thread"] },
    { name: "thread", run: threadJumps, onlyAfterChangeBy: ["thread"] },
    { name: "copies", run: elideCopies, keepsAnalyses: true,
      after: { promote: "small values are better off in registers" } },
    { name: "lookups", run: shareLookups, keepsAnalyses: true,
      after: { simplify: "equal keys must be the same value" } },
    simplifyAfter(simplifyBeforeProve, "thread", "copies", "lookups"),
  ],
  late: [
    { name: "prove", run: proveAsWritten, keepsAnalyses: true,
      after: { simplify: "facts are keyed by value, so each len(s) must be a single value" } },
    { name: "slicemask", run: dropSliceMasks, keepsAnalyses: true },
    simplifyAfter(simplify, "prove", "slicemask"),
    { name: "flatten", run: flattenLoops, growsCode: true,
      after: { prove: "prove reports on the source as written" } },
    simplifyAfter(simplify, "flatten"),
    { name: "promote", run: promoteSlots, keepsAnalyses: true, onlyAfterChangeBy: ["flatten"] },
    simplifyAfter(simplify, "promote"),
    { name: "cold", run: markColdBlocks, required: true },
    { name: "licm", run: moveInvariants, keepsAnalyses: true,
      after: { prove: "prove reports on the source as written" } },
    { name: "hoist", run: hoistChecks, growsCode: true,
      after: { licm: "a loop's limit and lengths must be outside it" } },
    { name: "merge", run: mergeChecks, growsCode: true,
      after: { hoist: "a guard before the loop is cheaper than one in each iteration" } },
    simplifyAfter(simplify, "hoist", "merge"),
    { name: "reprove", run: proveAgain, keepsAnalyses: true, onlyAfterChangeBy: ["hoist"] },
    { name: "check_bce", run: reportKeptChecks, required: true },
    { name: "countchecks", run: countChecks, required: true },
    { name: "fuse", run: fuseTests,
      after: { check_bce: "a fused check is still made each time its expression runs" } },
    { name: "markers", run: dropMarkers, required: true, keepsAnalyses: true },
    { name: "membership", run: fuseMemberships,
      after: { markers: "a marker would keep a block from holding only its test" } },
    { name: "stringorder", run: shareStringOrders, keepsAnalyses: true },
    { name: "divide", run: expandDivisions, keepsAnalyses: true,
      after: { prove: "prove understands quotients, and finds which are unsigned" } },
    { name: "combine", run: combineAccesses, keepsAnalyses: true,
      after: { merge: "checks between the accesses must have gone" } },
    { name: "ifconvert", run: convertBranches, keepsAnalyses: true,
      after: { markers: "a marker would keep an arm from being empty" } },
    { name: "regroup", run: regroup, keepsAnalyses: true,
      after: { hoist: "a check is hoisted by the product in its index" } },
    simplifyAfter(simplify, "reprove", "fuse", "divide", "combine", "ifconvert", "regroup"),
    { name: "licm", run: moveInvariants, keepsAnalyses: true, onlyAfterChangeBy: ["hoist", "divide", "ifconvert"] },
    { name: "deadstore", run: removeDeadStores, keepsAnalyses: true },
    { name: "cold", run: markColdBlocks, required: true },
    { name: "sink", run: sinkValues, after: { cold: "it moves values to cold blocks" } },
  ],
  final: [
    { name: "assertions", run: expandAssertions, required: true },
    { name: "strength", run: reduceStrength, keepsAnalyses: true,
      after: { hoist: "a check is hoisted by the product in its index" } },
    { name: "loops", run: accelerateLoops, growsCode: true,
      after: { ifconvert: "only a body without branches is vectorized or unrolled",
               sink: "no other pass understands vectors" } },
    { name: "reassociate", run: reassociateLoops, keepsAnalyses: true,
      after: { loops: "unrolling makes longer sums" } },
    { name: "clearing", run: joinClearings, keepsAnalyses: true,
      after: { loops: "the vectorizer understands stores" } },
    { name: "annex", run: placeInAnnex, required: true,
      after: { clearing: "until here its objects are known to be fresh and apart" } },
    { name: "cold", run: markColdBlocks, required: true },
    { name: "place", run: placeLeaves, required: true },
  ],
});

/** Parts of a pass, or of the work between passes, that have a switch of their own. */
const subpasses = ["avx2", "constvars", "effects", "forward", "unroll", "vectorize"];

/** The names in `-d=ssa/NAME/…`. */
export function passNames(): string[] {
  const tabled = Object.values(stages).flatMap((passes) => passes.map(({ name }) => name));
  return [...new Set([...tabled, ...subpasses])];
}

/** Those that can be switched off. Each needs tests in test/ssa/passes/NAME.ssa. */
export function optionalPassNames(): string[] {
  const all: Pass[] = Object.values(stages).flat();
  return passNames().filter((name) => !all.some((pass) => pass.name === name && pass.required));
}
