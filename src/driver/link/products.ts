/**
 * What the cache remembers of earlier links. They are large, so only the latest product of each
 * kind is kept for each output or program.
 */
import * as fs from "node:fs";
import { join, resolve } from "node:path";
import { type Cache, DIGEST_LENGTH, digestOf, readIfPresent, tryHousekeeping } from "../cache.js";
import { statIfPresent } from "../paths.js";

/** A place in the cache for one product of `inputs`. */
export class Product {
  private readonly path: string;

  constructor(
    cache: Cache,
    slot: string,
    private readonly inputs: string,
  ) {
    this.path = join(cache.directory, `${digestOf(slot)}.product`);
  }

  /** Nothing if the file is of other inputs, or damaged. */
  read(): Buffer | undefined {
    const stored = readIfPresent(this.path);
    const field = (index: number): string | undefined =>
      stored?.toString("latin1", index * DIGEST_LENGTH, (index + 1) * DIGEST_LENGTH);
    if (!stored || field(0) !== digestOf(this.inputs)) return undefined;
    const contents = stored.subarray(2 * DIGEST_LENGTH);
    return field(1) === digestOf(contents) ? contents : undefined;
  }

  /** `file` is in a scratch directory of the cache. */
  keep(file: string): void {
    tryHousekeeping(() => {
      const [contents, pending] = [fs.readFileSync(file), `${file}.pending`];
      fs.writeFileSync(pending, digestOf(this.inputs) + digestOf(contents));
      fs.appendFileSync(pending, contents);
      fs.renameSync(pending, this.path);
    });
  }
}

/** A note that an output was made from `inputs`, and has not been touched since. */
export class OutputNote {
  private readonly path: string;

  constructor(
    cache: Cache,
    private readonly output: string,
    private readonly inputs: string,
  ) {
    this.path = join(cache.directory, `${digestOf(resolve(output))}.note`);
  }

  holds(): boolean {
    return readIfPresent(this.path)?.toString() === this.text();
  }

  renew(): void {
    tryHousekeeping(() => fs.writeFileSync(this.path, this.text()));
  }

  /** Any write to the output, or replacement of it, changes this. */
  private text(): string {
    const { ino, size, mtimeMs, ctimeMs } = statIfPresent(this.output) ?? {};
    return [digestOf(this.inputs), ino, size, mtimeMs, ctimeMs].join();
  }
}
