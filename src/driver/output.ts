/** Puts a finished file in its place: whole or not at all, and never over a source. */
import * as fs from "node:fs";
import { basename, dirname, join } from "node:path";
import { attempt, BuildError, isSystemError } from "./failure.js";
import { statIfPresent } from "./paths.js";

function isObjectFile(path: string): boolean {
  const magic = Buffer.alloc(4);
  const descriptor = fs.openSync(path, "r");
  fs.readSync(descriptor, magic);
  fs.closeSync(descriptor);
  return ["\x7fELF", "!<ar"].includes(magic.toString("latin1"));
}

export function refuseSourceName(path: string): void {
  if (/\.(go|c|s|h)$|(^|\/)go\.(mod|sum)$/.test(path)) {
    throw new BuildError(`build output "${path}" has the name of a source file`);
  }
}

/** Like `go build`, replaces only executables, objects and empty files. */
export function checkOutput(path: string): void {
  refuseSourceName(path);
  const existing = statIfPresent(path);
  if (existing?.isDirectory()) {
    throw new BuildError(`build output "${path}" already exists and is a directory`);
  }
  if (!existing?.isFile() || existing.size === 0) return;
  if (!attempt(`cannot read ${path}`, () => isObjectFile(path))) {
    throw new BuildError(`build output "${path}" already exists and is not an object file`);
  }
}

/** Writes by way of a neighbour, since only a rename is atomic. The umask applies to `mode`. */
export function writeOutput(contents: Uint8Array, path: string, mode: number): void {
  attempt(`cannot write ${path}`, () => {
    // A device or a pipe, such as /dev/null, is written to and never replaced.
    if (statIfPresent(path)?.isFile() === false) return fs.writeFileSync(path, contents);
    fs.mkdirSync(dirname(path), { recursive: true });
    const neighbour = join(dirname(path), `.${basename(path).slice(0, 50)}.${process.pid}.tmp`);
    try {
      fs.writeFileSync(neighbour, contents, { mode });
      fs.renameSync(neighbour, path);
    } finally {
      fs.rmSync(neighbour, { force: true });
    }
  });
}

export function copyOutput(finished: string, path: string): void {
  writeOutput(fs.readFileSync(finished), path, fs.statSync(finished).mode);
}

export function moveOutput(finished: string, path: string): void {
  try {
    if (statIfPresent(path)?.isFile() !== false) return fs.renameSync(finished, path);
  } catch (error) {
    if (!isSystemError(error)) throw error;
  }
  copyOutput(finished, path);
}

/** Marks an output as new, for tools such as make. */
export function touchOutput(path: string): void {
  attempt(`cannot write ${path}`, () => fs.utimesSync(path, new Date(), new Date()));
}
