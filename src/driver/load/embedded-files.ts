/** Finds the files that `//go:embed` patterns name. Their contents are part of the cache key. */
import { lstatSync, readdirSync, readFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { type Embedding, splitPatterns } from "../embed.js";
import { attempt } from "../failure.js";
import { isDirectory, isFile } from "../paths.js";
import type { LoadedPackage } from "./package.js";

const CLASS = /^\[(\^?)((?:(?:\\.|[^\\\]-])(?:-(?:\\.|[^\\\]-]))?)+)\]$/su;
const RANGE = /(?:\\(.)|(.))(?:-(?:\\(.)|(.)))?/gsu;

function literal(character: string): string {
  return `\\u{${character.codePointAt(0)?.toString(16)}}`;
}

function pieceToRegExp(piece: string): string | undefined {
  if (piece === "*") return ".*";
  if (piece === "?") return ".";
  if (piece[0] === "\\") return piece.length > 1 ? literal(piece.slice(1)) : undefined;
  if (piece[0] !== "[") return literal(piece);
  const [, negation, members] = CLASS.exec(piece) ?? [];
  if (!members) return undefined;
  const ranges = Array.from(members.matchAll(RANGE), (match) => {
    const low = match[1] ?? match[2];
    const high = match[3] ?? match[4] ?? low;
    const isEmpty = Buffer.compare(Buffer.from(low), Buffer.from(high)) > 0;
    return isEmpty ? "" : `${literal(low)}-${literal(high)}`;
  });
  return `[${negation}${ranges.join("")}]`;
}

/** One element of a pattern, in the syntax of Go's `path.Match`. */
function globToRegExp(glob: string): RegExp | undefined {
  const pieces = (glob.match(/\[(?:\\.|[^\\\]])*\]|\\?./gsu) ?? []).map(pieceToRegExp);
  return pieces.includes(undefined) ? undefined : new RegExp(`^${pieces.join("")}$`, "su");
}

/** Whether a module could hold a file of this name on every system. */
function isPortableName(name: string): boolean {
  if (!/^[\p{L}0-9!#$%&()+,.=@[\]^_{}~ -]+$/u.test(name) || name.endsWith(".")) return false;
  return (
    !/^\.(git|hg|svn|bzr)$/.test(name) && !/^(con|prn|aux|nul|(com|lpt)[1-9])(\.|$)/i.test(name)
  );
}

/** Says what is wrong with a pattern. */
class Refusal extends Error {}

function filesBelow(root: string, directory: string, includesHidden: boolean): string[] {
  return readdirSync(join(root, directory), { withFileTypes: true }).flatMap((entry) => {
    const [path, isHidden] = [`${directory}/${entry.name}`, /^[._]/.test(entry.name)];
    if (isHidden && !includesHidden) return [];
    if (!isPortableName(entry.name)) {
      if (isHidden || entry.isDirectory()) return [];
      throw new Refusal(`cannot embed file ${path}: invalid name ${entry.name}`);
    }
    if (!entry.isDirectory()) return entry.isFile() ? [path] : [];
    return isFile(join(root, path, "go.mod")) ? [] : filesBelow(root, path, includesHidden);
  });
}

/** The files that one match of a pattern stands for. */
function filesAt(root: string, path: string, includesHidden: boolean): string[] {
  const stats = lstatSync(join(root, path));
  const failure = `cannot embed ${stats.isDirectory() ? "directory" : "file"} ${path}`;
  for (let step = path; step !== "."; step = dirname(step)) {
    const name = basename(step);
    if (isFile(join(root, step, "go.mod"))) throw new Refusal(`${failure}: in different module`);
    if (step !== path && !lstatSync(join(root, step)).isDirectory())
      throw new Refusal(`${failure}: in non-directory ${step}`);
    if (!isPortableName(name))
      throw new Refusal(
        `${failure}: ${step === path ? "invalid name" : "in invalid directory"} ${name}`,
      );
  }
  const followsLinks = /(^|,)embedfollowsymlinks=1(,|$)/.test(process.env.GODEBUG ?? "");
  if (stats.isFile() || (followsLinks && isFile(join(root, path)))) return [path];
  if (!stats.isDirectory()) throw new Refusal(`cannot embed irregular file ${path}`);
  const files = filesBelow(root, path, includesHidden);
  if (files.length === 0) throw new Refusal(`${failure}: contains no embeddable files`);
  return files;
}

/** Paths from `root`, or what is wrong with the pattern. */
function match(root: string, pattern: string): string[] | string {
  const glob = pattern.replace(/^all:/, "");
  let paths = [""];
  for (const element of glob.split("/")) {
    const matcher = /^\.{0,2}$/.test(element) ? undefined : globToRegExp(element);
    if (!matcher) return "invalid pattern syntax";
    paths = paths
      .filter((path) => isDirectory(join(root, path)))
      .flatMap((path) =>
        readdirSync(join(root, path))
          .filter((name) => matcher.test(name))
          .map((name) => join(path, name)),
      );
  }
  if (paths.length === 0) return "no matching files found";
  try {
    return paths.flatMap((path) => filesAt(root, path, glob !== pattern));
  } catch (error) {
    if (error instanceof Refusal) return error.message;
    throw error;
  }
}

export function findEmbedded({ sources, directory }: LoadedPackage): Embedding {
  const embedding: Embedding = { matches: new Map(), contents: new Map() };
  for (const { bytes, header } of sources) {
    if (!header.imports.some(({ path }) => path === "embed")) continue;
    for (const [, line] of bytes.toString().matchAll(/^[ \t]*\/\/go:embed[ \t](.*)/gm)) {
      for (const pattern of splitPatterns(line)) {
        attempt(`cannot embed ${pattern}`, () => {
          const matched = match(directory, pattern);
          embedding.matches.set(pattern, matched);
          if (typeof matched === "string") return;
          for (const path of matched)
            embedding.contents.set(path, readFileSync(join(directory, path)));
        });
      }
    }
  }
  return embedding;
}
