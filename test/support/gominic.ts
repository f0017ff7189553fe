/** Helpers for tests that use bin/gominic as its users do. `make` must have built it. */
import { mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { execa, execaSync } from "execa";
import { onTestFinished } from "vitest";

export const root = fileURLToPath(new URL("../..", import.meta.url));
export const launcher = join(root, "bin/gominic");
export const hasGo = !execaSync("go", ["version"], { reject: false }).failed;

export interface RunOptions {
  cwd?: string;
  env?: Record<string, string>;
  input?: string;
  timeout?: number;
}

/** Never throws: look at `exitCode`, `stdout` and `stderr`. */
export function run(command: string, args: string[], options: RunOptions = {}) {
  return execa(command, args, {
    cwd: root,
    input: "",
    reject: false,
    stripFinalNewline: false,
    timeout: 280_000,
    ...options,
  });
}

export function gominic(args: string[], options?: RunOptions) {
  return run(launcher, args, options);
}

/** A temporary directory that holds `files` and lasts until the test ends. */
export function project(files: Record<string, string | Uint8Array> = {}) {
  const directory = mkdtempSync(join(tmpdir(), "gominic-test-"));
  onTestFinished(() => rmSync(directory, { recursive: true, force: true }));
  for (const [name, contents] of Object.entries(files)) {
    mkdirSync(dirname(join(directory, name)), { recursive: true });
    writeFileSync(join(directory, name), contents);
  }
  return directory;
}

/** The Go files below a directory of the project, as paths from its root. */
export function goFilesIn(directory: string) {
  const names = readdirSync(join(root, directory), { recursive: true, encoding: "utf8" });
  return names
    .filter((name) => name.endsWith(".go"))
    .map((name) => join(directory, name))
    .sort();
}
