/** Where this copy of gominic and its cache are. The launcher imports it, so it must stay small. */
import { homedir } from "node:os";
import { join, resolve } from "node:path";

export interface Installation {
  /** Holds bin/, dist/, lib/ and runtime/. */
  readonly root: string;
  /** A hash of the compiler's code. */
  readonly compilerId: string;
}

/** Tells the launcher that it runs on a worker thread. */
export const WORKER_ARGUMENT = "--worker-thread";

export function cacheRoot(): string {
  const { GOMINICCACHE, XDG_CACHE_HOME } = process.env;
  if (GOMINICCACHE) return resolve(GOMINICCACHE);
  return join(
    XDG_CACHE_HOME?.startsWith("/") ? XDG_CACHE_HOME : join(homedir(), ".cache"),
    "gominic",
  );
}

/** Each version of the compiler has its own directory in the cache. */
export const COMPILER_DIRECTORY = /^compiler-[0-9a-f]{16}$/;

export function cacheDirectory({ compilerId }: Installation): string {
  return join(cacheRoot(), `compiler-${compilerId}`);
}

/** Holds the built-in packages, compiled. */
export function libraryDirectory({ root, compilerId }: Installation): string {
  return join(root, "dist", "library", compilerId);
}
