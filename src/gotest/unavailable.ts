/**
 * Some tests of the standard library import packages that gominic cannot build, for the sake of
 * one or two functions. Those functions are made to skip, so that the rest can run.
 */
import { sourceFrom } from "../driver/load/files.js";
import type { Source } from "../driver/load/package.js";
import type { ImportDecl } from "../syntax/ast.js";
import { parseFile } from "../syntax/parse.js";

const UNAVAILABLE =
  /^(net(\/(?!url$|netip$).*)?|crypto\/(tls|x509)|testing\/(synctest|cryptotest)|runtime\/(pprof|trace|metrics))$/;

interface Edit {
  start: number;
  end: number;
  text: string;
}

function pathOf({ path }: ImportDecl): string {
  return path.text.slice(1, -1);
}

function isMentioned(imported: ImportDecl, code: string): boolean {
  const qualifier =
    imported.localName?.name ??
    pathOf(imported)
      .replace(/\/v\d+$/, "")
      .replace(/.*\//, "");
  return new RegExp(`(?<![\\w."])${qualifier}\\.[A-Z]`).test(code.replace(/(^|\s)\/\/.*/g, ""));
}

/** `header` is the declaration's text up to its body. A helper skips the test that it is given. */
function skippingBody(header: string, missing: ImportDecl): string {
  const reason = `"needs ${pathOf(missing)}, which gominic does not support"`;
  const test = /\(([a-z]\w*) \*?testing\.(?:[TBF]|TB)\b/.exec(header)?.[1];
  return `${test ? `${test}.Skip(${reason});` : ""} panic(${reason})`;
}

/** Keeps the newlines of what it replaces, so that positions stay right. */
function applyEdits(text: string, edits: Edit[]): string {
  return edits.reduceRight(
    (edited, { start, end, text: replacement }) =>
      edited.slice(0, start) +
      replacement +
      edited.slice(start, end).replace(/[^\n]/g, "") +
      edited.slice(end),
    text,
  );
}

function needsUnavailable({ header }: Source): boolean {
  return header.imports.some(({ path }) => UNAVAILABLE.test(path));
}

/** A file of examples that needs such a package outside its functions is left out altogether. */
export function skipUnavailable(tests: Source[]): Source[] {
  return tests
    .map((source) => (needsUnavailable(source) ? withSkips(source) : source))
    .filter((source) => !needsUnavailable(source) || !/example[^/]*$/.test(source.file.name));
}

function withSkips(source: Source): Source {
  const { imports, decls } = parseFile(source.file, source.bytes).file;
  const unavailable = imports.filter((imported) => UNAVAILABLE.test(pathOf(imported)));
  const original = source.bytes.toString("latin1");
  const bodyEdits = decls.flatMap((declaration): Edit[] => {
    if (declaration.kind !== "func" || !declaration.body) return [];
    const [start, end] = [declaration.body.pos.offset + 1, declaration.body.end.offset];
    const missing = unavailable.find((each) => isMentioned(each, original.slice(start, end)));
    const header = original.slice(declaration.name.pos.offset, start);
    return missing ? [{ start, end, text: skippingBody(header, missing) }] : [];
  });
  const text = applyEdits(original, bodyEdits);
  const importEdits = imports
    .filter((imported) => isMentioned(imported, original) && !isMentioned(imported, text))
    .map(({ localName, path }) => ({
      start: (localName ?? path).pos.offset,
      end: path.pos.offset + path.text.length,
      text: '_ "unsafe"',
    }));
  const bytes = Buffer.from(applyEdits(text, importEdits), "latin1");
  return sourceFrom(source.file.name, bytes, source.file.absolutePath);
}
