/**
 * The build cache. An entry is three files named by its key: export data, an object, and a
 * manifest with their sizes. Each is renamed into place, the manifest last, and equal keys give
 * equal bytes. So builds can share the cache without locks, and a torn entry counts as missing.
 */
import * as fs from "node:fs";
import { join } from "node:path";
import { attempt } from "./failure.js";
import {
  cacheDirectory,
  cacheRoot,
  COMPILER_DIRECTORY,
  type Installation,
} from "./installation.js";
import { statIfPresent } from "./paths.js";
import { SCRATCH_PREFIX, withScratch } from "./scratch.js";
import { assemble } from "./tools.js";

const MINUTE = 60_000;
const HOUR = 60 * MINUTE;
const ENTRY_LIFETIME = 5 * 24 * HOUR;
/** Other versions of the compiler keep their entries while they are few, or still in use. */
const SPARE_COMPILERS = 2;
const COMPILER_IN_USE = 20 * MINUTE;

function ageOf(path: string): number {
  return Date.now() - (statIfPresent(path)?.mtimeMs ?? 0);
}

function remove(path: string): void {
  fs.rmSync(path, { recursive: true, force: true });
}

/** Housekeeping may lose a race with another build, or meet a read-only cache. Neither matters. */
function tryHousekeeping(work: () => void): void {
  try {
    work();
  } catch {
    return;
  }
}

function markUsed(path: string, precision: number): void {
  if (ageOf(path) > precision) tryHousekeeping(() => fs.utimesSync(path, new Date(), new Date()));
}

function compilerDirectories(): string[] {
  const root = cacheRoot();
  const names = fs.existsSync(root) ? fs.readdirSync(root) : [];
  return names.filter((name) => COMPILER_DIRECTORY.test(name)).map((name) => join(root, name));
}

/** Removes only what gominic made, in case the cache shares its directory. */
export function cleanCache(): void {
  attempt(`cannot clean ${cacheRoot()}`, () => compilerDirectories().forEach(remove));
}

export class Cache {
  readonly directory: string;
  private readonly failure: string;

  constructor(installation: Installation) {
    this.directory = cacheDirectory(installation);
    this.failure = `cannot write to the build cache ${cacheRoot()} (GOMINICCACHE chooses another)`;
    attempt(this.failure, () => fs.mkdirSync(join(this.directory, "tmp"), { recursive: true }));
    markUsed(this.directory, MINUTE);
    tryHousekeeping(() => this.trim());
  }

  exportPath(key: string): string {
    return join(this.directory, `${key}.export`);
  }

  objectPath(key: string): string {
    return join(this.directory, `${key}.o`);
  }

  private manifestPath(key: string): string {
    return join(this.directory, `${key}.sizes`);
  }

  private sizes(key: string): string {
    const sizeOf = (path: string): number => statIfPresent(path)?.size ?? -1;
    return `${sizeOf(this.exportPath(key))} ${sizeOf(this.objectPath(key))}\n`;
  }

  has(key: string): boolean {
    const manifest = this.manifestPath(key);
    if (!fs.existsSync(manifest) || fs.readFileSync(manifest, "latin1") !== this.sizes(key))
      return false;
    markUsed(manifest, HOUR);
    return true;
  }

  withScratch<Result>(work: (directory: string) => Promise<Result>): Promise<Result> {
    attempt(this.failure, () => fs.accessSync(join(this.directory, "tmp"), fs.constants.W_OK));
    return withScratch(join(this.directory, "tmp"), work);
  }

  /** `onExported` tells when importers can start, which is before the object is ready. */
  store(
    key: string,
    exportData: Uint8Array,
    assembly: string,
    onExported: () => void,
  ): Promise<void> {
    return this.withScratch(async (scratch) => {
      const [source, object, pending] = ["package.s", "package.o", "pending"].map((name) =>
        join(scratch, name),
      );
      const publish = (path: string, contents: Uint8Array | string): void => {
        fs.writeFileSync(pending, contents);
        fs.renameSync(pending, path);
      };
      attempt(this.failure, () => {
        publish(this.exportPath(key), exportData);
        fs.writeFileSync(source, assembly);
      });
      const assembled = assemble(source, object);
      onExported();
      await assembled;
      attempt(this.failure, () => {
        fs.renameSync(object, this.objectPath(key));
        publish(this.manifestPath(key), this.sizes(key));
      });
    });
  }

  private trim(): void {
    const scratchParent = join(this.directory, "tmp");
    for (const name of fs.readdirSync(scratchParent)) {
      // What a killed build left. The age guards against a process that this one cannot see.
      const path = join(scratchParent, name);
      const owner = parseInt(name.slice(SCRATCH_PREFIX.length));
      if (!fs.existsSync(`/proc/${owner}`) && ageOf(path) > HOUR) remove(path);
    }
    const stamp = join(this.directory, "trimmed");
    if (ageOf(stamp) < 24 * HOUR) return;
    fs.writeFileSync(stamp, "");
    const byAge = compilerDirectories().sort((a, b) => ageOf(a) - ageOf(b));
    byAge.forEach((directory, rank) => {
      if (ageOf(directory) > (rank > SPARE_COMPILERS ? COMPILER_IN_USE : ENTRY_LIFETIME))
        remove(directory);
    });
    for (const name of fs.readdirSync(this.directory)) {
      const key = /^(\w+)\.sizes$/.exec(name)?.[1];
      if (!key || ageOf(this.manifestPath(key)) < ENTRY_LIFETIME) continue;
      [this.manifestPath(key), this.exportPath(key), this.objectPath(key)].forEach(remove);
    }
  }
}
