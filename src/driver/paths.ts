import { readdirSync, type Stats, statSync } from "node:fs";
import { dirname, isAbsolute, join, relative } from "node:path";

/** A path as `go` prints it: from the current directory, when that is shorter. */
export function displayPath(path: string): string {
  if (!isAbsolute(path)) return path;
  const fromHere = relative(process.cwd(), path);
  const short = fromHere.startsWith("../") ? fromHere : `./${fromHere}`;
  return short.length < path.length ? short : path;
}

/** Gives nothing for a path that cannot be reached, whatever the reason. */
export function statIfPresent(path: string): Stats | undefined {
  try {
    return statSync(path, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

export function isDirectory(path: string): boolean {
  return statIfPresent(path)?.isDirectory() ?? false;
}

export function isFile(path: string): boolean {
  return statIfPresent(path)?.isFile() ?? false;
}

export function holdsGoFiles(directory: string): boolean {
  if (!isDirectory(directory)) return false;
  return readdirSync(directory).some(
    (name) => name.endsWith(".go") && !isDirectory(`${directory}/${name}`),
  );
}

/** The nearest file of that name in `start` or above it, but below `limit`. */
export function findUpwards(start: string, name: string, limit?: string): string | undefined {
  for (let directory = start; directory !== limit; directory = dirname(directory)) {
    if (isFile(join(directory, name))) return join(directory, name);
    if (directory === dirname(directory)) break;
  }
  return undefined;
}

/** Whether the slash-separated `path` is `parent` or lies below it. */
export function isWithin(path: string, parent: string): boolean {
  return path === parent || path.startsWith(parent.endsWith("/") ? parent : `${parent}/`);
}
