/**
 * Finds the programs in which one package could break what another inferred about its fields, by
 * converting between its struct types. src/ssagen/private-fields.ts has the reasoning.
 */
import type { Package } from "../types/model.js";

/** What holds for a package together with its dependencies. */
export interface TwinFacts {
  /** The packages that tell twin struct types apart. */
  readonly separatedBy: readonly string[];
  readonly areConverted: boolean;
}

/** The key of these facts among a package's summaries. */
export const TWIN_FACTS = "go:twins";

export function withImportedFacts(own: TwinFacts, imports: readonly Package[]): TwinFacts {
  const all = [own, ...imports.flatMap((pkg) => (pkg.summaryOf(TWIN_FACTS) as TwinFacts) ?? [])];
  return {
    separatedBy: [...new Set(all.flatMap((facts) => facts.separatedBy))],
    areConverted: all.some((facts) => facts.areConverted),
  };
}

/** Stops a build, so that it starts again with these packages merging their twins. */
export class TwinConflict extends Error {
  constructor(readonly paths: readonly string[]) {
    super(`struct types of ${paths.join(", ")} may be converted`);
  }
}
