import { join } from "node:path";
import { expect, test } from "vitest";
import { checkSources } from "./front-end.js";
import { mutant, readCorpus, withDeadline } from "./mutants.js";

test("damaged programs give errors, never a crash", { timeout: 120_000 }, () => {
  const corpus = readCorpus(join(import.meta.dirname, "../../testdata"), 8_000);
  const outcomes = { unparsed: 0, refused: 0, valid: 0 };
  for (let seed = 1; seed <= 600; seed++) {
    const attempt = (): void => {
      const { checked, errors } = withDeadline(() => checkSources([mutant(corpus, seed)]));
      outcomes[!checked ? "unparsed" : errors.length > 0 ? "refused" : "valid"]++;
    };
    expect(attempt, `seed ${seed}`).not.toThrow();
  }
  // The mutations must be mild enough to reach the checker.
  expect(outcomes.refused).toBeGreaterThan(100);
  expect(outcomes.unparsed).toBeGreaterThan(100);
});
