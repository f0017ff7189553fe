/** Finds the user's Go installation and module cache, without running `go` where possible. */
import { spawnSync } from "node:child_process";
import { readFileSync, realpathSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { GO_MINOR_VERSION } from "../installation.js";
import { isFile } from "../paths.js";

/** A setting from the environment, or from the file that `go env -w` writes. */
function goSetting(name: string): string | undefined {
  if (process.env[name]) return process.env[name];
  const configHome = process.env.XDG_CONFIG_HOME || join(homedir(), ".config");
  const file = process.env.GOENV || join(configHome, "go", "env");
  if (!isFile(file)) return undefined;
  return new RegExp(`^${name}=(.+)$`, "m").exec(readFileSync(file, "utf8"))?.[1];
}

export function moduleCacheDirectory(): string {
  const goPath = goSetting("GOPATH")?.split(":")[0] ?? join(homedir(), "go");
  return goSetting("GOMODCACHE") ?? join(goPath, "pkg", "mod");
}

function locateGoroot(): string | undefined {
  const configured = goSetting("GOROOT");
  if (configured) return configured;
  const command = (process.env.PATH ?? "")
    .split(":")
    .map((entry) => join(entry, "go"))
    .find(isFile);
  if (!command) return undefined;
  const root = join(realpathSync(command), "..", "..");
  if (isFile(join(root, "VERSION"))) return root;
  // A version manager's shim: only it knows where Go is.
  const env = { ...process.env, GOTOOLCHAIN: "local" };
  const asked = spawnSync(command, ["env", "GOROOT"], { env, encoding: "utf8" });
  return asked.status === 0 ? asked.stdout.trim() : undefined;
}

/** `problem` says why packages cannot be compiled from it. */
export type Goroot =
  { sources: string; problem?: undefined } | { sources?: string; problem: string };

export function findGoroot(): Goroot {
  const root = locateGoroot();
  const remedy = `install Go 1.${GO_MINOR_VERSION} and put it on PATH, or set GOROOT`;
  if (!root) return { problem: `no Go installation was found to compile it from; ${remedy}` };
  const versionFile = join(root, "VERSION");
  if (!isFile(versionFile)) return { problem: `${root} is not a Go installation; ${remedy}` };
  const sources = join(root, "src");
  const version = readFileSync(versionFile, "utf8").split(/\s/)[0];
  if (Number(/^go1\.(\d+)/.exec(version)?.[1]) === GO_MINOR_VERSION) return { sources };
  return { sources, problem: `${root} holds ${version}, which is not supported; ${remedy}` };
}
