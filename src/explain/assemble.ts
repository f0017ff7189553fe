/** Makes one report of the packages' findings and what else is known of them. */
import type { LoadedPackage } from "../driver/load/package.js";
import { withBaseline, type Saved } from "./baseline.js";
import { withCosts, type Series } from "./costs.js";
import { isDecided, remains, type Explanation } from "./finding.js";
import { selects } from "./names.js";
import { inReportOrder, withCounts } from "./order.js";
import { baselineSummaryOf, summaryOf } from "./output/wording.js";
import type { Report, SourceText } from "./report.js";

export interface Explained extends Explanation {
  readonly pkg: LoadedPackage;
  readonly assembly: string;
}

export interface Settings {
  readonly func?: string;
  readonly showsRemoved: boolean;
  readonly counts?: ReadonlyMap<string, number>;
  readonly baseline?: readonly Saved[];
  readonly profiles: Series[];
}

function sourcesOf({ sources, importPath }: LoadedPackage): SourceText[] {
  return sources.map(({ file, bytes }) => {
    let lines: string[] | undefined;
    return {
      ...file,
      importPath,
      get lines() {
        return (lines ??= bytes.toString("latin1").replace(/\n$/, "").split("\n"));
      },
    };
  });
}

export function assembleReport(explained: readonly Explained[], settings: Settings): Report {
  const { func, showsRemoved, counts, baseline, profiles } = settings;
  const sources = explained.flatMap(({ pkg }) => sourcesOf(pkg));
  const functions = explained.flatMap((each) => each.functions);
  const all = explained.flatMap((each) => each.findings);
  const isWanted = (name: string): boolean => selects(func, name);
  const { findings: costed, heat } = withCosts(
    { findings: all, sources, functions, isWanted },
    profiles,
  );
  let findings = costed.filter((finding) =>
    isDecided(finding) ? remains(finding) || showsRemoved : (finding.cost ?? finding.suggestion),
  );
  if (counts) findings = withCounts(findings, counts);
  if (baseline) findings = withBaseline(findings, sources, baseline);
  return {
    findings: inReportOrder(findings),
    summary: [...summaryOf(all), ...(baseline ? [baselineSummaryOf(findings)] : [])],
    sources,
    functions,
    heat,
    assembly: explained.map(({ assembly }) => assembly),
  };
}
