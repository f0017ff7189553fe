/** Runs a job, and takes each of its results to the cache as soon as that can be done. */
import { PassThrough } from "node:stream";
import type { PlacesUsed } from "../types/export/format.js";
import { locateRefusals } from "./assembly.js";
import type { Cache, Entry } from "./cache.js";
import {
  type Compiled,
  type Exported,
  type Job,
  type JobOutput,
  streamJob,
  succeeded,
} from "./job.js";
import type { WorkerPool } from "./workers.js";

export interface Destination {
  readonly cache: Cache;
  keyFor(placesUsed: PlacesUsed): string;
  /** Without one the job runs on this thread, and nothing else happens until it has ended. */
  readonly pool: WorkerPool | undefined;
  /** Otherwise the result may have none. */
  readonly keepsAssembly: boolean;
  /** Importers can start. */
  onExported(entry: Entry): void;
}

/** `stored` tells when the assembler is done too. */
export async function compileIntoCache(
  job: Job,
  destination: Destination,
): Promise<{ compiled: Compiled; stored: Promise<void> }> {
  const { cache, pool, keepsAssembly } = destination;
  const text = new PassThrough();
  const kept: string[] = [];
  let onExports: JobOutput["exports"];
  const exported = new Promise<Exported>((resolve) => (onExports = resolve));
  const output: JobOutput = {
    exports: (exports) => onExports(exports),
    assembly(piece) {
      text.write(piece);
      if (keepsAssembly || job.assembly) kept.push(piece);
    },
  };
  const result = (pool ? pool.run(job, output) : Promise.resolve(streamJob(job, output)))
    .then(succeeded)
    .finally(() => text.end());
  // A job that succeeds has given its export data first.
  const { exportData, placesUsed } = await Promise.race([exported, result.then(() => exported)]);
  const entry = cache.begin(destination.keyFor(placesUsed), exportData);
  destination.onExported(entry);
  const linkSummary = result.then((compiled) => compiled.linkSummary);
  const stored = cache.complete(entry, text, linkSummary).catch((error: unknown) => {
    throw job.assembly ? locateRefusals(error, kept.join("")) : error;
  });
  // The caller hears of a failure when it comes to wait.
  const ended = Promise.allSettled([linkSummary, stored]);
  try {
    return { compiled: { ...(await result), assembly: kept.join("") }, stored };
  } catch (error) {
    await ended;
    throw error;
  }
}
