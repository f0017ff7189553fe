/**
 * The entry point, bundled apart from the rest. It loads the compiler with V8's code cache, which
 * it keeps in the build cache because the installation is never written to.
 */
import { existsSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { Script } from "node:vm";
import {
  cacheDirectory,
  type Installation,
  libraryDirectory,
  WORKER_ARGUMENT,
} from "../driver/installation.js";
import type * as Compiler from "./main.js";

/** Set by the bundler. */
declare const COMPILER_ID: string;

const installation: Installation = { root: dirname(__dirname), compilerId: COMPILER_ID };
const bundle = join(__dirname, "gominic.cjs");
const cacheName = `${process.version}.v8`;
const cachePath = join(cacheDirectory(installation), cacheName);
/** Left by `make`. Builds of small programs would never run enough of the compiler to match it. */
const shippedPath = join(libraryDirectory(installation), cacheName);

/**
 * V8's data holds only the functions that had run when it was saved, or that it was loaded with. So
 * it is saved again by a run that compiles much more source than the one before.
 */
interface CodeCache {
  readonly data: Buffer;
  readonly sourceSize: number;
}

function readCodeCache(path: string): CodeCache | undefined {
  try {
    const bytes = readFileSync(path);
    // V8 trusts the bytes, so a length at the front guards against a truncated file.
    if (bytes.readUInt32LE(0) !== bytes.length - 8) return undefined;
    return { data: bytes.subarray(8), sourceSize: bytes.readUInt32LE(4) };
  } catch {
    return undefined;
  }
}

function saveCodeCache(script: Script, sourceSize: number): void {
  if (!existsSync(dirname(cachePath))) return;
  const pending = `${cachePath}.${process.pid}`;
  try {
    const data = script.createCachedData();
    writeFileSync(
      pending,
      Buffer.concat([Buffer.from(Uint32Array.of(data.length, sourceSize).buffer), data]),
    );
    renameSync(pending, cachePath);
  } catch {
    // The cache only saves time.
    if (existsSync(pending)) rmSync(pending);
  }
}

async function launch(): Promise<void> {
  const own = readCodeCache(cachePath);
  const cached = own ?? readCodeCache(shippedPath);
  const source = `(function (module, require) {${readFileSync(bundle, "utf8")}\n})`;
  const script = process.env.GOMINIC_DEBUG
    ? undefined
    : new Script(source, { filename: bundle, cachedData: cached?.data });
  const loaded = { exports: {} };
  if (script) (script.runInThisContext() as (...args: unknown[]) => void)(loaded, require);
  // Only `require` applies source maps.
  // eslint-disable-next-line @typescript-eslint/no-require-imports
  const compiler = (script ? loaded.exports : require(bundle)) as typeof Compiler;
  if (process.argv[2] === WORKER_ARGUMENT) return compiler.serveJobs();

  const status = await compiler.main(installation, process.argv.slice(2));
  const sourceSize = compiler.compiledSourceSize();
  const isOutgrown = !own || script?.cachedDataRejected || sourceSize > 1.5 * own.sourceSize;
  if (script && isOutgrown) saveCodeCache(script, sourceSize);
  process.exit(status);
}

void launch();
