/** Removes statements from a program for as long as its fault stays. */
import { buildError, compare, type Compiler, type Finding } from "./compare.js";
import { flatten, type Program, type Statement, without } from "./program.js";

/** Outer statements come first. The last declaration is main, which must stay. */
function removable(program: Program): Statement[] {
  return flatten(program).filter((statement) => statement !== program.at(-1));
}

/** Builds are what takes time, so each round tries all its candidates in one executable. */
async function shrinkDifference(finding: Finding, reference: Compiler): Promise<Finding> {
  const survivors = async (candidates: Program[]): Promise<Finding[]> =>
    (await compare([reference, finding.suspect], candidates)).filter((found) => found.reference);
  for (;;) {
    const statements = removable(finding.program);
    const singles = statements.map((statement) => without(finding.program, new Set([statement])));
    const needless = (await survivors(singles)).map(
      ({ program }) => statements[singles.indexOf(program)],
    );
    if (needless.length === 0) return finding;
    const prefixes = needless.map((_, end) =>
      without(finding.program, new Set(needless.slice(0, end + 1))),
    );
    const best = (await survivors(prefixes)).at(-1);
    if (!best) return finding;
    finding = best;
  }
}

/** Each candidate needs a build of its own, so this starts with long runs of statements. */
async function shrinkBuildFailure(finding: Finding): Promise<Finding> {
  const gist = (message = ""): string => message.split("\n")[0].replace(/\d+/g, "");
  for (let size = removable(finding.program).length >> 2; size >= 1; size >>= 1) {
    for (let end = removable(finding.program).length; end > 0; end -= size) {
      const run = removable(finding.program).slice(Math.max(0, end - size), end);
      const program = without(finding.program, new Set(run));
      const detail = await buildError(finding.suspect, [program]);
      if (detail && gist(detail) === gist(finding.detail))
        finding = { ...finding, program, detail };
    }
  }
  return finding;
}

export function shrink(finding: Finding): Promise<Finding> {
  return finding.reference
    ? shrinkDifference(finding, finding.reference)
    : shrinkBuildFailure(finding);
}
