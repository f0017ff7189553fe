/** Finds the files that `//go:embed` patterns name. Their contents are part of the cache key. */
import { lstatSync, readdirSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { type Embedding, splitPatterns } from "../embed.js";
import { attempt } from "../failure.js";
import { isDirectory, isFile } from "../paths.js";
import type { LoadedPackage } from "./package.js";

/** One element of a pattern, in the syntax of Go's `path.Match`. */
function globToRegExp(glob: string): RegExp | undefined {
  const source = glob.replace(/\\?[^]/gu, (piece) => {
    if (piece === "*") return ".*";
    if (piece === "?") return ".";
    if ("[]^-".includes(piece)) return piece;
    return `\\u{${piece.codePointAt(piece.length > 1 && piece[0] === "\\" ? 1 : 0)?.toString(16)}}`;
  });
  try {
    return new RegExp(`^${source}$`, "su");
  } catch {
    return undefined;
  }
}

function filesBelow(root: string, path: string, includesHidden: boolean): string[] {
  const absolute = join(root, path);
  const stats = lstatSync(absolute);
  if (stats.isFile()) return [path];
  if (!stats.isDirectory() || isFile(join(absolute, "go.mod"))) return [];
  if ([".git", ".hg", ".svn", ".bzr"].includes(basename(path))) return [];
  return readdirSync(absolute)
    .filter((name) => includesHidden || !/^[._]/.test(name))
    .flatMap((name) => filesBelow(root, `${path}/${name}`, includesHidden));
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
  const files = paths.flatMap((path) => filesBelow(root, path, glob !== pattern));
  if (files.length > 0) return files;
  return paths.length > 0
    ? `cannot embed ${paths[0]}: it has no embeddable files`
    : "no matching files found";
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
