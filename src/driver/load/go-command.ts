/** Runs `go`, for the work that is not compiling: fetching modules and mending go.mod. */
import { spawnSync } from "node:child_process";
import { writeSync } from "node:fs";
import { join } from "node:path";
import { BuildError } from "../failure.js";
import { isFile } from "../paths.js";
import { echoCommand } from "../tools.js";

export function findOnPath(name: string): string | undefined {
  const directories = (process.env.PATH ?? "").split(":").filter((entry) => entry.startsWith("/"));
  return directories.map((directory) => join(directory, name)).find(isFile);
}

export interface GoCall {
  cwd: string;
  env?: Record<string, string>;
}

/** Gives its output. What it says of downloads is passed on, and the rest only if it fails. */
export function runGo(command: string, args: string[], { cwd, env }: GoCall): string {
  echoCommand("go", args);
  const { status, stdout, stderr, error } = spawnSync(command, args, {
    cwd,
    env: { ...process.env, PWD: cwd, ...env },
    encoding: "utf8",
    maxBuffer: Infinity,
    stdio: ["ignore", "pipe", "pipe"],
  });
  if (status !== 0) {
    const reason = error?.message ?? stderr.trim().replaceAll("\n", "\n\t");
    throw new BuildError(`\`go ${args.join(" ")}\` failed:\n\t${reason}`);
  }
  const downloads = stderr.match(/^go: downloading .*\n/gm);
  if (downloads) writeSync(2, downloads.join(""));
  return stdout;
}
