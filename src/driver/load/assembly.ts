/** Gathers a package's files of Go's assembly, and tells whether they can run here. */
import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import type { AssemblySources } from "../../assembler/package.js";
import { parseAssembly } from "../../assembler/parse.js";
import type { SourceText } from "../../assembler/preprocess.js";
import { findPrivateState } from "../../assembler/private-state.js";
import { decodeUtf8 } from "../../support/bytes.js";
import { attempt } from "../failure.js";
import { displayPath, isFile } from "../paths.js";
import type { Source } from "./package.js";

const INCLUDE = /^[ \t]*#[ \t]*include[ \t]*"([^"\n\0]+)"/gm;
const USES_SB = /\(\s*SB\s*\)/;
const COMMENT = /\/\/.*|\/\*[^]*?(?:\*\/|$)/g;
/** `path·name`, in bytes. */
const QUALIFIED_NAME = /(?<![\w\x80-\xff])([a-z]+)\xc2\xb7(\w+)/g;

/** A file for GNU as has no use for the pseudo-register SB, unless in a comment or a string. */
export function isGoAssembly({ bytes }: Source): boolean {
  return /^[^#"\n]*\(\s*SB\s*\)/m.test(bytes.toString("latin1").replace(COMMENT, ""));
}

/**
 * Leaves out files for GNU as, and is undefined if the rest define nothing. Headers are looked for
 * in `directory`, as under `go`.
 */
export function gatherAssembly(directory: string, sources: Source[]): AssemblySources | undefined {
  const files = sources
    .map(({ file, bytes }): SourceText => ({ file, text: bytes.toString("latin1") }))
    .filter(({ text }) => USES_SB.test(text) || /^[ \t]*#[ \t]*include/m.test(text));
  const headers = new Map<string, SourceText>();
  const pending = [...files];
  for (const { text } of pending) {
    for (const name of Array.from(text.matchAll(INCLUDE), ([, written]) => decodeUtf8(written))) {
      const absolutePath = resolve(directory, name);
      if (headers.has(name) || !isFile(absolutePath)) continue;
      const file = { name: displayPath(absolutePath), absolutePath };
      const text = attempt(`cannot read ${file.name}`, () => readFileSync(absolutePath, "latin1"));
      headers.set(name, { file, text });
      pending.push({ file, text });
    }
  }
  return pending.some(({ text }) => USES_SB.test(text)) ? { files, headers } : undefined;
}

export function allTextsOf(assembly: AssemblySources | undefined): SourceText[] {
  return assembly ? [...assembly.files, ...assembly.headers.values()] : [];
}

/** The names like `runtime·memmove` whose path is one word. Those in unused macros count too. */
export function outsideNamesIn(
  assembly: AssemblySources | undefined,
): [path: string, name: string][] {
  return allTextsOf(assembly).flatMap(({ text }) =>
    /[a-z]\xc2\xb7/.test(text)
      ? Array.from(
          text.replace(COMMENT, "").matchAll(QUALIFIED_NAME),
          ([, path, name]): [string, string] => [path, name],
        )
      : [],
  );
}

/** Whether the first line of a function that has R14 may do more than give it a value. */
function mayReadR14First(code: string): boolean {
  const at = code.search(/\bR14\b/);
  const line = at < 0 ? undefined : code.slice(code.lastIndexOf("\n", at) + 1, at);
  return line !== undefined && !/(,|#\s*define\s+\w+|\bXOR[LQ])\s*$/.test(line);
}

/** This runs on every build, so only files that look as if they might are parsed. */
export function usesPrivateState(assembly: AssemblySources, amd64Level: number): boolean {
  const texts = allTextsOf(assembly).map(({ text }) => text.replace(COMMENT, ""));
  const isSuspect = (text: string): boolean =>
    /\b(TLS|TLSBSS|ABIInternal|[FG]S|g)\b(?![+-]\d)/.test(text) ||
    text.split(/\bTEXT\b/).some(mayReadR14First);
  if (!texts.some(isSuspect)) return false;
  const include = (name: string): SourceText | undefined =>
    assembly.headers.get(name) ??
    (name === "go_asm.h" ? { file: { name, absolutePath: name }, text: "" } : undefined);
  const files = assembly.files.map((file) => parseAssembly(file, { amd64Level, include }, []));
  return findPrivateState(files) !== undefined;
}
