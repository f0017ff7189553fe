/** Chooses the Go installation that `go` would use, without running `go` where possible. */
import { realpathSync } from "node:fs";
import { join } from "node:path";
import { NEWEST_RELEASE, type Release, RELEASES } from "../../support/releases.js";
import { BuildError } from "../failure.js";
import { displayPath, isFile } from "../paths.js";
import { findOnPath, runGo } from "./go-command.js";
import { findModFile, findWorkFile, readModFile, readText } from "./gomod.js";
import { goSetting, moduleCacheDirectory, settingInFile } from "./settings.js";
import { isNewerGo, minorOf, versionOfToolchain } from "./versions.js";

export type Goroot = {
  /** The newest, unless an installation can be used. */
  release: Release;
  /** For `runtime.Version`, such as go1.26.8. */
  name: string;
  /** The `go` to run, if there is one that works. */
  command?: string;
} & (
  | { sources: string; problem?: undefined }
  /** `problem` says why packages cannot be compiled from it. */
  | { sources?: string; problem: string }
);

const SUPPORTED = RELEASES.map(({ minor }) => `1.${minor}`).join(" or ");
const REMEDY = `install Go ${SUPPORTED} and put it on PATH, or set GOROOT`;

function nameOfInstallation(root: string): string | undefined {
  const file = join(root, "VERSION");
  return isFile(file) ? readText(file).split(/\s/)[0] : undefined;
}

function releaseNamed(name: string): Release | undefined {
  const version = versionOfToolchain(name);
  return RELEASES.find(({ minor }) => version && minor === minorOf(version));
}

function rootOfCommand(command: string, cwd: string): string | undefined {
  const root = join(realpathSync(command), "..", "..");
  if (isFile(join(root, "VERSION"))) return root;
  // A version manager's shim: only it knows where Go is.
  try {
    return runGo(command, ["env", "GOROOT"], { cwd, env: { GOTOOLCHAIN: "local" } }).trim();
  } catch {
    return undefined;
  }
}

/** The toolchain that the `go` and `toolchain` lines around `start` raise `least` to. */
function raisedByModule(least: string, start: string): string {
  const file = findWorkFile(start) ?? findModFile(start);
  if (!file || !isFile(file)) return least;
  const { goVersion, toolchain } = readModFile(file);
  if (toolchain === "default") return least;
  let chosen = least;
  const isBeyond = (version: string): boolean =>
    isNewerGo(version, versionOfToolchain(chosen) ?? version);
  if (toolchain) {
    const version = versionOfToolchain(toolchain);
    if (!version) throw new BuildError(`invalid toolchain "${toolchain}" in ${displayPath(file)}`);
    if (isBeyond(version)) chosen = toolchain;
  }
  if (!goVersion || !isBeyond(goVersion)) return chosen;
  return /^\d+\.\d+$/.test(goVersion) ? `go${goVersion}.0` : `go${goVersion}`;
}

/** The name of the toolchain that `GOTOOLCHAIN` leads to from the one in `root`. */
function wantedToolchain(root: string, local: string, start: string): string {
  const setting =
    goSetting("GOTOOLCHAIN") ?? settingInFile(join(root, "go.env"), "GOTOOLCHAIN") ?? "local";
  const [least, mode] = /^(auto|path)$/.test(setting) ? ["local", setting] : setting.split("+");
  if ((least !== "local" && !versionOfToolchain(least)) || !/^(auto|path)?$/.test(mode ?? ""))
    throw new BuildError(`invalid GOTOOLCHAIN "${setting}"`);
  const name = least === "local" ? local : least;
  return mode ? raisedByModule(name, start) : name;
}

/** Where another toolchain lies. `go` downloads it if it may. */
function rootOfToolchain(name: string, command: string, cwd: string): string {
  const cached = join(moduleCacheDirectory(), `golang.org/toolchain@v0.0.1-${name}.linux-amd64`);
  const mayDownload = !goSetting("GOTOOLCHAIN")?.endsWith("path");
  if (mayDownload && !findOnPath(name) && nameOfInstallation(cached)) return cached;
  return runGo(command, ["env", "GOROOT"], { cwd }).trim();
}

function unusable(problem: string, command?: string, root?: string): Goroot {
  const sources = root && join(root, "src");
  return {
    release: NEWEST_RELEASE,
    name: `go1.${NEWEST_RELEASE.minor}`,
    command,
    sources,
    problem,
  };
}

function describeUnsupported(subject: string, name: string): string {
  const isTooNew = minorOf(versionOfToolchain(name) ?? "1.0") > NEWEST_RELEASE.minor;
  if (!isTooNew) return `${subject} ${name}, which is not supported; ${REMEDY}`;
  const newest = `go1.${NEWEST_RELEASE.minor}`;
  return `${subject} ${name}, which is newer than this gominic knows; update gominic, or set GOTOOLCHAIN=${newest}.0`;
}

function installationAt(root: string, command: string | undefined): Goroot {
  const name = nameOfInstallation(root);
  if (!name) return unusable(`${root} is not a Go installation; ${REMEDY}`);
  const release = releaseNamed(name);
  if (!release) return unusable(describeUnsupported(`${root} holds`, name), command, root);
  return { release, name, command, sources: join(root, "src") };
}

/** The installation for a build in the directory `start`. */
export function findGoroot(start = process.cwd()): Goroot {
  const onPath = findOnPath("go");
  const configured = goSetting("GOROOT");
  const root = configured ?? (onPath && rootOfCommand(onPath, start));
  if (!root) return unusable(`no Go installation was found to compile it from; ${REMEDY}`);
  const own = join(root, "bin", "go");
  const command = configured && isFile(own) ? own : onPath;
  const local = nameOfInstallation(root);
  const wanted = local && wantedToolchain(root, local, start);
  if (!wanted || wanted === local || !command) return installationAt(root, command);
  if (!releaseNamed(wanted))
    return unusable(describeUnsupported("`go` would use", wanted), command);
  try {
    return installationAt(rootOfToolchain(wanted, command, start), command);
  } catch (error) {
    if (!(error instanceof BuildError)) throw error;
    const failed = unusable(`${wanted} could not be had: ${error.message}`, command);
    return { ...failed, release: releaseNamed(wanted) ?? NEWEST_RELEASE, name: wanted };
  }
}
