/**
 * The build cache. An entry is a few files named by its key: its parts, and a manifest with their
 * digests. Each is renamed into place, the manifest last, and equal keys give equal bytes. So builds
 * can share the cache without locks, and a torn or damaged entry counts as missing.
 *
 * The installation has entries of the same form for the built-in packages, and is never written to.
 */
import { createHash, randomUUID } from "node:crypto";
import * as fs from "node:fs";
import { basename, dirname, join } from "node:path";
import { Readable } from "node:stream";
import { splitAtPlaces } from "../types/export/format.js";
import { attempt } from "./failure.js";
import {
  cacheDirectory,
  cacheRoot,
  COMPILER_DIRECTORY,
  type Installation,
  libraryDirectory,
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
export function tryHousekeeping(work: () => void): void {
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

export interface Entry {
  readonly key: string;
  readonly exportPath: string;
  readonly objectPath: string;
  /** For the plan of the link. */
  readonly summaryPath: string;
  /** Of the export data, without the lines and columns in it. */
  readonly digest: string;
  readonly placesDigest: string;
}

export const DIGEST_LENGTH = 32;

export function digestOf(first: Uint8Array | string, rest: (Uint8Array | string)[] = []): string {
  const hash = createHash("sha256").update(first);
  for (const piece of rest) hash.update(piece);
  return hash.digest("hex").slice(0, DIGEST_LENGTH);
}

export function readIfPresent(path: string): Buffer | undefined {
  try {
    return fs.readFileSync(path);
  } catch {
    return undefined;
  }
}

/** The extensions of an entry's files, besides the manifest. */
const PARTS = ["export", "o", "summary"];

function filesOf(directory: string, key: string): [manifest: string, ...parts: string[]] {
  const stem = join(directory, key);
  return [`${stem}.entry`, ...PARTS.map((extension) => `${stem}.${extension}`)];
}

/** The export data gets two digests: without its places, and of those. */
function digestsOf(exportData: Uint8Array, ...others: Uint8Array[]): string[] {
  return [...splitAtPlaces(exportData), ...others].map((bytes) => digestOf(bytes));
}

function manifestOf(parts: string[]): string {
  const [exportData, ...others] = parts.map((path) => readIfPresent(path) ?? Buffer.from("none"));
  return digestsOf(exportData, ...others).join("\n");
}

function entryIn(directory: string, key: string, [digest, placesDigest]: string[]): Entry {
  const [, exportPath, objectPath, summaryPath] = filesOf(directory, key);
  return { key, exportPath, objectPath, summaryPath, digest, placesDigest };
}

/** The installation's entries are trusted as its other files are. */
function findIn(directory: string, key: string, isTrusted: boolean): Entry | undefined {
  const [manifest, ...parts] = filesOf(directory, key);
  const digests = fs.existsSync(manifest) ? readIfPresent(manifest)?.toString() : undefined;
  if (digests === undefined || (!isTrusted && digests !== manifestOf(parts))) return undefined;
  return entryIn(directory, key, digests.split("\n"));
}

/** Makes `entries` the installation's own, in place of those that it had. */
export function shipEntries(installation: Installation, entries: readonly Entry[]): void {
  const directory = libraryDirectory(installation);
  attempt(`cannot write ${directory}`, () => {
    const pending = `${dirname(directory)}.new`;
    remove(pending);
    fs.mkdirSync(join(pending, basename(directory)), { recursive: true });
    for (const { key, objectPath } of entries) {
      for (const file of filesOf(dirname(objectPath), key)) {
        fs.copyFileSync(file, join(pending, basename(directory), basename(file)));
      }
    }
    remove(dirname(directory));
    fs.renameSync(pending, dirname(directory));
  });
}

export class Cache {
  readonly directory: string;
  private readonly shipped: string;
  private readonly failure: string;

  constructor(installation: Installation) {
    this.directory = cacheDirectory(installation);
    this.shipped = libraryDirectory(installation);
    this.failure = `cannot write to the build cache ${cacheRoot()} (GOMINICCACHE chooses another)`;
    attempt(this.failure, () => fs.mkdirSync(join(this.directory, "tmp"), { recursive: true }));
    markUsed(this.directory, MINUTE);
    tryHousekeeping(() => this.trim());
  }

  find(key: string): Entry | undefined {
    const shipped = findIn(this.shipped, key, true);
    if (shipped) return shipped;
    const entry = findIn(this.directory, key, false);
    if (entry) markUsed(filesOf(this.directory, key)[0], HOUR);
    return entry;
  }

  withScratch<Result>(work: (directory: string) => Promise<Result>): Promise<Result> {
    attempt(this.failure, () => fs.accessSync(join(this.directory, "tmp"), fs.constants.W_OK));
    return withScratch(join(this.directory, "tmp"), work);
  }

  /** Starts an entry. Importers can use it from now on, but `find` gives it only once it is whole. */
  begin(key: string, exportData: Uint8Array): Entry {
    const entry = entryIn(this.directory, key, digestsOf(exportData));
    this.publish(entry.exportPath, exportData);
    return entry;
  }

  /** Assembles the text as it comes. If `linkSummary` is rejected, the text may break off. */
  complete(entry: Entry, assembly: Readable, linkSummary: Promise<Uint8Array>): Promise<void> {
    return this.withScratch(async (scratch) => {
      const object = join(scratch, "package.o");
      const assembled = assemble(assembly, object);
      await Promise.allSettled([linkSummary, assembled]);
      this.publish(entry.summaryPath, await linkSummary);
      await assembled;
      attempt(this.failure, () => fs.renameSync(object, entry.objectPath));
      const [manifest, ...parts] = filesOf(this.directory, entry.key);
      this.publish(manifest, manifestOf(parts));
    });
  }

  /** The path of an object that is not a package's. */
  async objectOf(assembly: string): Promise<string> {
    const key = digestOf(assembly);
    const found = this.find(key);
    if (found) return found.objectPath;
    const nothing = new Uint8Array();
    const entry = this.begin(key, nothing);
    await this.complete(entry, Readable.from([Buffer.from(assembly)]), Promise.resolve(nothing));
    return entry.objectPath;
  }

  /** A hint is a small file that may be replaced or lost, and so must never be relied on. */
  readHint(key: string): string | undefined {
    const path = join(this.directory, `${key}.note`);
    if (!fs.existsSync(path)) return undefined;
    markUsed(path, HOUR);
    return readIfPresent(path)?.toString();
  }

  writeHint(key: string, hint: string): void {
    this.publish(join(this.directory, `${key}.note`), hint);
  }

  private publish(path: string, contents: Uint8Array | string): void {
    const pending = join(this.directory, "tmp", `${SCRATCH_PREFIX}${process.pid}-${randomUUID()}`);
    attempt(this.failure, () => {
      try {
        fs.writeFileSync(pending, contents);
        fs.renameSync(pending, path);
      } catch (error) {
        tryHousekeeping(() => remove(pending));
        throw error;
      }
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
      const [, key, kind] = /^(\w+)\.(entry|export|note|product)$/.exec(name) ?? [];
      const path = join(this.directory, name);
      if (!key || ageOf(path) < ENTRY_LIFETIME) continue;
      // Export data has no manifest if its compilation failed after publishing it.
      const files = filesOf(this.directory, key);
      if (kind === "export" && fs.existsSync(files[0])) continue;
      (kind === "entry" || kind === "export" ? files : [path]).forEach(remove);
    }
  }
}
