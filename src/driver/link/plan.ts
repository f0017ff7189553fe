/** Makes the object that carries out the plan of the link (src/plan). */
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { planLink } from "../../plan/plan.js";
import { timed } from "../../support/timing.js";
import { type Cache, digestOf, type Entry } from "../cache.js";
import { attempt } from "../failure.js";
import { Product } from "./products.js";

/** `slot` names the program. An edit of `main` that leaves its summary as it was needs no new plan. */
export async function objectOfPlan(
  cache: Cache,
  slot: string,
  dependencies: readonly Entry[],
  main: Entry,
): Promise<string> {
  const summaryOf = ({ summaryPath }: Entry): Buffer =>
    attempt(`cannot read ${summaryPath}`, () => readFileSync(summaryPath));
  const own = summaryOf(main);
  const keys = dependencies.map(({ key }) => key);
  const product = new Product(cache, `plan ${slot}`, digestOf(own, keys));
  const kept = product.read()?.toString();
  if (kept !== undefined) return cache.objectOf(kept);
  const assembly = timed("plan", () => planLink([...dependencies.map(summaryOf), own]));
  await cache.withScratch((scratch) => {
    const file = join(scratch, "plan.s");
    attempt(`cannot write ${file}`, () => writeFileSync(file, assembly));
    return Promise.resolve(product.keep(file));
  });
  return cache.objectOf(assembly);
}
