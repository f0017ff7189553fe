/**
 * The test data of an installation's type checker, read in place and checked in this process. A file
 * passes when it gets errors on exactly the lines that it marks.
 */
import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import type { Package } from "../../src/types/model.js";
import { checkSources } from "../../test/types/front-end.js";
import { compareLines } from "./lines.js";

export interface Installation {
  readonly root: string;
  readonly minorVersion: number;
}

const dataOf = ({ root }: Installation): string => join(root, "src/internal/types/testdata");

/** Files, and folders that hold one package. */
export function checkerTestsOf(installation: Installation): string[] {
  const data = dataOf(installation);
  return readdirSync(data).flatMap((group) =>
    readdirSync(join(data, group)).map((name) => join(group, name)),
  );
}

function goFilesAt(path: string): string[] {
  if (!statSync(path).isDirectory()) return [path];
  const names = readdirSync(path).filter((name) => /(?<!_test)\.go$/.test(name));
  return names.map((name) => join(path, name));
}

const commentOrText = /\/\/.*|\/\*[^]*?\*\/|"(?:\\.|[^"\\\n])*"|`[^`]*`|'(?:\\.|[^'\\\n])*'|\S/g;

/** A mark belongs to the token before it. */
function markedLines(text: string): number[] {
  const lines: number[] = [];
  let tokenStart = 0;
  for (const { 0: piece, index } of text.matchAll(commentOrText)) {
    if (!/^\/[/*]/.test(piece)) tokenStart = index;
    else if (/^.. ERRORx? /.test(piece)) lines.push(text.slice(0, tokenStart).split("\n").length);
  }
  return lines;
}

/**
 * Only those tests have `assert`, which fails on a false constant. So does a map literal that
 * already has the key `false`, and its `len` can stand in for a statement.
 */
function withoutAssertions(text: string): string {
  return text
    .replace(/^(\s*)assert\((.*)\)(\s*(?:\/\/.*)?)$/gm, "$1_ = map[bool]int{false: 0, $2: 1}$3")
    .replace(/\bassert\(/g, "bool(");
}

const imported = new Map<string, Package | string>();

/** A package's errors do not matter here, so all its files are read, whatever they are built for. */
function importFrom(installation: Installation, path: string): Package | string {
  const builtIn = join(import.meta.dirname, "../../lib", path);
  const folders = [
    builtIn,
    ...["src", "src/vendor"].map((top) => join(installation.root, top, path)),
  ];
  const hasCode = (folder: string): boolean => existsSync(folder) && goFilesAt(folder).length > 0;
  const folder = /^\w[\w/.]*$/.test(path) ? folders.find(hasCode) : undefined;
  if (!folder) return `could not import ${path}`;
  if (!imported.has(folder)) {
    imported.set(folder, `import cycle through ${path}`);
    const sources = goFilesAt(folder)
      .map((file) => readFileSync(file, "utf8"))
      .filter((text) => !/^\/\/go:build ignore/m.test(text));
    const importPackage = (inner: string): Package | string => importFrom(installation, inner);
    const { checked } = checkSources(sources, { path, isEmbedded: true, importPackage });
    if (checked) imported.set(folder, checked.pkg);
  }
  return imported.get(folder)!;
}

export function failureToCheck(installation: Installation, name: string): string | undefined {
  const texts = goFilesAt(join(dataOf(installation), name)).map((file) =>
    readFileSync(file, "utf8"),
  );
  const language = /^\/\/ ?-lang=go1\.(\d+)/.exec(texts[0])?.[1];
  const { errors } = checkSources(texts.map(withoutAssertions), {
    goMinorVersion: Number(language ?? installation.minorVersion),
    // The compiler stops at syntax errors, as gc does, but these tests go on to the checker.
    despiteSyntaxErrors: true,
    releaseMinorVersion: installation.minorVersion,
    importPackage: (path) => importFrom(installation, path),
  });
  const failures = texts.flatMap((text, index) => {
    const own = errors.filter(({ position }) => position.file.name === `f${index}.go`);
    const reported = own.map(({ position, message }) => ({ line: position.line, message }));
    return compareLines(markedLines(text), reported) ?? [];
  });
  return failures.length > 0 ? failures.join("; ") : undefined;
}
