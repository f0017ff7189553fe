/**
 * The entry point, bundled apart from the rest. It loads the compiler with V8's code cache, which
 * it keeps in the build cache because the installation is never written to.
 */
import { existsSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { Script } from "node:vm";
import { cacheDirectory, type Installation, WORKER_ARGUMENT } from "../driver/installation.js";
import type * as Compiler from "./main.js";

/** Set by the bundler. */
declare const COMPILER_ID: string;

const installation: Installation = { root: dirname(__dirname), compilerId: COMPILER_ID };
const bundle = join(__dirname, "gominic.cjs");
// The code cache holds the functions that had run when it was saved. So one saved by a run that
// generated code replaces one saved by a run that did not.
const [fullCache, partialCache] = ["full", "partial"].map((extent) =>
  join(cacheDirectory(installation), `${process.version}-${extent}.v8`),
);

function readCodeCache(path: string): Buffer | undefined {
  try {
    const bytes = readFileSync(path);
    // V8 trusts the bytes, so a length at the front guards against a truncated file.
    return bytes.readUInt32LE(0) === bytes.length - 8 ? bytes.subarray(8) : undefined;
  } catch {
    return undefined;
  }
}

function saveCodeCache(script: Script, path: string): void {
  if (!existsSync(dirname(path))) return;
  const pending = `${path}.${process.pid}`;
  try {
    const data = script.createCachedData();
    writeFileSync(
      pending,
      Buffer.concat([Buffer.from(Uint32Array.of(data.length, 0).buffer), data]),
    );
    renameSync(pending, path);
  } catch {
    // The cache only saves time.
    if (existsSync(pending)) rmSync(pending);
  }
}

async function launch(): Promise<void> {
  const full = readCodeCache(fullCache);
  const cachedData = full ?? readCodeCache(partialCache);
  const source = `(function (module, require) {${readFileSync(bundle, "utf8")}\n})`;
  const script = process.env.GOMINIC_DEBUG
    ? undefined
    : new Script(source, { filename: bundle, cachedData });
  const loaded = { exports: {} };
  if (script) (script.runInThisContext() as (...args: unknown[]) => void)(loaded, require);
  // Only `require` applies source maps.
  // eslint-disable-next-line @typescript-eslint/no-require-imports
  const compiler = (script ? loaded.exports : require(bundle)) as typeof Compiler;
  if (process.argv[2] === WORKER_ARGUMENT) return compiler.serveJobs();

  const status = await compiler.main(installation, process.argv.slice(2));
  const isUsable = cachedData && !script?.cachedDataRejected;
  if (script && compiler.hasGeneratedCode() && !(full && isUsable))
    saveCodeCache(script, fullCache);
  else if (script && !cachedData) saveCodeCache(script, partialCache);
  process.exit(status);
}

void launch();
