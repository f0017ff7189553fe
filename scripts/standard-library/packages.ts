/** The public packages of the Go installation, and how their tests are run. */
import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { execa } from "execa";
import { minorOf, versionOfToolchain } from "../../src/driver/load/versions.js";

export const root = fileURLToPath(new URL("../..", import.meta.url));
export const launcher = join(root, "bin/gominic");
export const run = execa({ reject: false, all: true, stdin: "ignore" });

const [goroot, toolchain] = (await execa("go", ["env", "GOROOT", "GOVERSION"])).stdout.split("\n");
/** The N of Go 1.N. */
export const minor = minorOf(versionOfToolchain(toolchain) ?? "");

/** Their tests examine gc's insides, or the names of their own functions, and retry for minutes. */
export const UNFIT = new Set(["runtime", "runtime/pprof"]);

export async function packagesMatching(pattern = ""): Promise<string[]> {
  const { stdout } = await execa("go", ["list", "std"], { env: { CGO_ENABLED: "0" } });
  const wanted = new RegExp(pattern);
  return stdout
    .split("\n")
    .filter((path) => !/internal|^vendor|^unsafe$/.test(path) && wanted.test(path));
}

export function isEmbedded(importPath: string): boolean {
  const directory = join(root, "lib", importPath);
  return existsSync(directory) && readdirSync(directory).some((name) => name.endsWith(".go"));
}

function environmentFor(importPath: string): Record<string, string> {
  return {
    // This makes the tests skip that would run `go`, and so would test gc's own package.
    ...(isEmbedded(importPath) && { GO_GCFLAGS: "-l" }),
    // gc's tests set the local zone through a private name.
    ...(importPath === "time" && { TZ: "America/Los_Angeles" }),
  };
}

/** Runs a package's test executable in its folder, with only loopback, and gives what it printed. */
export async function runOffline(
  importPath: string,
  executable: string,
  args: string[],
  timeout?: number,
): Promise<string> {
  const options = {
    cwd: join(goroot, "src", importPath),
    env: environmentFor(importPath),
    timeout,
  };
  const offline = join(root, "scripts/offline");
  const { all } = await run(options)(offline, [executable, "-test.short", ...args]);
  if (all.startsWith("unshare:")) throw new Error(all);
  return all;
}
