/** What Git says about the checkout that a program is built from, for `-buildvcs`. */
import { execFile } from "node:child_process";
import { dirname, join } from "node:path";
import { promisify } from "node:util";
import { STAMPS_WORK_TREES } from "../support/releases.js";
import { BuildError } from "./failure.js";
import { findOnPath } from "./load/go-command.js";
import { fitsPath, majorSuffixOf, readModFile } from "./load/gomod.js";
import type { LoadedPackage, Module } from "./load/package.js";
import type { Site } from "./load/site.js";
import { isCanonical, isNewer } from "./load/versions.js";
import { isDirectory, isFile, isWithin } from "./paths.js";
import { echoCommand } from "./tools.js";

export interface Stamp {
  settings: [key: string, value: string][];
  /** Of the main module: its tag, or a pseudo-version. */
  version?: string;
}

interface Commit {
  hash: string;
  /** As in 2026-01-31T23:59:00Z. */
  time: string;
}

const OTHER_SYSTEMS = [".hg", ".bzr", ".svn"];

function findRepository(start: string, site: Site): string | undefined {
  const acceptsFile = site.goroot.release.minor >= STAMPS_WORK_TREES;
  for (let directory = start; ; directory = dirname(directory)) {
    if ([".git", ...OTHER_SYSTEMS].some((name) => isDirectory(join(directory, name))))
      return directory;
    if (acceptsFile && isFile(join(directory, ".git"))) return directory;
    if (directory === dirname(directory)) return undefined;
  }
}

async function git(cwd: string, args: string[]): Promise<string> {
  echoCommand("git", args);
  // Without the setting, `git status` may write to the index.
  const env = { ...process.env, GIT_OPTIONAL_LOCKS: "0" };
  return (await promisify(execFile)("git", args, { cwd, env, maxBuffer: Infinity })).stdout;
}

function withoutMajorSuffix(path: string): string {
  return majorSuffixOf(path) ? path.replace(/[./]v\d+(-unstable)?$/, "") : path;
}

/** `tags` has a line for each tag that leads to the commit: its name and the hashes behind it. */
function versionAt(
  repository: string,
  { path }: Module,
  commit: Commit,
  tags: string,
): string | undefined {
  const rootFile = join(repository, "go.mod");
  const rootPath = isFile(rootFile) && readModFile(rootFile).path;
  if (!rootPath || !isWithin(path, withoutMajorSuffix(rootPath))) return undefined;
  const prefix = `${withoutMajorSuffix(path)}/`.slice(withoutMajorSuffix(rootPath).length + 1);
  let own = "";
  let latest = "";
  for (const [tag, ...hashes] of tags.split("\n").map((line) => line.split(" "))) {
    const version = tag.startsWith(prefix) ? tag.slice(prefix.length) : "";
    if (!isCanonical(version) || version.includes("+") || !fitsPath({ path, version })) continue;
    if (isNewer(version, latest)) latest = version;
    if (hashes.includes(commit.hash) && isNewer(version, own)) own = version;
  }
  if (own) return own;
  const suffix = `${commit.time.replace(/\D/g, "")}-${commit.hash.slice(0, 12)}`;
  if (!latest) return `v${majorSuffixOf(path) ?? 0}.0.0-${suffix}`;
  if (latest.includes("-")) return `${latest}.0.${suffix}`;
  return `${latest.replace(/\d+$/, (patch) => String(BigInt(patch) + 1n))}-0.${suffix}`;
}

async function readStamp(repository: string, module: Module): Promise<Stamp> {
  // A repository without commits has a status, and nothing else.
  const orNothing = (args: string[]): Promise<string> => git(repository, args).catch(() => "");
  const tagFormat = "--format=%(refname:strip=2) %(objectname) %(*objectname)";
  const [status, head, tags] = await Promise.all([
    git(repository, ["status", "--porcelain"]),
    orNothing(["-c", "log.showsignature=false", "log", "-1", "--format=%H %ct"]),
    orNothing(["for-each-ref", "--merged=HEAD", tagFormat, "refs/tags"]),
  ]);
  const isModified = status !== "";
  const settings: Stamp["settings"] = [["vcs", "git"]];
  const [hash, seconds] = head.trim().split(" ");
  const time = hash && new Date(Number(seconds) * 1000).toISOString().replace(".000", "");
  if (hash) settings.push(["vcs.revision", hash], ["vcs.time", time]);
  settings.push(["vcs.modified", String(isModified)]);
  const version = hash ? versionAt(repository, module, { hash, time }, tags) : undefined;
  return { settings, version: version && version + (isModified ? "+dirty" : "") };
}

/** Nothing, unless the package, its module and the current directory are in one repository. */
export async function stampFor(
  main: LoadedPackage,
  site: Site,
  isRequired: boolean,
): Promise<Stamp | undefined> {
  const { module } = main;
  const repository = module && !module.version && findRepository(site.options.directory, site);
  if (!repository) return undefined;
  if (!isWithin(module.directory, repository) && !isWithin(repository, module.directory))
    return undefined;
  const advice = "-buildvcs=false builds without the stamp";
  const giveUp = (reason: string): undefined => {
    if (isRequired) throw new BuildError(`cannot stamp the version: ${reason}; ${advice}`);
  };
  if ([main, module].some(({ directory }) => findRepository(directory, site) !== repository))
    return giveUp("the package, its module and the current directory are not in one repository");
  if (OTHER_SYSTEMS.some((name) => isDirectory(join(repository, name))))
    return giveUp("only Git is supported");
  if (!findOnPath("git")) return giveUp("git is not on PATH");
  try {
    return await readStamp(repository, module);
  } catch (error) {
    if (!(error instanceof Error && "cmd" in error)) throw error;
    const reason = error.message.trim().replaceAll("\n", "\n\t");
    giveUp(reason);
    site.warn(`the version is not stamped: ${reason}`);
    return undefined;
  }
}
